//! Adds the node that earns most together with a second one that also fits.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "highest-potential", in_paper: true, weights: [0.0, 0.0], apply };

fn apply(step: &mut Step) {
    let (tables, graph, mut ranked) = (step.tables, step.tour.graph, std::mem::take(&mut step.ranked));
    let pair = |a: usize, b: usize| graph.pair_profit.as_ref().map_or(0.0, |pairs| pairs[a][b]);
    step.fill(&mut |openings, _| {
        let cost = |node: usize| openings.detour[node] + tables.stay[node];
        ranked.clear();
        ranked.extend(graph.stops().filter_map(|node| Some((f64::from(openings.offer(tables, node)?.gain), node))));
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut best = *ranked.first()?;
        for (index, &(gain, node)) in ranked.iter().enumerate() {
            for &(other_gain, other) in &ranked[index + 1..] {
                // Gains fall along the list, so no later partner can do better.
                if gain + other_gain + tables.best_pair() <= best.0 {
                    break;
                }
                let together = gain + other_gain + pair(node, other);
                if together > best.0 && cost(node) + cost(other) <= openings.room {
                    best = (together, node);
                }
            }
        }
        Some((best.1, best.0 as f32))
    });
    step.ranked = ranked;
}
