//! The ranker's inputs. To add one, add an entry and run `npm run priors`.
//! Weights are saved by name, and a model without one gives it none.

use super::facts::{Facts, TripFacts};
use crate::city::kind::Kind;

/// Groups of inputs. An ablation leaves one out, and a stop's reasons are the groups that speak for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Popularity,
    Geography,
    Time,
    Company,
    History,
    Taste,
    Embedding,
}

pub struct Input {
    /// Saved in model files. An input whose meaning changes needs a new name.
    pub name: &'static str,
    pub group: Group,
    pub value: fn(&Facts) -> f32,
}

const fn input(name: &'static str, group: Group, value: fn(&Facts) -> f32) -> Input {
    Input { name, group, value }
}

#[rustfmt::skip]
pub const INPUTS: &[Input] = { use Group::*; &[
    input("visits", Popularity, |at| at.log_visits),
    input("mid-trip share", Popularity, |at| ((at.stopovers + 1.0) / (at.visits + 8.0) * 8.0).ln()),
    input("never visited", Popularity, |at| 1.0 - at.known),
    input("category visits", Popularity, |at| at.relative(at.category_visits / at.category_size)),
    input("neighbour visits", Popularity, |at| at.relative(at.neighbour_visits)),
    input("visits squared", Popularity, |at| at.log_visits * at.log_visits / 4.0),
    input("visitors", Popularity, |at| at.relative(at.visitors)),
    input("sight", Popularity, |at| f32::from(at.kind == Kind::Sight)),
    input("museum", Popularity, |at| f32::from(at.kind == Kind::Museum)),
    input("park", Popularity, |at| f32::from(at.kind == Kind::Park)),
    input("shop", Popularity, |at| f32::from(at.kind == Kind::Shop)),
    input("transport", Popularity, |at| f32::from(at.kind == Kind::Transport)),
    input("remoteness", Geography, |at| at.remoteness),
    input("nearest neighbour", Geography, |at| ((at.nearest + 20.0) / (at.spacing + 20.0)).ln()),
    input("detour", Geography, |at| at.log_detour),
    input("detour for direct", Geography, |at| (at.detour / (at.trip.direct + 5.0)).ln_1p()),
    input("nearer endpoint", Geography, |at| at.log_nearer),
    input("further endpoint", Geography, |at| ((at.further + 2.0) / (at.trip.direct + 2.0)).ln()),
    input("at an endpoint", Geography, |at| (-at.nearer).exp()),
    input("spacing", Geography, |at| ((at.spacing + 50.0) / 500.0).ln()),
    input("detour squared", Geography, |at| at.log_detour * at.log_detour / 2.0),
    input("nearer squared", Geography, |at| at.log_nearer * at.log_nearer / 2.0),
    input("detour × nearer", Geography, |at| at.log_detour * at.log_nearer / 2.0),
    input("detour × direct", Geography, |at| at.log_detour * at.trip.log_direct / 2.0),
    input("nearer × direct", Geography, |at| at.log_nearer * at.trip.log_direct / 2.0),
    input("detour × visits", Geography, |at| at.log_detour * at.log_visits / 2.0),
    input("nearer × visits", Geography, |at| at.log_nearer * at.log_visits / 2.0),
    input("slack × detour", Time, |at| at.trip.log_slack * at.log_detour),
    input("slack × nearer", Time, |at| at.trip.log_slack * at.log_nearer),
    input("slack taken by detour", Time, |at| at.slack_taken(at.detour)),
    input("slack taken by visit", Time, |at| at.slack_taken(at.detour + at.stay)),
    input("stay", Time, |at| at.log_stay),
    input("slack × stay", Time, |at| at.trip.log_slack * at.log_stay),
    input("slack × visits", Time, |at| at.trip.log_slack * at.log_visits),
    input("with start", Company, |at| at.lift(at.counts.together[0], 2.0 * at.evidence.endpoint_trips[0])),
    input("with end", Company, |at| at.lift(at.counts.together[1], 2.0 * at.evidence.endpoint_trips[1])),
    input("next to start", Company, |at| at.lift(at.counts.adjacent[0], at.evidence.endpoint_trips[0])),
    input("next to end", Company, |at| at.lift(at.counts.adjacent[1], at.evidence.endpoint_trips[1])),
    input("with both", Company, |at| at.lift(at.counts.with_both, 2.0 * at.evidence.both_trips)),
    input("between both", Company, |at| (at.counts.between / (at.evidence.both_trips + 2.0) * 8.0).ln_1p()),
    input("been there", History, |at| f32::from(at.counts.own > 0.0)),
    input("own visits", History, |at| at.lift(at.counts.own, at.evidence.own_visits)),
    input("own visits with endpoint", History, |at| {
        (at.counts.own_together / (at.evidence.own_endpoint_trips + 2.0) * 8.0).ln_1p()
    }),
    input("liking for category", Taste, |at| {
        ((at.own_category_visits + 2.0) / (at.evidence.own_visits * at.category_share + 2.0)).ln()
    }),
    input("category of an endpoint", Taste, |at| at.endpoints_in_category),
    input("closeness", Embedding, |at| at.known * (at.personal + at.paired + at.popularity)),
    input("pairs with endpoints", Embedding, |at| at.known * at.paired),
    input("own vector", Embedding, |at| at.known * at.personal),
]};

pub const WIDTH: usize = INPUTS.len();
pub type Inputs = [f32; WIDTH];

/// Where the input of this name stands.
pub const fn position(name: &str) -> usize {
    let mut index = 0;
    while !INPUTS[index].name.eq_ignore_ascii_case(name) {
        index += 1;
    }
    index
}

/// What the product of the traveller's vector and a place's counts for in all.
pub fn weight_of_own_vector(weights: &[f32]) -> f32 {
    weights[const { position("closeness") }] + weights[const { position("own vector") }]
}

pub fn read(facts: &Facts) -> Inputs {
    std::array::from_fn(|index| (INPUTS[index].value)(facts))
}

/// A place's standing among its rivals: its score, and the logarithm of the sum of their exponentials.
#[derive(Clone, Copy)]
pub struct Standing {
    pub score: f32,
    pub log_total: f32,
}

/// An input of the second part, which turns a share into odds: its name and its value.
pub type OddsInput = (&'static str, fn(&TripFacts, Standing) -> f32);

pub const ODDS_INPUTS: &[OddsInput] = &[
    ("constant", |_, _| 1.0),
    ("length", |trip, _| trip.length),
    ("length squared", |trip, _| trip.length * trip.length),
    ("direct", |trip, _| trip.log_direct),
    ("own trip length", |trip, _| trip.own_length),
    ("log share", |_, place| place.score - place.log_total),
    ("share", |_, place| crate::simd::exp(place.score - place.log_total)),
    ("log total", |_, place| place.log_total),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_comes_twice() {
        let names = INPUTS.iter().map(|input| input.name).chain(ODDS_INPUTS.iter().map(|input| input.0));
        assert_eq!(names.collect::<std::collections::BTreeSet<_>>().len(), INPUTS.len() + ODDS_INPUTS.len());
    }
}
