//! Takes a query to a trip.

use super::context::{Context, Terms};
use super::explain::{self, conflict};
use super::query::{PlanOptions, Query};
use super::search::{self, Searched};
use super::trip::Trip;
use crate::city::ExactLegs;
use crate::model::Model;
use crate::problem::Problem;
use crate::search::Solution;
use crate::{Cause, Control, Error, NoRoute, Result};

/// A query's problem with the best trip so far. A solver outside this crate may improve on it.
pub struct Plan(Searched);

impl Plan {
    pub fn new(model: &Model, query: &Query, options: &PlanOptions, control: &Control) -> Result<Self> {
        query.validate(model.places())?;
        let mut ladder = Terms::ladder(model, query, options.scorer);
        let inquiry = conflict::Inquiry { model, terms: ladder[ladder.len() - 1], options };
        let needs_inquiry = conflict::needs_inquiry(query);
        if needs_inquiry {
            inquiry.check(query)?;
        } else {
            ladder.pop();
        }
        let search = |terms, is_final| {
            search::best_trip(&Context::new(model, query, terms), is_final, options, control)
        };
        let found = || {
            for (rung, &terms) in ladder.iter().enumerate() {
                if let Some(found) = search(terms, false)? {
                    return Ok(found);
                }
                if rung == 0 && needs_inquiry && !inquiry.has_hope(query, control)? {
                    break;
                }
            }
            search(inquiry.terms, true)?.ok_or_else(|| NoRoute::new(Cause::Unknown, []).into())
        };
        let error: Error = match found() {
            Ok(found) => return Ok(Self(found)),
            Err(error) => error,
        };
        let failure = error.no_route.clone().filter(|_| needs_inquiry).ok_or(error)?;
        Err(inquiry.explain(query, *failure, control)?.into())
    }

    pub fn problem(&self) -> &Problem {
        &self.0.layout.problem
    }

    pub fn solution(&self) -> &Solution {
        &self.0.solution
    }

    /// The trip for `solution`, whose timetable has passed this problem's check.
    pub fn trip(&self, model: &Model, query: &Query, Solution { itinerary, optimal, .. }: &Solution) -> Trip {
        // Absences are judged at the least stays.
        let context = Context::new(model, query, Terms { stay_share: 0.0, ..self.0.terms });
        let (layout, legs) = (&self.0.layout, ExactLegs::new(context.legs));
        let leg =
            |from: usize, to: usize| legs.minutes(layout.nodes[from].location, layout.nodes[to].location);
        let routes =
            layout.problem.shortened(&itinerary.routes, model.places().data.streets.as_ref().map(|_| leg));
        let trip = explain::planned(&context, layout.stops(&context, &routes), itinerary.score);
        Trip { optimal: *optimal && self.0.complete, ..trip }
    }
}
