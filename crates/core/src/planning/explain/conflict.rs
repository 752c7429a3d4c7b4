//! Names the demands that rule a trip out together, by dropping one after another for as long as there is still none.

use super::no_trip;
use crate::model::Model;
use crate::planning::context::{Context, Terms};
use crate::planning::query::{PlanOptions, Query};
use crate::planning::rules::RULES;
use crate::search;
use crate::{Cause, Control, Demand, NoRoute, Result};

pub struct Inquiry<'a> {
    pub model: &'a Model,
    /// The loosest terms.
    pub terms: Terms,
    pub options: &'a PlanOptions<'a>,
}

/// Whether the query has a demand that a problem only knows as a window or a limit, and so cannot name.
pub fn needs_inquiry(query: &Query) -> bool {
    demands(query).iter().any(|&(_, is_nameable)| !is_nameable)
}

impl Inquiry<'_> {
    fn context<'q>(&'q self, query: &'q Query) -> Context<'q> {
        Context::new(self.model, query, self.terms)
    }

    /// The contradictions that need no search.
    pub fn check(&self, query: &Query) -> Result<()> {
        let context = self.context(query);
        Ok(RULES.iter().try_for_each(|rule| rule.check(&context))?)
    }

    /// Whether a brief search finds any trip.
    fn finds_trip(&self, query: &Query, control: &Control) -> Result<bool> {
        Ok(self.check(query).is_ok() && no_trip::has_quick_trip(&self.context(query), self.options, control)?)
    }

    /// The same; but fails, with the search's account of it, if one day of several has no trip even on its own.
    pub fn has_hope(&self, query: &Query, control: &Control) -> Result<bool> {
        if self.finds_trip(query, control)? {
            return Ok(true);
        }
        let control = &search::with_grace(control);
        for day in (0..query.days.len()).filter(|_| query.days.len() > 1) {
            let alone = alone(query, day);
            if !self.finds_trip(&alone, control)?
                && let Some(failure) = no_trip::reason(&self.context(&alone), self.options, control)?
            {
                // A longer day would do for that day, but perhaps not for the whole trip.
                let failure =
                    NoRoute { day: Some(day), least_budget: None, least_is_proved: false, ..failure };
                return Err(failure.into());
            }
        }
        Ok(false)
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
        let mut kept: Vec<Demand> = demands(query).into_iter().map(|own| own.0).collect();
        // In halves first, which spares most of the searches where a few of many demands are at fault.
        let mut size = kept.len().div_ceil(2);
        while size > 0 {
            for dropped in kept.clone().chunks(size) {
                let others = Vec::from_iter(kept.iter().copied().filter(|own| !dropped.contains(own)));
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
        if !needs_inquiry(&least)
            && let Some(plain) = no_trip::reason(&self.context(&least), self.options, &control)?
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

/// Each with whether a problem could name it. Those that are dropped first are blamed last.
fn demands(query: &Query) -> Vec<(Demand, bool)> {
    let (mut found, mut query) = (Vec::new(), query.clone());
    for rule in RULES {
        rule.sift(&mut query, &mut |demand, is_nameable| {
            found.push((demand, is_nameable));
            true
        });
    }
    let rank = |demand: Demand| match demand {
        Demand::Named(_) => 0,
        Demand::Break(_) => 1,
        Demand::Avoid(_) | Demand::MustVisit { .. } => 2,
        Demand::Booking(_) => 3,
    };
    found.sort_by_key(|&(demand, is_nameable)| (is_nameable, rank(demand)));
    found
}

/// The query without any demand but these.
fn with_only(query: &Query, kept: &[Demand]) -> Query {
    let mut query = query.clone();
    RULES.iter().for_each(|rule| rule.sift(&mut query, &mut |demand, _| kept.contains(&demand)));
    query
}
