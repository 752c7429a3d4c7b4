//! Look-up tables that all runs on one graph share.

use std::sync::OnceLock;

use crate::limits;
use crate::problem::Graph;
use crate::simd::LANES;

const NEIGHBOURS: usize = 40;
const MOST_NODES: usize = limits::PROBLEM_PLACES + 2 * limits::DAYS;

/// A node, and the travel between it and another, the quicker way.
#[derive(Debug, Clone, Copy, Default)]
pub struct Neighbour {
    pub node: u32,
    pub apart: f32,
}

/// One day's columns. A node that cannot be a stop of the day has a profit of minus infinity.
pub struct DayColumns {
    pub profit: Vec<f32>,
    /// The first and the last time at which a visit may begin.
    pub earliest: Vec<f32>,
    pub latest: Vec<f32>,
}

/// Columns are in single precision, which is enough to shortlist insertions.
pub struct Tables<'g> {
    pub graph: &'g Graph,
    /// Columns are this long, so that they fill whole vectors.
    pub stride: usize,
    pub stay: Vec<f32>,
    pub least_stay: f64,
    pub days: Vec<DayColumns>,
    /// The legs out of each node, and unless travel is symmetric, those into it.
    outgoing: Vec<f32>,
    incoming: Option<Vec<f32>>,
    neighbours: Vec<OnceLock<[Neighbour; NEIGHBOURS]>>,
    best_pair: OnceLock<f64>,
}

impl<'g> Tables<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let (size, stride) = (graph.size(), graph.size().next_multiple_of(LANES));
        let column = |value: &dyn Fn(usize) -> f64, padding: f32| -> Vec<f32> {
            (0..stride).map(|node| if node < size { value(node) as f32 } else { padding }).collect()
        };
        let rows = |row: &dyn Fn(usize) -> &'g [f64]| {
            let mut cells = Vec::with_capacity(size * stride);
            for node in 0..size {
                cells.extend(row(node).iter().map(|&time| time as f32));
                cells.resize((node + 1) * stride, 0.0);
            }
            cells
        };
        let days = graph.days.iter().map(|day| {
            let profit = |node| {
                if graph.is_stop(node) && day.is_open(node) { day.profit[node] } else { f64::NEG_INFINITY }
            };
            DayColumns {
                profit: column(&profit, f32::NEG_INFINITY),
                earliest: column(&|node| day.hull[node].earliest, 0.0),
                latest: column(&|node| day.hull[node].latest, 0.0),
            }
        });
        Self {
            graph,
            stride,
            stay: column(&|node| graph.stay[node], 0.0),
            least_stay: graph.stay[graph.stops()].iter().copied().fold(f64::INFINITY, f64::min),
            days: days.collect(),
            outgoing: rows(&|node| &graph.travel[node]),
            incoming: (!graph.is_symmetric()).then(|| rows(&|node| graph.travel_into(node))),
            neighbours: (0..size).map(|_| OnceLock::new()).collect(),
            best_pair: OnceLock::new(),
        }
    }

    #[inline]
    pub fn out_of(&self, node: usize) -> &[f32] {
        &self.outgoing[node * self.stride..][..self.stride]
    }

    #[inline]
    pub fn in_to(&self, node: usize) -> &[f32] {
        &self.incoming.as_ref().unwrap_or(&self.outgoing)[node * self.stride..][..self.stride]
    }

    /// The nearest other nodes, nearest first. A short search asks for few lists, so each is made when first needed.
    #[inline]
    pub fn neighbours(&self, node: usize) -> &[Neighbour] {
        &self.neighbours[node].get_or_init(|| self.nearest(node))[..NEIGHBOURS.min(self.graph.size() - 1)]
    }

    #[cold]
    fn nearest(&self, node: usize) -> [Neighbour; NEIGHBOURS] {
        let mut keys = [0u64; MOST_NODES];
        let keys = &mut keys[..self.graph.size()];
        for (other, key) in keys.iter_mut().enumerate() {
            // Non-negative floats sort as their bits do, and integers sort faster.
            let apart = self.out_of(node)[other].min(self.in_to(node)[other]).abs();
            *key = if other == node { u64::MAX } else { u64::from(apart.to_bits()) << 32 | other as u64 };
        }
        let count = NEIGHBOURS.min(keys.len() - 1);
        keys.select_nth_unstable(count);
        keys[..count].sort_unstable();
        let unpack = |key: &u64| Neighbour { node: *key as u32, apart: f32::from_bits((key >> 32) as u32) };
        std::array::from_fn(|index| keys[..count].get(index).map(unpack).unwrap_or_default())
    }

    pub fn best_pair(&self) -> f64 {
        let pairs = || self.graph.pair_profit.iter().flat_map(|pairs| pairs.cells());
        *self.best_pair.get_or_init(|| pairs().copied().fold(0.0, f64::max))
    }
}
