//! PersTour (Lim et al.): popularity, and interest shown by staying longer than others do.

use super::{Baseline, Material};
use crate::Lists;
use crate::model::Model;
use crate::planning::{Scorer, Situation};

/// η: the weight of interest against popularity.
const INTEREST_WEIGHT: f64 = 0.5;

/// For each user's visits: the category, and the length as a share of the usual stay there.
pub struct PersTour(Lists<(usize, f64)>);

impl PersTour {
    pub fn fit(&Material { model, city, trip_numbers, .. }: &Material) -> Self {
        let visits = trip_numbers.iter().flat_map(|&trip| {
            city.visits[trip].iter().map(move |visit| {
                let (place, minutes) = (visit.place as usize, (visit.departure - visit.arrival) / 60.0);
                (
                    city.trip_users[trip] as usize,
                    (model.places.category(place), minutes / model.stays[place].max(1.0)),
                )
            })
        });
        Self(Lists::grouped(city.user_ids.len(), visits))
    }
}

impl Baseline for PersTour {
    fn scorer<'a>(&'a self, model: &'a Model, situation: Situation<'a>, _: u64) -> Box<dyn Scorer + 'a> {
        let mut interest = vec![0.0; model.places.category_count];
        situation
            .traveller
            .user
            .iter()
            .flat_map(|&user| &self.0[user])
            .for_each(|&(category, share)| interest[category] += share);
        let keenest = interest.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let most_visits = f64::from(model.index.visits.iter().copied().fold(1, u32::max));
        Box::new(move |place: usize| {
            INTEREST_WEIGHT * interest[model.places.category(place)] / keenest
                + (1.0 - INTEREST_WEIGHT) * f64::from(model.index.visits[place]) / most_visits
        })
    }
}
