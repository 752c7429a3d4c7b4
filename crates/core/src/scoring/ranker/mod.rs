//! The ranker: a calibrated probability that each place is a stop of this trip. See `docs/ranker.md`.

mod evidence;
mod facts;
mod fitted;
mod head;
mod inputs;
mod priors;
mod reasons;
mod saved;
#[cfg(test)]
mod tests;
mod train;

pub use self::inputs::Group;
pub use self::priors::NamedPriors;
pub use self::saved::{NamedWeights, SavedHead, SavedRanker, input_count};
use self::{
    evidence::Companies,
    facts::Reader,
    head::Head,
    inputs::{Inputs, Standing, WIDTH},
};
pub(crate) use self::{
    evidence::Record,
    priors::fit_priors,
    train::{TrainingSet, steps, train},
};
use super::renown::novelty;
use super::{Forecast, Knowledge, Rating, Scorer, Situation};
use crate::Lists;

/// What a stated interest adds to a place's score: about four times the odds. No log records interests,
/// so this cannot be learned.
const INTEREST_BOOST: f32 = 1.4;

#[derive(Debug, Clone, PartialEq)]
pub struct Ranker {
    /// For a trip with a budget, and for one with only a number of stops.
    timed: Head,
    untimed: Head,
    /// For each place, the few nearest.
    neighbours: Lists,
    companies: Companies,
}

impl Ranker {
    fn new(timed: Head, untimed: Head, neighbours: Lists) -> Self {
        Self { timed, untimed, companies: Companies::new(neighbours.len()), neighbours }
    }

    pub fn scorer<'a>(&'a self, knowledge: &'a Knowledge, situation: Situation<'a>) -> impl Scorer + 'a {
        let Knowledge { places, trips, index, ctq, .. } = knowledge;
        let (record, taste) =
            (Record { places, trips, index, left_out: None }, knowledge.taste(situation.traveller));
        RankerScorer {
            head: if situation.free.is_finite() { &self.timed } else { &self.untimed },
            reader: Reader::new(record, &self.companies, &self.neighbours, ctq, taste, situation),
            knowledge,
            popularity_weight: if trips.users.is_empty() { priors::popularity_weight() } else { 0.0 },
            log_total: 0.0,
            average: [0.0; WIDTH],
        }
    }
}

struct RankerScorer<'a> {
    head: &'a Head,
    reader: Reader<'a>,
    knowledge: &'a Knowledge,
    /// Of a stated popularity, which counts only where there are no check-ins.
    popularity_weight: f32,
    /// Of the shortlist: the total that shares are taken of, and the inputs that reasons are told against.
    log_total: f32,
    average: Inputs,
}

impl RankerScorer<'_> {
    fn interest(&self, place: usize) -> f32 {
        let Situation { traveller, places, .. } = self.reader.situation;
        if traveller.interests.contains(&places.category(place)) { INTEREST_BOOST } else { 0.0 }
    }

    fn stated_lead(&self, place: usize) -> f32 {
        if self.popularity_weight == 0.0 {
            0.0
        } else {
            self.popularity_weight * self.knowledge.renown.stated(place).ln()
        }
    }

    /// Other people's routine is no reason to go somewhere.
    fn novelty(&self, place: usize) -> f64 {
        let is_own = self.reader.evidence.of(place).own > 0.0;
        if is_own || self.knowledge.habits.is_none() { 1.0 } else { novelty(&self.knowledge.index, place) }
    }

    /// A place's inputs and its score.
    fn read(&self, place: usize) -> (Inputs, f32) {
        let inputs = inputs::read(&self.reader.facts(place));
        (inputs, head::score(&self.head.choice, &inputs) + self.interest(place) + self.stated_lead(place))
    }

    fn rating(&self, place: usize, (inputs, score): &(Inputs, f32)) -> Rating {
        let standing = Standing { score: *score, log_total: self.log_total.max(*score) };
        let probability = self.head.probability(&self.reader.trip, standing);
        let leads = reasons::leads(&self.head.choice, inputs, &self.average);
        let reasons =
            reasons::strongest(&self.reader, place, leads, self.interest(place), self.stated_lead(place));
        Rating {
            profit: probability * self.novelty(place),
            forecast: Some(Forecast { probability, reasons }),
        }
    }
}

impl Scorer for RankerScorer<'_> {
    fn appeal(&self, place: usize) -> f64 {
        self.reader.appeal(place)
            * f64::from((1.0 + 2.0 * self.interest(place)) * self.knowledge.renown.stated(place).sqrt())
    }

    fn rate_shortlist(&mut self, places: &[usize]) -> Vec<Rating> {
        let rows: Vec<(Inputs, f32)> = places.iter().map(|&place| self.read(place)).collect();
        self.log_total = head::log_total(rows.iter().map(|row| (row.1, 1.0)));
        self.average = reasons::average(rows.iter().map(|row| &row.0));
        places.iter().zip(&rows).map(|(&place, row)| self.rating(place, row)).collect()
    }

    fn rate(&self, places: &[usize]) -> Vec<Rating> {
        places.iter().map(|&place| self.rating(place, &self.read(place))).collect()
    }
}
