//! One day's route under edit, with the times that test an insertion in constant time.

use super::break_times::BreakTimes;
use crate::problem::{BreakSet, Graph};

/// Every buffer has room for all nodes from the start, so no edit allocates.
pub struct Route {
    pub day: usize,
    pub nodes: Vec<usize>,
    /// The travel from each position to the next.
    pub legs: Vec<f64>,
    pub travel: f64,
    /// Travel, stays and breaks, without waiting.
    pub busy: f64,
    /// On a timed day: when each position is left, and the latest arrival there that keeps the rest on time.
    pub departure: Vec<f64>,
    pub latest: Vec<f64>,
    /// On a day with breaks, those two are only bounds, and these decide.
    breaks: Option<BreakTimes>,
}

impl Route {
    pub fn new(graph: &Graph, day: usize) -> Self {
        let room = graph.stops().len() + 2;
        let times = || Vec::with_capacity(if graph.days[day].is_timed { room } else { 0 });
        let (nodes, legs) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let breaks = BreakTimes::new(graph, day);
        Self { day, nodes, legs, travel: 0.0, busy: 0.0, departure: times(), latest: times(), breaks }
    }

    pub fn load(&mut self, graph: &Graph, nodes: &[usize]) {
        self.nodes.clear();
        self.nodes.extend(nodes);
        self.legs.clear();
        self.legs.extend(nodes.windows(2).map(|leg| graph.travel[leg[0]][leg[1]]));
        self.travel = self.legs.iter().sum();
        let stays: f64 = nodes[1..].iter().map(|&node| graph.stay[node]).sum();
        self.busy = graph.days[self.day].outset + self.travel + stays + graph.days[self.day].rest_after(0);
        self.retime(graph, 0, nodes.len() - 1);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.legs.clone_from(&other.legs);
        self.departure.clone_from(&other.departure);
        self.latest.clone_from(&other.latest);
        if let Some((own, others)) = self.breaks.as_mut().zip(other.breaks.as_ref()) {
            own.copy_from(others);
        }
        (self.travel, self.busy) = (other.travel, other.busy);
    }

    #[inline]
    pub fn stops(&self) -> &[usize] {
        &self.nodes[1..self.nodes.len() - 1]
    }

    #[inline]
    pub fn is_timed(&self) -> bool {
        !self.departure.is_empty()
    }

    #[inline]
    pub fn finish(&self) -> f64 {
        self.departure.last().copied().unwrap_or(self.busy)
    }

    /// The travel that the stop at `position` adds.
    #[inline]
    pub fn detour_of(&self, graph: &Graph, position: usize) -> f64 {
        self.legs[position - 1] + self.legs[position]
            - graph.travel[self.nodes[position - 1]][self.nodes[position + 1]]
    }

    /// On a timed day: whether the windows hold with `node` between the positions `before` and `behind`.
    #[inline(always)]
    pub fn keeps_windows(&self, graph: &Graph, node: usize, before: usize, behind: usize) -> bool {
        let arrival = self.departure[before] + graph.travel_into(node)[self.nodes[before]];
        graph.departure(self.day, node, arrival) + graph.travel[node][self.nodes[behind]]
            <= self.latest[behind]
            && self.keeps_breaks(graph, before, [node], behind)
    }

    /// Whether the breaks still fit with `stops` between those positions.
    #[inline(always)]
    pub fn keeps_breaks(
        &self,
        graph: &Graph,
        before: usize,
        stops: impl IntoIterator<Item = usize>,
        behind: usize,
    ) -> bool {
        self.breaks.as_ref().is_none_or(|times| times.allow(graph, &self.nodes, (before, behind), stops))
    }

    /// On a timed day: when the position `after` is left with those breaks taken, and when the next must be reached.
    #[inline(always)]
    pub fn gap(&self, graph: &Graph, after: usize, taken: BreakSet) -> (f64, f64) {
        match &self.breaks {
            Some(times) => times.gap(graph, after, taken),
            None => (self.departure[after], self.latest[after + 1]),
        }
    }

    pub fn insert(&mut self, graph: &Graph, node: usize, after: usize) {
        let (entering, leaving) =
            (graph.travel_into(node)[self.nodes[after]], graph.travel[node][self.nodes[after + 1]]);
        self.add_travel(entering + leaving - self.legs[after]);
        self.busy += graph.stay[node];
        self.nodes.insert(after + 1, node);
        self.legs[after] = entering;
        self.legs.insert(after + 1, leaving);
        if self.is_timed() {
            self.latest.insert(after + 1, 0.0);
            self.retime(graph, after + 1, after + 1);
        }
    }

    /// Takes out the stops that are not `kept`, none of them before `first`. `on_gap` gets the nodes around each gap.
    pub fn retain(
        &mut self,
        graph: &Graph,
        first: usize,
        kept: impl Fn(usize) -> bool,
        mut on_gap: impl FnMut(usize, usize),
    ) {
        let (mut length, mut skipped) = (first, None);
        for position in first..self.nodes.len() {
            let (node, entering) = (self.nodes[position], self.legs[position - 1]);
            if !kept(node) {
                *skipped.get_or_insert(0.0) += entering;
                self.busy -= graph.stay[node];
                continue;
            }
            self.legs[length - 1] = entering;
            if let Some(skipped) = skipped.take() {
                let before = self.nodes[length - 1];
                self.legs[length - 1] = graph.travel[before][node];
                self.add_travel(self.legs[length - 1] - entering - skipped);
                on_gap(before, node);
            }
            self.nodes[length] = node;
            length += 1;
        }
        self.nodes.truncate(length);
        self.legs.truncate(length - 1);
        self.retime(graph, first, length - 1);
    }

    /// Lets `edit` put the positions `first..=last` in another order.
    pub fn rearrange(&mut self, graph: &Graph, first: usize, last: usize, edit: impl FnOnce(&mut [usize])) {
        edit(&mut self.nodes);
        let mut change = 0.0;
        for (leg, ends) in self.legs[first - 1..=last].iter_mut().zip(self.nodes[first - 1..].windows(2)) {
            let new = graph.travel[ends[0]][ends[1]];
            change += new - std::mem::replace(leg, new);
        }
        self.add_travel(change);
        self.retime(graph, first, last);
    }

    #[inline]
    fn add_travel(&mut self, change: f64) {
        self.travel += change;
        self.busy += change;
    }

    /// Works out the departures from `first` on, and the latest arrivals up to `last`.
    fn retime(&mut self, graph: &Graph, first: usize, last: usize) {
        let (day, length) = (&graph.days[self.day], self.nodes.len());
        if !day.is_timed {
            return;
        }
        self.departure.resize(length, day.outset);
        self.latest.resize(length, 0.0);
        if let Some(times) = &mut self.breaks {
            return times.retime(graph, &self.nodes, &self.legs, [&mut self.departure, &mut self.latest]);
        }
        let first = first.max(1);
        let mut time = self.departure[first - 1];
        for ((departure, &node), leg) in
            self.departure[first..].iter_mut().zip(&self.nodes[first..]).zip(&self.legs[first - 1..])
        {
            time = day.begin(node, time + leg) + graph.stay[node];
            *departure = time;
        }
        let mut limit = if last + 1 < length { self.latest[last + 1] - self.legs[last] } else { day.horizon };
        for ((latest, &node), leg) in
            self.latest[1..=last].iter_mut().zip(&self.nodes[1..=last]).zip(&self.legs[..last]).rev()
        {
            *latest = day.latest_arrival(node, limit - graph.stay[node]);
            limit = *latest - leg;
        }
    }
}

impl AsRef<[usize]> for Route {
    fn as_ref(&self) -> &[usize] {
        &self.nodes
    }
}
