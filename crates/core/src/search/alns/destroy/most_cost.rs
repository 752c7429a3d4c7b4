//! Takes out the stops that take most time.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "most-cost", in_paper: true, weights: [0.3, 0.0], apply };

fn apply(step: &mut Step) {
    step.mark_lowest(|tour, day, position| -tour.removal(day, position).1);
}
