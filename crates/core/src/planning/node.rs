//! A place in a trip, with the reason why it is there. One place can have several: lunch there is not a visit.

use crate::city::Location;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Endpoint,
    Visit,
    /// With the index among the query's bookings, or its breaks.
    Booking(usize),
    Break(usize),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Node {
    pub location: Location,
    pub role: Role,
}

impl Node {
    pub fn at(place: usize, role: Role) -> Self {
        Self { location: Location::Place(place), role }
    }

    pub fn place(self) -> Option<usize> {
        self.location.place()
    }

    /// The place, if this is an ordinary visit.
    pub fn visited(self) -> Option<usize> {
        self.place().filter(|_| self.role == Role::Visit)
    }
}

/// Each day's nodes, endpoints included.
pub type Draft = Vec<Vec<Node>>;
