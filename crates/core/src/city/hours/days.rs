//! The days that a rule is about. A day is a count since 1970-01-01.

use chrono::NaiveDate;
use opening_hours::OpeningHours;

pub const EVERY_WEEKDAY: u8 = 0x7f;

pub fn date_of(day: i32) -> Option<NaiveDate> {
    NaiveDate::from_epoch_days(day)
}

/// Years, dates, week numbers or weekdays such as `Su[-1]`, in the strict syntax.
#[derive(Debug)]
pub struct Dates(OpeningHours);

impl Dates {
    pub fn new(selector: &str) -> Option<Self> {
        selector.parse().ok().map(Self)
    }

    fn contain(&self, day: i32) -> bool {
        date_of(day).is_some_and(|date| !self.0.schedule_at(date).is_empty())
    }
}

#[derive(Debug, Default)]
pub struct Weekdays {
    /// One bit for each plain weekday, from Monday.
    pub plain: u8,
    pub of_month: Vec<Dates>,
    /// Days after a public holiday: 0 for `PH`, and −1 for `PH -1 day`.
    pub public_holidays: Vec<i32>,
    /// School holidays cannot be known, so they match no day.
    pub school_holidays: bool,
    /// `PH Mo` is a holiday that is a Monday, where `PH,Mo` is either.
    pub holidays_only: bool,
}

impl Weekdays {
    fn contain(&self, day: i32, is_holiday: impl Fn(i32) -> bool) -> bool {
        // 1970 began on a Thursday.
        let by_weekday = self.plain >> (day + 3).rem_euclid(7) & 1 == 1
            || self.of_month.iter().any(|dates| dates.contain(day));
        let by_holiday = || self.public_holidays.iter().any(|after| is_holiday(day - after));
        if self.holidays_only { by_weekday && by_holiday() } else { by_weekday || by_holiday() }
    }
}

/// A day must match every part that is given.
#[derive(Debug, Default)]
pub struct Days {
    pub dates: Vec<Dates>,
    pub weekdays: Option<Weekdays>,
}

impl Days {
    pub fn are_named(&self) -> bool {
        self.weekdays.is_some() || !self.dates.is_empty()
    }

    pub fn contain(&self, day: i32, is_holiday: impl Fn(i32) -> bool) -> bool {
        self.weekdays.as_ref().is_none_or(|weekdays| weekdays.contain(day, is_holiday))
            && self.dates.iter().all(|dates| dates.contain(day))
    }
}
