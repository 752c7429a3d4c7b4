//! What the searches hand to each other.

use crate::problem::{Graph, Worth};

/// A trip in the nodes of a graph: a route for each day.
#[derive(Debug, Clone)]
pub struct Found {
    pub routes: Vec<Vec<usize>>,
    pub worth: Worth,
}

impl Found {
    pub fn new(graph: &Graph, routes: Vec<Vec<usize>>) -> Self {
        Self { worth: graph.worth(&routes), routes }
    }

    pub fn stop_count(&self) -> usize {
        self.routes.iter().map(|nodes| nodes.len() - 2).sum()
    }

    /// Among days that are alike, puts those that earn most first. No other worth changes.
    pub fn put_best_days_first(&mut self, graph: &Graph) {
        if graph.order.len() > 1 {
            return;
        }
        let earned =
            |day: usize, nodes: &[usize]| nodes.iter().map(|&node| graph.days[day].profit[node]).sum::<f64>();
        for day in 0..graph.days.len() {
            for later in
                (day + 1..graph.days.len()).filter(|&later| graph.days[later].twin == graph.days[day].twin)
            {
                if earned(later, &self.routes[later]) > earned(day, &self.routes[day]) {
                    self.routes.swap(day, later);
                }
            }
            let last = self.routes[day].len() - 1;
            (self.routes[day][0], self.routes[day][last]) = (graph.days[day].start, graph.days[day].end);
        }
    }
}

pub struct Outcome {
    /// A feasible trip.
    pub best: Option<Found>,
    /// No trip scores more; or, without a `best`, there is no trip.
    pub proved: bool,
    /// Nor does any trip of that score win the tie.
    pub ties_settled: bool,
}

impl Outcome {
    pub fn unproved(best: Option<Found>) -> Self {
        Self { best, proved: false, ties_settled: false }
    }
}
