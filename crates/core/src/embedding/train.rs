//! The epoch loop around the training kernels.

use super::batched::Batched;
use super::{Embedding, Settings, literal, shards};
use crate::city::Trips;
use crate::random::Random;
use crate::{Control, Result, ensure};

/// Trips between two looks at the cancel flag.
pub(super) const TRIPS_PER_POLL: usize = 512;
/// A longer trip is learned in pieces: each of its places has all the others as context, which is quadratic.
pub(super) const LONGEST_TRIP: usize = 32;

/// One trip's user and distinct places. Each place is an observation, with the others as its context.
#[derive(Debug, Clone, Copy)]
pub struct TripRef<'a> {
    pub user: u32,
    pub places: &'a [u32],
}

/// A way of taking gradient steps, with the parameters laid out to suit it.
pub(super) trait Kernel {
    fn learn(&mut self, trips: &[TripRef], random: &mut Random);
    fn is_bounded(&self) -> bool;
    fn into_embedding(self) -> Embedding;
}

/// Trains on `trips`, taking one step of `control` for each epoch.
pub fn train(
    trips: &[TripRef],
    places: usize,
    users: usize,
    settings: &Settings,
    control: &Control,
) -> Result<Embedding> {
    let pieces =
        |&TripRef { user, places }| places.chunks(LONGEST_TRIP).map(move |places| TripRef { user, places });
    let trips: Vec<TripRef> =
        trips.iter().flat_map(pieces).filter(|trip| trip.places.len() < places).collect();
    let mut random = Random::new(settings.seed, 0);
    let initial = initial(places, users, settings, &mut random);
    let mut embedding = match settings.negatives {
        _ if settings.literal => {
            run(literal::Literal::new(initial, settings), trips, settings, random, control)
        }
        Some(_) if shards::pays_off(&trips) => shards::train(initial, &trips, settings, control),
        _ => run(Batched::new(initial, settings), trips, settings, random, control),
    }?;
    ensure_bounded(embedding.is_bounded(), settings)?;
    if !settings.factors.users && !settings.factors.cooccurrence {
        embedding.places.fill(0.0);
    }
    Ok(embedding)
}

fn initial(places: usize, users: usize, settings: &Settings, random: &mut Random) -> Embedding {
    let (dimensions, factors) = (settings.dimensions, settings.factors);
    let mut uniform = |count: usize, learned: bool| -> Vec<f32> {
        (0..count)
            .map(|_| if learned { 0.5 + settings.spread * (random.unit() as f32 - 0.5) } else { 0.0 })
            .collect()
    };
    Embedding {
        dimensions,
        places: uniform(places * dimensions, true),
        popularity: uniform(places, factors.popularity),
        users: uniform(users * dimensions, factors.users),
    }
}

fn run(
    mut kernel: impl Kernel,
    mut trips: Vec<TripRef>,
    settings: &Settings,
    mut random: Random,
    control: &Control,
) -> Result<Embedding> {
    for _ in 0..settings.epochs {
        random.shuffle(&mut trips);
        for batch in trips.chunks(TRIPS_PER_POLL) {
            control.check()?;
            kernel.learn(batch, &mut random);
        }
        ensure_bounded(kernel.is_bounded(), settings)?;
        control.step();
    }
    Ok(kernel.into_embedding())
}

pub(super) fn ensure_bounded(bounded: bool, settings: &Settings) -> Result<()> {
    ensure!(
        bounded,
        Diverged,
        "Training diverged. Lower learningRate, which is {}, or regularization.",
        settings.rate
    );
    Ok(())
}

/// A place that is not on the trip. There is one, because trips through every place are left out.
#[inline(always)]
pub(super) fn draw_negative(trip: &[u32], places: usize, random: &mut Random) -> usize {
    loop {
        let place = random.below(places);
        if !trip.contains(&(place as u32)) {
            return place;
        }
    }
}

impl Trips {
    pub fn refs(&self) -> Vec<TripRef<'_>> {
        self.users.iter().zip(self.places.iter()).map(|(&user, places)| TripRef { user, places }).collect()
    }
}
