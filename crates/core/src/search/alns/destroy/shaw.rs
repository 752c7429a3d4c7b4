//! Takes out the stops near a random one.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "shaw", in_paper: true, weights: [0.5, 0.0], apply };

fn apply(step: &mut Step) {
    if let Some(centre) = step.random_stop() {
        step.mark_lowest(|tour, day, position| tour.graph.travel[centre][tour.route(day).nodes[position]]);
    }
}
