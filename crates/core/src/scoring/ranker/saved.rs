//! The ranker as a model file holds it, with each weight under its input's name.

use serde::{Deserialize, Serialize};

use super::Ranker;
use super::head::Head;
use super::inputs::{INPUTS, ODDS_INPUTS};
use crate::{Lists, Result, ensure};

pub type NamedWeights = Vec<(String, f32)>;

#[derive(Serialize, Deserialize)]
pub struct SavedHead {
    pub choice: NamedWeights,
    pub odds: NamedWeights,
}

#[derive(Serialize, Deserialize)]
pub struct SavedRanker {
    pub timed: SavedHead,
    pub untimed: SavedHead,
    pub neighbours: Lists,
}

/// How many inputs this release knows.
pub fn input_count() -> usize {
    INPUTS.len() + ODDS_INPUTS.len()
}

fn choice_names() -> Vec<&'static str> {
    INPUTS.iter().map(|input| input.name).collect()
}

fn odds_names() -> Vec<&'static str> {
    ODDS_INPUTS.iter().map(|input| input.0).collect()
}

impl From<&Ranker> for SavedRanker {
    fn from(ranker: &Ranker) -> Self {
        let named = |names: Vec<&str>, weights: &[f32]| {
            names.into_iter().map(String::from).zip(weights.iter().copied()).collect()
        };
        let head = |head: &Head| SavedHead {
            choice: named(choice_names(), &head.choice),
            odds: named(odds_names(), &head.odds),
        };
        Self {
            timed: head(&ranker.timed),
            untimed: head(&ranker.untimed),
            neighbours: ranker.neighbours.clone(),
        }
    }
}

impl SavedRanker {
    pub fn restore(self, places: usize) -> Result<Ranker> {
        let Self { timed, untimed, neighbours } = self;
        neighbours.validate("The neighbours")?;
        let in_range = neighbours.items().iter().all(|&place| (place as usize) < places);
        ensure!(neighbours.len() == places && in_range, "The ranker's neighbours do not match the places.");
        let head = |SavedHead { choice, odds }| -> Result<Head> {
            Ok(Head {
                choice: by_position(&choice_names(), choice)?,
                odds: by_position(&odds_names(), odds)?,
            })
        };
        Ok(Ranker::new(head(timed)?, head(untimed)?, neighbours))
    }
}

/// An input that the file does not know weighs nothing, so the model rates as it did when it was saved.
fn by_position(names: &[&str], saved: NamedWeights) -> Result<Vec<f32>> {
    let mut weights = vec![0.0; names.len()];
    for (name, weight) in saved {
        let position = names.iter().position(|&known| known == name);
        ensure!(position.is_some(), "The ranker has an input that is not known here.");
        ensure!(weight.abs() < 1e4, "The ranker has a weight that is out of range.");
        weights[position.unwrap_or(0)] = weight;
    }
    Ok(weights)
}

#[cfg(test)]
mod tests {
    #[test]
    fn weights_find_their_inputs_by_name() {
        let saved = vec![("c".into(), 3.0), ("a".into(), 1.0)];
        assert_eq!(super::by_position(&["a", "added later", "c"], saved.clone()), Ok(vec![1.0, 0.0, 3.0]));
        assert!(super::by_position(&["a"], saved).is_err());
    }
}
