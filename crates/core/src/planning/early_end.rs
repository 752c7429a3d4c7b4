//! Why a real day leaves much of its budget unused.

use super::context::Context;
use super::query::Pace;
use super::trip::Stop;
use crate::problem::{Itinerary, Problem};

/// A day ends early if it leaves this many minutes, and this share of its budget.
const SPARE_MINUTES: f64 = 45.0;
const SPARE_SHARE: f64 = 0.2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EarlyEnd {
    /// The pace is `typical`.
    Pace,
    /// Every place that the trip could have is on it.
    NothingLeft,
    /// Most of the places that are left are closed, or not visited at that hour.
    Closed,
    NotWorthTheWay,
}

/// The days that end early, and why.
pub fn of(
    context: &Context,
    problem: &Problem,
    itinerary: &Itinerary,
    stops: &[Stop],
) -> Vec<(usize, EarlyEnd)> {
    let (query, first_candidate) = (context.query, 2 * problem.days.len());
    if !context.terms.is_real || query.stop_count.is_some() {
        return Vec::new();
    }
    let reason = |last: &Stop| {
        let (day, ends) =
            (&problem.days[last.day], last.timing.arrival + last.timing.wait + last.timing.stay);
        if day.budget - ends < SPARE_MINUTES.max(SPARE_SHARE * day.budget) {
            return None;
        }
        let is_left = |place: &usize| itinerary.routes.iter().all(|route| !route.places.contains(place));
        let left: Vec<usize> = (first_candidate..problem.size()).filter(is_left).collect();
        let is_closed = |&&place: &&usize| {
            day.windows_of(place)
                .iter()
                .all(|window| window.open.max(ends) + problem.stay[place] > window.close.min(day.budget))
                && problem.stay[place] <= day.budget - ends
        };
        let reason = match left.len() {
            _ if query.pace == Pace::Typical => EarlyEnd::Pace,
            0 => EarlyEnd::NothingLeft,
            count if 2 * left.iter().filter(is_closed).count() > count => EarlyEnd::Closed,
            _ => EarlyEnd::NotWorthTheWay,
        };
        Some((last.day, reason))
    };
    stops.chunk_by(|a, b| a.day == b.day).filter_map(|day| reason(day.last()?)).collect()
}
