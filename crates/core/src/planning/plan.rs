//! Takes a query to a trip, on the strictest terms that give one.

use super::conflict::{Inquiry, has_fixed_demands};
use super::context::Context;
use super::drafting::Searched;
use super::query::{PlanOptions, Query};
use super::terms::Terms;
use super::trip::Trip;
use super::{early_end, pacing, waits};
use crate::model::Model;
use crate::problem::Problem;
use crate::search::{self, Solution};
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
        if !has_fixed_demands(query) {
            return Self::on_strictest(model, query, &ladder, options, control, || Ok(true));
        }
        let inquiry = Inquiry { model, terms: ladder[ladder.len() - 1], options };
        Context::new(model, query, inquiry.terms).check_fixed()?;
        let is_hopeful = || {
            let is_found = inquiry.finds_trip(query, control)?;
            let failure =
                if is_found { None } else { inquiry.failing_day(query, &search::with_grace(control))? };
            failure.map_or(Ok(is_found), |failure| Err(failure.into()))
        };
        Self::on_strictest(model, query, &ladder, options, control, is_hopeful).or_else(|error| {
            Err(inquiry.explain(query, *error.no_route.clone().ok_or(error)?, control)?.into())
        })
    }

    /// `is_hopeful` is asked once the strictest terms have failed. If it says no, only the loosest are tried.
    fn on_strictest(
        model: &Model,
        query: &Query,
        ladder: &[Terms],
        options: &PlanOptions,
        control: &Control,
        is_hopeful: impl Fn() -> Result<bool>,
    ) -> Result<Self> {
        let (has_clock, last, mut rung) =
            (query.days.iter().any(|day| !day.clock.is_empty()), ladder.len() - 1, 0);
        while let Some(&terms) = ladder.get(rung) {
            let found = if terms.is_guided && has_clock {
                // Hours only guide: at one when nobody goes anywhere, the traveller still gets a trip.
                let has_a_point = |found: &Searched| found.visit_count() > 0 || !query.bookings.is_empty();
                waits::plan(model, query, terms, options, control)?.filter(has_a_point)
            } else {
                pacing::plan(model, query, terms, rung == last, options, control)?
            };
            if let Some(searched) = found {
                return Ok(Self { searched, asked: ladder[0] });
            }
            rung = if rung == 0 && last > 0 && !is_hopeful()? { last } else { rung + 1 };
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
        let early_ends = early_end::of(&context, &stops);
        // Absences are judged at the least stays.
        let context =
            if query.why_not.is_empty() { context } else { Context::new(model, query, terms.at_outset()) };
        Trip {
            early_ends,
            optimal: solution.optimal && *complete,
            ..Trip::new(&context, stops, solution.itinerary.score)
        }
    }
}
