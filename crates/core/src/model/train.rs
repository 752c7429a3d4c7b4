//! Training a model on a city's trips.

use super::{Model, find_scorer};
use crate::city::{City, StayRule, Stays, TripIndex, Trips};
use crate::embedding::{self, EmbeddingOptions, Softmaxes};
use crate::scoring::ranker::{self, Group, Record, TrainingSet};
use crate::scoring::{Knowledge, Lesson, Source};
use crate::{Control, Lists, Result, ensure};

#[derive(Debug, Clone, Default)]
pub struct TrainOptions {
    pub seed: u64,
    pub embedding: EmbeddingOptions,
    pub stay_rule: StayRule,
    pub skip_ranker: bool,
    /// Groups of inputs that the ranker goes without, for an ablation.
    pub ranker_without: Vec<Group>,
    /// Trips that nothing is learned from.
    pub held_out: Vec<usize>,
    /// Further scorers to fit, by name.
    pub baselines: Vec<String>,
    pub metadata: String,
}

/// Trains on a city that has passed [`City::validate`].
pub fn train(city: &City, options: &TrainOptions, control: &Control) -> Result<Model> {
    let (places, users) = (&city.places, city.user_ids.len());
    let baselines =
        options.baselines.iter().map(|name| find_scorer("baselines", name)).collect::<Result<Vec<_>>>()?;
    let trip_numbers = training_trips(city, &options.held_out)?;
    let visits = city.first_visits(&trip_numbers);
    let mut trips = Trips {
        users: trip_numbers.iter().map(|&trip| city.trip_users[trip]).collect(),
        places: Lists::default(),
    };
    visits.iter().for_each(|visits| trips.places.push(visits.iter().map(|visit| visit.place)));
    let index = TripIndex::new(&trips, places, users);
    let stays = Stays::new(city, &trip_numbers, options.stay_rule);

    let settings = options.embedding.resolve(places.count(), users, visits.items().len(), options.seed)?;
    control.expect_steps(settings.epochs + if options.skip_ranker { 0 } else { ranker::steps(&settings) });
    let set = TrainingSet {
        record: Record { places, trips: &trips, index: &index, left_out: None },
        visits: &visits,
        trip_numbers: &trip_numbers,
        stays: &stays,
        embedding: settings,
        without: &options.ranker_without,
    };
    let (ctq, ranker) = rayon::join(
        || embedding::train(&trips.refs(), places.count(), users, &settings, control).map(Softmaxes::new),
        || (!options.skip_ranker).then(|| ranker::train(&set, control)).transpose(),
    );
    let stays = (0..places.count()).map(|place| stays.minutes(place)).collect();
    let knowledge = Knowledge::new(places.clone(), stays, trips, index, ctq?);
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
