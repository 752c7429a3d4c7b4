//! Lays a query out as a problem, and reads its routes back as stops.
//!
//! The problem's places are each day's start and end, and then the chosen candidates.

use super::candidates::Candidates;
use super::context::Context;
use super::limits::limits;
use super::objective::Objective;
use super::trip::Stop;
use super::{balance, guidance, lingering};
use crate::city::Location;
use crate::problem::{Day, Itinerary, Problem, Window};
use crate::scoring::{Forecast, PlacePairs};
use crate::{Matrix, NoRoute};

pub struct Layout {
    pub problem: Problem,
    pub locations: Vec<Location>,
    /// For each outing, the forecast of each of the problem's places.
    forecasts: Vec<Vec<Option<Forecast>>>,
    outing_of: Vec<usize>,
}

impl Layout {
    /// `chosen` are indices of candidates, the required ones first.
    pub fn new(context: &Context, candidates: &Candidates, objective: &Objective, chosen: &[usize]) -> Self {
        let (query, fixed) = (context.query, 2 * context.query.days.len());
        let stops: Vec<(usize, usize)> =
            (fixed..).zip(chosen.iter().map(|&index| candidates.places[index])).collect();
        let anchors = fixed + candidates.required;
        let endpoints = query.days.iter().flat_map(|day| [day.start, day.end]);
        let locations: Vec<Location> =
            endpoints.chain(stops.iter().map(|stop| Location::Place(stop.1))).collect();
        let ratings =
            |outing: usize| chosen.iter().map(move |&index| &candidates.outings[outing].ratings[index]);
        let day = |(day, &outing): (usize, &usize)| Day {
            start: 2 * day,
            end: 2 * day + 1,
            budget: context.budgets[day],
            profit: std::iter::repeat_n(0.0, fixed)
                .chain(ratings(outing).zip(&stops).map(|(rating, stop)| objective.profit(stop.1, rating)))
                .collect(),
            windows: windows(context, day, &locations, anchors),
            breaks: Vec::new(),
        };
        let stays = stops.iter().map(|stop| context.stay(stop.1));
        let mut limits = limits(context, &stops);
        if context.terms.is_guided {
            limits.extend(guidance::limits(context, &stops, candidates.required));
        }
        limits.extend(context.terms.balance.map(|wanted| balance::limit(context, &stops, wanted)));
        let problem = Problem {
            travel: context.legs.among(&locations, anchors),
            stay: context.endpoint_stays.iter().flatten().copied().chain(stays).collect(),
            days: candidates.outing_of.iter().enumerate().map(day).collect(),
            pair_profit: candidates
                .scorer()
                .pair_profit()
                .map(|pair| Matrix::from_pairs(locations.len(), between(&locations, pair))),
            leg_profit: leg_profits(context, candidates, objective, &locations),
            travel_price: objective.travel_price(),
            required: (fixed..anchors).collect(),
            order: Vec::new(),
            limits,
        };
        debug_assert_eq!(problem.validate(), Ok(()));
        let forecasts = |outing| {
            std::iter::repeat_n(None, fixed).chain(ratings(outing).map(|rating| rating.forecast)).collect()
        };
        let forecasts = (0..candidates.outings.len()).map(forecasts).collect();
        Self { problem, locations, forecasts, outing_of: candidates.outing_of.clone() }
    }

    /// Each day's locations, endpoints included.
    pub fn locations_of(&self, itinerary: &Itinerary) -> Vec<Vec<Location>> {
        itinerary
            .routes
            .iter()
            .map(|route| route.places.iter().map(|&place| self.locations[place]).collect())
            .collect()
    }

    /// The routes along those locations, if this problem has all their stops.
    pub fn routes_along(&self, days: &[Vec<Location>]) -> Option<Vec<Vec<usize>>> {
        let fixed = 2 * days.len();
        let index =
            |stop: &Location| Some(fixed + self.locations[fixed..].iter().position(|known| known == stop)?);
        let route = |(day, locations): (usize, &Vec<Location>)| {
            let stops = locations[1..locations.len() - 1].iter().map(index);
            [Some(2 * day)].into_iter().chain(stops).chain([Some(2 * day + 1)]).collect()
        };
        days.iter().enumerate().map(route).collect()
    }

    /// A walk of over `max_walk` is marked as too long.
    pub fn stops(&self, context: &Context, itinerary: &Itinerary, max_walk: f64) -> Vec<Stop> {
        let mut stops = Vec::new();
        for (day, route) in itinerary.routes.iter().enumerate() {
            let timings = lingering::timings(context, &self.problem.days[day], route, &self.locations);
            let mut from = self.locations[route.places[0]];
            for (&at, timing) in route
                .places
                .iter()
                .zip(timings)
                .filter(|visit| self.locations[*visit.0] != Location::Anywhere)
            {
                let here = self.locations[at];
                let is_ride = context.legs.leg(std::mem::replace(&mut from, here), here).1;
                let forecast = self.forecasts[self.outing_of[day]][at];
                stops.push(Stop {
                    place: here.place(),
                    day,
                    timing,
                    is_ride,
                    is_long_walk: !is_ride && timing.travel > max_walk,
                    forecast,
                });
            }
        }
        stops
    }

    /// Renumbers the places at fault from the problem's to the model's.
    pub fn in_model_terms(&self, failure: NoRoute) -> NoRoute {
        NoRoute {
            places: failure.places.iter().map(|place| self.locations[(*place)?].place()).collect(),
            ..failure
        }
    }
}

fn leg_profits(
    context: &Context,
    candidates: &Candidates,
    objective: &Objective,
    locations: &[Location],
) -> Option<Matrix> {
    let is_ride = |from: usize, to: usize| context.legs.leg(locations[from], locations[to]).1;
    let fares = objective
        .ride_price()
        .map(|price| Matrix::from_fn(locations.len(), |from, to| -price * f64::from(is_ride(from, to))));
    fares.or_else(|| {
        candidates.scorer().leg_profit().map(|leg| Matrix::from_fn(locations.len(), between(locations, leg)))
    })
}

fn between<'a>(locations: &'a [Location], profit: PlacePairs<'a>) -> impl Fn(usize, usize) -> f64 + 'a {
    move |a, b| match (locations[a], locations[b]) {
        (Location::Place(a), Location::Place(b)) if a != b => profit(a, b),
        _ => 0.0,
    }
}

/// They run past the day's budget as far as its clock does, so that the least budget that would do can be found.
/// Only opening hours bind the first `anchors` locations, which the query itself names.
fn windows(
    context: &Context,
    day: usize,
    locations: &[Location],
    anchors: usize,
) -> Option<Vec<Vec<Window>>> {
    let hours = |(index, location): (usize, &Location)| {
        let is_visited = context
            .endpoint_stays
            .get(index / 2)
            .is_none_or(|stays| index / 2 == day && stays[index % 2] > 0.0);
        let place = location.place().filter(|_| is_visited)?;
        if index < anchors { context.hours(place, day) } else { context.visiting_hours(place, day) }
    };
    let hours: Vec<Option<Vec<Window>>> = locations.iter().enumerate().map(hours).collect();
    hours
        .iter()
        .any(Option::is_some)
        .then(|| hours.into_iter().map(|hours| hours.unwrap_or_else(|| vec![Window::ALWAYS])).collect())
}
