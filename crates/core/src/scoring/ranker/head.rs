//! The two-part model behind each probability: which places, and how many.
//!
//! A conditional logit shares a trip's stops out among its candidates. A logistic regression then turns a
//! candidate's share, and the size of the trip, into the probability that it is a stop.

use super::facts::TripFacts;
use super::inputs::{Inputs, ODDS_INPUTS, Standing, WIDTH};
use crate::embedding::dot;
use crate::scoring::newton::{Expansion, minimise};
use crate::simd;
use crate::{Control, Result};

const ODDS_WIDTH: usize = ODDS_INPUTS.len();

/// One training trip's candidates.
pub struct Example {
    pub trip: TripFacts,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub inputs: Inputs,
    pub is_stop: bool,
    /// Whether any other trip visits the place.
    pub is_known: bool,
    /// How many candidates the row stands for, where negatives are sampled.
    pub weight: f32,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Head {
    /// One weight for each input.
    pub choice: Vec<f32>,
    pub odds: Vec<f32>,
}

impl Head {
    /// `ridges` say how hard the weights of each part are held to the prior's.
    pub fn fit(examples: &[Example], prior: &Self, ridges: [f64; 2], control: &Control) -> Result<Self> {
        let choice = minimise(&prior.choice, ridges[0], control, |weights, expansion| {
            expand_choice(examples, weights, expansion)
        })?;

        let mut rows = Vec::new();
        for example in examples {
            let scores: Vec<f32> = example.rows.iter().map(|row| score(&choice, &row.inputs)).collect();
            let total = log_total(scores.iter().zip(&example.rows).map(|(&score, row)| (score, row.weight)));
            let describe = |(score, row): (f32, &Row)| {
                (odds_inputs(&example.trip, Standing { score, log_total: total }), row.is_stop, row.weight)
            };
            rows.extend(scores.into_iter().zip(&example.rows).map(describe));
        }
        let odds = minimise(&prior.odds, ridges[1], control, |weights, expansion| {
            for (inputs, is_stop, weight) in &rows {
                let probability = f64::from(simd::sigmoid(dot(weights, inputs))).clamp(1e-7, 1.0 - 1e-7);
                let weight = f64::from(*weight);
                expansion.loss -= weight * if *is_stop { probability } else { 1.0 - probability }.ln();
                expansion.add(
                    inputs,
                    weight * (probability - f64::from(*is_stop)),
                    weight * probability * (1.0 - probability),
                );
            }
        })?;
        Ok(Self { choice, odds })
    }

    pub fn probability(&self, trip: &TripFacts, standing: Standing) -> f64 {
        f64::from(simd::sigmoid(dot(&self.odds, &odds_inputs(trip, standing)))).clamp(1e-6, 1.0 - 1e-6)
    }
}

pub fn score(weights: &[f32], inputs: &Inputs) -> f32 {
    let mut sums = [0.0; 8];
    let ((weights, last_weights), (inputs, last_inputs)) =
        (weights.as_chunks::<8>(), inputs.as_chunks::<8>());
    for (weights, inputs) in weights.iter().zip(inputs) {
        sums = std::array::from_fn(|lane| sums[lane] + weights[lane] * inputs[lane]);
    }
    sums.iter().sum::<f32>() + dot(last_weights, last_inputs)
}

pub fn log_total(scores: impl Iterator<Item = (f32, f32)> + Clone) -> f32 {
    let largest = scores.clone().map(|(score, _)| score).fold(f32::MIN, f32::max);
    largest + scores.map(|(score, weight)| weight * simd::exp(score - largest)).sum::<f32>().ln()
}

fn odds_inputs(trip: &TripFacts, standing: Standing) -> [f32; ODDS_WIDTH] {
    std::array::from_fn(|index| (ODDS_INPUTS[index].1)(trip, standing))
}

/// The cross-entropy between each example's stops and the softmax of its scores.
fn expand_choice(examples: &[Example], weights: &[f32], expansion: &mut Expansion) {
    let mut scores = Vec::new();

    for Example { rows, .. } in examples {
        let stops = rows.iter().filter(|row| row.is_stop).count() as f64;
        if stops == 0.0 {
            continue;
        }
        // A long trip says less for each of its stops than a short one.
        let per_stop = 1.0 / stops.sqrt();
        scores.clear();
        scores.extend(rows.iter().map(|row| score(weights, &row.inputs)));
        let total = log_total(scores.iter().zip(rows).map(|(&score, row)| (score, row.weight)));
        let share = |score: f32, row: &Row| row.weight * simd::exp(score - total);
        let mut mean = [0.0; WIDTH];
        for (row, &score) in rows.iter().zip(&scores) {
            let share = share(score, row);
            mean.iter_mut().zip(&row.inputs).for_each(|(mean, input)| *mean += share * input);
        }
        for (row, &score) in rows.iter().zip(&scores) {
            let expected = per_stop * stops * f64::from(share(score, row));
            let observed = per_stop * f64::from(row.is_stop);
            expansion.loss += observed * f64::from(total - score);
            expansion.add(
                &std::array::from_fn::<f32, WIDTH, _>(|index| row.inputs[index] - mean[index]),
                expected - observed,
                expected,
            );
        }
    }
}
