//! The training trips, as a model remembers them: who went where, in what order.

use serde::{Deserialize, Serialize};

use super::Places;
use crate::{Lists, Result, ensure};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Trips {
    pub users: Vec<u32>,
    /// Each place once, at its first visit.
    pub places: Lists,
}

impl Trips {
    pub fn validate(&self, places: usize, users: usize) -> Result<()> {
        self.places.validate("The trips")?;
        ensure!(self.users.len() == self.places.len(), "Each trip needs a user.");
        ensure!(self.users.iter().all(|&user| (user as usize) < users), "A trip names an unknown user.");
        ensure!(
            self.places.items().iter().all(|&place| (place as usize) < places),
            "A trip names an unknown place."
        );
        Ok(())
    }
}

/// Look-ups into [`Trips`], rebuilt when a model is opened.
#[derive(Debug)]
pub struct TripIndex {
    pub of_user: Lists,
    /// For each place, the trips that visit it and some other place.
    pub through_place: Lists,
    /// For each place, the trips that visit it, and those that do so between two other places.
    pub visits: Vec<u32>,
    pub stopovers: Vec<u32>,
    /// For each place, the people who have been there.
    pub visitors: Vec<u32>,
    pub category_visits: Vec<u32>,
    pub category_sizes: Vec<u32>,
}

impl TripIndex {
    pub fn new(trips: &Trips, places: &Places, users: usize) -> Self {
        let (mut visits, mut stopovers) = (vec![0; places.count()], vec![0; places.count()]);
        for trip in trips.places.iter() {
            for (position, &place) in trip.iter().enumerate() {
                visits[place as usize] += 1;
                stopovers[place as usize] += u32::from(position > 0 && position + 1 < trip.len());
            }
        }
        let (mut category_visits, mut category_sizes) =
            (vec![0; places.category_count], vec![0; places.category_count]);
        for (place, count) in visits.iter().enumerate() {
            category_visits[places.category(place)] += count;
            category_sizes[places.category(place)] += 1;
        }
        let longer = trips.places.iter().enumerate().filter(|(_, trip)| trip.len() > 1);
        let passes =
            longer.flat_map(|(index, trip)| trip.iter().map(move |&place| (place as usize, index as u32)));
        let owners = trips.users.iter().enumerate().map(|(trip, &user)| (user as usize, trip as u32));
        let (through_place, of_user) =
            rayon::join(|| Lists::grouped(places.count(), passes), || Lists::grouped(users, owners));
        let (mut visitors, mut last_visitor) = (vec![0; places.count()], vec![usize::MAX; places.count()]);
        for (user, own) in of_user.iter().enumerate() {
            for &place in own.iter().flat_map(|&trip| &trips.places[trip as usize]) {
                visitors[place as usize] +=
                    u32::from(std::mem::replace(&mut last_visitor[place as usize], user) != user);
            }
        }
        Self { of_user, through_place, visits, stopovers, visitors, category_visits, category_sizes }
    }
}
