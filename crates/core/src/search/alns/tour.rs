//! A route under edit, whose score and time follow each change without being summed again.

use crate::problem::{END, Graph, Role, START, Worth};

const ABSENT: usize = usize::MAX;

/// Every buffer has room for all nodes from the start, so no edit allocates.
pub struct Tour<'g> {
    pub graph: &'g Graph,
    nodes: Vec<usize>,
    position: Vec<usize>,
    /// What each node adds to the score, or takes with it: its profit and its pairs with the stops.
    gain: Vec<f64>,
    quota_use: Vec<usize>,
    score: f64,
    /// Travel and stays, without waiting.
    busy: f64,
    /// With windows: when each position is left, and the latest that its visit may be ready to end.
    departure: Vec<f64>,
    latest: Vec<f64>,
    /// Nodes whose legs changed since the local search last looked at them.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl<'g> Tour<'g> {
    /// The tour through the endpoints and waypoints only.
    pub fn new(graph: &'g Graph) -> Self {
        let size = graph.size();
        let mut tour = Self {
            graph,
            nodes: Vec::with_capacity(size),
            position: vec![ABSENT; size],
            gain: vec![0.0; size],
            quota_use: vec![0; graph.quota_sizes.len()],
            score: 0.0,
            busy: 0.0,
            departure: Vec::with_capacity(size),
            latest: Vec::with_capacity(size),
            touched: Vec::with_capacity(size),
            is_touched: vec![false; size],
        };
        tour.clear();
        tour
    }

    pub fn clear(&mut self) {
        let graph = self.graph;
        self.load([START].iter().chain(&graph.waypoints).chain(&[END]));
    }

    pub fn load<'n>(&mut self, nodes: impl IntoIterator<Item = &'n usize>) {
        self.nodes.clear();
        self.nodes.extend(nodes);
        self.position.fill(ABSENT);
        self.gain.copy_from_slice(&self.graph.profit);
        self.quota_use.fill(0);
        for index in 0..self.nodes.len() {
            self.count(self.nodes[index], true);
            self.touch(self.nodes[index]);
        }
        self.score = self.graph.worth(&self.nodes).score;
        self.busy = self.summed_busy();
        self.renumber(0, self.nodes.len());
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.position.copy_from_slice(&other.position);
        if self.graph.pair_profit.is_some() {
            self.gain.copy_from_slice(&other.gain);
        }
        self.quota_use.copy_from_slice(&other.quota_use);
        self.departure.clone_from(&other.departure);
        self.latest.clone_from(&other.latest);
        (self.score, self.busy) = (other.score, other.busy);
        while self.next_touched().is_some() {}
    }

    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    pub fn position(&self, node: usize) -> Option<usize> {
        Some(self.position[node]).filter(|&position| position != ABSENT)
    }

    pub fn gain(&self, node: usize) -> f64 {
        self.gain[node]
    }

    pub fn stop_count(&self) -> usize {
        self.nodes.len() - 2 - self.graph.waypoints.len()
    }

    pub fn worth(&self) -> Worth {
        Worth {
            score: self.score,
            finish: self.departure.last().copied().unwrap_or(self.busy),
            tolerance: self.graph.tolerance(self.score.abs()),
        }
    }

    /// The time not spent travelling or staying.
    pub fn slack(&self) -> f64 {
        self.graph.horizon - self.busy
    }

    pub fn is_on_time(&self) -> bool {
        self.worth().finish <= self.graph.horizon
    }

    /// Whether one more stop at `node` stays within the quotas and the number of stops.
    pub fn admits(&self, node: usize) -> bool {
        let graph = self.graph;
        self.stop_count() < graph.max_stops
            && graph.quotas_of[node].iter().all(|&quota| self.quota_use[quota] < graph.quota_sizes[quota])
    }

    /// The time that `node` adds between the positions `after` and `after + 1`.
    #[inline]
    pub fn insertion_cost(&self, node: usize, after: usize) -> f64 {
        self.detour(self.nodes[after], node, self.nodes[after + 1])
    }

    /// The leg profit that `node` adds there.
    pub fn insertion_leg_gain(&self, node: usize, after: usize) -> f64 {
        self.leg_gain_via(self.nodes[after], node, self.nodes[after + 1])
    }

    /// Whether the tour keeps its budget and its windows with `node` there.
    #[inline]
    pub fn fits(&self, node: usize, after: usize) -> bool {
        let graph = self.graph;
        if !graph.has_windows() {
            return self.insertion_cost(node, after) <= self.slack();
        }
        let left = graph.departure(node, self.departure[after] + graph.leg[self.nodes[after]][node]);
        left + graph.leg[node][self.nodes[after + 1]] <= self.latest[after + 1]
    }

    pub fn removal_saving(&self, position: usize) -> f64 {
        self.detour(self.nodes[position - 1], self.nodes[position], self.nodes[position + 1])
    }

    pub fn removal_loss(&self, position: usize) -> f64 {
        let node = self.nodes[position];
        self.gain[node] + self.leg_gain_via(self.nodes[position - 1], node, self.nodes[position + 1])
    }

    pub fn insert(&mut self, node: usize, after: usize) {
        self.busy += self.insertion_cost(node, after);
        self.score += self.gain[node] + self.insertion_leg_gain(node, after);
        self.count(node, true);
        self.nodes.insert(after + 1, node);
        (after..after + 3).for_each(|position| self.touch(self.nodes[position]));
        self.renumber(after + 1, self.nodes.len());
    }

    pub fn remove(&mut self, position: usize) -> usize {
        debug_assert!(self.graph.role[self.nodes[position]] != Role::Fixed);
        self.busy -= self.removal_saving(position);
        self.score -= self.removal_loss(position);
        let node = self.nodes.remove(position);
        self.position[node] = ABSENT;
        self.count(node, false);
        (position - 1..=position).for_each(|position| self.touch(self.nodes[position]));
        self.renumber(position, self.nodes.len());
        node
    }

    /// Puts the positions `first..=last` in another order, which takes `time` more and earns `leg_gain` more.
    pub fn rearrange(
        &mut self,
        first: usize,
        last: usize,
        change: (f64, f64),
        edit: impl FnOnce(&mut [usize]),
    ) {
        let (time, leg_gain) = change;
        edit(&mut self.nodes);
        self.busy += time;
        self.score += leg_gain;
        self.renumber(first, last + 1);
    }

    pub fn touch(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_touched[node], true) {
            self.touched.push(node);
        }
    }

    pub fn next_touched(&mut self) -> Option<usize> {
        self.touched.pop().inspect(|&node| self.is_touched[node] = false)
    }

    /// Sums the time afresh, so that rounding cannot build up over a long search.
    pub fn settle(&mut self) {
        self.busy = self.summed_busy();
    }

    /// Sums the score and the gains afresh: a huge profit that came and went has wiped out the small ones.
    pub fn sum_profits(&mut self) {
        self.score = self.graph.worth(&self.nodes).score;
        self.gain.copy_from_slice(&self.graph.profit);
        for row in self.graph.pair_profit.iter().flat_map(|pairs| self.nodes.iter().map(|&node| &pairs[node]))
        {
            self.gain.iter_mut().zip(row).for_each(|(gain, pair)| *gain += pair);
        }
    }

    fn summed_busy(&self) -> f64 {
        self.nodes.windows(2).fold(self.graph.outset, |time, leg| time + self.graph.leg[leg[0]][leg[1]])
    }

    #[inline]
    fn detour(&self, from: usize, via: usize, to: usize) -> f64 {
        let leg = &self.graph.leg;
        leg[from][via] + leg[via][to] - leg[from][to]
    }

    fn leg_gain_via(&self, from: usize, via: usize, to: usize) -> f64 {
        self.graph.leg_profit.as_ref().map_or(0.0, |gain| gain[from][via] + gain[via][to] - gain[from][to])
    }

    fn count(&mut self, node: usize, joins: bool) {
        if let Some(pairs) = &self.graph.pair_profit {
            let sign = if joins { 1.0 } else { -1.0 };
            self.gain.iter_mut().zip(&pairs[node]).for_each(|(gain, pair)| *gain += sign * pair);
        }
        for &quota in &self.graph.quotas_of[node] {
            self.quota_use[quota] = if joins { self.quota_use[quota] + 1 } else { self.quota_use[quota] - 1 };
        }
    }

    fn renumber(&mut self, from: usize, to: usize) {
        for (offset, &node) in self.nodes[from..to].iter().enumerate() {
            self.position[node] = from + offset;
        }
        if self.graph.has_windows() {
            self.reschedule();
        }
        debug_assert!((self.score - self.graph.worth(&self.nodes).score).abs() < 1e-9, "the score drifted");
        debug_assert!((self.busy - self.summed_busy()).abs() < 1e-9, "the time drifted");
    }

    fn reschedule(&mut self) {
        let (graph, nodes) = (self.graph, &self.nodes);
        self.departure.clear();
        self.departure.push(graph.outset);
        for (index, leg) in nodes.windows(2).enumerate() {
            self.departure.push(graph.departure(leg[1], self.departure[index] + graph.leg[leg[0]][leg[1]]));
        }
        self.latest.resize(nodes.len(), 0.0);
        let mut limit = graph.horizon;
        for index in (1..nodes.len()).rev() {
            self.latest[index] = graph.latest_ready(nodes[index], limit);
            limit = self.latest[index] - graph.leg[nodes[index - 1]][nodes[index]];
        }
    }
}
