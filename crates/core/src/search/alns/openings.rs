//! The nodes that could still join a tour, each with its cheapest place in it.

use multiversion::multiversion;

use super::tables::Tables;
use super::tour::Tour;
use crate::problem::FIRST_STOP;

/// Enough for `limits::PROBLEM_PLACES` nodes.
const NODE_BITS: u32 = (1 << 11) - 1;

/// What single precision may be off by. Every insertion is confirmed in double precision.
const SCREENING_ERROR: f32 = 1e-5;

#[derive(Debug, Clone, Copy)]
pub struct Opening {
    pub node: usize,
    /// The time that the node adds. A lower bound, unless `confirmed`.
    pub cost: f32,
    /// The score that the node adds.
    pub gain: f32,
    /// The node that it would follow.
    after: usize,
    confirmed: bool,
}

pub struct Openings {
    pub list: Vec<Opening>,
    cheapest: Vec<f32>,
}

impl Openings {
    pub fn new(tables: &Tables) -> Self {
        let stride = tables.stride;
        Self { list: Vec::with_capacity(stride), cheapest: vec![0.0; stride] }
    }

    /// Lists the nodes that are `wanted` and seem to fit.
    pub fn scan(&mut self, tour: &Tour, tables: &Tables, wanted: impl Fn(usize) -> bool) {
        cheapest_insertions(tour.nodes(), tables, &mut self.cheapest);
        let room = tour.slack() as f32 + SCREENING_ERROR;
        let confirmed = !tour.graph.order_matters();
        self.list.clear();
        for node in FIRST_STOP..tour.graph.size() {
            let bits = self.cheapest[node].to_bits();
            let (cost, after) = (f32::from_bits(bits & !NODE_BITS), (bits & NODE_BITS) as usize);
            if cost <= room && tour.position(node).is_none() && wanted(node) && tour.admits(node) {
                self.list.push(Opening { node, cost, gain: tour.gain(node) as f32, after, confirmed });
            }
        }
    }

    /// Inserts the node of `list[index]`. If its entry was too hopeful, corrects or drops the entry instead.
    pub fn take(&mut self, index: usize, tour: &mut Tour, tables: &Tables) {
        let opening = self.list[index];
        let known =
            tour.position(opening.after).filter(|&after| opening.confirmed && tour.fits(opening.node, after));
        let Some(after) = known.or_else(|| best_position(tour, opening.node)) else {
            self.list.remove(index);
            return;
        };
        let cost = tour.insertion_cost(opening.node, after) as f32;
        if known.is_none() && !opening.confirmed && cost > opening.cost * 1.001 + SCREENING_ERROR {
            self.list[index] = Opening { cost, after: tour.nodes()[after], confirmed: true, ..opening };
            return;
        }
        self.list.remove(index);
        tour.insert(opening.node, after);
        self.follow_insertion(tour, tables, after);
    }

    fn follow_insertion(&mut self, tour: &Tour, tables: &Tables, position: usize) {
        let [before, new, behind] = [0, 1, 2].map(|offset| tour.nodes()[position + offset]);
        let (from_before, from_new) = (tables.out_of(before), tables.out_of(new));
        let (to_new, to_behind) = (tables.in_to(new), tables.in_to(behind));
        let room = tour.slack() as f32 + SCREENING_ERROR;
        let order_is_free = !tour.graph.order_matters();
        let (mut kept, has_limits) =
            (0, tour.stop_count() == tour.graph.max_stops || !tour.graph.quota_sizes.is_empty());
        for index in 0..self.list.len() {
            let mut opening = self.list[index];
            let node = opening.node;
            let first = from_before[node] + to_new[node] - from_before[new];
            let second = from_new[node] + to_behind[node] - from_new[behind];
            let (cost, after) = if first <= second { (first, before) } else { (second, new) };
            if cost <= opening.cost {
                (opening.cost, opening.after, opening.confirmed) = (cost, after, order_is_free);
            } else if opening.after == before || !order_is_free {
                opening.confirmed = false;
            }
            opening.gain = tour.gain(node) as f32;
            self.list[kept] = opening;
            kept += usize::from(opening.cost <= room && (!has_limits || tour.admits(node)));
        }
        self.list.truncate(kept);
    }
}

/// The feasible position after which `node` earns most, and then costs least.
pub fn best_position(tour: &Tour, node: usize) -> Option<usize> {
    if !tour.graph.order_matters() {
        return Some(cheapest_position(tour, node)).filter(|&after| tour.fits(node, after));
    }
    let merit = |after: usize| (tour.insertion_leg_gain(node, after), -tour.insertion_cost(node, after));
    let feasible = (0..tour.nodes().len() - 1).filter(|&after| tour.fits(node, after));
    feasible.reduce(|best, after| if merit(after) > merit(best) { after } else { best })
}

/// The position after which `node` costs least, whether or not it fits.
pub fn cheapest_position(tour: &Tour, node: usize) -> usize {
    let costs = (0..tour.nodes().len() - 1).map(|after| (after, tour.insertion_cost(node, after)));
    costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best }).0
}

/// For all nodes at once, with nodes as the vector lanes: the least added time, with the node to follow
/// in its lowest bits. One minimum then finds both.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn cheapest_insertions(nodes: &[usize], tables: &Tables, cheapest: &mut [f32]) {
    cheapest.fill(f32::INFINITY);
    for leg in nodes.windows(2) {
        let (leaving, reaching) = (tables.out_of(leg[0]), tables.in_to(leg[1]));
        let direct = leaving[leg[1]];
        for (cheapest, (leaving, reaching)) in cheapest.iter_mut().zip(leaving.iter().zip(reaching)) {
            let tagged = f32::from_bits((leaving + reaching - direct).to_bits() & !NODE_BITS | leg[0] as u32);
            *cheapest = if tagged < *cheapest { tagged } else { *cheapest };
        }
    }
}
