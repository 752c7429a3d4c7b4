//! Training a model on a city's trips.

use super::{Model, find_scorer};
use crate::city::{City, Habits, StayRule, Stays, TripIndex, Trips, Visit};
use crate::embedding::{self, EmbeddingOptions, Settings, Softmaxes};
use crate::scoring::ranker::{self, Group, Record, TrainingSet};
use crate::scoring::{Knowledge, Lesson, Source};
use crate::{Control, Lists, Result, ensure};

#[derive(Debug, Clone, Default)]
pub struct TrainOptions {
    pub seed: u64,
    pub embedding: EmbeddingOptions,
    pub stay_rule: StayRule,
    /// Learn the habits, with which the planner makes real days. Without them it plans as the paper does.
    pub real_days: bool,
    /// In real days, keep the stays of `stay_rule` exactly.
    pub mean_stays: bool,
    pub skip_ranker: bool,
    /// Groups of inputs that the ranker goes without, for an ablation.
    pub ranker_without: Vec<Group>,
    /// Trips that nothing is learned from.
    pub held_out: Vec<usize>,
    /// Further scorers to fit, by name.
    pub baselines: Vec<String>,
    pub metadata: String,
}

/// A city's training trips, in the forms that the parts of a model learn from.
pub(super) struct Material<'a> {
    city: &'a City,
    trip_numbers: Vec<usize>,
    visits: Lists<Visit>,
    trips: Trips,
    index: TripIndex,
    stays: Stays<'a>,
    settings: Settings,
}

impl<'a> Material<'a> {
    pub fn new(city: &'a City, options: &TrainOptions) -> Result<Self> {
        let (places, users) = (&city.places, city.user_ids.len());
        let trip_numbers = training_trips(city, &options.held_out)?;
        let visits = city.first_visits(&trip_numbers);
        let mut trips = Trips {
            users: trip_numbers.iter().map(|&trip| city.trip_users[trip]).collect(),
            places: Lists::default(),
        };
        visits.iter().for_each(|visits| trips.places.push(visits.iter().map(|visit| visit.place)));
        Ok(Self {
            city,
            index: TripIndex::new(&trips, places, users),
            stays: Stays::new(city, &trip_numbers, options.stay_rule),
            settings: options.embedding.resolve(places.count(), users, visits.items().len(), options.seed)?,
            trip_numbers,
            visits,
            trips,
        })
    }

    pub fn for_ranker<'s>(&'s self, options: &'s TrainOptions) -> TrainingSet<'s> {
        TrainingSet {
            record: Record {
                places: &self.city.places,
                trips: &self.trips,
                index: &self.index,
                left_out: None,
            },
            visits: &self.visits,
            trip_numbers: &self.trip_numbers,
            stays: &self.stays,
            embedding: self.settings,
            without: &options.ranker_without,
            real_days: options.real_days,
        }
    }
}

/// Trains on a city that has passed [`City::validate`].
pub fn train(city: &City, options: &TrainOptions, control: &Control) -> Result<Model> {
    let (places, users) = (&city.places, city.user_ids.len());
    let baselines =
        options.baselines.iter().map(|name| find_scorer("baselines", name)).collect::<Result<Vec<_>>>()?;
    let material = Material::new(city, options)?;
    let (settings, set) = (material.settings, material.for_ranker(options));
    control.expect_steps(settings.epochs + if options.skip_ranker { 0 } else { ranker::steps(&set) });
    let (ctq, ranker) = rayon::join(
        || {
            embedding::train(&material.trips.refs(), places.count(), users, &settings, control)
                .map(Softmaxes::new)
        },
        || (!options.skip_ranker).then(|| ranker::train(&set, control)).transpose(),
    );
    let Material { trip_numbers, trips, index, stays, .. } = material;
    let stays: Vec<f64> = (0..places.count()).map(|place| stays.minutes(place)).collect();
    let fixed_stays = if options.mean_stays { &stays } else { &city.given_stays };
    let habits = options.real_days.then(|| Habits::learn(city, &trip_numbers, fixed_stays));
    let knowledge = Knowledge::new(places.clone(), stays, habits, trips, index, ctq?);
    let mut model = Model::new(knowledge, options.metadata.clone(), city.user_ids.clone(), ranker?);
    for (name, source) in baselines {
        if let Source::Fitted(fit) = source {
            let lesson = Lesson { knowledge: &model.knowledge, city, trip_numbers: &trip_numbers, settings };
            model.fitted.push((name, fit(&lesson, control)?));
        }
    }
    Ok(model)
}

fn training_trips(city: &City, held_out: &[usize]) -> Result<Vec<usize>> {
    let mut is_kept: Vec<bool> = city.visits.iter().map(|visits| !visits.is_empty()).collect();
    for &trip in held_out {
        ensure!(trip < is_kept.len(), "heldOut names trip {trip}, but there are only {}.", is_kept.len());
        is_kept[trip] = false;
    }
    Ok((0..is_kept.len()).filter(|&trip| is_kept[trip]).collect())
}
