//! Takes out the stops that earn least for their time.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "worst-ratio", in_paper: false, weights: [1.0, 0.0], apply };

fn apply(step: &mut Step) {
    step.mark_lowest(|tour, day, position| {
        let (loss, saving) = tour.removal(day, position);
        loss / saving.max(1e-9)
    });
}
