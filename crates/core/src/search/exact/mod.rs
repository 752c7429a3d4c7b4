//! Depth-first branch and bound over routes, extended one node at a time.

mod bound;
mod dominance;

use std::ops::Range;

pub use self::bound::Bounds;
use self::bound::{Item, Knapsack};
use self::dominance::{Memo, has_quicker_order};
use super::Found;
use crate::Control;
use crate::problem::{END, EPSILON, FIRST_STOP, Graph, Role, START, Worth};

/// Work between two looks at the clock: about 20 µs.
const POLL_WORK: u64 = 2_000;

/// Work is counted in nodes looked at, so a limit gives the same answer on every machine.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub work: u64,
    /// The work that may go to routes that can be quicker than the best, but cannot score more.
    pub tie_work: u64,
    /// Stop at the first feasible route.
    pub first_only: bool,
}

pub struct Outcome {
    pub best: Option<Found>,
    /// No route scores more; or, without a `best`, there is no route.
    pub proved: bool,
    /// Nor is any route of that score quicker.
    pub quickest: bool,
}

pub fn search(
    graph: &Graph,
    bounds: &Bounds,
    incumbent: Option<Found>,
    limits: Limits,
    control: &Control,
) -> Outcome {
    match graph.size() {
        ..=64 => Search::<1>::run(graph, bounds, incumbent, limits, control),
        65..=256 => Search::<4>::run(graph, bounds, incumbent, limits, control),
        _ => Search::<32>::run(graph, bounds, incumbent, limits, control),
    }
}

struct Search<'a, const WORDS: usize> {
    graph: &'a Graph,
    bounds: &'a Bounds,
    control: &'a Control,
    limits: Limits,
    path: Vec<usize>,
    visited: [u64; WORDS],
    stops: usize,
    /// Required nodes and waypoints not yet on the path.
    missing: usize,
    quota_use: Vec<usize>,
    /// The candidates of each depth, one list after the other, and what each would add to the score.
    items: Vec<Item>,
    gain: Vec<f64>,
    values: Vec<f64>,
    memo: Memo<WORDS>,
    best: Found,
    work: u64,
    next_poll: u64,
    tie_work: u64,
    stopped: bool,
}

impl<'a, const WORDS: usize> Search<'a, WORDS> {
    fn run(
        graph: &'a Graph,
        bounds: &'a Bounds,
        best: Option<Found>,
        limits: Limits,
        control: &'a Control,
    ) -> Outcome {
        let nodes = FIRST_STOP..graph.size();
        let mut search = Self {
            graph,
            bounds,
            control,
            limits,
            path: vec![START],
            visited: [0; WORDS],
            stops: 0,
            missing: nodes.clone().filter(|&node| graph.role[node] != Role::Optional).count(),
            quota_use: vec![0; graph.quota_sizes.len()],
            items: nodes.clone().map(|node| bounds.item(graph, node, graph.profit[node], 0)).collect(),
            gain: graph.profit.clone(),
            values: Vec::new(),
            memo: Memo::default(),
            best: best.unwrap_or(Found { nodes: Vec::new(), worth: Worth::NONE }),
            work: 0,
            next_poll: POLL_WORK,
            tie_work: 0,
            stopped: false,
        };
        search.items.sort_unstable_by(|a, b| b.density.total_cmp(&a.density));
        search.visit(START, graph.outset, 0.0, 0..nodes.len());
        let proved = !search.stopped;
        let quickest = proved && search.tie_work <= limits.tie_work;
        Outcome { best: Some(search.best).filter(|best| !best.nodes.is_empty()), proved, quickest }
    }

    /// Explores every way on from the path, which leaves `last` at `time`.
    fn visit(&mut self, last: usize, time: f64, score: f64, inherited: Range<usize>) {
        self.close(last, time, score);
        let first = self.items.len();
        let capacity = self.bounds.capacity(self.graph, last, time);
        if self.list_candidates(last, time, capacity, inherited) {
            let candidates = first..self.items.len();
            let packed = self.bounds.knapsack(&self.items[candidates.clone()], capacity);
            let hope = self.hope(last, time, score, &packed, candidates.clone());
            for index in candidates.clone() {
                if self.stopped || !self.is_promising(hope) {
                    break;
                }
                let (graph, item) = (self.graph, self.items[index]);
                let leaves = graph.departure(item.node, time + graph.leg[last][item.node]);
                let value =
                    self.bounds.value_via(&packed, &item, self.bounds.capacity(graph, item.node, leaves));
                let is_hopeless = score + value < self.best.worth.score - 1000.0 * self.best.worth.tolerance;
                if !is_hopeless && leaves + graph.to_end[item.node] <= graph.horizon + EPSILON {
                    self.extend(last, item.node, leaves, score, candidates.clone());
                }
            }
        }
        self.items.truncate(first);
    }

    fn close(&mut self, last: usize, time: f64, score: f64) {
        let graph = self.graph;
        let finish = graph.departure(END, time + graph.leg[last][END]);
        let worth = Worth { score: score + graph.leg_gain(last, END), finish, tolerance: 0.0 };
        let complete = self.missing == 0 && self.stops >= graph.min_stops;
        if complete && finish <= graph.horizon && worth.beats(self.best.worth) {
            self.best.nodes.clone_from(&self.path);
            self.best.nodes.push(END);
            self.best.worth = graph.worth(&self.best.nodes);
            self.stopped |= self.limits.first_only;
        }
    }

    /// Appends the nodes still within reach, by falling density. False if the path is a dead end.
    fn list_candidates(&mut self, last: usize, time: f64, capacity: f64, inherited: Range<usize>) -> bool {
        let (graph, bounds, first) = (self.graph, self.bounds, self.items.len());
        self.spend(inherited.len() as u64 + 4);
        let room = bounds.most_stops(capacity + EPSILON).min(graph.max_stops - self.stops);
        let partners = room.min(inherited.len()).saturating_sub(1);
        let least_time = &bounds.least_time[last];
        for index in inherited {
            let node = self.items[index].node;
            if node == last {
                continue;
            }
            let reachable = graph.departure(node, time + least_time[node] - EPSILON) + graph.to_end[node]
                <= graph.horizon;
            if reachable && self.admits(node) {
                // The parent's order is nearly right, so insertion sorts it in about one pass.
                let item = bounds.item(graph, node, self.gain(node), partners);
                let mut slot = self.items.len();
                self.items.push(item);
                while slot > first && self.items[slot - 1].density < item.density {
                    self.items.swap(slot - 1, slot);
                    slot -= 1;
                }
            } else if graph.role[node] != Role::Optional {
                return false;
            }
        }
        let count = self.items.len() - first;
        count > 0 && self.stops + count.min(room) >= graph.min_stops
    }

    /// The best that any completion of the path could be.
    fn hope(
        &mut self,
        last: usize,
        time: f64,
        score: f64,
        packed: &Knapsack,
        candidates: Range<usize>,
    ) -> Worth {
        let (graph, items) = (self.graph, &self.items[candidates]);
        let mut value = packed.value;
        let mut finish = (graph.horizon - packed.unused).max(time + graph.to_end[last]);
        let count = graph.max_stops - self.stops + graph.waypoints.len();
        if count < items.len() {
            value = value.min(self.bounds.best_few(items, count, &mut self.values));
            finish = time + graph.to_end[last];
        }
        Worth { score: score + value, finish, tolerance: 0.0 }
    }

    fn is_promising(&mut self, hope: Worth) -> bool {
        if hope.score > self.best.worth.score + self.best.worth.tolerance {
            return true;
        }
        let may_be_quicker = hope.score.is_finite() && hope.beats(self.best.worth);
        self.tie_work += u64::from(may_be_quicker);
        may_be_quicker && self.tie_work <= self.limits.tie_work
    }

    /// Goes on from `last` to `node`, which is left at `time`.
    fn extend(&mut self, last: usize, node: usize, time: f64, score: f64, candidates: Range<usize>) {
        let graph = self.graph;
        self.spend(self.path.len() as u64 / 2 + 1);
        if !graph.order_matters() && has_quicker_order(graph, &self.path, node) {
            return;
        }
        let score = score + self.gain(node) + graph.leg_gain(last, node);
        self.visited[node / 64] ^= 1 << (node % 64);
        if self.path.len() < 3
            || self.memo.is_new(
                self.visited,
                node,
                time,
                if graph.leg_profit.is_some() { score } else { 0.0 },
            )
        {
            self.path.push(node);
            self.count(node, 1);
            self.visit(node, time, score, candidates);
            self.count(node, -1);
            self.path.pop();
        }
        self.visited[node / 64] ^= 1 << (node % 64);
    }

    fn admits(&self, node: usize) -> bool {
        let graph = self.graph;
        (self.stops < graph.max_stops || graph.role[node] == Role::Fixed)
            && graph.quotas_of[node].iter().all(|&quota| self.quota_use[quota] < graph.quota_sizes[quota])
    }

    /// Counts `node` onto the path (`step` 1) or off it (−1).
    fn count(&mut self, node: usize, step: isize) {
        let (graph, role) = (self.graph, self.graph.role[node]);
        self.stops = self.stops.wrapping_add_signed(step * isize::from(role != Role::Fixed));
        self.missing = self.missing.wrapping_add_signed(-step * isize::from(role != Role::Optional));
        for &quota in &graph.quotas_of[node] {
            self.quota_use[quota] = self.quota_use[quota].wrapping_add_signed(step);
        }
        // Each depth has its own row: taking a huge pair profit off again would wipe out the small ones.
        if let Some(pairs) = &graph.pair_profit {
            let row = self.gain.len() - graph.size();
            if step < 0 {
                return self.gain.truncate(row);
            }
            self.gain.extend_from_within(row..);
            self.gain[row + graph.size()..]
                .iter_mut()
                .zip(&pairs[node])
                .for_each(|(gain, pair)| *gain += pair);
        }
    }

    fn gain(&self, node: usize) -> f64 {
        self.gain[self.gain.len() - self.graph.size() + node]
    }

    fn spend(&mut self, work: u64) {
        self.work += work;
        self.stopped |= self.work > self.limits.work;
        if self.work >= self.next_poll {
            self.next_poll = self.work + POLL_WORK;
            self.stopped |= self.control.should_stop();
        }
    }
}
