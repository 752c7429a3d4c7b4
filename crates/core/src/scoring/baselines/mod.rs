//! The methods that the paper compares itself with (§7.1), and its ablations (§7.2), as scorers.

pub mod ablations;
pub mod bpmf;
mod features;
mod markov;
pub mod perstour;
pub mod poirank;
pub mod simple;
