//! A query joined with its model and the terms of a search: the stays, days and windows that apply.

use rustc_hash::{FxHashMap, FxHashSet};

use super::legs::Legs;
use super::query::{Booking, Cap, Day, Query};
use super::terms::Terms;
use super::timing::{self, DayHours, MEAL_TIMES};
use crate::city::kind::{HourSet, Kind};
use crate::city::{Location, Places, Stay};
use crate::model::Model;
use crate::problem::Window;
use crate::scoring::Situation;

/// A capped category keeps this many candidates for each stop that it may have, so that it cannot crowd out the rest.
const SHARE_OF_A_CAPPED_STOP: usize = 10;
/// A break of this many minutes at a meal time is that meal.
pub const SHORTEST_MEAL: f64 = 30.0;

pub struct Context<'a> {
    pub model: &'a Model,
    pub places: &'a Places,
    pub query: &'a Query,
    pub terms: Terms,
    pub legs: Legs<'a>,
    /// For each day, in minutes.
    pub budgets: Vec<f64>,
    /// For each day, the stay at its start and at its end. A place is stayed at once in a trip.
    pub endpoint_stays: Vec<[f64; 2]>,
    /// Whether some day has places of its own to visit or to avoid.
    pub has_day_rules: bool,
    /// What `max_spend` leaves after the places that the query itself names. Infinite without it.
    pub spare_money: f64,
    stays: FxHashMap<usize, f64>,
    visited: FxHashSet<usize>,
    avoided: FxHashSet<usize>,
    avoided_categories: FxHashSet<usize>,
    /// The categories whose cap is zero.
    barred_categories: FxHashSet<usize>,
    endpoints: Vec<usize>,
    /// Where customary hours guide the trip.
    day_hours: Option<DayHours>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, query: &'a Query, terms: Terms) -> Self {
        let barred = query.category_caps.iter().filter(|cap| cap.most == 0).flat_map(|cap| &cap.categories);
        let mut endpoints: Vec<usize> =
            query.days.iter().flat_map(|day| [day.start, day.end]).filter_map(Location::place).collect();
        endpoints.sort_unstable();
        endpoints.dedup();
        let budget = |day: &Day| if terms.is_same_day { timing::until_bedtime(day) } else { day.budget };
        let budgets: Vec<f64> = query.days.iter().map(budget).collect();
        let has_clock = query.days.iter().any(|day| !day.clock.is_empty());
        let mut context = Self {
            model,
            query,
            terms,
            legs: Legs::new(model.places(), query, terms.max_walk),
            day_hours: (terms.is_guided && has_clock).then(|| DayHours::new(query, &budgets)),
            budgets,
            places: model.places(),
            barred_categories: barred.copied().collect(),
            endpoints,
            endpoint_stays: Vec::new(),
            has_day_rules: query.days.iter().any(Day::has_own_places),
            spare_money: f64::INFINITY,
            visited: query.visited.iter().copied().collect(),
            stays: query.stays.iter().copied().collect(),
            avoided: query.avoid.iter().copied().collect(),
            avoided_categories: query.avoid_categories.iter().copied().collect(),
        };
        // A place that is a stop in its own right is not stayed at again as an endpoint.
        let mut seen = context.required_places();
        let is_spent = |place: usize| context.is_visited(place) && !query.must_visit.contains(&place);
        let mut first_stay = |location: Location| match location.place() {
            Some(place) if !query.skip_endpoint_stays && !seen.contains(&place) && !is_spent(place) => {
                seen.push(place);
                context.stay(place)
            }
            _ => 0.0,
        };
        context.endpoint_stays =
            query.days.iter().map(|day| [day.start, day.end].map(&mut first_stay)).collect();
        context.spare_money = context.money_to_spare();
        context
    }

    #[inline]
    pub fn stay_range(&self, place: usize) -> Stay {
        self.stays.get(&place).map_or(self.model.knowledge.stay(place), |&minutes| Stay::fixed(minutes))
    }

    /// The stay that the search plans with.
    #[inline]
    pub fn stay(&self, place: usize) -> f64 {
        let (Stay { least, usual, most }, ease) = (self.stay_range(place), self.terms.ease);
        if ease <= 1.0 {
            least + (ease * (usual - least)).floor()
        } else {
            usual + ((ease - 1.0) * self.model.knowledge.renown.fame(place) * (most - usual)).floor()
        }
    }

    /// The stay that the query itself gives.
    pub fn given_stay(&self, place: usize) -> Option<f64> {
        self.stays.get(&place).copied()
    }

    /// The stay that scorers were trained with.
    pub fn mean_stay(&self, place: usize) -> f64 {
        self.given_stay(place).unwrap_or(self.model.knowledge.stays[place])
    }

    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.legs.minutes(from, to)
    }

    /// `stays` are [`Self::mean_stay`] and [`Self::stay`].
    pub fn situation<'s>(&'s self, day: usize, stays: [&'s dyn Fn(usize) -> f64; 2]) -> Situation<'s> {
        let Day { start, end, budget, .. } = self.query.days[day];
        Situation {
            places: self.places,
            traveller: &self.query.traveller,
            start,
            end,
            free: if budget.is_finite() { self.free_minutes(day) } else { budget },
            stop_count: self.query.stop_count,
            travel_factor: self.legs.travel_factor,
            riding: self.query.riding,
            stay: stays[0],
            least_stay: stays[1],
        }
    }

    /// Whether the planner may choose the place for a visit.
    #[inline]
    pub fn may_stop_at(&self, place: usize) -> bool {
        let is_barred = !self.barred_categories.is_empty()
            && self.barred_categories.contains(&self.places.category(place));
        !is_barred && self.is_offered(place) && self.may_be_chosen(place)
    }

    /// Whether the planner may choose the place for anything.
    #[inline]
    pub fn may_be_chosen(&self, place: usize) -> bool {
        self.has_enough_visitors(place)
            && !self.is_avoided(place)
            && !self.is_endpoint(place)
            && !self.is_visited(place)
            && self.can_afford(place)
    }

    #[inline]
    pub fn is_visited(&self, place: usize) -> bool {
        !self.visited.is_empty() && self.visited.contains(&place)
    }

    #[inline]
    pub fn is_offered(&self, place: usize) -> bool {
        self.terms.takes_any_kind || self.model.knowledge.is_offered(place, &self.query.traveller)
    }

    #[inline]
    pub fn has_enough_visitors(&self, place: usize) -> bool {
        self.query.least_visitors == 0
            || self.model.knowledge.index.visitors[place] as usize >= self.query.least_visitors
    }

    /// Admits places, best first, until their category has had its share.
    pub fn category_shares(&self) -> impl FnMut(usize) -> bool + use<'a> {
        let shares = |cap: &'a Cap| {
            cap.categories.iter().map(|&category| (category, cap.most.saturating_mul(SHARE_OF_A_CAPPED_STOP)))
        };
        let (mut left, places): (FxHashMap<usize, usize>, _) =
            (self.query.category_caps.iter().flat_map(shares).collect(), self.places);
        move |place| {
            left.get_mut(&places.category(place))
                .is_none_or(|left| std::mem::replace(left, left.saturating_sub(1)) > 0)
        }
    }

    #[inline]
    pub fn is_avoided(&self, place: usize) -> bool {
        self.avoided.contains(&place)
            || (!self.avoided_categories.is_empty()
                && self.avoided_categories.contains(&self.places.category(place)))
    }

    pub fn is_endpoint(&self, place: usize) -> bool {
        self.endpoints.contains(&place)
    }

    /// Minutes from leaving the day's start to reaching its end.
    pub fn free_minutes(&self, day: usize) -> f64 {
        self.budgets[day] - self.endpoint_stays[day].iter().sum::<f64>()
    }

    /// Those minutes, less the day's bookings and breaks.
    pub fn spare_minutes(&self, day: usize) -> f64 {
        self.free_minutes(day) - self.fixed_minutes(day)
    }

    /// Whether a break, or a table that is booked, is the day's meal. Any will do for a meal of None.
    pub fn has_fixed_meal(&self, day: usize, meal: Option<usize>) -> bool {
        let is_table = |booking: &&Booking| {
            booking.location.place().is_some_and(|place| self.places.kind(place) == Kind::Restaurant)
        };
        let booked = self.bookings_on(day).filter(is_table).map(|booking| self.booked_span(booking));
        let rests = self.breaks_on(day).filter(|own| own.1.minutes >= SHORTEST_MEAL).map(|own| own.2);
        let hours = meal.map_or(!0, |meal| MEAL_TIMES[meal]);
        let is_then =
            |span| self.day_hours.as_ref().is_none_or(|own| own.within(day, &[span], 0.0) & hours != 0);
        booked.chain(rests).any(is_then)
    }

    /// When `place` is open on `day`, from that day's start. None if no hours apply to it.
    pub fn hours(&self, place: usize, day: usize) -> Option<Vec<Window>> {
        let (places, clock) = (self.places, &self.query.days[day].clock);
        if clock.is_empty() { None } else { places.hours.windows(place, &places.data, clock) }
    }

    /// If `place` fits `day` as its only stop: the earliest that the visit could begin, and the latest that it could end.
    pub fn span_for(&self, place: usize, day: usize) -> Option<(f64, f64)> {
        let (Day { start, end, .. }, [first, last], here) =
            (&self.query.days[day], self.endpoint_stays[day], Location::Place(place));
        let (from, to) =
            (first + self.minutes(*start, here), self.budgets[day] - last - self.minutes(here, *end));
        (from + self.stay(place) <= to + 1e-9).then_some((from, to))
    }

    /// The meal that a restaurant serves on this trip.
    pub fn meal_at(&self, place: usize) -> Option<usize> {
        let day_hours = self.day_hours.as_ref()?;
        let on_day = |day| {
            self.hours(place, day)
                .map_or(self.customary_hours(place), |open| day_hours.within(day, &open, self.stay(place)))
        };
        day_hours.meal_at(place, (0..self.budgets.len()).map(on_day).fold(0, |all, day| all | day))
    }

    fn customary_hours(&self, place: usize) -> HourSet {
        match &self.model.knowledge.habits {
            Some(habits) if self.terms.is_customary => habits.hours[place],
            _ => !self.places.kind(place).custom().wrong_hours,
        }
    }

    /// When the planner may choose to visit `place`: its hours, or without any, the hours at which people go there.
    /// A restaurant keeps to its meal time.
    pub fn visiting_hours(&self, place: usize, day: usize) -> Option<Vec<Window>> {
        if !self.allows_on(place, day) {
            return Some(Vec::new());
        }
        let open = self.hours(place, day);
        let Some(day_hours) = &self.day_hours else { return open };
        let customary = if open.is_some() { !0 } else { self.customary_hours(place) };
        let meal = (self.places.kind(place) == Kind::Restaurant).then(|| self.meal_at(place)).flatten();
        let guided =
            day_hours.windows(day, customary & meal.map_or(!0, |meal| MEAL_TIMES[meal]), self.stay(place));
        match (open, guided) {
            (Some(open), Some(guided)) => Some(timing::overlap(&open, &guided)),
            (open, guided) => open.or(guided),
        }
    }

    /// Whether the visiting hours leave room for a visit that begins from `earliest` on and ends by `latest`.
    pub fn is_open(&self, place: usize, day: usize, earliest: f64, latest: f64) -> bool {
        self.has_room(place, self.visiting_hours(place, day), earliest, latest)
    }

    /// The same within `hours`.
    pub fn has_room(&self, place: usize, hours: Option<Vec<Window>>, earliest: f64, latest: f64) -> bool {
        let fits =
            |window: &Window| window.open.max(earliest) + self.stay(place) <= window.close.min(latest) + 1e-9;
        hours.is_none_or(|windows| windows.iter().any(fits))
    }
}
