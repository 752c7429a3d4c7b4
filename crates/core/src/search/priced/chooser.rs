//! Chooses a day's next stop. Only the places whose bounds promise most are valued.

use multiversion::multiversion;

use super::scan::{self, Gap, NEVER, Row, Scanner};
use super::tables::Tables;
use super::tour::{Insertion, Tour};
use crate::problem::Quota;
use crate::simd::{LANES, Lanes, zip};

pub struct Chooser<'t> {
    tables: &'t Tables<'t>,
    scanner: &'t Scanner,
    /// For each quota, 1 at its places.
    members: Vec<Row>,
    /// Above zero, for each place: what its gain is multiplied by when the next stop is chosen.
    pub weights: Row,
    /// What each free place earns on the day at hand, but for its legs, its stay and its quotas.
    free: Row,
    /// The same with the quotas, and then with the first bound.
    values: Row,
    gains: Row,
    gaps: Vec<Gap>,
    /// For each gap, the first bounds there.
    roughs: Row,
    rivals: Vec<(f32, usize)>,
    positions: Vec<(usize, f64)>,
}

/// A weight would turn a loss upside down.
#[inline(always)]
fn key(gain: f32, weight: f32) -> f32 {
    if gain > 0.0 { gain * weight } else { gain }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn add_scaled(row: &mut [Lanes], scale: f32, other: &[Lanes]) {
    row.as_flattened_mut()
        .iter_mut()
        .zip(other.as_flattened())
        .for_each(|(own, other)| *own += scale * other);
}

impl<'t> Chooser<'t> {
    pub fn new(tables: &'t Tables, scanner: &'t Scanner) -> Self {
        let blank = || scan::row(tables.size, 0.0, |_| 0.0);
        let members = |quota: &Quota| {
            let mut row = blank();
            quota.places.iter().for_each(|&place| row.as_flattened_mut()[place] = 1.0);
            row
        };
        let (gaps, roughs, rivals, positions) = Default::default();
        let (members, weights) =
            (tables.prices.quotas.iter().map(members).collect(), scan::row(tables.size, 1.0, |_| 1.0));
        Self {
            tables,
            scanner,
            members,
            weights,
            free: blank(),
            values: blank(),
            gains: blank(),
            gaps,
            roughs,
            rivals,
            positions,
        }
    }

    /// Lists the places that the day could add; with a `counter`, only those that count towards it.
    pub fn begin(&mut self, tour: &Tour, day: usize, counter: Option<usize>) {
        let (tables, profits) = (self.tables, &self.scanner.profits[day]);
        self.free.copy_from_slice(profits);
        let free = self.free.as_flattened_mut();
        if let Some(counter) = counter {
            free.fill(NEVER);
            tables
                .counters
                .members(counter)
                .iter()
                .for_each(|own| free[own.0] = profits.as_flattened()[own.0]);
        }
        for &own in tables.counters.demanding.iter().filter(|&&own| Some(own) != counter) {
            let room = tour.tally.room(own);
            if tables.counters.list[own].day == Some(day) {
                tables
                    .counters
                    .members(own)
                    .iter()
                    .filter(|own| own.1 > room)
                    .for_each(|own| free[own.0] = NEVER);
            }
        }
        let visits = tour.routes.iter().flat_map(|route| &route.visits);
        visits.filter(|visit| !tables.is_break(visit.node)).for_each(|visit| free[visit.node] = NEVER);
        for route in tour.routes.iter().filter(|route| route.day != day && !route.pull.is_empty()) {
            add_scaled(&mut self.free, -1.0, &route.pull);
        }
    }

    /// The insertion with the highest weighted gain above `floor`. Its place is no longer listed.
    pub fn choose(&mut self, tour: &Tour<'t>, day: usize, floor: f32) -> Option<Insertion<'t>> {
        #[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
        fn widest<'t>(
            chooser: &mut Chooser<'t>,
            tour: &Tour<'t>,
            day: usize,
            floor: f32,
        ) -> Option<Insertion<'t>> {
            chooser.best(tour, day, floor)
        }
        widest(self, tour, day, floor)
    }

    #[inline(always)]
    fn best(&mut self, tour: &Tour<'t>, day: usize, floor: f32) -> Option<Insertion<'t>> {
        let route = &tour.routes[day];
        self.values.copy_from_slice(&self.free);
        for (count, members) in route.counts.iter().zip(&self.members).filter(|own| own.0.gain_of_more != 0.0)
        {
            add_scaled(&mut self.values, count.gain_of_more as f32, members);
        }
        self.gaps.clear();
        for position in 1..route.visits.len() {
            self.gaps.push(Gap::new(self.tables, route, position));
        }
        self.roughs.resize(self.roughs.len().max(self.free.len() * self.gaps.len()), [NEVER; LANES]);
        let (gains, mut chosen, mut bar) = (self.gains.as_flattened_mut(), None, floor);
        gains.fill(NEVER);
        for (roughs, gap) in self.roughs.chunks_exact_mut(self.free.len()).zip(&self.gaps) {
            self.scanner.rough(gap, roughs.as_flattened_mut(), gains);
        }
        let terms = self.values.as_flattened().iter().zip(self.weights.as_flattened());
        gains.iter_mut().zip(terms).for_each(|(gain, (value, &weight))| *gain = key(*gain + value, weight));
        let tops = self.gains.iter().fold([NEVER; LANES], |tops, &gains| zip(tops, gains, greater));
        let top = tops.into_iter().fold(NEVER, greater);
        // The most promising first: they set a bar that few of the others clear.
        for least in [if top > 0.0 { 0.7 * top } else { top }, NEVER] {
            self.list_rivals(least, bar);
            while let Some((_, place)) = self.rivals.pop().filter(|rival| rival.0 > bar) {
                let weight = self.weights.as_flattened()[place];
                let found =
                    self.value(tour, day, place, f64::from(if bar > 0.0 { bar / weight } else { bar }));
                match found.map(|found| key(found.gain as f32, weight)) {
                    Some(key) if key > bar => (chosen, bar) = (found, key),
                    _ if chosen.is_none() => self.free.as_flattened_mut()[place] = NEVER,
                    _ => (),
                }
            }
            if bar >= least {
                break;
            }
        }
        self.free.as_flattened_mut()[chosen?.visit.node] = NEVER;
        chosen
    }

    /// The places whose keys are from `least` up and over `bar`, the highest last. They are not listed again.
    #[inline(always)]
    fn list_rivals(&mut self, least: f32, bar: f32) {
        self.rivals.clear();
        for (chunk, keys) in self.gains.iter_mut().enumerate() {
            let mut lanes = (0..LANES).fold(0u32, |mask, lane| {
                mask | u32::from((keys[lane] >= least) & (keys[lane] > bar)) << lane
            });
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                self.rivals.push((std::mem::replace(&mut keys[lane], NEVER), chunk * LANES + lane));
                lanes &= lanes - 1;
            }
        }
        self.rivals.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// The place's best insertion, unless its bounds show that it cannot gain over `bar`.
    #[inline(always)]
    fn value(&mut self, tour: &Tour<'t>, day: usize, place: usize, bar: f64) -> Option<Insertion<'t>> {
        let value = f64::from(self.values.as_flattened()[place]);
        self.positions.clear();
        let (roughs, size) = (self.roughs.as_flattened(), self.free.len() * LANES);
        for first in (0..self.gaps.len()).step_by(u64::BITS as usize) {
            // A branch for each gap would be hard to predict.
            let is_close = |index: usize| f64::from(roughs[index * size + place]) + value > bar - 1e-2;
            let some = first..self.gaps.len().min(first + u64::BITS as usize);
            let mut close = some.fold(0, |bits, index| bits | u64::from(is_close(index)) << (index - first));
            while close != 0 {
                let index = first + close.trailing_zeros() as usize;
                close &= close - 1;
                if let Some(bound) =
                    self.scanner.bound(self.tables, day, &self.gaps[index], place, bar - value)
                {
                    self.positions.push((index + 1, bound + value));
                    let last = self.positions.len() - 1;
                    if self.positions[last].1 > self.positions[0].1 {
                        self.positions.swap(0, last);
                    }
                }
            }
        }
        self.positions.first()?;
        tour.best_insertion(day, place, self.positions.iter().copied())
    }
}
