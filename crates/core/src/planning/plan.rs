//! Takes a query to a trip, on the strictest terms that give one.

use super::context::Context;
use super::drafting::Searched;
use super::query::{PlanOptions, Query};
use super::terms::Terms;
use super::trip::{Trip, unknown_hours};
use super::{absence, early_end, pacing, waits};
use crate::model::Model;
use crate::problem::Problem;
use crate::search::Solution;
use crate::{Cause, Control, NoRoute, Result};

/// A query's problem with the best trip so far. A solver outside this crate may improve on it.
pub struct Plan {
    searched: Searched,
    /// The strictest terms, which the query asked for.
    asked: Terms,
}

impl Plan {
    pub fn new(model: &Model, query: &Query, options: &PlanOptions, control: &Control) -> Result<Self> {
        query.validate(model.places())?;
        let ladder = Terms::ladder(model, query, options.scorer);
        let has_clock = query.days.iter().any(|day| !day.clock.is_empty());
        for (rung, &terms) in ladder.iter().enumerate() {
            let found = if terms.is_guided && has_clock {
                // Hours only guide: at one when nobody goes anywhere, the traveller still gets a trip.
                waits::plan(model, query, terms, options, control)?.filter(|found| found.stop_count() > 0)
            } else {
                pacing::plan(model, query, terms, rung + 1 == ladder.len(), options, control)?
            };
            if let Some(searched) = found {
                return Ok(Self { searched, asked: ladder[0] });
            }
        }
        Err(NoRoute::new(Cause::Unknown, []).into())
    }

    pub fn problem(&self) -> &Problem {
        &self.searched.layout.problem
    }

    pub fn solution(&self) -> &Solution {
        &self.searched.solution
    }

    /// The trip for `solution`, which has passed this problem's check.
    pub fn trip(&self, model: &Model, query: &Query, solution: &Solution) -> Trip {
        let Searched { terms, layout, complete, .. } = &self.searched;
        let context = Context::new(model, query, *terms);
        let stops = layout.stops(&context, &solution.itinerary, self.asked.max_walk);
        Trip {
            left_out: if query.why_not.is_empty() {
                Vec::new()
            } else {
                absence::left_out(&Context::new(model, query, terms.at_outset()), &stops)
            },
            unknown_hours: unknown_hours(model.places(), query, &stops),
            early_ends: early_end::of(&context, &stops),
            stops,
            score: solution.itinerary.score,
            optimal: solution.optimal && *complete,
        }
    }
}
