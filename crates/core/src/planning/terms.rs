//! The terms of one search. A query may take several: where the strictest gives no trip, the next asks for less.

use super::balance::Balance;
use super::query::Query;
use crate::model::Model;

const DEFAULT_MAX_WALK: f64 = 45.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Terms {
    /// The model has habits and the ranker scores, so the aim is a day that a person would take.
    pub is_real: bool,
    /// Keep to few enough stops, to one of each meal, to variety and to short waits, and shun a kind's wrong hours.
    pub is_guided: bool,
    /// Keep to each place's customary hours too.
    pub is_customary: bool,
    /// Homes, offices and the like may be stops, as the number of stops cannot be had without them.
    pub takes_any_kind: bool,
    /// No longer leg is walked, unless the query forces it.
    pub max_walk: f64,
    /// A trip with a clock but no budget ends before the night does.
    pub is_same_day: bool,
    /// At 0 every stay is its least, and at 1 its usual. From there to 2, those of famous places grow to their most.
    pub ease: f64,
    /// Only the stops that this traveller is likely to make.
    pub only_likely: bool,
    pub balance: Option<Balance>,
}

impl Terms {
    /// These terms as the ladder has them, before the stays are chosen.
    pub fn at_outset(self) -> Self {
        Self { ease: 0.0, only_likely: false, balance: None, ..self }
    }

    /// The terms to try, strictest first.
    pub fn ladder(model: &Model, query: &Query, scorer: Option<&str>) -> Vec<Self> {
        let is_real = model.knowledge.habits.is_some() && model.is_ranker(scorer);
        let strictest = Self {
            is_real,
            is_guided: is_real,
            is_customary: is_real && query.days.iter().any(|day| !day.clock.is_empty()),
            takes_any_kind: false,
            max_walk: query.max_walk.unwrap_or(if is_real { DEFAULT_MAX_WALK } else { f64::INFINITY }),
            is_same_day: query.days.iter().any(|day| day.budget.is_infinite() && !day.clock.is_empty()),
            ease: 0.0,
            only_likely: false,
            balance: None,
        };
        let guided = Self { is_customary: false, ..strictest };
        let unguided = Self { is_guided: false, ..guided };
        let any_walk = Self { max_walk: f64::INFINITY, ..unguided };
        let any_day = Self { is_same_day: false, ..any_walk };
        let takes_any_kind = query.stop_count.is_some() && model.knowledge.habits.is_some();
        let mut ladder =
            vec![strictest, guided, unguided, any_walk, any_day, Self { takes_any_kind, ..any_day }];
        ladder.dedup();
        ladder
    }
}
