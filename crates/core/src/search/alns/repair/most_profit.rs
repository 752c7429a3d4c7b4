//! Adds the nodes that earn most.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "most-profit", in_paper: true, weights: [0.5, 0.0], apply };

fn apply(step: &mut Step) {
    step.fill_by(|offer| offer.gain);
}
