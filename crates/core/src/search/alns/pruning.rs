//! Taking out stops that a trip cannot afford, or does not need.

use super::tour::{Tour, each};
use crate::problem::EPSILON;

/// Removes the stops that earn least for their time, the `spared` ones last, until the day is on time.
pub fn trim(tour: &mut Tour, day: usize, spared: &[usize]) {
    while tour.slack(day) < 0.0 || (tour.route(day).is_timed() && tour.lateness(day) > 0.0) {
        let mut weakest = (None, f64::INFINITY);
        for (position, &node) in (1..).zip(tour.route(day).stops()) {
            let (loss, saving) = tour.removal(day, position);
            let rate = loss / saving.max(1e-9);
            if rate < weakest.1 && !tour.graph.is_required[node] {
                let rate = if spared.contains(&node) { rate.max(0.0) + 1e10 } else { rate };
                weakest = if rate < weakest.1 { (Some(node), rate) } else { weakest };
            }
        }
        let Some(node) = weakest.0 else { return };
        tour.remove(&[node]);
    }
}

/// Takes out those of the nodes, the last first, that do not pay for their time.
pub fn drop_unprofitable(tour: &mut Tour, nodes: &[(f64, usize)], time_value: f64) {
    for &(_, node) in nodes.iter().rev() {
        if let Some((day, position)) = tour.slot(node).filter(|_| !tour.graph.is_required[node]) {
            let (loss, saving) = tour.removal(day, position);
            if loss < time_value * saving {
                tour.remove(&[node]);
            }
        }
    }
}

/// Removes the stops of the changed days that add nothing, where the trip can do without them.
pub fn drop_useless(tour: &mut Tour) {
    let graph = tour.graph;
    for day in each(tour.changed) {
        for position in (1..tour.route(day).legs.len()).rev() {
            let node = tour.route(day).nodes[position];
            let is_needed = |(counter, weight): (usize, f64)| {
                graph.counters.list[counter].bounds.least > 0.0
                    && tour.tally.deficit(counter) + weight > EPSILON
            };
            if tour.removal(day, position).0 > 0.0
                || graph.is_required[node]
                || graph.counters.of(node, day).any(is_needed)
            {
                continue;
            }
            let (worth, lateness) = (tour.worth(), tour.lateness(day));
            tour.remove(&[node]);
            if tour.lateness(day) > lateness || worth.beats(tour.worth()) {
                tour.insert(node, day, position - 1);
            }
        }
    }
}
