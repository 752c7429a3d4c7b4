//! Turns ratings into what the solver adds up: what a stop is worth, and how that grows with the stay.
//!
//! At its usual stay, a stop is worth the sum of two parts, whose weights are in `weights.rs`:
//!
//! ```text
//! being there  = 250 × (1 − leisure) × max(0, rating − threshold) / bestOfADay
//! time there   = max(0.3, leisure) × (250 × (rating / best)² + novelty × (for anyone + for a liking))
//! for anyone   = draw × (fameWorth × fame + (0.3 + standing) × minutes)
//! for a liking = liking × 7 × standing among its kind × min(usual stay, 55)
//! ```
//!
//! `rating` is the ranker's probability, times the novelty unless the traveller has been there. `best` is the
//! query's highest, and with n days `bestOfADay` is the n-th highest. `leisure` rises from 0 on a short day to 1 on
//! a long one. `novelty` is the share of a place's visits that are not somebody's routine. `fame` is its distinct
//! visitors against the best-known place's, and `standing` the same on a logarithmic scale. At pace `typical` only
//! stops above the threshold earn anything, and only by their rating.

use crate::city::Stay;
use crate::planning::context::Context;
use crate::planning::query::Pace;
use crate::planning::trip::{Node, Role};
use crate::planning::weights::*;
use crate::problem::Stretch;
use crate::scoring::{Benchmarks, Knowledge, Liking, Rating, novelty};

/// When candidates are ranked, one that takes all the money to spare counts as this many minutes longer.
const MINUTES_FOR_ALL_MONEY: f64 = 120.0;

pub struct Objective<'a> {
    pub context: &'a Context<'a>,
    benchmarks: Benchmarks,
    /// Whether the likely rating is taken off every stop's, so that only a better one pays.
    has_threshold: bool,
    fame: f64,
    /// In [0, 1]: how far a stop's worth lies in the time spent there, and not in having been there.
    leisure: f64,
}

impl<'a> Objective<'a> {
    pub fn new(context: &'a Context, benchmarks: Benchmarks) -> Self {
        let (query, minutes) = (context.query, context.query.days.iter().map(|day| day.budget).sum::<f64>());
        let minutes = query.stop_count.map_or(minutes, |count| minutes.min(30.0 * count as f64));
        let fame = if context.model.knowledge.renown.is_stated() { STATED_FAME } else { FAME };
        Self {
            context,
            benchmarks,
            has_threshold: benchmarks.likely > 0.0
                && query.pace == Pace::Typical
                && query.stop_count.is_none(),
            fame: fame * along(FAME_RAMP, minutes),
            leisure: if query.stop_count.is_some() {
                1.0
            } else {
                along(LEISURE_RAMP, context.mean_free_minutes())
            },
        }
    }

    /// What a visit is worth at its usual stay.
    pub fn worth(&self, place: usize, rating: &Rating) -> f64 {
        match self.context.query.pace {
            _ if self.context.terms.is_real => self.parts(place, rating).iter().sum(),
            // Squared, so that a likely stop is not given up for a handful of brief, unlikely ones.
            Pace::Full if rating.forecast.is_some() => rating.profit * rating.profit,
            _ => rating.profit - if self.has_threshold { self.benchmarks.likely } else { 0.0 },
        }
    }

    /// In a real day, the place of a break earns by how likely and how well known it is. Its stay is not its own.
    pub fn worth_as(&self, role: Role, place: usize, rating: &Rating) -> f64 {
        let context = self.context;
        match role {
            Role::Break(_) if context.terms.is_real && context.required.contains(&place) => {
                self.worth(place, rating) + REQUIRED_VENUE
            }
            Role::Break(_) if context.terms.is_real => {
                VENUE.0 * context.model.knowledge.renown.standing(place)
                    + VENUE.1 * self.chance(rating).powi(2)
            }
            _ => self.worth(place, rating),
        }
    }

    /// What time at a place counts for.
    fn patience(&self) -> f64 {
        self.leisure.max(LEAST_LEISURE)
    }

    fn chance(&self, rating: &Rating) -> f64 {
        rating.profit / self.benchmarks.best.max(LEAST_BEST_RATING)
    }

    /// What a real visit earns for being made at all, and for its usual stay.
    fn parts(&self, place: usize, rating: &Rating) -> [f64; 2] {
        let (Benchmarks { best_of_a_day, likely, .. }, haste) = (self.benchmarks, 1.0 - self.leisure);
        let lead = LIKELIEST_STOP * (rating.profit - likely);
        if self.has_threshold {
            return [haste, self.leisure].map(|share| share * lead / best_of_a_day);
        }
        let liking = self.context.liking(place);
        let for_time = LIKELIEST_STOP * self.chance(rating).powi(2) + self.attraction(place, liking);
        [haste * lead.max(0.0) / best_of_a_day.max(LEAST_BEST_RATING), self.patience() * for_time]
            .map(|part| part * welcome(liking) * if self.context.is_a_look(place) { A_LOOK } else { 1.0 })
    }

    /// What a place earns for its fame, for the time that is well spent there, and for being to this traveller's taste.
    fn attraction(&self, place: usize, liking: Liking) -> f64 {
        let (context, Knowledge { renown, index, .. }) = (self.context, &self.context.model.knowledge);
        let (kind, like) = (context.places.kind(place), f64::from(liking.taste().max(0.0)));
        let (usual, is_counted) = (context.stay_range(place).usual, context.query.stop_count.is_some());
        let rate = TIME_WELL_SPENT.0 + (TIME_WELL_SPENT.1 - TIME_WELL_SPENT.0) * renown.standing(place);
        let for_anyone = self.fame * renown.fame(place)
            + if is_counted { 0.0 } else { rate * usual.min(LONGEST_REWARDED_STAY) };
        let for_liking = (like > 0.0).then(|| like * renown.standing_in(kind, place) * usual.min(LIKED.1));
        novelty(index, place) * (kind.custom().draw * for_anyone + LIKED.0 * for_liking.unwrap_or(0.0))
    }

    /// How the stay at a node may grow from `least`. Without prices, that only shares out a day's spare time.
    pub fn stretch(&self, node: Node, least: f64, rating: Option<&Rating>) -> Stretch {
        let (context, query) = (self.context, self.context.query);
        let place = node.place().filter(|_| least > 0.0 && matches!(node.role, Role::Endpoint | Role::Visit));
        let Some(place) = place else { return Stretch::default() };
        let stay = Stay { least, ..context.stay_range(place) };
        let rate = match rating {
            _ if !context.terms.is_real => 1.0,
            _ if context.required.contains(&place) => REQUIRED_RATE,
            Some(rating) => self.parts(place, rating)[1] / stay.usual,
            None => ENDPOINT_RATE * self.patience(),
        };
        let may_linger = query.pace == Pace::Full && query.days.iter().all(|day| day.budget.is_finite());
        let lingering = may_linger.then(|| context.model.knowledge.renown.standing(place));
        let floor = if context.is_restaurant(place) { CORE_OF_A_STAY.1 } else { CORE_OF_A_STAY.0 };
        let core = (self.patience() * floor).max(rate * (1.0 + self.leisure));
        stretch(stay, [core, rate], lingering)
    }

    /// About the stay that the search will choose.
    pub fn expected_stay(&self, place: usize) -> f64 {
        let (least, usual) = (self.context.stay(place), self.context.stay_range(place).usual);
        least + f64::from(self.context.terms.is_real) * self.patience() * (usual - least)
    }

    /// That stay, and the place's price as minutes.
    pub fn outlay(&self, place: usize) -> f64 {
        self.expected_stay(place) + MINUTES_FOR_ALL_MONEY * self.context.share_of_money(place)
    }

    /// Whether only likely stops are wanted.
    pub fn is_choosy(&self) -> bool {
        self.has_threshold || self.context.terms.only_likely
    }

    pub fn is_likely(&self, rating: &Rating) -> bool {
        rating.profit > self.benchmarks.likely
    }
}

/// In (0, 1]: the share of its worth that a dislike, or a wish to avoid the famous, leaves a place.
fn welcome(liking: Liking) -> f64 {
    let left = |share: f64, weight: f32| if weight < 0.0 { share.powf(f64::from(-weight)) } else { 1.0 };
    left(DISLIKED, liking.taste()) * left(TOO_FAMOUS, liking.for_fame)
}

/// A stay earns about `rate` up to its usual length, and at least `core` in the first half of that. Then it levels off.
/// With a `lingering` in [0, 1], it earns a little for half of the way to its most, or all of it at 1; the rest can only
/// take up a wait.
fn stretch(Stay { least, usual, most }: Stay, [core, rate]: [f64; 2], lingering: Option<f64>) -> Stretch {
    let (share, tail_rate) = TAIL_OF_A_STAY;
    let (head, tail, half) =
        ((usual / 2.0 - least).max(0.0), (share * usual).min(usual - least), (most - usual) / 2.0);
    let middle = (rate * (1.0 - share * tail_rate) / (1.0 - share)).max(LEAST_RATE);
    let [first, further] = lingering.map_or([0.0; 2], |standing| [half.floor(), (standing * half).floor()]);
    let rest = if lingering.is_some() { most - usual - first - further } else { 0.0 };
    Stretch::of(&[
        (head, core.max(middle)),
        (usual - least - head - tail, middle),
        (tail, (rate * tail_rate).max(LEAST_RATE)),
        (first, (rate * LINGERING.0).clamp(LEAST_RATE, LINGERING.1)),
        (further, LEAST_RATE),
        (rest, 0.0),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stay_earns_its_rate_and_then_levels_off() {
        let stay = Stay { least: 10.0, usual: 60.0, most: 105.0 };
        let grown = stretch(stay, [0.0, 4.0], Some(0.0));
        // The first ten minutes, at 4 · 0.775 / 0.75, come with the stop.
        assert!((grown.worth(50.0) - (4.0 * 60.0 - 31.0 / 0.75)).abs() < 1e-9);
        assert!(grown.worth(72.0) > grown.worth(50.0) && grown.worth(95.0) == grown.worth(72.0));
        assert_eq!((grown.most(), stretch(stay, [0.0, 4.0], None).most()), (95.0, 50.0));
        assert_eq!(stretch(Stay::fixed(7.5), [0.0, 4.0], Some(1.0)), Stretch::default());
    }
}
