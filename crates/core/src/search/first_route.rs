//! Finds any feasible route, where greedy building has found none.

use super::Found;
use super::alns::{Alns, Preset, Settings};
use super::exact::{self, Bounds, Limits, Outcome};
use crate::Control;
use crate::problem::{Graph, Role};

/// The exact search's work before the relaxation is tried, and after: about a millisecond, and half a second.
const FIRST_WORK: u64 = 50_000;
const LAST_WORK: u64 = 20_000_000;
const RELAXED_ROUNDS: usize = 20;
const RELAXED_ITERATIONS: usize = 400;

/// With a `best`, the outcome's other fields mean nothing.
pub fn find(graph: &Graph, control: &Control) -> Outcome {
    let bounds = Bounds::new(graph);
    let branch =
        |work| exact::search(graph, &bounds, None, Limits { work, tie_work: 0, first_only: true }, control);
    let outcome = branch(FIRST_WORK);
    if outcome.best.is_some() || outcome.proved {
        return outcome;
    }
    match by_relaxation(graph, control) {
        None => branch(LAST_WORK),
        best => Outcome { best, ..outcome },
    }
}

/// Lets ALNS collect the required places, and the number of stops, as if they were profits.
fn by_relaxation(graph: &Graph, control: &Control) -> Option<Found> {
    let required = graph.role.iter().filter(|&&role| role == Role::Required).count();
    let worth = |role: &Role| match role {
        Role::Required => 1.0,
        Role::Optional if graph.min_stops > required => 0.5 / graph.min_stops as f64,
        _ => 0.0,
    };
    let relaxed = Graph {
        profit: graph.role.iter().map(worth).collect(),
        role: graph
            .role
            .iter()
            .map(|&role| if role == Role::Fixed { role } else { Role::Optional })
            .collect(),
        pair_profit: None,
        leg_profit: None,
        min_stops: 0,
        ..graph.clone()
    };
    let mut alns = Alns::new(&relaxed, Settings::new(Preset::Tuned, graph.size(), false), 0);
    alns.start(None, control);
    for _ in 0..=RELAXED_ROUNDS {
        let nodes = &alns.best()?.nodes;
        let count = |role| nodes.iter().filter(|&&node| graph.role[node] == role).count();
        if count(Role::Required) == required && nodes.len() - count(Role::Fixed) >= graph.min_stops {
            return Some(Found { nodes: nodes.clone(), worth: graph.worth(nodes) });
        }
        alns.polish(RELAXED_ITERATIONS, control);
    }
    None
}
