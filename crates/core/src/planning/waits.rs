//! Keeps idle waits out of a real day. They cost the solver nothing on a day with time to spare, so the trip is
//! planned again without the places that it would wait long for.

use std::borrow::Cow;

use super::context::Context;
use super::drafting::Searched;
use super::node::Node;
use super::pacing;
use super::query::{PlanOptions, Query};
use super::stop::Stop;
use super::terms::Terms;
use crate::city::kind::Kind;
use crate::model::Model;
use crate::{Control, Result};

/// The longest that a stop is waited for: until its customary hour, and until it opens or serves a meal.
pub const LONGEST_WAIT: f64 = 30.0;
const LONGEST_WAIT_FOR_OPENING: f64 = 120.0;
const MOST_RETRIES: usize = 2;

/// As [`pacing::plan`], but None also if every trip found has an idle wait.
pub fn plan(
    model: &Model,
    query: &Query,
    terms: Terms,
    options: &PlanOptions,
    control: &Control,
) -> Result<Option<Searched>> {
    let mut narrower = Cow::Borrowed(query);
    for retry in 0..=MOST_RETRIES {
        let Some(found) = pacing::plan(model, &narrower, terms, false, options, control)? else { break };
        let idle = waited_for(model, query, &found);
        if idle.is_empty() {
            return Ok(Some(Searched { complete: found.complete && retry == 0, ..found }));
        }
        narrower.to_mut().avoid.extend(idle);
    }
    Ok(None)
}

/// The chosen stops that the trip waits too long for, and the candidates that it would wait as long for.
fn waited_for(
    model: &Model,
    query: &Query,
    Searched { terms, layout, solution, .. }: &Searched,
) -> Vec<usize> {
    let (itinerary, problem) = (&solution.itinerary, &layout.problem);
    if itinerary.routes.iter().flat_map(|route| &route.timings).all(|timing| timing.wait <= LONGEST_WAIT) {
        return Vec::new();
    }
    let context = Context::new(model, query, *terms);
    let required = context.required_places();
    let is_chosen = |place: &usize| !required.contains(place);
    let mut found = Vec::new();
    for Stop { location, role, day, timing, .. } in layout.stops(&context, itinerary, terms.max_walk) {
        let Some(place) = Node { location, role }.visited().filter(is_chosen) else { continue };
        let has_reason =
            context.places.kind(place) == Kind::Restaurant || context.hours(place, day).is_some();
        if timing.wait > if has_reason { LONGEST_WAIT_FOR_OPENING } else { LONGEST_WAIT } {
            let opens_as_late = |&at: &usize| {
                problem.days[day]
                    .windows_of(at)
                    .first()
                    .is_some_and(|first| first.open >= timing.begin() - 1e-6)
            };
            // On a trip of several days, another may have time for them.
            let others = (0..problem.size()).filter(|_| problem.days.len() == 1).filter(opens_as_late);
            found.extend(others.filter_map(|at| layout.nodes[at].visited()).filter(is_chosen).chain([place]));
        }
    }
    found
}
