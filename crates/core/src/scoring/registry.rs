//! Every scorer but the ranker, which a model saves and so holds itself.

use super::baselines::{ablations, bpmf, perstour, poirank, simple};
use super::{Fitted, Knowledge, Lesson, Scorer, Situation, ctq};
use crate::{Control, Result};

/// How a scorer comes about.
pub enum Source {
    /// From what every model knows. The last argument is the search's seed.
    Ready(for<'a> fn(&'a Knowledge, Situation<'a>, u64) -> Box<dyn Scorer + 'a>),
    /// By training that is asked for by name, and is not saved.
    Fitted(fn(&Lesson, &Control) -> Result<Box<dyn Fitted>>),
}

pub const SCORERS: &[(&str, Source)] = &[
    ("ctq", Source::Ready(ctq::scorer)),
    ("random", Source::Ready(simple::random)),
    ("pop", Source::Ready(simple::popularity)),
    ("mf", Source::Fitted(bpmf::fit)),
    ("perstour", Source::Fitted(perstour::fit)),
    ("poirank", Source::Fitted(poirank::fit)),
    ("m-poirank", Source::Fitted(poirank::fit_with_transitions)),
    ("ctq-pop", Source::Fitted(ablations::fit_popularity)),
    ("ctq-pref", Source::Fitted(ablations::fit_preference)),
    ("ctq-sep", Source::Fitted(ablations::fit_separately)),
];
