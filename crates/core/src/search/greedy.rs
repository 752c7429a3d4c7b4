//! The trip builder of the Random, Pop and MF baselines (§7.1).

use super::outcome::Found;
use crate::problem::{Graph, Tally};

/// Goes through the places by falling profit, and makes each the last stop so far of the first day that it fits.
/// None if the result breaks a constraint.
pub fn build(graph: &Graph) -> Option<Found> {
    let (mut routes, mut tally) = (graph.direct_routes(), Tally::new(&graph.counters));
    let best_profit = |node: usize| graph.days.iter().map(|day| day.profit[node]).fold(f64::MIN, f64::max);
    let mut ranked: Vec<usize> = graph.stops().collect();
    ranked.sort_by(|&a, &b| best_profit(b).total_cmp(&best_profit(a)));
    for node in ranked {
        for (day, nodes) in routes.iter_mut().enumerate() {
            let position = nodes.len() - 1;
            nodes.insert(position, node);
            if tally.admits(node, day) && graph.finish(day, nodes) <= graph.days[day].horizon {
                tally.count(node, day, 1.0);
                break;
            }
            nodes.remove(position);
        }
    }
    graph.is_feasible(&routes, &mut tally).then(|| Found::new(graph, routes))
}
