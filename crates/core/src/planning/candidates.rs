//! Narrows a city to the places that one query's search will choose among, and rates them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::query::{Cap, Pace};
use super::scorer::{Rating, Scorer, Situation};
use crate::city::Location;

/// How many places go to the solver, besides those that must be visited.
const MOST_CANDIDATES: usize = 120;
/// Once some must be cut, a short trip keeps fewer.
const FEWEST_CANDIDATES: usize = 60;
const CANDIDATES_A_STOP: usize = 5;

#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub place: usize,
    pub rating: Rating,
}

pub struct Candidates {
    pub list: Vec<Candidate>,
    /// Whether no place was cut that could have made a better trip.
    pub complete: bool,
}

/// One of the trip's days, with its scorer.
pub struct ScoredDay<'a> {
    pub situation: Situation<'a>,
    pub scorer: Box<dyn Scorer + 'a>,
}

/// With `everything`, places are kept even if they are too far or closed, so that an error can say so.
pub fn select(context: &Context, days: &[ScoredDay], everything: bool) -> Candidates {
    let query = context.query;
    let barred: FxHashSet<usize> = query
        .category_caps
        .iter()
        .filter(|cap| cap.most == 0)
        .flat_map(|cap| cap.categories.clone())
        .collect();
    let (mut places, mut complete) = (query.must_visit.clone(), true);
    for (index, ScoredDay { situation, scorer }) in days.iter().enumerate() {
        let situation = if everything { Situation { free: f64::INFINITY, ..*situation } } else { *situation };
        let mut has_room = category_shares(context);
        let is_barred = |place| barred.contains(&context.model.places.category(place));
        let allowed = |place| !context.is_avoided(place) && !is_barred(place);
        let open = |place| everything || context.is_open(place, index, 0.0, query.days[index].budget);
        let (shortlist, is_all) = situation.shortlist(scorer.as_ref(), allowed, open, &mut has_room);
        places.extend(shortlist);
        complete &= is_all;
    }
    places.sort_unstable();
    places.dedup();
    places.retain(|&place| !context.is_endpoint(place));

    let better = |a: Rating, b: Rating| if b.profit > a.profit { b } else { a };
    let ratings = days.iter().map(|day| day.scorer.rate(&places));
    let ratings =
        ratings.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| better(a, b)).collect()).unwrap_or_default();
    let mut list: Vec<Candidate> =
        places.into_iter().zip(ratings).map(|(place, rating)| Candidate { place, rating }).collect();

    if query.pace == Pace::Typical && query.stop_count.is_none() {
        let threshold =
            typical_threshold(list.iter().map(|candidate| candidate.rating.profit).collect(), days.len());
        list.iter_mut().for_each(|candidate| candidate.rating.profit -= threshold);
        // A place that loses score could then only serve as a short cut or as a partner.
        let scorer = &days[0].scorer;
        if context.model.places.is_metric() && scorer.pair_profit().is_none() && scorer.leg_profit().is_none()
        {
            list.retain(|candidate| {
                candidate.rating.profit > 0.0 || query.must_visit.contains(&candidate.place)
            });
        }
    }
    if query.pace == Pace::Full {
        // Squared, so that a likely stop is not given up for a handful of brief, unlikely ones.
        let forecast = list.iter_mut().filter(|candidate| candidate.rating.forecast.is_some());
        forecast.for_each(|candidate| candidate.rating.profit *= candidate.rating.profit);
    }
    if !complete || list.len() > MOST_CANDIDATES {
        let mut ranked: Vec<(f64, Candidate)> =
            list.iter().map(|&candidate| (merit(context, days, candidate), candidate)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut has_room = category_shares(context);
        let (within, beyond): (Vec<_>, Vec<_>) = ranked
            .into_iter()
            .map(|entry| entry.1)
            .partition(|candidate| has_room(candidate.place) || query.must_visit.contains(&candidate.place));
        list = [within, beyond].concat();
        let wanted =
            (CANDIDATES_A_STOP * likely_stops(context, &list)).clamp(FEWEST_CANDIDATES, MOST_CANDIDATES);
        let most = wanted.max(query.stop_count.unwrap_or(0)) + query.must_visit.len();
        complete &= list.len() <= most;
        list.truncate(most);
    }
    Candidates { list, complete }
}

/// Admits a few candidates for each stop that a cap allows, so that one category cannot crowd out the rest.
fn category_shares<'a>(context: &'a Context) -> impl FnMut(usize) -> bool + 'a {
    let shares = |cap: &'a Cap| {
        cap.categories.iter().map(|&category| (category, cap.most.saturating_mul(2 * CANDIDATES_A_STOP)))
    };
    let mut left: FxHashMap<usize, usize> = context.query.category_caps.iter().flat_map(shares).collect();
    move |place| {
        left.get_mut(&context.model.places.category(place))
            .is_none_or(|left| std::mem::replace(left, left.saturating_sub(1)) > 0)
    }
}

/// How many of the best candidates the days have time for, at five minutes from one to the next.
fn likely_stops(context: &Context, ranked: &[Candidate]) -> usize {
    let mut free: f64 = (0..context.query.days.len()).map(|day| context.free_minutes(day)).sum();
    let fits = |candidate: &&Candidate| {
        free -= context.stay(candidate.place) + 5.0;
        free >= 0.0
    };
    ranked.iter().take_while(fits).count()
}

/// Profit for the time that the place is likely to take on a route with other stops.
fn merit(context: &Context, days: &[ScoredDay], Candidate { place, rating }: Candidate) -> f64 {
    if context.query.must_visit.contains(&place) {
        return f64::INFINITY;
    }
    let here = Location::Place(place);
    let cost = |ScoredDay { situation, .. }: &ScoredDay| {
        let Situation { start, end, free, .. } = *situation;
        let detour = (situation.minutes(start, here) + situation.minutes(here, end)
            - situation.minutes(start, end))
        .max(0.0);
        if free.is_finite() { 5.0 + context.stay(place) + detour / 5.0 } else { 1.0 }
    };
    rating.profit / days.iter().map(cost).fold(f64::INFINITY, f64::min)
}

/// The probability above which a stop raises the expected F1, `2·Σp / (stops + expected stops)`.
/// That is half of the best F1 that the likeliest places can reach.
fn typical_threshold(mut probabilities: Vec<f64>, days: usize) -> f64 {
    probabilities.sort_unstable_by(|a, b| b.total_cmp(a));
    let expected: f64 = probabilities.iter().sum::<f64>();
    let (mut found, mut threshold, mut stops) = (0.0, 0.0, 0);
    for &probability in &probabilities {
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
        assert!((super::typical_threshold(vec![0.1, 0.6, 0.1, 0.4], 1) - 1.0 / 3.2).abs() < 1e-12);
    }
}
