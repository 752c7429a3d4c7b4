//! A query joined with its model and the terms of a search: the stays, days and windows that apply.

mod fixed;
mod terms;
mod timetabled;

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::fixed::MEAL_TIMES;
pub use self::terms::Terms;
pub use self::timetabled::{Clock, Timetabled, start_of};
use super::query::{Day, Query};
use super::weights::{LONGEST_WALK, RIDE};
use crate::city::hours::{DayHours, until_bedtime};
use crate::city::kind::Kind;
use crate::city::{Admission, Legs, Location, Places, Stay};
use crate::model::Model;
use crate::problem::{Meals, Window};
use crate::scoring::{Liking, Likings, Situation};

pub struct Context<'a> {
    pub model: &'a Model,
    pub places: &'a Places,
    pub query: &'a Query,
    pub terms: Terms,
    pub legs: Legs<'a>,
    /// If the query rides by a timetable that covers any of its days. `legs` then only estimates.
    pub timetabled: Option<Timetabled<'a>>,
    likings: Likings,
    /// For each day, in minutes.
    pub budgets: Vec<f64>,
    /// For each day, the stay at its start and at its end. A place is stayed at once in a trip.
    pub endpoint_stays: Vec<[f64; 2]>,
    /// Whether some day has places of its own to visit or to avoid.
    pub has_day_rules: bool,
    /// What `max_spend` leaves after the places that the query itself names. Infinite without it.
    pub spare_money: f64,
    /// For each day, if it is a real one with a clock.
    pub day_hours: Vec<Option<DayHours>>,
    /// For each day, the meals that it has whatever its stops.
    pub fixed_meals: Vec<Meals>,
    /// The places that must be stops, each once: those that the query lists, and then those that are only booked.
    pub required: Vec<usize>,
    stays: FxHashMap<usize, f64>,
    visited: FxHashSet<usize>,
    avoided: FxHashSet<usize>,
    avoided_categories: FxHashSet<usize>,
    /// The categories whose cap is zero.
    barred_categories: FxHashSet<usize>,
    endpoints: FxHashSet<usize>,
    /// The opening hours that have been worked out, by place and day.
    known_hours: RefCell<FxHashMap<[usize; 2], Option<Vec<Window>>>>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, query: &'a Query, terms: Terms) -> Self {
        let barred = query.category_caps.iter().filter(|cap| cap.most == 0).flat_map(|cap| &cap.categories);
        let endpoints = query.days.iter().flat_map(|day| [day.start, day.end]);
        let budget =
            |day: &Day| day.clock.first().filter(|_| terms.is_same_day).map_or(day.budget, until_bedtime);
        let budgets: Vec<f64> = query.days.iter().map(budget).collect();
        let (places, travel_factor) = (model.places(), query.travel_factor.unwrap_or(1.0));
        let longest_walk = query.max_walk.unwrap_or(if terms.is_real { LONGEST_WALK } else { f64::INFINITY });
        let (riding, may_guess) = (query.riding, terms.is_real);
        let hours = |(day, &budget): (&Day, _)| DayHours::new(&day.clock, budget).filter(|_| terms.is_real);
        let mut context = Self {
            model,
            query,
            terms,
            legs: Legs { places, travel_factor, riding, ride_price: RIDE, longest_walk, may_guess },
            timetabled: Timetabled::new(places, query, longest_walk),
            likings: Likings::new(&model.knowledge, &query.traveller, terms.is_real),
            day_hours: query.days.iter().zip(&budgets).map(hours).collect(),
            fixed_meals: Vec::new(),
            required: Vec::new(),
            budgets,
            places,
            barred_categories: barred.copied().collect(),
            endpoints: endpoints.filter_map(Location::place).collect(),
            known_hours: RefCell::default(),
            endpoint_stays: Vec::new(),
            has_day_rules: query.days.iter().any(Day::has_own_places),
            spare_money: f64::INFINITY,
            visited: query.visited.iter().copied().collect(),
            stays: query.stays.iter().copied().collect(),
            avoided: query.avoid.iter().copied().collect(),
            avoided_categories: query.avoid_categories.iter().copied().collect(),
        };
        // A place that is a stop in its own right is not stayed at again as an endpoint.
        context.required = context.required_places();
        let mut seen = context.required.clone();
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
        context.fixed_meals = (0..query.days.len()).map(|day| context.meals_of(day)).collect();
        context
    }

    #[inline]
    pub fn stay_range(&self, place: usize) -> Stay {
        self.given_stay(place).map_or_else(|| self.model.knowledge.stay(place), Stay::fixed)
    }

    /// The shortest stay that the search may make.
    pub fn stay(&self, place: usize) -> f64 {
        let Stay { least, usual, .. } = self.stay_range(place);
        least + (self.terms.stay_share * (usual - least)) as u32 as f64
    }

    /// The stay that the query itself gives.
    pub fn given_stay(&self, place: usize) -> Option<f64> {
        if self.stays.is_empty() { None } else { self.stays.get(&place).copied() }
    }

    /// The stay that scorers were trained with.
    pub fn mean_stay(&self, place: usize) -> f64 {
        self.given_stay(place).unwrap_or(self.model.knowledge.stays[place])
    }

    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.legs.minutes(from, to)
    }

    /// `stays` are [`Self::mean_stay`] and [`Self::stay`].
    pub fn situation<'s>(&'s self, day: usize, stays: [&'s dyn Fn(usize) -> f64; 2]) -> Situation<'s> {
        let Day { start, end, budget, .. } = self.query.days[day];
        Situation {
            places: self.places,
            traveller: &self.query.traveller,
            likings: &self.likings,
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
    pub fn may_stop_at(&self, place: usize) -> bool {
        let is_barred = self.barred_categories.contains(&self.places.category(place));
        !is_barred && self.is_offered(place) && !self.is_passed(place) && self.may_be_chosen(place)
    }

    /// Whether the planner may choose the place for anything.
    pub fn may_be_chosen(&self, place: usize) -> bool {
        let is_ruled_out = self.is_avoided(place) || self.is_endpoint(place) || self.is_visited(place);
        !is_ruled_out && self.has_enough_visitors(place) && self.can_afford(place)
    }

    pub fn liking(&self, place: usize) -> Liking {
        self.likings.of(&self.model.knowledge, place)
    }

    pub fn is_visited(&self, place: usize) -> bool {
        self.visited.contains(&place)
    }

    pub fn is_offered(&self, place: usize) -> bool {
        self.terms.takes_any_kind || self.model.knowledge.is_offered(place, &self.likings)
    }

    pub fn is_passed(&self, place: usize) -> bool {
        !self.terms.takes_any_kind && self.model.knowledge.is_passed(place, &self.likings)
    }

    pub fn is_a_look(&self, place: usize) -> bool {
        self.places.admission(place) == Admission::Look
    }

    pub fn has_enough_visitors(&self, place: usize) -> bool {
        self.model.knowledge.index.visitors[place] as usize >= self.query.least_visitors
    }

    pub fn is_restaurant(&self, place: usize) -> bool {
        self.places.kind(place) == Kind::Restaurant
    }

    /// Whether a way round by another place can never be better than the direct leg.
    pub fn is_metric(&self) -> bool {
        self.legs.are_metric() && self.terms.max_walk.is_infinite()
    }

    /// How an error names the day: not at all if it is the only one.
    pub fn named_day(&self, day: usize) -> Option<usize> {
        (self.budgets.len() > 1).then_some(day)
    }

    pub fn is_avoided(&self, place: usize) -> bool {
        self.avoided.contains(&place) || self.avoided_categories.contains(&self.places.category(place))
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

    pub fn mean_free_minutes(&self) -> f64 {
        self.days().map(|day| self.free_minutes(day)).sum::<f64>() / self.budgets.len() as f64
    }

    pub fn days(&self) -> std::ops::Range<usize> {
        0..self.budgets.len()
    }

    /// When `place` is open on `day`, from that day's start. None if no hours apply to it.
    pub fn hours(&self, place: usize, day: usize) -> Option<Vec<Window>> {
        let (places, clock) = (self.places, &self.query.days[day].clock);
        if clock.is_empty() || !places.hours.are_known(place, &places.data) {
            return None;
        }
        let work_out = || places.hours.windows(place, &places.data, clock);
        self.known_hours.borrow_mut().entry([place, day]).or_insert_with(work_out).clone()
    }

    /// If `place` fits `day` as its only stop: the earliest that the visit could begin, and the latest that it could end.
    pub fn span_for(&self, place: usize, day: usize) -> Option<Window> {
        let (&Day { start, end, .. }, here) = (&self.query.days[day], Location::Place(place));
        let open = self.endpoint_stays[day][0] + self.minutes(start, here);
        let close = self.budgets[day] - self.endpoint_stays[day][1] - self.minutes(here, end);
        (open + self.stay(place) <= close + 1e-9).then_some(Window { open, close })
    }

    /// Whether the day allows the place, and its hours leave room for a visit within one of `spans`.
    pub fn is_open(&self, place: usize, day: usize, spans: impl IntoIterator<Item = Window>) -> bool {
        let (hours, stay) = (self.hours(place, day), self.stay(place));
        let hours = hours.as_deref().unwrap_or(&[Window::ALWAYS]);
        let fits = |span: Window| hours.iter().any(|open| open.within(span).length() >= stay - 1e-9);
        self.allows_on(place, day) && spans.into_iter().any(fits)
    }

    pub fn whole_day(&self, day: usize) -> Window {
        Window { open: 0.0, close: self.budgets[day] }
    }
}
