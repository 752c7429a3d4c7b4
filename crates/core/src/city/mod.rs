//! What training starts from: places, and the trips that people made among them.

mod exact_legs;
pub mod geo;
mod habits;
pub mod hours;
pub mod kind;
mod legs;
mod nearby;
mod places;
mod reach;
mod riding;
mod stays;
pub mod streets;
pub mod transit;
mod trips;

use std::sync::Arc;

pub use self::exact_legs::ExactLegs;
pub use self::habits::{Habits, LEAST_STAY, Stay};
pub use self::legs::{Leg, Legs, Mode};
pub use self::nearby::{PointIndex, nearest_neighbours};
pub use self::places::{Admission, Details, Location, PlaceData, Places};
pub use self::reach::Allowance;
pub use self::riding::Riding;
pub use self::stays::{StayRule, Stays};
pub use self::trips::{TripIndex, Trips};
use crate::{Lists, Result, ensure, limits};

/// A run of check-ins at one place. Times are in seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Visit {
    pub place: u32,
    pub arrival: f64,
    pub departure: f64,
}

#[derive(Debug)]
pub struct City {
    pub places: Arc<Places>,
    /// Minutes; NaN where the stay is to be learned.
    pub given_stays: Vec<f64>,
    /// Minutes: what is expected of a stay before any is seen. NaN, or no list, leaves that to the kind of place.
    pub expected_stays: Vec<f64>,
    pub user_ids: Vec<String>,
    /// For each trip: who made it, and its visits in order.
    pub trip_users: Vec<u32>,
    pub visits: Lists<Visit>,
}

impl City {
    pub fn validate(&self) -> Result<()> {
        let (places, trips, most) = (self.places.count(), self.visits.len(), limits::VISITS);
        ensure!(self.visits.items().len() <= most, LimitExceeded, "A city has at most {most} visits.");
        ensure!(
            self.given_stays.len() == places,
            "stay must cover {places} places, not {}.",
            self.given_stays.len()
        );
        let is_stay = |minutes: &f64| minutes.is_nan() || (0.0..=1e6).contains(minutes);
        ensure!(
            self.given_stays.iter().all(is_stay),
            "A stay must be from 0 to 1e6 minutes, or NaN to learn it."
        );
        let covers = self.expected_stays.is_empty() || self.expected_stays.len() == places;
        let is_expected = |minutes: &f64| minutes.is_nan() || (LEAST_STAY..=1e5).contains(minutes);
        ensure!(
            covers && self.expected_stays.iter().all(is_expected),
            "expectedStay must cover {places} places, with {LEAST_STAY} to 1e5 minutes or NaN."
        );
        ensure!(
            self.trip_users.len() == trips,
            "tripUser must cover {trips} trips, not {}.",
            self.trip_users.len()
        );
        ensure!(
            self.trip_users.iter().all(|&user| (user as usize) < self.user_ids.len()),
            "tripUser names an unknown user."
        );
        for (index, &Visit { place, arrival, departure }) in self.visits.items().iter().enumerate() {
            ensure!(
                (place as usize) < places,
                "Visit {index} is to place {place}, but there are only {places}."
            );
            let in_order = -1e15 <= arrival && arrival <= departure && departure <= 1e15;
            ensure!(in_order, "Visit {index} must have times within ±1e15, and not end before it begins.");
        }
        Ok(())
    }

    pub fn expected_stay(&self, place: usize) -> f64 {
        let given = self.expected_stays.get(place).copied().filter(|minutes| !minutes.is_nan());
        given.unwrap_or(self.places.kind(place).custom().stay)
    }

    /// For each of `trips`, its visits without the returns to a place.
    pub fn first_visits(&self, trips: &[usize]) -> Lists<Visit> {
        let mut last_seen = vec![usize::MAX; self.places.count()];
        let mut lists = Lists::default();
        for &trip in trips {
            let is_first =
                |visit: &Visit| std::mem::replace(&mut last_seen[visit.place as usize], trip) != trip;
            lists.push(self.visits[trip].iter().copied().filter(is_first));
        }
        lists
    }
}
