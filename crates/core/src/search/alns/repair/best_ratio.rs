//! Adds the nodes that earn most for their time. The paper uses this only to start the pool.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "best-ratio", in_paper: false, weights: [0.5, 0.0], apply };

fn apply(step: &mut Step) {
    step.fill_by(|offer| offer.gain / offer.cost);
}
