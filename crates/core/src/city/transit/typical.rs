//! Typical times from door to door among many places at once, for a search that does not yet know when it will ride.
//!
//! Each vehicle takes its usual time, and each wait follows from how often vehicles come. The rounds are RAPTOR's, with
//! the times from a strip of origins side by side.

use std::array::from_fn;
use std::ops::Range;

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::Transit;
use super::raptor::Search;
use super::service_day::LONGEST_JOURNEY;
use super::timetable::Timetable;
use super::walks::{BOARDING_SECONDS, StopWalk};
use crate::city::streets::Area;
use crate::{Lists, Matrix};

/// A wait is this share of the time between vehicles, so that most days run a little ahead of their plan.
const WAIT_SHARE: f32 = 0.75;
/// Beyond these seconds it grows only by that share, as the visits of a day bend to a sparse timetable.
const SPARSE: (f32, f32) = (600.0, 0.25);
/// A journey seldom takes more vehicles, or changes further from the places than so many metres and that share of the
/// distance across them.
const USUAL_RIDES: usize = 3;
const SURROUNDINGS: (f64, f64) = (3000.0, 0.5);
/// With luck, vehicles come at once, and take this share of their usual time.
const LUCKY_SHARE: f64 = 0.8;

const STRIP: usize = 32;
/// Seconds from each origin of a strip.
type Times = [u16; STRIP];
const NEVER: u16 = u16::MAX;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Typical {
    /// Infinite where there is no journey.
    pub minutes: f64,
    pub changes: u8,
}

/// Lines that run together come more often than either does. For each call, the number of the way from its stop to the
/// next, and that of the way through it from the stop before.
#[derive(Debug)]
pub(super) struct Corridors {
    of_calls: Vec<[u32; 2]>,
    count: usize,
}

impl Corridors {
    fn new(timetable: &Timetable) -> Self {
        let (mut numbers, mut of_calls) = (FxHashMap::default(), Vec::new());
        for calls in timetable.calls.iter() {
            let stop = |position: usize| calls.get(position).map(|call| call.stop);
            for position in 0..calls.len() {
                let [before, here, next] = [position.wrapping_sub(1), position, position + 1].map(stop);
                of_calls.push([(None, here, next), (Some(before), here, next)].map(|key| {
                    let next = numbers.len() as u32;
                    *numbers.entry(key).or_insert(next)
                }));
            }
        }
        Self { of_calls, count: numbers.len() }
    }
}

/// A call of a pattern, in seconds. A traveller waits either for the pattern itself, or for any that runs along with it.
struct Step {
    stop: u32,
    /// Since the last step. [`NEVER`] begins a pattern, and in the other fields rules out what they stand for.
    ride: u16,
    alighting: u16,
    dwell: u16,
    /// The further wait that it takes to stay aboard, as other patterns turn off here.
    parting: u16,
    own_wait: u16,
    shared_wait: u16,
}

/// The part of the timetable that is around the places, with its stops numbered anew.
struct Network {
    steps: Vec<Step>,
    /// For each stop, where its changes come from; and for each place, its stops. With their seconds.
    changes: Lists<(u32, u16)>,
    walks: Lists<(u32, u16)>,
}

fn short(seconds: impl Into<i64>) -> u16 {
    seconds.into().clamp(0, NEVER.into()) as u16
}

impl Transit {
    /// From each location to each, by their walks to stops, over the times of these searches' days together. A change
    /// must save `change_price` seconds.
    ///
    /// The first `anchors` may lie anywhere. The others are the city's places, and none of them alters another's times.
    pub fn typical(
        &self,
        days: &[(Search, Range<i32>)],
        (places, anchors): (&[&[StopWalk]], usize),
        change_price: u16,
        is_lucky: bool,
    ) -> Matrix<Typical> {
        let (timetable, search) = (&self.timetable, days[0].0);
        let own = places[..anchors]
            .iter()
            .copied()
            .flatten()
            .map(|walk| timetable.stops[walk.stop as usize].position);
        let area =
            Area::around(own.chain(self.served.iter().flat_map(|own| [own.south_west, own.north_east])));
        let area = area.map(|area| area.widened(SURROUNDINGS.0.max(SURROUNDINGS.1 * area.diagonal())));
        let (mut numbers, mut stops) = (vec![None; timetable.stops.len()], Vec::new());
        for (stop, own) in timetable.stops.iter().enumerate() {
            if is_lucky || area.is_some_and(|area| area.contains(own.position)) {
                numbers[stop] = Some(stops.len() as u32);
                stops.push(stop);
            }
        }
        let mut network = Network {
            steps: self.steps(days, &numbers, is_lucky),
            changes: Lists::default(),
            walks: Lists::default(),
        };
        for stop in stops {
            network.changes.push(self.changes_into[stop].iter().filter_map(|own| {
                Some((numbers[own.walk.stop as usize]?, short(own.seconds(search.on_foot)?)))
            }));
        }
        for walks in places {
            network
                .walks
                .push(search.timed(walks).filter_map(|(stop, walk)| Some((numbers[stop]?, short(walk)))));
        }
        if !is_lucky {
            return sweep(&network, USUAL_RIDES, change_price);
        }
        let mut times = sweep(&network, search.most_rides, 0);
        times.cells_mut().iter_mut().for_each(|own| own.minutes *= LUCKY_SHARE);
        times
    }

    /// For each pattern: how many of its vehicles are under way in those times, and where the times of one begin.
    fn frequencies(&self, days: &[(Search, Range<i32>)]) -> Vec<(u32, (usize, usize))> {
        let mut patterns = vec![(0, (0, 0)); self.timetable.patterns.len()];
        for (route, span) in
            days.iter().flat_map(|own| own.0.day.routes.iter().map(move |route| (route, &own.1)))
        {
            let halfway =
                self.timetable.times.items()[route.departures[0].times as usize + route.calls.len() / 2][0];
            let [first, end] = [span.start, span.end]
                .map(|time| route.departures.partition_point(|own| own.start + (halfway as i32) < time));
            let (count, usual) = &mut patterns[route.pattern as usize];
            *count += (end - first) as u32;
            if end - first > usual.0 {
                *usual = (end - first, route.departures[(first + end) / 2].times as usize);
            }
        }
        patterns
    }

    fn steps(&self, days: &[(Search, Range<i32>)], numbers: &[Option<u32>], is_lucky: bool) -> Vec<Step> {
        let (timetable, frequencies) = (&self.timetable, self.frequencies(days));
        let corridors = self.corridors.get_or_init(|| Corridors::new(timetable));
        let running = || frequencies.iter().enumerate().filter(|own| own.1.0 > 0);
        let mut vehicles = vec![0; corridors.count];
        for (pattern, &(count, _)) in running() {
            let ways = corridors.of_calls[timetable.calls.range(pattern)].as_flattened();
            ways.iter().for_each(|&way| vehicles[way as usize] += count);
        }
        let seconds = if is_lucky { 0.0 } else { days.iter().map(|own| own.1.len() as f32).sum() };
        let wait = |count: u32| {
            let wait = WAIT_SHARE * seconds / count as f32;
            wait.min(SPARSE.0 + SPARSE.1 * (wait - SPARSE.0)) as u16
        };
        let mut steps = Vec::with_capacity(running().map(|own| timetable.calls[own.0].len()).sum());
        for (pattern, &(count, (_, times))) in running() {
            let (ways, times) =
                (&corridors.of_calls[timetable.calls.range(pattern)], &timetable.times.items()[times..]);
            let (mut left, mut waited, own_wait) = (None, 0, wait(count));
            for ((call, &[onward, through]), &[arrival, departure]) in
                timetable.calls[pattern].iter().zip(ways).zip(times)
            {
                let Some(stop) = numbers[call.stop as usize] else { continue };
                let shared_wait = wait(vehicles[onward as usize]);
                let never_unless = |is_allowed: bool, seconds: u16| if is_allowed { seconds } else { NEVER };
                steps.push(Step {
                    stop,
                    ride: left.replace(departure).map_or(NEVER, |left| short(arrival - left)),
                    alighting: never_unless(call.may_alight, 0),
                    dwell: short(departure - arrival),
                    parting: wait(vehicles[through as usize])
                        .saturating_sub(std::mem::replace(&mut waited, shared_wait)),
                    own_wait: never_unless(call.may_board, own_wait),
                    shared_wait: never_unless(call.may_board, shared_wait),
                });
            }
        }
        steps
    }
}

#[inline(always)]
fn later(times: Times, seconds: u16) -> Times {
    from_fn(|origin| times[origin].saturating_add(seconds))
}

#[inline(always)]
fn sooner(first: Times, second: Times) -> Times {
    from_fn(|origin| first[origin].min(second[origin]))
}

/// On a cache line of its own.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct AtStop(Times);

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn sweep(network: &Network, most_rides: usize, change_price: u16) -> Matrix<Typical> {
    let (count, never) = (network.walks.len(), [NEVER; STRIP]);
    let mut typical = Matrix::filled(count, Typical { minutes: f64::INFINITY, changes: 0 });
    let mut ready = vec![AtStop(never); network.changes.len()];
    let mut alighted = ready.clone();
    for first in (0..count).step_by(STRIP) {
        let origins = first..count.min(first + STRIP);
        ready.fill(AtStop(never));
        alighted.fill(AtStop(never));
        for origin in origins.clone() {
            for &(stop, walk) in &network.walks[origin] {
                ready[stop as usize].0[origin - first] = walk.saturating_add(BOARDING_SECONDS as u16);
            }
        }
        // For each destination: the least time with the price of its changes, and their number.
        let mut best = vec![(never, [0; STRIP]); count];
        for changes in 0..most_rides as u16 {
            let (mut own, mut shared) = (never, never);
            for step in &network.steps {
                let (ready, alighted) = (ready[step.stop as usize].0, &mut alighted[step.stop as usize].0);
                (own, shared) = (later(own, step.ride), later(shared, step.ride));
                *alighted = sooner(*alighted, later(sooner(own, shared), step.alighting));
                own = sooner(later(own, step.dwell), later(ready, step.own_wait));
                shared = sooner(
                    later(shared, step.dwell.saturating_add(step.parting)),
                    later(ready, step.shared_wait),
                );
            }
            for (walks, (least, made)) in network.walks.iter().zip(&mut best) {
                let cost = later(soonest(&alighted, walks), changes * change_price);
                *made = from_fn(|origin| if cost[origin] < least[origin] { changes } else { made[origin] });
                *least = sooner(*least, cost);
            }
            for (stop, sources) in
                network.changes.iter().enumerate().filter(|_| usize::from(changes) + 1 < most_rides)
            {
                ready[stop].0 = soonest(&alighted, sources);
            }
        }
        for (to, (least, made)) in best.iter().enumerate() {
            for (origin, (&cost, &changes)) in origins.clone().zip(least.iter().zip(made)) {
                if i32::from(cost) <= LONGEST_JOURNEY {
                    let minutes = f64::from(cost - changes * change_price) / 60.0;
                    typical[origin][to] = Typical { minutes, changes: changes as u8 };
                }
            }
        }
    }
    typical
}

#[inline(always)]
fn soonest(alighted: &[AtStop], walks: &[(u32, u16)]) -> Times {
    let mut soonest = [NEVER; STRIP];
    for &(stop, seconds) in walks {
        soonest = sooner(soonest, later(alighted[stop as usize].0, seconds));
    }
    soonest
}
