//! A query joined with its model: the stays, days and opening windows that apply to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::query::Query;
use crate::city::Location;
use crate::model::Model;
use crate::problem::Window;

pub struct Context<'a> {
    pub model: &'a Model,
    pub query: &'a Query,
    pub travel_factor: f64,
    /// The days lie end to end on one time line. This is where each begins.
    pub day_starts: Vec<f64>,
    /// For each day, the stay at its start and at its end. A place is stayed at once in a trip.
    pub endpoint_stays: Vec<[f64; 2]>,
    stays: FxHashMap<usize, f64>,
    avoided: FxHashSet<usize>,
    avoided_categories: FxHashSet<usize>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, query: &'a Query) -> Self {
        let ends =
            |elapsed: &mut f64, day: &super::Day| Some(std::mem::replace(elapsed, *elapsed + day.budget));
        let mut context = Self {
            model,
            query,
            travel_factor: query.travel_factor.unwrap_or(1.0),
            day_starts: query.days.iter().scan(0.0, ends).collect(),
            endpoint_stays: Vec::new(),
            stays: query.stays.iter().copied().collect(),
            avoided: query.avoid.iter().copied().collect(),
            avoided_categories: query.avoid_categories.iter().copied().collect(),
        };
        let mut seen = Vec::new();
        let mut first_stay = |location: Location| match location.place() {
            Some(place) if !query.skip_endpoint_stays && !seen.contains(&place) => {
                seen.push(place);
                context.stay(place)
            }
            _ => 0.0,
        };
        context.endpoint_stays =
            query.days.iter().map(|day| [day.start, day.end].map(&mut first_stay)).collect();
        context
    }

    #[inline]
    pub fn stay(&self, place: usize) -> f64 {
        self.stays.get(&place).copied().unwrap_or(self.model.stays[place])
    }

    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.model.places.minutes(from, to) * self.travel_factor
    }

    pub fn is_avoided(&self, place: usize) -> bool {
        self.avoided.contains(&place) || self.avoided_categories.contains(&self.model.places.category(place))
    }

    pub fn is_endpoint(&self, place: usize) -> bool {
        self.query.days.iter().any(|day| [day.start, day.end].contains(&Location::Place(place)))
    }

    /// Minutes from leaving the day's start to reaching its end.
    pub fn free_minutes(&self, day: usize) -> f64 {
        self.query.days[day].budget - self.endpoint_stays[day].iter().sum::<f64>()
    }

    /// When `place` is open on `day`, from that day's start. None if no hours apply to it.
    pub fn hours(&self, place: usize, day: usize) -> Option<Vec<Window>> {
        let (places, clock) = (&self.model.places, &self.query.days[day].clock);
        if clock.is_empty() { None } else { places.hours.windows(place, &places.data, clock) }
    }

    /// Whether the hours leave room for a visit that begins from `earliest` on and ends by `latest`.
    pub fn is_open(&self, place: usize, day: usize, earliest: f64, latest: f64) -> bool {
        let fits =
            |window: &Window| window.open.max(earliest) + self.stay(place) <= window.close.min(latest) + 1e-9;
        self.hours(place, day).is_none_or(|windows| windows.iter().any(fits))
    }

    /// The same windows on the trip's time line. A single day's run past its budget, so that the least
    /// budget that would do can be found.
    pub fn windows(&self, place: Option<usize>, day: usize) -> impl Iterator<Item = Window> + use<> {
        let windows = place.and_then(|place| self.hours(place, day)).unwrap_or_else(|| vec![Window::ALWAYS]);
        let limit = if self.query.days.len() == 1 { f64::INFINITY } else { self.query.days[day].budget };
        let offset = self.day_starts[day];
        let shifted = move |window: Window| Window {
            open: offset + window.open,
            close: offset + window.close.min(limit),
        };
        windows.into_iter().filter(move |window| window.open <= limit).map(shifted)
    }
}
