//! The public holidays of the country that a place is in, and the days that may be one.
//!
//! `scripts/holidays.ts` writes the table. Each line has a country, its holidays and, if it is trusted, its days in doubt.

use std::ops::RangeInclusive;
use std::sync::{LazyLock, OnceLock};

use country_boundaries::{BOUNDARIES_ODBL_60X30, CountryBoundaries, LatLon};
use rustc_hash::FxHashMap;

const TABLE: &str = include_str!("holidays.txt");

#[derive(Debug)]
pub struct Holidays {
    /// Rising.
    national: Vec<i32>,
    /// Regional holidays, substitutes and the like. None where the calendar may lack any day.
    in_doubt: Option<Vec<i32>>,
    covered: RangeInclusive<i32>,
}

fn days_in(gaps: &str, mut day: i32) -> Vec<i32> {
    let next = |gap: u8| {
        day += if gap == b'~' { 90 } else { i32::from(gap - b'!') };
        (gap != b'~').then_some(day)
    };
    gaps.bytes().filter_map(next).collect()
}

impl Holidays {
    pub fn at(lat: f64, lon: f64) -> Option<&'static Self> {
        static BOUNDARIES: LazyLock<Option<CountryBoundaries>> =
            LazyLock::new(|| CountryBoundaries::from_reader(BOUNDARIES_ODBL_60X30).ok());
        static COUNTRIES: LazyLock<FxHashMap<&str, (&str, OnceLock<Holidays>)>> = LazyLock::new(|| {
            let lines = TABLE.lines().skip(1).filter_map(|line| line.split_once(' '));
            lines.map(|(country, days)| (country, (days, OnceLock::new()))).collect()
        });
        // The smallest, as a territory such as Macao does not keep the holidays of the country that it is part of.
        let country =
            BOUNDARIES.as_ref()?.ids(LatLon::new(lat, lon).ok()?).into_iter().find(|id| id.len() == 2)?;
        let (days, read) = COUNTRIES.get(country)?;
        Some(read.get_or_init(|| Self::read(days)))
    }

    fn read(days: &str) -> Self {
        let mut heading = TABLE.split(' ').map(|day| day.parse().unwrap_or(0));
        let covered = heading.next().unwrap_or(0)..=heading.next().unwrap_or(0);
        let mut lists = days.split(' ').map(|gaps| days_in(gaps, *covered.start()));
        Self { national: lists.next().unwrap_or_default(), in_doubt: lists.next(), covered }
    }

    pub fn is_trusted(&self) -> bool {
        self.in_doubt.is_some()
    }

    pub fn contain(&self, day: i32) -> bool {
        self.national.binary_search(&day).is_ok()
    }

    pub fn may_contain(&self, day: i32) -> bool {
        self.contain(day)
            || !self.covered.contains(&day)
            || self.in_doubt.as_ref().is_none_or(|days| days.binary_search(&day).is_ok())
    }
}
