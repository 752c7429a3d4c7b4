//! Local search over the order of a tour: 2-opt (§6.2.3) and or-opt, around the nodes that changed.

use super::tables::Tables;
use super::tour::Tour;
use crate::problem::{EPSILON, Graph};

/// The longest run of nodes that or-opt moves.
const LONGEST_RUN: usize = 3;

/// Takes out the positions `first..=last` and puts them back behind `after`, perhaps reversed.
/// With `after` just before `first`, that is a 2-opt move.
#[derive(Debug, Clone, Copy)]
struct Move {
    first: usize,
    last: usize,
    after: usize,
    reversed: bool,
}

impl Move {
    fn two_opt(first: usize, last: usize) -> Self {
        Self { first, last, after: first.wrapping_sub(1), reversed: true }
    }

    fn is_valid(self, length: usize) -> bool {
        let Self { first, last, after, reversed } = self;
        let changes = if after.wrapping_add(1) == first {
            reversed && first < last
        } else {
            after < first || after > last
        };
        first >= 1 && first <= last && last < length - 1 && after < length - 1 && changes
    }

    fn apply(self, nodes: &mut [usize]) {
        let Self { first, last, after, reversed } = self;
        if reversed {
            nodes[first..=last].reverse();
        }
        if after > last {
            nodes[first..=after].rotate_left(last - first + 1);
        } else {
            nodes[after + 1..=last].rotate_right(last - first + 1);
        }
    }
}

pub struct Reorderer<'t> {
    tables: &'t Tables,
    or_opt: bool,
    /// On asymmetric times: how much longer the tour up to each position takes backwards.
    backward_excess: Vec<f64>,
    trial: Vec<usize>,
}

impl<'t> Reorderer<'t> {
    pub fn new(tables: &'t Tables, or_opt: bool) -> Self {
        let (backward_excess, trial) = (Vec::with_capacity(tables.stride), Vec::with_capacity(tables.stride));
        Self { tables, or_opt, backward_excess, trial }
    }

    /// Makes improving moves until none is left around the touched nodes. True if it made any.
    pub fn run(&mut self, tour: &mut Tour) -> bool {
        let mut improved = false;
        self.measure(tour);
        while let Some(node) = tour.next_touched() {
            if tour.position(node).is_some_and(|position| self.improve_at(tour, position)) {
                improved = true;
                self.measure(tour);
            }
        }
        improved
    }

    fn measure(&mut self, tour: &Tour) {
        if self.tables.symmetric {
            return;
        }
        let graph = tour.graph;
        self.backward_excess.clear();
        self.backward_excess.push(0.0);
        for (index, leg) in tour.nodes().windows(2).enumerate() {
            let excess = graph.travel(leg[1], leg[0]) - graph.travel(leg[0], leg[1]);
            self.backward_excess.push(self.backward_excess[index] + excess);
        }
    }

    /// Tries the moves that bring the node at `here` next to one of its neighbours.
    fn improve_at(&mut self, tour: &mut Tour, here: usize) -> bool {
        let (graph, nodes) = (tour.graph, tour.nodes());
        let node = nodes[here];
        let travel = |from: usize, to: usize| graph.travel(nodes[from], nodes[to]);
        let last = nodes.len() - 1;
        let (entering, leaving) = (travel(here.saturating_sub(1), here), travel(here, (here + 1).min(last)));
        // The runs that begin or end here, with the time that taking each out saves.
        let mut runs = [(0, 0, 0.0); 2 * LONGEST_RUN - 1];
        for (index, run) in runs.iter_mut().enumerate().filter(|_| self.or_opt) {
            let extra = index.div_ceil(2);
            let (first, end) =
                if index % 2 == 0 { (here, here + extra) } else { (here.saturating_sub(extra), here) };
            if first > 0 && end < last {
                *run = (
                    first,
                    end,
                    travel(first - 1, first) + travel(end, end + 1) - travel(first - 1, end + 1),
                );
            }
        }
        // A move that pays swaps some leg for a shorter one, so further neighbours are left to other nodes.
        let reach = runs.iter().fold(entering.max(leaving), |reach, run| reach.max(run.2));
        for &(neighbour, apart) in self.tables.neighbours[node].iter().take_while(|near| near.1 < reach) {
            let Some(there) = tour.position(neighbour) else { continue };
            let (low, high) = (here.min(there), here.max(there));
            if (apart < leaving && self.attempt(tour, Move::two_opt(low + 1, high)))
                || (apart < entering && self.attempt(tour, Move::two_opt(low, high - 1)))
            {
                return true;
            }
            for &(first, last, _) in runs.iter().filter(|run| apart < run.2) {
                let behind = Move { first, last, after: there, reversed: first != here };
                let before = Move { first, last, after: there.wrapping_sub(1), reversed: last != here };
                if self.attempt(tour, behind) || self.attempt(tour, before) {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn attempt(&mut self, tour: &mut Tour, change: Move) -> bool {
        if !change.is_valid(tour.nodes().len()) {
            return false;
        }
        let time = self.time_change(tour.graph, tour.nodes(), change);
        time < -EPSILON && self.commit(tour, change, time)
    }

    #[inline(always)]
    fn time_change(&self, graph: &Graph, nodes: &[usize], change: Move) -> f64 {
        let Move { first, last, after, reversed } = change;
        let leg = |from: usize, to: usize| graph.leg[nodes[from]][nodes[to]];
        let (head, tail) = if reversed { (last, first) } else { (first, last) };
        let mut time = -leg(first - 1, first) - leg(last, last + 1) + leg(after, head);
        time += if after + 1 == first {
            leg(tail, last + 1)
        } else {
            leg(first - 1, last + 1) + leg(tail, after + 1) - leg(after, after + 1)
        };
        if reversed {
            time += graph.stay[nodes[first]] - graph.stay[nodes[last]];
            if !self.tables.symmetric {
                time += self.backward_excess[last] - self.backward_excess[first];
            }
        }
        time
    }

    fn commit(&mut self, tour: &mut Tour, change: Move, time: f64) -> bool {
        let graph = tour.graph;
        let mut leg_gain = 0.0;
        if graph.order_matters() {
            self.trial.clear();
            self.trial.extend(tour.nodes());
            change.apply(&mut self.trial);
            let earned =
                |nodes: &[usize]| nodes.windows(2).map(|leg| graph.leg_gain(leg[0], leg[1])).sum::<f64>();
            leg_gain = earned(&self.trial) - earned(tour.nodes());
            if leg_gain < 0.0 || graph.finish(&self.trial) > tour.worth().finish {
                return false;
            }
        }
        let Move { first, last, after, .. } = change;
        for position in [first - 1, first, last, last + 1, after, after + 1] {
            tour.touch(tour.nodes()[position]);
        }
        tour.rearrange(first.min(after + 1), last.max(after), (time, leg_gain), |nodes| change.apply(nodes));
        true
    }
}
