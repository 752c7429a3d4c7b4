//! Limits on what the stops weigh together, and the one account of them that all solvers keep.

use serde::{Deserialize, Serialize};

use crate::Lists;

/// Less than the route check allows for rounding, so that what fits here fits there.
const ROUNDING: f64 = 1e-10;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub least: f64,
    pub most: f64,
}

impl Bounds {
    pub const FREE: Self = Self::at_most(f64::INFINITY);

    pub const fn at_most(most: f64) -> Self {
        Self { least: 0.0, most }
    }

    /// Beyond what the bounds can tell apart, a weight would only wipe out the digits of the others.
    #[inline]
    fn counted(self, weight: f64) -> f64 {
        weight.min(2.0 * if self.most.is_finite() { self.most + 1e-300 } else { self.least })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Scope {
    Trip(Bounds),
    /// Bounds for each day.
    Days(Vec<Bounds>),
}

impl Scope {
    pub fn bounds(&self) -> &[Bounds] {
        match self {
            Self::Trip(bounds) => std::slice::from_ref(bounds),
            Self::Days(bounds) => bounds,
        }
    }
}

/// Bounds on the sum of the stops' weights. A cap, a sum of money, a number of stops and "one of these" are all limits.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    /// What an error calls it.
    #[serde(skip)]
    pub name: &'static str,
    /// `(place, weight)`, with weights of zero or more. Other places weigh nothing.
    pub weights: Vec<(usize, f64)>,
    pub scope: Scope,
}

impl Limit {
    /// A limit on how many of `places` are stops.
    pub fn count(name: &'static str, places: impl IntoIterator<Item = usize>, scope: Scope) -> Self {
        Self { name, weights: places.into_iter().map(|place| (place, 1.0)).collect(), scope }
    }

    pub fn has_least(&self) -> bool {
        self.scope.bounds().iter().any(|bounds| bounds.least > 0.0)
    }
}

/// One sum that is bounded: a limit's, for the trip or for one day.
#[derive(Debug, Clone, Copy)]
pub struct Counter {
    pub limit: usize,
    pub day: Option<usize>,
    pub bounds: Bounds,
}

/// Where a node's weight goes: on day `d`, to the counter `first + d · step`.
#[derive(Debug, Clone, Copy, Default)]
struct Entry {
    first: usize,
    step: usize,
    weight: f64,
}

/// A problem's limits, in the nodes of a graph.
#[derive(Debug, Clone, Default)]
pub struct Counters {
    pub list: Vec<Counter>,
    /// The counters that have a least.
    pub demanding: Vec<usize>,
    /// Whether a weight so dwarfs a least that counting it out again leaves more error than the least allows.
    pub mixes_scales: bool,
    /// For each limit, the nodes that weigh anything.
    members: Lists<(usize, f64)>,
    entries: Lists<Entry>,
}

impl Counters {
    /// `node_of` gives the node of each place that can be a stop.
    pub fn new(limits: &[Limit], node_of: &[Option<usize>], nodes: usize) -> Self {
        let (mut list, mut members, mut entries) = (Vec::new(), Lists::default(), Vec::new());
        for (index, limit) in limits.iter().enumerate() {
            let (first, is_daily) = (list.len(), matches!(limit.scope, Scope::Days(_)));
            let counter = |(day, &Bounds { least, most }): (usize, &Bounds)| Counter {
                limit: index,
                day: is_daily.then_some(day),
                bounds: Bounds { least: least * (1.0 - ROUNDING), most: most * (1.0 + ROUNDING) },
            };
            list.extend(limit.scope.bounds().iter().enumerate().map(counter));
            let weights = limit.weights.iter().filter(|entry| entry.1 > 0.0);
            members.push(weights.filter_map(|&(place, weight)| Some((node_of[place]?, weight))));
            let step = usize::from(is_daily);
            entries
                .extend(members[index].iter().map(|&(node, weight)| (node, Entry { first, step, weight })));
        }
        let demanding: Vec<_> = (0..list.len()).filter(|&counter| list[counter].bounds.least > 0.0).collect();
        let mixes_scales = demanding.iter().any(|&counter| {
            let Counter { limit, bounds, .. } = list[counter];
            members[limit].iter().any(|member| bounds.counted(member.1) > 1e3 * bounds.least)
        });
        Self { list, demanding, mixes_scales, members, entries: Lists::grouped(nodes, entries.into_iter()) }
    }

    pub fn members(&self, counter: usize) -> &[(usize, f64)] {
        &self.members[self.list[counter].limit]
    }

    pub fn has_daily(&self) -> bool {
        self.list.iter().any(|counter| counter.day.is_some())
    }

    /// The counters that a stop at `node` on `day` adds to, with its weight in each.
    #[inline]
    pub fn of(&self, node: usize, day: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.entries[node].iter().map(move |entry| (entry.first + day * entry.step, entry.weight))
    }

    /// The most stops that a trip can have, from the limits that all of `stops` nodes count towards.
    pub fn most_stops(&self, stops: usize) -> usize {
        let most = |limit: usize| {
            let lightest = self.members[limit].iter().map(|member| member.1).fold(f64::INFINITY, f64::min);
            let counters = self.list.iter().filter(|counter| counter.limit == limit);
            counters.map(|counter| (counter.bounds.most / lightest).floor()).sum::<f64>() as usize
        };
        let covering = (0..self.members.len()).filter(|&limit| self.members[limit].len() == stops);
        covering.map(most).fold(stops, usize::min)
    }
}

/// What the stops of some routes weigh, for each counter.
#[derive(Debug, Clone)]
pub struct Tally<'c> {
    counters: &'c Counters,
    sums: Vec<f64>,
    /// The sums that pushes have replaced.
    earlier: Vec<f64>,
}

impl<'c> Tally<'c> {
    pub fn new(counters: &'c Counters) -> Self {
        Self { counters, sums: vec![0.0; counters.list.len()], earlier: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.sums.fill(0.0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.sums.copy_from_slice(&other.sums);
    }

    /// Counts a stop in (`sign` 1) or out (−1).
    #[inline]
    pub fn count(&mut self, node: usize, day: usize, sign: f64) {
        for (counter, weight) in self.counters.of(node, day) {
            self.sums[counter] += sign * self.counters.list[counter].bounds.counted(weight);
        }
    }

    /// Counts a stop in, so that [`Self::pop`] can undo it. A subtraction would leave a heavy stop's rounding behind.
    #[inline]
    pub fn push(&mut self, node: usize, day: usize) {
        for (counter, weight) in self.counters.of(node, day) {
            self.earlier.push(self.sums[counter]);
            self.sums[counter] += self.counters.list[counter].bounds.counted(weight);
        }
    }

    /// Restores the sums from before the last push, which was of this stop.
    #[inline]
    pub fn pop(&mut self, node: usize, day: usize) {
        for (counter, _) in self.counters.of(node, day).rev() {
            self.sums[counter] = self.earlier.pop().expect("the stop was pushed");
        }
    }

    /// How much more weight the counter can take.
    #[inline]
    pub fn room(&self, counter: usize) -> f64 {
        self.counters.list[counter].bounds.most - self.sums[counter]
    }

    /// How much more it needs, if that is above zero.
    #[inline]
    pub fn deficit(&self, counter: usize) -> f64 {
        self.counters.list[counter].bounds.least - self.sums[counter]
    }

    /// A counter that has no room for a stop at `node` on `day`.
    #[inline]
    pub fn obstacle(&self, node: usize, day: usize) -> Option<usize> {
        self.counters
            .of(node, day)
            .find(|&(counter, weight)| weight > self.room(counter))
            .map(|entry| entry.0)
    }

    #[inline]
    pub fn admits(&self, node: usize, day: usize) -> bool {
        self.obstacle(node, day).is_none()
    }

    pub fn is_within_mosts(&self) -> bool {
        (0..self.sums.len()).all(|counter| self.room(counter) >= 0.0)
    }

    /// Zero if every least is met. Each that is not adds up to 1.
    #[inline]
    pub fn shortfall(&self) -> f64 {
        let share =
            |&counter: &usize| self.deficit(counter).max(0.0) / self.counters.list[counter].bounds.least;
        self.counters.demanding.iter().map(share).sum()
    }
}
