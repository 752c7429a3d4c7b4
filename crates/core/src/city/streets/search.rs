//! Dijkstra's algorithm and A* on the streets, with buffers that last from one search to the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::Network;

#[derive(Debug, Clone, Copy)]
pub struct Reached {
    pub junction: u32,
    pub metres: f32,
    /// The edge that it was reached by. None for a source.
    pub by: Option<u32>,
}

const NO_EDGE: u32 = u32::MAX;

#[derive(Default)]
pub struct Search {
    /// For each junction: the least metres so far, and the edge that gave them.
    best: Vec<(f32, u32)>,
    touched: Vec<u32>,
    /// Metres, with the least that is still to come, as bits, which sort as they do, and then the junction.
    waiting: BinaryHeap<Reverse<u64>>,
}

impl Search {
    /// Gives the junctions within `limit` metres of the sources, nearest first.
    pub fn outwards<'s>(
        &'s mut self,
        network: &'s Network,
        sources: impl IntoIterator<Item = (u32, f32)>,
        limit: f32,
    ) -> impl Iterator<Item = Reached> + 's {
        self.guided(network, sources, limit, |_| 0.0)
    }

    /// The same, where each junction counts as further by what is `at_least` still to come from there.
    pub fn guided<'s>(
        &'s mut self,
        network: &'s Network,
        sources: impl IntoIterator<Item = (u32, f32)>,
        limit: f32,
        at_least: impl Fn(u32) -> f32 + 's,
    ) -> impl Iterator<Item = Reached> + 's {
        self.touched.drain(..).for_each(|junction| self.best[junction as usize].0 = f32::INFINITY);
        self.best.resize(self.best.len().max(network.junctions()), (f32::INFINITY, NO_EDGE));
        self.waiting.clear();
        for (junction, metres) in sources {
            self.offer(junction, (metres.max(0.0) + 0.0, NO_EDGE), f32::INFINITY, &at_least);
        }
        std::iter::from_fn(move || {
            loop {
                let Reverse(entry) = self.waiting.pop()?;
                let (junction, total) = (entry as u32, f32::from_bits((entry >> 32) as u32));
                let metres = self.best[junction as usize].0;
                if total == metres + at_least(junction) {
                    for link in &network.links[junction as usize] {
                        self.offer(link.to, (metres + link.metres, link.edge), limit, &at_least);
                    }
                    return Some(self.reached(junction));
                }
            }
        })
    }

    /// For a junction that the last search gave.
    #[inline]
    pub fn reached(&self, junction: u32) -> Reached {
        let (metres, by) = self.best[junction as usize];
        Reached { junction, metres, by: (by != NO_EDGE).then_some(by) }
    }

    #[inline]
    fn offer(&mut self, junction: u32, (metres, by): (f32, u32), limit: f32, at_least: &impl Fn(u32) -> f32) {
        let best = &mut self.best[junction as usize];
        let total = if metres < best.0 { metres + at_least(junction) } else { return };
        if total <= limit {
            if best.0 == f32::INFINITY {
                self.touched.push(junction);
            }
            *best = (metres, by);
            self.waiting.push(Reverse(u64::from(total.to_bits()) << 32 | u64::from(junction)));
        }
    }
}

impl Reached {
    /// The junction that it was reached from.
    pub fn previous(self, network: &Network) -> Option<u32> {
        let [first, second] = network.data.edges[self.by? as usize].ends;
        Some(if first == self.junction { second } else { first })
    }
}
