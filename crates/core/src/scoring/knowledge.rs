//! What scorers draw on.

use std::sync::Arc;

use super::{Renown, Scorer, Situation, Tastes, Traveller};
use crate::city::{City, Habits, Places, Stay, TripIndex, Trips};
use crate::embedding::{Settings, Softmaxes};

/// What every model knows of its city.
pub struct Knowledge {
    pub places: Arc<Places>,
    /// Minutes, for each place, by Eq. 2.
    pub stays: Vec<f64>,
    /// None in a model that plans as the paper does.
    pub habits: Option<Habits>,
    pub renown: Renown,
    pub trips: Trips,
    pub index: TripIndex,
    pub ctq: Softmaxes,
    tastes: Tastes,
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
        Self {
            tastes: Tastes::new(&ctq.embedding, &trips, |_| true),
            renown: Renown::new(&places, &index),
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

    /// Whether the place may be recommended. A home, an office or a hotel must be of a category that is asked for.
    #[inline]
    pub fn is_offered(&self, place: usize, traveller: &Traveller) -> bool {
        self.habits.is_none()
            || self.places.kind(place).is_for_visitors()
            || traveller.interests.contains(&self.places.category(place))
    }

    /// The traveller's vector in the embedding.
    pub fn taste(&self, traveller: &Traveller) -> Vec<f32> {
        self.tastes.of(&self.ctq.embedding, traveller)
    }

    /// The embedding has no categories, so there an interest stands for its most visited places.
    pub fn taste_with_interests(&self, traveller: &Traveller) -> Vec<f32> {
        let mut history = traveller.history.clone();
        for &category in traveller.interests.iter().take(16) {
            let mut members: Vec<usize> =
                (0..self.places.count()).filter(|&place| self.places.category(place) == category).collect();
            members.sort_by_key(|&place| std::cmp::Reverse(self.index.visits[place]));
            history.extend(members.iter().take(3));
        }
        self.taste(&Traveller { user: traveller.user, history, interests: Vec::new() })
    }
}
