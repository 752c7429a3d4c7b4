//! Questions to a model that need no route search.

use rustc_hash::FxHashSet;

use super::Model;
use crate::city::Location;
use crate::embedding::dot;
use crate::scoring::ctq::CtqScorer;
use crate::scoring::{Knowledge, Likings, Past, PlaceSet, Scorer, Traveller, novelty};
use crate::{Code, Error, Part, Result, ensure, limits};

/// Each set takes a pass over the places, on the caller's thread.
const MOST_SETS: usize = 100;

impl Model {
    /// The CTQ score (Eq. 19) of a route, endpoints included.
    pub fn ctq_score(&self, traveller: &Traveller, route: &[usize]) -> Result<f64> {
        traveller.validate(self.places())?;
        ensure!(route.len() >= 2, "A route needs a start and an end.");
        ensure!(
            route.len() <= limits::PROBLEM_PLACES,
            LimitExceeded,
            "A route has at most {} places.",
            limits::PROBLEM_PLACES
        );
        ensure!(
            route.iter().all(|&place| place < self.places().count()),
            "The route names an unknown place."
        );
        let (start, stops, end) = (route[0], &route[1..route.len() - 1], route[route.len() - 1]);
        let scorer =
            CtqScorer::new(&self.knowledge.ctq, self.knowledge.taste_with_interests(traveller), [start, end]);
        let mut score = 0.0;
        for (index, &stop) in stops.iter().enumerate() {
            if stop == start || stop == end || stops[..index].contains(&stop) {
                let parts = vec!["The route visits ".into(), Part::Place(stop), " twice.".into()];
                return Err(Error::from_parts(Code::InvalidInput, parts));
            }
            score += scorer.appeal(stop)
                + stops[..index]
                    .iter()
                    .map(|&other| self.knowledge.ctq.log_pair(stop, other).exp())
                    .sum::<f64>();
        }
        Ok(score)
    }

    /// The places that the traveller is likeliest to visit, with their probabilities under Eq. 11. For real
    /// days, visits that are somebody's routine count for less, and the traveller's likings count as in a trip.
    pub fn rank_places(
        &self,
        traveller: &Traveller,
        count: usize,
        avoid: &[usize],
        avoid_categories: &[usize],
    ) -> Result<Vec<(usize, f64)>> {
        traveller.validate(self.places())?;
        let places = 0..self.places().count();
        let Knowledge { ctq, habits, index, renown, .. } = &self.knowledge;
        let likings = Likings::new(&self.knowledge, traveller, habits.is_some());
        let liked = |place| f64::from(likings.of(&self.knowledge, place).log_odds().exp());
        let weights: Vec<f64> = if self.trip_count() == 0 {
            places.map(|place| liked(place) * f64::from(renown.stated(place))).collect()
        } else if habits.is_some() {
            let scorer = CtqScorer::new(ctq, self.knowledge.taste(traveller), []);
            places.map(|place| scorer.appeal(place) * novelty(index, place) * liked(place)).collect()
        } else {
            let scorer = CtqScorer::new(ctq, self.knowledge.taste_with_interests(traveller), []);
            places.map(|place| scorer.appeal(place)).collect()
        };
        let total: f64 = weights.iter().sum();
        let [avoid, categories] = [avoid, avoid_categories].map(|list| list.iter().collect::<FxHashSet<_>>());
        let is_wanted = |(place, _): &(usize, f64)| {
            self.knowledge.is_offered(*place, &likings)
                && !avoid.contains(place)
                && !categories.contains(&self.places().category(*place))
        };
        Ok(best(
            weights.into_iter().map(|weight| weight / total).enumerate().filter(is_wanted).collect(),
            count,
        ))
    }

    /// For each set, the weight of the taste for it that the traveller's past shows.
    pub fn taste_for(&self, traveller: &Traveller, sets: &[PlaceSet]) -> Result<Vec<f32>> {
        traveller.validate(self.places())?;
        ensure!(sets.len() <= MOST_SETS, LimitExceeded, "A taste has at most {MOST_SETS} sets.");
        let past = Past::new(&self.knowledge, traveller);
        sets.iter().map(|set| set.validate("sets", self.places()).map(|()| past.taste_for(set))).collect()
    }

    /// The places most like `place`: by the cosine of their vectors, measured from the mean vector. A place
    /// that nobody has visited has no vector to speak of, and is compared by category and distance.
    pub fn similar(&self, place: usize, count: usize) -> Result<Vec<(usize, f64)>> {
        let (places, embedding) = (self.places(), &self.knowledge.ctq.embedding);
        ensure!(place < places.count(), "There is no place {place}.");
        let others = (0..places.count()).filter(|&other| other != place);
        if self.knowledge.index.visits[place] == 0 {
            let nearness =
                |other| 1.0 / (1.0 + places.metres(Location::Place(place), Location::Place(other)) / 1000.0);
            let likeness =
                |other| (f64::from(places.category(other) == places.category(place)) + nearness(other)) / 2.0;
            return Ok(best(others.map(|other| (other, likeness(other))).collect(), count));
        }
        let visited: Vec<usize> = others.filter(|&other| self.knowledge.index.visits[other] > 0).collect();
        let mut mean = vec![0.0; embedding.dimensions];
        for &other in visited.iter().chain([&place]) {
            mean.iter_mut()
                .zip(embedding.place(other))
                .for_each(|(mean, value)| *mean += value / (visited.len() + 1) as f32);
        }
        let centred = |place: usize| -> Vec<f32> {
            embedding.place(place).iter().zip(&mean).map(|(value, mean)| value - mean).collect()
        };
        let own = centred(place);
        let cosine = |other: Vec<f32>| {
            f64::from(dot(&own, &other) / (dot(&own, &own) * dot(&other, &other)).sqrt().max(1e-12))
        };
        Ok(best(
            visited.into_iter().map(|other| (other, cosine(centred(other)).clamp(-1.0, 1.0))).collect(),
            count,
        ))
    }
}

fn best(mut scored: Vec<(usize, f64)>, count: usize) -> Vec<(usize, f64)> {
    let order = |a: &(usize, f64), b: &(usize, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
    if count < scored.len() {
        scored.select_nth_unstable_by(count, order);
        scored.truncate(count);
    }
    scored.sort_unstable_by(order);
    scored
}
