//! The kernel for small cities: one step for each observation against all negatives, with places as the lanes.

use std::array::from_fn;

use multiversion::multiversion;

use super::train::{Kernel, TripRef};
use super::{Embedding, Settings, is_bounded};
use crate::random::Random;
use crate::simd::{self, LANES, Lanes, ZERO};

/// The most places that the kernel takes.
const WIDTH: usize = 64;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f32; WIDTH]);

pub struct Dense {
    /// One row for each dimension, with a value for each place.
    axes: Vec<Row>,
    popularity: Row,
    embedding: Embedding,
    settings: Settings,
    context: Vec<f32>,
}

impl Dense {
    pub fn new(embedding: Embedding, settings: &Settings) -> Self {
        let count = embedding.popularity.len();
        assert!(count <= WIDTH, "larger cities sample their negatives");
        let row = |value: &dyn Fn(usize) -> f32| {
            Row(from_fn(|place| if place < count { value(place) } else { 0.0 }))
        };
        Self {
            axes: (0..embedding.dimensions).map(|axis| row(&|place| embedding.place(place)[axis])).collect(),
            popularity: row(&|place| embedding.popularity[place]),
            context: vec![0.0; embedding.dimensions],
            embedding,
            settings: *settings,
        }
    }

    /// `BLOCKS` vectors cover the places. Fixing their number lets them stay in registers.
    #[inline(always)]
    fn learn_with<const BLOCKS: usize>(&mut self, trips: &[TripRef]) {
        let count = self.embedding.popularity.len();
        let numbers: [Lanes; BLOCKS] = from_fn(|block| from_fn(|lane| (block * LANES + lane) as f32));
        let only = |place: u32| {
            numbers.map(|numbers| simd::map(numbers, |number| f32::from(number == place as f32)))
        };
        let exists = numbers.map(|numbers| simd::map(numbers, |number| f32::from(number < count as f32)));
        for trip in trips {
            let mut on_trip = [ZERO; BLOCKS];
            for &place in trip.places {
                on_trip = each(on_trip, only(place), |a, b| a + b);
            }
            let negative = each(exists, on_trip, |a, b| a - b);
            for &positive in trip.places {
                self.step(trip, positive as usize, only(positive), on_trip, negative);
            }
        }
    }

    /// The sum of the literal steps for all negatives, each taken from the present parameters.
    #[inline(always)]
    fn step<const BLOCKS: usize>(
        &mut self,
        trip: &TripRef,
        positive: usize,
        is_positive: [Lanes; BLOCKS],
        on_trip: [Lanes; BLOCKS],
        is_negative: [Lanes; BLOCKS],
    ) {
        let Settings { dimensions, rate, factors, .. } = self.settings;
        let decay = self.settings.decay();
        let negatives = (self.embedding.popularity.len() - trip.places.len()) as f32;
        let user = &mut self.embedding.users[trip.user as usize * dimensions..][..dimensions];
        let has_company = factors.cooccurrence && trip.places.len() > 1;

        let mut context = &*user;
        if has_company {
            self.context.copy_from_slice(user);
            for &other in trip.places.iter().filter(|&&place| place as usize != positive) {
                self.context
                    .iter_mut()
                    .zip(&self.axes)
                    .for_each(|(sum, axis)| *sum += axis.0[other as usize % WIDTH]);
            }
            context = &self.context;
        }
        let mut affinity = load::<BLOCKS>(&self.popularity);
        for (axis, &scale) in self.axes.iter().zip(context) {
            affinity = each(affinity, load(axis), |sum, value| sum + scale * value);
        }
        let own = affinity.as_flattened()[positive];
        let push = each(affinity, is_negative, |affinity, is_negative| {
            is_negative * rate * simd::sigmoid(affinity - own)
        });
        let pull = total(push);
        // How far each place moves along the context: the positive with it, the negatives against it.
        let shift = each(is_positive, push, |is_positive, push| is_positive * pull - push);
        let involved = if has_company { on_trip } else { is_positive };
        let keep = each(is_negative, involved, |is_negative, involved| {
            1.0 - decay * (is_negative + negatives * involved)
        });
        let is_company = each(involved, is_positive, |a, b| a - b);
        let (user_keep, user_moves) = (1.0 - decay * negatives, f32::from(factors.users));

        for ((axis, user), context) in self.axes.iter_mut().zip(user).zip(&self.context) {
            let values = load::<BLOCKS>(axis);
            let apart = total(each(values, shift, |a, b| a * b));
            let context = if has_company { *context } else { *user };
            let mut moved =
                each(each(values, keep, |a, b| a * b), shift, |value, shift| value + context * shift);
            if has_company {
                moved = each(moved, is_company, |value, is_company| value + apart * is_company);
            }
            store(axis, moved);
            *user = user_keep * *user + user_moves * apart;
        }
        if factors.popularity {
            let keep = each(is_negative, is_positive, |is_negative, is_positive| {
                1.0 - decay * (is_negative + negatives * is_positive)
            });
            let moved = each(each(load(&self.popularity), keep, |a, b| a * b), shift, |a, b| a + b);
            store(&mut self.popularity, moved);
        }
    }
}

#[inline(always)]
fn each<const BLOCKS: usize>(
    mut a: [Lanes; BLOCKS],
    b: [Lanes; BLOCKS],
    operation: impl Fn(f32, f32) -> f32,
) -> [Lanes; BLOCKS] {
    for block in 0..BLOCKS {
        a[block] = simd::zip(a[block], b[block], &operation);
    }
    a
}

#[inline(always)]
fn total<const BLOCKS: usize>(blocks: [Lanes; BLOCKS]) -> f32 {
    let mut sum = blocks[0];
    for &block in &blocks[1..] {
        sum = simd::zip(sum, block, |a, b| a + b);
    }
    simd::sum(sum)
}

#[inline(always)]
fn load<const BLOCKS: usize>(row: &Row) -> [Lanes; BLOCKS] {
    let mut blocks = [ZERO; BLOCKS];
    blocks.as_flattened_mut().copy_from_slice(&row.0[..BLOCKS * LANES]);
    blocks
}

#[inline(always)]
fn store<const BLOCKS: usize>(row: &mut Row, blocks: [Lanes; BLOCKS]) {
    row.0[..BLOCKS * LANES].copy_from_slice(blocks.as_flattened());
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn learn(dense: &mut Dense, trips: &[TripRef]) {
    match dense.embedding.popularity.len().div_ceil(LANES) {
        ..=2 => dense.learn_with::<2>(trips),
        _ => dense.learn_with::<4>(trips),
    }
}

impl Kernel for Dense {
    fn learn(&mut self, trips: &[TripRef], _: &mut Random) {
        learn(self, trips);
    }

    fn is_bounded(&self) -> bool {
        self.axes.iter().chain([&self.popularity]).all(|row| is_bounded(&row.0))
    }

    fn into_embedding(self) -> Embedding {
        let places = 0..self.embedding.popularity.len();
        Embedding {
            popularity: self.popularity.0[places.clone()].to_vec(),
            places: places.flat_map(|place| self.axes.iter().map(move |axis| axis.0[place])).collect(),
            ..self.embedding
        }
    }
}
