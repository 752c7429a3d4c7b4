//! Lays a query out as a problem, and reads its routes back as stops.
//!
//! The problem's places are each day's start and end, the bookings, the chosen candidates with the required ones
//! first, and then the places for breaks.

use super::candidates::Candidates;
use super::context::Context;
use super::limits::limits;
use super::node::{Draft, Node, Role};
use super::objective::Objective;
use super::stop::Stop;
use super::timetable::{Entry, Timetable};
use super::{balance, guidance};
use crate::city::Location;
use crate::problem::{Break, Day, Itinerary, Problem, Route, Window};
use crate::scoring::{Forecast, PlacePairs, Rating};
use crate::{Matrix, NoRoute};

pub struct Layout {
    pub problem: Problem,
    pub nodes: Vec<Node>,
    /// For each outing, the forecast of each of the problem's places.
    forecasts: Vec<Vec<Option<Forecast>>>,
    outing_of: Vec<usize>,
}

impl Layout {
    /// `chosen` are indices of candidates, the required ones first.
    pub fn new(
        context: &Context,
        candidates: &Candidates,
        objective: &Objective,
        chosen: &[usize],
        venues: &[Node],
    ) -> Self {
        let (query, fixed) = (context.query, 2 * context.query.days.len());
        let (nodes, rated) = nodes_of(context, candidates, chosen, venues);
        let locations: Vec<Location> = nodes.iter().map(|node| node.location).collect();
        let visits: Vec<(usize, usize)> =
            nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.visited()?))).collect();
        let listed =
            candidates.places[..candidates.required].iter().filter(|&&place| !context.is_booked(place));
        let anchors = fixed + query.bookings.len() + listed.count();
        // A required place that can hold a break is required as the one or the other, by a limit.
        let may_host = |index: usize| {
            nodes[index].role == Role::Visit && venues.iter().any(|venue| venue.location == locations[index])
        };
        let required: Vec<usize> = (fixed..anchors).filter(|&index| !may_host(index)).collect();
        let hosts: Vec<usize> = (fixed..anchors).filter(|&index| may_host(index)).collect();

        let ratings = |outing: usize| {
            rated.iter().map(move |index| index.map(|index| &candidates.outings[outing].ratings[index]))
        };
        let profit = |(rating, node): (Option<&Rating>, &Node)| {
            rating
                .zip(node.place())
                .map_or(0.0, |(rating, place)| objective.profit_as(node.role, place, rating))
        };
        let day = |(day, &outing): (usize, &usize)| Day {
            start: 2 * day,
            end: 2 * day + 1,
            budget: context.budgets[day],
            profit: ratings(outing).zip(&nodes).map(profit).collect(),
            windows: windows(context, day, &nodes, anchors, &hosts),
            breaks: floating_breaks(context, day).map(|own| own.1).collect(),
        };
        let mut limits = limits(context, &nodes, &hosts);
        if context.terms.is_guided {
            limits.extend(guidance::limits(context, &visits, anchors - fixed - query.bookings.len()));
        }
        limits.extend(context.terms.balance.map(|wanted| balance::limit(context, &visits, wanted)));
        let mut order = Vec::new();
        for place in context.ordered_places() {
            let mut indices = required.iter().copied().chain(nodes.len() - venues.len()..nodes.len());
            let index = indices.find(|&index| nodes[index].place() == Some(place));
            order.extend(index.filter(|index| !order.contains(index)));
        }
        let stays = nodes[fixed..].iter().map(|&node| context.stay_of(node));
        let earning: Vec<Option<usize>> =
            rated.iter().map(|index| index.map(|index| candidates.places[index])).collect();
        let problem = Problem {
            travel: context.legs.among(&locations, anchors),
            stay: context.endpoint_stays.iter().flatten().copied().chain(stays).collect(),
            days: candidates.outing_of.iter().enumerate().map(day).collect(),
            pair_profit: candidates.scorer().pair_profit().map(|pair| {
                let places =
                    nodes[..fixed].iter().map(|node| node.place()).chain(earning[fixed..].iter().copied());
                Matrix::from_pairs(nodes.len(), between(places.collect(), pair))
            }),
            leg_profit: leg_profits(context, candidates, objective, &locations),
            travel_price: objective.travel_price(),
            required,
            order,
            limits,
        };
        debug_assert_eq!(problem.validate(), Ok(()));
        let forecasts = |outing| ratings(outing).map(|rating| rating?.forecast).collect();
        let forecasts = (0..candidates.outings.len()).map(forecasts).collect();
        Self { problem, nodes, forecasts, outing_of: candidates.outing_of.clone() }
    }

    pub fn draft_of(&self, itinerary: &Itinerary) -> Draft {
        let nodes = |route: &Route| route.places.iter().map(|&place| self.nodes[place]).collect();
        itinerary.routes.iter().map(nodes).collect()
    }

    /// The routes along a draft, if this problem has all its stops.
    pub fn routes_along(&self, draft: &Draft) -> Option<Vec<Vec<usize>>> {
        let index = |stop: &Node| self.nodes.iter().position(|known| known == stop);
        let route = |(day, nodes): (usize, &Vec<Node>)| {
            let stops = nodes[1..nodes.len() - 1].iter().map(index);
            [Some(2 * day)].into_iter().chain(stops).chain([Some(2 * day + 1)]).collect()
        };
        draft.iter().enumerate().map(route).collect()
    }

    /// A walk of over `max_walk` is marked as too long.
    pub fn stops(&self, context: &Context, itinerary: &Itinerary, max_walk: f64) -> Vec<Stop> {
        let mut stops = Vec::new();
        for (day, route) in itinerary.routes.iter().enumerate() {
            let mut timetable = self.timetable(context, day, route);
            timetable.relax(context);
            timetable.linger(context);
            stops.extend(timetable.into_stops(context, max_walk));
        }
        stops
    }

    fn timetable(&self, context: &Context, day: usize, route: &Route) -> Timetable {
        let (own, mut entries) = (&self.problem.days[day], Vec::with_capacity(route.places.len()));
        for (position, (&at, &timing)) in route.places.iter().zip(&route.timings).enumerate() {
            let holding = own.windows_of(at).iter().rfind(|window| window.open <= timing.begin() + 1e-9);
            entries.push(Entry {
                node: self.nodes[at],
                timing,
                window: holding.copied().unwrap_or(Window::ALWAYS),
                forecast: self.forecasts[self.outing_of[day]][at],
            });
            for pause in route.pauses.iter().filter(|pause| pause.after == position) {
                entries.extend(floating_breaks(context, day).nth(pause.index).map(|(index, taken)| Entry {
                    node: Node { location: Location::Anywhere, role: Role::Break(index) },
                    timing: pause.timing,
                    window: taken.window,
                    forecast: None,
                }));
            }
        }
        Timetable { day, entries, budget: own.budget }
    }

    /// Renumbers the places at fault from the problem's to the model's.
    pub fn in_model_terms(&self, failure: NoRoute) -> NoRoute {
        NoRoute {
            places: failure.places.iter().map(|place| self.nodes[(*place)?].place()).collect(),
            ..failure
        }
    }
}

/// The problem's places, and for each that earns anything, its index among the candidates. A place that is booked
/// twice earns once.
fn nodes_of(
    context: &Context,
    candidates: &Candidates,
    chosen: &[usize],
    venues: &[Node],
) -> (Vec<Node>, Vec<Option<usize>>) {
    let (bookings, candidate) = (&context.query.bookings, |node: Node| candidates.index_of(node.place()?));
    let endpoints = context.query.days.iter().flat_map(|day| [day.start, day.end]);
    let booked = bookings.iter().enumerate().map(|(index, booking)| {
        let node = Node { location: booking.location, role: Role::Booking(index) };
        let is_first = bookings[..index].iter().all(|earlier| earlier.location != booking.location);
        (
            node,
            candidate(node)
                .filter(|_| is_first && !node.place().is_some_and(|place| context.is_endpoint(place))),
        )
    });
    let visits = chosen.iter().filter(|&&index| !context.is_booked(candidates.places[index]));
    endpoints
        .map(|location| (Node { location, role: Role::Endpoint }, None))
        .chain(booked)
        .chain(visits.map(|&index| (Node::at(candidates.places[index], Role::Visit), Some(index))))
        .chain(venues.iter().map(|&node| (node, candidate(node))))
        .unzip()
}

/// The day's breaks that need no place of their own, each with its index in the query.
fn floating_breaks(context: &Context, day: usize) -> impl Iterator<Item = (usize, Break)> {
    let floating = context.breaks_on(day).filter(|own| own.1.categories.is_empty());
    floating.map(|(index, wanted, window)| (index, Break { window, length: wanted.minutes }))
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
    let places = || locations.iter().map(|location| location.place()).collect();
    fares.or_else(|| {
        candidates.scorer().leg_profit().map(|leg| Matrix::from_fn(locations.len(), between(places(), leg)))
    })
}

fn between(places: Vec<Option<usize>>, profit: PlacePairs<'_>) -> impl Fn(usize, usize) -> f64 {
    move |a, b| match (places[a], places[b]) {
        (Some(a), Some(b)) if a != b => profit(a, b),
        _ => 0.0,
    }
}

/// They run past the day's budget as far as its clock does, so that the least budget that would do can be found.
/// Customary hours do not bind the first `anchors` nodes, which the query itself names. Of those, `hosts` can hold
/// a break, and in a guided day they do: nobody has lunch next door to the restaurant that they came for.
fn windows(
    context: &Context,
    day: usize,
    nodes: &[Node],
    anchors: usize,
    hosts: &[usize],
) -> Option<Vec<Vec<Window>>> {
    let hours = |(index, &node): (usize, &Node)| match node.role {
        Role::Endpoint => {
            let is_visited = index / 2 == day && context.endpoint_stays[day][index % 2] > 0.0;
            context.hours(node.place().filter(|_| is_visited)?, day)
        }
        Role::Visit if index >= anchors => context.visiting_hours(node.place()?, day),
        Role::Visit if context.terms.is_guided && hosts.contains(&index) => Some(Vec::new()),
        Role::Visit if !context.allows_on(node.place()?, day) => Some(Vec::new()),
        Role::Visit => context.hours(node.place()?, day),
        Role::Booking(_) | Role::Break(_) => Some(context.fixed_windows(node, day)),
    };
    let hours: Vec<Option<Vec<Window>>> = nodes.iter().enumerate().map(hours).collect();
    hours
        .iter()
        .any(Option::is_some)
        .then(|| hours.into_iter().map(|hours| hours.unwrap_or_else(|| vec![Window::ALWAYS])).collect())
}
