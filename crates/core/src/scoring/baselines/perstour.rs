//! PersTour (Lim et al.): popularity, and interest shown by staying longer than others do.

use crate::scoring::{Fitted, Knowledge, Lesson, Scorer, Situation};
use crate::{Control, Lists, Result};

/// η: the weight of interest against popularity.
const INTEREST_WEIGHT: f64 = 0.5;

pub fn fit(lesson: &Lesson, _: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(PersTour::fit(lesson)))
}

/// For each user's visits: the category, and the length as a share of the usual stay there.
struct PersTour(Lists<(usize, f64)>);

impl PersTour {
    fn fit(&Lesson { knowledge, city, trip_numbers, .. }: &Lesson) -> Self {
        let visits = trip_numbers.iter().flat_map(|&trip| {
            city.visits[trip].iter().map(move |visit| {
                let (place, minutes) = (visit.place as usize, (visit.departure - visit.arrival) / 60.0);
                (
                    city.trip_users[trip] as usize,
                    (knowledge.places.category(place), minutes / knowledge.stays[place].max(1.0)),
                )
            })
        });
        Self(Lists::grouped(city.user_ids.len(), visits))
    }
}

impl Fitted for PersTour {
    fn scorer<'a>(&'a self, knowledge: &'a Knowledge, situation: Situation<'a>) -> Box<dyn Scorer + 'a> {
        let mut interest = vec![0.0; knowledge.places.category_count];
        situation
            .traveller
            .user
            .iter()
            .flat_map(|&user| &self.0[user])
            .for_each(|&(category, share)| interest[category] += share);
        let keenest = interest.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let most_visits = f64::from(knowledge.index.visits.iter().copied().fold(1, u32::max));
        Box::new(move |place: usize| {
            INTEREST_WEIGHT * interest[knowledge.places.category(place)] / keenest
                + (1.0 - INTEREST_WEIGHT) * f64::from(knowledge.index.visits[place]) / most_visits
        })
    }
}
