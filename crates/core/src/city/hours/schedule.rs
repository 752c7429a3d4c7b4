//! One place's rules, applied day by day.

use opening_hours::localization::Coordinates;

use super::days::Weekdays;
use super::holidays::Holidays;
use super::rules::{Effect, Rule};
use super::sun::Sun;
use super::times::Span;
use super::{ClockSpan, Gap, MINUTES_A_DAY};
use crate::problem::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// With the hours that are in doubt.
    Likely,
    Certain,
    /// Each day that may be a holiday is taken for one.
    CertainOnPossibleHolidays,
}

/// Minutes of one day in which a place is open.
#[derive(Clone, Copy)]
struct Period {
    start: i32,
    end: i32,
    is_certain: bool,
}

#[derive(Debug)]
pub struct Schedule {
    rules: Vec<Rule>,
    position: Option<Coordinates>,
    /// Only looked up for rules that need them.
    holidays: Option<&'static Holidays>,
    follows_the_sun: bool,
}

impl Schedule {
    pub fn new(rules: Vec<Rule>, lat: f64, lon: f64) -> Self {
        let position = Coordinates::new(lat, lon);
        Self {
            holidays: name_public_holidays(&rules).then(|| Holidays::at(lat, lon)).flatten(),
            follows_the_sun: rules.iter().flat_map(|rule| &rule.spans).any(Span::follows_the_sun),
            position,
            rules,
        }
    }

    pub fn gap(&self) -> Option<Gap> {
        if self.follows_the_sun && self.position.is_none() {
            Some(Gap::SunWithoutPosition)
        } else if !self.holidays.is_some_and(Holidays::is_trusted) && name_public_holidays(&self.rules) {
            Some(Gap::PublicHolidays)
        } else {
            weekdays(&self.rules).any(|weekdays| weekdays.school_holidays).then_some(Gap::SchoolHolidays)
        }
    }

    pub fn windows(&self, clock: &[ClockSpan], reading: Reading) -> Option<Vec<Window>> {
        let day_length = f64::from(MINUTES_A_DAY);
        let mut windows: Vec<Window> = Vec::new();
        let mut periods = Vec::new();
        for span in clock {
            let sun =
                self.position.zip(span.utc_offset).map(|(position, utc_offset)| Sun { position, utc_offset });
            if self.follows_the_sun && sun.is_none() {
                return None;
            }
            let [first, last] =
                [0.0, span.to - span.from].map(|minutes| ((span.local + minutes) / day_length).floor());
            for day in first as i32..=last as i32 {
                self.fill_day(day, sun, reading, &mut periods)?;
                let midnight = f64::from(day) * day_length - span.local + span.from;
                for period in periods.iter().filter(|period| period.is_certain || reading == Reading::Likely)
                {
                    let open = (midnight + f64::from(period.start)).max(span.from);
                    let close = (midnight + f64::from(period.end)).min(span.to);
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

    /// Rules act in order, each on its own days and on the small hours that follow them.
    fn fill_day(
        &self,
        day: i32,
        sun: Option<Sun>,
        reading: Reading,
        periods: &mut Vec<Period>,
    ) -> Option<()> {
        let is_holiday = |day| match reading {
            Reading::CertainOnPossibleHolidays => self.holidays.is_none_or(|own| own.may_contain(day)),
            _ => self.holidays.is_some_and(|own| own.contain(day)),
        };
        periods.clear();
        for (index, rule) in self.rules.iter().enumerate() {
            if rule.days.contain(day, is_holiday) {
                if rule.effect == Effect::Replace {
                    periods.clear();
                }
                for span in &rule.spans {
                    let (start, end) = span.on(day, sun)?;
                    apply(rule.effect, Period { start, end, is_certain: span.is_certain }, periods);
                }
            }
            if rule.may_pass_midnight && rule.days.contain(day - 1, is_holiday) {
                // In `Mo-Su 20:00-03:00; Tu off`, OpenStreetMap keeps early Wednesday, which is hardly meant.
                let overrules = |later: &Rule| {
                    matches!(later.effect, Effect::Replace | Effect::Close)
                        && later.days.contain(day - 1, is_holiday)
                };
                let in_doubt = reading != Reading::Likely && self.rules[index + 1..].iter().any(overrules);
                for span in &rule.spans {
                    let (start, end) = span.on(day - 1, sun)?;
                    let (start, end) = (start - MINUTES_A_DAY, end - MINUTES_A_DAY);
                    apply(
                        rule.effect,
                        Period { start, end, is_certain: span.is_certain && !in_doubt },
                        periods,
                    );
                }
            }
        }
        Some(())
    }
}

fn weekdays(rules: &[Rule]) -> impl Iterator<Item = &Weekdays> {
    rules.iter().filter_map(|rule| rule.days.weekdays.as_ref())
}

fn name_public_holidays(rules: &[Rule]) -> bool {
    weekdays(rules).any(|weekdays| !weekdays.public_holidays.is_empty())
}

/// Keeps `periods` within the day, in order and apart.
fn apply(effect: Effect, period: Period, periods: &mut Vec<Period>) {
    let period = Period { start: period.start.max(0), end: period.end.min(MINUTES_A_DAY), ..period };
    if period.start >= period.end {
        return;
    }
    let first = periods.partition_point(|other| other.end <= period.start);
    let beyond = periods.partition_point(|other| other.start < period.end);
    if first == beyond {
        if effect != Effect::Close {
            periods.insert(first, period);
        }
    } else if effect == Effect::FillGaps {
        let covered = periods[first..beyond].to_vec();
        for period in std::iter::once(period).chain(covered) {
            apply(Effect::Add, period, periods);
        }
    } else {
        let pieces = [
            Some(Period { end: period.start, ..periods[first] }),
            (effect != Effect::Close).then_some(period),
            Some(Period { start: period.end, ..periods[beyond - 1] }),
        ];
        periods.splice(first..beyond, pieces.into_iter().flatten().filter(|piece| piece.start < piece.end));
    }
}
