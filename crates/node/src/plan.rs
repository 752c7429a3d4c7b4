//! A query's problem, laid open for a solver outside the addon.

use std::sync::Arc;
use std::time::Instant;

use napi::Env;
use napi_derive::napi;
use triprec_core::planning::{self, PlanOptions};
use triprec_core::{Control, Result, model, problem, search};

use crate::failure::guarded;
use crate::problem::Problem;
use crate::query::Query;
use crate::solve::{SearchOptions, Solution, checked};
use crate::time_line;
use crate::trip::Trip;
use crate::values::{Uint8Array, Uint32Array};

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
        self.trip_along(self.plan.solution())
    }

    /// A `Problem` has no prices, so this has the stays and the rules as the search's own trip has them.
    fn frozen(&self) -> problem::Problem {
        self.plan.problem().frozen(&self.plan.solution().itinerary)
    }

    fn trip_along(&self, solution: &search::Solution) -> Trip {
        Trip::new(self.plan.trip(&self.model, &self.query, solution), &self.query, &self.model)
    }

    /// Its places are each day's start and end, and then the candidates. Several days lie end to end on one time
    /// line, joined by waypoints, and a place earns what it would on its best day.
    #[napi(catch_unwind)]
    pub fn problem(&self) -> Problem {
        time_line::flatten(&self.frozen())
    }

    /// The same places, with several days as `days`. In a real day, its stays are those of `solution`, and its rules
    /// are hard.
    #[napi(catch_unwind)]
    pub fn problem_by_days(&self) -> Problem {
        (&self.frozen()).into()
    }

    /// What the search found, as a solution of `problemByDays`.
    #[napi(catch_unwind)]
    pub fn solution(&self) -> Solution {
        let found = self.plan.solution();
        let itinerary =
            self.frozen().itinerary(&found.itinerary.places()).unwrap_or_else(|_| found.itinerary.clone());
        let optimal = found.optimal && self.plan.problem().prices.is_none();
        search::Solution { itinerary, optimal, statistics: Vec::new() }.into()
    }

    /// The trip along a route of the problem, with its score there. Throws if the route breaks a constraint.
    #[napi]
    pub fn trip(&self, env: &Env, route: Uint32Array, optimal: bool) -> napi::Result<Trip> {
        guarded(env, || {
            let score = checked(&self.frozen(), &route, optimal)?.itinerary.score;
            Ok(Trip { score, ..self.trip_along(&checked(self.plan.problem(), &route, optimal)?) })
        })
    }

    /// The problem that was searched, with its prices and its choice of stays, for `solveEncodedIlp` of this build.
    #[napi(catch_unwind)]
    pub fn encode(&self) -> Uint8Array {
        Uint8Array(self.plan.problem().encode())
    }

    /// As `trip`, for a route of the encoded problem.
    #[napi]
    pub fn trip_of_encoded(&self, env: &Env, route: Uint32Array, optimal: bool) -> napi::Result<Trip> {
        guarded(env, || Ok(self.trip_along(&checked(self.plan.problem(), &route, optimal)?)))
    }
}
