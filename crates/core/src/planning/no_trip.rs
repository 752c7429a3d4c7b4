//! What to do when the chosen candidates give no trip. They were chosen for their score, and the city has others.

use rustc_hash::FxHashSet;

use super::candidates::Candidates;
use super::context::Context;
use super::layout::Layout;
use super::objective::Objective;
use crate::city::Location;
use crate::scoring::{Shortlist, Situation};
use crate::search::{self, SearchOptions, Solver};
use crate::{Cause, Control, NoRoute, Result};

/// How many of the quickest places are tried, in turn, until the verdict holds for the whole city.
const WIDTHS: [usize; 3] = [48, 200, 800];

/// A draft among the places that take least time, or else why the city has no trip. `known` says that it is
/// already proved that there is none.
pub fn draft_or_reason(
    context: &Context,
    candidates: &mut Candidates,
    objective: &Objective,
    known: bool,
    control: &Control,
) -> Result<Vec<Vec<Location>>> {
    let (query, control) = (context.query, search::with_grace(control));
    // Where every way round is longer, and no stops are asked for, the other places cannot help.
    let only_required = context.legs.are_metric() && query.stop_count.unwrap_or(0) == 0;
    let quickest = if only_required { Vec::new() } else { by_time_alone(context) };
    let mut verdict = NoRoute { proved: known, ..NoRoute::new(Cause::Unknown, []) };
    for width in WIDTHS {
        let tried = &quickest[..quickest.len().min(width + 2 * query.stop_count.unwrap_or(0))];
        candidates.add(tried.iter().copied());
        let others = tried
            .iter()
            .filter_map(|&place| candidates.index_of(place))
            .filter(|&index| index >= candidates.required);
        let layout = Layout::new(
            context,
            candidates,
            objective,
            &(0..candidates.required).chain(others).collect::<Vec<_>>(),
        );
        let probe = SearchOptions { solver: Solver::Greedy, ..SearchOptions::default() };
        let failure = match search::solve(&layout.problem, &probe, &control) {
            Ok(solution) => return Ok(layout.locations_of(&solution.itinerary)),
            Err(error) => layout.in_model_terms(*error.no_route.clone().ok_or(error)?),
        };
        let covers = |budget: Option<f64>| only_required || covers_reach(context, tried, budget);
        let is_about_time = failure.least_budget.is_some()
            || matches!(failure.cause, Cause::Budget { .. } | Cause::FitsNoDay);
        let is_about_places = matches!(failure.cause, Cause::OverLimit { .. })
            || (context.legs.are_metric() && failure.places.len() == 1 && !is_about_time);
        let failure = NoRoute {
            proved: (is_about_time && known)
                || (failure.proved && (is_about_places || covers((!is_about_time).then_some(f64::INFINITY)))),
            least_is_proved: failure.least_is_proved && covers(failure.least_budget),
            ..failure
        };
        let is_final = failure.proved && (failure.least_is_proved || failure.least_budget.is_none());
        let knows_more = failure.least_budget.unwrap_or(f64::MAX) <= verdict.least_budget.unwrap_or(f64::MAX)
            && failure.cause != Cause::Unknown;
        if knows_more || is_final {
            verdict = NoRoute { proved: failure.proved || (verdict.proved && is_about_time), ..failure };
        }
        if is_final || tried.len() == quickest.len() || control.should_stop() {
            break;
        }
    }
    Err(verdict.into())
}

/// Every place that may be a stop, by the time of the quickest day with it alone. Each category has its share first.
fn by_time_alone(context: &Context) -> Vec<usize> {
    let time = |place: usize| {
        let here = Location::Place(place);
        let by_day = context
            .query
            .days
            .iter()
            .map(|day| context.minutes(day.start, here) + context.minutes(here, day.end));
        (by_day.fold(f64::INFINITY, f64::min) + context.stay(place), place)
    };
    let allowed = (0..context.places.count())
        .filter(|&place| context.may_stop_at(place) && context.places.is_located(place));
    let mut ranked: Vec<(f64, usize)> = allowed.map(time).collect();
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut has_share = context.category_shares();
    let (within, beyond): (Vec<usize>, Vec<usize>) =
        ranked.iter().map(|entry| entry.1).partition(|&place| has_share(place));
    [within, beyond].concat()
}

/// Whether `tried` has every place that a day could stop at within that budget, or else within its own.
fn covers_reach(context: &Context, tried: &[usize], budget: Option<f64>) -> bool {
    let (tried, stay): (FxHashSet<_>, _) =
        (tried.iter().chain(&context.query.must_visit).collect(), |place| context.stay(place));
    (0..context.query.days.len()).all(|index| {
        let situation = context.situation(index, [&stay, &stay]);
        let free = budget
            .map_or(situation.free, |budget| budget - context.endpoint_stays[index].iter().sum::<f64>());
        Shortlist::new(&Situation { free, ..situation }, |place| {
            context.may_stop_at(place) && !tried.contains(&place)
        })
        .is_empty()
    })
}
