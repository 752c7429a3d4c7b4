//! CTQ on embeddings that learn only some of the three factors (§7.2).

use crate::embedding::{self, Factors, Settings, Softmaxes};
use crate::scoring::ctq::CtqScorer;
use crate::scoring::{Fitted, Knowledge, Lesson, PlacePairs, Scorer, Situation, Tastes};
use crate::{Control, Result};

const POPULARITY: Factors = Factors { popularity: true, ..Factors::NONE };

pub fn fit_popularity(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(Ablation::fit(lesson, &[POPULARITY], control)?))
}

/// With users too.
pub fn fit_preference(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    Ok(Box::new(Ablation::fit(lesson, &[Factors { users: true, ..POPULARITY }], control)?))
}

/// With all three parts learned apart.
pub fn fit_separately(lesson: &Lesson, control: &Control) -> Result<Box<dyn Fitted>> {
    let parts = [
        POPULARITY,
        Factors { users: true, ..Factors::NONE },
        Factors { cooccurrence: true, ..Factors::NONE },
    ];
    Ok(Box::new(Ablation::fit(lesson, &parts, control)?))
}

/// One embedding for each set of factors. They have an equal say.
struct Ablation(Vec<(Factors, Softmaxes, Tastes)>);

impl Ablation {
    fn fit(lesson: &Lesson, parts: &[Factors], control: &Control) -> Result<Self> {
        let knowledge = lesson.knowledge;
        let part = |&factors: &Factors| {
            let settings = Settings { factors, ..lesson.settings };
            control.expect_steps(settings.epochs);
            let embedding = embedding::train(
                &knowledge.trips.refs(),
                knowledge.places.count(),
                knowledge.index.of_user.len(),
                &settings,
                control,
            )?;
            let tastes = Tastes::new(&embedding, &knowledge.trips, |_| true);
            Ok((factors, Softmaxes::new(embedding), tastes))
        };
        parts.iter().map(part).collect::<Result<_>>().map(Self)
    }
}

struct Mean<'a>(Vec<(Factors, CtqScorer<'a>)>);

impl Fitted for Ablation {
    fn scorer<'a>(&'a self, _: &'a Knowledge, situation: Situation<'a>) -> Box<dyn Scorer + 'a> {
        let part = |(factors, ctq, tastes): &'a (Factors, Softmaxes, Tastes)| {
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
