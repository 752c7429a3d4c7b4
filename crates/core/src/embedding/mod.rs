//! The joint embedding of places, users and popularity (§5), trained by BPR.

mod dense;
mod literal;
mod sampled;
mod settings;
mod shards;
#[cfg(test)]
mod tests;
mod train;

use multiversion::multiversion;
use serde::{Deserialize, Serialize};

pub use self::settings::{EmbeddingOptions, Factors, Settings};
pub use self::train::{TripRef, train};
use crate::simd::{self, LANES, Lanes};
use crate::{Result, ensure, limits};

/// No trained value comes near this; beyond it training has diverged.
const LARGEST_VALUE: f32 = 100.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Embedding {
    pub dimensions: usize,
    /// One row of `dimensions` values for each place, and for each user.
    pub places: Vec<f32>,
    pub users: Vec<f32>,
    pub popularity: Vec<f32>,
}

pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Embedding {
    pub fn place(&self, place: usize) -> &[f32] {
        &self.places[place * self.dimensions..][..self.dimensions]
    }

    pub fn user(&self, user: usize) -> &[f32] {
        &self.users[user * self.dimensions..][..self.dimensions]
    }

    /// `l · q + l.p`: the exponent of Eq. 11.
    pub fn affinity(&self, place: usize, context: &[f32]) -> f32 {
        dot(self.place(place), context) + self.popularity[place]
    }

    fn is_bounded(&self) -> bool {
        [&self.places, &self.users, &self.popularity].iter().all(|values| is_bounded(values))
    }

    pub fn validate(&self, places: usize, users: usize) -> Result<()> {
        let dimensions = self.dimensions;
        ensure!((1..=limits::DIMENSIONS).contains(&dimensions), "The embedding has {dimensions} dimensions.");
        let lengths = (self.places.len(), self.users.len(), self.popularity.len());
        ensure!(
            lengths == (places * dimensions, users * dimensions, places),
            "The embedding has the wrong size."
        );
        ensure!(self.is_bounded(), "The embedding has values out of range.");
        Ok(())
    }
}

fn is_bounded(values: &[f32]) -> bool {
    values.iter().fold(true, |bounded, value| bounded & (value.abs() <= LARGEST_VALUE))
}

/// The places' vectors with places as the lanes: for each sixteen places, a row per dimension and one of popularity.
#[derive(Debug, Clone)]
pub struct PlaceLanes {
    rows: Vec<Lanes>,
    dimensions: usize,
    count: usize,
}

impl PlaceLanes {
    pub fn new(embedding: &Embedding) -> Self {
        let (dimensions, count) = (embedding.dimensions, embedding.popularity.len());
        let mut rows = vec![simd::ZERO; count.div_ceil(LANES) * (dimensions + 1)];
        for place in 0..count {
            let values = embedding.place(place).iter().chain([&embedding.popularity[place]]);
            let block = &mut rows[place / LANES * (dimensions + 1)..];
            block.iter_mut().zip(values).for_each(|(row, &value)| row[place % LANES] = value);
        }
        Self { rows, dimensions, count }
    }

    /// `ln Σ exp(l · context + popularity_weight · l.p)` over all places but `skipped`.
    pub fn log_sum_exp(&self, context: &[f32], popularity_weight: f32, skipped: Option<usize>) -> f64 {
        log_sum_exp(self, context, popularity_weight, skipped)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn log_sum_exp(lanes: &PlaceLanes, context: &[f32], popularity_weight: f32, skipped: Option<usize>) -> f64 {
    let mut exponents = Vec::with_capacity(lanes.count.div_ceil(LANES));
    for block in lanes.rows.chunks_exact(lanes.dimensions + 1) {
        let mut exponent = simd::map(block[lanes.dimensions], |popularity| popularity * popularity_weight);
        for (&row, &scale) in block.iter().zip(context) {
            exponent = simd::add_scaled(exponent, scale, row);
        }
        exponents.push(exponent);
    }
    let flat = exponents.as_flattened_mut();
    flat[lanes.count..].fill(f32::MIN);
    if let Some(place) = skipped {
        flat[place] = f32::MIN;
    }
    // Taking out the largest exponent keeps the sum from overflowing.
    let mut largest = [f32::MIN; LANES];
    for &exponent in &exponents {
        largest = simd::zip(largest, exponent, |a, b| if a > b { a } else { b });
    }
    let largest = largest.into_iter().fold(f32::MIN, f32::max);
    let mut total = 0.0;
    for &exponent in &exponents {
        total += f64::from(simd::sum(simd::map(exponent, |exponent| simd::exp(exponent - largest))));
    }
    f64::from(largest) + total.ln()
}
