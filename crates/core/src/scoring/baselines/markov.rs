//! Transitions between places, factorised into transitions between their five features.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::features::{CATEGORIES, Features};
use crate::city::Trips;

type Kind = [usize; 5];

pub struct Markov {
    /// For each feature, the probability of each value after each value.
    steps: [[[f64; CATEGORIES]; CATEGORIES]; 5],
    kinds: Vec<Kind>,
    /// For each combination of features: its places, which share its probability, and its row's sum.
    groups: BTreeMap<Kind, (f64, OnceLock<f64>)>,
}

impl Markov {
    pub fn fit(trips: &Trips, features: &[Features]) -> Self {
        let kinds: Vec<Kind> = features.iter().map(Features::discrete).collect();
        // Counts start at 1, so that no transition is impossible.
        let mut steps = [[[1.0; CATEGORIES]; CATEGORIES]; 5];
        for leg in trips.places.iter().flat_map(|trip| trip.windows(2)) {
            let (from, to) = (kinds[leg[0] as usize], kinds[leg[1] as usize]);
            (0..5).for_each(|feature| steps[feature][from[feature]][to[feature]] += 1.0);
        }
        for row in steps.iter_mut().flatten() {
            let total: f64 = row.iter().sum();
            row.iter_mut().for_each(|count| *count /= total);
        }
        let mut groups: BTreeMap<Kind, (f64, OnceLock<f64>)> = BTreeMap::new();
        kinds.iter().for_each(|&kind| groups.entry(kind).or_default().0 += 1.0);
        Self { steps, kinds, groups }
    }

    pub fn probability(&self, from: usize, to: usize) -> f64 {
        let (from, to) = (&self.kinds[from], &self.kinds[to]);
        let product = |to: &Kind| {
            (0..5).map(|feature| self.steps[feature][from[feature]][to[feature]]).product::<f64>()
        };
        let total = self.groups[from].1.get_or_init(|| self.groups.keys().map(product).sum());
        product(to) / total / self.groups[to].0
    }
}
