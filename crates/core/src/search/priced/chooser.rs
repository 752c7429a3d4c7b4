//! Chooses a day's next stop. Only the places whose bounds promise most are valued.

use multiversion::multiversion;

use super::scan::{self, Gap, NEVER, Row, Scanner};
use super::tables::Tables;
use super::tour::{Insertion, Tour};
use crate::problem::Quota;
use crate::simd::{LANES, add_scaled, zip};

pub struct Chooser<'t> {
    tables: &'t Tables<'t>,
    scanner: &'t Scanner,
    /// For each quota, 1 at its places.
    members: Vec<Row>,
    /// Above zero, for each place: what its gain is multiplied by when the next stop is chosen.
    pub weights: Row,
    /// What each free place earns on the day at hand, but for its legs, its stay and its quotas; and the chunks with any.
    free: Row,
    chunks: Vec<usize>,
    /// The same with the quotas, and then with the first bound.
    values: Row,
    gains: Row,
    gaps: Vec<Gap>,
    /// For each chunk, the first bounds at each gap.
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

impl<'t> Chooser<'t> {
    pub fn new(tables: &'t Tables, scanner: &'t Scanner) -> Self {
        let blank = || scan::row(tables.size, 0.0, |_| 0.0);
        let members = |quota: &Quota| {
            let mut row = blank();
            quota.places.iter().for_each(|&place| row.as_flattened_mut()[place] = 1.0);
            row
        };
        let (chunks, gaps, roughs, rivals, positions) = Default::default();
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
            chunks,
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
        self.chunks.clear();
        let has_any =
            |&chunk: &usize| self.free[chunk].iter().fold(false, |any, &value| any | (value > NEVER));
        self.chunks.extend((0..self.free.len()).filter(has_any));
        for route in tour.routes.iter().filter(|route| route.day != day && !route.pull.is_empty()) {
            self.chunks
                .iter()
                .for_each(|&chunk| self.free[chunk] = add_scaled(self.free[chunk], -1.0, route.pull[chunk]));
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
            for (values, &members) in self.values.iter_mut().zip(members) {
                *values = add_scaled(*values, count.gain_of_more as f32, members);
            }
        }
        self.gaps.clear();
        for position in 1..route.visits.len() {
            self.gaps.push(Gap::new(self.tables, route, position));
        }
        self.roughs.resize(self.roughs.len().max(self.free.len() * self.gaps.len()), [NEVER; LANES]);
        let (mut tops, mut chosen, mut bar) = ([NEVER; LANES], None, floor);
        for &chunk in &self.chunks {
            let mut best = [NEVER; LANES];
            for (rough, gap) in self.roughs[chunk * self.gaps.len()..].iter_mut().zip(&self.gaps) {
                *rough = self.scanner.rough(gap, chunk);
                best = zip(best, *rough, greater);
            }
            self.gains[chunk] = zip(add_scaled(self.values[chunk], 1.0, best), self.weights[chunk], key);
            tops = zip(tops, self.gains[chunk], greater);
        }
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
        for &chunk in &self.chunks {
            let keys = &mut self.gains[chunk];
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
        for (index, gap) in self.gaps.iter().enumerate() {
            let is_close = f64::from(self.roughs[(place / LANES) * self.gaps.len() + index][place % LANES])
                + value
                > bar - 1e-2;
            if is_close && let Some(bound) = self.scanner.bound(self.tables, day, gap, place, bar - value) {
                self.positions.push((index + 1, bound + value));
                let last = self.positions.len() - 1;
                if self.positions[last].1 > self.positions[0].1 {
                    self.positions.swap(0, last);
                }
            }
        }
        self.positions.first()?;
        tour.best_insertion(day, place, self.positions.iter().copied())
    }
}
