//! A query joined with the city's timetable: the days that it covers, and how this traveller gets to its stops.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::city::transit::{OnFoot, Search, ServiceDay, StopWalk, Transit};
use crate::city::{Location, Places};
use crate::planning::query::{Day, Query};

/// Nobody changes more often to see a sight.
const MOST_RIDES: usize = 4;

pub struct Timetabled<'a> {
    pub transit: &'a Transit,
    pub on_foot: OnFoot,
    places: &'a Places,
    /// For each day that is covered, the instant of its start.
    starts: Vec<Option<f64>>,
    walks: RefCell<FxHashMap<Location, Rc<[StopWalk]>>>,
}

/// The instant, if the day has a date.
pub fn start_of(day: &Day) -> Option<f64> {
    let span = day.clock.first()?;
    // To the millisecond, which is what minutes since 1970 lose to rounding.
    Some(((span.local - span.from - span.utc_offset?) * 60_000.0).round() / 1000.0)
}

impl<'a> Timetabled<'a> {
    pub fn new(places: &'a Places, query: &Query, longest_walk: f64) -> Option<Self> {
        let transit = places.data.transit.as_deref().filter(|_| query.uses_timetable)?;
        let covered = |day| start_of(day).filter(|&start| transit.covers(start as i64));
        let starts = Vec::from_iter(query.days.iter().map(covered));
        let minutes_per_metre = places.data.minutes_per_metre * query.travel_factor.unwrap_or(1.0);
        let on_foot = OnFoot::new(minutes_per_metre, longest_walk);
        starts.iter().any(Option::is_some).then(|| Self {
            transit,
            on_foot,
            places,
            starts,
            walks: RefCell::default(),
        })
    }

    /// None for a day that is not covered.
    pub fn clock(&self, day: usize) -> Option<Clock> {
        self.starts[day].map(Clock)
    }

    pub fn walks(&self, location: Location) -> Rc<[StopWalk]> {
        let find = || self.transit.walks_from(self.places.data.streets.as_deref(), location).into();
        self.walks.borrow_mut().entry(location).or_insert_with(find).clone()
    }

    pub fn search<'s>(&'s self, day: &'s ServiceDay) -> Search<'s> {
        Search { transit: self.transit, day, on_foot: self.on_foot, most_rides: MOST_RIDES }
    }
}

/// Between the minutes of a day and instants.
#[derive(Clone, Copy)]
pub struct Clock(f64);

impl Clock {
    /// Later minutes count as these, which is as far as any day's clock runs.
    const LATEST: f64 = 600_000.0;

    /// The first whole second from then on.
    pub fn first_instant(self, minutes: f64) -> i64 {
        (self.0 + 60.0 * minutes.clamp(0.0, Self::LATEST) - 1e-4).ceil() as i64
    }

    pub fn last_instant(self, minutes: f64) -> i64 {
        (self.0 + 60.0 * minutes.clamp(0.0, Self::LATEST) + 1e-4).floor() as i64
    }

    pub fn minutes(self, instant: i64) -> f64 {
        (instant as f64 - self.0) / 60.0
    }
}
