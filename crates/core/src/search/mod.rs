//! The solvers: from a problem to checked routes. They know nothing of users or queries.

mod alns;
mod cost_match;
mod diagnose;
mod exact;
mod first_route;
mod greedy;
mod options;
mod outcome;
mod priced;
mod strategy;

pub use self::alns::{Preset, Statistics};
pub use self::diagnose::with_grace;
pub use self::options::{Attempt, SearchOptions, Solution, Solver};
use self::{outcome::Found, strategy::Strategy};
use crate::problem::{Graph, Problem};
use crate::{Cause, Code, Control, Error, NoRoute, Result};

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
    let known = known.and_then(|routes| problem.itinerary(routes).ok());
    if let Some(prices) = &problem.prices {
        let is_paper = options.preset == Preset::Paper && options.solver != Solver::Exact;
        let solver = if is_paper { Solver::Greedy } else { options.solver };
        let found = priced::attempt(problem, prices, known, &SearchOptions { solver, ..*options }, control);
        control.check()?;
        return match found {
            Attempt::Found(first) if is_paper => with_fixed_stays(problem, first, options, control),
            found => Ok(found),
        };
    }
    let graph = Graph::new(problem);
    let known = known.and_then(|known| graph.nodes_of(&known.places()));
    let mut strategy = Strategy::new(&graph, options, control);
    let outcome = strategy.run(known.map(|routes| Found::new(&graph, routes)));
    control.check()?;
    let Some(mut best) = outcome.best else { return Ok(Attempt::Failed { proved: outcome.proved }) };
    best.put_best_days_first(&graph);
    let itinerary = problem.itinerary(&graph.places_of(&best.routes)).map_err(|violation| {
        Error::new(
            Code::Internal,
            format!("A solver's route failed the check: {violation}. Please report this."),
        )
    })?;
    Ok(Attempt::Found(Solution { itinerary, optimal: outcome.proved, statistics: strategy.statistics }))
}

/// The paper's operators know no prices, so they search among the stays of a first trip.
fn with_fixed_stays(
    problem: &Problem,
    first: Solution,
    options: &SearchOptions,
    control: &Control,
) -> Result<Attempt> {
    let frozen = problem.frozen(&first.itinerary);
    let found = match attempt(&frozen, Some(&first.itinerary.places()), options, control)? {
        Attempt::Found(found) => problem.itinerary(&found.itinerary.places()).ok(),
        Attempt::Failed { .. } => None,
    };
    let itinerary = found.filter(|found| found.score > first.itinerary.score).unwrap_or(first.itinerary);
    Ok(Attempt::Found(Solution { itinerary, ..first }))
}
