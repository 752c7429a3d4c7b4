//! The answer to a query.

use super::absence::Absence;
use super::early_end::EarlyEnd;
use super::query::Query;
use crate::city::Places;
use crate::problem::{Timing, Window};
use crate::scoring::Forecast;

#[derive(Debug, Clone, PartialEq)]
pub struct Stop {
    /// None for an endpoint given as coordinates.
    pub place: Option<usize>,
    pub day: usize,
    pub timing: Timing,
    /// Of the leg that reaches it: whether it is a ride, or else a longer walk than the traveller wants.
    pub is_ride: bool,
    pub is_long_walk: bool,
    pub forecast: Option<Forecast>,
}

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
}

pub fn unknown_hours(places: &Places, query: &Query, stops: &[Stop]) -> Vec<usize> {
    let is_unknown = |&index: &usize| {
        let Stop { place, day, timing: Timing { arrival, wait, stay, .. }, .. } = stops[index];
        let visit = Window { open: arrival + wait, close: arrival + wait + stay };
        let clock = &query.days[day].clock;
        !clock.is_empty()
            && stay > 0.0
            && place.is_some_and(|place| !places.hours.vouch_for(place, &places.data, clock, visit))
    };
    (0..stops.len()).filter(is_unknown).collect()
}
