//! The vehicles that run around one date, laid out for the router. Its times are seconds from its midnight.

use std::ops::Range;

use super::calendar::DAY;
use super::timetable::{LATEST_TIME, Timetable};
use crate::Lists;

/// In seconds, with every wait.
pub const LONGEST_JOURNEY: i32 = 6 * 3600;
/// A vehicle that overtakes joins one of so many of its pattern's latest routes, or else begins another.
const ROUTES_TRIED: usize = 8;

/// A run on one date.
#[derive(Debug, Clone, Copy)]
pub struct Departure {
    pub start: i32,
    /// Where its times begin among the timetable's.
    pub times: u32,
    /// Its index among the timetable's runs.
    pub run: u32,
    pub date: i32,
}

/// Departures of one pattern, none of which overtakes another.
#[derive(Debug)]
pub struct Route {
    pub pattern: u32,
    /// Among the timetable's.
    pub calls: Range<usize>,
    pub departures: Vec<Departure>,
}

#[derive(Debug)]
pub struct ServiceDay {
    /// An instant.
    pub midnight: i64,
    pub(super) routes: Vec<Route>,
    /// For each stop: its routes, with its position in them.
    pub(super) routes_at: Lists<(u32, u32)>,
}

impl ServiceDay {
    pub(super) fn new(timetable: &Timetable, midnight: i64) -> Self {
        let span = -LONGEST_JOURNEY..=DAY as i32 + LONGEST_JOURNEY;
        let today = midnight.div_euclid(DAY) as i32;
        // A run may start as late as any time, and then last as long again.
        let dates = today - 2 * (LATEST_TIME / DAY as u32 + 1) as i32..=today + 3;
        let mut origins = Lists::default();
        for service in &timetable.services {
            let feed = &timetable.feeds[service.feed as usize];
            let running = dates.clone().filter(|&date| service.runs_on(date) && feed.covers_date(date));
            origins.push(running.map(|date| (date, (feed.origin(date) - midnight) as i32)));
        }
        let mut routes = Vec::new();
        for pattern in 0..timetable.patterns.len() {
            let mut departures = Vec::new();
            for (index, run) in timetable.runs.range(pattern).zip(&timetable.runs[pattern]) {
                let trip = &timetable.trips[run.trip as usize];
                let times = timetable.times.range(trip.times as usize);
                let length = timetable.times.items()[times.end - 1][0] as i32;
                for &(date, origin) in &origins[trip.service as usize] {
                    let start = origin + run.start as i32;
                    if start <= *span.end() && start + length >= *span.start() {
                        departures.push(Departure {
                            start,
                            times: times.start as u32,
                            run: index as u32,
                            date,
                        });
                    }
                }
            }
            departures.sort_by_key(|departure| departure.start);
            add_routes(&mut routes, timetable, pattern, &departures);
        }
        let calls = (0..).zip(&routes).flat_map(|(index, route)| {
            let calls = &timetable.calls.items()[route.calls.clone()];
            (0..).zip(calls).map(move |(position, call)| (call.stop as usize, (index, position)))
        });
        Self { midnight, routes_at: Lists::grouped(timetable.stops.len(), calls), routes }
    }
}

fn add_routes(routes: &mut Vec<Route>, timetable: &Timetable, pattern: usize, departures: &[Departure]) {
    let (first, calls) = (routes.len(), timetable.calls.range(pattern));
    let times = |own: &Departure| timetable.times.items()[own.times as usize..][..calls.len()].as_flattened();
    for next in departures {
        let stays_ahead = |route: &&mut Route| {
            let last = &route.departures[route.departures.len() - 1];
            let lead = (next.start - last.start) as u32;
            last.times == next.times
                || times(last).iter().zip(times(next)).all(|(last, next)| *last <= next + lead)
        };
        let tried = first.max(routes.len().saturating_sub(ROUTES_TRIED));
        match routes[tried..].iter_mut().find(stays_ahead) {
            Some(route) => route.departures.push(*next),
            None => {
                routes.push(Route { pattern: pattern as u32, calls: calls.clone(), departures: vec![*next] })
            }
        }
    }
}
