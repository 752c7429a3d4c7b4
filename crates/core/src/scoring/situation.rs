//! Who travels, from where to where, and for how long.

use super::{Likings, Traveller};
use crate::city::{Location, Places, Riding};

/// One day of one trip, as a scorer sees it.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub places: &'a Places,
    pub traveller: &'a Traveller,
    pub likings: &'a Likings,
    pub start: Location,
    pub end: Location,
    /// Minutes from leaving the start to reaching the end. Infinite without a budget.
    pub free: f64,
    pub stop_count: Option<usize>,
    pub travel_factor: f64,
    /// Rides widen the reach. A scorer still measures every leg on foot.
    pub riding: Option<Riding>,
    /// By Eq. 2, unless the query gives one; and the shortest that the trip may make.
    pub stay: &'a dyn Fn(usize) -> f64,
    pub least_stay: &'a dyn Fn(usize) -> f64,
}

impl Situation<'_> {
    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.places.minutes(from, to) * self.travel_factor
    }

    /// The places among the endpoints. A round trip's comes twice.
    pub fn endpoints(&self) -> impl Iterator<Item = usize> + use<> {
        [self.start, self.end].into_iter().filter_map(Location::place)
    }
}
