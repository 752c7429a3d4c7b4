//! The answer to a query.

mod findings;

pub use self::findings::{Absence, EarlyEnd, Fault, FaultKind, Findings, Remark, RemarkKind};
use crate::Lists;
use crate::city::streets::Coordinate;
use crate::city::transit::Journey;
use crate::city::{Location, Mode};
use crate::problem::Timing;
use crate::scoring::Forecast;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Endpoint,
    Visit,
    /// With the index among the query's bookings, or its breaks.
    Booking(usize),
    Break(usize),
}

/// A place in a trip, with the reason why it is there. One place can have several: lunch there is not a visit.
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

/// One line of a trip's timetable.
#[derive(Debug, Clone, PartialEq)]
pub struct Stop {
    /// `Anywhere` for a break that is taken where the traveller is.
    pub location: Location,
    pub role: Role,
    pub day: usize,
    pub timing: Timing,
    /// Of the leg that reaches it.
    pub mode: Mode,
    /// If that leg is by the timetable.
    pub journey: Option<Journey>,
    /// Whoever misses it has a long wait, or a long walk.
    pub is_last_chance: bool,
    pub forecast: Option<Forecast>,
}

impl Stop {
    pub fn new(location: Location, role: Role, day: usize, timing: Timing) -> Self {
        Self {
            location,
            role,
            day,
            timing,
            mode: Mode::Walk,
            journey: None,
            is_last_chance: false,
            forecast: None,
        }
    }

    pub fn place(&self) -> Option<usize> {
        self.location.place()
    }

    /// The place, if this is an ordinary visit.
    pub fn visited(&self) -> Option<usize> {
        self.place().filter(|_| self.role == Role::Visit)
    }

    /// The place, unless it is an endpoint that is only passed.
    pub fn paid(&self) -> Option<usize> {
        self.place().filter(|_| self.role != Role::Endpoint || self.timing.stay > 0.0)
    }
}

/// Each stop that is reached by a leg, with its index and where the leg begins.
pub fn legs(stops: &[Stop]) -> impl Iterator<Item = (usize, Location, &Stop)> {
    let is_located = |stop: &&Stop| stop.location != Location::Anywhere;
    stops.iter().enumerate().filter_map(move |(index, stop)| {
        let from = stops[..index].iter().rfind(is_located).filter(|from| from.day == stop.day)?;
        is_located(&stop).then_some((index, from.location, stop))
    })
}

pub fn walks(stops: &[Stop]) -> impl Iterator<Item = (usize, Location, &Stop)> {
    legs(stops).filter(|leg| leg.2.mode == Mode::Walk)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lapse {
    pub day: usize,
    pub feed: usize,
    /// Too little is covered to plan by, so the day's rides are estimates.
    pub is_estimated: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Trip {
    /// With each day's endpoints.
    pub stops: Vec<Stop>,
    pub score: f64,
    pub optimal: bool,
    pub remarks: Vec<Remark>,
    /// The hard rules that it breaks. Only a traveller's own stops can break any.
    pub faults: Vec<Fault>,
    pub left_out: Vec<(usize, Absence)>,
    pub early_ends: Vec<(usize, EarlyEnd)>,
    /// The indices of the stops that are visits at a time when the place may be closed.
    pub unknown_hours: Vec<usize>,
    /// If the query wants them: for each stop, the points on the way to it, along the streets or by the timetable.
    pub paths: Option<Lists<Coordinate>>,
    /// With those: the line of each ride of each journey.
    pub ride_paths: Vec<Vec<Coordinate>>,
    /// The days that were to ride by the timetable, each with a feed that does not cover it.
    pub lapses: Vec<Lapse>,
}
