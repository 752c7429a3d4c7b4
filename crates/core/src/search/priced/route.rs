//! One day under search. It keeps the curve of all that comes before each visit, and of all that comes after, so a
//! change is valued, with the best stays for the whole day, in constant time.

use std::ops::Range;

use multiversion::multiversion;

use super::scan::{self, Row};
use super::tables::{Tables, Visit};
use crate::problem::curve::{ENDLESS, IDLE};
use crate::problem::{Curve, MEALS, Meals, Quota};

/// The curves of what comes after only guide, so they are lenient. Whether a route fits is settled going forward.
const LENIENCE: f64 = 1e-9;
/// A price of parting is cut to this part of a unit, so that sums in single precision can be undone exactly.
const PRICE_STEPS: f64 = 256.0;

/// How many stops of a quota a day has, and what one more or one fewer would gain.
#[derive(Clone, Copy)]
pub struct Count {
    stops: usize,
    pub gain_of_more: f64,
    gain_of_fewer: f64,
}

impl Count {
    fn new(quota: &Quota, day: usize, stops: usize) -> Self {
        let gain = |other: usize| quota.cost(day, stops) - quota.cost(day, other);
        Self { stops, gain_of_more: gain(stops + 1), gain_of_fewer: gain(stops.saturating_sub(1)) }
    }
}

#[derive(Clone)]
pub struct Route<'t> {
    pub day: usize,
    /// With the endpoints.
    pub visits: Vec<Visit<'t>>,
    /// For each visit, and for the day's end: where the traveller is before it, and the curve of leaving there.
    pub at: Vec<usize>,
    pub before: Vec<Curve>,
    /// See [`Self::after`]. From the day's end back.
    backward: Vec<Curve>,
    /// What its legs, waits, stays and slots come to, as of [`Self::retime`].
    pub timed: f64,
    /// Its profits, less the prices of its meals and quotas.
    pub counted: f64,
    meals: [u32; MEALS],
    /// For each quota.
    pub counts: Vec<Count>,
    /// For each place, the price of parting from its neighbours on this day.
    pub pull: Row,
}

impl<'t> Route<'t> {
    /// A route without visits, not even its endpoints.
    pub fn new(tables: &Tables, day: usize) -> Self {
        let prices = tables.prices;
        Self {
            day,
            visits: Vec::new(),
            at: vec![tables.problem.days[day].start],
            before: vec![Curve::idling(0.0, tables.problem.most_delay(day))],
            backward: vec![Curve::idling(-tables.days[day].horizon, ENDLESS)],
            pull: scan::row(if prices.neighbours.is_empty() { 0 } else { tables.size }, 0.0, |_| 0.0),
            timed: 0.0,
            counted: -prices.quotas.iter().map(|quota| quota.cost(day, 0)).sum::<f64>(),
            meals: std::array::from_fn(|meal| u32::from(prices.fixed_meals[day] >> meal & 1)),
            counts: prices.quotas.iter().map(|quota| Count::new(quota, day, 0)).collect(),
        }
    }

    /// As `clone_from`, which a derived `Clone` would do by allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.visits.clone_from(&other.visits);
        self.at.clone_from(&other.at);
        self.before.clone_from(&other.before);
        self.backward.clone_from(&other.backward);
        self.pull.clone_from(&other.pull);
        self.counts.clone_from(&other.counts);
        (self.timed, self.counted, self.meals) = (other.timed, other.counted, other.meals);
    }

    /// The positions between the endpoints.
    pub fn inner(&self) -> Range<usize> {
        1..self.visits.len() - 1
    }

    /// The curve from the arrival at a visit on. Its time runs backwards: an arrival at 90 is at −90.
    #[inline(always)]
    pub fn after(&self, position: usize) -> &Curve {
        &self.backward[self.visits.len() - position]
    }

    /// Forgets the curves that depend on the visits at these positions, which have just changed.
    pub fn outdate(&mut self, tables: &Tables, changed: Range<usize>) {
        let breaks =
            self.visits[changed.end..].iter().take_while(|visit| tables.is_break(visit.node)).count();
        self.before.truncate(changed.start + 1);
        self.at.truncate(changed.start + 1);
        self.backward.truncate(self.visits.len() - changed.end - breaks + 1);
    }

    /// The meals that it has at least so many times.
    #[inline]
    pub fn meals_had(&self, times: u32) -> Meals {
        (0..MEALS).fold(0, |had, meal| had | Meals::from(self.meals[meal] >= times) << meal)
    }

    pub fn count_meals(&mut self, tables: &Tables, meals: Meals, is_added: bool) {
        let price = tables.prices.of_meals(self.meals_had(if is_added { 1 } else { 2 }), meals);
        self.counted += if is_added { -price } else { price };
        for (_, count) in self.meals.iter_mut().enumerate().filter(|own| meals >> own.0 & 1 == 1) {
            *count = if is_added { *count + 1 } else { *count - 1 };
        }
    }

    /// What adding a stop does to [`Self::counted`], or taking one away; but for its meals.
    #[inline]
    pub fn worth_of_counting(&self, tables: &Tables, stop: usize, is_added: bool) -> f64 {
        let change = |&quota: &usize| {
            if is_added { self.counts[quota].gain_of_more } else { self.counts[quota].gain_of_fewer }
        };
        let profit = tables.problem.days[self.day].profit[stop];
        tables.quotas_of[stop].iter().map(change).sum::<f64>() + if is_added { profit } else { -profit }
    }

    pub fn count(&mut self, tables: &Tables, stop: usize, is_added: bool) {
        self.counted += self.worth_of_counting(tables, stop, is_added);
        let (pull, sign) = (self.pull.as_flattened_mut(), if is_added { 1.0 } else { -1.0 });
        tables.neighbours[stop].iter().for_each(|&(other, price)| {
            pull[other] += sign * (price * PRICE_STEPS) as u32 as f32 / PRICE_STEPS as f32
        });
        for &quota in &tables.quotas_of[stop] {
            let stops = if is_added { self.counts[quota].stops + 1 } else { self.counts[quota].stops - 1 };
            self.counts[quota] = Count::new(&tables.prices.quotas[quota], self.day, stops);
        }
    }

    /// Works out the curves that are missing. False if the visits do not fit.
    pub fn retime(&mut self, tables: &Tables) -> bool {
        retime(self, tables).is_some()
    }

    /// What putting `new` in place of some visits does to [`Self::timed`]. None if they would not fit.
    pub fn gain(&self, tables: &Tables, replaced: Range<usize>, new: &[Visit]) -> Option<f64> {
        timed_with(self, tables, replaced, new).map(|timed| timed - self.timed)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn retime(route: &mut Route, tables: &Tables) -> Option<()> {
    let (problem, rates, known) = (tables.problem, &tables.rates, route.before.len() - 1);
    let (mut curve, mut at) = (route.before[known], route.at[known]);
    for visit in &route.visits[known..] {
        (curve, at) = (tables.after(&curve, at, visit)?, tables.site(at, visit));
        route.at.push(at);
        route.before.push(curve);
    }
    route.timed = curve.not_after(rates, problem.days[route.day].budget)?.worth[IDLE];

    let last = route.visits.len();
    for index in (1..last + 1 - route.backward.len()).rev() {
        let (Visit { stay, slot, .. }, from, to) =
            (route.visits[index], route.at[index + 1], route.at[last.min(index + 2)]);
        let left = route.after(index + 1).shifted(problem.leg(from, to), problem.leg_worth(from, to));
        let begun = left.not_before(rates, -slot.close).then(stay).not_before(rates, -slot.last_begin);
        route.backward.push(begun.not_after(rates, LENIENCE - slot.open)?.shifted(slot.margin, -slot.price));
    }
    Some(())
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn timed_with(route: &Route, tables: &Tables, replaced: Range<usize>, new: &[Visit]) -> Option<f64> {
    let (mut curve, mut at, mut next) =
        (route.before[replaced.start], route.at[replaced.start], replaced.end);
    for visit in new {
        (curve, at) = (tables.after(&curve, at, visit)?, tables.site(at, visit));
    }
    // A break is taken wherever the visit before it is, so the leg after it changes too.
    while let Some(pause) = route.visits.get(next).filter(|visit| tables.is_break(visit.node)) {
        (curve, next) = (tables.after(&curve, at, pause)?, next + 1);
    }
    let to = route.visits.get(next).map_or(at, |visit| visit.node);
    let (travel, worth) = (tables.problem.leg(at, to), tables.problem.leg_worth(at, to));
    let whole = curve.then(route.after(next));
    (whole.earliest() + travel <= LENIENCE).then(|| whole.at(&tables.rates, -travel) + worth)
}
