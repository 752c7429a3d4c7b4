//! A trip's own legs. A search takes its walks from the streets' labels, which may make one a little too long.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Legs, Location, Mode};

pub struct ExactLegs<'a> {
    legs: Legs<'a>,
    known: RefCell<FxHashMap<[Location; 2], f64>>,
}

impl<'a> ExactLegs<'a> {
    pub fn new(legs: Legs<'a>) -> Self {
        Self { legs, known: RefCell::default() }
    }

    /// Never more than [`Legs::minutes`].
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        let (leg, Legs { places, travel_factor, .. }) = (self.legs.leg(from, to), self.legs);
        if leg.mode != Mode::Walk || places.data.streets.is_none() {
            return leg.minutes;
        }
        *self
            .known
            .borrow_mut()
            .entry([from, to])
            .or_insert_with(|| places.exact_minutes(from, to) * travel_factor)
    }
}
