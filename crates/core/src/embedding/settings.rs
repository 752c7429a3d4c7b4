//! The parameters of embedding training.

use crate::{Result, ensure, limits};

/// Up to this many places, every place outside a trip is a negative. Beyond it they are sampled.
const MOST_PLACES_FOR_ALL_NEGATIVES: usize = 64;
const EPOCHS: usize = 100;
/// Large logs get fewer epochs: enough for about this many steps.
const STEPS: usize = 100_000_000;
const LEAST_EPOCHS: usize = 10;
/// The default rate is this divided by the default epochs, so that fewer epochs go as far.
const RATE_TIMES_EPOCHS: f64 = 0.04;
/// In a larger city each place is met less often, and needs twice the rate.
const SAMPLED_RATE_FACTOR: f64 = 2.0;

/// Which of the three parts of §5 are learned. Leaving some out gives the ablations of §7.2.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Factors {
    pub popularity: bool,
    pub users: bool,
    pub cooccurrence: bool,
}

impl Factors {
    pub const ALL: Self = Self { popularity: true, users: true, cooccurrence: true };
    pub const NONE: Self = Self { popularity: false, users: false, cooccurrence: false };
}

/// What the caller may set; anything else follows from the size of the data.
#[derive(Debug, Clone, Copy, Default)]
pub struct EmbeddingOptions {
    pub dimensions: Option<usize>,
    pub epochs: Option<usize>,
    pub learning_rate: Option<f64>,
    pub regularization: Option<f64>,
    pub negatives: Option<usize>,
    /// Train by Algorithm 1 to the letter: the test oracle, and the benchmark's baseline.
    pub literal: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// d, not counting the popularity term.
    pub dimensions: usize,
    pub epochs: usize,
    /// η in Eq. 15.
    pub rate: f32,
    /// λ in Eq. 14.
    pub regularization: f32,
    /// k: negatives drawn for each observation. None takes every place outside the trip.
    pub negatives: Option<usize>,
    pub literal: bool,
    pub factors: Factors,
    pub seed: u64,
}

impl EmbeddingOptions {
    pub fn resolve(&self, places: usize, users: usize, observations: usize, seed: u64) -> Result<Settings> {
        let default_epochs = (STEPS / observations.max(1)).clamp(LEAST_EPOCHS, EPOCHS);
        let dimensions = self.dimensions.unwrap_or(12);
        let epochs = self.epochs.unwrap_or(default_epochs);
        let is_large = places > MOST_PLACES_FOR_ALL_NEGATIVES;
        let factor = if is_large { SAMPLED_RATE_FACTOR } else { 1.0 };
        let rate = self.learning_rate.unwrap_or(factor * RATE_TIMES_EPOCHS / default_epochs as f64);
        let regularization = self.regularization.unwrap_or(0.015);
        let negatives = self.negatives.or(is_large.then_some(16));

        let counts = [
            ("dimensions", dimensions, limits::DIMENSIONS),
            ("epochs", epochs, limits::EPOCHS),
            ("negatives", negatives.unwrap_or(1), limits::NEGATIVES),
        ];
        for (name, value, most) in counts {
            ensure!(value >= 1, "{name} must be at least 1.");
            ensure!(value <= most, LimitExceeded, "{name} must be at most {most}, not {value}.");
        }
        let most = limits::PARAMETERS;
        ensure!(
            (places + users) * dimensions <= most,
            LimitExceeded,
            "(places + users) × dimensions must be at most {most}. Use fewer dimensions."
        );
        ensure!(rate > 0.0 && rate.is_finite(), "learningRate must be above zero, not {rate}.");
        ensure!(
            regularization >= 0.0 && regularization.is_finite(),
            "regularization must be zero or more, not {regularization}."
        );
        let (rate, regularization) = (rate as f32, regularization as f32);
        Ok(Settings {
            dimensions,
            epochs,
            rate,
            regularization,
            negatives,
            literal: self.literal,
            factors: Factors::ALL,
            seed,
        })
    }
}

impl Settings {
    /// The share of its value that a parameter loses for each pair that it takes part in: 2ηλ.
    pub fn decay(&self) -> f32 {
        2.0 * self.rate * self.regularization
    }
}
