//! Why a real day leaves much of its budget unused.

use super::absence;
use crate::planning::context::Context;
use crate::planning::query::Pace;
use crate::planning::trip::{Absence, EarlyEnd, Stop};

/// A day ends early if it leaves this many minutes, and this share of its budget.
const SPARE_MINUTES: f64 = 45.0;
const SPARE_SHARE: f64 = 0.2;
const MOST_PLACES_ASKED: usize = 200;

/// The days that end early, and why.
pub fn of(context: &Context, stops: &[Stop]) -> Vec<(usize, EarlyEnd)> {
    if !context.terms.is_real || context.query.stop_count.is_some() {
        return Vec::new();
    }
    let is_early = |last: &&Stop| {
        let budget = context.budgets[last.day];
        budget - last.timing.departure() >= SPARE_MINUTES.max(SPARE_SHARE * budget)
    };
    let lasts = stops.chunk_by(|a, b| a.day == b.day).filter_map(<[Stop]>::last);
    let days: Vec<usize> = lasts.filter(is_early).map(|last| last.day).collect();
    let reason = (!days.is_empty()).then(|| reason(context, stops));
    days.into_iter().filter_map(|day| Some((day, reason?))).collect()
}

/// From what keeps the other places out of the trip.
fn reason(context: &Context, stops: &[Stop]) -> EarlyEnd {
    let is_left = |&place: &usize| {
        (context.may_stop_at(place) || !context.can_afford(place))
            && context.places.is_located(place)
            && stops.iter().all(|stop| stop.place() != Some(place))
    };
    let is_near = |place: &usize| context.days().any(|day| context.span_for(*place, day).is_some());
    let left = || (0..context.places.count()).filter(is_left);
    let absences: Vec<Absence> =
        left().filter(is_near).take(MOST_PLACES_ASKED).map(|place| absence(context, stops, place)).collect();
    let near = absences.iter().filter(|&&absence| absence != Absence::LongWalk).count();
    let closed =
        absences.iter().filter(|absence| matches!(absence, Absence::Closed | Absence::WrongHour)).count();
    let dear = absences.iter().filter(|&&absence| absence == Absence::TooDear).count();
    match near {
        _ if 2 * dear > near => EarlyEnd::Money,
        0 if left().next().is_none() => EarlyEnd::NothingLeft,
        0 => EarlyEnd::TooFar,
        _ if 2 * closed > near => EarlyEnd::Closed,
        _ if context.query.pace == Pace::Typical => EarlyEnd::Pace,
        _ => EarlyEnd::NotWorthTheWay,
    }
}
