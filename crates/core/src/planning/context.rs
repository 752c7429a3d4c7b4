//! A query joined with its model: the stays, days and opening windows that apply to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::query::{Cap, Query};
use crate::Matrix;
use crate::city::{Location, Places};
use crate::model::Model;
use crate::problem::Window;
use crate::scoring::Situation;

/// A capped category keeps this many candidates for each stop that it may have, so that it cannot crowd out the rest.
const SHARE_OF_A_CAPPED_STOP: usize = 10;

pub struct Context<'a> {
    pub model: &'a Model,
    pub places: &'a Places,
    pub query: &'a Query,
    pub travel_factor: f64,
    /// For each day, the stay at its start and at its end. A place is stayed at once in a trip.
    pub endpoint_stays: Vec<[f64; 2]>,
    stays: FxHashMap<usize, f64>,
    avoided: FxHashSet<usize>,
    avoided_categories: FxHashSet<usize>,
    /// The categories whose cap is zero.
    barred_categories: FxHashSet<usize>,
    endpoints: Vec<usize>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, query: &'a Query) -> Self {
        let barred = query.category_caps.iter().filter(|cap| cap.most == 0).flat_map(|cap| &cap.categories);
        let mut endpoints: Vec<usize> =
            query.days.iter().flat_map(|day| [day.start, day.end]).filter_map(Location::place).collect();
        endpoints.sort_unstable();
        endpoints.dedup();
        let mut context = Self {
            model,
            query,
            travel_factor: query.travel_factor.unwrap_or(1.0),
            places: model.places(),
            barred_categories: barred.copied().collect(),
            endpoints,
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
        self.stays.get(&place).copied().unwrap_or(self.model.knowledge.stays[place])
    }

    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.places.minutes(from, to) * self.travel_factor
    }

    pub fn travel_among(&self, locations: &[Location]) -> Matrix {
        let leg = |from: usize, to: usize| self.minutes(locations[from], locations[to]);
        if self.places.is_metric() {
            Matrix::from_pairs(locations.len(), leg)
        } else {
            Matrix::from_fn(locations.len(), leg)
        }
    }

    /// The least that a stop at `place` adds to the travel of a route, whose `legs` are given.
    pub fn least_detour(&self, place: usize, route: &[Location], legs: &[f64]) -> f64 {
        let (here, is_symmetric) = (Location::Place(place), self.places.is_metric());
        let (mut entering, mut least) = (self.minutes(route[0], here), f64::INFINITY);
        for (&next, leg) in route[1..].iter().zip(legs) {
            let leaving = self.minutes(here, next);
            least = least.min(entering + leaving - leg);
            entering = if is_symmetric { leaving } else { self.minutes(next, here) };
        }
        least.max(0.0)
    }

    pub fn situation<'s>(&'s self, day: usize, stay: &'s dyn Fn(usize) -> f64) -> Situation<'s> {
        Situation {
            places: self.places,
            traveller: &self.query.traveller,
            start: self.query.days[day].start,
            end: self.query.days[day].end,
            free: self.free_minutes(day),
            stop_count: self.query.stop_count,
            travel_factor: self.travel_factor,
            stay,
        }
    }

    /// Whether the planner may choose the place.
    #[inline]
    pub fn may_stop_at(&self, place: usize) -> bool {
        let is_barred = !self.barred_categories.is_empty()
            && self.barred_categories.contains(&self.places.category(place));
        !is_barred && !self.is_avoided(place) && !self.is_endpoint(place)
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
        self.query.days[day].budget - self.endpoint_stays[day].iter().sum::<f64>()
    }

    /// When `place` is open on `day`, from that day's start. None if no hours apply to it.
    pub fn hours(&self, place: usize, day: usize) -> Option<Vec<Window>> {
        let (places, clock) = (self.places, &self.query.days[day].clock);
        if clock.is_empty() { None } else { places.hours.windows(place, &places.data, clock) }
    }

    /// Whether the hours leave room for a visit that begins from `earliest` on and ends by `latest`.
    pub fn is_open(&self, place: usize, day: usize, earliest: f64, latest: f64) -> bool {
        let fits =
            |window: &Window| window.open.max(earliest) + self.stay(place) <= window.close.min(latest) + 1e-9;
        self.hours(place, day).is_none_or(|windows| windows.iter().any(fits))
    }
}
