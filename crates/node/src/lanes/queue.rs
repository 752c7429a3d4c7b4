//! Lanes whose jobs run to their end, in the order in which they came.
//!
//! Their threads are plain threads: a rayon worker that waits takes on other jobs, and would hold one behind another.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};

use triprec_core::Result;

use super::threads::{self, BACKGROUND_NICENESS, SEARCH_NICENESS, THREADS};
use super::{Job, Lane};

#[derive(Default)]
struct Queue {
    jobs: VecDeque<(usize, Job)>,
    weight: usize,
    threads: usize,
    idle: usize,
    /// Searches share rayon's global pool. Slower work must not fill that, so its lane has one of its own.
    pool: Option<Arc<rayon::ThreadPool>>,
}

static QUEUES: LazyLock<[(Mutex<Queue>, Condvar); Lane::OpenEnded as usize]> =
    LazyLock::new(Default::default);

fn lock(lane: Lane) -> MutexGuard<'static, Queue> {
    QUEUES[lane as usize].0.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `job` on one of the lane's threads; or at once, with the reason why it was not admitted.
pub fn submit(lane: Lane, weight: usize, job: impl FnOnce(Result<()>) + Send + 'static) {
    let mut queue = lock(lane);
    if let Err(error) = admit(lane, &mut queue, weight) {
        return job(Err(error));
    }
    queue.weight += weight;
    queue.jobs.push_back((weight, Box::new(move || job(Ok(())))));
    drop(queue);
    QUEUES[lane as usize].1.notify_one();
}

fn admit(lane: Lane, queue: &mut Queue, weight: usize) -> Result<()> {
    threads::ensure_room(queue.weight, weight)?;
    if queue.pool.is_none() && matches!(lane, Lane::Data | Lane::Training) {
        let niceness = if lane == Lane::Training { BACKGROUND_NICENESS } else { SEARCH_NICENESS };
        queue.pool = Some(Arc::new(threads::pool(niceness)?));
    }
    let most_threads = if lane == Lane::Ilp { 1 } else { *THREADS };
    if queue.jobs.len() >= queue.idle && queue.threads < most_threads {
        let pool = queue.pool.clone();
        let niceness = if lane == Lane::Answers { BACKGROUND_NICENESS } else { SEARCH_NICENESS };
        match threads::spawn(format!("triprec-{lane:?}"), niceness, move || serve(lane, pool.as_deref())) {
            Ok(()) => queue.threads += 1,
            Err(error) if queue.threads == 0 => return Err(error),
            Err(_) => {}
        }
    }
    Ok(())
}

fn serve(lane: Lane, pool: Option<&rayon::ThreadPool>) {
    loop {
        let mut queue = lock(lane);
        queue.idle += 1;
        queue = QUEUES[lane as usize]
            .1
            .wait_while(queue, |queue| queue.jobs.is_empty())
            .unwrap_or_else(PoisonError::into_inner);
        queue.idle -= 1;
        let Some((weight, job)) = queue.jobs.pop_front() else { continue };
        queue.weight -= weight;
        drop(queue);
        match pool {
            Some(pool) => pool.install(job),
            None => job(),
        }
    }
}
