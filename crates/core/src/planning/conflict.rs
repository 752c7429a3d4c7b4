//! Names the demands that rule a trip out together, by dropping one after another for as long as there is still none.

use super::context::Context;
use super::no_trip;
use super::query::{Day, PlanOptions, Query};
use super::terms::Terms;
use crate::model::Model;
use crate::search;
use crate::{Cause, Control, Demand, NoRoute, Result};

pub struct Inquiry<'a> {
    pub model: &'a Model,
    /// The loosest terms.
    pub terms: Terms,
    pub options: &'a PlanOptions<'a>,
}

/// Whether the query has a demand that a problem only knows as a window or a limit, and so cannot name.
pub fn has_fixed_demands(query: &Query) -> bool {
    !query.bookings.is_empty()
        || !query.breaks.is_empty()
        || query.days.iter().any(Day::has_own_places)
        || query.keeps_order
        || query.max_spend.is_some()
        || !query.visited.is_empty()
}

impl Inquiry<'_> {
    /// Whether a brief search finds any trip.
    pub fn finds_trip(&self, query: &Query, control: &Control) -> Result<bool> {
        let context = Context::new(self.model, query, self.terms);
        Ok(context.check_fixed().is_ok() && no_trip::has_quick_trip(&context, self.options, control)?)
    }

    /// In a trip of several days, the first that has no trip even on its own, with the search's account of that.
    pub fn failing_day(&self, query: &Query, control: &Control) -> Result<Option<NoRoute>> {
        for day in (0..query.days.len()).filter(|_| query.days.len() > 1) {
            let alone = alone(query, day);
            if !self.finds_trip(&alone, control)?
                && let Some(failure) =
                    no_trip::reason(&Context::new(self.model, &alone, self.terms), self.options, control)?
            {
                // A longer day would do for that day, but perhaps not for the whole trip.
                return Ok(Some(NoRoute {
                    day: Some(day),
                    least_budget: None,
                    least_is_proved: false,
                    ..failure
                }));
            }
        }
        Ok(None)
    }

    /// `failure` is the search's own account of the query, or of the day that it names.
    pub fn explain(&self, query: &Query, failure: NoRoute, control: &Control) -> Result<NoRoute> {
        if matches!(failure.cause, Cause::Closed { required: false, .. }) && !failure.places.is_empty() {
            // An endpoint's hours are no demand that could be dropped.
            return Ok(failure);
        }
        let (control, mut day) = (search::with_grace(control), failure.day);
        let narrowed = |kept: &[Demand]| {
            let query = with_only(query, kept);
            failure.day.map_or_else(|| query.clone(), |day| alone(&query, day))
        };
        let mut kept = demands(query);
        // In halves first, which spares most of the searches where a few of many demands are at fault.
        let mut size = kept.len().div_ceil(2);
        while size > 0 {
            for dropped in kept.clone().chunks(size) {
                let others: Vec<Demand> =
                    kept.iter().copied().filter(|other| !dropped.contains(other)).collect();
                if !control.should_stop() && !self.finds_trip(&narrowed(&others), &control)? {
                    kept = others;
                }
            }
            size /= 2;
        }
        let mut least = narrowed(&kept);
        if let [Demand::MustVisit { place, day: Some(own) }] = kept[..] {
            least = Query { must_visit: vec![place], ..alone(&with_only(query, &[]), own) };
            day = Some(own).filter(|_| query.days.len() > 1);
        }
        let NoRoute { least_budget, least_is_proved, proved, .. } = failure;
        if !has_fixed_demands(&least)
            && let Some(plain) =
                no_trip::reason(&Context::new(self.model, &least, self.terms), self.options, &control)?
        {
            return Ok(NoRoute { day: plain.day.or(day), least_budget, least_is_proved, ..plain });
        }
        let place = |demand: &Demand| match *demand {
            Demand::Booking(index) => query.bookings[index].location.place(),
            Demand::MustVisit { place, .. } => Some(place),
            _ => None,
        };
        let places = kept.iter().filter_map(place).map(Some).collect();
        Ok(NoRoute { cause: Cause::Demands(kept), places, day, proved, ..failure })
    }
}

/// One day as a query of its own, with what it must meet whatever the other days do.
fn alone(query: &Query, day: usize) -> Query {
    let days = vec![query.days[day].clone()];
    let mut alone = Query { days, stop_count: None, must_visit: Vec::new(), ..query.clone() };
    alone.keeps_order &= query.must_visit.is_empty();
    alone.bookings.retain_mut(|booking| std::mem::take(&mut booking.day) == day);
    alone.breaks.iter_mut().for_each(|wanted| wanted.spans = vec![wanted.spans[day]]);
    // Its endpoints may have their stay on another day.
    alone.skip_endpoint_stays |= query.days.len() > 1;
    alone
}

/// Those that are dropped first are blamed last.
fn demands(query: &Query) -> Vec<Demand> {
    let named = |name: &'static str, is_given: bool| is_given.then_some(Demand::Named(name));
    let of_days = query.days.iter().enumerate().flat_map(|(day, own)| {
        let avoid = (!own.avoid.is_empty() || !own.avoid_categories.is_empty()).then_some(Demand::Avoid(day));
        avoid
            .into_iter()
            .chain(own.must_visit.iter().map(move |&place| Demand::MustVisit { place, day: Some(day) }))
    });
    let fixed = [
        named("keepOrder", query.keeps_order),
        named("maxSpend", query.max_spend.is_some()),
        named("visited", !query.visited.is_empty()),
    ];
    let plain = [
        named("avoid", !query.avoid.is_empty() || !query.avoid_categories.is_empty()),
        named("minVisitors", query.least_visitors > 0),
        named("maxPerCategory", !query.category_caps.is_empty()),
        named("stopCount", query.stop_count.is_some()),
    ];
    (fixed.into_iter().flatten())
        .chain((0..query.breaks.len()).map(Demand::Break))
        .chain(of_days)
        .chain((0..query.bookings.len()).map(Demand::Booking))
        .chain(plain.into_iter().flatten())
        .chain(query.must_visit.iter().map(|&place| Demand::MustVisit { place, day: None }))
        .collect()
}

/// The query without any demand but these.
fn with_only(query: &Query, kept: &[Demand]) -> Query {
    fn keep_if<T: Default>(is_kept: bool, value: &mut T) {
        if !is_kept {
            *value = T::default();
        }
    }
    let (mut query, has) = (query.clone(), |name| kept.contains(&Demand::Named(name)));
    keep_if(has("keepOrder"), &mut query.keeps_order);
    keep_if(has("maxSpend"), &mut query.max_spend);
    keep_if(has("visited"), &mut query.visited);
    keep_if(has("avoid"), &mut query.avoid);
    keep_if(has("avoid"), &mut query.avoid_categories);
    keep_if(has("minVisitors"), &mut query.least_visitors);
    keep_if(has("maxPerCategory"), &mut query.category_caps);
    keep_if(has("stopCount"), &mut query.stop_count);
    query.must_visit.retain(|&place| kept.contains(&Demand::MustVisit { place, day: None }));
    for (day, own) in query.days.iter_mut().enumerate() {
        own.must_visit.retain(|&place| kept.contains(&Demand::MustVisit { place, day: Some(day) }));
        keep_if(kept.contains(&Demand::Avoid(day)), &mut own.avoid);
        keep_if(kept.contains(&Demand::Avoid(day)), &mut own.avoid_categories);
    }
    let (mut booking, mut wanted) = (0.., 0..);
    query.bookings.retain(|_| booking.next().is_some_and(|index| kept.contains(&Demand::Booking(index))));
    query.breaks.retain(|_| wanted.next().is_some_and(|index| kept.contains(&Demand::Break(index))));
    query
}
