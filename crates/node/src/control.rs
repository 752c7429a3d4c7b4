//! Cancellation and progress.

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;

use crate::lanes::{Lane, THREADS};

/// Pass one to an asynchronous call to cancel it, or to read how far training has come.
#[napi]
#[derive(Default)]
pub struct Control(pub(crate) triprec_core::Control);

#[napi]
impl Control {
    #[napi(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work stop and reject with `ABORTED`.
    #[napi]
    pub fn cancel(&self) {
        self.0.cancel();
    }

    #[napi(getter)]
    pub fn done(&self) -> f64 {
        self.0.progress().0 as f64
    }

    #[napi(getter)]
    pub fn total(&self) -> f64 {
        self.0.progress().1 as f64
    }
}

/// An empty round trip to the threads that answer queries: the floor under their latency.
#[napi(ts_return_type = "Promise<void>")]
pub fn ping(env: &Env) -> napi::Result<Object<'_>> {
    Lane::Quick.promise(env, 1, || Ok(()), |_, ()| ())
}

/// How many threads parallel work uses. `RAYON_NUM_THREADS` sets it.
#[napi]
pub fn thread_count() -> u32 {
    *THREADS as u32
}
