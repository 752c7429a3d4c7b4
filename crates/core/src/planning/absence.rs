//! Why a place is not in a trip.

use super::context::Context;
use super::guidance;
use super::node::Role;
use super::query::Cap;
use super::stop::Stop;
use super::waits::LONGEST_WAIT;
use crate::city::Location;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Absence {
    Avoided,
    NoPosition,
    /// Even as the only stop it does not fit the budget.
    TooFar,
    /// It would fit, but not within its opening hours.
    Closed,
    /// Its category's cap is used up.
    Capped,
    Outscored,
    /// It is a home, an office, lodging or a service.
    NotForVisitors,
    FewVisitors,
    /// People do not go there at the hours of the trip.
    WrongHour,
    /// It lies beyond the longest walk from every stop.
    LongWalk,
    /// The days have their meals, or enough of its kind.
    Variety,
    Visited,
    /// Its price is more than the trip leaves of `max_spend`.
    TooDear,
    /// No way leads there from any stop.
    NoWay,
}

pub fn left_out(context: &Context, stops: &[Stop]) -> Vec<(usize, Absence)> {
    let is_absent = |&&place: &&usize| stops.iter().all(|stop| stop.place() != Some(place));
    context
        .query
        .why_not
        .iter()
        .filter(is_absent)
        .map(|&place| (place, absence(context, stops, place)))
        .collect()
}

pub fn absence(context: &Context, stops: &[Stop], place: usize) -> Absence {
    let (query, places, here) = (context.query, context.places, Location::Place(place));
    let spans: Vec<(usize, (f64, f64))> =
        (0..query.days.len()).filter_map(|day| Some((day, context.span_for(place, day)?))).collect();
    let is_open = |&(day, (from, to)): &(usize, (f64, f64))| {
        context.has_room(place, context.hours(place, day), from, to)
    };
    // A guided day does not wait long after its last stop for a place's hour.
    let is_timely = |&(day, (from, to)): &(usize, (f64, f64))| {
        let ends = stops.iter().rfind(|stop| stop.day == day).map_or(0.0, |last| last.timing.arrival);
        !context.terms.is_guided
            || context.is_open(place, day, from, to.min(ends.max(from) + LONGEST_WAIT + context.stay(place)))
    };
    let is_near = |from: Location| from != Location::Anywhere && !context.legs.is_too_long(from, here);
    let leads_here = |stop: &Stop| {
        stop.location != Location::Anywhere && context.legs.minutes(stop.location, here).is_finite()
    };
    let visited = || stops.iter().filter_map(Stop::place);
    let is_full = |Cap { categories, most }: &Cap| {
        let counts =
            |other: &usize| categories.contains(&places.category(*other)) && !context.is_endpoint(*other);
        counts(&place)
            && stops
                .iter()
                .filter(|stop| !matches!(stop.role, Role::Break(_)))
                .filter_map(Stop::place)
                .filter(counts)
                .count()
                >= *most
    };
    let is_too_dear =
        |most: f64| places.total_price(stops.iter().filter_map(Stop::paid).chain([place])) > most + 1e-9;
    if context.is_avoided(place) || query.days.iter().all(|day| day.avoids(place, places.category(place))) {
        Absence::Avoided
    } else if context.is_visited(place) {
        Absence::Visited
    } else if !places.is_located(place) {
        Absence::NoPosition
    } else if !context.is_offered(place) {
        Absence::NotForVisitors
    } else if !context.has_enough_visitors(place) {
        Absence::FewVisitors
    } else if spans.is_empty() && !stops.iter().any(leads_here) {
        Absence::NoWay
    } else if spans.is_empty() {
        Absence::TooFar
    } else if !spans.iter().any(is_open) {
        Absence::Closed
    } else if query.category_caps.iter().any(is_full) {
        Absence::Capped
    } else if query.max_spend.is_some_and(is_too_dear) {
        Absence::TooDear
    } else if !query
        .days
        .iter()
        .flat_map(|day| [day.start, day.end])
        .chain(visited().map(Location::Place))
        .any(is_near)
    {
        Absence::LongWalk
    } else if guidance::has_enough_alike(context, visited(), place) {
        Absence::Variety
    } else if !spans.iter().any(is_timely) {
        Absence::WrongHour
    } else {
        Absence::Outscored
    }
}
