//! Algorithm 1 as written, one negative at a time, with the sign of its regularisation corrected.

use super::train::{Kernel, TripRef, draw_negative};
use super::{Embedding, Settings};
use crate::random::Random;

pub struct Literal {
    embedding: Embedding,
    settings: Settings,
    context: Vec<f32>,
}

impl Literal {
    pub fn new(embedding: Embedding, settings: &Settings) -> Self {
        Self { context: vec![0.0; embedding.dimensions], embedding, settings: *settings }
    }

    /// One step up the gradient of `ln σ(z) − λ‖Θ‖²`, over the parameters that `z` depends on.
    pub fn step(&mut self, trip: TripRef, positive: usize, negative: usize) {
        let Settings { dimensions, rate, factors, .. } = self.settings;
        let keep = 1.0 - self.settings.decay();
        let user = trip.user as usize;
        let others = trip
            .places
            .iter()
            .map(|&place| place as usize)
            .filter(|&place| factors.cooccurrence && place != positive);

        self.context.copy_from_slice(self.embedding.user(user));
        for other in others.clone() {
            self.context.iter_mut().zip(self.embedding.place(other)).for_each(|(sum, value)| *sum += value);
        }
        let z = self.embedding.affinity(positive, &self.context)
            - self.embedding.affinity(negative, &self.context);
        let pull = rate / (1.0 + z.exp());

        let Embedding { places, users, popularity, .. } = &mut self.embedding;
        for (axis, &context) in self.context.iter().enumerate() {
            let at = |row: usize| row * dimensions + axis;
            let apart = places[at(positive)] - places[at(negative)];
            if factors.users {
                users[at(user)] = keep * users[at(user)] + pull * apart;
            }
            places[at(positive)] = keep * places[at(positive)] + pull * context;
            places[at(negative)] = keep * places[at(negative)] - pull * context;
            for other in others.clone() {
                places[at(other)] = keep * places[at(other)] + pull * apart;
            }
        }
        if factors.popularity {
            popularity[positive] = keep * popularity[positive] + pull;
            popularity[negative] = keep * popularity[negative] - pull;
        }
    }
}

impl Kernel for Literal {
    fn learn(&mut self, trips: &[TripRef], random: &mut Random) {
        let places = self.embedding.popularity.len();
        for &trip in trips {
            for &positive in trip.places {
                match self.settings.negatives {
                    Some(count) => (0..count).for_each(|_| {
                        self.step(trip, positive as usize, draw_negative(trip.places, places, random))
                    }),
                    None => (0..places)
                        .filter(|&place| !trip.places.contains(&(place as u32)))
                        .for_each(|negative| self.step(trip, positive as usize, negative)),
                }
            }
        }
    }

    fn is_bounded(&self) -> bool {
        self.embedding.is_bounded()
    }

    fn into_embedding(self) -> Embedding {
        self.embedding
    }
}
