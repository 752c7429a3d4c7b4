//! A problem with fixed stays and hard rules, for solvers that know no others.

use super::{Bounds, Itinerary, Limit, Prices, Problem, Scope, Slot, Window};
use crate::Matrix;

/// A place that the itinerary leaves out has the stay that is worth a middling rate.
const USUAL_GRADE: usize = 4;

impl Problem {
    /// The problem as it looks from `itinerary`, which is feasible in it and has the same score. Each rule is as hard
    /// as that allows. Any route of the result is one of this problem too.
    pub fn frozen(&self, itinerary: &Itinerary) -> Self {
        let mut frozen = Self { stretch: Vec::new(), may_start_later: false, prices: None, ..self.clone() };
        let Some(prices) = &self.prices else { return frozen };
        (0..self.size()).for_each(|place| frozen.stay[place] += self.stretch_of(place).0[USUAL_GRADE]);
        for route in &itinerary.routes {
            // A shade less, as a timetable with stretched stays may miss an exact fit by rounding.
            let stays = route.places.iter().zip(&route.timings);
            stays.for_each(|(&place, timing)| frozen.stay[place] = self.stay[place].max(timing.stay - 1e-7));
        }
        for (day, route) in itinerary.routes.iter().enumerate() {
            let windows = |place: usize| self.free_windows(prices, day, place, route.places.contains(&place));
            frozen.days[day].windows = Some((0..self.size()).map(windows).collect());
            for place in 0..self.size() {
                frozen.days[day].profit[place] +=
                    self.stretch_of(place).worth(frozen.stay[place] - self.stay[place]);
            }
        }
        frozen.limits.extend(self.hard_quotas(prices, itinerary));
        // What is left, such as the price of waiting, is put on the first leg of every trip.
        let (rest, start) = (itinerary.score - frozen.score(&itinerary.routes), self.days[0].start);
        let legs = frozen.leg_profit.get_or_insert_with(|| Matrix::from_fn(self.size(), |_, _| 0.0));
        legs[start].iter_mut().for_each(|profit| *profit += rest);
        frozen
    }

    /// The windows of the slots that cost nothing. A place of the itinerary keeps all of its own.
    fn free_windows(&self, prices: &Prices, day: usize, place: usize, is_stop: bool) -> Vec<Window> {
        if is_stop || self.required.contains(&place) {
            return self.days[day].windows_of(place).to_vec();
        }
        let is_free = |slot: &Slot| slot.price + prices.of_meals(prices.fixed_meals[day], slot.meals) == 0.0;
        let mut windows: Vec<Window> = Vec::new();
        for slot in self.slots(day, place).filter(is_free) {
            let open = windows.last().map_or(slot.open, |last| slot.open.max(last.close));
            windows.extend((open < slot.close).then_some(Window { open, close: slot.close }));
        }
        windows
    }

    fn hard_quotas(&self, prices: &Prices, itinerary: &Itinerary) -> Vec<Limit> {
        let limit = |places: &[usize], most: &dyn Fn(usize) -> usize| {
            let bounds = |(day, route): (usize, &super::Route)| {
                let count = route.stops().iter().filter(|stop| places.contains(stop)).count();
                Bounds::at_most(most(day).max(count) as f64)
            };
            let days = itinerary.routes.iter().enumerate().map(bounds).collect();
            Limit::count("a quota", places.iter().copied(), Scope::Days(days))
        };
        let is_meal = |&place: &usize| self.priced_slots(0, place).iter().any(|slot| slot.meals != 0);
        let meals: Vec<usize> = (0..self.size()).filter(is_meal).collect();
        let quotas = prices.quotas.iter().map(|quota| limit(&quota.places, &|day| quota.days[day].1));
        quotas.chain((!meals.is_empty()).then(|| limit(&meals, &|_| 1))).collect()
    }
}
