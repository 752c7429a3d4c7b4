//! What to do when the chosen candidates give no trip. They were chosen for their score, and the city has others.

use rustc_hash::FxHashSet;

use crate::city::Location;
use crate::planning::candidates::{Candidates, Objective, venues};
use crate::planning::context::Context;
use crate::planning::layout::Layout;
use crate::planning::query::PlanOptions;
use crate::planning::rules::counts::category_shares;
use crate::planning::trip::Draft;
use crate::scoring::{Shortlist, Situation};
use crate::search::{self, Attempt, SearchOptions, Solver};
use crate::{Cause, Control, NoRoute, Result};

/// How many of the quickest places are tried, in turn, until the verdict holds for the whole city.
const WIDTHS: [usize; 3] = [48, 200, 800];

/// A draft among the places that take least time, or else why the city has no trip. `known` says that it is
/// already proved that there is none.
pub fn draft_or_reason(
    objective: &Objective,
    candidates: &mut Candidates,
    known: bool,
    control: &Control,
) -> Result<Draft> {
    let context = objective.context;
    let (query, control) = (context.query, search::with_grace(control));
    let (only_required, quickest) = (needs_only_required(context), by_time_alone(context));
    let mut verdict = NoRoute { proved: known, ..NoRoute::new(Cause::Unknown, []) };
    // More places seldom help to reach a booking, and the widest search takes a second.
    let is_booked = !query.bookings.is_empty() && query.stop_count.is_none();
    for width in WIDTHS.into_iter().take(WIDTHS.len() - usize::from(is_booked)) {
        let tried = &quickest[..quickest.len().min(width + 2 * query.stop_count.unwrap_or(0))];
        let (layout, has_all_venues) = layout_among(objective, candidates, tried, width);
        let failure = match search::solve(&layout.problem, &probe(), &control) {
            Ok(solution) => return Ok(layout.draft_of(&solution.itinerary)),
            Err(error) => layout.in_model_terms(*error.no_route.clone().ok_or(error)?),
        };
        let covers =
            |budget: Option<f64>| has_all_venues && (only_required || covers_reach(context, tried, budget));
        let is_about_time = failure.least_budget.is_some()
            || matches!(failure.cause, Cause::Budget { .. } | Cause::FitsNoDay);
        let is_about_places = matches!(failure.cause, Cause::OverLimit { .. })
            || (context.is_metric() && failure.places.len() == 1 && !is_about_time);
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
        if is_final || (tried.len() == quickest.len() && has_all_venues) || control.should_stop() {
            break;
        }
    }
    Err(verdict.into())
}

/// Whether a brief search among the places that take least time finds a trip.
pub fn has_quick_trip(context: &Context, options: &PlanOptions, control: &Control) -> Result<bool> {
    Candidates::with(context, options, |candidates| {
        let objective = &Objective::new(context, candidates.benchmarks);
        let mut tried = by_time_alone(context);
        tried.truncate(WIDTHS[0] + 2 * context.query.stop_count.unwrap_or(0));
        let layout = layout_among(objective, candidates, &tried, WIDTHS[0]).0;
        let options = SearchOptions { gives_up_early: true, ..probe() };
        Ok(matches!(search::attempt(&layout.problem, None, &options, control)?, Attempt::Found(_)))
    })
}

/// None if there is a trip after all.
pub fn reason(context: &Context, options: &PlanOptions, control: &Control) -> Result<Option<NoRoute>> {
    let found = Candidates::with(context, options, |candidates| {
        draft_or_reason(&Objective::new(context, candidates.benchmarks), candidates, false, control)
    });
    match found {
        Ok(_) => Ok(None),
        Err(error) => Ok(Some(*error.no_route.clone().ok_or(error)?)),
    }
}

fn probe() -> SearchOptions {
    SearchOptions { solver: Solver::Greedy, ..SearchOptions::default() }
}

/// The problem with these places, and whether it has every place for the breaks.
fn layout_among(
    objective: &Objective,
    rated: &mut Candidates,
    places: &[usize],
    width: usize,
) -> (Layout, bool) {
    rated.add(places.iter().copied());
    let venues = venues::choose(rated, None, &objective.context.required, width);
    let others = places.iter().filter_map(|&place| rated.index_of(place));
    let chosen: Vec<usize> =
        (0..rated.required).chain(others.filter(|&index| index >= rated.required)).collect();
    (Layout::new(objective, rated, &chosen, &venues.nodes), venues.complete)
}

/// Where every way round is longer, and no stops are asked for, the other places cannot help. For a break that is
/// taken where the traveller is they can: it may fall in the middle of a long leg.
fn needs_only_required(context: &Context) -> bool {
    let query = context.query;
    context.is_metric()
        && query.stop_count.unwrap_or(0) == 0
        && query.breaks.iter().all(|wanted| !wanted.categories.is_empty())
}

/// Every place that could help, by the time of the quickest day with it alone. Each category has its share first.
fn by_time_alone(context: &Context) -> Vec<usize> {
    if needs_only_required(context) {
        return Vec::new();
    }
    let time = |place: usize| {
        let (here, days) = (Location::Place(place), context.query.days.iter());
        let by_day = days.map(|day| context.minutes(day.start, here) + context.minutes(here, day.end));
        (by_day.fold(f64::INFINITY, f64::min) + context.stay(place), place)
    };
    let allowed = (0..context.places.count())
        .filter(|&place| context.may_stop_at(place) && context.places.is_located(place));
    let mut ranked: Vec<(f64, usize)> = allowed.map(time).collect();
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut has_share = category_shares(context);
    let (within, beyond): (Vec<usize>, Vec<usize>) =
        ranked.iter().map(|entry| entry.1).partition(|&place| has_share(place));
    [within, beyond].concat()
}

/// Whether `tried` has every place that a day could stop at within that budget, or else within its own.
fn covers_reach(context: &Context, tried: &[usize], budget: Option<f64>) -> bool {
    let tried: FxHashSet<&usize> = tried.iter().chain(&context.required).collect();
    let stay = |place| context.stay(place);
    let is_left = |place| context.may_stop_at(place) && !tried.contains(&place);
    context.days().all(|day| {
        let (situation, [first, last]) =
            (context.situation(day, [&stay, &stay]), context.endpoint_stays[day]);
        let free = budget.map_or(situation.free, |budget| budget - (first + last));
        Shortlist::new(&Situation { free, ..situation }, is_left).is_empty()
    })
}
