//! What scorers produce and solvers consume: an orienteering problem with side constraints.

mod check;
mod graph;
mod validate;

pub use check::{Itinerary, Timing, Violation};
pub use graph::{END, EPSILON, FIRST_STOP, Graph, Role, START, Worth};

use crate::Matrix;

/// A span of time in which a whole visit must fit, counted from the start of the trip.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub open: f64,
    pub close: f64,
}

impl Window {
    pub const ALWAYS: Self = Self { open: 0.0, close: f64::INFINITY };
}

/// At most `most` of `places` may be stops. Category caps and alternatives are both quotas.
#[derive(Debug, Clone, PartialEq)]
pub struct Quota {
    pub places: Vec<usize>,
    pub most: usize,
}

/// A route runs from `start` to `end`; the places between them, other than waypoints, are its stops.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Problem {
    /// May be asymmetric, non-metric or infinite. The diagonal is ignored.
    pub travel: Matrix,
    pub stay: Vec<f64>,
    pub profit: Vec<f64>,
    /// Earned once for each unordered pair of stops. Symmetric.
    pub pair_profit: Option<Matrix>,
    /// Earned for going directly from one place to another.
    pub leg_profit: Option<Matrix>,
    pub start: usize,
    /// Equal to `start` for a round trip, whose stay and windows then apply once, at the outset.
    pub end: usize,
    pub budget: f64,
    pub required: Vec<usize>,
    /// Fixed places that earn nothing, such as the nights of a longer trip. Their windows must force this order.
    pub waypoints: Vec<usize>,
    /// For each place, its windows by rising time. An empty list means closed.
    pub windows: Option<Vec<Vec<Window>>>,
    pub quotas: Vec<Quota>,
    pub min_stops: usize,
    pub max_stops: Option<usize>,
}

impl Problem {
    pub fn size(&self) -> usize {
        self.travel.side()
    }

    /// The time from one place to another, which is zero from a place to itself.
    pub fn leg(&self, from: usize, to: usize) -> f64 {
        if from == to { 0.0 } else { self.travel[from][to] }
    }

    pub fn windows_of(&self, place: usize) -> &[Window] {
        self.windows.as_ref().map_or(&[Window::ALWAYS], |windows| &windows[place])
    }
}

/// A limit, widened by what rounding can add to a sum, so that an exact fit fits in any order of addition.
pub(crate) fn with_rounding(limit: f64) -> f64 {
    limit * (1.0 + 1e-12)
}
