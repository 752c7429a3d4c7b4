//! RAPTOR (Delling, Pajor and Werneck, 2012): each round takes one more vehicle.
//!
//! A search backwards is the same search in a mirror, where times are negated and each route runs the other way.

use super::Transit;
use super::journey::{Hop, Way};
use super::service_day::{LONGEST_JOURNEY, Route, ServiceDay};
use super::timetable::{Call, Timetable};
use super::walks::{BOARDING_SECONDS, OnFoot, StopWalk};

const NEVER: i32 = i32::MAX;
const NONE: u32 = u32::MAX;

/// The terms of one traveller's searches around one date. Times are the service day's.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub transit: &'a Transit,
    pub day: &'a ServiceDay,
    pub on_foot: OnFoot,
    pub most_rides: usize,
}

/// A route in the direction of the search.
struct Course<'a, const BACK: bool> {
    route: &'a Route,
    calls: &'a [Call],
    times: &'a [[u32; 2]],
}

impl<'a, const BACK: bool> Course<'a, BACK> {
    fn new(timetable: &'a Timetable, route: &'a Route) -> Self {
        Self { route, calls: &timetable.calls.items()[route.calls.clone()], times: timetable.times.items() }
    }

    #[inline(always)]
    fn turned(index: usize, count: usize) -> usize {
        if BACK { count - 1 - index } else { index }
    }

    /// The stop, and whether the search may get on and off there.
    #[inline(always)]
    fn call(&self, position: usize) -> (usize, bool, bool) {
        let Call { stop, may_board, may_alight, .. } = self.calls[Self::turned(position, self.calls.len())];
        if BACK { (stop as usize, may_alight, may_board) } else { (stop as usize, may_board, may_alight) }
    }

    #[inline(always)]
    fn time(&self, vehicle: usize, position: usize, is_leaving: bool) -> i32 {
        let departure = &self.route.departures[Self::turned(vehicle, self.route.departures.len())];
        let times = self.times[departure.times as usize + Self::turned(position, self.calls.len())];
        let time = departure.start + times[usize::from(is_leaving != BACK)] as i32;
        if BACK { -time } else { time }
    }

    /// The first vehicle that leaves from `time` on, given that none from `end` on is earlier than that.
    #[inline(always)]
    fn first_from(&self, position: usize, time: i32, mut end: usize) -> usize {
        let mut begin = 0;
        while begin < end {
            let middle = (begin + end) / 2;
            if self.time(middle, position, true) < time { begin = middle + 1 } else { end = middle }
        }
        end
    }
}

/// The best time at a stop so far, and the ride that led to it.
#[derive(Clone, Copy)]
struct Reached {
    time: i32,
    by: u32,
}

struct Rounds<'a, const BACK: bool> {
    search: Search<'a>,
    /// For each stop: when a vehicle can be left there, and when one can be taken.
    alighted: Vec<Reached>,
    ready: Vec<Reached>,
    /// The stops whose time of either kind has just improved.
    marked: Vec<usize>,
    is_marked: Vec<bool>,
    /// Each ride that improved a time, with the ride before it.
    rides: Vec<([u32; 2], u32)>,
    /// Only earlier times count.
    bound: i32,
}

impl<'a, const BACK: bool> Rounds<'a, BACK> {
    fn new(search: Search<'a>, sources: impl Iterator<Item = (usize, i32)>, bound: i32) -> Self {
        let stops = vec![Reached { time: NEVER, by: NONE }; search.transit.timetable.stops.len()];
        let mut rounds = Self {
            search,
            is_marked: vec![false; stops.len()],
            alighted: stops.clone(),
            ready: stops,
            marked: Vec::new(),
            rides: Vec::new(),
            bound,
        };
        sources.for_each(|(stop, time)| rounds.offer(stop, Reached { time, by: NONE }));
        rounds
    }

    #[inline(always)]
    fn offer(&mut self, stop: usize, ready: Reached) {
        if ready.time < self.ready[stop].time.min(self.bound) {
            self.ready[stop] = ready;
            if !std::mem::replace(&mut self.is_marked[stop], true) {
                self.marked.push(stop);
            }
        }
    }

    /// Takes one more vehicle from the marked stops, and gives the stops that this reaches sooner.
    fn ride(&mut self) -> Vec<usize> {
        let Search { transit, day, .. } = self.search;
        // For each route, the first and the last of its marked positions.
        let (mut spans, mut routes) = (vec![[NONE, 0]; day.routes.len()], Vec::new());
        for &(route, position) in self.marked.iter().flat_map(|&stop| &day.routes_at[stop]) {
            let (span, calls) = (&mut spans[route as usize], day.routes[route as usize].calls.len());
            let position = Course::<BACK>::turned(position as usize, calls) as u32;
            routes.extend((span[0] == NONE).then_some(route as usize));
            *span = [span[0].min(position), span[1].max(position)];
        }
        let (earlier_rides, mut reached) = (self.rides.len() as u32, Vec::new());
        for route in routes {
            let course = Course::<BACK>::new(&transit.timetable, &day.routes[route]);
            let ([first, last], count) =
                (spans[route].map(|own| own as usize), course.route.departures.len());
            let (mut vehicle, mut boarded) = (count, 0);
            for position in first..course.calls.len() {
                let (stop, may_board, may_alight) = course.call(position);
                let time = if vehicle < count { course.time(vehicle, position, false) } else { NEVER };
                if time >= self.bound {
                    if position > last {
                        break;
                    }
                } else if may_alight && time < self.alighted[stop].time {
                    let before = self.alighted[stop].by;
                    reached.extend((before == NONE || before < earlier_rides).then_some(stop));
                    self.alighted[stop] = Reached { time, by: self.rides.len() as u32 };
                    self.rides.push(([boarded as u32, stop as u32], self.ready[boarded].by));
                }
                let ready = self.ready[stop].time;
                if may_board
                    && self.is_marked[stop]
                    && vehicle > 0
                    && course.time(vehicle - 1, position, true) >= ready
                {
                    (vehicle, boarded) = (course.first_from(position, ready, vehicle - 1), stop);
                }
            }
        }
        self.marked.drain(..).for_each(|stop| self.is_marked[stop] = false);
        reached
    }

    fn change(&mut self, stops: &[usize]) {
        let Search { transit, on_foot, .. } = self.search;
        let changes = if BACK { &transit.changes_into } else { &transit.walks.changes };
        for &stop in stops {
            let Reached { time, by } = self.alighted[stop];
            for change in changes[stop].iter().take(if time < self.bound { usize::MAX } else { 0 }) {
                if let Some(seconds) = change.seconds(on_foot) {
                    self.offer(change.walk.stop as usize, Reached { time: time + seconds, by });
                }
            }
        }
    }
}

impl Search<'_> {
    /// The stops that the traveller would walk to, with the seconds that this takes.
    pub(super) fn timed<'w>(&self, walks: &'w [StopWalk]) -> impl Iterator<Item = (usize, i32)> + use<'w> {
        let on_foot = self.on_foot;
        walks.iter().filter_map(move |walk| Some((walk.stop as usize, on_foot.seconds(walk.metres)?)))
    }

    /// For a traveller who sets out at `time`: the way that arrives first with one vehicle, the one with two if that
    /// is sooner, and so on. None takes over `patience` seconds, and each change must save `change_price`.
    pub fn ways(
        &self,
        from: &[StopWalk],
        to: &[StopWalk],
        time: i32,
        patience: i32,
        change_price: i32,
    ) -> Vec<Way> {
        let sources = self.timed(from).map(|(stop, walk)| (stop, time + walk + BOARDING_SECONDS));
        let Some(shortest_walk) = self.timed(to).map(|walk| walk.1).min() else { return Vec::new() };
        let (mut arrival, mut ways) = (time + patience.min(LONGEST_JOURNEY) + 1, Vec::new());
        let mut rounds = Rounds::<false>::new(*self, sources, arrival - shortest_walk);
        for round in 1..=self.most_rides {
            let reached = rounds.ride();
            let arrivals =
                self.timed(to).map(|(stop, walk)| (rounds.alighted[stop].time.saturating_add(walk), stop));
            if let Some((sooner, stop)) = arrivals.min().filter(|best| best.0 < arrival) {
                arrival = sooner;
                ways.extend(self.way_by(&rounds.rides, rounds.alighted[stop].by, [from, to]));
            }
            if reached.is_empty() || round == self.most_rides {
                break;
            }
            arrival -= change_price;
            rounds.bound = arrival - shortest_walk;
            rounds.change(&reached);
        }
        ways
    }

    fn way_by(&self, rides: &[([u32; 2], u32)], last: u32, [from, to]: [&[StopWalk]; 2]) -> Option<Way> {
        let chain = std::iter::successors(rides.get(last as usize), |ride| rides.get(ride.1 as usize));
        let mut stops = Vec::from_iter(chain.map(|ride| ride.0));
        stops.reverse();
        let walk =
            |walks, stop: u32| self.timed(walks).find(|walk| walk.0 == stop as usize).map(|walk| walk.1);
        let hop = |index: usize| {
            let boarding = stops[index][0];
            let Some(before) = index.checked_sub(1) else {
                let walk = walk(from, boarding)?;
                return Some(Hop { stops: stops[0], walk, lead: walk + BOARDING_SECONDS });
            };
            let changes = &self.transit.walks.changes[stops[before][1] as usize];
            let change = changes.iter().find(|change| change.walk.stop == boarding)?;
            let walk = self.on_foot.seconds(change.walk.metres)?;
            Some(Hop { stops: stops[index], walk, lead: change.seconds(self.on_foot)? })
        };
        Some(Way {
            last_walk: walk(to, stops.last()?[1])?,
            hops: (0..stops.len()).map(hop).collect::<Option<_>>()?,
        })
    }

    /// For each origin, the latest time of setting out that arrives by `deadline`.
    pub fn latest_departures(
        &self,
        origins: &[&[StopWalk]],
        to: &[StopWalk],
        deadline: i32,
    ) -> Vec<Option<i32>> {
        let sources = self.timed(to).map(|(stop, walk)| (stop, walk - deadline));
        let mut rounds = Rounds::<true>::new(*self, sources, LONGEST_JOURNEY - deadline);
        for _ in 0..self.most_rides {
            let reached = rounds.ride();
            rounds.change(&reached);
        }
        let setting_out = |(stop, walk): (usize, i32)| {
            let time = rounds.alighted[stop].time;
            (time != NEVER).then(|| -time - walk - BOARDING_SECONDS)
        };
        origins.iter().map(|walks| self.timed(walks).filter_map(setting_out).max()).collect()
    }
}
