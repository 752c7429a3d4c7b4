//! Legs by bus, train or taxi, as a time to get going and then a speed.

use super::{Location, Places};
use crate::{Result, ensure};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Riding {
    /// Minutes to reach the vehicle and wait for it.
    pub overhead: f64,
    pub minutes_per_metre: f64,
}

impl Default for Riding {
    /// 13 minutes and 20 km/h, from real timetables. `docs/performance.md` has the fit.
    fn default() -> Self {
        Self { overhead: 13.0, minutes_per_metre: 0.003 }
    }
}

impl Riding {
    pub fn validate(self) -> Result<()> {
        ensure!((0.0..=1e6).contains(&self.overhead), "A ride's overhead must be from 0 to 1e6 minutes.");
        ensure!((1e-9..=1e3).contains(&self.minutes_per_metre), "A ride's speed must be above zero.");
        Ok(())
    }

    /// The time in the table of rides, or else along the way of the walk, which takes `walk` minutes.
    #[inline(always)]
    pub fn minutes(self, places: &Places, from: Location, to: Location, walk: f64) -> f64 {
        if let (Some(_), Location::Place(from), Location::Place(to)) = (places.quickest_listed_ride, from, to)
            && let Some(listed) = places.listed_ride(from, to)
        {
            return listed;
        }
        let on_foot = walk / places.data.minutes_per_metre;
        self.overhead
            + self.minutes_per_metre * if on_foot.is_finite() { on_foot } else { places.metres(from, to) }
    }

    /// No ride is quicker than this overhead plus this share of the walk.
    pub fn at_best(self, places: &Places) -> (f64, f64) {
        let share = self.minutes_per_metre / places.data.minutes_per_metre;
        places
            .quickest_listed_ride
            .map_or((self.overhead, share), |listed| (0.0, share.min(listed).max(1e-9)))
    }
}
