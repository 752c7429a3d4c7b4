//! Training a model on a city's trips.

use super::{Model, Parts, TripIndex, Trips};
use crate::baselines::{self, BaselineKind};
use crate::city::{City, StayRule, Stays};
use crate::ctq::Ctq;
use crate::embedding::{self, EmbeddingOptions, TripRef};
use crate::ranker::{self, Group, Material, Record};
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
    pub baselines: Vec<BaselineKind>,
    pub metadata: String,
}

/// Trains on a city that has passed [`City::validate`].
pub fn train(city: &City, options: &TrainOptions, control: &Control) -> Result<Model> {
    let (places, users) = (&city.places, city.user_ids.len());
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
    let material = Material {
        record: Record { places, trips: &trips, index: &index, left_out: None },
        visits: &visits,
        trip_numbers: &trip_numbers,
        stays: &stays,
        embedding: settings,
        without: &options.ranker_without,
    };
    let (ctq, ranker) = rayon::join(
        || embedding::train(&trips.refs(), places.count(), users, &settings, control).map(Ctq::new),
        || (!options.skip_ranker).then(|| ranker::train(&material, control)).transpose(),
    );
    let mut model = Model::new(Parts {
        ctq: ctq?,
        ranker: ranker?,
        places: places.clone(),
        stays: (0..places.count()).map(|place| stays.minutes(place)).collect(),
        metadata: options.metadata.clone(),
        user_ids: city.user_ids.clone(),
        trips,
        index,
    });
    for &kind in &options.baselines {
        let baseline = baselines::fit(
            kind,
            &baselines::Material { model: &model, city, trip_numbers: &trip_numbers, settings },
            control,
        )?;
        model.baselines.push((kind, baseline));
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

impl Trips {
    pub(crate) fn refs(&self) -> Vec<TripRef<'_>> {
        self.users.iter().zip(self.places.iter()).map(|(&user, places)| TripRef { user, places }).collect()
    }
}
