//! A trip under edit, whose score follows each change without being summed again.

use multiversion::multiversion;

use super::route::Route;
use crate::problem::{Graph, Tally, Worth};

#[derive(Debug, Clone, Copy, PartialEq)]
struct Slot {
    day: u16,
    position: u16,
}

const ABSENT: Slot = Slot { day: u16::MAX, position: 0 };

/// A set of days, as bits.
pub type Days = u32;

pub struct Tour<'g> {
    pub graph: &'g Graph,
    routes: Vec<Route>,
    slots: Vec<Slot>,
    /// What each node's pairs with the stops earn. Empty without pair profits.
    pair_gain: Vec<f64>,
    pub tally: Tally<'g>,
    /// What the stops and their pairs earn.
    earned: f64,
    stop_count: usize,
    /// The days edited since the last copy.
    pub changed: Days,
    /// How far an untimed day may be filled beyond its horizon, for the search to pay off later.
    pub overtime: f64,
    /// Nodes whose legs changed since the local search last looked at them.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl<'g> Tour<'g> {
    pub fn new(graph: &'g Graph, routes: &[Vec<usize>]) -> Self {
        let size = graph.size();
        let mut tour = Self {
            graph,
            routes: (0..graph.days.len()).map(|day| Route::new(graph, day)).collect(),
            slots: vec![ABSENT; size],
            pair_gain: vec![0.0; if graph.pair_profit.is_some() { size } else { 0 }],
            tally: Tally::new(&graph.counters),
            earned: 0.0,
            stop_count: 0,
            changed: 0,
            overtime: 0.0,
            touched: Vec::with_capacity(size),
            is_touched: vec![false; size],
        };
        tour.load(routes);
        tour
    }

    /// Sums everything afresh. Every day then counts as changed.
    pub fn load<R: AsRef<[usize]>>(&mut self, routes: &[R]) {
        self.slots.fill(ABSENT);
        self.pair_gain.fill(0.0);
        self.tally.clear();
        (self.earned, self.stop_count) = (0.0, 0);
        for (day, nodes) in routes.iter().map(R::as_ref).enumerate() {
            self.routes[day].load(self.graph, nodes);
            nodes[1..nodes.len() - 1].iter().for_each(|&node| self.count_in(node, day));
            self.renumber(day, 0, nodes.len());
        }
    }

    /// Becomes `other`, from which it differs only on `days`.
    pub fn copy_from(&mut self, other: &Self, days: Days) {
        each(days).for_each(|day| self.routes[day].copy_from(&other.routes[day]));
        self.slots.copy_from_slice(&other.slots);
        self.pair_gain.copy_from_slice(&other.pair_gain);
        self.tally.copy_from(&other.tally);
        (self.earned, self.stop_count) = (other.earned, other.stop_count);
        self.forget_changes();
    }

    pub fn forget_changes(&mut self) {
        self.changed = 0;
        while self.next_touched().is_some() {}
    }

    #[inline]
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    #[inline]
    pub fn route(&self, day: usize) -> &Route {
        &self.routes[day]
    }

    pub fn all_days(&self) -> Days {
        (1 << self.routes.len()) - 1
    }

    /// The node's day and its position there.
    #[inline]
    pub fn slot(&self, node: usize) -> Option<(usize, usize)> {
        let slot = self.slots[node];
        (slot.day != ABSENT.day).then_some((slot.day.into(), slot.position.into()))
    }

    #[inline]
    pub fn has(&self, node: usize) -> bool {
        self.slots[node].day != ABSENT.day
    }

    pub fn stops(&self) -> impl Iterator<Item = usize> {
        self.routes.iter().flat_map(Route::stops).copied()
    }

    #[inline]
    pub fn stop_count(&self) -> usize {
        self.stop_count
    }

    /// The stop with this index, counting through the days.
    pub fn stop(&self, mut index: usize) -> Option<usize> {
        self.routes.iter().find_map(|route| {
            let found = route.stops().get(index).copied();
            index = index.wrapping_sub(route.stops().len());
            found
        })
    }

    pub fn pair_gains(&self) -> &[f64] {
        &self.pair_gain
    }

    /// What a stop at `node` earns, with its pairs. Its legs are not counted.
    #[inline]
    pub fn gain(&self, node: usize, day: usize) -> f64 {
        self.graph.days[day].profit[node] + self.pair_gain.get(node).unwrap_or(&0.0)
    }

    /// What going by way of `node`, which adds `detour` to the travel, earns beyond the direct leg.
    #[inline]
    pub fn leg_gain_via(&self, from: usize, node: usize, to: usize, detour: f64) -> f64 {
        let earned = self
            .graph
            .leg_profit
            .as_ref()
            .map_or(0.0, |gain| gain[from][node] + gain[node][to] - gain[from][to]);
        earned - self.graph.travel_price * detour
    }

    /// The score that goes with a stop, and the time that it frees.
    #[inline(always)]
    pub fn removal(&self, day: usize, position: usize) -> (f64, f64) {
        let route = &self.routes[day];
        let (node, detour) = (route.nodes[position], route.detour_of(self.graph, position));
        let legs = self.leg_gain_via(route.nodes[position - 1], node, route.nodes[position + 1], detour);
        (self.gain(node, day) + legs, detour + self.graph.stay[node])
    }

    pub fn worth(&self) -> Worth {
        let graph = self.graph;
        let (travel, finish) = self
            .routes
            .iter()
            .fold((0.0, 0.0), |sums, route| (sums.0 + route.travel, sums.1 + route.finish()));
        let mut score = self.earned - graph.travel_price * travel;
        if let Some(profits) = &graph.leg_profit {
            score += self
                .routes
                .iter()
                .flat_map(|route| route.nodes.windows(2))
                .map(|leg| profits[leg[0]][leg[1]])
                .sum::<f64>();
        }
        Worth { score, travel: graph.tie_travel(travel), finish, tolerance: graph.tolerance(score.abs()) }
    }

    /// The time that may still go to travel and stays on the day.
    #[inline]
    pub fn slack(&self, day: usize) -> f64 {
        let route = &self.routes[day];
        self.graph.days[day].horizon - route.busy + if route.is_timed() { 0.0 } else { self.overtime }
    }

    /// By how much the day ends after its horizon. Infinite if it finds a place closed.
    #[inline]
    pub fn lateness(&self, day: usize) -> f64 {
        (self.routes[day].finish() - self.graph.days[day].horizon).max(0.0)
    }

    /// The required stops that are missing, and the shares of the leasts that are not met.
    #[inline]
    pub fn shortfall(&self) -> f64 {
        self.graph.required.iter().filter(|&&node| !self.has(node)).count() as f64 + self.tally.shortfall()
    }

    pub fn insert(&mut self, node: usize, day: usize, after: usize) {
        self.routes[day].insert(self.graph, node, after);
        self.count_in(node, day);
        self.renumber(day, after + 1, self.routes[day].nodes.len());
        (after..after + 3).for_each(|position| self.touch(self.routes[day].nodes[position]));
    }

    /// Takes out these stops, in one pass over each day.
    pub fn remove(&mut self, stops: &[usize]) {
        let (mut days, mut firsts) = (0, [u16::MAX; Days::BITS as usize]);
        for &node in stops {
            let Slot { day, position } = std::mem::replace(&mut self.slots[node], ABSENT);
            debug_assert!(self.graph.is_stop(node) && day != ABSENT.day);
            days |= 1 << day;
            firsts[usize::from(day)] = firsts[usize::from(day)].min(position);
            self.earned -= self.gain(node, day.into());
            self.count(node, day.into(), -1.0);
            self.stop_count -= 1;
        }
        for day in each(days) {
            let Self { slots, touched, is_touched, .. } = self;
            let on_gap = |before, behind| {
                touched.extend(
                    [before, behind]
                        .into_iter()
                        .filter(|&node: &usize| !std::mem::replace(&mut is_touched[node], true)),
                );
            };
            self.routes[day].retain(
                self.graph,
                firsts[day].into(),
                |node| slots[node].day != ABSENT.day,
                on_gap,
            );
            self.renumber(day, firsts[day].into(), self.routes[day].nodes.len());
        }
        if self.graph.counters.mixes_scales {
            self.tally.clear();
            for route in &self.routes {
                route.stops().iter().for_each(|&node| self.tally.count(node, route.day, 1.0));
            }
        }
    }

    /// Lets `edit` put the day's positions `first..=last` in another order.
    pub fn rearrange(&mut self, day: usize, first: usize, last: usize, edit: impl FnOnce(&mut [usize])) {
        self.routes[day].rearrange(self.graph, first, last, edit);
        self.renumber(day, first, last + 1);
    }

    #[inline]
    pub fn touch(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_touched[node], true) {
            self.touched.push(node);
        }
    }

    pub fn touch_all(&mut self) {
        (0..self.graph.size()).for_each(|node| {
            if self.has(node) {
                self.touch(node)
            }
        });
    }

    pub fn touched(&self) -> &[usize] {
        &self.touched
    }

    pub fn next_touched(&mut self) -> Option<usize> {
        self.touched.pop().inspect(|&node| self.is_touched[node] = false)
    }

    fn count_in(&mut self, node: usize, day: usize) {
        self.earned += self.gain(node, day);
        self.count(node, day, 1.0);
        self.stop_count += 1;
    }

    #[inline]
    fn count(&mut self, node: usize, day: usize, sign: f64) {
        if let Some(pairs) = &self.graph.pair_profit {
            add_row(&mut self.pair_gain, &pairs[node], sign);
        }
        self.tally.count(node, day, sign);
    }

    #[inline]
    fn renumber(&mut self, day: usize, from: usize, to: usize) {
        for (position, &node) in (from..).zip(&self.routes[day].nodes[from..to]) {
            self.slots[node] = Slot { day: day as u16, position: position as u16 };
        }
        self.changed |= 1 << day;
    }
}

#[inline]
pub fn each(mut days: Days) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let day = (days != 0).then(|| days.trailing_zeros() as usize);
        days &= days.wrapping_sub(1);
        day
    })
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_row(sums: &mut [f64], row: &[f64], sign: f64) {
    sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += sign * value);
}
