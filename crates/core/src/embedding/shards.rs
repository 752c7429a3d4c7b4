//! Training on several cores, with the same result on any number of them.
//!
//! Users are dealt into a fixed number of shards. In each round, every shard learns on its own copy of
//! the places, and the copies' changes are then merged in a fixed order.

use rayon::prelude::*;

use super::batched::{Batched, Rows, Vector};
use super::train::{Kernel, TRIPS_PER_POLL, TripRef, ensure_bounded};
use super::{Embedding, Settings};
use crate::random::Random;
use crate::{Control, Result, simd};

const SHARDS: usize = 8;
/// With fewer observations, one core is done in about a second.
const LEAST_OBSERVATIONS: usize = 100_000;
/// Between merges a shard sees this many observations, or one for each place if that is more.
const ROUND_OBSERVATIONS: usize = 10_000;

pub fn pays_off(trips: &[TripRef]) -> bool {
    observations(trips) >= LEAST_OBSERVATIONS
}

fn observations(trips: &[TripRef]) -> usize {
    trips.iter().map(|trip| trip.places.len()).sum()
}

struct Shard<'a> {
    kernel: Batched,
    /// With users numbered within the shard.
    trips: Vec<TripRef<'a>>,
    random: Random,
}

pub fn train(
    initial: Embedding,
    trips: &[TripRef],
    settings: &Settings,
    control: &Control,
) -> Result<Embedding> {
    let mut whole = Batched::new(initial, settings);
    let (width, mut users) = (whole.width, std::mem::take(&mut whole.users).values);
    let deal = |index: usize| {
        let mut kernel = whole.clone();
        kernel.users =
            Rows::new(users.chunks(width).skip(index).step_by(SHARDS).flatten().copied().collect(), width);
        let own = trips.iter().filter(|trip| trip.user as usize % SHARDS == index);
        let trips =
            own.map(|trip| TripRef { user: trip.user / SHARDS as u32, places: trip.places }).collect();
        Shard { kernel, trips, random: Random::new(settings.seed, 1 + index as u64) }
    };
    let mut shards: Vec<Shard> = (0..SHARDS).map(deal).collect();
    let rounds = (observations(trips) / SHARDS).div_ceil(ROUND_OBSERVATIONS.max(whole.exposure.len()));

    for _ in 0..settings.epochs {
        for round in 0..rounds {
            shards
                .par_iter_mut()
                .try_for_each(|shard| shard.learn(&whole.places.values, round, rounds, control))?;
            merge(&mut whole.places.values, &shards, width);
        }
        ensure_bounded(whole.is_bounded(), settings)?;
        control.step();
    }
    for (user, row) in users.chunks_mut(width).enumerate() {
        row.copy_from_slice(&shards[user % SHARDS].kernel.users.values[user / SHARDS * width..][..width]);
    }
    whole.users = Rows::new(users, width);
    Ok(whole.into_embedding())
}

impl Shard<'_> {
    fn learn(&mut self, places: &[Vector], round: usize, rounds: usize, control: &Control) -> Result<()> {
        if round == 0 {
            self.random.shuffle(&mut self.trips);
        }
        self.kernel.places.values.copy_from_slice(places);
        self.kernel.exposure.fill(0.0);
        let count = self.trips.len();
        for batch in self.trips[count * round / rounds..count * (round + 1) / rounds].chunks(TRIPS_PER_POLL) {
            control.check()?;
            self.kernel.learn(batch, &mut self.random);
        }
        Ok(())
    }
}

/// Adds up the changes to a place that each shard barely met, and averages those to one that each moved
/// all the way. With exposure `h`, a shard covers about `h / (1 + h)` of the way; one pass would cover that
/// of the summed exposure.
fn merge(places: &mut [Vector], shards: &[Shard], width: usize) {
    let covered = |exposure: f32| exposure / (1.0 + exposure);
    places.par_chunks_mut(width).enumerate().with_min_len(1024).for_each(|(place, row)| {
        let exposures = shards.iter().map(|shard| shard.kernel.exposure[place]);
        let scale =
            covered(exposures.clone().sum()) / exposures.map(covered).sum::<f32>().max(f32::MIN_POSITIVE);
        for (part, vector) in row.iter_mut().enumerate() {
            let before = vector.0;
            for shard in shards {
                let change =
                    simd::zip(shard.kernel.places.values[place * width + part].0, before, |a, b| a - b);
                vector.0 = simd::add_scaled(vector.0, scale, change);
            }
        }
    });
}
