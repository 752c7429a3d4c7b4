//! The limits that make a day one that a person would take: not too many stops, one of each meal, and variety.

use super::context::Context;
use super::query::Pace;
use crate::city::kind::Kind;
use crate::problem::{Bounds, Limit, Scope};

/// A day has at most one stop for each this many minutes, but may always have `FEW_STOPS`.
const MINUTES_A_STOP: f64 = 30.0;
const FEW_STOPS: f64 = 4.0;
const USUAL_DAY: f64 = 480.0;
/// Where most places are of one kind, a day may be too: its cap is at least its share of this many stops.
const STOPS_OF_A_USUAL_DAY: f64 = 12.0;
const CANDIDATES_A_CAPPED_STOP: f64 = 5.0;

/// A candidate: its index in the problem, and its place in the model.
type Stop = (usize, usize);

fn most_a_day(context: &Context, kind: Kind) -> f64 {
    let custom = kind.custom();
    custom
        .most_a_day
        .max(custom.draw * context.places.kind_shares[kind as usize] * STOPS_OF_A_USUAL_DAY)
        .round()
}

/// Whether a trip with these stops has about as many of this place's kind as its days may have.
pub fn has_enough_alike(context: &Context, stops: impl Iterator<Item = usize>, place: usize) -> bool {
    let kind = context.places.kind(place);
    let most = if kind == Kind::Restaurant { 1.0 } else { most_a_day(context, kind) };
    let is_capped = context.terms.is_guided && (kind == Kind::Restaurant || context.query.pace == Pace::Full);
    is_capped
        && stops.filter(|&stop| context.places.kind(stop) == kind).count() as f64
            >= most * context.budgets.len() as f64
}

/// Admits places, best first, until their kind has had its share of the candidates.
pub fn kind_shares<'a>(context: &'a Context) -> impl FnMut(usize) -> bool + 'a {
    let days = (context.budgets.iter().sum::<f64>() / USUAL_DAY).max(context.budgets.len() as f64);
    let stops = |kind| if kind == Kind::Restaurant { 2.0 } else { most_a_day(context, kind) };
    let mut left = Kind::ALL.map(|kind| stops(kind) * days * CANDIDATES_A_CAPPED_STOP);
    move |place| {
        let left = &mut left[context.places.kind(place) as usize];
        *left -= 1.0;
        *left >= 0.0
            || !context.terms.is_guided
            || context.query.traveller.interests.contains(&context.places.category(place))
    }
}

/// The first `required` of `stops` are on every trip.
pub fn limits(context: &Context, stops: &[Stop], required: usize) -> Vec<Limit> {
    let (places, query) = (context.places, context.query);
    let minutes = |day: usize| match query.stop_count {
        Some(count) => context.budgets[day].min(60.0 * count as f64 / query.days.len() as f64),
        None => context.budgets[day],
    };
    let cap = |name, weight: &dyn Fn(usize, bool) -> f64, most: &dyn Fn(usize) -> f64| {
        let weigh =
            |(at, &(index, place)): (usize, &Stop)| (index, weight(place, at < required), at < required);
        daily_cap(
            name,
            stops.iter().enumerate().map(weigh).filter(|stop| stop.1 > 0.0).collect(),
            (0..query.days.len()).map(most).collect(),
        )
    };
    let mut limits = Vec::new();

    if query.stop_count.is_none() {
        // A stay that was given as brief is meant to be one of many.
        let weight = |place, _| {
            Some(context.stay_range(place))
                .filter(|stay| stay.least == stay.most)
                .map_or(1.0, |stay| (stay.usual / MINUTES_A_STOP).min(1.0))
        };
        limits.extend(cap("stops a day", &weight, &|day| {
            ((minutes(day) - context.fixed_minutes(day)) / MINUTES_A_STOP).floor().max(FEW_STOPS)
        }));
    }

    let is_meal = |place: usize| places.kind(place) == Kind::Restaurant;
    for meal in [None, Some(0), Some(1)] {
        // A required restaurant may come at any hour, so it stands for every meal of its day.
        let weight =
            |place, is_required| f64::from(is_meal(place) && (is_required || context.meal_at(place) == meal));
        // So does a restaurant at which a short day starts or ends. On a long one it is the first meal, or the last.
        let has_eaten = |day: usize| {
            let ends = [query.days[day].start, query.days[day].end];
            let is_eaten_at = |side: usize| {
                context.endpoint_stays[day][side] > 0.0 && ends[side].place().is_some_and(is_meal)
            };
            context.has_fixed_meal(day, meal)
                || (0..2).any(|side| {
                    is_eaten_at(side) && (minutes(day) < USUAL_DAY || meal.is_none_or(|meal| meal == side))
                })
        };
        limits.extend(cap("meals", &weight, &|day| if has_eaten(day) { 0.5 } else { 1.0 }));
    }

    // At the pace `typical` a trip is what people do, however alike.
    if query.pace == Pace::Full {
        let mut vary = |is_alike: &dyn Fn(usize) -> bool, most: f64| {
            let weight = |place, _| {
                f64::from(is_alike(place) && !query.traveller.interests.contains(&places.category(place)))
            };
            let booked = |day| {
                context
                    .bookings_on(day)
                    .filter_map(|booking| booking.location.place())
                    .map(|place| weight(place, true))
                    .sum::<f64>()
            };
            let most = |day| ((most * (minutes(day) / USUAL_DAY).max(1.0)).round() - booked(day)).max(0.0);
            limits.extend(cap("variety", &weight, &most));
        };
        for kind in Kind::ALL.into_iter().filter(|kind| kind.custom().most_a_day.is_finite()) {
            vary(&|place| places.kind(place) == kind, most_a_day(context, kind));
        }
        let mut categories: Vec<usize> = stops
            .iter()
            .filter(|stop| matches!(places.kind(stop.1), Kind::Sight | Kind::Other))
            .map(|stop| places.category(stop.1))
            .collect();
        categories.sort_unstable();
        for alike in categories.chunk_by(|a, b| a == b).filter(|alike| alike.len() as f64 > FEW_STOPS) {
            let share =
                f64::from(context.model.knowledge.index.category_sizes[alike[0]]) / places.count() as f64;
            vary(
                &|place| places.category(place) == alike[0],
                (2.0 * share * STOPS_OF_A_USUAL_DAY).max(FEW_STOPS),
            );
        }
    }

    limits
}

/// `members` have their index, their weight and whether they are required. Those that are weigh so little that they
/// all fit. None if the cap could never bind.
fn daily_cap(name: &'static str, members: Vec<(usize, f64, bool)>, most: Vec<f64>) -> Option<Limit> {
    let (tightest, required) = (
        most.iter().copied().fold(f64::INFINITY, f64::min),
        members.iter().filter(|member| member.2).count(),
    );
    let can_bind = members.len() > required && members.iter().map(|member| member.1).sum::<f64>() > tightest;
    let weigh = |&(index, weight, is_required): &(usize, f64, bool)| {
        (index, if is_required { weight.min(tightest / required as f64) } else { weight })
    };
    can_bind.then(|| Limit {
        name,
        weights: members.iter().map(weigh).collect(),
        scope: Scope::Days(most.into_iter().map(Bounds::at_most).collect()),
    })
}
