//! Training, scoring and route search for triprec. No bindings, no CBC and no I/O.
//!
//! Each floor uses only the shared base and the floors before it: `problem`, `search`, `city`, `embedding`,
//! `scoring`, `model`, `planning`.

pub mod city;
mod control;
pub mod embedding;
mod error;
pub mod limits;
mod lists;
mod matrix;
pub mod model;
pub mod planning;
pub mod problem;
pub mod random;
pub mod scoring;
pub mod search;
mod simd;
#[cfg(feature = "testing")]
pub mod testing;
mod words;

pub use control::{Control, Scheduler};
pub use error::{Cause, Code, Demand, Error, NoRoute, Part, Result};
pub use lists::Lists;
pub use matrix::Matrix;
