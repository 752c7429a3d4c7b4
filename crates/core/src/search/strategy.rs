//! How each solver combines the exact search with ALNS.

use std::time::Instant;

use super::alns::{Alns, Settings, knob};
use super::exact::{self, Bounds, Limits, Outcome};
use super::{Found, SearchOptions, Solver, greedy};
use crate::Control;
use crate::problem::{END, Graph, Role, START};

/// Enough to prove most real queries, before anything is set up for ALNS.
const GLANCE_WORK: u64 = 6_000;
/// What `Auto` spends on a proof: a few milliseconds.
const PROOF_WORK: u64 = 300_000;
/// What may go to finding any feasible route, where greedy building finds none: about a second.
const RESCUE_WORK: u64 = 100_000_000;
/// Enough to order about ten stops exactly.
const TIE_WORK: u64 = 10_000;
/// Above this many nodes, `Auto` goes straight to ALNS.
const MOST_NODES_FOR_PROOF: usize = 140;
const POLISH_ITERATIONS: usize = 40;

pub fn run(graph: &Graph, options: &SearchOptions, control: &Control) -> Outcome {
    let proof_work = (knob("PW", PROOF_WORK as f64) * options.effort) as u64;
    match options.solver {
        Solver::Auto if graph.size() <= MOST_NODES_FOR_PROOF => prove(graph, options, proof_work, control),
        Solver::Exact => prove(graph, options, u64::MAX, control),
        Solver::Auto | Solver::Alns => match started(graph, options, None, control) {
            Ok(mut alns) => {
                alns.search(control);
                unproved(alns.best().cloned())
            }
            Err(outcome) => outcome,
        },
        Solver::Greedy | Solver::CostMatch => greedy_route(graph, options, control),
    }
}

fn prove(graph: &Graph, options: &SearchOptions, work: u64, control: &Control) -> Outcome {
    let bounds = Bounds::new(graph);
    let limits = |work| Limits { work, tie_work: TIE_WORK, first_only: false };
    let mut outcome = exact::search(graph, &bounds, None, limits(GLANCE_WORK), control);
    if outcome.quickest || (outcome.proved && outcome.best.is_none()) {
        return outcome;
    }
    let mut alns = match started(graph, options, outcome.best.clone(), control) {
        Ok(alns) => alns,
        Err(outcome) if outcome.proved || work < u64::MAX => return outcome,
        Err(_) => return exact::search(graph, &bounds, None, limits(work), control),
    };
    if graph.size() <= MOST_NODES_FOR_PROOF {
        alns.polish(POLISH_ITERATIONS, control);
    }
    // Under a deadline a proof gets a share of the time, so that ALNS is never left without any.
    let share = |numerator: u32, denominator: u32| {
        let now = Instant::now();
        let part =
            |deadline: Instant| now + deadline.saturating_duration_since(now) / denominator * numerator;
        control.until(control.deadline().map(part))
    };
    if work == u64::MAX {
        outcome = exact::search(graph, &bounds, alns.best().cloned(), limits(PROOF_WORK), &share(1, 4));
        if !outcome.proved {
            outcome.best.into_iter().for_each(|best| alns.offer(best));
            alns.search(&share(1, 10));
            outcome = exact::search(graph, &bounds, alns.best().cloned(), limits(work), control);
        }
    } else {
        outcome = exact::search(graph, &bounds, alns.best().cloned(), limits(work), &share(1, 4));
    }
    outcome.best.into_iter().for_each(|best| alns.offer(best));
    if !outcome.proved {
        alns.search(control);
    } else if !outcome.quickest {
        alns.polish(POLISH_ITERATIONS, control);
    }
    Outcome { best: alns.best().cloned(), ..outcome }
}

/// ALNS with at least one feasible route in its pool, or else what is known of why there is none.
fn started<'a>(
    graph: &'a Graph,
    options: &SearchOptions,
    known: Option<Found>,
    control: &Control,
) -> Result<Alns<'a>, Outcome> {
    let mut settings = Settings::new(options.preset, graph.size());
    settings.iterations = (settings.iterations as f64 * options.effort.sqrt()).ceil() as usize;
    settings.waves = (settings.waves as f64 * options.effort.sqrt()).ceil() as usize;
    let mut alns = Alns::new(graph, settings, options.seed);
    known.into_iter().for_each(|found| alns.offer(found));
    alns.start(None, control);
    if alns.best().is_none() {
        let limits = Limits { work: RESCUE_WORK, tie_work: 0, first_only: true };
        let outcome = exact::search(graph, &Bounds::new(graph), None, limits, control);
        let Some(found) = outcome.best else { return Err(outcome) };
        alns.start(Some(&found), control);
        alns.offer(found);
    }
    Ok(alns)
}

fn greedy_route(graph: &Graph, options: &SearchOptions, control: &Control) -> Outcome {
    let nodes = vec![START, END];
    let direct = Found { worth: graph.worth(&nodes), nodes };
    if direct.worth.finish <= graph.horizon && graph.role[2..].iter().all(|&role| role == Role::Optional) {
        let found = greedy::extend(graph, direct);
        if found.nodes.len() - 2 >= graph.min_stops {
            return unproved(Some(found));
        }
    }
    started(graph, options, None, control)
        .map_or_else(|outcome| outcome, |alns| unproved(alns.best().cloned()))
}

fn unproved(best: Option<Found>) -> Outcome {
    Outcome { best, proved: false, quickest: false }
}
