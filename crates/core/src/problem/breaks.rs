//! A day's breaks, as solvers time them. Where each is best taken depends on the whole route, so a route has one
//! time for each set of breaks that may have been taken so far.

use super::{Graph, GraphDay, Span};
use crate::limits;

/// Some of a day's breaks, as bits.
pub type BreakSet = usize;
/// Room for a time for each set.
pub type Clocks = [f64; 1 << limits::BREAKS];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GraphBreak {
    pub span: Span,
    pub length: f64,
}

impl GraphBreak {
    /// When it ends, for a traveller who is free from `time` on. Infinite if that is too late.
    #[inline]
    pub fn end(self, time: f64) -> f64 {
        let begin = time.max(self.span.earliest);
        if begin <= self.span.latest { begin + self.length } else { f64::INFINITY }
    }

    /// The latest that it can begin, to end by `limit`.
    #[inline]
    fn latest_begin(self, limit: f64) -> f64 {
        let begin = (limit - self.length).min(self.span.latest);
        if begin >= self.span.earliest { begin } else { f64::NEG_INFINITY }
    }
}

impl GraphDay {
    /// How many sets of breaks there are. The last has them all.
    #[inline]
    pub fn break_sets(&self) -> usize {
        1 << self.breaks.len()
    }

    /// Each break that is not `taken`, with the set that taking it makes.
    #[inline]
    pub fn breaks_after(&self, taken: BreakSet) -> impl Iterator<Item = (GraphBreak, BreakSet)> {
        let sets = (0..self.breaks.len()).map(move |index| taken | 1 << index);
        self.breaks.iter().copied().zip(sets).filter(move |next| next.1 != taken)
    }

    /// The time that the breaks which are not `taken` will take.
    #[inline]
    pub fn rest_after(&self, taken: BreakSet) -> f64 {
        self.breaks_after(taken).fold(0.0, |sum, next| sum + next.0.length)
    }

    /// The earliest times of leaving the start.
    pub fn leave_start(&self, times: &mut [f64]) {
        times.fill(f64::INFINITY);
        times[0] = self.outset;
        self.take_breaks(times);
    }

    /// From the earliest ends of a visit to the earliest times of leaving. A set that has missed a break has none.
    #[inline]
    fn take_breaks(&self, times: &mut [f64]) {
        for taken in 0..times.len() - 1 {
            let free = times[taken];
            for (next, set) in self.breaks_after(taken) {
                let end = next.end(free);
                times[set] = times[set].min(end);
                if end == f64::INFINITY {
                    times[taken] = end;
                }
            }
        }
    }

    /// From the latest times of leaving a place to the latest ends of the visit there.
    #[inline]
    pub fn allow_breaks(&self, limits: &mut [f64]) {
        for taken in (0..limits.len() - 1).rev() {
            for (next, set) in self.breaks_after(taken) {
                limits[taken] = limits[taken].max(next.latest_begin(limits[set]));
            }
        }
    }
}

impl Graph {
    /// From the earliest times of leaving one node to those of leaving the next, which is `travel` away.
    #[inline]
    pub fn advance(&self, day: usize, times: &mut [f64], travel: f64, node: usize) {
        times.iter_mut().for_each(|time| *time = self.departure(day, node, *time + travel));
        if self.is_stop(node) {
            self.days[day].take_breaks(times);
        } else {
            let all = times.len() - 1;
            times[..all].fill(f64::INFINITY);
        }
    }

    /// As [`Self::finish`], for a day with breaks.
    pub(super) fn finish_with_breaks(&self, day: usize, nodes: &[usize]) -> f64 {
        let times = &mut Clocks::default()[..self.days[day].break_sets()];
        self.days[day].leave_start(times);
        nodes.windows(2).for_each(|leg| self.advance(day, times, self.travel[leg[0]][leg[1]], leg[1]));
        times[times.len() - 1]
    }
}
