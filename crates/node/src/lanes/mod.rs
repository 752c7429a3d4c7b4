//! The threads that work runs on. None is libuv's, so file I/O never waits for it.
//!
//! Each kind of work has its own bounded queue, so that none can starve another. Lane threads are plain
//! threads: a rayon worker that waits takes on other jobs, and would hold a quick query behind a long one.

use std::collections::VecDeque;
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};

use napi::Env;
use napi::bindgen_prelude::{Object, ToNapiValue};
use triprec_core::{Code, Error, Result, ensure};

use crate::failure::{catch_panic, to_js};

const STACK_BYTES: usize = 16 << 20;
/// Long searches share the cores instead of queueing, so that each can meet its deadline.
const LONG_JOBS_AT_ONCE: usize = 16;
/// The event loop has every request to serve, so it goes first when the cores are full.
const SEARCH_NICENESS: i32 = 5;
const TRAINING_NICENESS: i32 = 10;
const DEFAULT_MOST_WAITING: usize = 10_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// Work that is over in milliseconds.
    Quick,
    /// Searches with a long or no limit, batches, and reading or writing a model.
    Long,
    Training,
    Ilp,
}

type Job = Box<dyn FnOnce() + Send>;

#[derive(Default)]
struct Queue {
    jobs: VecDeque<(usize, Job)>,
    weight: usize,
    threads: usize,
    idle: usize,
}

static QUEUES: LazyLock<[(Mutex<Queue>, Condvar); 4]> = LazyLock::new(Default::default);
static MOST_WAITING: LazyLock<usize> = LazyLock::new(|| {
    std::env::var("TRIPREC_MAX_QUEUE").ok().and_then(|text| text.parse().ok()).unwrap_or(DEFAULT_MOST_WAITING)
});

/// Sets up rayon's global pool before anything can use it, by way of the first read of its size.
pub static THREADS: LazyLock<usize> = LazyLock::new(|| {
    let builder = rayon::ThreadPoolBuilder::new().start_handler(|_| lower_priority(SEARCH_NICENESS));
    builder.build_global().map_or(1, |()| rayon::current_num_threads())
});

impl Lane {
    /// Runs `work` and settles a promise with it. `weight` is what it counts for in the queue: 1 for a query.
    pub fn promise<'e, T: Send + 'static, Js: ToNapiValue + 'static>(
        self,
        env: &'e Env,
        weight: usize,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        convert: fn(&Env, T) -> Js,
    ) -> napi::Result<Object<'e>> {
        let (deferred, promise) = env.create_deferred()?;
        let settle = move |result: Result<T>| {
            deferred.resolve(move |env: Env| {
                result.map(|value| convert(&env, value)).map_err(|error| to_js(&env, error))
            });
        };
        let mut queue = self.queue();
        match self.admit(&mut queue, weight) {
            Ok(()) => {
                queue.jobs.push_back((weight, Box::new(move || settle(catch_panic(work)))));
                drop(queue);
                QUEUES[self as usize].1.notify_one();
            }
            Err(error) => settle(Err(error)),
        }
        Ok(promise)
    }

    fn queue(self) -> MutexGuard<'static, Queue> {
        QUEUES[self as usize].0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn admit(self, queue: &mut Queue, weight: usize) -> Result<()> {
        let has_room = queue.jobs.is_empty() || queue.weight + weight <= *MOST_WAITING;
        ensure!(
            has_room,
            Overloaded,
            "Too much work is waiting. Try again shortly, or send queries together with recommendMany."
        );
        if queue.jobs.len() >= queue.idle && queue.threads < self.most_threads() {
            let thread =
                std::thread::Builder::new().name(format!("triprec-{self:?}")).stack_size(STACK_BYTES);
            match self.own_pool().and_then(|pool| thread.spawn(move || self.serve(pool)).map_err(no_thread)) {
                Ok(_) => queue.threads += 1,
                Err(error) if queue.threads == 0 => return Err(error),
                Err(_) => {}
            }
        }
        queue.weight += weight;
        Ok(())
    }

    fn most_threads(self) -> usize {
        let cores = *THREADS;
        match self {
            Self::Quick | Self::Training => cores,
            Self::Long => LONG_JOBS_AT_ONCE,
            Self::Ilp => 1,
        }
    }

    /// Quick jobs share rayon's global pool, which is private to this addon. Slow ones must not fill it.
    fn own_pool(self) -> Result<Option<rayon::ThreadPool>> {
        let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        match self {
            Self::Quick | Self::Ilp => Ok(None),
            Self::Long => builder
                .start_handler(|_| lower_priority(SEARCH_NICENESS))
                .build()
                .map(Some)
                .map_err(no_thread),
            Self::Training => builder
                .start_handler(|_| lower_priority(TRAINING_NICENESS))
                .build()
                .map(Some)
                .map_err(no_thread),
        }
    }

    fn serve(self, pool: Option<rayon::ThreadPool>) {
        lower_priority(SEARCH_NICENESS);
        loop {
            let mut queue = self.queue();
            queue.idle += 1;
            queue = QUEUES[self as usize]
                .1
                .wait_while(queue, |queue| queue.jobs.is_empty())
                .unwrap_or_else(PoisonError::into_inner);
            queue.idle -= 1;
            let Some((weight, job)) = queue.jobs.pop_front() else { continue };
            queue.weight -= weight;
            drop(queue);
            match &pool {
                Some(pool) => pool.install(job),
                None => job(),
            }
        }
    }
}

fn no_thread(error: impl std::fmt::Display) -> Error {
    Error::new(Code::Overloaded, format!("The system has no thread to spare: {error}."))
}

/// Only on Linux does a priority belong to one thread.
fn lower_priority(niceness: i32) {
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros is a valid `sched_param`, and a failure leaves the priority as it was.
    unsafe {
        libc::nice(niceness);
        // A batch thread does not push aside the thread that wakes it.
        libc::sched_setscheduler(0, libc::SCHED_BATCH, &std::mem::zeroed());
    }
    #[cfg(not(target_os = "linux"))]
    let _ = niceness;
}
