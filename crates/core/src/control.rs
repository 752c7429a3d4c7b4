//! How a caller stops long work and follows its progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::{Result, ensure};

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

/// Clones share the cancel flag and the progress counters; each has its own deadline.
#[derive(Debug, Clone, Default)]
pub struct Control {
    shared: Arc<Shared>,
    deadline: Option<Instant>,
}

impl Control {
    pub fn until(&self, deadline: Option<Instant>) -> Self {
        Self { shared: self.shared.clone(), deadline }
    }

    /// The same control with one of `parts` equal shares of the time that is left, if there is a deadline.
    pub fn for_part(&self, parts: usize) -> Self {
        let now = Instant::now();
        self.until(self.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts as u32))
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// Fails once the work is cancelled. A deadline is no failure: searches return their best.
    pub fn check(&self) -> Result<()> {
        ensure!(!self.shared.cancelled.load(Relaxed), Aborted, "The work was cancelled.");
        Ok(())
    }

    pub fn should_stop(&self) -> bool {
        self.shared.cancelled.load(Relaxed) || self.deadline.is_some_and(|at| Instant::now() >= at)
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
