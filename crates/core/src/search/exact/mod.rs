//! Depth-first branch and bound over trips, extended one node at a time and one day after another.
//!
//! A partial trip is given up for three reasons. A required stop or a limit's least is out of reach, by shortest
//! paths and not by direct legs. Or a fractional knapsack over the time that is left in all days shows that it
//! cannot beat the best trip so far. Or another with the same stops and breaks, at the same place on the same day,
//! scores as much and is no later; it is then followed only as far as it could win a tie.

mod bound;
mod dominance;

use std::ops::Range;

pub use self::bound::UpperBounds;
use self::bound::{Item, Knapsack, best_few};
use self::dominance::{Memo, Standing, has_quicker_order};
use super::outcome::{Found, Outcome};
use crate::Control;
use crate::problem::{BreakSet, EPSILON, Graph, Tally, Worth};

/// Work between two looks at the clock: about 20 µs.
const POLL_WORK: u64 = 2_000;

/// Work is counted in nodes looked at, so an allowance gives the same answer on every machine.
#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    pub work: u64,
    /// Until this much work is done, the search also follows trips that can at best win a tie.
    pub tie_work: u64,
    /// Stop at the first feasible trip.
    pub first_only: bool,
}

pub fn search(
    graph: &Graph,
    bounds: &UpperBounds,
    incumbent: Option<Found>,
    allowance: Allowance,
    control: &Control,
) -> Outcome {
    match graph.size() {
        ..=64 => Search::<1>::run(graph, bounds, incumbent, allowance, control),
        65..=256 => Search::<4>::run(graph, bounds, incumbent, allowance, control),
        _ => Search::<33>::run(graph, bounds, incumbent, allowance, control),
    }
}

/// A partial trip, as it leaves its last node.
#[derive(Debug, Clone, Copy)]
struct Label {
    day: usize,
    last: usize,
    time: f64,
    /// Of this day's breaks.
    taken: BreakSet,
    score: f64,
    /// The part of the score that depends on the order of the stops and on their days.
    order_score: f64,
    /// As it counts in a tie.
    travel: f64,
    earlier_finishes: f64,
    /// Another label has been explored that scores as much in every completion.
    ties_only: bool,
}

struct Search<'a, const WORDS: usize> {
    graph: &'a Graph,
    bounds: &'a UpperBounds,
    control: &'a Control,
    allowance: Allowance,
    /// The days so far, end to end, and where the current one begins.
    path: Vec<usize>,
    day_begins: usize,
    visited: [u64; WORDS],
    stops: usize,
    /// Required nodes not yet on the path, and ordered ones that are.
    missing: usize,
    ordered: usize,
    tally: Tally<'a>,
    has_daily_limits: bool,
    /// The candidates of each depth, one list after the other.
    items: Vec<Item>,
    /// For each depth, a row with what each node's pairs with the stops earn. Taking a huge profit off a shared
    /// row again would wipe out the small ones.
    pair_gains: Vec<f64>,
    values: Vec<f64>,
    memo: Memo<WORDS>,
    incumbent: Found,
    work: u64,
    next_poll: u64,
    skipped_ties: bool,
    stopped: bool,
}

impl<'a, const WORDS: usize> Search<'a, WORDS> {
    fn run(
        graph: &'a Graph,
        bounds: &'a UpperBounds,
        incumbent: Option<Found>,
        allowance: Allowance,
        control: &'a Control,
    ) -> Outcome {
        let first = &graph.days[0];
        let mut search = Self {
            graph,
            bounds,
            control,
            allowance,
            path: vec![first.start],
            day_begins: 0,
            visited: [0; WORDS],
            stops: 0,
            missing: graph.required.len(),
            ordered: 0,
            tally: Tally::new(&graph.counters),
            has_daily_limits: graph.counters.has_daily(),
            items: graph
                .stops()
                .map(|node| bounds.item(graph, node, bounds.outlooks[0].value[node], 0))
                .collect(),
            pair_gains: vec![0.0; graph.size()],
            values: Vec::new(),
            memo: Memo::default(),
            incumbent: incumbent.unwrap_or(Found { routes: Vec::new(), worth: Worth::NONE }),
            work: 0,
            next_poll: POLL_WORK,
            skipped_ties: false,
            stopped: false,
        };
        search.items.sort_unstable_by(|a, b| b.density.total_cmp(&a.density));
        let outset = Label {
            day: 0,
            last: first.start,
            time: first.outset,
            taken: 0,
            score: 0.0,
            order_score: 0.0,
            travel: 0.0,
            earlier_finishes: 0.0,
            ties_only: false,
        };
        search.visit(&outset, 0..graph.stops().len());
        Outcome {
            proved: !search.stopped,
            ties_settled: !search.stopped && !search.skipped_ties,
            best: Some(search.incumbent).filter(|best| !best.routes.is_empty()),
        }
    }

    /// Explores every way on from the path: straight on, or after a break.
    fn visit(&mut self, label: &Label, inherited: Range<usize>) {
        let day = &self.graph.days[label.day];
        if day.breaks_after(label.taken).any(|next| next.0.end(label.time) == f64::INFINITY) {
            return;
        }
        self.go_on(label, inherited.clone());
        for (next, taken) in day.breaks_after(label.taken) {
            let rested = Label { time: next.end(label.time), taken, ..*label };
            if let Some(rested) = self.unless_dominated(rested).filter(|_| !self.stopped) {
                self.visit(&rested, inherited.clone());
            }
        }
    }

    fn go_on(&mut self, label: &Label, inherited: Range<usize>) {
        let (graph, bounds, Label { day, last, time, .. }) = (self.graph, self.bounds, *label);
        let is_last_day = day + 1 == graph.days.len();
        let Worth { score, tolerance, .. } = self.incumbent.worth;
        if is_last_day && (label.score >= score - tolerance || graph.leg_profit.is_some()) {
            self.complete(label);
        }
        let today = bounds.outlooks[day].capacity - graph.days[day].rest_after(label.taken);
        let (first, capacity) = (self.items.len(), bounds.capacity(today, last, time));
        if self.list_candidates(label, capacity, inherited) && (self.items.len() > first || !is_last_day) {
            let candidates = first..self.items.len();
            let packed = bounds.knapsack(&self.items[candidates.clone()], capacity);
            let base = label.score + bounds.fixed_value(graph, day, last);
            let upper_bound = self.upper_bound(label, base, &packed, candidates.clone());
            let (legs, to_end, horizon) =
                (&graph.travel[last], &bounds.outlooks[day].to_end, graph.days[day].horizon);
            for index in candidates.clone() {
                if !self.is_promising(upper_bound) {
                    break;
                }
                let item = self.items[index];
                let leaves = graph.departure(day, item.node, time + legs[item.node]);
                let value = bounds.value_via(&packed, &item, bounds.capacity(today, item.node, leaves));
                let Worth { score, tolerance, .. } = self.incumbent.worth;
                let is_hopeless = base + value < score - 1000.0 * tolerance;
                let fits = leaves + to_end[item.node] <= horizon + EPSILON;
                if !is_hopeless && fits {
                    self.extend(label, item.node, leaves, candidates.clone());
                }
            }
            if !is_last_day && self.is_promising(upper_bound) {
                self.begin_next_day(label, candidates);
            }
        }
        self.items.truncate(first);
    }

    /// The label after going on to `node`, which is left at `time`. The node's own profit is not in it.
    #[inline(always)]
    fn after_leg(&self, label: &Label, node: usize, time: f64) -> Label {
        let (graph, travel) = (self.graph, self.graph.travel[label.last][node]);
        let earned = graph.leg_gain(label.last, node) - graph.travel_price * travel;
        Label {
            last: node,
            time,
            score: label.score + earned,
            order_score: label.order_score + earned,
            travel: label.travel + graph.tie_travel(travel),
            ..*label
        }
    }

    /// The label at the day's end, if that is reached in time and with every break taken.
    #[inline(always)]
    fn end_day(&self, label: &Label) -> Option<Label> {
        let (graph, day) = (self.graph, &self.graph.days[label.day]);
        let finish = graph.departure(label.day, day.end, label.time + graph.travel[label.last][day.end]);
        (finish <= day.horizon && label.taken + 1 == day.break_sets())
            .then(|| self.after_leg(label, day.end, finish))
    }

    fn complete(&mut self, label: &Label) {
        let Some(Label { score, travel, time, earlier_finishes, last, .. }) = self.end_day(label) else {
            return;
        };
        let worth = Worth { score, travel, finish: earlier_finishes + time, tolerance: 0.0 };
        if self.missing == 0 && worth.beats(self.incumbent.worth) && self.tally.shortfall() == 0.0 {
            let path = [&self.path[..], &[last]].concat();
            let days = path.split_inclusive(|&node| !self.graph.is_stop(node) && node % 2 == 1);
            self.incumbent = Found::new(self.graph, days.map(<[usize]>::to_vec).collect());
            self.stopped |= self.allowance.first_only;
        }
    }

    fn begin_next_day(&mut self, label: &Label, candidates: Range<usize>) {
        let Some(ended) = self.end_day(label) else { return };
        let (counters, next) = (&self.graph.counters, &self.graph.days[label.day + 1]);
        let is_unmet = |&counter: &usize| {
            counters.list[counter].day == Some(label.day) && self.tally.deficit(counter) > 0.0
        };
        if counters.demanding.iter().any(is_unmet) {
            return;
        }
        let earlier_finishes = ended.earlier_finishes + ended.time;
        let morning = Label {
            day: label.day + 1,
            last: next.start,
            time: next.outset,
            taken: 0,
            earlier_finishes,
            ..ended
        };
        let Some(morning) = self.unless_dominated(morning) else { return };
        self.path.extend([ended.last, next.start]);
        let day_began = std::mem::replace(&mut self.day_begins, self.path.len() - 1);
        self.visit(&morning, candidates);
        self.day_begins = day_began;
        self.path.truncate(self.path.len() - 2);
    }

    /// Appends the nodes still within reach, by falling density. False if the path is a dead end.
    fn list_candidates(&mut self, label: &Label, capacity: f64, inherited: Range<usize>) -> bool {
        let (graph, bounds, first, Label { day, last, time, .. }) =
            (self.graph, self.bounds, self.items.len(), *label);
        self.spend(inherited.len() as u64 + 4);
        let room = bounds.most_stops(capacity + EPSILON).min(graph.most_stops - self.stops);
        let partners = room.min(inherited.len()).saturating_sub(1);
        let (least_time, outlook, horizon) =
            (&bounds.least_time[last], &bounds.outlooks[day], graph.days[day].horizon);
        let pair_gains = &self.pair_gains[self.pair_gains.len() - graph.size()..];
        let (is_timed, spare) = (graph.days[day].is_timed, horizon - time + EPSILON);
        let has_limits = !graph.counters.list.is_empty();
        for index in inherited {
            let node = self.items[index].node;
            if node == last {
                continue;
            }
            let obstacle = if has_limits { self.tally.obstacle(node, day) } else { None };
            let is_candidate = match obstacle {
                None if is_timed => {
                    graph.departure(day, node, time + least_time[node] - EPSILON) + outlook.to_end[node]
                        <= horizon
                        || outlook.has_later_day[node]
                }
                None => {
                    least_time[node] + outlook.visit_and_end[node] <= spare || outlook.has_later_day[node]
                }
                Some(counter) => outlook.has_later_day[node] && graph.counters.list[counter].day.is_some(),
            };
            if is_candidate {
                // The parent's order is nearly right, so insertion sorts it in about one pass.
                let item = bounds.item(graph, node, outlook.value[node] + pair_gains[node], partners);
                self.items.push(item);
                let listed = &mut self.items[first..];
                let mut slot = listed.len() - 1;
                while slot > 0 && listed[slot - 1].density < item.density {
                    listed[slot] = listed[slot - 1];
                    slot -= 1;
                }
                listed[slot] = item;
            } else if graph.is_required[node] {
                return false;
            }
        }
        graph
            .counters
            .demanding
            .iter()
            .all(|&counter| self.can_meet(counter, day, room, &self.items[first..]))
    }

    /// Whether `room` of the items could still bring a counter up to its least.
    fn can_meet(&self, counter: usize, today: usize, room: usize, items: &[Item]) -> bool {
        let (counters, deficit) = (&self.graph.counters, self.tally.deficit(counter));
        if deficit <= 0.0 {
            return true;
        }
        let day = counters.list[counter].day.unwrap_or(today);
        let weights =
            items.iter().flat_map(|item| counters.of(item.node, day)).filter(|entry| entry.0 == counter);
        let (sum, heaviest) =
            weights.fold((0.0, 0.0), |(sum, heaviest), (_, weight)| (sum + weight, weight.max(heaviest)));
        deficit <= f64::min(sum, heaviest * room as f64)
    }

    /// The best that any completion of the path could be.
    fn upper_bound(
        &mut self,
        label: &Label,
        base: f64,
        packed: &Knapsack,
        candidates: Range<usize>,
    ) -> Worth {
        let (graph, outlook, items) = (self.graph, &self.bounds.outlooks[label.day], &self.items[candidates]);
        let soonest = label.time + outlook.to_end[label.last] + outlook.later_finishes;
        // A completion that only equals the bound has every item that the knapsack has.
        let (mut value, mut travel, mut finish) =
            (packed.value, packed.travel, soonest.max(outlook.horizons - packed.unused));
        let count = graph.most_stops - self.stops;
        if count < items.len() {
            (value, travel, finish) = (value.min(best_few(items, count, &mut self.values)), 0.0, soonest);
        }
        let mut score = base + value;
        if label.ties_only && score > self.incumbent.worth.score + self.incumbent.worth.tolerance {
            (score, travel, finish) = (self.incumbent.worth.score, 0.0, soonest);
        }
        let travel =
            label.travel + graph.tie_travel(travel + self.bounds.fixed_travel(label.day, label.last));
        Worth { score, travel, finish: label.earlier_finishes + finish, tolerance: 0.0 }
    }

    fn is_promising(&mut self, upper_bound: Worth) -> bool {
        let incumbent = self.incumbent.worth;
        if self.stopped || upper_bound.score > incumbent.score + incumbent.tolerance {
            return !self.stopped;
        }
        let may_win_tie = upper_bound.score.is_finite() && upper_bound.beats(incumbent);
        let has_time = self.work <= self.allowance.tie_work;
        self.skipped_ties |= may_win_tie && !has_time;
        may_win_tie && has_time
    }

    /// Goes on to `node`, which is left at `time`.
    fn extend(&mut self, label: &Label, node: usize, time: f64, candidates: Range<usize>) {
        let (graph, day) = (self.graph, label.day);
        self.spend((self.path.len() - self.day_begins) as u64 / 2 + 1);
        if graph.rank[node].is_some_and(|rank| rank != self.ordered)
            || (self.has_daily_limits && !self.tally.admits(node, day))
            || (!graph.order_matters(day) && has_quicker_order(graph, &self.path[self.day_begins..], node))
        {
            return;
        }
        let (mut next, profit) = (self.after_leg(label, node, time), graph.days[day].profit[node]);
        next.score += profit + self.pair_gains[self.pair_gains.len() - graph.size() + node];
        if day > 0 {
            next.order_score += profit - graph.days[0].profit[node];
        }
        self.visited[node / 64] ^= 1 << (node % 64);
        if let Some(next) = if self.path.len() >= 3 { self.unless_dominated(next) } else { Some(next) } {
            self.push(node, day);
            self.visit(&next, candidates);
            self.pop(node, day);
        }
        self.visited[node / 64] ^= 1 << (node % 64);
    }

    #[inline]
    fn unless_dominated(&mut self, label: Label) -> Option<Label> {
        // Where scales are mixed, order scores are sums in which the small terms are lost. And after the first day,
        // the visited set does not tell what today's stops weigh.
        let has_weighed = self.has_daily_limits && self.graph.is_stop(label.last);
        if label.day > 0 && (has_weighed || self.graph.mixes_scales()) {
            return Some(label);
        }
        match self.memo.rank(self.visited, &label) {
            Standing::New => Some(label),
            Standing::TiesOnly => Some(Label { ties_only: true, ..label }),
            Standing::Dominated => None,
        }
    }

    fn push(&mut self, node: usize, day: usize) {
        let graph = self.graph;
        self.path.push(node);
        self.stops += 1;
        self.missing -= usize::from(graph.is_required[node]);
        self.ordered += usize::from(graph.rank[node].is_some());
        self.tally.push(node, day);
        if let Some(pairs) = &graph.pair_profit {
            let row = self.pair_gains.len();
            self.pair_gains.extend_from_within(row - graph.size()..);
            self.pair_gains[row..].iter_mut().zip(&pairs[node]).for_each(|(gain, pair)| *gain += pair);
        }
    }

    fn pop(&mut self, node: usize, day: usize) {
        let graph = self.graph;
        self.path.pop();
        self.stops -= 1;
        self.missing += usize::from(graph.is_required[node]);
        self.ordered -= usize::from(graph.rank[node].is_some());
        self.tally.pop(node, day);
        if graph.pair_profit.is_some() {
            self.pair_gains.truncate(self.pair_gains.len() - graph.size());
        }
    }

    fn spend(&mut self, work: u64) {
        self.work += work;
        self.stopped |= self.work > self.allowance.work;
        if self.work >= self.next_poll {
            self.next_poll = self.work + POLL_WORK;
            self.stopped |= self.control.should_stop();
        }
    }
}
