//! The solvers: from a problem to checked routes. They know nothing of users or queries.

mod alns;
mod cost_match;
mod diagnose;
mod exact;
mod first_route;
mod greedy;
mod options;
mod outcome;
mod strategy;

pub use self::alns::{Preset, Statistics};
pub use self::diagnose::with_grace;
pub use self::options::{SearchOptions, Solution, Solver};
use self::{outcome::Found, strategy::Strategy};
use crate::problem::{Graph, Problem};
use crate::{Cause, Code, Control, Error, NoRoute, Result};

pub enum Attempt {
    Found(Solution),
    /// `proved` says that there is no trip.
    Failed {
        proved: bool,
    },
}

/// Solves a problem that has passed [`Problem::validate`]. If it has no trip, the error says why.
pub fn solve(problem: &Problem, options: &SearchOptions, control: &Control) -> Result<Solution> {
    diagnose::check_limits(problem)?;
    let proved = match attempt(problem, None, options, control)? {
        Attempt::Found(solution) => return Ok(solution),
        Attempt::Failed { proved } => proved,
    };
    let quickest = diagnose::why_no_route(problem, proved, control);
    control.check()?;
    match attempt(problem, Some(&quickest?.places()), options, control)? {
        Attempt::Found(solution) => Ok(solution),
        Attempt::Failed { proved } => Err(NoRoute { proved, ..NoRoute::new(Cause::Unknown, []) }.into()),
    }
}

/// As [`solve`], but does not look for the cause of a failure. It starts from `known`, if those routes pass the check.
pub fn attempt(
    problem: &Problem,
    known: Option<&[Vec<usize>]>,
    options: &SearchOptions,
    control: &Control,
) -> Result<Attempt> {
    control.check()?;
    if diagnose::check_limits(problem).is_err() || problem.has_closed_endpoint() {
        return Ok(Attempt::Failed { proved: true });
    }
    if let Some(itinerary) =
        (options.solver == Solver::CostMatch).then(|| cost_match::find(problem, control)).flatten()
    {
        return Ok(Attempt::Found(Solution { itinerary, optimal: false, statistics: Vec::new() }));
    }
    let graph = Graph::new(problem);
    let known =
        known.filter(|routes| problem.check(routes).is_ok()).and_then(|routes| graph.nodes_of(routes));
    let mut strategy = Strategy::new(&graph, options, control);
    let outcome = strategy.run(known.map(|routes| Found::new(&graph, routes)));
    control.check()?;
    let Some(mut best) = outcome.best else { return Ok(Attempt::Failed { proved: outcome.proved }) };
    best.put_best_days_first(&graph);
    let itinerary = problem.check(&graph.places_of(&best.routes)).map_err(|violation| {
        Error::new(
            Code::Internal,
            format!("A solver's route failed the check: {violation}. Please report this."),
        )
    })?;
    Ok(Attempt::Found(Solution { itinerary, optimal: outcome.proved, statistics: strategy.statistics }))
}
