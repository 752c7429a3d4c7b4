//! What a model file holds, whatever its format, and the checks that make a model of it.

use std::sync::Arc;

use crate::city::{Habits, PlaceData, Places, TripIndex, Trips};
use crate::embedding::{Embedding, Softmaxes};
use crate::model::Model;
use crate::scoring::Knowledge;
use crate::scoring::ranker::SavedRanker;
use crate::{Result, ensure};

pub struct Contents {
    pub metadata: String,
    pub places: PlaceData,
    pub stays: Vec<f64>,
    pub habits: Option<Habits>,
    pub user_ids: Vec<String>,
    pub trips: Trips,
    pub embedding: Embedding,
    pub log_pair_total: f64,
    pub ranker: Option<SavedRanker>,
}

impl Contents {
    /// A checksum shows only that a file is as it was written, so every index and size is checked too.
    pub fn into_model(self) -> Result<Model> {
        let Self { metadata, places, stays, habits, user_ids, trips, embedding, log_pair_total, ranker } =
            self;
        let places = Places::new(places)?;
        let (count, users) = (places.count(), user_ids.len());
        let is_stay = |minutes: &f64| (0.0..=1e6).contains(minutes);
        ensure!(stays.len() == count && stays.iter().all(is_stay), "The stays do not match the places.");
        ensure!(!log_pair_total.is_nan(), "The pair total is not a number.");
        habits.iter().try_for_each(|habits| habits.validate(count))?;
        trips.validate(count, users)?;
        embedding.validate(count, users)?;
        let ranker = ranker.map(|saved| saved.restore(count)).transpose()?;
        let (index, ctq) =
            (TripIndex::new(&trips, &places, users), Softmaxes::restore(embedding, log_pair_total));
        Ok(Model::new(
            Knowledge::new(Arc::new(places), stays, habits, trips, index, ctq),
            metadata,
            user_ids,
            ranker,
        ))
    }
}
