//! Adds a whole cluster of new nodes anywhere, which may pay together where none would alone.

use super::nearby::nearby_insertion;
use crate::search::alns::pruning::drop_unprofitable;
use crate::search::alns::tour::Tour;
use crate::search::alns::reorder::reorder;
use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "cluster", in_paper: false, weights: [0.0, 0.05], apply };

const MOST_NODES: f64 = 120.0;
/// The cluster grows by this many nearest nodes of each that it has.
const BRANCHING: usize = 10;

fn apply(step: &mut Step) {
    (super::nearby::OPERATOR.apply)(step);
    let Step { tour, random, tables, ranked: added, time_value, .. } = step;
    let graph = tour.graph;
    let is_free = |tour: &Tour, node: usize| graph.is_stop(node) && !tour.has(node) && graph.rank[node].is_none();
    let Some(seed) = (0..8).map(|_| random.below(graph.size())).find(|&node| is_free(tour, node)) else { return };
    let day = random.below(tour.routes().len());
    let Some(first) = tour.best_insertion(seed, day).filter(|_| tour.tally.admits(seed, day)) else { return };
    tour.insert(seed, day, first.after);
    added.clear();
    added.push((0.0, seed));
    // The further away the cluster, the more of it is needed to pay for the way.
    let worth = tour.worth().score / tour.stop_count() as f64;
    let size = ((3.0 + first.detour * *time_value / worth) * (1.0 + 4.0 * random.unit())).min(MOST_NODES) as usize;
    for index in 0..size {
        let Some(&(_, from)) = added.get(index) else { break };
        let near = tables.neighbours(from).iter().map(|near| near.node as usize);
        for node in near.take(BRANCHING) {
            if added.len() < size && is_free(tour, node) && let Some(insertion) = nearby_insertion(tour, tables, node, &[]) {
                tour.insert(node, insertion.day, insertion.after);
                added.push((0.0, node));
            }
        }
    }
    reorder(tour, tables, true);
    drop_unprofitable(tour, added, *time_value);
}
