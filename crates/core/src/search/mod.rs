//! The solvers: from a problem to a checked route.

mod alns;
mod cost_match;
mod diagnose;
mod exact;
mod first_route;
mod greedy;
mod strategy;

pub use alns::Preset;
pub(crate) use diagnose::NO_ROUTE;

use crate::problem::{Graph, Itinerary, Problem, Worth};
use crate::{Code, Control, Error, Result};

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
    /// Multiplies the work of `Auto` and `Alns` when there is no deadline.
    pub effort: f64,
    /// Keep ALNS to a few milliseconds, as a service needs, instead of letting its work grow with the problem.
    pub brisk: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { solver: Solver::Auto, preset: Preset::Tuned, seed: 0, effort: 1.0, brisk: false }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub itinerary: Itinerary,
    /// Whether it is proved that no route scores more.
    pub optimal: bool,
}

/// A feasible route, in the nodes of a graph.
#[derive(Debug, Clone)]
struct Found {
    nodes: Vec<usize>,
    worth: Worth,
}

/// Solves a problem that has passed [`Problem::validate`]. If it has no route, the error says why.
pub fn solve(problem: &Problem, options: &SearchOptions, control: &Control) -> Result<Solution> {
    control.check()?;
    diagnose::check_counts(problem)?;
    if let Some(itinerary) =
        (options.solver == Solver::CostMatch).then(|| cost_match::find(problem, control)).flatten()
    {
        return Ok(Solution { itinerary, optimal: false });
    }
    let graph = Graph::new(problem);
    let mut outcome = strategy::run(&graph, options, None, control);
    if outcome.best.is_none() {
        control.check()?;
        let quickest = graph.nodes(&diagnose::why_no_route(problem, outcome.proved, control)?.route);
        let known = quickest.map(|nodes| Found { worth: graph.worth(&nodes), nodes });
        outcome = strategy::run(&graph, options, known, control);
    }
    control.check()?;
    checked(problem, &graph, outcome)
}

fn checked(problem: &Problem, graph: &Graph, outcome: exact::Outcome) -> Result<Solution> {
    let best = outcome.best.ok_or_else(|| Error::new(Code::ConstraintConflict, NO_ROUTE))?;
    let itinerary = problem.check(&graph.route(&best.nodes)).map_err(|violation| {
        Error::new(
            Code::Internal,
            format!("A solver's route failed the check: {violation}. Please report this."),
        )
    })?;
    Ok(Solution { itinerary, optimal: outcome.proved })
}

/// The exact search alone, from a route that has passed the check.
pub fn prove(problem: &Problem, known: &Itinerary, control: &Control) -> Result<Solution> {
    let graph = Graph::new(problem);
    let known = graph.nodes(&known.route).map(|nodes| Found { worth: graph.worth(&nodes), nodes });
    let options = SearchOptions { solver: Solver::Exact, ..SearchOptions::default() };
    checked(problem, &graph, strategy::run(&graph, &options, known, control))
}
