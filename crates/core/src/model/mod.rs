//! A trained model: all that a query needs.

mod browse;
mod file;
mod priors;
mod train;

pub use self::priors::fit_priors;
pub use self::train::{TrainOptions, train};
use crate::city::Places;
use crate::scoring::ranker::Ranker;
use crate::scoring::{Fitted, Knowledge, SCORERS, Scorer, Situation, Source};
use crate::{Code, Error, Result};

const RANKER: &str = "ranker";

pub struct Model {
    pub knowledge: Knowledge,
    /// The caller's own text, saved with the model and never read here.
    pub metadata: String,
    user_ids: Vec<String>,
    /// The users with trips, in the order of their ids.
    users_by_id: Vec<u32>,
    ranker: Option<Ranker>,
    /// For evaluation only; they are not saved.
    fitted: Vec<(&'static str, Box<dyn Fitted>)>,
}

/// The name of every scorer.
pub fn scorer_names() -> impl Iterator<Item = &'static str> {
    [RANKER].into_iter().chain(SCORERS.iter().map(|entry| entry.0))
}

fn find_scorer(option: &str, name: &str) -> Result<&'static (&'static str, Source)> {
    SCORERS.iter().find(|entry| entry.0 == name).ok_or_else(|| {
        let names = scorer_names().collect::<Vec<_>>().join(", ");
        Error::new(Code::InvalidInput, format!("{option} must be one of {names}, not {name:?}."))
    })
}

impl Model {
    fn new(knowledge: Knowledge, metadata: String, user_ids: Vec<String>, ranker: Option<Ranker>) -> Self {
        let has_trips = |&user: &u32| !knowledge.index.of_user[user as usize].is_empty();
        let mut users_by_id: Vec<u32> = (0..user_ids.len() as u32).filter(has_trips).collect();
        users_by_id.sort_by_key(|&user| &user_ids[user as usize]);
        Self { knowledge, metadata, user_ids, users_by_id, ranker, fitted: Vec::new() }
    }

    #[inline]
    pub fn places(&self) -> &Places {
        &self.knowledge.places
    }

    /// The index of a user who has trips in the model.
    pub fn user(&self, id: &str) -> Option<usize> {
        let found = self.users_by_id.binary_search_by_key(&id, |&user| &self.user_ids[user as usize]);
        found.ok().map(|position| self.users_by_id[position] as usize)
    }

    /// Every place that the user has been to, some more than once.
    pub fn places_of(&self, user: usize) -> impl Iterator<Item = usize> {
        let Knowledge { index, trips, .. } = &self.knowledge;
        index.of_user[user].iter().flat_map(|&trip| &trips.places[trip as usize]).map(|&place| place as usize)
    }

    pub fn user_count(&self) -> usize {
        self.users_by_id.len()
    }

    pub fn trip_count(&self) -> usize {
        self.knowledge.trips.users.len()
    }

    pub fn has_ranker(&self) -> bool {
        self.ranker.is_some()
    }

    /// Whether the scorer of this name, or the default one, is the ranker.
    pub fn is_ranker(&self, name: Option<&str>) -> bool {
        name.map_or(self.has_ranker(), |name| name == RANKER)
    }

    pub fn approximate_bytes(&self) -> usize {
        let Knowledge { places, trips, ctq, .. } = &self.knowledge;
        let (entries, row) = (
            8 * trips.places.items().len()
                + 16 * (places.data.table.items().len() + places.data.details.rides.items().len()),
            4 * ctq.embedding.dimensions,
        );
        let streets = places.data.streets.as_ref().map_or(0, |streets| streets.approximate_bytes());
        let transit = places.data.transit.as_ref().map_or(0, |transit| transit.approximate_bytes());
        streets + transit + entries + places.count() * (200 + 2 * row) + self.user_ids.len() * (50 + row)
    }

    /// Without a name: the ranker, if the model has one, and else CTQ.
    pub fn scorer<'a>(
        &'a self,
        name: Option<&str>,
        situation: Situation<'a>,
        seed: u64,
    ) -> Result<Box<dyn Scorer + 'a>> {
        let missing =
            |what: &str| Error::new(Code::InvalidInput, format!("This model was trained without {what}."));
        let name = name.unwrap_or(if self.has_ranker() { RANKER } else { "ctq" });
        if name == RANKER {
            let ranker = self
                .ranker
                .as_ref()
                .ok_or_else(|| missing("the ranker. Use the ctq scorer, or train again"))?;
            return Ok(Box::new(ranker.scorer(&self.knowledge, situation)));
        }
        match find_scorer("scorer", name)?.1 {
            Source::Ready(scorer) => Ok(scorer(&self.knowledge, situation, seed)),
            Source::Fitted(_) => {
                let fitted = self
                    .fitted
                    .iter()
                    .find(|entry| entry.0 == name)
                    .ok_or_else(|| missing("that baseline"))?;
                Ok(fitted.1.scorer(&self.knowledge, situation))
            }
        }
    }
}
