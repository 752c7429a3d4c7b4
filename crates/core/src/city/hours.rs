//! Opening hours, and their windows on a trip's own clock.

use std::sync::OnceLock;

use chrono::DateTime;
use opening_hours::{OpeningHours, RuleKind};

use crate::limits;
use crate::problem::Window;

const MINUTES_A_DAY: f64 = 1440.0;

/// A stretch of a trip during which the local clock runs evenly. A change of daylight saving begins a new one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ClockSpan {
    /// Minutes into the day's trip.
    pub from: f64,
    pub to: f64,
    /// What the local clock shows at `from`, in minutes since 1970-01-01 00:00.
    pub local: f64,
}

/// Reads OpenStreetMap's `opening_hours` syntax, or says why it cannot.
pub fn parse(text: &str) -> Result<OpeningHours, &'static str> {
    if text.len() > limits::HOURS_LENGTH {
        return Err("it is longer than 1,000 bytes");
    }
    let lower = text.to_lowercase();
    if ["sunrise", "sunset", "dawn", "dusk"].iter().any(|word| lower.contains(word)) {
        return Err("it depends on the sun");
    }
    let hours: OpeningHours =
        text.parse().map_err(|_| "it is not in OpenStreetMap's opening_hours syntax")?;
    let rules = &hours.get_expression().rules;
    if text.trim_start().starts_with('"')
        || text.contains('+')
        || rules.iter().any(|rule| rule.kind == RuleKind::Unknown)
    {
        return Err("it leaves some hours open-ended or unknown");
    }
    Ok(hours)
}

/// Each place's hours, parsed when first needed, so that a large model opens quickly.
#[derive(Debug)]
pub struct Hours(Vec<OnceLock<Option<Box<OpeningHours>>>>);

impl Hours {
    pub fn new(texts: &[String]) -> Self {
        Self(texts.iter().map(|_| OnceLock::new()).collect())
    }

    /// When `place` is open during `clock`. None if its hours, `text`, are unknown.
    pub fn windows(&self, place: usize, text: &str, clock: &[ClockSpan]) -> Option<Vec<Window>> {
        let read =
            || Some(text).filter(|text| !text.is_empty()).and_then(|text| parse(text).ok()).map(Box::new);
        let hours = self.0[place].get_or_init(read).as_ref()?;
        let mut windows: Vec<Window> = Vec::new();
        for span in clock {
            let last_day = ((span.local + span.to - span.from) / MINUTES_A_DAY).floor() as i64;
            for day in (span.local / MINUTES_A_DAY).floor() as i64..=last_day {
                let midnight = DateTime::from_timestamp(day * 86_400, 0)?;
                let offset = day as f64 * MINUTES_A_DAY - span.local + span.from;
                for period in hours
                    .schedule_at(midnight.date_naive())
                    .into_iter()
                    .filter(|period| period.kind == RuleKind::Open)
                {
                    let open = (offset + f64::from(period.range.start.mins_from_midnight())).max(span.from);
                    let close = (offset + f64::from(period.range.end.mins_from_midnight())).min(span.to);
                    match windows.last_mut() {
                        _ if open >= close => {}
                        Some(last) if open <= last.close + 1e-6 => last.close = close,
                        _ => windows.push(Window { open, close }),
                    }
                }
            }
        }
        Some(windows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Monday 2024-01-01, 00:00.
    const MONDAY: f64 = 19_723.0 * MINUTES_A_DAY;

    fn open_hours(text: &str, clock: &[(f64, f64, f64)]) -> Vec<(f64, f64)> {
        let span = |&(from, to, local): &(f64, f64, f64)| ClockSpan {
            from: from * 60.0,
            to: to * 60.0,
            local: MONDAY + local * 60.0,
        };
        let clock: Vec<ClockSpan> = clock.iter().map(span).collect();
        let windows = Hours::new(&[text.into()]).windows(0, text, &clock).unwrap();
        windows.iter().map(|window| (window.open / 60.0, window.close / 60.0)).collect()
    }

    #[test]
    fn reads_breaks_closed_days_and_nights() {
        let two_days = [(0.0, 48.0, 0.0)];
        assert_eq!(
            open_hours("Mo-Fr 09:00-12:00,14:00-18:00; Tu off", &two_days),
            [(9.0, 12.0), (14.0, 18.0)]
        );
        assert_eq!(open_hours("Mo 22:00-02:00", &two_days), [(22.0, 26.0)]);
        assert_eq!(open_hours("Su 22:00-02:00", &two_days), [(0.0, 2.0)]);
        assert_eq!(open_hours("24/7", &two_days), [(0.0, 48.0)]);
        assert_eq!(open_hours("10:00-16:00; Jan 01 off; PH off", &two_days), [(34.0, 40.0)]);
    }

    #[test]
    fn follows_the_clock_when_it_jumps() {
        // Two hours in, 02:00 becomes 03:00; or three hours in, 03:00 becomes 02:00.
        assert_eq!(open_hours("01:00-05:00", &[(0.0, 2.0, 0.0), (2.0, 9.0, 3.0)]), [(1.0, 4.0)]);
        assert_eq!(open_hours("01:00-05:00", &[(0.0, 3.0, 0.0), (3.0, 9.0, 2.0)]), [(1.0, 6.0)]);
    }

    #[test]
    fn does_not_guess() {
        for text in [
            "ask at the door",
            "sunrise-sunset",
            "Mo 18:00+",
            "\"by appointment\"",
            "Mo unknown",
            "Mo 25:00-99:00",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
