//! The ranker's inputs. To add one, add an entry: weights are saved by name, and a model without one gives it none.

use super::facts::{Facts, TripFacts};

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
    /// The weight without check-ins, and what few trips are shrunk towards.
    pub prior: f32,
    pub value: fn(&Facts) -> f32,
}

const fn input(name: &'static str, group: Group, prior: f32, value: fn(&Facts) -> f32) -> Input {
    Input { name, group, prior, value }
}

#[rustfmt::skip]
pub const INPUTS: &[Input] = { use Group::*; &[
    input("visits", Popularity, 0.6, |at| at.log_visits),
    input("mid-trip share", Popularity, 0.2, |at| ((at.stopovers + 1.0) / (at.visits + 8.0) * 8.0).ln()),
    input("never visited", Popularity, 0.0, |at| 1.0 - at.known),
    input("category visits", Popularity, 0.1, |at| at.relative(at.category_visits / at.category_size)),
    input("neighbour visits", Popularity, 0.1, |at| at.relative(at.neighbour_visits)),
    input("visits squared", Popularity, 0.0, |at| at.log_visits * at.log_visits / 4.0),
    input("detour", Geography, -0.6, |at| at.log_detour),
    input("detour for direct", Geography, -0.3, |at| (at.detour / (at.trip.direct + 5.0)).ln_1p()),
    input("nearer endpoint", Geography, -0.2, |at| at.log_nearer),
    input("further endpoint", Geography, 0.0, |at| ((at.further + 2.0) / (at.trip.direct + 2.0)).ln()),
    input("at an endpoint", Geography, 0.0, |at| (-at.nearer).exp()),
    input("spacing", Geography, 0.0, |at| ((at.spacing + 50.0) / 500.0).ln()),
    input("detour squared", Geography, 0.0, |at| at.log_detour * at.log_detour / 2.0),
    input("nearer squared", Geography, 0.0, |at| at.log_nearer * at.log_nearer / 2.0),
    input("detour × nearer", Geography, 0.0, |at| at.log_detour * at.log_nearer / 2.0),
    input("detour × direct", Geography, 0.0, |at| at.log_detour * at.trip.log_direct / 2.0),
    input("nearer × direct", Geography, 0.0, |at| at.log_nearer * at.trip.log_direct / 2.0),
    input("detour × visits", Geography, 0.0, |at| at.log_detour * at.log_visits / 2.0),
    input("nearer × visits", Geography, 0.0, |at| at.log_nearer * at.log_visits / 2.0),
    input("slack × detour", Time, 0.1, |at| at.trip.log_slack * at.log_detour),
    input("slack × nearer", Time, 0.0, |at| at.trip.log_slack * at.log_nearer),
    input("slack taken by detour", Time, -0.5, |at| at.slack_taken(at.detour)),
    input("slack taken by visit", Time, 0.0, |at| at.slack_taken(at.detour + at.stay)),
    input("stay", Time, 0.0, |at| at.log_stay),
    input("slack × stay", Time, 0.0, |at| at.trip.log_slack * at.log_stay),
    input("slack × visits", Time, 0.0, |at| at.trip.log_slack * at.log_visits),
    input("with start", Company, 0.1, |at| at.lift(at.counts.together[0], 2.0 * at.evidence.endpoint_trips[0])),
    input("with end", Company, 0.1, |at| at.lift(at.counts.together[1], 2.0 * at.evidence.endpoint_trips[1])),
    input("next to start", Company, 0.1, |at| at.lift(at.counts.adjacent[0], at.evidence.endpoint_trips[0])),
    input("next to end", Company, 0.1, |at| at.lift(at.counts.adjacent[1], at.evidence.endpoint_trips[1])),
    input("with both", Company, 0.1, |at| at.lift(at.counts.with_both, 2.0 * at.evidence.both_trips)),
    input("between both", Company, 0.2, |at| (at.counts.between / (at.evidence.both_trips + 2.0) * 8.0).ln_1p()),
    input("been there", History, 0.1, |at| f32::from(at.counts.own > 0.0)),
    input("own visits", History, 0.2, |at| at.lift(at.counts.own, at.evidence.own_visits)),
    input("own visits with endpoint", History, 0.2, |at| {
        (at.counts.own_together / (at.evidence.own_endpoint_trips + 2.0) * 8.0).ln_1p()
    }),
    input("liking for category", Taste, 0.2, |at| {
        ((at.own_category_visits + 2.0) / (at.evidence.own_visits * at.category_share + 2.0)).ln()
    }),
    input("category of an endpoint", Taste, 0.0, |at| at.endpoints_in_category),
    input("closeness", Embedding, 0.0, |at| at.known * (at.personal + at.paired + at.popularity)),
    input("pairs with endpoints", Embedding, 0.0, |at| at.known * at.paired),
    input("own vector", Embedding, 0.0, |at| at.known * at.personal),
]};

pub const WIDTH: usize = INPUTS.len();
pub type Inputs = [f32; WIDTH];

pub fn read(facts: &Facts) -> Inputs {
    std::array::from_fn(|index| (INPUTS[index].value)(facts))
}

/// A place's standing among its rivals: its score, and the logarithm of the sum of their exponentials.
#[derive(Clone, Copy)]
pub struct Standing {
    pub score: f32,
    pub log_total: f32,
}

/// An input of the second part, which turns a share into odds: its name, its prior and its value.
pub type OddsInput = (&'static str, f32, fn(&TripFacts, Standing) -> f32);

/// The priors give about two stops in an hour and a half to spare, more with more time, each by its share.
pub const ODDS_INPUTS: &[OddsInput] = &[
    ("constant", 0.5, |_, _| 1.0),
    ("length", 0.4, |trip, _| trip.length),
    ("length squared", 0.0, |trip, _| trip.length * trip.length),
    ("direct", 0.0, |trip, _| trip.log_direct),
    ("own trip length", 0.0, |trip, _| trip.own_length),
    ("log share", 1.0, |_, place| place.score - place.log_total),
    ("share", 0.0, |_, place| crate::simd::exp(place.score - place.log_total)),
    ("log total", 0.0, |_, place| place.log_total),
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
