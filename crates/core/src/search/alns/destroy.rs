//! The operators that take stops out of a tour (§6.2.2).

use super::tour::Tour;
use crate::problem::Role;
use crate::random::Random;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Destroy {
    Random,
    LeastProfit,
    MostCost,
    /// Stops near a random one.
    Shaw,
    /// Consecutive stops. Not in the paper.
    Stretch,
}

pub struct Destroyer {
    ranked: Vec<(f64, usize)>,
    /// The nodes that the last operator took out.
    pub removed: Vec<usize>,
    /// ψ: the pick from a ranked list is `⌊x^ψ · length⌋` for uniform `x`.
    greed: i32,
}

impl Destroyer {
    pub fn new(size: usize, greed: i32) -> Self {
        Self { ranked: Vec::with_capacity(size), removed: Vec::with_capacity(size), greed }
    }

    pub fn apply(&mut self, operator: Destroy, count: usize, tour: &mut Tour, random: &mut Random) {
        self.removed.clear();
        self.rank(operator, tour, random);
        let count = count.min(self.ranked.len());
        if operator == Destroy::Stretch {
            let first = random.below(self.ranked.len() - count + 1);
            self.removed.extend(self.ranked[first..first + count].iter().map(|&(_, node)| node));
        } else {
            let greed = if operator == Destroy::Random { 1 } else { self.greed };
            for _ in 0..count {
                let index = (random.unit().powi(greed) * self.ranked.len() as f64) as usize;
                self.removed.push(self.ranked.remove(index).1);
            }
        }
        for &node in &self.removed {
            if let Some(position) = tour.position(node) {
                tour.remove(position);
            }
        }
    }

    /// Lists the stops, first those that the operator most wants out.
    fn rank(&mut self, operator: Destroy, tour: &Tour, random: &mut Random) {
        let (graph, nodes) = (tour.graph, tour.nodes());
        let centre = nodes[1 + random.below(nodes.len().saturating_sub(2))];
        let key = |position: usize| match operator {
            Destroy::Random | Destroy::Stretch => 0.0,
            Destroy::LeastProfit => tour.removal_loss(position),
            Destroy::MostCost => -tour.removal_saving(position),
            Destroy::Shaw => graph.travel(centre, nodes[position]),
        };
        let stops = (1..nodes.len() - 1).filter(|&position| graph.role[nodes[position]] != Role::Fixed);
        self.ranked.clear();
        self.ranked.extend(stops.map(|position| (key(position), nodes[position])));
        if !matches!(operator, Destroy::Random | Destroy::Stretch) {
            self.ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
}
