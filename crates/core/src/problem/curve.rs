//! Worth as a function of time. A visit has such a curve, and so has a day up to any point.
//!
//! Every curve is concave, and its slopes come from one short list of rates. So a curve is just the eight points at
//! which its slope changes, and the best way to share time between two curves is the sum of their points.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

pub const GRADES: usize = 8;
/// What a unit of time can earn in a stay. The last grade, which is not listed, is waiting.
pub const STAY_RATES: [f64; GRADES - 1] = [12.0, 6.0, 3.0, 1.5, 0.75, 0.25, 0.0];
/// The grade that earns nothing. At its point, a curve is at its highest.
pub const IDLE: usize = GRADES - 2;
/// Stands for a time without end, and can still be multiplied by a rate.
pub const ENDLESS: f64 = 1e200;
/// Less than the route check allows for rounding, so that what fits here fits there.
const ROUNDING: f64 = 1.0 + 8e-13;

/// The slope from each point of a curve to the next, and after the last.
pub type Rates = [f64; GRADES];

pub fn rates(wait_price: f64) -> Rates {
    from_fn(|grade| STAY_RATES.get(grade).copied().unwrap_or(-wait_price))
}

/// How much longer than its least a stay may last: for each grade, the time that earns at a higher rate than it.
/// It rises from zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Stretch(pub [f64; GRADES]);

impl Stretch {
    /// From `(length, rate)` for each part. A rate between two grades has some of its length at each, so that the part
    /// earns as much in all. None earns over the highest grade.
    pub fn of(parts: &[(f64, f64)]) -> Self {
        let beyond = |grade: usize, &(length, rate): &(f64, f64)| match STAY_RATES.get(grade) {
            Some(lower) => length * ((rate - lower) / (STAY_RATES[grade - 1] - lower)).clamp(0.0, 1.0),
            None => length,
        };
        Self(from_fn(
            |grade| if grade == 0 { 0.0 } else { parts.iter().map(|part| beyond(grade, part)).sum() },
        ))
    }

    pub fn most(&self) -> f64 {
        self.0[GRADES - 1]
    }

    /// What so much time beyond the least stay earns.
    pub fn worth(&self, extra: f64) -> f64 {
        let earned = |(ends, rate): (&[f64], f64)| rate * (extra.min(ends[1]) - ends[0]).max(0.0);
        self.0.windows(2).zip(STAY_RATES).map(earned).sum()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Curve {
    pub time: [f64; GRADES],
    pub worth: [f64; GRADES],
}

#[inline(always)]
fn least(values: [f64; GRADES]) -> f64 {
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    let four: [f64; 4] = from_fn(|grade| lesser(values[grade], values[grade + 4]));
    lesser(lesser(four[0], four[2]), lesser(four[1], four[3]))
}

impl Curve {
    #[inline(always)]
    pub const fn fixed(time: f64) -> Self {
        Self { time: [time; GRADES], worth: [0.0; GRADES] }
    }

    /// From `time` on, with `idle` more that neither earns nor costs.
    pub fn idling(time: f64, idle: f64) -> Self {
        let mut curve = Self::fixed(time);
        curve.time[GRADES - 1] += idle;
        curve
    }

    pub fn of_stay(least: f64, Stretch(extra): &Stretch) -> Self {
        let mut worth = [0.0; GRADES];
        for grade in 1..GRADES {
            worth[grade] = worth[grade - 1] + STAY_RATES[grade - 1] * (extra[grade] - extra[grade - 1]);
        }
        Self { time: extra.map(|extra| least + extra), worth }
    }

    #[inline(always)]
    pub fn earliest(&self) -> f64 {
        self.time[0]
    }

    /// The latest time that is reached without waiting.
    #[inline(always)]
    pub fn latest(&self) -> f64 {
        self.time[GRADES - 1]
    }

    /// For a time from the earliest on. A concave curve is the least of its tangents.
    #[inline(always)]
    pub fn at(&self, rates: &Rates, time: f64) -> f64 {
        least(self.tangents(rates, time))
    }

    /// The grade of the slope at that time.
    #[inline(always)]
    pub fn grade_at(&self, time: f64) -> usize {
        self.time[1..].iter().filter(|&&point| point <= time).count()
    }

    #[inline(always)]
    fn tangents(&self, rates: &Rates, time: f64) -> [f64; GRADES] {
        from_fn(|grade| self.worth[grade] + rates[grade] * (time - self.time[grade]))
    }

    /// After something of a fixed length and worth, such as a leg.
    #[inline(always)]
    pub fn shifted(&self, time: f64, worth: f64) -> Self {
        Self { time: from_fn(|at| self.time[at] + time), worth: from_fn(|at| self.worth[at] + worth) }
    }

    /// One after the other, with the time shared between them in the best way.
    #[inline(always)]
    pub fn then(&self, next: &Self) -> Self {
        Self {
            time: from_fn(|grade| self.time[grade] + next.time[grade]),
            worth: from_fn(|grade| self.worth[grade] + next.worth[grade]),
        }
    }

    /// Whatever comes sooner is stretched to that time, or waits for it.
    #[inline(always)]
    pub fn not_before(&self, rates: &Rates, time: f64) -> Self {
        if self.earliest() >= time { *self } else { self.held(rates, time, |point| point < time) }
    }

    /// None if even the earliest time is too late.
    #[inline(always)]
    pub fn not_after(&self, rates: &Rates, time: f64) -> Option<Self> {
        if self.latest() <= time {
            return Some(*self);
        }
        let (limit, time) = (time * if time > 0.0 { ROUNDING } else { 1.0 }, time.max(self.earliest()));
        (time <= limit).then(|| self.held(rates, time, |point| point > time))
    }

    #[inline(always)]
    fn held(&self, rates: &Rates, time: f64, moves: impl Fn(f64) -> bool) -> Self {
        let worth = self.at(rates, time);
        Self {
            time: from_fn(|grade| if moves(self.time[grade]) { time } else { self.time[grade] }),
            worth: from_fn(|grade| if moves(self.time[grade]) { worth } else { self.worth[grade] }),
        }
    }

    /// Whether this is as early as `other`, and worth as much at every time.
    #[inline(always)]
    pub fn dominates(&self, rates: &Rates, other: &Self) -> bool {
        self.earliest() <= other.earliest() * (1.0 + 1e-14)
            && (0..GRADES).all(|grade| {
                self.at(rates, other.time[grade].max(self.earliest())) >= other.worth[grade] - 1e-10
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ten minutes at least, ten more at a rate of 3, and twenty more at 0.75.
    const STRETCH: Stretch = Stretch([0.0, 0.0, 0.0, 10.0, 10.0, 30.0, 30.0, 30.0]);

    #[test]
    fn two_stays_share_time_by_their_rates_and_then_wait() {
        let (stay, rates) = (Curve::of_stay(10.0, &STRETCH), rates(0.5));
        let both = stay.then(&stay);
        assert_eq!([20.0, 35.0, 60.0, 90.0].map(|time| both.at(&rates, time)), [0.0, 45.0, 75.0, 85.0]);
        assert_eq!([5.0, 20.0, 99.0].map(|extra| STRETCH.worth(extra)), [15.0, 37.5, 45.0]);
    }

    #[test]
    fn a_rate_between_grades_earns_as_much_in_all() {
        let stretch = Stretch::of(&[(10.0, 4.0), (20.0, 0.1), (5.0, 0.0)]);
        assert!((stretch.worth(35.0) - 42.0).abs() < 1e-9 && stretch.most() == 35.0);
    }

    #[test]
    fn a_window_holds_a_curve() {
        let (stay, rates) = (Curve::of_stay(10.0, &STRETCH), rates(0.5));
        assert_eq!(stay.not_before(&rates, 50.0), Curve::fixed(50.0).shifted(0.0, 40.0));
        let cut = stay.not_after(&rates, 15.0).unwrap();
        assert_eq!((cut.latest(), cut.worth[IDLE]), (15.0, 15.0));
        assert!(stay.dominates(&rates, &cut) && !cut.dominates(&rates, &stay));
        assert_eq!(stay.not_after(&rates, 9.0), None);
    }
}
