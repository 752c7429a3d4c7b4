//! A query's problem, laid open for a solver outside the addon.

use std::sync::Arc;
use std::time::Instant;

use napi::Env;
use napi_derive::napi;
use triprec_core::planning::{self, PlanOptions};
use triprec_core::{Control, Result, model};

use crate::failure::guarded;
use crate::problem::Problem;
use crate::query::Query;
use crate::solve::{SearchOptions, Solution, checked};
use crate::time_line;
use crate::trip::Trip;
use crate::values::Uint32Array;

/// A query that has been scored and searched. Make one with `Model.plan`.
#[napi]
pub struct Plan {
    model: Arc<model::Model>,
    query: planning::Query,
    plan: planning::Plan,
}

#[napi]
impl Plan {
    pub(crate) fn new(
        model: &Arc<model::Model>,
        query: Query,
        options: &SearchOptions,
        control: &Control,
        asked: Instant,
    ) -> Result<Self> {
        control.check()?;
        let ((query, scorer), (search, control)) =
            (query.into_core(model)?, options.to_core(control, asked)?);
        let fewest_candidates = options.candidates.map_or(0, |count| count.0);
        let plan = planning::Plan::new(
            model,
            &query,
            &PlanOptions { scorer: scorer.as_deref(), search, fewest_candidates },
            &control,
        )?;
        Ok(Self { model: model.clone(), query, plan })
    }

    pub(crate) fn into_trip(self) -> Trip {
        Trip::new(self.plan.trip(&self.model, &self.query, self.plan.solution()), &self.query)
    }

    /// Its places are each day's start and end, and then the candidates. Several days lie end to end on one time
    /// line, joined by waypoints, and a place earns what it would on its best day.
    #[napi(catch_unwind)]
    pub fn problem(&self) -> Problem {
        time_line::flatten(self.plan.problem())
    }

    /// The same places, with several days as `days`. This is the problem that was searched.
    #[napi(catch_unwind)]
    pub fn problem_by_days(&self) -> Problem {
        self.plan.problem().into()
    }

    /// What the search found.
    #[napi(catch_unwind)]
    pub fn solution(&self) -> Solution {
        self.plan.solution().clone().into()
    }

    /// The trip along a route of the problem. Throws if the route breaks a constraint.
    #[napi]
    pub fn trip(&self, env: &Env, route: Uint32Array, optimal: bool) -> napi::Result<Trip> {
        guarded(env, || {
            let solution = checked(self.plan.problem(), route, optimal)?;
            Ok(Trip::new(self.plan.trip(&self.model, &self.query, &solution), &self.query))
        })
    }
}
