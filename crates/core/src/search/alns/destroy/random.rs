//! Takes out any stops.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "random", in_paper: true, weights: [1.0, 0.0], apply };

fn apply(step: &mut Step) {
    while step.removed.len() < step.count {
        let Some(node) = step.random_stop() else { return };
        step.mark(node);
    }
}
