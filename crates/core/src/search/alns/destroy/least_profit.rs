//! Takes out the stops that earn least.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "least-profit", in_paper: true, weights: [0.3, 0.0], apply };

fn apply(step: &mut Step) {
    step.mark_lowest(|tour, day, position| tour.removal(day, position).0);
}
