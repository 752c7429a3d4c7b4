//! The local hours that a day passes through.

use super::ClockSpan;
use crate::city::kind::HourSet;
use crate::problem::Window;

/// A longer budget is no day, and has no customary hours.
const LONGEST_DAY: f64 = 2880.0;
/// A day without a budget lasts until this local minute of the night, and at least `SHORTEST_EVENING`.
const BEDTIME: f64 = 120.0;
const SHORTEST_EVENING: f64 = 240.0;

pub fn until_bedtime(start: &ClockSpan) -> f64 {
    (BEDTIME - start.local).rem_euclid(1440.0).max(SHORTEST_EVENING)
}

/// Each hour of a day, with its span on the day's own clock.
pub struct DayHours {
    spans: Vec<(HourSet, Window)>,
    pub covered: HourSet,
}

impl DayHours {
    /// None for a day without a clock.
    pub fn new(clock: &[ClockSpan], budget: f64) -> Option<Self> {
        let mut spans = Vec::new();
        for span in clock.iter().filter(|_| budget <= LONGEST_DAY) {
            let (first, end) = ((span.local / 60.0).floor() as i64, span.to.min(budget));
            let begins = |hour: i64| span.from + hour as f64 * 60.0 - span.local;
            for hour in (first..).take_while(|&hour| begins(hour).max(span.from) < end) {
                let window = Window { open: begins(hour).max(span.from), close: begins(hour + 1).min(end) };
                spans.push((1 << hour.rem_euclid(24), window));
            }
        }
        let covered = spans.iter().fold(0, |all, hour| all | hour.0);
        (covered != 0).then_some(Self { spans, covered })
    }

    /// The hours that overlap `span`.
    pub fn during(&self, span: Window) -> HourSet {
        let overlapping = self.spans.iter().filter(|own| own.1.overlaps(span));
        overlapping.fold(0, |all, hour| all | hour.0)
    }

    /// The stretches of the day that lie within `hours`.
    pub fn stretches(&self, hours: HourSet) -> impl Iterator<Item = Window> {
        let runs = self.spans.chunk_by(move |a, b| (a.0 & hours == 0) == (b.0 & hours == 0));
        runs.filter(move |run| run[0].0 & hours != 0)
            .map(|run| Window { close: run[run.len() - 1].1.close, ..run[0].1 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::city::kind::hours;

    fn day_from(local: f64) -> [ClockSpan; 1] {
        [ClockSpan { from: 0.0, to: 3000.0, local, utc_offset: None }]
    }

    #[test]
    fn hours_become_stretches_of_the_day() {
        let day = DayHours::new(&day_from(9.5 * 60.0), 600.0).unwrap();
        let found: Vec<_> =
            day.stretches(hours(8, 11) | hours(18, 21)).map(|own| (own.open, own.close)).collect();
        assert_eq!(found, [(0.0, 90.0), (510.0, 600.0)]);
        assert_eq!(day.during(Window { open: 150.0, close: 215.0 }), hours(12, 14));
        assert!(DayHours::new(&day_from(0.0), 3000.0).is_none());
    }

    #[test]
    fn a_day_without_a_budget_lasts_until_two_or_for_four_hours() {
        assert_eq!([15.0, 1.0].map(|hour| until_bedtime(&day_from(hour * 60.0)[0])), [660.0, 240.0]);
    }
}
