//! The trip problem as an integer program (§6.1), solved by CBC.
//!
//! CBC runs one solve at a time in a process and cannot be interrupted.

mod prices;
mod program;
mod stages;

use std::time::{Duration, Instant};

use triprec_cbc as _;
use triprec_core::problem::{Graph, Problem};
use triprec_core::search::{self, Attempt, SearchOptions, Solution, Solver};
use triprec_core::{Cause, Code, Control, Error, NoRoute, Result, ensure, limits};

pub use self::program::Formulation;
use self::stages::{Goal, Stages};

/// Once the score is proved, ties get as long again, and at least this long.
const LEAST_TIME_FOR_TIES: Duration = Duration::from_millis(200);

/// Finds the best trip, or else returns `warm_start` or a better trip with `optimal` false.
pub fn solve(
    problem: &Problem,
    formulation: Formulation,
    warm_start: Option<&[Vec<usize>]>,
    limit: Duration,
) -> Result<Solution> {
    let began = Instant::now();
    let graph = if formulation == Formulation::Literal { Graph::whole(problem) } else { Graph::new(problem) };
    let (size, days, most) = (graph.size(), graph.days.len(), limits::ILP_PLACES);
    ensure!(
        size * size * days <= most * most,
        LimitExceeded,
        "The ilp solver takes at most {} reachable places, not {size}. Use auto.",
        (most * most / days).isqrt()
    );
    let incumbent = warm_start.map(|routes| problem.itinerary(routes)).transpose().map_err(|violation| {
        Error::new(Code::InvalidInput, format!("The warm start is not a feasible route: {violation}."))
    })?;

    let mut stages = Stages { problem, graph: &graph, formulation, incumbent };
    let optimal = stages.improve(Goal::Score, began + limit);
    let mut is_settled = !optimal || formulation == Formulation::Literal || problem.prices.is_some();
    if !is_settled && stages.incumbent.is_some() && !graph.mixes_scales() {
        // Half of what is left stays unused, so that a tie cannot cost the proof its deadline.
        let spent = began.elapsed();
        let deadline = began + spent + spent.max(LEAST_TIME_FOR_TIES).min(limit.saturating_sub(spent) / 2);
        is_settled = stages.improve(Goal::Travel, deadline) && stages.improve(Goal::Finish, deadline);
    }
    let itinerary =
        stages.incumbent.ok_or(NoRoute { proved: optimal, ..NoRoute::new(Cause::Unknown, []) })?;
    if is_settled {
        return Ok(Solution { itinerary, optimal, statistics: Vec::new() });
    }

    // CBC cannot see a profit that is tiny beside the largest, so there its proof needs the exact search's.
    // Otherwise only a tie is left, which a brief search settles more often than CBC does.
    let (solver, deadline) =
        if graph.mixes_scales() { (Solver::Exact, Some(began + limit)) } else { (Solver::Auto, None) };
    let options = SearchOptions { solver, low_latency: true, ..SearchOptions::default() };
    Ok(
        match search::attempt(
            problem,
            Some(&itinerary.places()),
            &options,
            &Control::default().until(deadline),
        )? {
            Attempt::Found(found) => Solution { optimal: found.optimal || !graph.mixes_scales(), ..found },
            Attempt::Failed { .. } => Solution { itinerary, optimal: false, statistics: Vec::new() },
        },
    )
}
