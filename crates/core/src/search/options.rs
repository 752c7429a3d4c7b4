//! What a caller chooses about a search, and what it gets back.

use super::alns::{Preset, Statistics};
use crate::problem::Itinerary;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Solver {
    /// Exact search within a fixed amount of work, then ALNS.
    #[default]
    Auto,
    Alns,
    Exact,
    /// The most profitable place that still fits, again and again: how the paper's simple baselines build a trip.
    Greedy,
    /// The route whose cost rounds up to the budget, whatever it earns: a probe of what a budget gives away.
    CostMatch,
}

#[derive(Debug, Clone, Copy)]
pub struct SearchOptions {
    pub solver: Solver,
    pub preset: Preset,
    pub seed: u64,
    /// Zero or more. Multiplies the work of `Auto` and `Alns` when there is no deadline.
    pub effort: f64,
    /// Keep ALNS to about a millisecond a day, as a service needs, instead of letting its work grow with the problem.
    pub low_latency: bool,
    /// Look only briefly for a first trip, as the caller has an easier problem to fall back on.
    pub gives_up_early: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            solver: Solver::Auto,
            preset: Preset::Tuned,
            seed: 0,
            effort: 1.0,
            low_latency: false,
            gives_up_early: false,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub itinerary: Itinerary,
    /// Whether it is proved that no trip scores more.
    pub optimal: bool,
    /// How each of ALNS's operators fared, if it ran.
    pub statistics: Vec<Statistics>,
}

pub enum Attempt {
    Found(Solution),
    /// `proved` says that there is no trip.
    Failed {
        proved: bool,
    },
}
