//! Adds the nodes that take least time.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "least-cost", in_paper: true, weights: [0.2, 0.0], apply };

fn apply(step: &mut Step) {
    step.fill_by(|offer| 1.0 / offer.cost);
}
