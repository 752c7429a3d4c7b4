//! Measures walks between labels. Each thread keeps the last end that it measured from spread out in a table, because
//! nearly every caller asks for many walks from one end. It also keeps the labels of the last few positions.

use std::cell::RefCell;
use std::rc::Rc;

use super::hubs::Label;
use super::network::Spot;
use super::search::Search;
use crate::city::geo::Point;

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
