//! Puts a feed's trips into the timetable, with only the stops, lines, services and shapes that they use.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use triprec_core::city::transit::{Call, Pattern, Run, Service, Stop, Timetable, Trip};
use triprec_core::{Lists, Result, ensure, limits};

use crate::calendar::{Services, ever_runs};
use crate::lines::Lines;
use crate::stop_times::TimedCall;
use crate::stops::Stops;
use crate::trips::{Frequency, Trips};

/// From the numbers within a feed to the timetable's, for those that it keeps.
#[derive(Default)]
pub struct Kept(FxHashMap<u32, u32>);

impl Kept {
    pub fn get(&self, own: u32) -> Option<u32> {
        self.0.get(&own).copied()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn keep<T>(&mut self, own: u32, list: &mut Vec<T>, make: impl FnOnce() -> T) -> u32 {
        *self.0.entry(own).or_insert_with(|| {
            list.push(make());
            list.len() as u32 - 1
        })
    }
}

pub struct Assembly<'a> {
    timetable: &'a mut Timetable,
    stops: (&'a Stops, Kept),
    lines: (&'a Lines, Kept),
    services: (&'a Services, Kept),
    ever_runs: Vec<bool>,
    shapes: Kept,
    /// For each of the feed's patterns, its index in `runs`; and by its hash, the number of each list of times.
    patterns: FxHashMap<(Pattern, Vec<Call>), usize>,
    times: FxHashMap<u64, u32>,
    runs: Vec<Vec<Run>>,
    run_count: usize,
}

impl<'a> Assembly<'a> {
    pub fn new(
        timetable: &'a mut Timetable,
        stops: &'a Stops,
        lines: &'a Lines,
        services: &'a Services,
    ) -> Self {
        Self {
            run_count: timetable.runs.items().len(),
            timetable,
            stops: (stops, Kept::default()),
            lines: (lines, Kept::default()),
            services: (services, Kept::default()),
            ever_runs: services.all.iter().map(ever_runs).collect(),
            shapes: Kept::default(),
            patterns: FxHashMap::default(),
            times: FxHashMap::default(),
            runs: Vec::new(),
        }
    }

    /// Leaves out the calls that are far from the city, and a trip that is then of no use.
    pub fn add(&mut self, trips: &Trips, index: u32, timed: &[TimedCall]) -> Result<()> {
        let trip = &trips.all[index as usize];
        let is_near = |own: &&(Call, _)| self.stops.0.all[own.0.stop as usize].is_near;
        let (calls, mut times): (Vec<Call>, Vec<[u32; 2]>) = timed.iter().filter(is_near).copied().unzip();
        if calls.len() < 2 || !self.ever_runs[trip.service as usize] {
            return Ok(());
        }
        // A frequency gives the departure from the trip's first stop, which may be one that is left out.
        let start = timed[0].1[1];
        times.as_flattened_mut().iter_mut().for_each(|time| *time = time.saturating_sub(start));
        let (feed, timetable) = (self.timetable.feeds.len() as u32, &mut *self.timetable);
        let number = timetable.trips.len() as u32;
        let own = Trip {
            id: trips.ids.names[index as usize].clone(),
            service: self.services.1.keep(trip.service, &mut timetable.services, || Service {
                feed,
                ..self.services.0.all[trip.service as usize].clone()
            }),
            headsign: trip.headsign,
            times: number_of(&times, &mut self.times, &mut timetable.times),
        };
        timetable.trips.push(own);
        ensure!(
            timetable.times.items().len() <= limits::FEED_POINTS,
            LimitExceeded,
            "The feeds have over {} different stop times near the city.",
            limits::FEED_POINTS
        );
        let pattern = self.pattern(Pattern { line: trip.line, shape: trip.shape }, calls);
        let once = [Frequency { start, end: start + 1, headway: 1, is_exact: true }];
        for &Frequency { start, end, headway, is_exact } in trip.frequencies.as_deref().unwrap_or(&once) {
            let starts = (start..end).step_by(headway as usize);
            self.run_count += starts.len();
            let most = limits::FEED_ROWS;
            ensure!(
                self.run_count <= most,
                LimitExceeded,
                "The feeds have over {most} departures near the city."
            );
            let headway = if is_exact { 0 } else { headway };
            self.runs[pattern].extend(starts.map(|start| Run { trip: number, start, headway }));
        }
        Ok(())
    }

    /// Its index in `runs`. The pattern and its calls are numbered within the feed.
    fn pattern(&mut self, pattern: Pattern, calls: Vec<Call>) -> usize {
        *self.patterns.entry((pattern, calls)).or_insert_with_key(|(Pattern { line, shape }, calls)| {
            let (timetable, stops) = (&mut *self.timetable, self.stops.0);
            let (feed, next_shape) =
                (timetable.feeds.len() as u32, (timetable.shapes.len() + self.shapes.count()) as u32);
            timetable.patterns.push(Pattern {
                line: self
                    .lines
                    .1
                    .keep(*line, &mut timetable.lines, || self.lines.0.all[*line as usize].clone()),
                shape: shape.map(|own| *self.shapes.0.entry(own).or_insert(next_shape)),
            });
            timetable.calls.push(calls.iter().map(|&call| {
                let (id, own) = (&stops.ids.names[call.stop as usize], &stops.all[call.stop as usize]);
                let name = if own.name.is_empty() { id } else { &own.name };
                let make = || Stop {
                    feed,
                    id: id.clone(),
                    name: name.clone(),
                    position: own.position.unwrap_or_default(),
                };
                Call { stop: self.stops.1.keep(call.stop, &mut timetable.stops, make), ..call }
            }));
            self.runs.push(Vec::new());
            self.runs.len() - 1
        })
    }

    /// The stops and the shapes that are kept.
    pub fn finish(self) -> (Kept, Kept) {
        self.runs.into_iter().for_each(|runs| self.timetable.runs.push(runs));
        (self.stops.1, self.shapes)
    }
}

fn number_of(times: &[[u32; 2]], numbers: &mut FxHashMap<u64, u32>, lists: &mut Lists<[u32; 2]>) -> u32 {
    let number = numbers.entry(FxBuildHasher.hash_one(times)).or_insert(lists.len() as u32);
    if *number as usize == lists.len() || lists[*number as usize] != *times {
        *number = lists.len() as u32;
        lists.push(times.iter().copied());
    }
    *number
}
