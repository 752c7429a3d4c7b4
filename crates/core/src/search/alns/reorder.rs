//! Local search over the order of a day: 2-opt (§6.2.3) and or-opt, around the nodes that changed.

use std::ops::ControlFlow;

use super::exchange::exchange;
use super::route::Route;
use super::tables::Tables;
use super::tour::Tour;
use crate::problem::{EPSILON, Graph};

/// The longest run of nodes that or-opt moves.
const LONGEST_RUN: usize = 3;
/// In a route of up to this many nodes every position is tried. In a longer one, only a node's neighbours are.
const SHORT_ROUTE: usize = 40;
/// Far more than a descent takes. Moves that undo each other by a wrong price thus cannot go on for ever.
const MOST_MOVES_A_STOP: usize = 50;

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

    #[inline(always)]
    fn is_valid(self, length: usize) -> bool {
        let Self { first, last, after, reversed } = self;
        let changes = if after.wrapping_add(1) == first {
            reversed && first < last
        } else {
            after < first || after > last
        };
        first >= 1 && first <= last && last < length - 1 && after < length - 1 && changes
    }

    /// The first and the last position that changes.
    fn extent(self) -> (usize, usize) {
        (self.first.min(self.after + 1), self.last.max(self.after))
    }

    /// Where the node that comes to a position within the extent stands now.
    #[inline]
    fn source(self, position: usize) -> usize {
        let Self { first, last, after, reversed } = self;
        let length = last - first + 1;
        let begins = if after > last { after + 1 - length } else { after + 1 };
        match position.wrapping_sub(begins) {
            offset if offset >= length => {
                if after > last {
                    position + length
                } else {
                    position - length
                }
            }
            offset if reversed => last - offset,
            offset => first + offset,
        }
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

    /// Breaks off a search with this move if it is an improvement.
    fn try_on(self, graph: &Graph, route: &Route) -> ControlFlow<Self> {
        if self.improves(graph, route) { ControlFlow::Break(self) } else { ControlFlow::Continue(()) }
    }

    /// Whether the move saves travel, and keeps the windows, the fixed order and the leg profits.
    #[inline(always)]
    fn improves(self, graph: &Graph, route: &Route) -> bool {
        if !self.is_valid(route.nodes.len()) {
            return false;
        }
        let Self { first, last, after, reversed } = self;
        let leg = |from: usize, to: usize| graph.travel[route.nodes[from]][route.nodes[to]];
        let (head, tail) = if reversed { (last, first) } else { (first, last) };
        let mut change = leg(after, head) - route.legs[first - 1] - route.legs[last];
        change += match after + 1 == first {
            true => leg(tail, last + 1),
            false => leg(first - 1, last + 1) + leg(tail, after + 1) - route.legs[after],
        };
        if change < -EPSILON && reversed && !graph.is_symmetric() {
            change +=
                (first..last).map(|position| leg(position + 1, position) - route.legs[position]).sum::<f64>();
        }
        change < -EPSILON && (!graph.order_matters(route.day) || self.is_allowed(graph, route))
    }

    fn is_allowed(self, graph: &Graph, route: &Route) -> bool {
        let ((low, high), nodes) = (self.extent(), &route.nodes);
        let moved = (low..=high).map(|position| nodes[self.source(position)]);
        if route.is_timed() {
            let (mut time, mut here) = (route.departure[low - 1], nodes[low - 1]);
            for node in moved.clone() {
                (time, here) = (graph.departure(route.day, node, time + graph.travel[here][node]), node);
                if time > route.latest[high + 1] {
                    return false;
                }
            }
            if time + graph.travel[here][nodes[high + 1]] > route.latest[high + 1]
                || !route.keeps_breaks(graph, low - 1, moved.clone(), high + 1)
            {
                return false;
            }
        }
        let earned = |stops: &mut dyn Iterator<Item = usize>| {
            let step = |(sum, from): (f64, usize), to: usize| (sum + graph.leg_gain(from, to), to);
            stops.chain([nodes[high + 1]]).fold((0.0, nodes[low - 1]), step).0
        };
        (graph.order.len() < 2 || moved.clone().filter_map(|node| graph.rank[node]).is_sorted())
            && (graph.leg_profit.is_none()
                || earned(&mut moved.clone()) >= earned(&mut nodes[low..=high].iter().copied()))
    }
}

/// Makes improving moves until none is left around the touched nodes. True if it made any.
/// Unless `thorough`, only 2-opt is used; with it, also or-opt and moves between days.
pub fn reorder(tour: &mut Tour, tables: &Tables, thorough: bool) -> bool {
    let (mut moves, most_moves) = (0, MOST_MOVES_A_STOP * tour.stop_count());
    while moves <= most_moves
        && let Some(node) = tour.next_touched()
    {
        let Some((day, here)) = tour.slot(node) else { continue };
        if let Some(change) = find_move(tour, tables, day, here, thorough) {
            let (Move { first, last, after, .. }, (low, high)) = (change, change.extent());
            for position in [first - 1, first, last, last + 1, after, after + 1] {
                tour.touch(tour.route(day).nodes[position]);
            }
            tour.rearrange(day, low, high, |nodes| change.apply(nodes));
            moves += 1;
        } else if thorough && tour.routes().len() > 1 {
            moves += usize::from(exchange(tour, tables, day, here));
        }
    }
    moves > 0
}

/// A run of stops that begins or ends at some position, with the travel that taking it out saves.
#[derive(Clone, Copy, Default)]
struct Run {
    first: usize,
    last: usize,
    saving: f64,
    /// The node at its other end.
    far_end: usize,
}

/// An improving move that brings the node at `here` next to a near one.
fn find_move(tour: &Tour, tables: &Tables, day: usize, here: usize, or_opt: bool) -> Option<Move> {
    let (graph, route) = (tour.graph, tour.route(day));
    let (nodes, legs) = (&route.nodes[..], &route.legs[..]);
    let leg = |position: usize| legs.get(position).copied().unwrap_or(f64::NEG_INFINITY);
    let (entering, leaving) = (leg(here.wrapping_sub(1)), leg(here));
    let mut runs = [Run::default(); 2 * LONGEST_RUN - 1];
    for (index, run) in runs.iter_mut().enumerate().filter(|_| or_opt) {
        let extra = index.div_ceil(2);
        let (first, last) =
            if index % 2 == 0 { (here, here + extra) } else { (here.saturating_sub(extra), here) };
        if first > 0 && last < legs.len() {
            let saving = legs[first - 1] + legs[last] - graph.travel[nodes[first - 1]][nodes[last + 1]];
            *run = Run { first, last, saving, far_end: nodes[first + last - here] };
        }
    }
    // A move that pays swaps some leg for a shorter one, so further nodes are left to find it from their side.
    let most_saving = runs.iter().fold(0.0, |most, run| if run.saving > most { run.saving } else { most });
    let reach = entering.max(leaving).max(most_saving);
    let towards = |there: usize, apart: f64| {
        let (low, high) = (here.min(there), here.max(there));
        let (next, previous) = (nodes[legs.len().min(there + 1)], nodes[there.saturating_sub(1)]);
        // The sums below are the moves' savings where travel is symmetric, and spare most of the full tests.
        let (into_next, from_previous) = (graph.travel_into(next), &graph.travel[previous]);
        let (behind, before) = (leg(there) - apart - EPSILON, leg(there.wrapping_sub(1)) - apart - EPSILON);
        let is_hopeful = |saving: f64| saving > 0.0 || !graph.is_symmetric();
        if apart < leaving && is_hopeful(behind + leaving - into_next[nodes[here + 1]]) {
            Move::two_opt(low + 1, high).try_on(graph, route)?;
        }
        if apart < entering && is_hopeful(before + entering - from_previous[nodes[here - 1]]) {
            Move::two_opt(low, high - 1).try_on(graph, route)?;
        }
        for &Run { first, last, saving, far_end } in if apart < most_saving { &runs[..] } else { &[] } {
            let is_elsewhere = (first > 0) & ((there < first) | (there > last));
            if is_elsewhere & (there + 1 != first) & (behind + saving > into_next[far_end]) {
                Move { first, last, after: there, reversed: first != here }.try_on(graph, route)?;
            }
            if is_elsewhere & (there != last + 1) & (before + saving > from_previous[far_end]) {
                Move { first, last, after: there - 1, reversed: last != here }.try_on(graph, route)?;
            }
        }
        ControlFlow::Continue(())
    };
    let found = if nodes.len() <= SHORT_ROUTE {
        let (out_of, into) = (&graph.travel[nodes[here]], graph.travel_into(nodes[here]));
        let apart = |there: usize| {
            if out_of[nodes[there]] < into[nodes[there]] { out_of[nodes[there]] } else { into[nodes[there]] }
        };
        // As bits, so that the test costs no branch.
        let near = (0..nodes.len()).fold(0, |near, there| near | u64::from(apart(there) < reach) << there)
            & !(1 << here);
        bits(near).try_for_each(|there| towards(there, apart(there)))
    } else {
        let near = tables.neighbours(nodes[here]).iter().take_while(|near| f64::from(near.apart) < reach);
        let on_route = near
            .filter_map(|near| Some((tour.slot(near.node as usize)?, near.apart)))
            .filter(|(slot, _)| slot.0 == day);
        on_route
            .map(|(slot, apart)| (slot.1, f64::from(apart)))
            .try_for_each(|(there, apart)| towards(there, apart))
    };
    found.break_value()
}

fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        bit
    })
}
