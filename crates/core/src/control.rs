//! How a caller stops long work, follows its progress, and decides where its parts run.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use rayon::prelude::*;

use crate::{Result, ensure};

/// Shares the cores out among searches.
pub trait Scheduler: Sync {
    /// Called often, at points where other work may be given a turn.
    fn pause(&self) {}

    /// How many parts can run at once.
    fn width(&self) -> usize;

    /// Calls `part` with each index below `parts`, and returns when all have ended.
    fn run(&self, parts: usize, part: &(dyn Fn(usize) + Sync));
}

/// The default: rayon's current pool.
struct Rayon;

impl Scheduler for Rayon {
    fn width(&self) -> usize {
        rayon::current_num_threads()
    }

    fn run(&self, parts: usize, part: &(dyn Fn(usize) + Sync)) {
        (0..parts).into_par_iter().for_each(part);
    }
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

/// Clones share the cancel flag and the progress counters; each has its own deadline.
#[derive(Clone)]
pub struct Control {
    shared: Arc<Shared>,
    /// Cancelling this cancels the work too.
    owner: Option<Arc<Shared>>,
    deadline: Option<Instant>,
    scheduler: &'static dyn Scheduler,
    /// The work is itself one of several parts, so the other cores are taken.
    alone: bool,
}

impl Default for Control {
    fn default() -> Self {
        Self { shared: Arc::default(), owner: None, deadline: None, scheduler: &Rayon, alone: false }
    }
}

impl Control {
    pub fn until(&self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self.clone() }
    }

    /// The same control with one of `parts` equal shares of the time that is left, if there is a deadline.
    pub fn for_part(&self, parts: usize) -> Self {
        let share = |deadline: Instant| {
            let now = Instant::now();
            now + deadline.saturating_duration_since(now) / parts as u32
        };
        self.until(self.deadline.map(share))
    }

    pub fn owned_by(self, owner: &Self) -> Self {
        Self { owner: Some(owner.shared.clone()), ..self }
    }

    pub fn scheduled_by(self, scheduler: &'static dyn Scheduler) -> Self {
        Self { scheduler, ..self }
    }

    /// The same control for work that keeps to one core.
    pub fn alone(&self) -> Self {
        Self { alone: true, ..self.clone() }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.scheduler.pause();
        self.shared.cancelled.load(Relaxed)
            || self.owner.as_ref().is_some_and(|owner| owner.cancelled.load(Relaxed))
    }

    /// Fails once the work is cancelled. A deadline is no failure: searches return their best.
    pub fn check(&self) -> Result<()> {
        ensure!(!self.is_cancelled(), Aborted, "The work was cancelled.");
        Ok(())
    }

    pub fn should_stop(&self) -> bool {
        self.is_cancelled() || self.deadline.is_some_and(|at| Instant::now() >= at)
    }

    /// How many parts [`Self::in_parallel`] runs at once.
    pub fn width(&self) -> usize {
        if self.alone { 1 } else { self.scheduler.width() }
    }

    /// The results of `part` for each index below `parts`, in that order.
    pub fn in_parallel<T: Send>(&self, parts: usize, part: impl Fn(usize) -> T + Sync) -> Vec<T> {
        if parts == 1 || self.width() == 1 {
            return (0..parts).map(part).collect();
        }
        let results = Mutex::new(Vec::with_capacity(parts));
        self.scheduler.run(parts, &|index| {
            let result = part(index);
            results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
        });
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    /// Runs `work` on each item, on every core, and counts `steps` of progress. Each core has scratch space of its own.
    pub fn each<T: Sync, Scratch: Default, R: Send>(
        &self,
        items: &[T],
        steps: usize,
        work: impl Fn(&mut Scratch, &T) -> R + Sync,
    ) -> Result<Vec<R>> {
        let next = AtomicUsize::new(0);
        let parts = self.in_parallel(self.width(), |_| {
            let (mut scratch, mut results) = (Scratch::default(), Vec::new());
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(item) = items.get(index).filter(|_| self.check().is_ok()) else { return results };
                results.push((index, work(&mut scratch, item)));
                (index * steps / items.len()..(index + 1) * steps / items.len()).for_each(|_| self.step());
            }
        });
        self.check()?;
        (0..if items.is_empty() { steps } else { 0 }).for_each(|_| self.step());
        let mut results: Vec<(usize, R)> = parts.into_iter().flatten().collect();
        results.sort_unstable_by_key(|result| result.0);
        Ok(results.into_iter().map(|result| result.1).collect())
    }

    pub fn expect_steps(&self, steps: usize) {
        self.shared.total.fetch_add(steps as u64, Relaxed);
    }

    pub fn step(&self) {
        self.shared.done.fetch_add(1, Relaxed);
    }

    /// Steps done, and steps expected.
    pub fn progress(&self) -> (u64, u64) {
        (self.shared.done.load(Relaxed), self.shared.total.load(Relaxed))
    }
}
