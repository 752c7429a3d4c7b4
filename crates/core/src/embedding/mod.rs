//! The joint embedding of places, users and popularity (§5), trained by BPR.

mod batched;
mod literal;
mod settings;
mod shards;
mod softmaxes;
#[cfg(test)]
mod tests;
mod train;

use multiversion::multiversion;
use serde::{Deserialize, Serialize};

pub use self::settings::{EmbeddingOptions, Factors, Settings};
pub use self::softmaxes::Softmaxes;
pub use self::train::{TripRef, train};
use crate::simd::{self, LANES, Lanes, ZERO};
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

/// The places' vectors by columns, so that places are the vector lanes. Each sixteen places have a vector for each
/// dimension, and then one for the popularity.
#[derive(Debug, Clone)]
pub struct PlaceColumns {
    blocks: Vec<Lanes>,
    places: usize,
}

impl PlaceColumns {
    pub fn new(embedding: &Embedding) -> Self {
        let (places, height) = (embedding.popularity.len(), embedding.dimensions + 1);
        let mut blocks = vec![ZERO; places.div_ceil(LANES) * height];
        for (place, popularity) in embedding.popularity.iter().enumerate() {
            for (axis, &value) in embedding.place(place).iter().chain([popularity]).enumerate() {
                blocks[place / LANES * height + axis][place % LANES] = value;
            }
        }
        Self { blocks, places }
    }

    /// `ln Σ exp(l · context + popularity_weight · l.p)` over all places but `skipped`.
    pub fn log_sum_exp(&self, context: &[f32], popularity_weight: f32, skipped: Option<usize>) -> f64 {
        log_sum_exp(self, &[context, &[popularity_weight]].concat(), skipped)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn log_sum_exp(columns: &PlaceColumns, weights: &[f32], skipped: Option<usize>) -> f64 {
    let mut terms = vec![ZERO; columns.places.div_ceil(LANES)];
    for (term, block) in terms.iter_mut().zip(columns.blocks.chunks_exact(weights.len())) {
        let mut sum = ZERO;
        for (&column, &weight) in block.iter().zip(weights) {
            sum = simd::add_scaled(sum, weight, column);
        }
        *term = sum;
    }
    terms.as_flattened_mut()[columns.places..].fill(f32::MIN);
    if let Some(place) = skipped {
        terms.as_flattened_mut()[place] = f32::MIN;
    }
    // Taking out the largest exponent keeps the sum from overflowing.
    let mut largest = [f32::MIN; LANES];
    for &term in &terms {
        largest = simd::zip(largest, term, |a, b| if a > b { a } else { b });
    }
    let (largest, mut sums) = (largest.into_iter().fold(f32::MIN, f32::max), ZERO);
    for &term in &terms {
        sums = simd::zip(sums, term, |sum, term| sum + simd::exp(term - largest));
    }
    f64::from(largest) + sums.into_iter().map(f64::from).sum::<f64>().ln()
}
