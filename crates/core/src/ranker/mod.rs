//! The ranker: a calibrated probability that each place is a stop of this trip. See `docs/ranker.md`.

mod evidence;
mod head;
mod inputs;
pub(crate) mod newton;
mod reasons;
#[cfg(test)]
mod tests;
mod train;

use serde::{Deserialize, Serialize};

pub use self::inputs::Group;
pub use self::reasons::Reason;
pub(crate) use self::{
    evidence::Record,
    train::{Material, steps, train},
};
use self::{
    head::Head,
    inputs::{Inputs, Reader},
};
use crate::model::Model;
use crate::planning::{Rating, Scorer, Situation};
use crate::{Lists, Result, ensure};

/// What a stated interest adds to a place's score: about four times the odds. No log records interests,
/// so this cannot be learned.
const INTEREST_BOOST: f32 = 1.4;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ranker {
    /// For a trip with a budget, and for one with only a number of stops.
    timed: Head,
    untimed: Head,
    /// For each place, the few nearest.
    neighbours: Lists,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Forecast {
    pub probability: f64,
    /// What speaks most for the place, strongest first.
    pub reasons: [Option<Reason>; 3],
}

impl Ranker {
    pub(crate) fn scorer<'a>(&'a self, model: &'a Model, situation: Situation<'a>) -> impl Scorer + 'a {
        let taste = model.taste(situation.traveller);
        RankerScorer {
            head: if situation.free.is_finite() { &self.timed } else { &self.untimed },
            reader: Reader::new(model.record(), &self.neighbours, &model.ctq, taste, situation),
        }
    }

    pub(crate) fn validate(&self, places: usize) -> Result<()> {
        self.neighbours.validate("The neighbours")?;
        let in_range = self.neighbours.items().iter().all(|&place| (place as usize) < places);
        ensure!(
            self.neighbours.len() == places && in_range,
            "The ranker's neighbours do not match the places."
        );
        ensure!(
            self.timed.is_valid() && self.untimed.is_valid(),
            "The ranker has weights that are missing or out of range."
        );
        Ok(())
    }
}

struct RankerScorer<'a> {
    head: &'a Head,
    reader: Reader<'a>,
}

impl RankerScorer<'_> {
    fn interest(&self, place: usize) -> f32 {
        let Situation { traveller, places, .. } = self.reader.situation;
        if traveller.interests.contains(&places.category(place)) { INTEREST_BOOST } else { 0.0 }
    }
}

impl Scorer for RankerScorer<'_> {
    fn appeal(&self, place: usize) -> f64 {
        self.reader.appeal(place) * f64::from(1.0 + 2.0 * self.interest(place))
    }

    fn rate(&self, candidates: &[usize]) -> Vec<Rating> {
        let rows: Vec<Inputs> = candidates.iter().map(|&place| self.reader.inputs(place)).collect();
        let score = |(inputs, &place)| head::score(&self.head.choice, inputs) + self.interest(place);
        let scores: Vec<f32> = rows.iter().zip(candidates).map(score).collect();
        let probabilities = self.head.probabilities(self.reader.trip_inputs(), &scores);
        let average = reasons::average(&rows);
        let rating = |index: usize| {
            let (place, probability) = (candidates[index], probabilities[index]);
            let leads = reasons::leads(&self.head.choice, &rows[index], &average);
            let reasons = reasons::strongest(&self.reader, place, leads, self.interest(place));
            Rating { profit: probability, forecast: Some(Forecast { probability, reasons }) }
        };
        (0..candidates.len()).map(rating).collect()
    }
}
