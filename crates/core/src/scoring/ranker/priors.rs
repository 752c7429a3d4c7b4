//! The weights that a city's own are shrunk towards, and those of a city without check-ins.

use super::evidence::Record;
use super::fitted::PRIORS;
use super::head::{Example, Head};
use super::inputs::{INPUTS, ODDS_INPUTS};
use super::train::{NEIGHBOURS, TrainingSet, examples};
use crate::city::{TripIndex, Trips, nearest_neighbours};
use crate::random::Random;
use crate::{Control, Result};

/// Each city gives at most this many examples, so that a large one does not speak for all.
const EXAMPLES_A_CITY: usize = 500;
const RIDGE: f64 = 5.0;

/// An input's name, and its weights: with a budget and without one, and the same two for a city without check-ins.
pub type NamedPriors = Vec<(&'static str, [f32; 4])>;

/// The heads for a trip with a budget, and for one without. An input that has not been fitted weighs nothing.
pub fn heads(has_checkins: bool) -> [Head; 2] {
    [0, 1].map(|head| {
        let column = head + if has_checkins { 0 } else { 2 };
        let weight =
            |name: &str| PRIORS.iter().find(|prior| prior.0 == name).map_or(0.0, |prior| prior.1[column]);
        Head {
            choice: INPUTS.iter().map(|input| weight(input.name)).collect(),
            odds: ODDS_INPUTS.iter().map(|input| weight(input.0)).collect(),
        }
    })
}

/// What a score gains with the logarithm of a place's popularity.
pub fn popularity_weight() -> f32 {
    PRIORS
        .iter()
        .filter(|prior| ["visits", "visitors", "closeness"].contains(&prior.0))
        .map(|prior| prior.1[0])
        .sum()
}

pub fn fit_priors(cities: &[TrainingSet], control: &Control) -> Result<NamedPriors> {
    let mut pools: [Vec<Example>; 4] = Default::default();
    for set in cities {
        let (places, trips) = (set.record.places, Trips::default());
        let index = TripIndex::new(&trips, places, set.record.index.of_user.len());
        let blank = Record { places, trips: &trips, index: &index, left_out: None };
        let neighbours = nearest_neighbours(&places.points, NEIGHBOURS);
        let (mut seen, unseen) =
            (examples(set, None, &neighbours, control)?, examples(set, Some(blank), &neighbours, control)?);
        // Some logs list only the places that were visited. There, one that no other trip visits gives its trip away.
        seen.iter_mut().flatten().for_each(|example| example.rows.retain(|row| row.is_known));
        for (pool, mut made) in pools.iter_mut().zip(seen.into_iter().chain(unseen)) {
            Random::new(0, 0).shuffle(&mut made);
            pool.extend(made.into_iter().take(EXAMPLES_A_CITY));
        }
    }
    let zero = Head { choice: vec![0.0; INPUTS.len()], odds: vec![0.0; ODDS_INPUTS.len()] };
    let heads =
        pools.iter().map(|pool| Head::fit(pool, &zero, [RIDGE; 2], control)).collect::<Result<Vec<_>>>()?;
    let names = INPUTS.iter().map(|input| input.name).chain(ODDS_INPUTS.iter().map(|input| input.0));
    let weights: Vec<Vec<f32>> = heads.into_iter().map(|head| [head.choice, head.odds].concat()).collect();
    Ok(names
        .enumerate()
        .map(|(index, name)| (name, std::array::from_fn(|head| weights[head][index])))
        .collect())
}
