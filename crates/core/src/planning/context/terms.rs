//! The terms of a search. Nearly every query has one set: the others only serve where that leaves no trip at all.

use super::Timetabled;
use crate::model::Model;
use crate::planning::query::Query;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Terms {
    /// The model has habits and the ranker scores, so the aim is a day that a person would take.
    pub is_real: bool,
    /// A longer walk is ruled out, unless the query forces it. A real day gives it a price instead.
    pub max_walk: f64,
    /// A place in a fixed order can have one role only. It is the break that it suits, or else a visit.
    pub has_ordered_venues: bool,
    pub has_optional_breaks: bool,
    /// A trip with a clock but no budget ends before the night does.
    pub is_same_day: bool,
    /// Homes, offices and the like may be stops, as the number of stops cannot be had without them.
    pub takes_any_kind: bool,
    /// The search takes each leg for as quick as a kind timetable could make it, and not for as quick as it typically is.
    pub is_lucky: bool,
    /// For a search that cannot choose its stays: how far each is from its least, at 0, to its usual, at 1; and
    /// whether it only takes the stops that this traveller is likely to make.
    pub stay_share: f64,
    pub only_likely: bool,
}

impl Terms {
    /// The terms to try, strictest first.
    pub fn ladder(model: &Model, query: &Query, scorer: Option<&str>) -> Vec<Self> {
        let is_real = model.knowledge.habits.is_some() && model.is_ranker(scorer);
        let has_venues = query.breaks.iter().any(|wanted| !wanted.categories.is_empty());
        let asked = Self {
            is_real,
            max_walk: if is_real { f64::INFINITY } else { query.max_walk.unwrap_or(f64::INFINITY) },
            has_ordered_venues: is_real && query.keeps_order && has_venues,
            has_optional_breaks: query.breaks.iter().any(|wanted| wanted.is_optional),
            is_same_day: query.days.iter().any(|day| day.budget.is_infinite() && !day.clock.is_empty()),
            takes_any_kind: false,
            is_lucky: false,
            stay_share: 0.0,
            only_likely: false,
        };
        let plainer = Self { has_ordered_venues: false, has_optional_breaks: false, ..asked };
        let any_way = Self { max_walk: f64::INFINITY, ..plainer };
        let any_day = Self { is_same_day: false, ..any_way };
        let takes_any_kind = query.stop_count.is_some() && model.knowledge.habits.is_some();
        let any_kind = Self { takes_any_kind, ..any_day };
        let lucky = Self { is_lucky: Timetabled::new(model.places(), query, 0.0).is_some(), ..any_kind };
        let mut ladder = vec![asked, plainer, any_way, any_day, any_kind, lucky];
        ladder.dedup();
        ladder
    }
}
