//! One line of a trip's timetable.

use super::node::Role;
use crate::city::Location;
use crate::problem::Timing;
use crate::scoring::Forecast;

#[derive(Debug, Clone, PartialEq)]
pub struct Stop {
    /// `Anywhere` for a break that is taken where the traveller is.
    pub location: Location,
    pub role: Role,
    pub day: usize,
    pub timing: Timing,
    /// Of the leg that reaches it: whether it is a ride, or else a longer walk than the traveller wants.
    pub is_ride: bool,
    pub is_long_walk: bool,
    pub forecast: Option<Forecast>,
}

impl Stop {
    pub fn place(&self) -> Option<usize> {
        self.location.place()
    }

    /// The place, unless it is an endpoint that is only passed.
    pub fn paid(&self) -> Option<usize> {
        self.place().filter(|_| self.role != Role::Endpoint || self.timing.stay > 0.0)
    }
}
