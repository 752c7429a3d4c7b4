//! The operators that fill a tour with stops (§6.2.2).

use super::openings::{Opening, Openings, best_position};
use super::tables::Tables;
use super::tour::Tour;
use crate::problem::Role;
use crate::random::Random;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Build {
    MostProfit,
    LeastCost,
    /// Nodes that go best with a random stop: by pair profit, or else by nearness.
    MostSimilar,
    /// The node that earns most together with a second one that also fits.
    HighestPotential,
    /// Most profit for the time. The paper uses it only to start the pool.
    BestRatio,
    /// `BestRatio` with each profit blurred at random. Not in the paper.
    NoisyRatio,
    /// Forces new nodes in and pushes the weakest stops out. Not in the paper; see `swap.rs`.
    Swap,
}

/// Keeps a free insertion from dividing by zero.
const LEAST_COST: f32 = 1e-6;

pub struct Builder<'t> {
    tables: &'t Tables,
    openings: Openings,
    noise: Vec<f32>,
    missing: Vec<usize>,
}

impl<'t> Builder<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let (noise, missing) = (vec![1.0; tables.stride], Vec::with_capacity(tables.required.len()));
        Self { tables, openings: Openings::new(tables), noise, missing }
    }

    /// Puts in the required nodes that the tour lacks, in random order. False if one has no room.
    pub fn restore_required(&mut self, tour: &mut Tour, random: &mut Random) -> bool {
        self.missing.clear();
        self.missing.extend(self.tables.required.iter().filter(|&&node| tour.position(node).is_none()));
        random.shuffle(&mut self.missing);
        self.missing.iter().all(|&node| {
            let position = best_position(tour, node).filter(|_| tour.admits(node));
            position.map(|after| tour.insert(node, after)).is_some()
        })
    }

    /// Adds stops other than the `barred` until nothing worth adding fits.
    pub fn fill(&mut self, operator: Build, tour: &mut Tour, barred: &[usize], random: &mut Random) {
        let graph = tour.graph;
        self.openings.scan(tour, self.tables, |node| !barred.contains(&node));
        let anchor = tour.nodes()[random.below(tour.nodes().len())];
        if operator == Build::NoisyRatio {
            for opening in &self.openings.list {
                self.noise[opening.node] = 0.3 + random.unit() as f32;
            }
        }
        loop {
            let lacking = tour.stop_count() < graph.min_stops;
            let ratio = |opening: &Opening| opening.gain / opening.cost.max(LEAST_COST);
            let choice = match operator {
                Build::MostProfit => self.best(lacking, |opening| opening.gain),
                Build::LeastCost => self.best(lacking, |opening| -opening.cost),
                Build::MostSimilar => self.best(lacking, |opening| match &graph.pair_profit {
                    Some(pairs) if graph.role[anchor] != Role::Fixed => pairs[anchor][opening.node] as f32,
                    _ => -graph.travel(anchor, opening.node) as f32,
                }),
                Build::HighestPotential => self.highest_potential(tour, lacking),
                Build::BestRatio | Build::Swap => self.best(lacking, ratio),
                Build::NoisyRatio => self.best(lacking, |opening| ratio(opening) * self.noise[opening.node]),
            };
            let Some(index) = choice else { break };
            self.openings.take(index, tour, self.tables);
        }
    }

    /// Unless the tour is `lacking` stops, only nodes that add to the score are eligible.
    fn best(&self, lacking: bool, merit: impl Fn(&Opening) -> f32) -> Option<usize> {
        let mut best = (None, f32::NEG_INFINITY);
        for (index, opening) in self.openings.list.iter().enumerate() {
            let merit = merit(opening);
            if merit > best.1 && (lacking || opening.gain > 0.0) {
                best = (Some(index), merit);
            }
        }
        best.0
    }

    fn highest_potential(&mut self, tour: &Tour, lacking: bool) -> Option<usize> {
        let list = &mut self.openings.list;
        list.sort_unstable_by(|a, b| b.gain.total_cmp(&a.gain));
        let (room, best_pair) = (tour.slack() as f32, self.tables.best_pair as f32);
        let pair =
            |a: usize, b: usize| tour.graph.pair_profit.as_ref().map_or(0.0, |pairs| pairs[a][b] as f32);
        let mut best = (None, if lacking { f32::NEG_INFINITY } else { 0.0 });
        for (index, first) in list.iter().enumerate() {
            if 2.0 * first.gain.max(0.0) + best_pair <= best.1 {
                break;
            }
            if first.gain > best.1 {
                best = (Some(index), first.gain);
            }
            for second in &list[index + 1..] {
                // Gains fall along the list, so no later partner can do better.
                if first.gain + second.gain + best_pair <= best.1 {
                    break;
                }
                let together = first.gain + second.gain + pair(first.node, second.node);
                if together > best.1 && first.cost + second.cost <= room {
                    best = (Some(index), together);
                }
            }
        }
        best.0
    }
}
