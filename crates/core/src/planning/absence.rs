//! Why a place is not in a trip.

use super::context::Context;
use super::query::Cap;
use super::trip::Stop;
use crate::city::Location;
use crate::city::kind::Kind;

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
}

pub fn left_out(context: &Context, stops: &[Stop]) -> Vec<(usize, Absence)> {
    let is_absent = |&&place: &&usize| stops.iter().all(|stop| stop.place != Some(place));
    context
        .query
        .why_not
        .iter()
        .filter(is_absent)
        .map(|&place| (place, absence(context, stops, place)))
        .collect()
}

fn absence(context: &Context, stops: &[Stop], place: usize) -> Absence {
    let (query, places, here) = (context.query, context.places, Location::Place(place));
    let span = |index: usize| {
        let (day, [first, last]) = (&query.days[index], context.endpoint_stays[index]);
        (index, first + context.minutes(day.start, here), day.budget - last - context.minutes(here, day.end))
    };
    let mut spans = (0..query.days.len())
        .map(span)
        .filter(|(_, from, to)| from + context.stay(place) <= to + 1e-9)
        .peekable();
    let is_full = |Cap { categories, most }: &Cap| {
        let counts =
            |other: &usize| categories.contains(&places.category(*other)) && !context.is_endpoint(*other);
        counts(&place) && stops.iter().filter_map(|stop| stop.place).filter(counts).count() >= *most
    };
    if context.is_avoided(place) {
        Absence::Avoided
    } else if !places.is_located(place) {
        Absence::NoPosition
    } else if !context.model.knowledge.is_offered(place, &query.traveller) {
        Absence::NotForVisitors
    } else if !context.has_enough_visitors(place) {
        Absence::FewVisitors
    } else if spans.peek().is_none() {
        Absence::TooFar
    } else if !spans.any(|(day, from, to)| context.is_open(place, day, from, to)) {
        let has_hours = (0..query.days.len()).any(|day| context.hours(place, day).is_some());
        if has_hours && context.meal_at(place).is_none_or(|_| places.kind(place) != Kind::Restaurant) {
            Absence::Closed
        } else {
            Absence::WrongHour
        }
    } else if query.category_caps.iter().any(is_full) {
        Absence::Capped
    } else {
        Absence::Outscored
    }
}
