//! The names of the main streets, and where a map can write them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::coordinate::{Area, Coordinate};
use crate::{Result, ensure};

/// A map is cut into this many parts each way, and a street has at most one sign in each.
const PARTS: i64 = 5;
const MOST_SIGNS: usize = 300;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Signs {
    /// For each street, the tags of its names: keys and values in turn, with a zero byte after each.
    pub names: Vec<String>,
    /// Straight stretches, each with its street.
    pub stretches: Vec<(u32, [Coordinate; 2])>,
}

impl Signs {
    pub fn validate(&self) -> Result<()> {
        let is_valid = |(street, ends): &(u32, [Coordinate; 2])| {
            (*street as usize) < self.names.len() && ends.iter().all(|end| end.is_valid())
        };
        ensure!(self.stretches.iter().all(is_valid), "The streets' names do not match the streets.");
        Ok(())
    }

    /// Names with their stretches, those of the streets that are longest within the area first.
    pub fn within(&self, area: Area) -> Vec<(&str, [Coordinate; 2])> {
        let (mut lengths, mut longest) = (FxHashMap::<u32, f64>::default(), FxHashMap::default());
        let part = |low: i32, at: i32, high: i32| {
            PARTS * (i64::from(at) - i64::from(low)) / (i64::from(high) - i64::from(low) + 1)
        };
        let Area { south_west: low, north_east: high } = area;
        for &(street, ends) in self.stretches.iter().filter(|own| area.contains(own.1[0])) {
            let metres = ends[0].metres_to(ends[1]);
            *lengths.entry(street).or_default() += metres;
            let key = (street, part(low.lat, ends[0].lat, high.lat), part(low.lon, ends[0].lon, high.lon));
            let known = longest.entry(key).or_insert((metres, ends));
            *known = if metres > known.0 { (metres, ends) } else { *known };
        }
        let mut signs: Vec<_> = longest.into_iter().collect();
        signs.sort_by(|a, b| lengths[&b.0.0].total_cmp(&lengths[&a.0.0]).then(a.0.cmp(&b.0)));
        let sign = |((street, ..), (_, ends)): ((u32, i64, i64), _)| (&*self.names[street as usize], ends);
        signs.into_iter().take(MOST_SIGNS).map(sign).collect()
    }
}
