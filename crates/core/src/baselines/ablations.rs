//! CTQ on embeddings that learn only some of the three factors (§7.2).

use super::{Baseline, Material};
use crate::ctq::{Ctq, CtqScorer};
use crate::embedding::{self, Factors, Settings};
use crate::model::{Model, Tastes};
use crate::planning::{PlacePairs, Scorer, Situation};
use crate::{Control, Result};

/// One embedding for each set of factors. They have an equal say.
pub struct Ablation(Vec<(Factors, Ctq, Tastes)>);

impl Ablation {
    pub fn fit(material: &Material, parts: &[Factors], control: &Control) -> Result<Self> {
        let model = material.model;
        let part = |&factors: &Factors| {
            let settings = Settings { factors, ..material.settings };
            control.expect_steps(settings.epochs);
            let embedding = embedding::train(
                &model.trips.refs(),
                model.places.count(),
                model.index.of_user.len(),
                &settings,
                control,
            )?;
            let tastes = Tastes::new(&embedding, &model.trips, |_| true);
            Ok((factors, Ctq::new(embedding), tastes))
        };
        parts.iter().map(part).collect::<Result<_>>().map(Self)
    }
}

struct Mean<'a>(Vec<(Factors, CtqScorer<'a>)>);

impl Baseline for Ablation {
    fn scorer<'a>(&'a self, _: &'a Model, situation: Situation<'a>, _: u64) -> Box<dyn Scorer + 'a> {
        let part = |(factors, ctq, tastes): &'a (Factors, Ctq, Tastes)| {
            let endpoints = situation.endpoints().filter(|_| factors.cooccurrence);
            (*factors, CtqScorer::new(ctq, tastes.of(&ctq.embedding, situation.traveller), endpoints))
        };
        Box::new(Mean(self.0.iter().map(part).collect()))
    }
}

impl Scorer for Mean<'_> {
    fn appeal(&self, place: usize) -> f64 {
        self.0.iter().map(|(_, part)| part.appeal(place)).sum::<f64>() / self.0.len() as f64
    }

    fn pair_profit(&self) -> Option<PlacePairs<'_>> {
        self.0.iter().find(|(factors, _)| factors.cooccurrence)?.1.pair_profit()
    }
}
