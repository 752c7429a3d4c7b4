//! Journeys. The router finds where to board and alight, and the timetable then gives every departure along that way.

use super::Transit;
use super::calendar::{DAY, LAST_DATE};
use super::raptor::Search;
use super::service_day::{LONGEST_JOURNEY, Route};
use super::timetable::Timetable;
use super::walks::{BOARDING_SECONDS, OnFoot, StopWalk};
use crate::error::in_range;
use crate::{Result, ensure};

/// From one stop to another.
const MOST_RIDES: usize = 8;

/// The part of a way that is made on one vehicle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Hop {
    pub stops: [u32; 2],
    /// Seconds: of the walk to its first stop, and from the start of that walk until a vehicle can be taken.
    pub walk: i32,
    pub lead: i32,
}

/// The stops at which a journey boards and alights, without its times.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Way {
    pub(super) hops: Vec<Hop>,
    pub(super) last_walk: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ride {
    pub pattern: u32,
    /// Its index among the timetable's runs, and the date whose service it belongs to.
    pub run: u32,
    pub date: i32,
    /// The positions in the pattern at which it begins and ends.
    pub calls: [u32; 2],
    /// Instants.
    pub departure: i64,
    pub arrival: i64,
    /// Seconds of the walk to its first stop.
    pub walk: i32,
}

/// From door to door.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Journey {
    /// Instants. It sets out as late as it can.
    pub departure: i64,
    pub arrival: i64,
    pub rides: Vec<Ride>,
    /// Seconds.
    pub last_walk: i32,
}

impl Journey {
    /// The seconds of each of its walks.
    pub fn walks(&self) -> impl Iterator<Item = i32> {
        self.rides.iter().map(|ride| ride.walk).chain([self.last_walk])
    }
}

impl Timetable {
    /// What the vehicle shows where it is boarded, or else the name of its last stop.
    pub fn headsign(&self, ride: &Ride) -> &str {
        let (calls, run) = (&self.calls[ride.pattern as usize], self.runs.items()[ride.run as usize]);
        let given = [calls[ride.calls[0] as usize].headsign, self.trips[run.trip as usize].headsign];
        let last_stop = &self.stops[calls[calls.len() - 1].stop as usize].name;
        given.into_iter().find(|&own| own > 0).map_or(last_stop, |own| &self.headsigns[own as usize])
    }
}

impl Transit {
    /// The rides that arrive first from one stop to another, for a traveller who can board at `instant`.
    pub fn earliest_rides(&self, stops: [usize; 2], instant: i64, on_foot: OnFoot) -> Result<Vec<Ride>> {
        in_range("from or to", stops, self.timetable.stops.len())?;
        ensure!((0..=DAY * i64::from(LAST_DATE)).contains(&instant), "time must be before 2100.");
        let (day, [from, to]) =
            (self.service_day(instant), stops.map(|stop| [StopWalk { stop: stop as u32, metres: 0 }]));
        let search = Search { transit: self, day: &day, on_foot, most_rides: MOST_RIDES };
        let time = (instant - day.midnight) as i32 - BOARDING_SECONDS;
        let way = search.ways(&from, &to, time, LONGEST_JOURNEY, 0).pop();
        Ok(way.and_then(|way| search.journeys(&way, time).next()).map_or_else(Vec::new, |own| own.rides))
    }
}

/// A route that serves a hop, with the positions of the hop's stops in it.
type Link<'a> = (&'a Route, [usize; 2]);

impl<'a> Search<'a> {
    /// The journeys along a way that set out from `time` on, in order. None arrives as late as the next.
    pub fn journeys(self, way: &'a Way, time: i32) -> impl Iterator<Item = Journey> + 'a {
        let links = Vec::from_iter(way.hops.iter().map(|hop| self.links(hop.stops)));
        let first = self.journey(way, &links, time);
        let after =
            move |last: &Journey| self.journey(way, &links, (last.departure - self.day.midnight) as i32 + 1);
        let mut all = std::iter::successors(first, after).peekable();
        std::iter::from_fn(move || {
            let mut journey = all.next()?;
            while let Some(later) = all.next_if(|later| later.arrival <= journey.arrival) {
                journey = later;
            }
            Some(journey)
        })
    }

    fn links(&self, [from, to]: [u32; 2]) -> Vec<Link<'a>> {
        let link = |&(route, position): &(u32, u32)| {
            let (route, position) = (&self.day.routes[route as usize], position as usize);
            let calls = &self.transit.timetable.calls.items()[route.calls.clone()][position..];
            let further = calls[1..].iter().position(|call| call.stop == to && call.may_alight)?;
            calls[0].may_board.then_some((route, [position, position + 1 + further]))
        };
        self.day.routes_at[from as usize].iter().filter_map(link).collect()
    }

    fn journey(&self, way: &Way, links: &[Vec<Link>], time: i32) -> Option<Journey> {
        let (midnight, mut rides) = (self.day.midnight, Vec::with_capacity(way.hops.len()));
        let mut clock = midnight + i64::from(time);
        for (hop, links) in way.hops.iter().zip(links) {
            let ready = (clock - midnight) as i32 + hop.lead;
            let next = links.iter().filter_map(|link| self.next_ride(link, ready, hop.walk));
            let ride = next.min_by_key(|ride| (ride.arrival, -ride.departure))?;
            rides.push(ride);
            clock = ride.arrival;
        }
        let (departure, arrival) =
            (rides[0].departure - i64::from(way.hops[0].lead), clock + i64::from(way.last_walk));
        let is_in_time = arrival - midnight <= i64::from(time + LONGEST_JOURNEY);
        is_in_time.then_some(Journey { departure, arrival, rides, last_walk: way.last_walk })
    }

    fn next_ride(&self, &(route, [from, to]): &Link, ready: i32, walk: i32) -> Option<Ride> {
        let times = self.transit.timetable.times.items();
        let first = route
            .departures
            .partition_point(|own| own.start + (times[own.times as usize + from][1] as i32) < ready);
        let taken = route.departures.get(first)?;
        let (start, times) = (self.day.midnight + i64::from(taken.start), &times[taken.times as usize..]);
        Some(Ride {
            pattern: route.pattern,
            run: taken.run,
            date: taken.date,
            calls: [from as u32, to as u32],
            departure: start + i64::from(times[from][1]),
            arrival: start + i64::from(times[to][0]),
            walk,
        })
    }
}
