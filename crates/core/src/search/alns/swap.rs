//! Changes to a tour's stops that greedy insertion cannot make.

use super::openings::cheapest_position;
use super::tables::Tables;
use super::tour::Tour;
use crate::problem::{EPSILON, FIRST_STOP, Role};
use crate::random::Random;

/// The most nodes that one swap forces in.
pub const MOST_FORCED: usize = 8;

/// Inserts a few new nodes even if they do not fit or pay. This opens up a far cluster, or a path
/// that is only quick by way of poor places.
pub fn force_in(tour: &mut Tour, tables: &Tables, forced: &mut Vec<usize>, random: &mut Random) {
    let stops = tour.graph.size() - FIRST_STOP;
    let count = 1 + (random.unit().powi(2) * MOST_FORCED.min(stops) as f64) as usize;
    let scattered = random.chance(0.25);
    let mut draw = || FIRST_STOP + random.below(stops);
    forced.clear();
    let Some(seed) = (0..8).map(|_| draw()).find(|&node| tour.position(node).is_none()) else { return };
    let others = tables.neighbours[seed].iter().map(|&(near, _)| if scattered { draw() } else { near });
    for node in [seed].into_iter().chain(others) {
        if forced.len() < count && tour.position(node).is_none() && tour.admits(node) {
            tour.insert(node, cheapest_position(tour, node));
            forced.push(node);
        }
    }
}

/// Removes the stops that earn least for their time, the `forced` ones last, until the tour is on time.
pub fn trim(tour: &mut Tour, forced: &[usize]) {
    while !tour.is_on_time() {
        let mut weakest = (None, (true, f64::INFINITY));
        for position in 1..tour.nodes().len() - 1 {
            let node = tour.nodes()[position];
            let rate = tour.removal_loss(position) / tour.removal_saving(position).max(EPSILON);
            let strength = (forced.contains(&node), rate);
            if strength < weakest.1 && tour.graph.role[node] == Role::Optional {
                weakest = (Some(position), strength);
            }
        }
        let Some(position) = weakest.0 else { return };
        tour.remove(position);
    }
}

/// Removes the stops that add nothing, where the tour can do without them.
pub fn drop_useless(tour: &mut Tour) {
    for position in (1..tour.nodes().len() - 1).rev() {
        let optional = tour.graph.role[tour.nodes()[position]] == Role::Optional;
        if optional && tour.removal_loss(position) <= 0.0 && tour.stop_count() > tour.graph.min_stops {
            let before = tour.worth();
            let node = tour.remove(position);
            if !tour.is_on_time() || before.beats(tour.worth()) {
                tour.insert(node, position - 1);
            }
        }
    }
}
