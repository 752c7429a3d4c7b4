//! The answer to a query.

use super::absence::{self, Absence};
use super::context::Context;
use super::early_end::EarlyEnd;
use super::node::Role;
use super::stop::Stop;
use crate::Lists;
use crate::city::streets::Coordinate;
use crate::city::{Location, Places};
use crate::problem::Window;

#[derive(Debug, Clone, PartialEq)]
pub struct Trip {
    /// With each day's endpoints.
    pub stops: Vec<Stop>,
    pub score: f64,
    pub optimal: bool,
    pub left_out: Vec<(usize, Absence)>,
    pub early_ends: Vec<(usize, EarlyEnd)>,
    /// The indices of the stops that are visits at a time when the place may be closed.
    pub unknown_hours: Vec<usize>,
    /// And of the bookings that begin when the place's hours say that it is closed.
    pub booked_while_closed: Vec<usize>,
    /// If the query wants them: for each stop, the points on the way to it. None but for a walk along the streets.
    pub paths: Option<Lists<Coordinate>>,
}

impl Trip {
    /// A trip that claims no proof, and no reason for ending early.
    pub(super) fn new(context: &Context, stops: Vec<Stop>, score: f64) -> Self {
        let (query, places) = (context.query, context.places);
        let is_unknown = |&index: &usize| {
            let Stop { location, role, day, timing, .. } = stops[index];
            let (visit, clock) =
                (Window { open: timing.begin(), close: timing.departure() }, &query.days[day].clock);
            !clock.is_empty()
                && timing.stay > 0.0
                && !matches!(role, Role::Booking(_))
                && location
                    .place()
                    .is_some_and(|place| !places.hours.vouch_for(place, &places.data, clock, visit))
        };
        let is_closed = |&index: &usize| {
            let Stop { location, role, day, timing, .. } = stops[index];
            let holds = |window: &Window| (window.open - 1e-6..window.close).contains(&timing.begin());
            matches!(role, Role::Booking(_))
                && location
                    .place()
                    .and_then(|place| context.hours(place, day))
                    .is_some_and(|open| !open.iter().any(holds))
        };
        Self {
            left_out: absence::left_out(context, &stops),
            unknown_hours: (0..stops.len()).filter(is_unknown).collect(),
            booked_while_closed: (0..stops.len()).filter(is_closed).collect(),
            paths: query.wants_paths.then(|| paths(places, &stops)),
            early_ends: Vec::new(),
            optimal: false,
            stops,
            score,
        }
    }
}

fn paths(places: &Places, stops: &[Stop]) -> Lists<Coordinate> {
    let mut paths = Lists::default();
    for day in stops.chunk_by(|a, b| a.day == b.day) {
        let mut from = Location::Anywhere;
        for stop in day {
            paths.push(
                (!stop.is_ride).then(|| places.path(from, stop.location)).flatten().unwrap_or_default(),
            );
            from = if stop.location == Location::Anywhere { from } else { stop.location };
        }
    }
    paths
}
