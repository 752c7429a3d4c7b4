//! Takes out a few runs of consecutive stops that lie near each other, on one day or several (Christiaens and
//! Vanden Berghe's string removal).

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "strings", in_paper: false, weights: [4.0, 1.0], apply };

const MOST_STRINGS: usize = 3;

fn apply(step: &mut Step) {
    let Some(centre) = step.random_stop() else { return };
    let strings = 1 + step.random.below(step.count.min(MOST_STRINGS));
    let near = step.tables.neighbours(centre).iter().map(|near| near.node as usize);
    let mut left = strings;
    for node in [centre].into_iter().chain(near) {
        let Some((day, position)) = step.tour.slot(node) else { continue };
        if !step.tour.graph.is_stop(node) || step.removed.contains(&node) {
            continue;
        }
        let stops = step.tour.route(day).stops().len();
        let length = (step.count - step.removed.len()).div_ceil(left).min(stops);
        let first = position.saturating_sub(step.random.below(length)).clamp(1, stops + 1 - length);
        (first..first + length).for_each(|position| step.mark(step.tour.route(day).nodes[position]));
        left -= 1;
        if left == 0 || step.removed.len() >= step.count {
            return;
        }
    }
}
