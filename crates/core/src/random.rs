//! Seeded randomness, in the few forms that the crate draws.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::Distribution;
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Each parallel task takes its own `stream`, so results do not depend on scheduling.
    pub fn new(seed: u64, stream: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed ^ stream.wrapping_mul(0xD1B5_4A32_D192_ED03)))
    }

    /// Uniform in `0..bound`. Multiply-and-shift has no branch, and its bias is below `bound / 2^32`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        (((self.0.next_u64() >> 32) * bound as u64) >> 32) as usize
    }

    /// Uniform in `[0, 1)`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        self.0.random()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    pub fn sample(&mut self, distribution: impl Distribution<f64>) -> f64 {
        distribution.sample(&mut self.0)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// An index drawn in proportion to its weight.
    pub fn roulette(&mut self, weights: &[f64]) -> usize {
        let mut ball = self.unit() * weights.iter().sum::<f64>();
        let lands = |weight: &f64| {
            ball -= weight;
            ball < 0.0
        };
        weights.iter().position(lands).unwrap_or(0)
    }
}
