//! How long people stay at each place, and at what hours they go there.

mod stays;
mod visit_hours;

use serde::{Deserialize, Serialize};

use super::City;
use super::kind::HourSet;
use crate::{Result, ensure};

/// No learned stay is shorter.
pub const LEAST_STAY: f64 = 10.0;

/// Minutes. All three are equal for a stay that is kept exactly.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stay {
    pub least: f64,
    pub usual: f64,
    pub most: f64,
}

impl Stay {
    pub fn fixed(minutes: f64) -> Self {
        Self { least: minutes, usual: minutes, most: minutes }
    }

    fn around(minutes: f64) -> Self {
        let usual = minutes.round();
        Self { least: (usual / 6.0).round().max(LEAST_STAY), usual, most: (usual * 1.75).round() }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Habits {
    pub stays: Vec<Stay>,
    /// For each place, the local hours in which a visit may begin.
    pub hours: Vec<HourSet>,
}

impl Habits {
    /// `fixed_stays` are kept exactly, but where they are NaN.
    pub fn learn(city: &City, trips: &[usize], fixed_stays: &[f64]) -> Self {
        let stay = |(usual, &fixed): (f64, &f64)| {
            if fixed.is_nan() { Stay::around(usual) } else { Stay::fixed(fixed) }
        };
        Self {
            stays: stays::usual(city, trips).into_iter().zip(fixed_stays).map(stay).collect(),
            hours: visit_hours::learn(city, trips),
        }
    }

    pub fn validate(&self, places: usize) -> Result<()> {
        let is_stay = |stay: &Stay| [0.0, stay.least, stay.usual, stay.most, 1e6].is_sorted();
        let covers = self.stays.len() == places && self.hours.len() == places;
        ensure!(covers && self.stays.iter().all(is_stay), "The habits do not match the places.");
        Ok(())
    }
}
