//! Recognises partial trips that cannot beat another through the same nodes to the same last node.

use rustc_hash::FxHashMap;

use super::Label;
use crate::limits;
use crate::problem::{EPSILON, Graph};

/// The memo stops growing at about this size; the search is then slower, and still exact.
const MEMO_BYTES: usize = 64 << 20;
/// The same legs summed in another order differ by less than this share.
const ROUNDING: f64 = 1.0 + 1e-14;

pub enum Standing {
    New,
    /// It cannot score more than an earlier one, but may win a tie.
    TiesOnly,
    Dominated,
}

/// The best label so far for each visited set, day with its breaks, and last node: its time, order score, travel and earlier finishes.
#[derive(Default)]
pub struct Memo<const WORDS: usize> {
    reached: FxHashMap<([u64; WORDS], u32, u32), [f64; 4]>,
}

impl<const WORDS: usize> Memo<WORDS> {
    /// Records a label, unless an earlier one scores as much and is no later.
    pub fn rank(&mut self, visited: [u64; WORDS], label: &Label) -> Standing {
        let key = (visited, (label.day << limits::BREAKS | label.taken) as u32, label.last as u32);
        let entry = [label.time, label.order_score, label.travel, label.earlier_finishes];
        if let Some(known) = self.reached.get_mut(&key) {
            let [time, order_score, travel, earlier_finishes] = *known;
            if time <= label.time && order_score >= label.order_score {
                let wins_ties = travel <= label.travel * ROUNDING
                    && earlier_finishes <= label.earlier_finishes * ROUNDING;
                return if wins_ties || travel < label.travel - EPSILON {
                    Standing::Dominated
                } else {
                    Standing::TiesOnly
                };
            }
            *known = entry;
        } else if self.reached.len() < MEMO_BYTES / (8 * WORDS + 40) / 2 {
            if self.reached.len() == self.reached.capacity() {
                // Growing by doubles would hash a short search's entries ten times over.
                self.reached.reserve((7 * self.reached.len()).clamp(100, 10_000));
            }
            self.reached.insert(key, entry);
        }
        Standing::New
    }
}

/// Whether a day's `path` and then `next` can be made quicker by one move at its tail. Only valid where order
/// affects nothing but travel. Most orders fail this before the memo has met a better one.
pub fn has_quicker_order(graph: &Graph, path: &[usize], next: usize) -> bool {
    let [.., previous, last] = *path else { return false };
    let leg = &graph.travel;
    let closing = leg[last][next] - EPSILON;
    let without_last = leg[previous][next] - leg[previous][last];
    let mut reversal = 0.0;
    let (from_last, to_last, to_next) = (&leg[last], graph.travel_into(last), graph.travel_into(next));
    let mut leaving = to_last[previous];
    for window in path.windows(3).rev() {
        let (before, node, behind) = (window[0], window[1], window[2]);
        let (entering, skipping) = (leg[before][node], leg[before][behind]);
        reversal += leg[behind][node] - leaving;
        let reversed_from_node = to_last[before] + reversal + to_next[node] - entering;
        let last_before_node = without_last + to_last[before] + from_last[node] - entering;
        let node_after_last = skipping - entering - leaving + from_last[node] + to_next[node];
        leaving = entering;
        if (reversed_from_node < closing) | (last_before_node < closing) | (node_after_last < closing) {
            return true;
        }
    }
    false
}
