//! What planning produces and solvers consume: a team orienteering problem with windows and side constraints.

mod breaks;
mod check;
mod graph;
mod limit;
mod paths;
mod validate;
mod worth;

pub use breaks::{BreakSet, Clocks, GraphBreak};
pub use check::{Itinerary, Pause, Route, Timing, Violation};
pub use graph::{EPSILON, Graph, GraphDay, Span};
pub use limit::{Bounds, Counters, Limit, Scope, Tally};
pub use worth::Worth;

use crate::Matrix;

/// A span of time in which a whole visit must fit, counted from the start of its day.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub open: f64,
    pub close: f64,
}

impl Window {
    pub const ALWAYS: Self = Self { open: 0.0, close: f64::INFINITY };
}

/// Time that a day spends where it is, after the stay at its start or at any one stop.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Break {
    pub window: Window,
    pub length: f64,
}

/// One route of a trip, on its own clock.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Day {
    pub start: usize,
    /// Equal to `start` for a round trip, whose stay and windows then apply once, at the outset.
    pub end: usize,
    pub budget: f64,
    /// What each place earns as a stop of this day.
    pub profit: Vec<f64>,
    /// For each place, its windows by rising time. An empty list means closed.
    pub windows: Option<Vec<Vec<Window>>>,
    pub breaks: Vec<Break>,
}

impl Day {
    pub fn windows_of(&self, place: usize) -> &[Window] {
        self.windows.as_ref().map_or(&[Window::ALWAYS], |windows| &windows[place])
    }
}

/// Each day's route runs from its start to its end. The places between are its stops: no place is a stop twice,
/// and no day's endpoint is one.
///
/// The best routes have the highest score; of those, the least travel; and of those, the least total time.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Problem {
    /// May be asymmetric, non-metric or infinite. The diagonal is ignored.
    pub travel: Matrix,
    pub stay: Vec<f64>,
    pub days: Vec<Day>,
    /// Earned once for each unordered pair of stops, on whichever days. Symmetric.
    pub pair_profit: Option<Matrix>,
    /// Earned for going directly from one place to another.
    pub leg_profit: Option<Matrix>,
    /// What a unit of travel time takes off the score. Zero or more.
    pub travel_price: f64,
    pub required: Vec<usize>,
    /// Further required stops, which must come in this order.
    pub order: Vec<usize>,
    pub limits: Vec<Limit>,
}

impl Problem {
    pub fn size(&self) -> usize {
        self.travel.side()
    }

    /// The time from one place to another, which is zero from a place to itself.
    pub fn leg(&self, from: usize, to: usize) -> f64 {
        if from == to { 0.0 } else { self.travel[from][to] }
    }

    pub fn is_endpoint(&self, place: usize) -> bool {
        self.days.iter().any(|day| day.start == place || day.end == place)
    }

    /// Whether some day has no time for the stay at its start or its end, whatever its route.
    pub fn has_closed_endpoint(&self) -> bool {
        self.days.iter().any(|day| {
            let fits = |place: usize, window: &Window| {
                window.open + self.stay[place] <= window.close.min(day.budget) * (1.0 + 1e-6) + 1e-6
            };
            [day.start, day.end]
                .into_iter()
                .any(|place| !day.windows_of(place).iter().any(|window| fits(place, window)))
        })
    }

    /// The places that every trip stops at, each once.
    pub fn required_stops(&self) -> Vec<usize> {
        let free =
            self.required.iter().filter(|&&place| !self.is_endpoint(place) && !self.order.contains(&place));
        self.order.iter().chain(free).copied().collect()
    }
}
