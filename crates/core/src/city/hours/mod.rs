//! Opening hours, and their windows on a trip's own clock.
//!
//! The `opening-hours` crate supplies the calendar and the sun. Rules are read and combined
//! here, because its parser takes `Sa, Su off` for two rules and cannot tell `Mo "ring"` from a whole day.

mod day;
mod days;
mod holidays;
mod read;
mod rules;
mod schedule;
mod sun;
#[cfg(test)]
mod tests;
mod times;

use std::sync::OnceLock;

pub use self::day::{DayHours, until_bedtime};
use self::schedule::{Reading, Schedule};
use super::PlaceData;
use crate::problem::Window;

const MINUTES_A_DAY: i32 = 1440;

/// A stretch of a trip during which the local clock runs evenly. A change of daylight saving begins a new one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ClockSpan {
    /// Minutes into the day's trip.
    pub from: f64,
    pub to: f64,
    /// What the local clock shows at `from`, in minutes since 1970-01-01 00:00.
    pub local: f64,
    /// Minutes that the local clock is ahead of UTC. Without it, hours that follow the sun are unknown.
    pub utc_offset: Option<f64>,
}

impl ClockSpan {
    /// The clock of one day covers at most this many minutes: about a year.
    const LONGEST: f64 = 600_000.0;
    /// The local clock lies within about 9,500 years of 1970.
    pub const FURTHEST: f64 = 5e9;

    pub fn validate(clock: &[Self]) -> crate::Result<()> {
        let is_span = |span: &Self| {
            [0.0, span.from, span.to, Self::LONGEST].is_sorted()
                && span.local.abs() <= Self::FURTHEST
                && span.utc_offset.is_none_or(|minutes| minutes.abs() <= 1440.0)
        };
        let in_order = clock.windows(2).all(|pair| pair[0].to <= pair[1].from);
        let is_clock = clock.len() <= 16 && in_order && clock.iter().all(is_span);
        crate::ensure!(
            is_clock,
            "A clock is up to 16 spans in order, within a year, and within a day of UTC."
        );
        Ok(())
    }
}

/// Why an OpenStreetMap `opening_hours` value cannot be read, if it cannot.
pub fn refusal(text: &str) -> Option<&'static str> {
    read::rules(text).err()
}

/// A part of readable hours that cannot be applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    SunWithoutPosition,
    SchoolHolidays,
    /// The place has no position, or its country has no calendar that is known to be whole.
    PublicHolidays,
}

/// The gravest gap in the hours of a place at this position.
pub fn gap(text: &str, lat: f64, lon: f64) -> Option<Gap> {
    Schedule::new(read::rules(text).ok()?, lat, lon).gap()
}

/// Each place's hours, read when first needed, so that a large model opens quickly.
#[derive(Debug)]
pub struct Hours(Vec<OnceLock<Option<Box<Schedule>>>>);

impl Hours {
    pub fn new(texts: &[String]) -> Self {
        Self(texts.iter().map(|_| OnceLock::new()).collect())
    }

    /// When `place` may be visited during `clock`. None if its hours are unknown.
    pub fn windows(&self, place: usize, data: &PlaceData, clock: &[ClockSpan]) -> Option<Vec<Window>> {
        self.schedule(place, data)?.windows(clock, Reading::Likely)
    }

    /// Whether [`Self::windows`] has anything to say of the place.
    pub fn are_known(&self, place: usize, data: &PlaceData) -> bool {
        self.schedule(place, data).is_some()
    }

    /// Whether the hours say for certain that `place` is open throughout `visit`.
    pub fn vouch_for(&self, place: usize, data: &PlaceData, clock: &[ClockSpan], visit: Window) -> bool {
        let Some(schedule) = self.schedule(place, data) else { return false };
        let holds = |window: &Window| window.open <= visit.open + 1e-6 && visit.close <= window.close + 1e-6;
        [Reading::Certain, Reading::CertainOnPossibleHolidays]
            .into_iter()
            .all(|reading| schedule.windows(clock, reading).is_some_and(|windows| windows.iter().any(holds)))
    }

    fn schedule(&self, place: usize, data: &PlaceData) -> Option<&Schedule> {
        let read = || {
            let rules = read::rules(&data.hours[place]).ok()?;
            Some(Box::new(Schedule::new(rules, data.lat[place], data.lon[place])))
        };
        self.0[place].get_or_init(read).as_deref()
    }
}
