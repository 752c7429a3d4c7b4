//! Recognises partial routes that cannot beat another through the same nodes to the same last node.

use rustc_hash::FxHashMap;

use crate::problem::{EPSILON, Graph};

/// The memo stops growing at about this size; the search is then slower, and still exact.
const MEMO_BYTES: usize = 64 << 20;

/// The earliest time and best score at which each (visited set, last node) has been reached.
#[derive(Default)]
pub struct Memo<const WORDS: usize> {
    reached: FxHashMap<([u64; WORDS], usize), (f64, f64)>,
}

impl<const WORDS: usize> Memo<WORDS> {
    /// Records a state, unless an earlier one is at least as good.
    pub fn is_new(&mut self, visited: [u64; WORDS], last: usize, time: f64, score: f64) -> bool {
        if let Some(known) = self.reached.get_mut(&(visited, last)) {
            if known.0 <= time && known.1 >= score {
                return false;
            }
            *known = (time, score);
        } else if self.reached.len() < MEMO_BYTES / (8 * WORDS + 24) / 2 {
            self.reached.insert((visited, last), (time, score));
        }
        true
    }
}

/// Whether `path` and then `next` can be made quicker by one move at its tail. Only valid where order
/// affects nothing but time. Most orders fail this before the memo has met a better one.
pub fn has_quicker_order(graph: &Graph, path: &[usize], next: usize) -> bool {
    let [.., previous, last] = *path else { return false };
    let leg = &graph.leg;
    let closing = leg[last][next] - EPSILON;
    let without_last = leg[previous][next] - leg[previous][last];
    let mut reversal = 0.0;
    for window in path.windows(3).rev() {
        let (before, node, behind) = (window[0], window[1], window[2]);
        let (entering, leaving) = (leg[before][node], leg[node][behind]);
        reversal += leg[behind][node] - leaving;
        let reversed_from_node = leg[before][last] + reversal + leg[node][next] - entering;
        let last_before_node = without_last + leg[before][last] + leg[last][node] - entering;
        let node_after_last = leg[before][behind] - entering - leaving + leg[last][node] + leg[node][next];
        if reversed_from_node < closing || last_before_node < closing || node_after_last < closing {
            return true;
        }
    }
    false
}
