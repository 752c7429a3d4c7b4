//! The trip problem as an integer program (§6.1), solved by CBC.
//!
//! CBC runs one solve at a time in a process and cannot be interrupted.

mod program;
mod signal;

use std::time::{Duration, Instant};

use cbc_src as _;
use good_lp::solvers::coin_cbc::{CoinCbcProblem, coin_cbc};
use good_lp::{Expression, ResolutionError, Solution as _, SolutionStatus, SolverModel, constraint};
use triprec_core::problem::{END, Graph, Itinerary, Problem, START};
use triprec_core::search::{self, Solution};
use triprec_core::{Code, Control, Error, Result, ensure, limits};

use self::program::{Arc, Program};

/// CBC's tolerances are absolute, so the largest profit is scaled up to about this.
const OBJECTIVE_SCALE: f64 = 1e6;
/// The least gain, on that scale, that counts as a better route.
const LEAST_GAIN: f64 = 1e-5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Formulation {
    /// Without unreachable places, arcs and pairs; with continuous pair variables and two-cycle cuts.
    Tight,
    /// Eq. 21 as published, but for the corrections that make it right. The benchmark's baseline.
    Literal,
}

/// Finds the best route, or else returns `warm_start` or a better route with `optimal` false.
pub fn solve(
    problem: &Problem,
    formulation: Formulation,
    warm_start: Option<&[usize]>,
    limit: Duration,
) -> Result<Solution> {
    let deadline = Instant::now() + limit;
    let graph = if formulation == Formulation::Literal { Graph::whole(problem) } else { Graph::new(problem) };
    let solution = with_cbc(problem, &graph, formulation, warm_start, deadline)?;
    // CBC cannot see a profit that is tiny beside the largest, so there its proof needs the exact search's.
    if solution.optimal && graph.mixes_scales() {
        return search::prove(problem, &solution.itinerary, &Control::default().until(Some(deadline)));
    }
    Ok(solution)
}

fn with_cbc(
    problem: &Problem,
    graph: &Graph,
    formulation: Formulation,
    warm_start: Option<&[usize]>,
    deadline: Instant,
) -> Result<Solution> {
    let (size, most) = (graph.size(), limits::ILP_PLACES);
    ensure!(
        size <= most,
        LimitExceeded,
        "The ilp solver takes at most {most} reachable places, not {size}. Use auto."
    );
    let known = warm_start.map(|route| problem.check(route)).transpose().map_err(|violation| {
        Error::new(Code::InvalidInput, format!("The warm start is not a feasible route: {violation}."))
    })?;
    let settle = |itinerary: Option<Itinerary>, optimal: bool| {
        itinerary.map(|itinerary| Solution { itinerary, optimal }).ok_or_else(|| match optimal {
            true => Error::new(Code::ConstraintConflict, "No route meets the budget and the constraints."),
            false => Error::new(Code::NoRouteFound, "CBC found no route in the time allowed."),
        })
    };

    let Program { variables, constraints, profit, arcs, .. } = Program::new(graph, formulation);
    if arcs.is_empty() {
        return settle(known, true);
    }
    // Minimising keeps clear of CBC's mixed conventions for the sign of a cut-off.
    let mut model = variables.minimise(profit * -OBJECTIVE_SCALE).using(coin_cbc).with_all(constraints);
    configure(&mut model, formulation);
    if let Some(known) = &known {
        let cutoff = -known.score / graph.profit_unit * OBJECTIVE_SCALE - LEAST_GAIN;
        model.set_parameter("cutoff", &cutoff.to_string());
    }

    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        // Set directly, because good_lp rounds its own limit up to whole seconds.
        model.set_parameter("seconds", &left.as_secs_f64().to_string());
        let result = model.clone().solve();
        // When time runs out in the middle of a linear program, CBC can call the problem infeasible.
        let in_time = Instant::now() < deadline;
        let values = match result {
            Ok(values) => values,
            Err(error) => return settle(known, in_time && error == ResolutionError::Infeasible),
        };
        let optimal = in_time && matches!(values.status(), SolutionStatus::Optimal);
        let path = follow(&arcs, |arc| values.value(arc.used) > 0.5);
        let nodes: Vec<usize> = [START].into_iter().chain(path.iter().map(|arc| arc.to)).collect();
        if let Ok(found) = problem.check(&graph.route(&nodes)) {
            let least_gain = LEAST_GAIN / OBJECTIVE_SCALE * graph.profit_unit;
            return settle(
                known.filter(|known| known.score + least_gain / 2.0 >= found.score).or(Some(found)),
                optimal,
            );
        }
        if !optimal || nodes.last() != Some(&END) {
            break;
        }
        // The route is over the budget by less than CBC's tolerance: rule it out, and solve again.
        let taken: Expression = path.iter().map(|arc| arc.used).sum();
        model.add_constraint(constraint!(taken <= path.len() as f64 - 1.0));
    }
    settle(known, false)
}

fn configure(model: &mut CoinCbcProblem, formulation: Formulation) {
    model.set_parameter("log", "0");
    model.set_parameter("slog", "0");
    model.set_parameter("timeMode", "elapsed");
    model.set_parameter("increment", &LEAST_GAIN.to_string());
    if formulation == Formulation::Tight {
        // On real queries these cost more than they save, with ALNS having found the route already.
        for step in ["preprocess", "heuristicsOnOff", "cutsOnOff"] {
            model.set_parameter(step, "off");
        }
    }
}

/// The used arcs from the start on. After a time-out the values need not be a route, so it may stop short.
fn follow(arcs: &[Arc], is_used: impl Fn(&Arc) -> bool) -> Vec<&Arc> {
    let used: Vec<&Arc> = arcs.iter().filter(|arc| is_used(arc)).collect();
    let leaving = |node: usize| used.iter().copied().find(|arc| arc.from == node);
    std::iter::successors(leaving(START), |arc| leaving(arc.to)).take(used.len()).collect()
}
