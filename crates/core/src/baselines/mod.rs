//! The methods that the paper compares itself with (§7.1), and its ablations (§7.2), as scorers.

mod ablations;
mod bpmf;
mod features;
mod markov;
mod perstour;
mod poirank;

use crate::city::City;
use crate::embedding::{Factors, Settings};
use crate::model::Model;
use crate::planning::{Scorer, Situation};
use crate::random::Random;
use crate::{Control, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BaselineKind {
    Random,
    Popularity,
    MatrixFactorisation,
    PersTour,
    PoiRank,
    MarkovPoiRank,
    /// The embedding with popularity only; with users too; and with all three parts learned apart.
    CtqPopularity,
    CtqPreference,
    CtqSeparate,
}

pub(crate) trait Baseline: Send + Sync {
    fn scorer<'a>(&'a self, model: &'a Model, situation: Situation<'a>, seed: u64) -> Box<dyn Scorer + 'a>;
}

pub(crate) struct Material<'a> {
    pub model: &'a Model,
    pub city: &'a City,
    /// The city's trips that may be learned from.
    pub trip_numbers: &'a [usize],
    pub settings: Settings,
}

pub(crate) fn fit(kind: BaselineKind, material: &Material, control: &Control) -> Result<Box<dyn Baseline>> {
    let popularity = Factors { popularity: true, ..Factors::NONE };
    let users = Factors { users: true, ..Factors::NONE };
    let cooccurrence = Factors { cooccurrence: true, ..Factors::NONE };
    let ablation = |parts: &[Factors]| ablations::Ablation::fit(material, parts, control);
    Ok(match kind {
        BaselineKind::Random => Box::new(Chance),
        BaselineKind::Popularity => Box::new(Popularity),
        BaselineKind::MatrixFactorisation => Box::new(bpmf::Bpmf::fit(material, control)?),
        BaselineKind::PersTour => Box::new(perstour::PersTour::fit(material)),
        BaselineKind::PoiRank => Box::new(poirank::PoiRank::fit(material, false, control)?),
        BaselineKind::MarkovPoiRank => Box::new(poirank::PoiRank::fit(material, true, control)?),
        BaselineKind::CtqPopularity => Box::new(ablation(&[popularity])?),
        BaselineKind::CtqPreference => Box::new(ablation(&[Factors { users: true, ..popularity }])?),
        BaselineKind::CtqSeparate => Box::new(ablation(&[popularity, users, cooccurrence])?),
    })
}

struct Chance;

impl Baseline for Chance {
    fn scorer<'a>(&'a self, _: &'a Model, _: Situation<'a>, seed: u64) -> Box<dyn Scorer + 'a> {
        Box::new(move |place: usize| Random::new(seed, 1 + place as u64).unit())
    }
}

struct Popularity;

impl Baseline for Popularity {
    fn scorer<'a>(&'a self, model: &'a Model, _: Situation<'a>, _: u64) -> Box<dyn Scorer + 'a> {
        let total = model.trips.places.items().len().max(1) as f64;
        Box::new(move |place: usize| f64::from(model.index.visits[place]) / total)
    }
}
