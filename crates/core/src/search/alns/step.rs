//! What an operator works on: the candidate trip, and buffers that spare it any allocation.

use super::openings::Openings;
use super::tables::Tables;
use super::tour::{Days, Tour};
use crate::random::Random;

/// A way to destroy or to repair a trip. Each has a file, and a line in `destroy/mod.rs` or `repair/mod.rs`.
pub struct Operator {
    pub name: &'static str,
    /// Whether §6.2.2 has it. The `paper` preset uses those alone.
    pub in_paper: bool,
    /// How often the `tuned` preset draws it, against the others: for short routes, and for long ones.
    pub weights: [f64; 2],
    pub apply: fn(&mut Step),
}

pub struct Step<'a> {
    pub tables: &'a Tables<'a>,
    pub tour: Tour<'a>,
    pub random: Random,
    /// How many stops a destroy operator is to take out.
    pub count: usize,
    /// ψ ≥ 1: the pick from a ranked list is `⌊x^ψ · length⌋` for uniform `x`.
    pub greed: i32,
    /// The stops taken out in this step.
    pub removed: Vec<usize>,
    /// Whether the repair is to pass the removed stops over. Greedy filling tends to put them straight back.
    pub bars_removed: bool,
    /// The days that may have room for nodes other than the removed ones.
    pub loosened: Days,
    /// What a unit of time is taken to be worth, in score.
    pub time_value: f64,
    /// For any use within one operator.
    pub ranked: Vec<(f64, usize)>,
    pub nodes: Vec<usize>,
    /// Uniform in `[0, 1)`, and twice as long as a column.
    pub noise: Vec<f32>,
    pub(super) openings: Vec<Openings>,
}

impl<'a> Step<'a> {
    pub fn new(tables: &'a Tables<'a>, routes: &[Vec<usize>], greed: i32, mut random: Random) -> Self {
        let (graph, size) = (tables.graph, tables.graph.size());
        Self {
            tables,
            tour: Tour::new(graph, routes),
            noise: (0..2 * tables.stride).map(|_| random.unit() as f32).collect(),
            random,
            count: 0,
            greed,
            removed: Vec::with_capacity(size),
            bars_removed: false,
            loosened: 0,
            time_value: 0.0,
            ranked: Vec::with_capacity(size),
            nodes: Vec::with_capacity(size),
            openings: graph.days.iter().map(|_| Openings::new(tables)).collect(),
        }
    }

    pub fn random_stop(&mut self) -> Option<usize> {
        self.tour.stop(self.random.below(self.tour.stop_count()))
    }

    /// Marks `count` stops for removal, mostly those with the lowest `key`, which gets a day and a position.
    pub fn mark_lowest(&mut self, key: impl Fn(&Tour, usize, usize) -> f64) {
        let tour = &self.tour;
        self.ranked.clear();
        for route in tour.routes() {
            self.ranked.extend(
                (1..).zip(route.stops()).map(|(position, &node)| (key(tour, route.day, position), node)),
            );
        }
        self.ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for _ in 0..self.count.min(self.ranked.len()) {
            let index = (self.random.unit().powi(self.greed) * self.ranked.len() as f64) as usize;
            self.removed.push(self.ranked.remove(index).1);
        }
    }

    /// Marks a stop for removal, unless it is marked already.
    pub fn mark(&mut self, node: usize) {
        if !self.removed.contains(&node) {
            self.removed.push(node);
        }
    }
}
