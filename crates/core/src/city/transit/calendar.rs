//! The dates on which a feed's trips run, and the instants that its times stand for.

use serde::{Deserialize, Serialize};

use crate::{Result, ensure};

/// In seconds.
pub const DAY: i64 = 86_400;
/// The last of 2099. Feeds that never end say so with later dates, which are cut to this.
pub const LAST_DATE: i32 = 47_481;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Feed {
    /// Who is to be credited for it.
    pub credit: String,
    pub stop_count: u32,
    /// The first and the last date of each span that it covers, in order.
    pub dates: Vec<[i32; 2]>,
    /// From each date on, the seconds that its clock is ahead of UTC at noon. The first holds before its date too.
    pub utc_offsets: Vec<(i32, i32)>,
}

impl Feed {
    /// A date's times count from noon less twelve hours, which is not midnight on the days that clocks change.
    pub fn origin(&self, date: i32) -> i64 {
        let current = self.utc_offsets.partition_point(|change| change.0 <= date).max(1) - 1;
        i64::from(date) * DAY - i64::from(self.utc_offsets[current].1)
    }

    pub fn date_at(&self, instant: i64) -> i32 {
        let in_utc = instant.div_euclid(DAY) as i32;
        in_utc + (instant - self.origin(in_utc)).div_euclid(DAY) as i32
    }

    pub fn covers(&self, instant: i64) -> bool {
        self.covers_date(self.date_at(instant))
    }

    pub(super) fn covers_date(&self, date: i32) -> bool {
        self.dates.iter().any(|&[first, last]| (first..=last).contains(&date))
    }

    /// The last midnight by a clock that never changes.
    pub(super) fn standard_midnight(&self, instant: i64) -> i64 {
        instant - (instant + i64::from(self.utc_offsets[0].1)).rem_euclid(DAY)
    }

    pub(super) fn validate(&self) -> Result<()> {
        let offsets = &self.utc_offsets;
        let are_offsets = offsets.iter().all(|change| i64::from(change.1).abs() < DAY);
        ensure!(
            !offsets.is_empty() && are_offsets && offsets.is_sorted_by_key(|change| change.0),
            "A feed needs its offsets from UTC, each of under a day, by rising date."
        );
        let are_dates = self.dates.iter().flatten().all(|date| (0..=LAST_DATE).contains(date));
        ensure!(are_dates, "A feed's dates are out of range.");
        Ok(())
    }
}

/// The dates on which some trips run.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Service {
    pub feed: u32,
    /// As bits, from Monday. They hold from the first of `dates` to the last.
    pub weekdays: u8,
    pub dates: [i32; 2],
    /// By rising date: whether it runs, whatever the weekday.
    pub exceptions: Vec<(i32, bool)>,
}

impl Service {
    /// From 0 for Monday.
    pub fn weekday(date: i32) -> u32 {
        (date + 3).rem_euclid(7) as u32
    }

    pub fn runs_by_weekday(&self, date: i32) -> bool {
        (self.dates[0]..=self.dates[1]).contains(&date) && self.weekdays >> Self::weekday(date) & 1 == 1
    }

    pub fn runs_on(&self, date: i32) -> bool {
        match self.exceptions.binary_search_by_key(&date, |exception| exception.0) {
            Ok(index) => self.exceptions[index].1,
            Err(_) => self.runs_by_weekday(date),
        }
    }
}
