//! The trip builder of the Random, Pop and MF baselines (§7.1).

use super::Found;
use crate::problem::{FIRST_STOP, Graph};

/// Goes through the places by falling profit, and makes each the last stop so far if it still fits.
pub fn extend(graph: &Graph, base: Found) -> Found {
    let mut nodes = base.nodes;
    let mut ranked: Vec<usize> = (FIRST_STOP..graph.size()).filter(|node| !nodes.contains(node)).collect();
    ranked.sort_by(|&a, &b| graph.profit[b].total_cmp(&graph.profit[a]));
    for node in ranked {
        let has_room = |quota: &usize| {
            nodes.iter().filter(|&&stop| graph.quotas_of[stop].contains(quota)).count()
                < graph.quota_sizes[*quota]
        };
        if nodes.len() - 2 - graph.waypoints.len() < graph.max_stops
            && graph.quotas_of[node].iter().all(has_room)
        {
            let position = nodes.len() - 1;
            nodes.insert(position, node);
            if graph.finish(&nodes) > graph.horizon {
                nodes.remove(position);
            }
        }
    }
    Found { worth: graph.worth(&nodes), nodes }
}
