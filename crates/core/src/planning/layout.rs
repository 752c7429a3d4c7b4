//! Lays a query out as a problem, and reads its routes back as stops.

use super::candidates::{Candidates, Objective};
use super::context::Context;
use super::rules::{RULES, Sheet};
use super::trip::{Draft, Node, Role, Stop};
use crate::city::{Location, Mode};
use crate::problem::{Day, Itinerary, Prices, Problem, Route};
use crate::scoring::{Forecast, PlacePairs, Rating};
use crate::{Lists, Matrix, NoRoute};

pub struct Layout {
    pub problem: Problem,
    /// The problem's places, in the order of [`Sheet::nodes`].
    pub nodes: Vec<Node>,
    /// For each day, the forecast of each.
    forecasts: Vec<Vec<Option<Forecast>>>,
}

impl Layout {
    /// `chosen` are indices of candidates, the required ones first.
    pub fn new(objective: &Objective, candidates: &Candidates, chosen: &[usize], venues: &[Node]) -> Self {
        let is_free = |place: &usize| !objective.context.is_booked(*place);
        let visits = chosen.iter().map(|&index| candidates.places[index]).filter(is_free);
        let stops: Vec<Node> = visits.map(|place| Node::at(place, Role::Visit)).collect();
        let listed = objective.context.required.iter().copied().filter(is_free).count();
        Self::of_stops(objective, candidates, &[&stops, venues].concat(), listed)
    }

    /// The problem with the query's endpoints and bookings, and these stops. The first `listed` are the query's own.
    pub fn of_stops(objective: &Objective, candidates: &Candidates, stops: &[Node], listed: usize) -> Self {
        let (context, query) = (objective.context, objective.context.query);
        let endpoints = query.days.iter().flat_map(|day| [day.start, day.end]).map(|at| (at, Role::Endpoint));
        let booked = query.bookings.iter().map(|booking| booking.location).zip((0..).map(Role::Booking));
        let own = endpoints.chain(booked).map(|(location, role)| Node { location, role });
        let (nodes, fixed) = (Vec::from_iter(own.chain(stops.iter().copied())), 2 * query.days.len());
        let anchors = fixed + query.bookings.len() + listed;
        // A place that the query names twice earns once.
        let candidate = |(index, node): (usize, &Node)| {
            let is_again =
                index < anchors && nodes[..index].iter().any(|earlier| earlier.location == node.location);
            let is_claimed = node.role == Role::Visit && context.required.contains(&node.place()?);
            candidates.index_of(node.place()?).filter(|_| index >= fixed && (!is_again || is_claimed))
        };
        let rated: Vec<Option<usize>> = nodes.iter().enumerate().map(candidate).collect();

        let stays = nodes[fixed..].iter().map(|&node| context.stay_of(node));
        let stay: Vec<f64> = context.endpoint_stays.iter().flatten().copied().chain(stays).collect();
        let best_rating = |at: usize| rated[at].map(|own| candidates.best_rating(own));
        let stretchable = (0..nodes.len()).filter(|_| context.model.knowledge.habits.is_some());
        let stretch = stretchable.map(|at| objective.stretch(nodes[at], stay[at], best_rating(at))).collect();
        let mut problem = Problem { stretch, stay, ..Problem::default() };
        let worth = |ratings: &[Rating], at: usize| {
            Some(objective.worth_as(nodes[at].role, nodes[at].place()?, &ratings[rated[at]?]))
        };
        let worths = |ratings| (0..nodes.len()).map(|at| worth(ratings, at).unwrap_or(0.0)).collect();
        let worths: Vec<Vec<f64>> = candidates.groups.iter().map(|group| worths(&group.ratings)).collect();
        // The stay earns its part as it grows, so a profit is what is left for the least stay.
        let earned_by_stay = |at: usize| match nodes[at].visited().filter(|_| context.terms.is_real) {
            Some(place) => problem.stretch[at].worth(context.stay_range(place).usual - problem.stay[at]),
            None => 0.0,
        };
        let by_stay: Vec<f64> = (0..nodes.len()).map(earned_by_stay).collect();
        let day = |(day, &group): (usize, &usize)| {
            let profit = worths[group].iter().zip(&by_stay).map(|(worth, by_stay)| worth - by_stay).collect();
            Day { start: 2 * day, end: 2 * day + 1, profit, ..Day::default() }
        };
        problem.days = candidates.group_of.iter().enumerate().map(day).collect();
        let (scorer, size) = (candidates.scorer(), nodes.len());
        let earning = |at: usize| nodes[at].place().filter(|_| at < fixed || rated[at].is_some());
        let places = |place: &dyn Fn(usize) -> Option<usize>| (0..size).map(place).collect();
        let legs = |leg| Matrix::from_fn(size, between(places(&|at| nodes[at].place()), leg));
        problem.leg_profit = scorer.leg_profit().map(legs);
        problem.pair_profit =
            scorer.pair_profit().map(|own| Matrix::from_pairs(size, between(places(&earning), own)));

        let worth = (0..size).map(|at| worths.iter().map(|own| own[at]).fold(f64::MIN, f64::max)).collect();
        let (slots, prices) = (vec![Vec::new(); query.days.len()], Prices::default());
        let problem = with_rules(context, Sheet { nodes: &nodes, anchors, worth, problem, prices, slots });
        let forecast = |group: usize, at: usize| candidates.groups[group].ratings[rated[at]?].forecast;
        let forecasts =
            candidates.group_of.iter().map(|&group| (0..size).map(|at| forecast(group, at)).collect());
        Self { forecasts: forecasts.collect(), problem, nodes }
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

    /// The routes' own times, with their breaks, and without an open end.
    pub fn stops(&self, context: &Context, routes: &[Route]) -> Vec<Stop> {
        let mut stops = Vec::new();
        for (day, route) in routes.iter().enumerate() {
            for (position, (&at, &timing)) in route.places.iter().zip(&route.timings).enumerate() {
                let (Node { location, role }, from) = (self.nodes[at], route.places[position.max(1) - 1]);
                let ridden =
                    context.query.riding.map(|_| context.legs.leg(self.nodes[from].location, location));
                let mode = ridden.map_or(Mode::Walk, |leg| leg.mode);
                let stop = Stop {
                    mode,
                    forecast: self.forecasts[day][at],
                    ..Stop::new(location, role, day, timing)
                };
                stops.extend((location != Location::Anywhere).then_some(stop));
                for pause in route.pauses.iter().filter(|pause| pause.after == position) {
                    let role = context.floating_breaks(day).nth(pause.index).map(|own| Role::Break(own.0));
                    stops.extend(role.map(|role| Stop::new(Location::Anywhere, role, day, pause.timing)));
                }
            }
        }
        stops
    }

    /// Renumbers the places at fault from the problem's to the model's.
    pub fn in_model_terms(&self, failure: NoRoute) -> NoRoute {
        let places = failure.places.iter().map(|place| self.nodes[(*place)?].place()).collect();
        NoRoute { places, ..failure }
    }
}

fn with_rules(context: &Context, mut sheet: Sheet) -> Problem {
    RULES.iter().for_each(|rule| rule.constrain(context, &mut sheet));
    if context.terms.is_real {
        RULES.iter().for_each(|rule| rule.price(context, &mut sheet));
        let slots = sheet.slots.iter().map(|slots| Lists::grouped(sheet.nodes.len(), slots.iter().copied()));
        sheet.problem.prices = Some(Prices { slots: slots.collect(), ..sheet.prices });
    }
    debug_assert_eq!(sheet.problem.validate(), Ok(()));
    sheet.problem
}

fn between(places: Vec<Option<usize>>, profit: PlacePairs<'_>) -> impl Fn(usize, usize) -> f64 {
    move |a, b| match (places[a], places[b]) {
        (Some(a), Some(b)) if a != b => profit(a, b),
        _ => 0.0,
    }
}
