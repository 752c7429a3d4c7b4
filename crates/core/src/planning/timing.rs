//! The right hour for a visit, where no rule says so: a place's customary hours, and meal times.

use super::query::{Day, Query};
use crate::city::kind::{HourSet, hours};
use crate::problem::Window;

/// Lunch and dinner begin in these hours, which keeps them apart.
pub const MEAL_TIMES: [HourSet; 2] = [hours(12, 14), hours(18, 21)];
/// A visit ends within this many minutes of the last hour in which it may begin.
const LONGEST_OVERRUN: f64 = 90.0;
/// A longer budget is no day, and has no customary hours.
const LONGEST_DAY: f64 = 2880.0;
/// A day without a budget lasts until this local minute of the night, and at least `SHORTEST_EVENING`.
const BEDTIME: f64 = 120.0;
const SHORTEST_EVENING: f64 = 240.0;

pub fn until_bedtime(day: &Day) -> f64 {
    day.clock
        .first()
        .map_or(day.budget, |span| (BEDTIME - span.local).rem_euclid(1440.0).max(SHORTEST_EVENING))
}

/// The local hours that each day passes through, each with its span on the day's clock.
pub struct DayHours {
    spans: Vec<Vec<(HourSet, Window)>>,
    covered: Vec<HourSet>,
}

impl DayHours {
    pub fn new(query: &Query, budgets: &[f64]) -> Self {
        let spans: Vec<_> =
            query.days.iter().zip(budgets).map(|(day, &budget)| hours_of(day, budget)).collect();
        Self {
            covered: spans.iter().map(|day| day.iter().fold(0, |all, hour| all | hour.0)).collect(),
            spans,
        }
    }

    /// The meal that a restaurant serves on this trip. Each serves one, so that a limit can keep a day to one of each.
    /// None if the trip passes no meal time.
    pub fn meal_at(&self, place: usize, customary: HourSet) -> Option<usize> {
        let covered = self.covered.iter().fold(0, |all, day| all | day);
        // By the parity of its bits, which alternates however the restaurants are spaced in the list.
        let first = place.count_ones() as usize % 2;
        let meals = [first, 1 - first];
        let within = |hours: HourSet| meals.into_iter().find(|&meal| MEAL_TIMES[meal] & hours != 0);
        within(covered & customary).or(within(covered))
    }

    /// The hours in which a visit that takes `stay` can begin, at a place that is `open` on `day`.
    pub fn within(&self, day: usize, open: &[Window], stay: f64) -> HourSet {
        let can_begin = |span: &Window| {
            open.iter().any(|open| open.open < span.close && open.open.max(span.open) + stay <= open.close)
        };
        self.spans[day].iter().filter(|hour| can_begin(&hour.1)).fold(0, |all, hour| all | hour.0)
    }

    /// The windows of a visit that begins within `hours` and takes `stay`. None if it may begin at any time.
    pub fn windows(&self, day: usize, hours: HourSet, stay: f64) -> Option<Vec<Window>> {
        if self.covered[day] & !hours == 0 {
            return None;
        }
        let overrun = stay.min(LONGEST_OVERRUN);
        let mut windows: Vec<Window> = Vec::new();
        for (_, span) in self.spans[day].iter().filter(|hour| hour.0 & hours != 0) {
            match windows.last_mut() {
                Some(last) if last.close >= span.open => last.close = span.close + overrun,
                _ => windows.push(Window { close: span.close + overrun, ..*span }),
            }
        }
        Some(windows)
    }
}

fn hours_of(day: &Day, budget: f64) -> Vec<(HourSet, Window)> {
    let mut found = Vec::new();
    for span in day.clock.iter().filter(|_| budget <= LONGEST_DAY) {
        let (first, end) = ((span.local / 60.0).floor() as i64, span.to.min(budget));
        let begins = |hour: i64| span.from + hour as f64 * 60.0 - span.local;
        for hour in (first..).take_while(|&hour| begins(hour).max(span.from) < end) {
            let window = Window { open: begins(hour).max(span.from), close: begins(hour + 1).min(end) };
            found.push((1 << hour.rem_euclid(24), window));
        }
    }
    found
}

pub fn overlap(first: &[Window], second: &[Window]) -> Vec<Window> {
    let both = |a: &Window, b: &Window| Window { open: a.open.max(b.open), close: a.close.min(b.close) };
    first
        .iter()
        .flat_map(|a| second.iter().map(move |b| both(a, b)))
        .filter(|both| both.open < both.close)
        .collect()
}
