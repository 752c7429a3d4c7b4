//! The times of dawn, sunrise, sunset and dusk on the local clock.

use chrono::Datelike;
use opening_hours::localization::Coordinates;
pub use opening_hours_syntax::rules::time::TimeEvent as SunEvent;

use super::MINUTES_A_DAY;
use super::days::date_of;

const NOON: i32 = MINUTES_A_DAY / 2;
/// The days of the year between the equinoxes.
const NORTHERN_SUMMER: std::ops::Range<u32> = 79..266;

pub fn is_in_the_morning(event: SunEvent) -> bool {
    matches!(event, SunEvent::Dawn | SunEvent::Sunrise)
}

#[derive(Clone, Copy)]
pub struct Sun {
    pub position: Coordinates,
    pub utc_offset: f64,
}

impl Sun {
    /// Minutes from the midnight that begins `day`. A northern sunset can come after the next.
    pub fn minute_of(self, event: SunEvent, day: i32) -> Option<i32> {
        // Beside the date line, the clock can be a whole day from the sun's.
        let days_ahead = ((self.utc_offset - 4.0 * self.position.lon()) / f64::from(MINUTES_A_DAY)).round();
        let date = date_of(day - days_ahead as i32)?;
        if let Some(time) = self.position.event_time(date, event) {
            let local = time.timestamp() as f64 / 60.0 + self.utc_offset;
            return Some((local - f64::from(day) * f64::from(MINUTES_A_DAY)).round() as i32);
        }
        // Near a pole, the light lasts all day or never comes.
        let stays_light = NORTHERN_SUMMER.contains(&date.ordinal()) == (self.position.lat() > 0.0);
        Some(match (stays_light, is_in_the_morning(event)) {
            (true, true) => 0,
            (true, false) => MINUTES_A_DAY,
            (false, _) => NOON,
        })
    }
}
