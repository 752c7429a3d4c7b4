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

    /// `failure` is the search's own account of the query.
    pub fn explain(&self, query: &Query, failure: NoRoute, control: &Control) -> Result<NoRoute> {
        let (control, mut kept) = (search::with_grace(control), demands(query));
        for demand in demands(query) {
            let others: Vec<Demand> = kept.iter().copied().filter(|&other| other != demand).collect();
            if !control.should_stop() && !self.finds_trip(&with_only(query, &others), &control)? {
                kept = others;
            }
        }
        let mut least = with_only(query, &kept);
        let mut day = self.only_day(&least, &control)?;
        if let [Demand::MustVisit { place, day: Some(own) }] = kept[..] {
            let alone = Day { must_visit: Vec::new(), ..least.days[own].clone() };
            (least.must_visit, least.days, day) = (vec![place], vec![alone], Some(own));
        }
        let day = day.filter(|_| query.days.len() > 1);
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

    /// In a trip of several days, the first whose bookings and breaks cannot be kept, if that is the trouble.
    fn only_day(&self, query: &Query, control: &Control) -> Result<Option<usize>> {
        for day in (0..query.days.len()).filter(|_| query.days.len() > 1 && !control.should_stop()) {
            let mut alone = Query { days: vec![query.days[day].clone()], stop_count: None, ..query.clone() };
            alone.must_visit.clear();
            alone.bookings.retain_mut(|booking| std::mem::take(&mut booking.day) == day);
            alone.breaks.iter_mut().for_each(|wanted| wanted.spans = vec![wanted.spans[day]]);
            if !self.finds_trip(&alone, control)? {
                return Ok(Some(day));
            }
        }
        Ok(None)
    }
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
