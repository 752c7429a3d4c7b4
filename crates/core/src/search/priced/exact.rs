//! Branch and bound over the days' routes, one after the other. A branch carries the curve of its day so far.
//!
//! The bound gives time a price, at each of the grades' rates: no route earns more than the price of the time that is
//! left, plus what each place within reach earns beyond the price of its own.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::tables::{Tables, Visit};
use crate::problem::curve::{GRADES, IDLE};
use crate::problem::{Curve, Meals, Tally};
use crate::random::Random;
use crate::{Control, Lists, Matrix};

/// A better trip must score this much more.
const LEAST_GAIN: f64 = 1e-7;
/// About 100 MB.
const MOST_REMEMBERED: usize = 400_000;
const BRANCHES_A_CHECK: u64 = 64;
/// Deeper than this, the stack would not hold. No such trip could be proved.
const MOST_DEPTH: usize = 300;

const NO_WAY: f64 = -1e150;

type Graded = [f64; GRADES];

#[derive(Clone, Copy)]
struct Branch {
    day: usize,
    at: usize,
    /// With all that the earlier days have earned.
    curve: Curve,
    meals: Meals,
    /// The day's breaks that are taken, as bits.
    breaks: usize,
    /// Stands for which places are the stops of which day.
    key: u128,
}

pub struct Exact<'t> {
    tables: &'t Tables<'t>,
    control: &'t Control,
    /// The least time between two places, by any way.
    quickest: Matrix,
    /// For each place and grade, beyond the price of their time: the most that it earns with half of each of its two legs,
    /// and the most that half of a leg out of it does.
    prizes: Vec<Graded>,
    onward: Vec<Graded>,
    /// For each day, the same for its end and all later days, with the price of those days' time.
    beyond: Vec<Graded>,
    /// For each day, the latest that each place can be reached.
    due: Vec<Vec<f64>>,
    /// For each place, the stops by their way from it. Short ways first, as those dominate the others.
    nearest: Lists<usize>,
    keys: Vec<u128>,
    seen: FxHashMap<(u128, usize, usize, Meals, usize), Curve>,
    routes: Vec<Vec<usize>>,
    day_of: Vec<Option<usize>>,
    tally: Tally<'t>,
    counts: Vec<Vec<usize>>,
    ordered: usize,
    depth: usize,
    /// What is left of it; zero once the search is cut short.
    work: u64,
    bar: f64,
    best: Option<Vec<Vec<usize>>>,
}

/// The best routes that score over `known`, if it finds any, and whether there are proved to be none better.
pub fn search(tables: &Tables, known: f64, work: u64, control: &Control) -> (Option<Vec<Vec<usize>>>, bool) {
    let Some(mut exact) = Exact::new(tables, known, work, control) else { return (None, false) };
    exact.begin_day(0, 0.0, 0);
    (exact.best, exact.work > 0)
}

/// For each grade, the two best legs into a place or out of it: half of what each earns, and its other end.
fn half_legs(tables: &Tables, place: usize, is_inward: bool) -> [[(f64, usize); 2]; GRADES] {
    let (problem, mut best) = (tables.problem, [[(NO_WAY, place); 2]; GRADES]);
    let own_day = problem.days.iter().find(|day| day.start == place || day.end == place);
    let days = own_day.map_or(&problem.days[..], std::slice::from_ref);
    let endpoints = days.iter().map(|day| if is_inward { day.start } else { day.end });
    for other in tables.stops.iter().copied().chain(endpoints).filter(|&other| other != place) {
        let (from, to) = if is_inward { (other, place) } else { (place, other) };
        let (worth, time) = (problem.leg_worth(from, to), problem.leg(from, to));
        for ([first, second], rate) in best.iter_mut().zip(tables.rates).filter(|_| time.is_finite()) {
            let leg = ((worth - rate * time) / 2.0, other);
            if leg.0 > second.0 {
                (*first, *second) = if leg.0 > first.0 { (leg, *first) } else { (*first, leg) };
            }
        }
    }
    best
}

impl<'t> Exact<'t> {
    fn new(tables: &'t Tables, known: f64, work: u64, control: &'t Control) -> Option<Self> {
        let (problem, size, days) = (tables.problem, tables.size, tables.days.len());
        let mut quickest = Matrix::from_fn(size, |from, to| problem.leg(from, to));
        for &via in &tables.stops {
            let onward = Some(quickest[via].to_vec()).filter(|_| !control.should_stop())?;
            for from in 0..size {
                let there = quickest[from][via] + problem.stay[via];
                let shorten = |(time, on): (&mut f64, &f64)| {
                    *time = if there + on < *time { there + on } else { *time }
                };
                quickest[from].iter_mut().zip(&onward).for_each(shorten);
            }
        }
        let (entering, leaving): (Vec<_>, Vec<_>) =
            (0..size).map(|place| (half_legs(tables, place, true), half_legs(tables, place, false))).unzip();
        let stay = |place: usize, grade: usize| {
            tables.stays[place].worth[grade] - tables.rates[grade] * tables.stays[place].time[grade]
        };
        let stop_prize = |place: usize| {
            let profit = |day: usize| {
                Some(problem.days[day].profit[place] - tables.days[day].slots[place].first()?.price)
            };
            let profit = (0..days).filter_map(profit).fold(NO_WAY, f64::max);
            from_fn(|grade| {
                // It is not left for the place that it is reached from.
                let ([first, second], [next, other]) = (entering[place][grade], leaving[place][grade]);
                let legs = if first.1 == next.1 {
                    (first.0 + other.0).max(second.0 + next.0)
                } else {
                    first.0 + next.0
                };
                (profit + stay(place, grade) + legs).max(if tables.is_required[place] {
                    f64::MIN
                } else {
                    0.0
                })
            })
        };
        let onward: Vec<Graded> = leaving.iter().map(|legs| legs.map(|best| best[0].0)).collect();
        let (mut beyond, mut later) = (vec![[0.0; GRADES]; days], [0.0; GRADES]);
        for (index, day) in problem.days.iter().enumerate().rev() {
            let end = |grade: usize| entering[day.end][grade][0].0 + stay(day.end, grade);
            beyond[index] =
                from_fn(|grade| later[grade] + end(grade) + tables.rates[grade] * tables.days[index].horizon);
            later = from_fn(|grade| beyond[index][grade] + stay(day.start, grade) + onward[day.start][grade]);
        }
        let due = |day: usize| {
            let (own, end) = (&tables.days[day], problem.days[day].end);
            let latest = |place: usize| {
                let leaves =
                    own.horizon - if place == end { 0.0 } else { quickest[place][end] + problem.stay[end] };
                let begins = own.slots[place]
                    .iter()
                    .map(|slot| slot.last_begin.min(slot.close.min(leaves) - problem.stay[place]));
                begins.fold(f64::MIN, f64::max) + 1e-9 * own.horizon
            };
            (0..size).map(latest).collect()
        };
        let mut nearest = Lists::default();
        for from in 0..size {
            let mut stops = tables.stops.clone();
            stops.sort_unstable_by(|&a, &b| problem.leg(from, a).total_cmp(&problem.leg(from, b)));
            nearest.push(stops);
        }
        let mut random = Random::new(0, 0);
        let mut key = |_| (0..4).fold(0, |key, _| key << 32 | random.below(1 << 32) as u128);
        Some(Self {
            tables,
            control,
            prizes: (0..size).map(stop_prize).collect(),
            due: (0..days).map(due).collect(),
            keys: (0..size * days).map(&mut key).collect(),
            seen: FxHashMap::default(),
            routes: Vec::new(),
            day_of: vec![None; size],
            tally: Tally::new(&tables.counters),
            counts: vec![vec![0; tables.prices.quotas.len()]; days],
            ordered: 0,
            depth: 0,
            bar: known + LEAST_GAIN,
            best: None,
            beyond,
            nearest,
            onward,
            quickest,
            work,
        })
    }

    fn begin_day(&mut self, day: usize, earned: f64, key: u128) {
        let (tables, problem) = (self.tables, self.tables.problem);
        let Some(own) = problem.days.get(day) else {
            let is_whole = tables.required.iter().all(|&place| self.day_of[place].is_some());
            if earned > self.bar && is_whole && self.tally.shortfall() == 0.0 {
                (self.best, self.bar) = (Some(self.routes.clone()), earned + LEAST_GAIN);
            }
            return;
        };
        let curve = Curve::idling(0.0, problem.most_delay(day)).shifted(0.0, earned);
        let outset =
            Branch { day, at: own.start, curve, meals: tables.prices.fixed_meals[day], breaks: 0, key };
        self.routes.push(vec![own.start]);
        for visit in tables.visits(day, own.start) {
            self.after(&outset, &visit).into_iter().for_each(|next| self.explore(&next));
        }
        self.routes.pop();
    }

    fn after(&self, branch: &Branch, visit: &Visit) -> Option<Branch> {
        let (tables, meals) = (self.tables, visit.slot.meals);
        let curve = tables.after(&branch.curve, branch.at, visit)?;
        let curve = curve.shifted(0.0, -tables.prices.of_meals(branch.meals, meals));
        Some(Branch { at: tables.site(branch.at, visit), curve, meals: branch.meals | meals, ..*branch })
    }

    fn explore(&mut self, branch: &Branch) {
        if self.depth > MOST_DEPTH
            || (self.work.is_multiple_of(BRANCHES_A_CHECK) && self.control.should_stop())
        {
            self.work = 0;
        }
        self.work = self.work.saturating_sub(1);
        if self.work == 0 || self.is_dominated(branch) {
            return;
        }
        let Some(prizes) = self.prizes_left(branch).filter(|prizes| self.may_beat(branch, prizes)) else {
            return;
        };
        let (tables, day) = (self.tables, branch.day);
        self.depth += 1;
        self.end_day(branch);
        for (bit, node) in tables.breaks(day).enumerate().filter(|own| branch.breaks >> own.0 & 1 == 0) {
            let rested = tables.visits(day, node).find_map(|visit| self.after(branch, &visit));
            rested
                .into_iter()
                .for_each(|next| self.explore(&Branch { breaks: branch.breaks | 1 << bit, ..next }));
        }
        for index in self.nearest.range(branch.at) {
            let place = self.nearest.items()[index];
            let is_in_time =
                branch.curve.earliest() + tables.problem.leg(branch.at, place) <= self.due[day][place];
            if is_in_time && self.work > 0 && self.day_of[place].is_none() && self.tally.admits(place, day) {
                self.stop_at(branch, place, &from_fn(|grade| prizes[grade] - self.prizes[place][grade]));
            }
        }
        self.depth -= 1;
    }

    /// `prizes` are those of the other places that are left.
    fn stop_at(&mut self, branch: &Branch, place: usize, prizes: &Graded) {
        let (tables, day, order) = (self.tables, branch.day, &self.tables.problem.order);
        let is_next = order.get(self.ordered) == Some(&place);
        if !is_next && order.contains(&place) {
            return;
        }
        let is_parted = |other: usize| self.day_of[other].is_some_and(|own| own != day);
        let parting: f64 =
            tables.neighbours[place].iter().filter(|own| is_parted(own.0)).map(|own| own.1).sum();
        let (profit, key) = (tables.problem.days[day].profit[place], self.keys[day * tables.size + place]);
        let excess = |&quota: &usize| {
            let (own, count) = (&tables.prices.quotas[quota], self.counts[day][quota]);
            (own.cost(day, count + 1) - own.cost(day, count)).max(0.0)
        };
        let cost = parting + tables.quotas_of[place].iter().map(excess).sum::<f64>();
        for visit in tables.visits(day, place) {
            let Some(next) = self.after(branch, &visit) else { continue };
            let next =
                Branch { curve: next.curve.shifted(0.0, profit - cost), key: branch.key ^ key, ..next };
            if !self.may_beat(&next, prizes) {
                continue;
            }
            self.routes[day].push(place);
            self.tally.push(place, day);
            tables.quotas_of[place].iter().for_each(|&quota| self.counts[day][quota] += 1);
            (self.day_of[place], self.ordered) = (Some(day), self.ordered + usize::from(is_next));
            self.explore(&next);
            (self.day_of[place], self.ordered) = (None, self.ordered - usize::from(is_next));
            tables.quotas_of[place].iter().for_each(|&quota| self.counts[day][quota] -= 1);
            self.tally.pop(place, day);
            self.routes[day].pop();
        }
    }

    fn end_day(&mut self, branch: &Branch) {
        let (tables, day, own) = (self.tables, branch.day, &self.tables.problem.days[branch.day]);
        let lacks = |&counter: &usize| {
            tables.counters.list[counter].day == Some(day) && self.tally.deficit(counter) > 0.0
        };
        if branch.breaks + 1 != 1 << own.breaks.len() || tables.counters.demanding.iter().any(lacks) {
            return;
        }
        let ends = tables.visits(day, own.end).filter_map(|visit| self.after(branch, &visit));
        let worths = ends.filter_map(|end| Some(end.curve.not_after(&tables.rates, own.budget)?.worth[IDLE]));
        let Some(worth) = worths.reduce(f64::max) else { return };
        // The stops that were too many have paid already.
        let quotas = tables.prices.quotas.iter().zip(&self.counts[day]);
        let quotas = quotas.map(|(quota, &count)| quota.cost(day, count.min(quota.days[day].0)));
        let earned = worth - quotas.sum::<f64>();
        self.routes[day].push(own.end);
        self.begin_day(day + 1, earned, branch.key);
        self.routes[day].pop();
    }

    /// Whether an earlier branch came to the same point with the same stops, and is as good.
    fn is_dominated(&mut self, &Branch { day, at, curve, meals, breaks, key }: &Branch) -> bool {
        let (rates, has_room) = (&self.tables.rates, self.seen.len() < MOST_REMEMBERED);
        match self.seen.get_mut(&(key, day, at, meals, breaks)) {
            Some(known) if known.dominates(rates, &curve) => return true,
            Some(known) => *known = curve,
            None if has_room => drop(self.seen.insert((key, day, at, meals, breaks), curve)),
            None => (),
        }
        false
    }

    /// The sum of the prizes within reach. None if a required stop or the day's end is not.
    fn prizes_left(&self, &Branch { day, at, curve, .. }: &Branch) -> Option<Graded> {
        let (tables, mut sum) = (self.tables, [0.0; GRADES]);
        let is_in_reach = |place: usize| curve.earliest() + self.quickest[at][place] <= self.due[day][place];
        for &place in tables.stops.iter().filter(|&&place| self.day_of[place].is_none()) {
            if day + 1 < tables.days.len() || (is_in_reach(place) && self.tally.admits(place, day)) {
                sum = from_fn(|grade| sum[grade] + self.prizes[place][grade]);
            } else if tables.is_required[place] {
                return None;
            }
        }
        is_in_reach(tables.problem.days[day].end).then_some(sum)
    }

    fn may_beat(&self, Branch { day, at, curve, .. }: &Branch, prizes: &Graded) -> bool {
        (0..=IDLE).all(|grade| {
            let so_far = curve.worth[grade] - self.tables.rates[grade] * curve.time[grade];
            so_far + self.onward[*at][grade] + prizes[grade] + self.beyond[*day][grade] > self.bar
        })
    }
}
