//! Spreads a trip's stops over its days. Travel has a price, so a solver left alone would fill a few and leave the rest.

use super::context::Context;
use super::drafting::Searched;
use super::node::Role;
use crate::problem::{Bounds, Limit, Route, Scope};

/// A stop's load on its day: the way there, and its stay up to a point, so that no one stop outweighs a day.
const USUAL_LEG: f64 = 15.0;
const LONGEST_LOAD: f64 = 120.0;
/// A balanced day has from this much to that much of its share of the load.
const EVEN_ENOUGH: (f64, f64) = (0.8, 1.2);
/// Where every stop is required, evenness can only be bought with travel, and less will do.
const EVEN_ENOUGH_IF_REQUIRED: f64 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Balance {
    /// Each day has about its share of this load.
    Even(f64),
    NoEmptyDay,
}

fn load(stay: f64) -> f64 {
    USUAL_LEG + stay.min(LONGEST_LOAD)
}

/// The balances that the trip lacks, strictest first.
pub fn lacking(context: &Context, found: &Searched) -> Vec<Balance> {
    let (problem, routes) = (&found.layout.problem, &found.solution.itinerary.routes);
    if routes.len() == 1 || !found.terms.is_real {
        return Vec::new();
    }
    let is_visit = |stop: &&usize| found.layout.nodes[**stop].role == Role::Visit;
    let load_of = |route: &Route| {
        route.stops().iter().filter(is_visit).map(|&stop| load(problem.stay[stop])).sum::<f64>()
    };
    let total: f64 = routes.iter().map(load_of).sum();
    let has_choice =
        routes.iter().flat_map(Route::stops).filter(is_visit).any(|stop| !problem.required.contains(stop));
    let open_minutes = |day: usize| (problem.days[day].budget - context.fixed_minutes(day)).max(0.0);
    let least_fill = if has_choice { EVEN_ENOUGH.0 } else { EVEN_ENOUGH_IF_REQUIRED } * total
        / (0..routes.len()).map(open_minutes).sum::<f64>();
    let is_uneven = (0..routes.len()).any(|day| load_of(&routes[day]) < least_fill * open_minutes(day));
    let has_empty_day = routes.iter().any(|route| route.stops().is_empty())
        && routes.iter().any(|route| route.stops().len() > 1);
    [is_uneven.then_some(Balance::Even(total)), has_empty_day.then_some(Balance::NoEmptyDay)]
        .into_iter()
        .flatten()
        .collect()
}

/// `stops` has the problem's index and the model's place of each candidate.
pub fn limit(context: &Context, stops: &[(usize, usize)], balance: Balance) -> Limit {
    let weights: Vec<(usize, f64)> =
        stops.iter().map(|&(index, place)| (index, load(context.stay(place)))).collect();
    // A day that no place fits, as when all are closed, has no share.
    let fits = |place: usize, day| {
        context.span_for(place, day).is_some_and(|(from, to)| context.is_open(place, day, from, to))
    };
    let free = |day| {
        if stops.iter().any(|stop| fits(stop.1, day)) { context.spare_minutes(day).max(0.0) } else { 0.0 }
    };
    let free: Vec<f64> = (0..context.budgets.len()).map(free).collect();
    let (all_free, heaviest) =
        (free.iter().sum::<f64>().max(1.0), weights.iter().map(|stop| stop.1).fold(0.0, f64::max));
    let bounds = |day: usize| {
        match balance {
            _ if free[day] <= 0.0 => Bounds::FREE,
            Balance::NoEmptyDay => Bounds { least: 1.0, ..Bounds::FREE },
            Balance::Even(total) => {
                let share = total * free[day] / all_free;
                // Where a share is only a stop or two, any one stop must do.
                let least =
                    (EVEN_ENOUGH.0 * share).min(share - heaviest / 2.0).max(f64::from(share >= load(0.0)));
                Bounds { least, most: (EVEN_ENOUGH.1 * share).max(least + heaviest) }
            }
        }
    };
    Limit { name: "even days", weights, scope: Scope::Days((0..free.len()).map(bounds).collect()) }
}
