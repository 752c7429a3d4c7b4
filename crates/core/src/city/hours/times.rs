//! The times of day that a rule is about, in minutes from midnight.

use super::MINUTES_A_DAY;
use super::sun::{Sun, SunEvent, is_in_the_morning};

/// `22:00+` is taken to last this long, or until midnight if that is later.
const OPEN_END_MINUTES: i32 = 4 * 60;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Time {
    Clock(i32),
    /// So many minutes after the event.
    Sun(SunEvent, i32),
}

impl Time {
    fn on(self, day: i32, sun: Option<Sun>) -> Option<i32> {
        match self {
            Self::Clock(minute) => Some(minute),
            Self::Sun(event, after) => Some(sun?.minute_of(event, day)? + after),
        }
    }

    fn is_in_the_morning(self) -> bool {
        match self {
            Self::Clock(minute) => minute < 12 * 60,
            Self::Sun(event, _) => is_in_the_morning(event),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Span {
    start: Time,
    /// None for an open end.
    end: Option<Time>,
    ends_next_day: bool,
    pub is_certain: bool,
}

impl Span {
    pub const ALL_DAY: Self = Self::within_a_day(0, MINUTES_A_DAY);

    pub const fn within_a_day(start: i32, end: i32) -> Self {
        Self {
            start: Time::Clock(start),
            end: Some(Time::Clock(end)),
            ends_next_day: false,
            is_certain: true,
        }
    }

    pub fn new(start: Time, end: Option<Time>) -> Self {
        // Settled once, not by the day's sun: `17:00-sunset` is no time at all in winter, and not 23 hours.
        let ends_next_day = match (start, end) {
            (_, None) => false,
            (Time::Clock(start), Some(Time::Clock(end))) => end <= start,
            (_, Some(Time::Clock(end))) if start.is_in_the_morning() => end <= 4 * 60,
            (_, Some(end)) => end.is_in_the_morning() && !start.is_in_the_morning(),
        };
        Self { start, end, ends_next_day, is_certain: end.is_some() }
    }

    pub fn follows_the_sun(&self) -> bool {
        matches!(self.start, Time::Sun(..)) || matches!(self.end, Some(Time::Sun(..)))
    }

    pub fn may_pass_midnight(&self) -> bool {
        self.ends_next_day || !matches!(self.end, Some(Time::Clock(..=MINUTES_A_DAY)))
    }

    /// Its start and end when it begins on `day`. None if that takes a sun which is not known.
    pub fn on(&self, day: i32, sun: Option<Sun>) -> Option<(i32, i32)> {
        let start = self.start.on(day, sun)?;
        let end = match self.end {
            None => MINUTES_A_DAY.max(start + OPEN_END_MINUTES),
            Some(end) if self.ends_next_day => end.on(day + 1, sun)? + MINUTES_A_DAY,
            Some(end) => end.on(day, sun)?,
        };
        Some((start, end))
    }
}
