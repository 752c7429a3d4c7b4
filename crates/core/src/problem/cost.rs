//! The score of a timetable.
//!
//! ```text
//! score = Σ stops (profit + what the stay earns − the price of its slot) + Σ pairs' profit + Σ legs' profit
//!         − travel price · travel − wait price · waiting
//!         − the prices of repeated meals, of missed quotas, and of neighbours that fall on different days
//! ```
//!
//! A problem without [`Prices`] has only the profits and the price of travel.

use serde::{Deserialize, Serialize};

use super::statement::{Problem, Window};
use super::timetable::{Route, Timing};
use crate::Lists;

/// Some of a day's meals, as bits.
pub type Meals = u8;
pub const MEALS: usize = 2;

/// A time at which a place can be visited, and what that costs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    /// The visit begins from `open` to `last_begin`, and ends by `close`.
    pub open: f64,
    pub last_begin: f64,
    pub close: f64,
    /// The place is reached at least so long before the visit begins. That is not counted as waiting.
    pub margin: f64,
    pub price: f64,
    /// The meals that the visit is.
    pub meals: Meals,
}

impl Slot {
    pub const FREE: Self = Self {
        open: 0.0,
        last_begin: f64::INFINITY,
        close: f64::INFINITY,
        margin: 0.0,
        price: 0.0,
        meals: 0,
    };

    /// The visit begins within `span`, and ends at most `overrun` after it.
    pub fn beginning(span: Window, overrun: f64) -> Self {
        Self { open: span.open, last_begin: span.close, close: span.close + overrun, ..Self::FREE }
    }

    pub fn at_price(self, price: f64) -> Self {
        Self { price, ..self }
    }

    pub fn within(self, window: Window) -> Self {
        Self { open: self.open.max(window.open), close: self.close.min(window.close), ..self }
    }

    pub fn holds(&self, timing: &Timing) -> bool {
        const ROUNDING: f64 = 1e-7;
        (self.open - ROUNDING..=self.last_begin + ROUNDING).contains(&timing.begin())
            && timing.departure() <= self.close + ROUNDING
            && timing.wait >= self.margin - ROUNDING
    }
}

/// How many of these places a day should have. The nth too many, or too few, costs n times the price.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Quota {
    pub places: Vec<usize>,
    /// The least and the most, for each day.
    pub days: Vec<(usize, usize)>,
    pub price: f64,
}

impl Quota {
    #[inline]
    pub fn cost(&self, day: usize, count: usize) -> f64 {
        let (least, most) = self.days[day];
        let missed = least.saturating_sub(count) + count.saturating_sub(most);
        self.price * (missed * (missed + 1) / 2) as f64
    }
}

/// What the bending of rules costs. No price rules a route out. With prices, stays earn too.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Prices {
    /// For each unit of time.
    pub wait: f64,
    /// For each day and place, by rising price. The last holds any visit, and a place without any is always free.
    pub slots: Vec<Lists<Slot>>,
    /// For a meal that the day has had already; and for each day, those that it has whatever its stops.
    pub repeated_meal: f64,
    pub fixed_meals: Vec<Meals>,
    pub quotas: Vec<Quota>,
    /// Two places, and the price of having them on different days.
    pub neighbours: Vec<(usize, usize, f64)>,
}

impl Prices {
    /// For a visit that is `meals`, on a day that has `had` some.
    #[inline]
    pub fn of_meals(&self, had: Meals, meals: Meals) -> f64 {
        self.repeated_meal * f64::from((had & meals).count_ones())
    }
}

impl Problem {
    /// The slots of a place, whether or not it is open.
    pub fn priced_slots(&self, day: usize, place: usize) -> &[Slot] {
        match self.prices.as_ref().map(|prices| &prices.slots[day][place]) {
            None | Some([]) => &[Slot::FREE],
            Some(slots) => slots,
        }
    }

    /// The slots of a place within its windows.
    pub fn slots(&self, day: usize, place: usize) -> impl Iterator<Item = Slot> {
        let windows = self.days[day].windows_of(place);
        let within = move |&slot: &Slot| windows.iter().map(move |&window| slot.within(window));
        self.priced_slots(day, place).iter().flat_map(within).filter(|slot| slot.open <= slot.last_begin)
    }

    /// What going directly from one place to another earns.
    #[inline]
    pub fn leg_worth(&self, from: usize, to: usize) -> f64 {
        let profit = self.leg_profit.as_ref().filter(|_| from != to).map_or(0.0, |legs| legs[from][to]);
        profit - self.travel_price * self.leg(from, to)
    }

    /// For a route for each day, whose legs take what their timings say.
    pub fn score(&self, routes: &[Route]) -> f64 {
        let (mut sum, mut earlier) = (0.0, Vec::<usize>::new());
        for (day, route) in self.days.iter().zip(routes) {
            for &stop in route.stops() {
                sum += day.profit[stop];
                if let Some(pairs) = &self.pair_profit {
                    sum += earlier.iter().map(|&other| pairs[stop][other]).sum::<f64>();
                    earlier.push(stop);
                }
            }
            if let Some(legs) = &self.leg_profit {
                let travelled = route.places.windows(2).filter(|leg| leg[0] != leg[1]);
                sum += travelled.map(|leg| legs[leg[0]][leg[1]]).sum::<f64>();
            }
        }
        let priced = self.prices.as_ref().map_or(0.0, |prices| {
            let days = routes.iter().enumerate().map(|(day, route)| self.priced_day(prices, day, route));
            days.sum::<f64>() - self.parting(prices, routes)
        });
        sum - self.travel_price * Route::travel_of(routes) + priced
    }

    fn priced_day(&self, prices: &Prices, day: usize, route: &Route) -> f64 {
        let mut had = prices.fixed_meals[day];
        let mut sum = -prices.wait * route.pauses.iter().map(|pause| pause.timing.wait).sum::<f64>();
        for (&place, timing) in route.places.iter().zip(&route.timings) {
            let slots = self.priced_slots(day, place);
            let slot = slots.iter().find(|slot| slot.holds(timing)).unwrap_or(&slots[slots.len() - 1]);
            sum += self.stretch_of(place).worth(timing.stay - self.stay[place]);
            sum -= prices.wait * (timing.wait - slot.margin) + slot.price + prices.of_meals(had, slot.meals);
            had |= slot.meals;
        }
        let count = |quota: &Quota| route.stops().iter().filter(|stop| quota.places.contains(stop)).count();
        sum - prices.quotas.iter().map(|quota| quota.cost(day, count(quota))).sum::<f64>()
    }

    fn parting(&self, prices: &Prices, routes: &[Route]) -> f64 {
        let mut days = vec![None; self.size()];
        for (day, route) in routes.iter().enumerate() {
            route.stops().iter().for_each(|&stop| days[stop] = Some(day));
        }
        let is_parted = |a: usize, b: usize| days[a].zip(days[b]).is_some_and(|(a, b)| a != b);
        prices.neighbours.iter().filter(|pair| is_parted(pair.0, pair.1)).map(|pair| pair.2).sum()
    }
}
