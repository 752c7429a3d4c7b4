//! A vector in the embedding for any traveller: known, new or anonymous.

use super::Traveller;
use crate::city::Trips;
use crate::embedding::Embedding;
use crate::random::Random;
use crate::simd::sigmoid;

/// Folding a history in gives each of its places a little more pull than training gives a visit.
const FOLD_IN_EPOCHS: usize = 10;
const FOLD_IN_NEGATIVES: usize = 16;
const FOLD_IN_RATE: f32 = 0.01;
const FOLD_IN_DECAY: f32 = 0.03;
const LONGEST_HISTORY: usize = 50;

#[derive(Debug)]
pub struct Tastes {
    is_trained: Vec<bool>,
    /// The mean of the trained users' vectors.
    pub typical: Vec<f32>,
}

impl Tastes {
    /// `was_learned` tells which of the trips the embedding has seen.
    pub fn new(embedding: &Embedding, trips: &Trips, was_learned: impl Fn(usize) -> bool) -> Self {
        let mut is_trained = vec![false; embedding.users.len() / embedding.dimensions];
        (0..trips.users.len())
            .filter(|&trip| was_learned(trip))
            .for_each(|trip| is_trained[trips.users[trip] as usize] = true);
        let (mut sums, mut count) = (vec![0.0; embedding.dimensions], 0.0f64);
        for user in (0..is_trained.len()).filter(|&user| is_trained[user]) {
            sums.iter_mut().zip(embedding.user(user)).for_each(|(sum, &value)| *sum += f64::from(value));
            count += 1.0;
        }
        Self { is_trained, typical: sums.iter().map(|sum| (sum / count.max(1.0)) as f32).collect() }
    }

    /// The user's own vector or else the typical one, moved towards the history by BPR steps with the places fixed.
    pub fn of(&self, embedding: &Embedding, traveller: &Traveller) -> Vec<f32> {
        let user = traveller.user.filter(|&user| self.is_trained[user]);
        let mut taste = user.map_or(&self.typical[..], |user| embedding.user(user)).to_vec();
        let history = &traveller.history[traveller.history.len().saturating_sub(LONGEST_HISTORY)..];
        let mut random = Random::new(0, 0);
        for &liked in history.iter().cycle().take(history.len() * FOLD_IN_EPOCHS) {
            for _ in 0..FOLD_IN_NEGATIVES {
                let other = random.below(embedding.popularity.len());
                if history.contains(&other) {
                    continue;
                }
                let pull = sigmoid(embedding.affinity(other, &taste) - embedding.affinity(liked, &taste));
                for (value, (liked, other)) in
                    taste.iter_mut().zip(embedding.place(liked).iter().zip(embedding.place(other)))
                {
                    *value += FOLD_IN_RATE * (pull * (liked - other) - FOLD_IN_DECAY * *value);
                }
            }
        }
        taste
    }
}
