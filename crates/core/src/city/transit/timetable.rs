//! A timetable as it is saved. Trips share their lists of calls and of times, which makes it small.

use serde::{Deserialize, Serialize};

use super::calendar::{Feed, Service};
use crate::city::streets::Coordinate;
use crate::{Lists, Result, ensure};

/// No time of a trip is more seconds than this after the start of its date: 100 hours.
pub const LATEST_TIME: u32 = 360_000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Timetable {
    pub feeds: Vec<Feed>,
    pub operators: Vec<String>,
    pub stops: Vec<Stop>,
    pub lines: Vec<Line>,
    pub services: Vec<Service>,
    pub trips: Vec<Trip>,
    pub patterns: Vec<Pattern>,
    /// For each pattern.
    pub calls: Lists<Call>,
    pub runs: Lists<Run>,
    /// Arrivals and departures, in seconds from the start of a run.
    pub times: Lists<[u32; 2]>,
    /// The first is empty.
    pub headsigns: Vec<String>,
    pub shapes: Lists<Coordinate>,
    /// By rising stops.
    pub transfers: Vec<Transfer>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stop {
    pub feed: u32,
    pub id: String,
    pub name: String,
    pub position: Coordinate,
}

/// Saved by position, so a new one goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Vehicle {
    Tram,
    Subway,
    Train,
    Bus,
    Ferry,
    CableCar,
    Funicular,
    Trolleybus,
    Monorail,
    Other,
}

/// What GTFS calls a route.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Line {
    pub name: String,
    pub vehicle: Vehicle,
    pub operator: Option<u32>,
    /// Red, green and blue: its own, and that of text on it.
    pub colours: [Option<u32>; 2],
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Trip {
    pub id: String,
    pub service: u32,
    pub headsign: u32,
    /// Its list in [`Timetable::times`].
    pub times: u32,
}

/// The trips of a line that make the same calls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pattern {
    pub line: u32,
    pub shape: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Call {
    pub stop: u32,
    /// Zero leaves the trip's own.
    pub headsign: u32,
    pub may_board: bool,
    pub may_alight: bool,
    /// The feed left the time blank, or calls it an estimate.
    pub is_estimated: bool,
}

/// One vehicle's way along a pattern. A trip has several if it is given by a frequency.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Run {
    pub trip: u32,
    /// Seconds from the start of its date.
    pub start: u32,
    /// Seconds, where the feed only says how often vehicles come. Otherwise zero.
    pub headway: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ChangeRule {
    /// It takes the usual time, however far it is.
    Usual,
    AtLeast(u32),
    Never,
}

/// What a feed says of a change from one stop to another, or at one.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Transfer {
    pub stops: [u32; 2],
    pub rule: ChangeRule,
}

impl Timetable {
    pub fn times_of(&self, run: Run) -> &[[u32; 2]] {
        &self.times[self.trips[run.trip as usize].times as usize]
    }

    pub(super) fn validate(&self) -> Result<()> {
        let Self { feeds, operators, stops, lines, services, trips, patterns, headsigns, .. } = self;
        let is_below = |index: u32, count: usize| (index as usize) < count;
        feeds.iter().try_for_each(Feed::validate)?;
        self.calls.validate("The calls")?;
        self.runs.validate("The runs")?;
        self.times.validate("The times")?;
        self.shapes.validate("The shapes")?;
        let holds = !feeds.is_empty()
            && [self.calls.len(), self.runs.len()] == [patterns.len(); 2]
            && stops.iter().all(|stop| is_below(stop.feed, feeds.len()) && stop.position.is_valid())
            && self.shapes.items().iter().all(|point| point.is_valid())
            && lines.iter().all(|line| line.operator.is_none_or(|own| is_below(own, operators.len())))
            && services.iter().all(|service| is_below(service.feed, feeds.len()))
            && trips.iter().all(|trip| {
                is_below(trip.service, services.len())
                    && is_below(trip.headsign, headsigns.len())
                    && is_below(trip.times, self.times.len())
            })
            && patterns.iter().all(|Pattern { line, shape }| {
                is_below(*line, lines.len()) && shape.is_none_or(|own| is_below(own, self.shapes.len()))
            })
            && self
                .calls
                .items()
                .iter()
                .all(|call| is_below(call.stop, stops.len()) && is_below(call.headsign, headsigns.len()))
            && self.transfers.iter().flat_map(|own| own.stops).all(|stop| is_below(stop, stops.len()));
        ensure!(holds, "The timetable refers to something that it does not have.");
        let are_in_order = |times: &[[u32; 2]]| {
            times.as_flattened().is_sorted() && times.len() >= 2 && times[times.len() - 1][1] <= LATEST_TIME
        };
        let fits = |calls: &[Call], &run: &Run| {
            is_below(run.trip, trips.len())
                && run.start <= LATEST_TIME
                && self.times_of(run).len() == calls.len()
        };
        let mut patterns = self.calls.iter().zip(self.runs.iter());
        ensure!(
            self.times.iter().all(are_in_order)
                && patterns.all(|(calls, runs)| runs.iter().all(|run| fits(calls, run))),
            "The timetable's times do not match its trips."
        );
        Ok(())
    }
}
