//! Takes a query to a trip, on the strictest terms that give one.

use std::borrow::Cow;

use super::context::Context;
use super::drafting::Searched;
use super::query::{PlanOptions, Query};
use super::terms::Terms;
use super::trip::{Trip, unknown_hours};
use super::{absence, early_end, pacing};
use crate::model::Model;
use crate::problem::Problem;
use crate::search::Solution;
use crate::{Cause, Control, NoRoute, Result};

/// No stop is worth a longer wait for its customary hour.
const LONGEST_IDLE_WAIT: f64 = 30.0;
const MOST_RETRIES: usize = 3;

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
            let found = pacing::plan(model, query, terms, rung + 1 == ladder.len(), options, control)?;
            // Customary hours only guide: at an hour when nobody goes anywhere, the traveller still gets a trip.
            if let Some(searched) =
                found.filter(|found| found.stop_count() > 0 || !(terms.is_guided && has_clock))
            {
                let searched = without_idle_waits(model, query, searched, options, control)?;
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
            early_ends: early_end::of(&context, &layout.problem, &solution.itinerary, &stops),
            stops,
            score: solution.itinerary.score,
            optimal: solution.optimal && *complete,
        }
    }
}

/// Waiting costs the solver nothing on a day with time to spare. So the trip is planned again without any place that
/// it would wait long for, unless that place has opening hours or was asked for.
fn without_idle_waits(
    model: &Model,
    query: &Query,
    mut searched: Searched,
    options: &PlanOptions,
    control: &Control,
) -> Result<Searched> {
    let mut narrower = Cow::Borrowed(query);
    for _ in 0..MOST_RETRIES {
        let Searched { terms, layout, solution: Solution { itinerary, .. }, .. } = &searched;
        if !terms.is_guided
            || itinerary
                .routes
                .iter()
                .flat_map(|route| &route.timings)
                .all(|timing| timing.wait <= LONGEST_IDLE_WAIT)
        {
            break;
        }
        let context = Context::new(model, query, *terms);
        let waits = layout
            .stops(&context, itinerary, terms.max_walk)
            .into_iter()
            .filter(|stop| stop.timing.wait > LONGEST_IDLE_WAIT);
        let is_guess = |place: usize, day| {
            !query.must_visit.contains(&place)
                && !context.is_endpoint(place)
                && context.hours(place, day) != context.visiting_hours(place, day)
        };
        let idle: Vec<usize> =
            waits.filter_map(|stop| stop.place.filter(|&place| is_guess(place, stop.day))).collect();
        if idle.is_empty() {
            break;
        }
        narrower.to_mut().avoid.extend(idle);
        match pacing::plan(model, &narrower, terms.at_outset(), false, options, control)? {
            Some(again) if again.stop_count() > 0 => searched = again,
            _ => break,
        }
    }
    Ok(searched)
}
