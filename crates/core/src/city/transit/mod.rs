//! A city's public transport: its timetable, the walks to its stops, and journeys by it.
//!
//! An instant is in seconds since 1970, and a date in days since then.

mod calendar;
mod check;
mod journey;
mod raptor;
mod service_day;
mod shape;
mod timetable;
mod typical;
mod walks;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use serde::Serialize;

pub use self::calendar::{DAY, Feed, LAST_DATE, Service};
pub use self::journey::{Journey, Ride, Way};
pub use self::raptor::Search;
pub use self::service_day::{LONGEST_JOURNEY, ServiceDay};
pub use self::timetable::{
    Call, ChangeRule, LATEST_TIME, Line, Pattern, Run, Stop, Timetable, Transfer, Trip, Vehicle,
};
use self::typical::Corridors;
pub use self::typical::Typical;
use self::walks::Walks;
pub use self::walks::{BOARDING_SECONDS, OnFoot, StopWalk, USUAL_CHANGE_SECONDS};
use super::Location;
use super::geo::Point;
use super::nearby::PointIndex;
use super::streets::{Area, Streets};
use crate::{Control, Lists, Result};

/// So many dates are kept laid out: those of the longest trip, and a few more.
const KEPT_DATES: usize = 36;
/// A date is covered if the feeds that cover it have this share of the stops. One railway is no city's timetable.
const LEAST_COVERED_SHARE: f64 = 0.1;

#[derive(Debug)]
pub struct Transit {
    pub timetable: Timetable,
    walks: Walks,
    /// For each stop: the changes that lead to it, by where they come from; and its patterns, with its position in them.
    changes_into: Lists<walks::Change>,
    calls_at: Lists<(u32, u32)>,
    stops: PointIndex,
    /// Around the stops that the places are near.
    served: Option<Area>,
    corridors: OnceLock<Corridors>,
    /// The newest last.
    days: Mutex<Vec<Arc<ServiceDay>>>,
}

impl Transit {
    /// The progress that [`Self::new`] makes.
    const STEPS: usize = 20;

    /// `points` are the places'.
    pub fn new(
        timetable: Timetable,
        streets: Option<&Streets>,
        points: &[Point],
        control: &Control,
    ) -> Result<Self> {
        timetable.validate()?;
        control.expect_steps(Self::STEPS);
        let mut transit = Self::indexed(timetable);
        transit.walks.spots = transit.snap_stops(streets, control)?;
        let (changes, of_places) =
            (transit.find_changes(streets, control)?, transit.find_walks(streets, points, control)?);
        Ok(transit.with(|walks| Walks { changes, of_places, ..walks }))
    }

    fn indexed(timetable: Timetable) -> Self {
        let calls = (0..).zip(timetable.calls.iter()).flat_map(|(pattern, calls)| {
            (0..).zip(calls).map(move |(position, call)| (call.stop as usize, (pattern, position)))
        });
        Self {
            calls_at: Lists::grouped(timetable.stops.len(), calls),
            stops: PointIndex::new(timetable.stops.iter().map(|stop| stop.position.point()).collect()),
            walks: Walks::default(),
            changes_into: Lists::default(),
            served: None,
            corridors: OnceLock::new(),
            days: Mutex::default(),
            timetable,
        }
    }

    fn with(self, walks: impl FnOnce(Walks) -> Walks) -> Self {
        let walks = walks(self.walks);
        let served =
            walks.of_places.items().iter().map(|walk| self.timetable.stops[walk.stop as usize].position);
        Self { changes_into: walks.reversed_changes(), served: Area::around(served), walks, ..self }
    }

    pub fn saved(&self) -> impl Serialize {
        (&self.timetable, &self.walks)
    }

    pub fn restore((timetable, walks): (Timetable, Walks), streets: Option<&Streets>) -> Result<Self> {
        timetable.validate()?;
        walks.validate(timetable.stops.len(), streets)?;
        Ok(Self::indexed(timetable).with(|_| walks))
    }

    pub fn place_count(&self) -> usize {
        self.walks.of_places.len()
    }

    pub fn approximate_bytes(&self) -> usize {
        let Timetable { stops, trips, calls, times, runs, shapes, .. } = &self.timetable;
        let pairs = times.items().len() + shapes.items().len() + self.walks.of_places.items().len();
        200 * stops.len()
            + 100 * trips.len()
            + 30 * (calls.items().len() + runs.items().len() + self.changes_into.items().len())
            + 8 * pairs
    }

    /// The walks between a location and the stops near it.
    pub fn walks_from(&self, streets: Option<&Streets>, location: Location) -> Vec<StopWalk> {
        match location {
            Location::Place(place) => self.walks.of_places[place].to_vec(),
            Location::Point(point) => self.walks_to_stops(streets, (point, None)),
            Location::Anywhere => Vec::new(),
        }
    }

    /// The feeds that do not cover the date of that instant.
    pub fn lapsed_feeds(&self, instant: i64) -> impl Iterator<Item = usize> {
        let feeds = &self.timetable.feeds;
        (0..feeds.len()).filter(move |&feed| !feeds[feed].covers(instant))
    }

    pub fn covers(&self, instant: i64) -> bool {
        let Timetable { feeds, stops, .. } = &self.timetable;
        let lapsed: f64 = self.lapsed_feeds(instant).map(|feed| f64::from(feeds[feed].stop_count)).sum();
        lapsed < (1.0 - LEAST_COVERED_SHARE) * stops.len() as f64
    }

    /// What runs on the date of that instant, and for [`LONGEST_JOURNEY`] before and after it.
    pub fn service_day(&self, instant: i64) -> Arc<ServiceDay> {
        let midnight = self.timetable.feeds[0].standard_midnight(instant);
        let days = || self.days.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = days().iter().find(|day| day.midnight == midnight) {
            return known.clone();
        }
        let (day, mut days) = (Arc::new(ServiceDay::new(&self.timetable, midnight)), days());
        if days.len() == KEPT_DATES {
            days.remove(0);
        }
        days.push(day.clone());
        day
    }
}
