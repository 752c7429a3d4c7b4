//! The parameters of embedding training.
//!
//! The defaults were chosen on development data. More dimensions, a start around zero, a falling rate, and more
//! weight for long trips did not help. Plain gradient descent diverges at these rates.

use crate::{Result, ensure, limits};

/// Up to this many places, every place outside a trip is a negative. Beyond it they are sampled.
const MOST_PLACES_FOR_ALL_NEGATIVES: usize = 64;
/// In a larger city each place is met less often, and needs twice the rate.
const SAMPLED_RATE_FACTOR: f64 = 2.0;
/// By AdaGrad, no step moves a row further than this, and the steps of a row that is met often are far shorter.
const LONGEST_STEP: f32 = 4.0;
/// A higher rate than this makes those steps longer too.
const HIGHEST_DAMPED_RATE: f32 = 0.02;

/// A way to train, and its defaults.
struct Regime {
    /// The most epochs, and the least. Large logs get fewer: enough for about this many observations in all.
    epochs: (usize, usize),
    observations: usize,
    /// The rate is this divided by the epochs, but never by fewer than those.
    rate_times_epochs: f64,
    fewest_for_rate: usize,
    user_factor: f32,
    spread: f32,
}

/// A few epochs at a high rate, which AdaGrad keeps in check. Most users are met only a few times, so they move faster.
const QUICK: Regime = Regime {
    epochs: (10, 4),
    observations: 30_000_000,
    rate_times_epochs: 0.05,
    fewest_for_rate: 10,
    user_factor: 3.0,
    spread: 0.5,
};
/// A small log has time for more and gentler epochs. Without them it ranks as well, but its trips by CTQ are worse.
const GENTLE: Regime = Regime {
    epochs: (50, 10),
    observations: 1_000_000,
    rate_times_epochs: 0.04,
    fewest_for_rate: 10,
    user_factor: 2.0,
    spread: 0.7,
};
/// With a rate of the caller's own, or for Algorithm 1: many small steps, from the paper's start.
const STEADY: Regime = Regime {
    epochs: (100, 10),
    observations: 100_000_000,
    rate_times_epochs: 0.04,
    fewest_for_rate: 100,
    user_factor: 1.0,
    spread: 1.0,
};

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
    /// A user's rate against a place's.
    pub user_factor: f32,
    /// Values start at random in a range this wide, around a half.
    pub spread: f32,
    /// λ in Eq. 14.
    pub regularization: f32,
    /// k: negatives drawn for each observation, or by the fast kernel for each trip. None takes every place outside the trip.
    pub negatives: Option<usize>,
    pub literal: bool,
    pub factors: Factors,
    pub seed: u64,
}

impl EmbeddingOptions {
    pub fn resolve(&self, places: usize, users: usize, observations: usize, seed: u64) -> Result<Settings> {
        let is_steady = self.literal || self.learning_rate.is_some();
        let is_small = observations * GENTLE.epochs.1 < GENTLE.observations;
        let regime = if is_steady {
            STEADY
        } else if is_small {
            GENTLE
        } else {
            QUICK
        };
        let default_epochs =
            (regime.observations / observations.max(1)).clamp(regime.epochs.1, regime.epochs.0);
        let dimensions = self.dimensions.unwrap_or(12);
        let epochs = self.epochs.unwrap_or(default_epochs);
        let is_large = places > MOST_PLACES_FOR_ALL_NEGATIVES;
        let factor = if is_large { SAMPLED_RATE_FACTOR } else { 1.0 };
        let usual_rate = factor * regime.rate_times_epochs / regime.fewest_for_rate.max(epochs) as f64;
        let rate = self.learning_rate.unwrap_or(usual_rate);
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
            user_factor: regime.user_factor,
            spread: regime.spread,
            regularization,
            negatives,
            literal: self.literal,
            factors: Factors::ALL,
            seed,
        })
    }
}

impl Settings {
    /// AdaGrad: a row's rate falls from η as its squared gradients add up.
    #[inline(always)]
    pub fn rate_after(&self, squares: f32) -> f32 {
        let damping = self.rate.min(HIGHEST_DAMPED_RATE) / LONGEST_STEP;
        self.rate / (1.0 + damping * damping * squares).sqrt()
    }

    /// The share of its value that a parameter loses for each pair that it takes part in: 2ηλ.
    pub fn decay(&self) -> f32 {
        2.0 * self.rate * self.regularization
    }
}
