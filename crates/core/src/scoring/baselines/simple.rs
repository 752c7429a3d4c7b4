//! The two baselines that learn nothing.

use crate::random::Random;
use crate::scoring::{Knowledge, Scorer, Situation};

pub fn random<'a>(_: &'a Knowledge, _: Situation<'a>, seed: u64) -> Box<dyn Scorer + 'a> {
    Box::new(move |place: usize| Random::new(seed, 1 + place as u64).unit())
}

pub fn popularity<'a>(knowledge: &'a Knowledge, _: Situation<'a>, _: u64) -> Box<dyn Scorer + 'a> {
    let total = knowledge.trips.places.items().len().max(1) as f64;
    Box::new(move |place: usize| f64::from(knowledge.index.visits[place]) / total)
}
