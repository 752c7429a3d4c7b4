//! The joint embedding of places, users and popularity (§5), trained by BPR.

mod dense;
mod literal;
mod sampled;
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
use crate::simd;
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

/// The places' vectors by columns, so that places are the vector lanes: each dimension, and then the popularity.
#[derive(Debug, Clone)]
pub struct PlaceColumns(Vec<Vec<f32>>);

impl PlaceColumns {
    pub fn new(embedding: &Embedding) -> Self {
        let column =
            |axis| embedding.places.iter().skip(axis).step_by(embedding.dimensions).copied().collect();
        Self((0..embedding.dimensions).map(column).chain([embedding.popularity.clone()]).collect())
    }

    /// `ln Σ exp(l · context + popularity_weight · l.p)` over all places but `skipped`.
    pub fn log_sum_exp(&self, context: &[f32], popularity_weight: f32, skipped: Option<usize>) -> f64 {
        log_sum_exp(&self.0, &[context, &[popularity_weight]].concat(), skipped)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn log_sum_exp(columns: &[Vec<f32>], weights: &[f32], skipped: Option<usize>) -> f64 {
    let mut terms = vec![0.0; columns[0].len()];
    for (column, weight) in columns.iter().zip(weights) {
        terms.iter_mut().zip(column).for_each(|(term, value)| *term += weight * value);
    }
    if let Some(place) = skipped {
        terms[place] = f32::MIN;
    }
    // Taking out the largest exponent keeps the sum from overflowing.
    let largest = terms.iter().copied().fold(f32::MIN, f32::max);
    terms.iter_mut().for_each(|term| *term = simd::exp(*term - largest));
    f64::from(largest) + terms.iter().copied().map(f64::from).sum::<f64>().ln()
}
