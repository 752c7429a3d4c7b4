//! How each solver combines the exact search with ALNS.

use std::cell::LazyCell;

use super::alns::{Alns, Settings};
use super::exact::{self, Bounds, Limits, Outcome};
use super::{Found, SearchOptions, Solver, first_route, greedy};
use crate::Control;
use crate::problem::{END, Graph, Role, START};

/// Enough to prove most real queries, before anything is set up for ALNS.
const GLANCE_WORK: u64 = 6_000;
/// What `Auto` spends on a proof: about two milliseconds.
const PROOF_WORK: u64 = 120_000;
/// The logarithm, to base 2, of the number of routes beyond which a proof is unlikely.
const MOST_ROUTE_BITS: f64 = 52.0;
/// Enough to order about ten stops exactly.
const TIE_WORK: u64 = 10_000;
/// Above this many nodes, `Auto` goes straight to ALNS.
const MOST_NODES_FOR_PROOF: usize = 140;
/// Above this many, even the bounds are only worked out if a proof seems possible.
const MOST_NODES_FOR_GLANCE: usize = 40;
const POLISH_ITERATIONS: usize = 40;

/// `known` is a feasible route, if there is one to start from.
pub fn run(graph: &Graph, options: &SearchOptions, known: Option<Found>, control: &Control) -> Outcome {
    match options.solver {
        Solver::Auto if graph.size() <= MOST_NODES_FOR_PROOF => prove(graph, options, known, control),
        Solver::Exact => prove(graph, options, known, control),
        Solver::Auto | Solver::Alns => match started(graph, options, known, control) {
            Ok(mut alns) => {
                alns.search(control);
                unproved(alns.best().cloned())
            }
            Err(outcome) => outcome,
        },
        Solver::Greedy | Solver::CostMatch => greedy_route(graph, options, known, control),
    }
}

/// Alternates between the two searches: the better the best route, the more the exact one can prune.
fn prove(graph: &Graph, options: &SearchOptions, known: Option<Found>, control: &Control) -> Outcome {
    let (bounds, is_exact) = (LazyCell::new(|| Bounds::new(graph)), options.solver == Solver::Exact);
    let branch = |best: Option<&Found>, work: u64, control: &Control| {
        exact::search(
            graph,
            &bounds,
            best.cloned(),
            Limits { work, tie_work: TIE_WORK, first_only: false },
            control,
        )
    };
    let glance = if graph.size() <= MOST_NODES_FOR_GLANCE {
        branch(known.as_ref(), GLANCE_WORK, control)
    } else {
        unproved(known)
    };
    if glance.quickest || (glance.proved && glance.best.is_none()) {
        return glance;
    }
    let mut alns = match started(graph, options, glance.best, control) {
        Ok(alns) => alns,
        Err(outcome) if outcome.proved || !is_exact => return outcome,
        Err(_) => return branch(None, u64::MAX, control),
    };
    let polish = |alns: &mut Alns| {
        if graph.size() <= MOST_NODES_FOR_PROOF {
            alns.polish(POLISH_ITERATIONS, control);
        }
    };
    let mut outcome = unproved(None);
    if alns.best().is_some_and(|best| seems_provable(graph, best)) {
        polish(&mut alns);
        outcome = branch(alns.best(), (PROOF_WORK as f64 * options.effort) as u64, &control.for_part(4));
        outcome.best.take().into_iter().for_each(|best| alns.offer(best));
    }
    if !outcome.proved && (is_exact || control.deadline().is_some()) {
        alns.search(&control.for_part(10));
        outcome = branch(alns.best(), u64::MAX, &control.for_part(if is_exact { 1 } else { 5 }));
        outcome.best.take().into_iter().for_each(|best| alns.offer(best));
    }
    if !outcome.proved {
        alns.search(control);
    } else if !outcome.quickest {
        polish(&mut alns);
    }
    Outcome { best: alns.best().cloned(), ..outcome }
}

/// The quickest route that a bounded search finds, in a graph without profits.
pub fn quickest(graph: &Graph, control: &Control) -> Option<Found> {
    let mut alns = started(graph, &SearchOptions::default(), None, control).ok()?;
    alns.polish(5 * POLISH_ITERATIONS, control);
    let limits = Limits { work: 10 * PROOF_WORK, tie_work: u64::MAX, first_only: false };
    exact::search(graph, &Bounds::new(graph), alns.best().cloned(), limits, control).best
}

/// A long route among many places is seldom proved, unless it is not the time that limits it.
fn seems_provable(graph: &Graph, best: &Found) -> bool {
    let stops = best.nodes.len() - 2;
    let leaves_nothing =
        (0..graph.size()).all(|node| graph.profit[node] <= 0.0 || best.nodes.contains(&node));
    stops as f64 * (graph.size() as f64).log2() <= MOST_ROUTE_BITS
        || stops >= graph.max_stops
        || leaves_nothing
}

/// ALNS with at least one feasible route in its pool, or else what is known of why there is none.
fn started<'a>(
    graph: &'a Graph,
    options: &SearchOptions,
    known: Option<Found>,
    control: &Control,
) -> Result<Alns<'a>, Outcome> {
    let mut settings = Settings::new(options.preset, graph.size(), options.brisk);
    settings.iterations = (settings.iterations as f64 * options.effort.sqrt()).ceil() as usize;
    settings.waves = (settings.waves as f64 * options.effort.sqrt()).ceil() as usize;
    let mut alns = Alns::new(graph, settings, options.seed);
    known.into_iter().for_each(|found| alns.offer(found));
    alns.start(None, control);
    if alns.best().is_none() {
        let outcome = first_route::find(graph, control);
        let Some(found) = outcome.best else { return Err(outcome) };
        alns.start(Some(&found), control);
        alns.offer(found);
    }
    Ok(alns)
}

fn greedy_route(graph: &Graph, options: &SearchOptions, known: Option<Found>, control: &Control) -> Outcome {
    let nodes = vec![START, END];
    let direct = Found { worth: graph.worth(&nodes), nodes };
    if direct.worth.finish <= graph.horizon && graph.role[2..].iter().all(|&role| role == Role::Optional) {
        let found = greedy::extend(graph, direct);
        if found.nodes.len() - 2 >= graph.min_stops {
            return unproved(Some(found));
        }
    }
    started(graph, options, known, control)
        .map_or_else(|outcome| outcome, |alns| unproved(alns.best().cloned()))
}

fn unproved(best: Option<Found>) -> Outcome {
    Outcome { best, proved: false, quickest: false }
}
