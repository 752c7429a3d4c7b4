//! The kernel for large cities: one step for each observation against sampled negatives, with dimensions as the lanes.

use multiversion::multiversion;

use super::train::{Kernel, TripRef, draw_negative};
use super::{Embedding, Settings, is_bounded};
use crate::random::Random;
use crate::simd::{self, LANES, Lanes, ZERO};

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Vector(pub Lanes);

/// A row is `width` vectors: the dimensions, then the popularity (zero for a user), then padding.
#[derive(Clone)]
pub struct Sampled {
    pub places: Vec<Vector>,
    pub users: Vec<Vector>,
    pub width: usize,
    /// For each place, the pairs that it has taken part in, weighed by the curvature of their loss.
    pub exposure: Vec<f32>,
    settings: Settings,
}

impl Sampled {
    pub fn new(embedding: Embedding, settings: &Settings) -> Self {
        let dimensions = embedding.dimensions;
        let width = (dimensions + 1).div_ceil(LANES);
        let rows = |values: &[f32], popularity: &[f32]| {
            let mut rows = vec![Vector(ZERO); values.len() / dimensions * width];
            for (index, (row, values)) in rows.chunks_mut(width).zip(values.chunks(dimensions)).enumerate() {
                let cells = row.iter_mut().flat_map(|vector| &mut vector.0);
                cells
                    .zip(values.iter().chain(popularity.get(index)))
                    .for_each(|(cell, &value)| *cell = value);
            }
            rows
        };
        Self {
            places: rows(&embedding.places, &embedding.popularity),
            users: rows(&embedding.users, &[]),
            exposure: vec![0.0; embedding.popularity.len()],
            width,
            settings: *settings,
        }
    }

    #[inline(always)]
    fn learn_with(&mut self, trips: &[TripRef], random: &mut Random, width: usize) {
        let Settings { dimensions, rate, factors, .. } = self.settings;
        let (count, decay) = (self.settings.negatives.unwrap_or(LANES), self.settings.decay());
        let lanes_where = |holds: &dyn Fn(usize) -> bool| -> Vec<Lanes> {
            (0..width).map(|part| std::array::from_fn(|lane| f32::from(holds(part * LANES + lane)))).collect()
        };
        let is_dimension = &lanes_where(&|index| index < dimensions)[..width];
        // A constant 1 in the context makes popularity one more term of the dot product.
        let constant = &lanes_where(&|index| index == dimensions && factors.popularity)[..width];
        let (context, apart) = (&mut vec![ZERO; width][..width], &mut vec![ZERO; width][..width]);
        let mut negatives = vec![0; count];
        let mut push = vec![ZERO; count.div_ceil(LANES)];
        let all_decay = decay * count as f32;

        for trip in trips {
            let user = &mut self.users[trip.user as usize * width..][..width];
            for &positive in trip.places {
                let company = trip.places.iter().filter(|&&place| factors.cooccurrence && place != positive);
                let positive = positive as usize;
                for negative in &mut negatives {
                    *negative = draw_negative(trip.places, self.exposure.len(), random);
                }
                for part in 0..width {
                    context[part] = simd::zip(user[part].0, constant[part], |a, b| a + b);
                    for &other in company.clone() {
                        context[part] = simd::add_product(
                            context[part],
                            self.places[other as usize * width + part].0,
                            is_dimension[part],
                        );
                    }
                }
                let own = affinity(&self.places[positive * width..][..width], context);
                for (push, &negative) in push.as_flattened_mut().iter_mut().zip(&negatives) {
                    *push = affinity(&self.places[negative * width..][..width], context) - own;
                }
                for push in &mut push {
                    *push = simd::map(*push, |lead| rate * simd::sigmoid(lead));
                }

                let mut pull = 0.0;
                apart.fill(ZERO);
                for (&push, &negative) in push.as_flattened().iter().zip(&negatives) {
                    pull += push;
                    self.exposure[negative] += push + decay;
                    for part in 0..width {
                        let row = &mut self.places[negative * width + part].0;
                        apart[part] = simd::add_scaled(apart[part], -push, *row);
                        *row = simd::zip(*row, context[part], |value, context| {
                            (1.0 - decay) * value - push * context
                        });
                    }
                }
                self.exposure[positive] += (pull + all_decay) * trip.places.len() as f32;
                for part in 0..width {
                    let row = &mut self.places[positive * width + part].0;
                    let apart = simd::add_scaled(apart[part], pull, *row);
                    *row = simd::zip(*row, context[part], |value, context| {
                        (1.0 - all_decay) * value + pull * context
                    });
                    let follow = |row: Lanes| {
                        simd::add_product(row, simd::add_scaled(apart, -all_decay, row), is_dimension[part])
                    };
                    if factors.users {
                        user[part].0 = follow(user[part].0);
                    }
                    for &other in company.clone() {
                        let row = &mut self.places[other as usize * width + part].0;
                        *row = follow(*row);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn affinity(row: &[Vector], context: &[Lanes]) -> f32 {
    let mut products = simd::zip(row[0].0, context[0], |a, b| a * b);
    for part in 1..row.len() {
        products = simd::add_product(products, row[part].0, context[part]);
    }
    simd::sum(products)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn learn(sampled: &mut Sampled, trips: &[TripRef], random: &mut Random) {
    // The default dimensions fill one vector, and that case is worth compiling on its own.
    match sampled.width {
        1 => sampled.learn_with(trips, random, 1),
        width => sampled.learn_with(trips, random, width),
    }
}

impl Kernel for Sampled {
    fn learn(&mut self, trips: &[TripRef], random: &mut Random) {
        learn(self, trips, random);
    }

    fn is_bounded(&self) -> bool {
        self.places.iter().all(|vector| is_bounded(&vector.0))
    }

    fn into_embedding(self) -> Embedding {
        let dimensions = self.settings.dimensions;
        let cells = |rows: &[Vector], first: usize, count: usize| -> Vec<f32> {
            rows.chunks(self.width)
                .flat_map(|row| row.iter().flat_map(|vector| vector.0).skip(first).take(count))
                .collect()
        };
        Embedding {
            dimensions,
            places: cells(&self.places, 0, dimensions),
            users: cells(&self.users, 0, dimensions),
            popularity: cells(&self.places, dimensions, 1),
        }
    }
}
