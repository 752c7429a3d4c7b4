//! Training, scoring and route search for triprec. No bindings, no CBC and no I/O.

pub mod baselines;
pub mod city;
mod control;
mod ctq;
pub mod embedding;
mod error;
pub mod limits;
mod lists;
mod matrix;
pub mod model;
pub mod planning;
pub mod problem;
pub mod random;
pub mod ranker;
pub mod search;
mod simd;
#[cfg(feature = "testing")]
pub mod testing;

pub use control::{Control, Scheduler};
pub use error::{Code, Error, Result};
pub use lists::Lists;
pub use matrix::Matrix;
