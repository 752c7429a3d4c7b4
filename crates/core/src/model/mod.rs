//! A trained model: all that a query needs.

mod browse;
mod file;
mod tastes;
mod train;
mod trips;

use std::sync::Arc;

pub(crate) use self::tastes::Tastes;
pub use self::train::{TrainOptions, train};
pub(crate) use self::trips::{TripIndex, Trips};
use crate::baselines::{Baseline, BaselineKind};
use crate::city::Places;
use crate::ctq::{Ctq, CtqScorer};
use crate::planning::{Scorer, Situation, Traveller};
use crate::ranker::{Ranker, Record};
use crate::{Code, Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScorerKind {
    Ranker,
    Ctq,
    Baseline(BaselineKind),
}

pub struct Model {
    pub places: Arc<Places>,
    /// Minutes, for each place.
    pub stays: Vec<f64>,
    /// The caller's own text, saved with the model and never read here.
    pub metadata: String,
    pub(crate) ctq: Ctq,
    pub(crate) trips: Trips,
    pub(crate) index: TripIndex,
    user_ids: Vec<String>,
    /// The users with trips, in the order of their ids.
    users_by_id: Vec<u32>,
    tastes: Tastes,
    ranker: Option<Ranker>,
    /// For evaluation only; they are not saved.
    baselines: Vec<(BaselineKind, Box<dyn Baseline>)>,
}

/// What a model is made of; the rest is derived from it.
struct Parts {
    places: Arc<Places>,
    stays: Vec<f64>,
    metadata: String,
    ctq: Ctq,
    trips: Trips,
    index: TripIndex,
    user_ids: Vec<String>,
    ranker: Option<Ranker>,
}

impl Model {
    fn new(Parts { places, stays, metadata, ctq, trips, index, user_ids, ranker }: Parts) -> Self {
        let mut users_by_id: Vec<u32> =
            (0..user_ids.len() as u32).filter(|&user| !index.of_user[user as usize].is_empty()).collect();
        users_by_id.sort_by_key(|&user| &user_ids[user as usize]);
        let tastes = Tastes::new(&ctq.embedding, &trips, |_| true);
        Self {
            places,
            stays,
            metadata,
            ctq,
            trips,
            index,
            user_ids,
            users_by_id,
            tastes,
            ranker,
            baselines: Vec::new(),
        }
    }

    /// The index of a user who has trips in the model.
    pub fn user(&self, id: &str) -> Option<usize> {
        let found = self.users_by_id.binary_search_by_key(&id, |&user| &self.user_ids[user as usize]);
        found.ok().map(|position| self.users_by_id[position] as usize)
    }

    pub fn user_count(&self) -> usize {
        self.users_by_id.len()
    }

    pub fn trip_count(&self) -> usize {
        self.trips.users.len()
    }

    pub fn has_ranker(&self) -> bool {
        self.ranker.is_some()
    }

    pub fn approximate_bytes(&self) -> usize {
        let (places, row) = (self.places.count(), 4 * self.ctq.embedding.dimensions);
        let entries = 8 * self.trips.places.items().len() + 16 * self.places.data.table.items().len();
        entries + places * (150 + 2 * row) + self.user_ids.len() * (50 + row)
    }

    pub(crate) fn taste(&self, traveller: &Traveller) -> Vec<f32> {
        self.tastes.of(&self.ctq.embedding, traveller)
    }

    /// The embedding has no categories, so there an interest stands for its most visited places.
    pub(crate) fn taste_with_interests(&self, traveller: &Traveller) -> Vec<f32> {
        let mut history = traveller.history.clone();
        for &category in traveller.interests.iter().take(16) {
            let mut members: Vec<usize> =
                (0..self.places.count()).filter(|&place| self.places.category(place) == category).collect();
            members.sort_by_key(|&place| std::cmp::Reverse(self.index.visits[place]));
            history.extend(members.iter().take(3));
        }
        self.taste(&Traveller { user: traveller.user, history, interests: Vec::new() })
    }

    pub(crate) fn record(&self) -> Record<'_> {
        Record { places: &self.places, trips: &self.trips, index: &self.index, left_out: None }
    }

    pub(crate) fn scorer<'a>(
        &'a self,
        kind: Option<ScorerKind>,
        situation: Situation<'a>,
        seed: u64,
    ) -> Result<Box<dyn Scorer + 'a>> {
        let missing =
            |name: &str| Error::new(Code::InvalidInput, format!("This model was trained without {name}."));
        match (kind, &self.ranker) {
            (None | Some(ScorerKind::Ranker), Some(ranker)) => Ok(Box::new(ranker.scorer(self, situation))),
            (Some(ScorerKind::Ranker), None) => {
                Err(missing("the ranker. Use the ctq scorer, or train again"))
            }
            (None | Some(ScorerKind::Ctq), _) => Ok(Box::new(CtqScorer::new(
                &self.ctq,
                self.taste_with_interests(situation.traveller),
                situation.endpoints(),
            ))),
            (Some(ScorerKind::Baseline(kind)), _) => {
                let baseline = self
                    .baselines
                    .iter()
                    .find(|entry| entry.0 == kind)
                    .ok_or_else(|| missing("that baseline"))?;
                Ok(baseline.1.scorer(self, situation, seed))
            }
        }
    }
}
