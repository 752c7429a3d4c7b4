//! The threads that work runs on. None is libuv's, so file I/O never waits for it.
//!
//! Each kind of work has its own bounded queue and at most a thread for each core, so that none can starve another.

mod queue;
mod threads;
mod timeshare;

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use napi::Env;
use napi::bindgen_prelude::{Object, ToNapiValue};
use triprec_core::{Code, Control, Error, Result};

pub use self::threads::THREADS;
use crate::environment;
use crate::failure::{catch_panic, to_js};

/// One training, or one city, counts for this many queries in a queue.
pub const HEAVY: usize = 50;
/// How often a blocked caller looks whether its worker thread is being ended.
const TERMINATION_POLL: Duration = Duration::from_millis(10);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// Work that is over in milliseconds.
    Quick,
    /// Searches with a fixed amount of work that may take longer.
    Bounded,
    /// Maps and other large answers of a service.
    Answers,
    /// Cities and model files.
    Data,
    Training,
    Ilp,
    /// Searches with a long or no limit, and batches. They take turns instead of queueing.
    OpenEnded,
}

type Job = Box<dyn FnOnce() + Send>;

impl Lane {
    /// The control for work on this lane: the caller's own if there is one, and cancelled with its environment.
    pub fn control(self, env: &Env, given: Option<&crate::control::Control>) -> Control {
        let control =
            given.map(|given| given.0.clone()).unwrap_or_default().owned_by(&environment::control(env));
        if self == Self::OpenEnded { control.scheduled_by(&timeshare::Timeshare) } else { control }
    }

    /// Runs `work` and settles a promise with it. `weight` is what it counts for in the queue: 1 for a query.
    pub fn promise<'e, T: Send + 'static, Js: ToNapiValue + 'static>(
        self,
        env: &'e Env,
        weight: usize,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        convert: fn(&Env, T) -> Js,
    ) -> napi::Result<Object<'e>> {
        let (deferred, promise) = env.create_deferred()?;
        self.submit(weight, work, move |result| {
            deferred.resolve(move |env: Env| {
                result.map(|value| convert(&env, value)).map_err(|error| to_js(&env, error))
            });
        });
        Ok(promise)
    }

    /// Blocks until `work` is done. Open-ended work runs on its lane, so that a worker thread can still be ended.
    pub fn block_on<T: Send + 'static>(
        self,
        env: &Env,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if self != Self::OpenEnded {
            return work();
        }
        let (sender, receiver) = channel();
        self.submit(1, work, move |result| drop(sender.send(result)));
        loop {
            match receiver.recv_timeout(TERMINATION_POLL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) if !environment::is_ending(env) => {}
                Err(_) => return Err(Error::new(Code::Aborted, "The thread is being ended.")),
            }
        }
    }

    fn submit<T>(
        self,
        weight: usize,
        work: impl FnOnce() -> Result<T> + Send + 'static,
        settle: impl FnOnce(Result<T>) + Send + 'static,
    ) {
        let job = move |admitted: Result<()>| settle(admitted.and_then(|()| catch_panic(work)));
        match self {
            Self::OpenEnded => timeshare::submit(weight, job),
            _ => queue::submit(self, weight, job),
        }
    }
}
