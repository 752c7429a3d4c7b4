//! Turns ratings into the profits that the solver adds up.

use super::candidates::Candidates;
use super::context::Context;
use super::node::Role;
use super::query::{Pace, Query};
use crate::scoring::{Rating, novelty};

/// What a minute of travel costs in a real day, where the likeliest stop earns 1.
const TRAVEL_PRICE: f64 = 0.004;
/// The fare and the bother of a ride are worth this much: ten minutes.
const RIDE_PRICE: f64 = 10.0 * TRAVEL_PRICE;
/// A minute at a place earns from the first to the second of these shares of that price, by the place's standing.
const STAY_WORTH: (f64, f64) = (0.3, 1.3);
/// Beyond this, a longer stay is no reason to choose a place.
const LONGEST_REWARDED_STAY: f64 = 90.0;
/// For a break, the best-known place is worth this much more than an unknown one: a quarter of an hour's walk.
const VENUE_WORTH: f64 = 15.0 * TRAVEL_PRICE;
/// A rating favours what is near the endpoints. At its full worth, lunch would be back beside the hotel.
const VENUE_RATING_WORTH: f64 = 0.15;
/// Where even the likeliest stop is less likely than this, the ratings say little, and count for less.
const LEAST_BEST_RATING: f64 = 0.15;
const LEAST_FAVOURITE: f64 = 0.1;
/// What the city's best-known place earns for that alone. It grows between trips of these many minutes in all: in an
/// hour people see what is near, and in a few days they want to have seen the sights.
const FAME_WORTH: f64 = 1.5;
const FAME_MINUTES: (f64, f64) = (180.0, 900.0);
/// The same where popularity is only stated. The ratings then know little but what is near, so fame must say more.
const STATED_FAME_WORTH: f64 = 6.0;

/// What ratings are measured against. From the shortlists alone, so that a wider search has the same objective.
#[derive(Debug, Clone, Copy)]
pub struct Standard {
    best: f64,
    /// With so many days, the rating of the best stop of the worst day.
    best_of_a_day: f64,
    /// A stop is likely if its rating is higher.
    likely: f64,
}

impl Standard {
    pub fn new(query: &Query, candidates: &Candidates) -> Self {
        let best = |index: usize| {
            candidates.outings.iter().map(|outing| outing.ratings[index].profit).fold(0.0, f64::max)
        };
        let mut ratings: Vec<f64> = (0..candidates.places.len()).map(best).collect();
        ratings.sort_unstable_by(|a, b| b.total_cmp(a));
        let among_first =
            |count: usize| ratings[..count.min(ratings.len())].last().map_or(1.0, |rating| rating.max(1e-9));
        Self {
            best: among_first(1),
            best_of_a_day: among_first(query.days.len()),
            likely: typical_threshold(&ratings, query.days.len()),
        }
    }

    /// Whether some stops are so likely that they are worth a hurried day.
    pub fn has_favourites(self) -> bool {
        self.best >= LEAST_FAVOURITE
    }
}

pub struct Objective<'a> {
    context: &'a Context<'a>,
    standard: Standard,
    /// Whether the likely rating is taken off every stop's, so that only a better one pays.
    has_threshold: bool,
    fame_worth: f64,
}

impl<'a> Objective<'a> {
    pub fn new(context: &'a Context, standard: Standard) -> Self {
        let (query, terms, minutes) =
            (context.query, context.terms, context.query.days.iter().map(|day| day.budget).sum::<f64>());
        let minutes = query.stop_count.map_or(minutes, |count| minutes.min(30.0 * count as f64));
        let is_typical = query.pace == Pace::Typical && query.stop_count.is_none();
        Self {
            context,
            standard,
            has_threshold: standard.likely > 0.0 && (is_typical || (terms.only_likely && terms.is_real)),
            fame_worth: if context.model.knowledge.renown.is_stated() {
                STATED_FAME_WORTH
            } else {
                FAME_WORTH
            } * ((minutes - FAME_MINUTES.0) / (FAME_MINUTES.1 - FAME_MINUTES.0)).clamp(0.0, 1.0),
        }
    }

    pub fn profit(&self, place: usize, rating: &Rating) -> f64 {
        let threshold = if self.has_threshold { self.standard.likely } else { 0.0 };
        match self.context.query.pace {
            _ if self.context.terms.is_real && self.has_threshold => {
                (rating.profit - threshold) / self.standard.best_of_a_day
            }
            _ if self.context.terms.is_real => {
                (rating.profit / self.standard.best.max(LEAST_BEST_RATING)).powi(2) + self.attraction(place)
            }
            // Squared, so that a likely stop is not given up for a handful of brief, unlikely ones.
            Pace::Full if rating.forecast.is_some() => rating.profit * rating.profit,
            _ => rating.profit - threshold,
        }
    }

    /// In a real day, the place of a break earns by how likely and how well known it is. Its stay is not its own.
    pub fn profit_as(&self, role: Role, place: usize, rating: &Rating) -> f64 {
        match role {
            Role::Break(_) if self.context.terms.is_real => {
                let renown = &self.context.model.knowledge.renown;
                VENUE_WORTH * renown.standing(place)
                    + VENUE_RATING_WORTH * (rating.profit / self.standard.best.max(LEAST_BEST_RATING)).powi(2)
            }
            _ => self.profit(place, rating),
        }
    }

    /// What a place earns whoever the traveller is: for its fame, and for the time that is well spent there.
    fn attraction(&self, place: usize) -> f64 {
        let (context, knowledge) = (self.context, &self.context.model.knowledge);
        let draw = context.places.kind(place).custom().draw * novelty(&knowledge.index, place);
        let a_minute = STAY_WORTH.0 + (STAY_WORTH.1 - STAY_WORTH.0) * knowledge.renown.standing(place);
        let minutes = if context.query.stop_count.is_some() {
            0.0
        } else {
            context.stay(place).min(LONGEST_REWARDED_STAY)
        };
        draw * (self.fame_worth * knowledge.renown.fame(place) + self.travel_price() * a_minute * minutes)
    }

    pub fn travel_price(&self) -> f64 {
        if self.context.terms.is_real { TRAVEL_PRICE } else { 0.0 }
    }

    /// What a ride costs beyond its time, if anything. It takes about as long whatever the distance, so without this
    /// a day would hop to and fro across town.
    pub fn ride_price(&self) -> Option<f64> {
        let Context { terms, query, .. } = self.context;
        (terms.is_real && query.riding.is_some() && !self.is_choosy()).then_some(RIDE_PRICE)
    }

    /// Whether only likely stops are wanted.
    pub fn is_choosy(&self) -> bool {
        self.has_threshold || self.context.terms.only_likely
    }

    pub fn is_likely(&self, rating: &Rating) -> bool {
        rating.profit > self.standard.likely
    }
}

/// The probability above which a stop raises the expected F1, `2·Σp / (stops + expected stops)`.
/// That is half of the best F1 that the likeliest places can reach. They come first in `probabilities`.
fn typical_threshold(probabilities: &[f64], days: usize) -> f64 {
    let expected: f64 = probabilities.iter().sum::<f64>();
    let (mut found, mut threshold, mut stops) = (0.0, 0.0, 0);
    for &probability in probabilities {
        if probability <= threshold {
            break;
        }
        (found, stops) = (found + probability, stops + 1);
        threshold = found / (stops as f64 + expected);
    }
    // Several days call for as many times the stops.
    if days > 1 { probabilities.get(stops * days).map_or(0.0, |next| next.min(threshold)) } else { threshold }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_threshold_is_half_of_the_best_expected_f1() {
        // 1.2 stops are expected. One stop gives 0.6 / 2.2, two give 1.0 / 3.2, and 0.1 is below that.
        assert!((super::typical_threshold(&[0.6, 0.4, 0.1, 0.1], 1) - 1.0 / 3.2).abs() < 1e-12);
    }
}
