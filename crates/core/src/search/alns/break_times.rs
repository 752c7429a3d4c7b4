//! A route's times on a day with breaks. They test an edit with the breaks wherever they then fit best.

use crate::problem::{BreakSet, Clocks, Graph};

/// Each table has a row for each position, with a time for each set of breaks.
pub struct BreakTimes {
    day: usize,
    sets: usize,
    /// The earliest time of leaving with the set taken.
    departure: Vec<f64>,
    /// The latest arrival with the set taken that keeps the rest of the day on time.
    latest: Vec<f64>,
}

impl BreakTimes {
    /// None for a day without breaks.
    pub fn new(graph: &Graph, day: usize) -> Option<Self> {
        let sets = graph.days[day].break_sets();
        let table = || Vec::with_capacity(sets * (graph.stops().len() + 2));
        (sets > 1).then(|| Self { day, sets, departure: table(), latest: table() })
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.departure.clone_from(&other.departure);
        self.latest.clone_from(&other.latest);
    }

    /// Works out both tables, and for each position the most hopeful time of each.
    pub fn retime(&mut self, graph: &Graph, nodes: &[usize], legs: &[f64], hopeful: [&mut [f64]; 2]) {
        let (day, sets, [earliest, latest]) = (&graph.days[self.day], self.sets, hopeful);
        let times = &mut Clocks::default()[..sets];
        self.departure.clear();
        day.leave_start(times);
        for (position, &node) in nodes.iter().enumerate() {
            if position > 0 {
                graph.advance(self.day, times, legs[position - 1], node);
            }
            self.departure.extend_from_slice(times);
            earliest[position] = times.iter().copied().fold(f64::INFINITY, f64::min);
        }
        self.latest.resize(sets * nodes.len(), 0.0);
        times.fill(f64::NEG_INFINITY);
        times[sets - 1] = day.horizon;
        for (position, &node) in nodes.iter().enumerate().skip(1).rev() {
            for (limit, arrival) in times.iter_mut().zip(&mut self.latest[position * sets..]) {
                *arrival = day.latest_arrival(node, *limit - graph.stay[node]);
                *limit = *arrival - legs[position - 1];
            }
            latest[position] = self.latest[(position + 1) * sets - 1];
            day.allow_breaks(times);
        }
    }

    /// Whether the route stays on time with `stops` between the positions `before` and `behind` of `nodes`.
    #[inline]
    pub fn allow(
        &self,
        graph: &Graph,
        nodes: &[usize],
        (before, behind): (usize, usize),
        stops: impl IntoIterator<Item = usize>,
    ) -> bool {
        let (times, mut here) = (&mut Clocks::default()[..self.sets], nodes[before]);
        times.copy_from_slice(&self.departure[before * self.sets..][..self.sets]);
        for stop in stops {
            graph.advance(self.day, times, graph.travel[here][stop], stop);
            here = stop;
        }
        let leg = graph.travel[here][nodes[behind]];
        times.iter().zip(&self.latest[behind * self.sets..]).any(|(time, latest)| time + leg <= *latest)
    }

    /// With the set taken: when `after` is left, and a time by which a new stop behind it must reach the next
    /// position. A break at the new stop is allowed for, a little too hopefully.
    #[inline]
    pub fn gap(&self, graph: &Graph, after: usize, taken: BreakSet) -> (f64, f64) {
        (self.departure[after * self.sets + taken], self.due(graph, after + 1, taken))
    }

    fn due(&self, graph: &Graph, position: usize, taken: BreakSet) -> f64 {
        let with_break = graph.days[self.day].breaks_after(taken).map(|(next, set)| {
            let begin = self.due(graph, position, set) - next.length;
            if begin >= next.span.earliest { begin } else { f64::NEG_INFINITY }
        });
        with_break.fold(self.latest[position * self.sets + taken], f64::max)
    }
}
