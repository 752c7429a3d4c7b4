//! POIRank (Chen, Ong and Xie): a linear rankSVM with squared hinge loss, and optionally Markov transitions.

use std::collections::BTreeMap;

use super::features::{CATEGORIES, Features, LEVELS, describe};
use super::markov::Markov;
use crate::embedding::dot;
use crate::random::Random;
use crate::scoring::newton::minimise;
use crate::scoring::{Fitted, Knowledge, Lesson, PlacePairs, Scorer, Situation};
use crate::{Control, Result};

const WIDTH: usize = CATEGORIES + LEVELS + 7;
/// 1 / C.
const RIDGE: f64 = 1.0;
/// The weight of a transition's probability against a place's.
const TRANSITION_WEIGHT: f64 = 0.5;
/// In a large city, a place is compared with a sample of this many others, for a sample of this many queries.
const RIVALS: usize = 32;
const MOST_QUERIES: usize = 2000;

pub fn fit(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(PoiRank::fit(lesson, false, control)?))
}

pub fn fit_with_transitions(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(PoiRank::fit(lesson, true, control)?))
}

struct PoiRank {
    features: Vec<Features>,
    weights: Vec<f32>,
    markov: Option<Markov>,
}

impl PoiRank {
    fn fit(lesson: &Lesson, with_transitions: bool, control: &Control) -> Result<Self> {
        let (knowledge, features) = (lesson.knowledge, describe(lesson.knowledge));
        let pairs = ordered_pairs(knowledge, &features, &mut Random::new(lesson.settings.seed, 201));
        let weights = minimise(&[0.0; WIDTH], RIDGE, control, |weights, expansion| {
            for difference in &pairs {
                let shortfall = 1.0 - f64::from(dot(weights, difference));
                if shortfall > 0.0 {
                    expansion.loss += shortfall * shortfall;
                    expansion.add(difference, -2.0 * shortfall, 2.0);
                }
            }
        })?;
        Ok(Self {
            markov: with_transitions.then(|| Markov::fit(&knowledge.trips, &features)),
            features,
            weights,
        })
    }
}

/// The five features, and whether the two that are kinds match those of the start and of the end.
fn inputs(features: &[Features], place: usize, endpoints: [Option<usize>; 2]) -> [f32; WIDTH] {
    let (own, mut inputs) = (features[place], [0.0; WIDTH]);
    inputs[own.category] = 1.0;
    inputs[CATEGORIES + own.neighbourhood] = 1.0;
    let matches = |other: Features| {
        [other.category == own.category, other.neighbourhood == own.neighbourhood].map(f32::from)
    };
    let [start, end] =
        endpoints.map(|endpoint| endpoint.map_or([0.0; 2], |endpoint| matches(features[endpoint])));
    inputs[CATEGORIES + LEVELS..].copy_from_slice(&[&own.amounts[..], &start, &end].concat());
    inputs
}

/// For each start and end, a place that more trips stopped at should outrank one that fewer did.
fn ordered_pairs(knowledge: &Knowledge, features: &[Features], random: &mut Random) -> Vec<[f32; WIDTH]> {
    let mut queries: BTreeMap<[usize; 2], BTreeMap<usize, usize>> = BTreeMap::new();
    for trip in knowledge.trips.places.iter().filter(|trip| trip.len() > 2) {
        let counts = queries.entry([trip[0], trip[trip.len() - 1]].map(|place| place as usize)).or_default();
        trip[1..trip.len() - 1].iter().for_each(|&stop| *counts.entry(stop as usize).or_default() += 1);
    }
    let (places, mut pairs) = (features.len(), Vec::new());
    for (endpoints, counts) in queries.iter().step_by(queries.len().div_ceil(MOST_QUERIES).max(1)) {
        for (&place, count) in counts.iter().take(RIVALS) {
            let higher = inputs(features, place, endpoints.map(Some));
            let rivals = (0..places.min(RIVALS))
                .map(|index| if places <= RIVALS { index } else { random.below(places) });
            for rival in
                rivals.filter(|rival| !endpoints.contains(rival) && counts.get(rival).unwrap_or(&0) < count)
            {
                let lower = inputs(features, rival, endpoints.map(Some));
                pairs.push(std::array::from_fn(|index| higher[index] - lower[index]));
            }
        }
    }
    pairs
}

struct Ranking<'a> {
    probabilities: Vec<f64>,
    markov: Option<&'a Markov>,
}

impl Fitted for PoiRank {
    fn scorer<'a>(&'a self, _: &'a Knowledge, situation: Situation<'a>) -> Box<dyn Scorer + 'a> {
        let endpoints = [situation.start.place(), situation.end.place()];
        let weight = |place| f64::from(dot(&self.weights, &inputs(&self.features, place, endpoints))).exp();
        let weights: Vec<f64> = (0..self.features.len()).map(weight).collect();
        let total: f64 = weights.iter().sum();
        Box::new(Ranking {
            probabilities: weights.iter().map(|weight| weight / total).collect(),
            markov: self.markov.as_ref(),
        })
    }
}

impl Scorer for Ranking<'_> {
    fn appeal(&self, place: usize) -> f64 {
        self.probabilities[place]
    }

    fn leg_profit(&self) -> Option<PlacePairs<'_>> {
        let markov = self.markov?;
        Some(Box::new(|from, to| TRANSITION_WEIGHT * markov.probability(from, to)))
    }
}
