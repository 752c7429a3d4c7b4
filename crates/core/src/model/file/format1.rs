//! Format 1: the parts of a model one after the other, with the ranker's weights known only by their position.

use serde::Deserialize;

use super::contents::Contents;
use crate::city::{PlaceData, Trips};
use crate::embedding::Embedding;
use crate::scoring::ranker::{SavedHead, SavedRanker};
use crate::{Lists, Result, ensure};

#[rustfmt::skip]
const CHOICE_NAMES: [&str; 40] = [
    "visits", "mid-trip share", "never visited", "category visits", "neighbour visits", "visits squared",
    "detour", "detour for direct", "nearer endpoint", "further endpoint", "at an endpoint", "spacing",
    "detour squared", "nearer squared", "detour × nearer", "detour × direct", "nearer × direct", "detour × visits",
    "nearer × visits", "slack × detour", "slack × nearer", "slack taken by detour", "slack taken by visit", "stay",
    "slack × stay", "slack × visits", "with start", "with end", "next to start", "next to end", "with both",
    "between both", "been there", "own visits", "own visits with endpoint", "liking for category",
    "category of an endpoint", "closeness", "pairs with endpoints", "own vector",
];
const ODDS_NAMES: [&str; 8] =
    ["constant", "length", "length squared", "direct", "own trip length", "log share", "share", "log total"];

type Head = (Vec<f32>, [f32; 8]);

#[derive(Deserialize)]
struct Payload {
    metadata: String,
    places: PlaceData,
    stays: Vec<f64>,
    user_ids: Vec<String>,
    trips: Trips,
    embedding: Embedding,
    log_pair_total: f64,
    ranker: Option<(Head, Head, Lists)>,
}

pub fn read(bytes: &[u8]) -> Result<Contents> {
    let Payload { metadata, places, stays, user_ids, trips, embedding, log_pair_total, ranker } =
        super::parse(bytes)?;
    let named = |names: &[&str], weights: &[f32]| {
        names.iter().map(|&name| name.into()).zip(weights.iter().copied()).collect()
    };
    let head = |(choice, odds): Head| -> Result<SavedHead> {
        ensure!(choice.len() == CHOICE_NAMES.len(), "The ranker lacks weights.");
        Ok(SavedHead { choice: named(&CHOICE_NAMES, &choice), odds: named(&ODDS_NAMES, &odds) })
    };
    let saved = |(timed, untimed, neighbours)| -> Result<SavedRanker> {
        Ok(SavedRanker { timed: head(timed)?, untimed: head(untimed)?, neighbours })
    };
    Ok(Contents {
        ranker: ranker.map(saved).transpose()?,
        metadata,
        places,
        stays,
        habits: None,
        user_ids,
        trips,
        embedding,
        log_pair_total,
    })
}
