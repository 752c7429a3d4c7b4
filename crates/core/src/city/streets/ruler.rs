//! Measures walks between labels. Each thread keeps the last end that it measured from spread out in a table, because
//! nearly every caller asks for many walks from one end. It also keeps the labels of the last few positions.

use std::cell::RefCell;
use std::rc::Rc;

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use super::hubs::Label;
use super::network::Spot;
use super::search::Search;
use crate::city::geo::Point;
use crate::simd::{LANES, zip};
use crate::{Lists, Matrix};

/// A trip of many days has at most about this many positions.
const KEPT_POSITIONS: usize = 192;

/// One end of a walk on the streets with this number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    Place(u64, usize),
    Position(u64, Point),
}

/// Where a position joins the streets, and its label.
pub type Site = Option<(Spot, Rc<Label>)>;

#[derive(Default)]
pub struct Ruler {
    pub search: Search,
    /// The newest last.
    positions: Vec<(End, Site)>,
    source: Option<End>,
    /// For each junction, its metres in the source's label; and the junctions that have any.
    table: Vec<f32>,
    filled: Vec<u32>,
}

thread_local! {
    static RULER: RefCell<Ruler> = RefCell::default();
}

impl Ruler {
    /// `work` must not pause: a search that took its turn would find the ruler in use.
    pub fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        RULER.with_borrow_mut(work)
    }

    pub fn site(&mut self, end: End, find: impl FnOnce(&mut Search) -> Site) -> Site {
        if let Some(known) = self.positions.iter().rfind(|known| known.0 == end) {
            return known.1.clone();
        }
        if self.positions.len() == KEPT_POSITIONS {
            self.positions.remove(0);
        }
        let site = find(&mut self.search);
        self.positions.push((end, site.clone()));
        site
    }

    /// The shortest way by a hub in both labels. Infinite if they share none.
    pub fn measure(&mut self, junctions: usize, from: (End, &Label), to: (End, &Label)) -> f32 {
        let (source, target) = if self.source == Some(to.0) { (to, from) } else { (from, to) };
        if self.source.replace(source.0) != Some(source.0) {
            self.filled.drain(..).for_each(|hub| self.table[hub as usize] = f32::INFINITY);
            self.table.resize(self.table.len().max(junctions), f32::INFINITY);
            source.1.iter().for_each(|&(hub, metres)| self.table[hub as usize] = metres);
            self.filled.extend(source.1.iter().map(|entry| entry.0));
        }
        // Floats of zero or more sort as their bits do, and an integer minimum does not hold up the next sum.
        let ways = target.1.iter().map(|&(hub, metres)| (self.table[hub as usize] + metres).to_bits());
        f32::from_bits(ways.fold(f32::INFINITY.to_bits(), u32::min))
    }
}

/// As [`Ruler::measure`] from each label to each later one.
pub fn measure_all(labels: &[&Label]) -> Matrix<f32> {
    let mut numbers = FxHashMap::with_capacity_and_hasher(16 * labels.len(), Default::default());
    let mut numbered = Lists::default();
    for label in labels {
        numbered.push(label.iter().map(|&(hub, metres)| {
            let next = numbers.len() as u32;
            (*numbers.entry(hub).or_insert(next), metres)
        }));
    }
    shortest(&numbered, numbers.len())
}

/// A strip of ends at a time, whose labels are spread out side by side. The hubs are numbered from 0.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn shortest(labels: &Lists<(u32, f32)>, hubs: usize) -> Matrix<f32> {
    const STRIP: usize = 2 * LANES;
    let (mut walks, mut table) =
        (Matrix::filled(labels.len(), f32::INFINITY), vec![[f32::INFINITY; STRIP]; hubs]);
    for first in (0..labels.len()).step_by(STRIP) {
        let strip = first..labels.len().min(first + STRIP);
        for to in strip.clone() {
            labels[to].iter().for_each(|&(hub, metres)| table[hub as usize][to - first] = metres);
        }
        for from in 0..strip.end {
            let mut least = [[f32::INFINITY; LANES]; 2];
            for &(hub, metres) in &labels[from] {
                let onward = table[hub as usize].as_chunks().0;
                let lesser =
                    |least: f32, onward: f32| if least < metres + onward { least } else { metres + onward };
                least = [zip(least[0], onward[0], lesser), zip(least[1], onward[1], lesser)];
            }
            walks[from][strip.clone()].copy_from_slice(&least.as_flattened()[..strip.len()]);
        }
        for to in strip {
            labels[to].iter().for_each(|&(hub, _)| table[hub as usize][to - first] = f32::INFINITY);
        }
    }
    walks
}
