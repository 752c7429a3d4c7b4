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
    reasons::Leads,
};
pub(crate) use self::{
    evidence::Record,
    priors::fit_priors,
    train::{TrainingSet, steps, train},
};
use super::renown::novelty;
use super::{Forecast, Knowledge, Liking, Rating, Scorer, Situation};
use crate::Lists;
use crate::embedding::dot;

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
        let head = if situation.free.is_finite() { &self.timed } else { &self.untimed };
        let (typical, weight) = (&knowledge.tastes.typical, inputs::weight_of_own_vector(&head.choice));
        let pull = taste.iter().zip(typical).map(|(own, typical)| weight * (own - typical));
        RankerScorer {
            head,
            own_pull: if taste == *typical { Vec::new() } else { pull.collect() },
            mean_pull: 0.0,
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
    /// How the traveller's vector differs from a typical one, times its weight. Empty if it does not.
    own_pull: Vec<f32>,
    /// Of the shortlist: the total that shares are taken of, and the means that reasons are told against.
    log_total: f32,
    average: Inputs,
    mean_pull: f32,
}

impl RankerScorer<'_> {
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

    /// A place's inputs and its score. The inputs have the traveller's past in them already.
    fn read(&self, place: usize) -> (Inputs, f32) {
        let (inputs, wished) =
            (inputs::read(&self.reader.facts(place)), Liking { shown: 0.0, ..self.liking(place) });
        (inputs, head::score(&self.head.choice, &inputs) + wished.log_odds() + self.stated_lead(place))
    }

    fn liking(&self, place: usize) -> Liking {
        self.reader.situation.likings.of(self.knowledge, place)
    }

    /// What the embedding adds to the place's score for this traveller, against a typical one.
    fn embedded_lead(&self, place: usize) -> f32 {
        let is_known = !self.own_pull.is_empty() && self.knowledge.index.visits[place] > 0;
        if is_known {
            dot(self.knowledge.ctq.embedding.place(place), &self.own_pull) - self.mean_pull
        } else {
            0.0
        }
    }

    fn rating(&self, place: usize, (inputs, score): &(Inputs, f32)) -> Rating {
        let standing = Standing { score: *score, log_total: self.log_total.max(*score) };
        let (probability, liking) = (self.head.probability(&self.reader.trip, standing), self.liking(place));
        let leads = Leads {
            inputs: std::array::from_fn(|index| {
                self.head.choice[index] * (inputs[index] - self.average[index])
            }),
            popularity: self.stated_lead(place),
            embedded: self.embedded_lead(place),
            liking,
        };
        // A marked past raises the rating, and leaves the calibrated probability as it is.
        let raised = if liking.shown > 0.0 {
            let factor = f64::from(Liking { shown: liking.shown, ..Liking::default() }.log_odds().exp());
            probability * factor / (1.0 - probability + probability * factor)
        } else {
            probability
        };
        Rating {
            profit: raised * self.novelty(place),
            forecast: Some(Forecast {
                probability,
                reasons: leads.strongest(&self.reader, self.knowledge, place),
            }),
        }
    }
}

impl Scorer for RankerScorer<'_> {
    fn appeal(&self, place: usize) -> f64 {
        let liked = crate::simd::exp(self.liking(place).log_odds());
        self.reader.appeal(place) * f64::from(liked * self.knowledge.renown.stated(place).sqrt())
    }

    fn rate_shortlist(&mut self, places: &[usize]) -> Vec<Rating> {
        let rows: Vec<(Inputs, f32)> = places.iter().map(|&place| self.read(place)).collect();
        self.log_total = head::log_total(rows.iter().map(|row| (row.1, 1.0)));
        self.average = reasons::average(rows.iter().map(|row| &row.0));
        self.mean_pull +=
            places.iter().map(|&place| self.embedded_lead(place)).sum::<f32>() / places.len().max(1) as f32;
        places.iter().zip(&rows).map(|(&place, row)| self.rating(place, row)).collect()
    }

    fn rate(&self, places: &[usize]) -> Vec<Rating> {
        places.iter().map(|&place| self.rating(place, &self.read(place))).collect()
    }
}
