//! What the searches look up about a priced problem, worked out once.

use crate::Lists;
use crate::problem::curve::IDLE;
use crate::problem::{Counters, Curve, Prices, Problem, Rates, Slot, Step};

/// A place or a break, with one of the times at which it can be had. A day's breaks are numbered after the places.
#[derive(Clone, Copy)]
pub struct Visit<'t> {
    pub node: usize,
    pub stay: &'t Curve,
    pub slot: &'t Slot,
}

pub struct DayTable {
    pub horizon: f64,
    /// For each place, and then each break: the slots that its least stay fits.
    pub slots: Lists<Slot>,
    break_stays: Vec<Curve>,
}

pub struct Tables<'p> {
    pub problem: &'p Problem,
    pub prices: &'p Prices,
    pub rates: Rates,
    pub size: usize,
    pub stays: Vec<Curve>,
    pub days: Vec<DayTable>,
    /// The places that are no endpoints.
    pub stops: Vec<usize>,
    /// With the ordered stops, which come first.
    pub required: Vec<usize>,
    pub is_required: Vec<bool>,
    pub counters: Counters,
    /// For each place: the quotas that count it, and its neighbours with the price of parting from each.
    pub quotas_of: Lists<usize>,
    pub neighbours: Lists<(usize, f64)>,
}

impl<'p> Tables<'p> {
    pub fn new(problem: &'p Problem, prices: &'p Prices) -> Self {
        let (size, required) = (problem.size(), problem.required_stops());
        let node_of: Vec<_> = (0..size).map(|place| (!problem.is_endpoint(place)).then_some(place)).collect();
        let mut is_required = vec![false; size];
        required.iter().for_each(|&place| is_required[place] = true);
        let counted = prices.quotas.iter().enumerate();
        let counted =
            counted.flat_map(|(index, quota)| quota.places.iter().map(move |&place| (place, index)));
        let pairs = prices.neighbours.iter().flat_map(|&(a, b, price)| [(a, (b, price)), (b, (a, price))]);
        let longest = problem.longest_route();
        Self {
            problem,
            prices,
            rates: problem.rates(),
            size,
            stays: (0..size).map(|place| problem.stay_curve(place)).collect(),
            days: (0..problem.days.len()).map(|day| DayTable::new(problem, day, longest)).collect(),
            stops: node_of.iter().flatten().copied().collect(),
            counters: Counters::new(&problem.limits, &node_of, size),
            quotas_of: Lists::grouped(size, counted),
            neighbours: Lists::grouped(size, pairs),
            required,
            is_required,
        }
    }

    #[inline(always)]
    pub fn is_break(&self, node: usize) -> bool {
        node >= self.size
    }

    /// What a stop earns at its best stay.
    pub fn worth(&self, day: usize, place: usize) -> f64 {
        self.problem.days[day].profit[place] + self.stays[place].worth[IDLE]
    }

    pub fn breaks(&self, day: usize) -> std::ops::Range<usize> {
        self.size..self.size + self.days[day].break_stays.len()
    }

    /// The ways to have a place or a break on that day, the cheapest first.
    #[inline(always)]
    pub fn visits(&self, day: usize, node: usize) -> impl DoubleEndedIterator<Item = Visit<'_>> {
        let own = &self.days[day];
        let stay = self.stays.get(node).unwrap_or_else(|| &own.break_stays[node - self.size]);
        own.slots[node].iter().map(move |slot| Visit { node, stay, slot })
    }

    /// Where a traveller who was `at` a place is for the visit.
    #[inline(always)]
    pub fn site(&self, at: usize, visit: &Visit) -> usize {
        if self.is_break(visit.node) { at } else { visit.node }
    }

    /// From the curve of leaving the place `at`, to that of leaving the visit. Its profit and meals are not counted.
    #[inline(always)]
    pub fn after(&self, left: &Curve, at: usize, visit: &Visit) -> Option<Curve> {
        let to = self.site(at, visit);
        let travel = Some(self.problem.leg(at, to)).filter(|travel| travel.is_finite())?;
        let left = left.shifted(0.0, self.problem.leg_worth(at, to));
        Some(Step { travel, stay: visit.stay, slot: visit.slot }.after(&self.rates, &left)?.1)
    }
}

impl DayTable {
    fn new(problem: &Problem, day: usize, longest: f64) -> Self {
        let (own, mut slots) = (&problem.days[day], Lists::default());
        let horizon = own.budget.min(longest);
        for (place, stay) in problem.stay.iter().enumerate() {
            let fits = |slot: &Slot| slot.open + stay <= slot.close.min(horizon) * (1.0 + 1e-9);
            slots.push(problem.slots(day, place).filter(fits));
        }
        own.breaks.iter().for_each(|wanted| slots.push([Slot::FREE.within(wanted.window)]));
        Self { horizon, slots, break_stays: own.breaks.iter().map(|own| Curve::fixed(own.length)).collect() }
    }
}
