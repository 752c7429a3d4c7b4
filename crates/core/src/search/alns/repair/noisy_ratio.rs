//! Adds the nodes that earn most for their time, with each merit blurred at random.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "noisy-ratio", in_paper: false, weights: [4.0, 0.0], apply };

/// Merit = gain · (`NOISE_FLOOR` + noise) / (cost + damping), with noise from 0 to 1. The floor is above zero.
const NOISE_FLOOR: f32 = 0.15;
/// Damping favours a large gain over a small cost. It is drawn from zero up to this many average stops' time.
const MOST_DAMPING: f64 = 2.0;

fn apply(step: &mut Step) {
    let stop_time = step.tour.routes().len() as f64 / (step.tour.stop_count() + 1) as f64;
    let damping = (step.random.unit().powi(2) * MOST_DAMPING * stop_time) as f32;
    step.fill_by(move |offer| offer.gain * (NOISE_FLOOR + offer.bias) / (offer.cost + damping));
}
