//! Core errors and panics as JavaScript errors with a `code`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::JsObjectValue;
use napi::{Env, JsValue};
use napi_derive::napi;
use triprec_core::{Code, Error, Result};

/// The fields of an error from this module. In `message`, places appear as `place #7`.
#[napi(object, object_from_js = false)]
pub struct Failure {
    pub code: &'static str,
    pub message: String,
    /// With `BUDGET_TOO_SMALL`: the least budget that would do.
    pub least_budget: Option<f64>,
}

impl From<Error> for Failure {
    fn from(Error { code, message, least_budget }: Error) -> Self {
        Self { code: code.as_str(), message, least_budget }
    }
}

pub fn to_js(env: &Env, error: Error) -> napi::Error {
    let build = || {
        let mut object = env.create_error(napi::Error::from_reason(error.message))?;
        object.set_named_property("code", error.code.as_str())?;
        if let Some(least) = error.least_budget {
            object.set_named_property("leastBudget", least)?;
        }
        Ok(napi::Error::from(object.to_unknown()))
    };
    build().unwrap_or_else(|failed| failed)
}

pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::new(
            Code::Internal,
            format!("triprec failed inside: {}. Please report this.", text.unwrap_or("no reason")),
        ))
    })
}

/// Runs `work` on the calling thread.
pub fn guarded<T>(env: &Env, work: impl FnOnce() -> Result<T>) -> napi::Result<T> {
    catch_panic(work).map_err(|error| to_js(env, error))
}
