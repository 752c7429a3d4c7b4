//! Finds any feasible trip, where greedy building has found none.

use super::alns::{Alns, Preset};
use super::exact::{self, Allowance, UpperBounds};
use super::outcome::{Found, Outcome};
use crate::Control;
use crate::problem::Graph;

/// The exact search's work before ALNS is tried, and after: about a millisecond, and half a second.
const FIRST_WORK: u64 = 50_000;
const LAST_WORK: u64 = 20_000_000;
const ROUNDS: usize = 20;
const BRIEF_ROUNDS: usize = 2;
const ITERATIONS: usize = 500;

/// With a `best`, the outcome's other fields mean nothing.
pub fn find(graph: &Graph, gives_up_early: bool, control: &Control) -> Outcome {
    let bounds = UpperBounds::new(graph);
    let branch = |work| {
        exact::search(graph, &bounds, None, Allowance { work, tie_work: 0, first_only: true }, control)
    };
    let outcome = branch(FIRST_WORK);
    if outcome.best.is_some() || outcome.proved {
        return outcome;
    }
    // Without profits, no optional stop takes the room of a required one.
    let mut plain =
        Graph { pair_profit: None, leg_profit: None, travel_price: 0.0, finest_profit: 1.0, ..graph.clone() };
    plain.days.iter_mut().for_each(|day| day.profit.fill(0.0));
    let mut alns = Alns::new(&plain, Preset::Tuned, 0);
    alns.seek_feasible(if gives_up_early { BRIEF_ROUNDS } else { ROUNDS }, ITERATIONS, control);
    match alns.best() {
        Some(found) => Outcome::unproved(Some(Found::new(graph, found.routes.clone()))),
        None if gives_up_early => outcome,
        None => branch(LAST_WORK),
    }
}
