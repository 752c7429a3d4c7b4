//! Lays a query out as a problem, and reads a route back as a trip.
//!
//! The problem's places are each day's start and end, and then the candidates. Days lie end to end on one
//! time line: a day's end leads only to the next day's start, whose window opens when that day begins.

use super::candidates::{Candidate, Candidates};
use super::context::Context;
use super::scorer::{PlacePairs, Scorer};
use super::trip::Stop;
use crate::city::Location;
use crate::problem::{Itinerary, Problem, Quota, Window};
use crate::ranker::Forecast;
use crate::{Error, Matrix};

pub struct Layout {
    pub problem: Problem,
    pub complete: bool,
    locations: Vec<Location>,
    forecasts: Vec<Option<Forecast>>,
    day_starts: Vec<f64>,
}

impl Layout {
    pub fn new(context: &Context, Candidates { list, complete }: Candidates, scorer: &dyn Scorer) -> Self {
        let query = context.query;
        let fixed = 2 * query.days.len();
        let endpoints = query.days.iter().flat_map(|day| [day.start, day.end]);
        let locations: Vec<Location> =
            endpoints.chain(list.iter().map(|candidate| Location::Place(candidate.place))).collect();
        let size = locations.len();
        let (is_start, is_end) = (|node| node < fixed && node % 2 == 0, |node| node < fixed && node % 2 == 1);
        let travel = Matrix::from_fn(size, |from, to| match (is_end(from), is_start(to)) {
            (true, true) if to == from + 1 => 0.0,
            (false, false) => context.minutes(locations[from], locations[to]),
            _ => f64::INFINITY,
        });
        let between_places = |profit: PlacePairs| {
            Matrix::from_fn(size, |a, b| match (locations[a], locations[b]) {
                (Location::Place(a), Location::Place(b)) if a != b => profit(a, b),
                _ => 0.0,
            })
        };
        let nodes_where = |holds: &dyn Fn(usize) -> bool| {
            (fixed..size).filter(|node| holds(list[node - fixed].place)).collect::<Vec<_>>()
        };
        let caps = query.category_caps.iter().map(|cap| Quota {
            places: nodes_where(&|place| cap.categories.contains(&context.model.places.category(place))),
            most: cap.most,
        });
        let differences = query.differ_from.iter().map(|stops| {
            let is_shared = |place| stops.contains(&place) && !query.must_visit.contains(&place);
            Quota {
                places: nodes_where(&is_shared),
                most: stops.iter().filter(|&&place| is_shared(place)).count() / 2,
            }
        });
        let stays = list.iter().map(|candidate| context.stay(candidate.place));
        let problem = Problem {
            travel,
            stay: context.endpoint_stays.iter().flatten().copied().chain(stays).collect(),
            profit: std::iter::repeat_n(0.0, fixed)
                .chain(list.iter().map(|candidate| candidate.rating.profit))
                .collect(),
            pair_profit: scorer.pair_profit().map(between_places),
            leg_profit: scorer.leg_profit().map(between_places),
            start: 0,
            end: fixed - 1,
            budget: query.days.iter().map(|day| day.budget).sum(),
            required: nodes_where(&|place| query.must_visit.contains(&place)),
            waypoints: (1..fixed - 1).collect(),
            windows: windows(context, &locations[..fixed], &list),
            quotas: caps.chain(differences).filter(|quota| quota.places.len() > quota.most).collect(),
            min_stops: query.stop_count.unwrap_or(0),
            max_stops: query.stop_count,
        };
        let forecasts = std::iter::repeat_n(None, fixed)
            .chain(list.iter().map(|candidate| candidate.rating.forecast))
            .collect();
        Self { problem, complete, locations, forecasts, day_starts: context.day_starts.clone() }
    }

    /// The stops of a checked route, with times from the start of their day.
    pub fn stops(&self, itinerary: &Itinerary) -> Vec<Stop> {
        let mut day = 0;
        let mut stops = Vec::with_capacity(itinerary.route.len());
        for (&node, &(mut timing)) in itinerary.route.iter().zip(&itinerary.timings) {
            if node < 2 * self.day_starts.len() && node % 2 == 0 {
                day = node / 2;
                timing.wait = timing.arrival + timing.wait - self.day_starts[day];
                timing.wait = if timing.wait > 1e-9 { timing.wait } else { 0.0 };
                timing.arrival = 0.0;
            } else {
                timing.arrival = (timing.arrival - self.day_starts[day]).max(0.0);
            }
            if self.locations[node] != Location::Anywhere {
                stops.push(Stop {
                    place: self.locations[node].place(),
                    day,
                    timing,
                    forecast: self.forecasts[node],
                });
            }
        }
        stops
    }

    /// Renumbers the places that an error names from the problem's to the model's.
    pub fn in_model_terms(&self, error: Error) -> Error {
        let mut parts = error.message.split("place #");
        let mut message = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (digits, rest) =
                part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
            match digits.parse().ok().and_then(|node: usize| self.locations.get(node)) {
                Some(Location::Place(place)) => message += &format!("place #{place}{rest}"),
                _ => message += &format!("the given point{rest}"),
            }
        }
        Error { message, ..error }
    }
}

fn windows(context: &Context, endpoints: &[Location], candidates: &[Candidate]) -> Option<Vec<Vec<Window>>> {
    let days = &context.query.days;
    if days.len() == 1 && days[0].clock.is_empty() {
        return None;
    }
    let of_endpoint = |(node, location): (usize, &Location)| {
        let is_visited = context.endpoint_stays[node / 2][node % 2] > 0.0;
        context.windows(location.place().filter(|_| is_visited), node / 2).collect()
    };
    let of_candidate = |candidate: &Candidate| {
        (0..days.len()).flat_map(|day| context.windows(Some(candidate.place), day)).collect()
    };
    let windows: Vec<Vec<Window>> =
        endpoints.iter().enumerate().map(of_endpoint).chain(candidates.iter().map(of_candidate)).collect();
    windows.iter().any(|list| list[..] != [Window::ALWAYS]).then_some(windows)
}
