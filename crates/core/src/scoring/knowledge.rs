//! What scorers draw on.

use std::sync::Arc;

use super::past::Crowd;
use super::{Likings, Renown, Scorer, Situation, Tastes, Traveller};
use crate::city::{Admission, City, Habits, Places, Stay, TripIndex, Trips};
use crate::embedding::{Settings, Softmaxes};

/// What every model knows of its city.
pub struct Knowledge {
    pub places: Arc<Places>,
    /// Minutes, for each place, by Eq. 2.
    pub stays: Vec<f64>,
    /// None in a model that plans as the paper does.
    pub habits: Option<Habits>,
    pub renown: Renown,
    pub(super) crowd: Crowd,
    pub trips: Trips,
    pub index: TripIndex,
    pub ctq: Softmaxes,
    pub(super) tastes: Tastes,
}

/// What a [`Fitted`] scorer may learn from.
pub struct Lesson<'a> {
    pub knowledge: &'a Knowledge,
    pub city: &'a City,
    /// The city's trips that may be learned from.
    pub trip_numbers: &'a [usize],
    pub settings: Settings,
}

/// A trained method, which makes a scorer for each situation.
pub trait Fitted: Send + Sync {
    fn scorer<'a>(&'a self, knowledge: &'a Knowledge, situation: Situation<'a>) -> Box<dyn Scorer + 'a>;
}

impl Knowledge {
    pub fn new(
        places: Arc<Places>,
        stays: Vec<f64>,
        habits: Option<Habits>,
        trips: Trips,
        index: TripIndex,
        ctq: Softmaxes,
    ) -> Self {
        let renown = Renown::new(&places, &index);
        Self {
            crowd: Crowd::new(&places, &renown),
            tastes: Tastes::new(&ctq.embedding, &trips, |_| true),
            renown,
            places,
            stays,
            habits,
            trips,
            index,
            ctq,
        }
    }

    #[inline]
    pub fn stay(&self, place: usize) -> Stay {
        self.habits.as_ref().map_or(Stay::fixed(self.stays[place]), |habits| habits.stays[place])
    }

    /// Whether the place may be recommended. A home, an office or a hotel must be asked for.
    #[inline]
    pub fn is_offered(&self, place: usize, likings: &Likings) -> bool {
        self.habits.is_none()
            || self.places.kind(place).is_for_visitors()
            || likings.stated(&self.places, place) > 0.0
    }

    /// Whether the place is only seen on the way. One that has check-ins, or is wholly of a stated interest, is not.
    #[inline]
    pub fn is_passed(&self, place: usize, likings: &Likings) -> bool {
        self.places.admission(place) == Admission::Passed
            && self.habits.is_some()
            && self.index.visitors[place] == 0
            && likings.stated(&self.places, place) < 1.0
    }

    /// The traveller's vector in the embedding.
    pub fn taste(&self, traveller: &Traveller) -> Vec<f32> {
        self.tastes.of(&self.ctq.embedding, traveller)
    }

    /// The embedding has no categories, so there an interest stands for its most visited places.
    pub fn taste_with_interests(&self, traveller: &Traveller) -> Vec<f32> {
        let moved_by = |sign: f32| {
            let mut history = traveller.history.clone();
            for interest in traveller.interests.iter().filter(|own| own.weight * sign > 0.0).take(16) {
                let mut members = interest.set.members(&self.places);
                members.sort_by_key(|&place| std::cmp::Reverse(self.index.visits[place]));
                history.extend(members.iter().take((3.0 * interest.weight.abs()).ceil() as usize));
            }
            self.taste(&Traveller { user: traveller.user, history, ..Traveller::default() })
        };
        let mut taste = moved_by(1.0);
        if traveller.interests.iter().any(|own| own.weight < 0.0) {
            let ways = moved_by(-1.0).into_iter().zip(self.taste(traveller));
            taste.iter_mut().zip(ways).for_each(|(value, (towards, plain))| *value -= towards - plain);
        }
        taste
    }
}
