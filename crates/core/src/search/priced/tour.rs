//! A whole trip under search: its days' routes, and what is counted across them.

use super::route::Route;
use super::tables::{Tables, Visit};
use crate::problem::{self, Itinerary, Tally};

/// A smaller gain is rounding.
pub const LEAST_GAIN: f64 = 1e-7;

/// Where and how a place or a break could be added, and what the score would gain.
#[derive(Clone, Copy)]
pub struct Insertion<'t> {
    pub day: usize,
    pub position: usize,
    pub visit: Visit<'t>,
    pub gain: f64,
}

#[derive(Clone)]
pub struct Tour<'t> {
    pub tables: &'t Tables<'t>,
    pub routes: Vec<Route<'t>>,
    /// For each place, the day on which it is a stop.
    pub day_of: Vec<Option<u8>>,
    pub tally: Tally<'t>,
    /// The price of the neighbours that are on different days.
    parting: f64,
    /// The days that have changed since [`Self::copy_changes`], as bits.
    pub changed: u32,
}

impl<'t> Tour<'t> {
    /// Each day straight from its start to its end, which is left as late as it can be. None if that does not fit.
    pub fn direct(tables: &'t Tables) -> Option<Self> {
        let mut tour = Self::blank(tables);
        for (index, day) in tables.problem.days.iter().enumerate() {
            let latest = tables.visits(index, day.end).max_by(|a, b| a.slot.close.total_cmp(&b.slot.close));
            tour.put(index, 0, tables.visits(index, day.start).next()?);
            tour.put(index, 1, latest?);
        }
        tour.retime().then_some(tour)
    }

    pub fn along(tables: &'t Tables, itinerary: &Itinerary) -> Option<Self> {
        let mut tour = Self::blank(tables);
        for (day, problem::Route { places, timings, pauses, .. }) in itinerary.routes.iter().enumerate() {
            for (index, (&place, timing)) in places.iter().zip(timings).enumerate() {
                let pauses = pauses.iter().filter(|pause| pause.after == index);
                let pauses = pauses.map(|pause| (tables.size + pause.index, &pause.timing));
                for (node, timing) in [(place, timing)].into_iter().chain(pauses) {
                    let visit = tables.visits(day, node).find(|visit| visit.slot.holds(timing))?;
                    tour.put(day, tour.routes[day].visits.len(), visit);
                }
            }
        }
        tour.retime().then_some(tour)
    }

    fn blank(tables: &'t Tables) -> Self {
        Self {
            tables,
            routes: (0..tables.days.len()).map(|day| Route::new(tables, day)).collect(),
            day_of: vec![None; tables.size],
            tally: Tally::new(&tables.counters),
            parting: 0.0,
            changed: 0,
        }
    }

    pub fn score(&self) -> f64 {
        self.routes.iter().map(|route| route.timed + route.counted).sum::<f64>() - self.parting
    }

    pub fn travel_cost(&self) -> f64 {
        let (problem, legs) = (self.tables.problem, self.routes.iter().flat_map(|route| route.at.windows(2)));
        problem.travel_price * legs.map(|leg| problem.leg(leg[0], leg[1])).sum::<f64>()
    }

    pub fn places(&self) -> Vec<Vec<usize>> {
        let places = |route: &Route| {
            route.visits.iter().map(|visit| visit.node).filter(|&node| !self.tables.is_break(node)).collect()
        };
        self.routes.iter().map(places).collect()
    }

    pub fn changed_days(&self) -> impl Iterator<Item = usize> + use<> {
        let changed = self.changed;
        (0..self.routes.len()).filter(move |day| changed >> day & 1 == 1)
    }

    /// Becomes `other`, from which it differs only on the days that either has changed.
    pub fn copy_changes(&mut self, other: &mut Self) {
        self.changed |= std::mem::take(&mut other.changed);
        self.changed_days().for_each(|day| self.routes[day].copy_from(&other.routes[day]));
        self.day_of.copy_from_slice(&other.day_of);
        self.tally.copy_from(&other.tally);
        (self.parting, self.changed) = (other.parting, 0);
    }

    /// False if a changed day does not fit.
    pub fn retime(&mut self) -> bool {
        self.changed_days().all(|day| self.routes[day].retime(self.tables))
    }

    /// Adds a visit, and leaves its day to be timed.
    pub fn put(&mut self, day: usize, position: usize, visit: Visit<'t>) {
        self.routes[day].visits.insert(position, visit);
        self.routes[day].outdate(self.tables, position..position + 1);
        self.count(day, visit, true);
    }

    /// Takes a visit away, and leaves its day to be timed.
    pub fn take(&mut self, day: usize, position: usize) -> Visit<'t> {
        let visit = self.routes[day].visits.remove(position);
        self.routes[day].outdate(self.tables, position..position);
        self.count(day, visit, false);
        visit
    }

    pub fn insert(&mut self, Insertion { day, position, visit, .. }: Insertion<'t>) -> bool {
        self.put(day, position, visit);
        self.routes[day].retime(self.tables)
    }

    fn count(&mut self, day: usize, Visit { node, slot, .. }: Visit, is_added: bool) {
        let (tables, sign) = (self.tables, if is_added { 1.0 } else { -1.0 });
        let problem::Day { start, end, .. } = tables.problem.days[day];
        self.changed |= 1 << day;
        self.routes[day].count_meals(tables, slot.meals, is_added);
        if !tables.is_break(node) && node != start && node != end {
            self.routes[day].count(tables, node, is_added);
            self.tally.count(node, day, sign);
            self.parting += sign * self.parting_from(node, day);
            self.day_of[node] = is_added.then_some(day as u8);
        }
    }

    /// The price of having the place on that day, for its neighbours on others.
    #[inline]
    pub fn parting_from(&self, place: usize, day: usize) -> f64 {
        let others = self.routes.iter().filter(|route| route.day != day);
        others.filter_map(|route| route.pull.as_flattened().get(place)).map(|&price| f64::from(price)).sum()
    }

    /// The day and the position of a stop.
    pub fn find(&self, place: usize) -> Option<(usize, usize)> {
        let day = usize::from(self.day_of[place]?);
        Some((day, self.routes[day].visits.iter().position(|visit| visit.node == place)?))
    }

    pub fn keeps_order(&self) -> bool {
        self.tables.problem.order.iter().filter_map(|&place| self.find(place)).is_sorted()
    }

    /// The best way to add a place or a break, if the day's limits admit it. Each position comes with a bound on its gain.
    pub fn best_insertion(
        &self,
        day: usize,
        node: usize,
        positions: impl Iterator<Item = (usize, f64)>,
    ) -> Option<Insertion<'t>> {
        let (tables, route, mut best) = (self.tables, &self.routes[day], None::<Insertion>);
        let counted = match tables.is_break(node) {
            true => 0.0,
            false if !self.tally.admits(node, day) => return None,
            false => route.worth_of_counting(tables, node, true) - self.parting_from(node, day),
        };
        let had = route.meals_had(1);
        for (position, bound) in positions {
            for visit in tables.visits(day, node) {
                if best.is_some_and(|best| best.gain >= bound - 1e-3) {
                    break;
                }
                let Some(timed) = route.gain(tables, position..position, &[visit]) else { continue };
                let gain = timed + counted - tables.prices.of_meals(had, visit.slot.meals);
                if best.is_none_or(|best| gain > best.gain) {
                    best = Some(Insertion { day, position, visit, gain });
                }
            }
        }
        best
    }

    pub fn insertion_within(
        &self,
        day: usize,
        node: usize,
        positions: impl Iterator<Item = usize>,
    ) -> Option<Insertion<'t>> {
        self.best_insertion(day, node, positions.map(|position| (position, f64::INFINITY)))
    }

    pub fn insertion_on(&self, day: usize, node: usize) -> Option<Insertion<'t>> {
        self.insertion_within(day, node, 1..self.routes[day].visits.len())
    }

    /// What the score gains if a stop goes. None if it is required, or the day would not fit without it.
    pub fn gain_of_removal(&self, day: usize, position: usize) -> Option<f64> {
        let (tables, route) = (self.tables, &self.routes[day]);
        let Visit { node, slot, .. } = route.visits[position];
        let is_needed = |(counter, weight): (usize, f64)| {
            tables.counters.list[counter].bounds.least > 0.0 && self.tally.deficit(counter) + weight > 0.0
        };
        if tables.is_break(node) || tables.is_required[node] || tables.counters.of(node, day).any(is_needed) {
            return None;
        }
        let counted = route.worth_of_counting(tables, node, false)
            + tables.prices.of_meals(route.meals_had(2), slot.meals)
            + self.parting_from(node, day);
        Some(route.gain(tables, position..position + 1, &[])? + counted)
    }
}
