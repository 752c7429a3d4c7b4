//! Runs CBC for one goal after another: the score, and then the two that break a tie.
//!
//! In each stage the best trip so far is the cut-off, and the first alone decides `optimal`. CBC's tolerances are
//! absolute, so the objective is scaled; a trip that they let past a constraint is ruled out, and the program is
//! solved again.

use std::time::Instant;

use good_lp::solvers::coin_cbc::{CoinCbcProblem, coin_cbc};
use good_lp::{Expression, ResolutionError, Solution as _, SolutionStatus, SolverModel, constraint};
use triprec_core::problem::{Graph, Itinerary, Problem, Worth};

use crate::program::{Arc, Formulation, Program};

/// CBC's tolerances are absolute, so the largest profit, or the longest day, is scaled up to about this.
const OBJECTIVE_SCALE: f64 = 1e6;
/// The least gain, on that scale, that counts as a better score; and the least saving of time that does.
const LEAST_GAIN: f64 = 1e-5;
const LEAST_SAVING: f64 = 0.1;
/// How far a later goal may seem to give way on an earlier one, unscaled. Whether it really does is checked.
const SLACK: f64 = 1e-7;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Goal {
    Score,
    Travel,
    Finish,
}

pub struct Stages<'a> {
    pub problem: &'a Problem,
    pub graph: &'a Graph,
    pub formulation: Formulation,
    pub incumbent: Option<Itinerary>,
}

impl Stages<'_> {
    /// Looks for a trip that beats the incumbent in `goal`, and equals it in the goals before.
    /// True if the incumbent is then proved the best, or there is proved to be none.
    pub fn improve(&mut self, goal: Goal, deadline: Instant) -> bool {
        let (graph, known) = (self.graph, self.incumbent.as_ref().and_then(|known| self.worth(known)));
        let Program { variables, mut constraints, score, travel, finish, arcs, .. } =
            Program::new(self.problem, graph, self.formulation);
        if (0..graph.days.len()).any(|day| arcs.iter().all(|arc| arc.day != day)) {
            return true;
        }
        if let Some(known) = known {
            constraints
                .extend((goal > Goal::Score).then(|| constraint!(score.clone() >= known.score - SLACK)));
            constraints
                .extend((goal > Goal::Travel).then(|| constraint!(travel.clone() <= known.travel + SLACK)));
        }
        // Minimising keeps clear of CBC's mixed conventions for the sign of a cut-off.
        let (objective, value, step) = match goal {
            Goal::Score => (-score, known.map(|known| -known.score), LEAST_GAIN),
            Goal::Travel => (travel, known.map(|known| known.travel), LEAST_SAVING),
            Goal::Finish => (finish, known.map(|known| known.finish), LEAST_SAVING),
        };
        // CBC never sees an objective's constant.
        let constant = good_lp::IntoAffineExpression::constant(&objective);
        let mut model = variables.minimise(objective * OBJECTIVE_SCALE).using(coin_cbc).with_all(constraints);
        self.configure(&mut model, step, value.map(|value| (value - constant) * OBJECTIVE_SCALE - step));

        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            // Set directly, because good_lp rounds its own limit up to whole seconds.
            model.set_parameter("seconds", &left.as_secs_f64().to_string());
            let result = model.clone().solve();
            // When time runs out in the middle of a linear program, CBC can call the problem infeasible.
            let in_time = Instant::now() < deadline;
            let values = match result {
                Ok(values) => values,
                Err(error) => return in_time && error == ResolutionError::Infeasible,
            };
            let optimal = in_time && matches!(values.status(), SolutionStatus::Optimal);
            let used: Vec<&Arc> = arcs.iter().filter(|arc| values.value(arc.used) > 0.5).collect();
            if let Ok(found) = self.problem.itinerary(&graph.places_of(&follow(graph, &used))) {
                let is_better = known.zip(self.worth(&found)).is_none_or(|(known, found)| found.beats(known));
                if is_better {
                    self.incumbent = Some(found);
                }
                if is_better || goal == Goal::Score {
                    return optimal;
                }
            }
            if !optimal {
                break;
            }
            // The trip misses a constraint by less than CBC's tolerance: rule it out, and solve again.
            let taken: Expression = used.iter().map(|arc| arc.used).sum();
            model.add_constraint(constraint!(taken <= used.len() as f64 - 1.0));
        }
        false
    }

    fn worth(&self, itinerary: &Itinerary) -> Option<Worth> {
        let worth = self.graph.worth(&self.graph.nodes_of(&itinerary.places())?);
        let priced = itinerary.score / self.graph.profit_unit;
        Some(if self.problem.prices.is_some() { Worth { score: priced, ..worth } } else { worth })
    }

    fn configure(&self, model: &mut CoinCbcProblem, step: f64, cutoff: Option<f64>) {
        model.set_parameter("log", "0");
        model.set_parameter("slog", "0");
        model.set_parameter("timeMode", "elapsed");
        model.set_parameter("increment", &step.to_string());
        cutoff.into_iter().for_each(|cutoff| model.set_parameter("cutoff", &cutoff.to_string()));
        if self.formulation == Formulation::Tight {
            // On real queries these cost more than they save, with ALNS having found the route already.
            for step in ["preprocess", "heuristicsOnOff", "cutsOnOff"] {
                model.set_parameter(step, "off");
            }
        }
    }
}

/// Each day's nodes along the used arcs. After a time-out those need not be routes, so one may stop short.
fn follow(graph: &Graph, used: &[&Arc]) -> Vec<Vec<usize>> {
    let route = |day: usize| {
        let next =
            |&node: &usize| used.iter().find(|arc| arc.day == day && arc.from == node).map(|arc| arc.to);
        std::iter::successors(Some(graph.days[day].start), next).take(used.len() + 1).collect()
    };
    (0..graph.days.len()).map(route).collect()
}
