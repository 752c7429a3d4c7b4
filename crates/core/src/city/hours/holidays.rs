//! The public holidays of the country that a place is in.

use opening_hours::ContextHolidays;
use opening_hours::localization::{Coordinates, Country};

use super::days::date_of;

#[derive(Debug)]
pub struct Holidays {
    national: ContextHolidays,
    /// Kept in some part of the country. The calendar does not say which.
    regional: ContextHolidays,
}

impl Holidays {
    pub fn at(position: Coordinates) -> Option<Self> {
        let country = Country::try_from_coords(position)?;
        Some(Self { national: country.holidays(), regional: country.holidays_regional() })
    }

    pub fn contain(&self, day: i32, with_regional: bool) -> bool {
        date_of(day).is_some_and(|date| {
            self.national.get_public().contains(date)
                || (with_regional && self.regional.get_public().contains(date))
        })
    }
}
