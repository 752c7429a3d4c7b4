//! Takes a query to a trip.

use super::context::{Context, Terms};
use super::explain::{self, conflict};
use super::query::{PlanOptions, Query};
use super::repair::{self, Repaired};
use super::search::{self, Searched};
use super::trip::Trip;
use crate::city::ExactLegs;
use crate::model::Model;
use crate::problem::Problem;
use crate::search::Solution;
use crate::{Cause, Control, Error, NoRoute, Result};

/// A query's problem with the best trip so far. A solver outside this crate may improve on it.
pub struct Plan {
    searched: Searched,
    /// If it rides by a timetable: the trip as that has it.
    repaired: Option<Repaired>,
}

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
            let context = Context::new(model, query, terms);
            let Some(searched) = search::best_trip(&context, is_final, options, control)? else {
                return Ok(None);
            };
            if context.timetabled.is_none() {
                return Ok(Some(Self { searched, repaired: None }));
            }
            match repair::best_trip(&context, &searched, options, control)? {
                None if is_final => {
                    Err(NoRoute { proved: false, ..NoRoute::new(Cause::Timetable, []) }.into())
                }
                found => Ok::<_, Error>(found.map(|own| Self { searched, repaired: Some(own) })),
            }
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
            Ok(found) => return Ok(found),
            Err(error) => error,
        };
        let mut failure = *error.no_route.clone().ok_or(error)?;
        if needs_inquiry && failure.cause != Cause::Timetable {
            failure = inquiry.explain(query, failure, control)?;
        }
        if inquiry.terms.is_lucky
            && !matches!(failure.cause, Cause::OverLimit { .. } | Cause::UnderLimit { .. })
        {
            // Lucky times prove nothing of the timetable, and the least budget by them would not do.
            failure = NoRoute { proved: false, least_budget: None, least_is_proved: false, ..failure };
        }
        Err(failure.into())
    }

    pub fn problem(&self) -> &Problem {
        &self.searched.layout.problem
    }

    pub fn solution(&self) -> &Solution {
        &self.searched.solution
    }

    /// The trip for `solution`, whose timetable has passed this problem's check.
    pub fn trip(&self, model: &Model, query: &Query, Solution { itinerary, optimal, .. }: &Solution) -> Trip {
        // Absences are judged at the least stays.
        let context = Context::new(model, query, Terms { stay_share: 0.0, ..self.searched.terms });
        let (layout, legs) = (&self.searched.layout, ExactLegs::new(context.legs));
        if let Some(own) = &self.repaired {
            let is_other = *itinerary != self.searched.solution.itinerary;
            let other = is_other.then(|| repair::timed(&context, layout, &itinerary.routes)).flatten();
            let best = other.filter(|other| other.merit >= own.merit).unwrap_or_else(|| own.clone());
            return explain::planned(&context, best.stops, best.score);
        }
        let leg =
            |from: usize, to: usize| legs.minutes(layout.nodes[from].location, layout.nodes[to].location);
        let routes =
            layout.problem.shortened(&itinerary.routes, model.places().data.streets.as_ref().map(|_| leg));
        let trip = explain::planned(&context, layout.stops(&context, &routes), itinerary.score);
        Trip { optimal: *optimal && self.searched.complete, ..trip }
    }
}
