//! Adds nodes around the gaps alone, so that a step on a long route costs no more than on a short one.

use crate::search::alns::step::{Operator, Step};
use crate::search::alns::insertion::Insertion;
use crate::search::alns::pruning::drop_unprofitable;
use crate::search::alns::tables::Tables;
use crate::search::alns::tour::Tour;

pub const OPERATOR: Operator = Operator { name: "nearby", in_paper: false, weights: [0.0, 1.0], apply };

/// Besides the removed stops, up to this many nodes near one of them are tried.
const MOST_FRESH: f64 = 12.0;
/// A node is tried on either side of this many of its nearest stops.
const NEAREST_STOPS: usize = 6;

fn apply(step: &mut Step) {
    let Step { tour, random, tables, removed, ranked, nodes: gaps, time_value, .. } = step;
    let graph = tour.graph;
    gaps.clear();
    gaps.extend(tour.touched().iter().take(8));
    // A long run was taken out to stay out.
    let removed = &removed[..if removed.len() > step.count { removed.len().min(4) } else { removed.len() }];
    let Some(&anchor) = removed.get(random.below(removed.len())) else { return };
    let fresh = tables.neighbours(anchor).iter().map(|near| near.node as usize);
    let fresh = fresh.filter(|&node| graph.is_stop(node) && !tour.has(node) && !removed.contains(&node));
    let fresh = fresh.take((random.unit().powi(2) * MOST_FRESH) as usize);
    let ordering = random.below(4);
    ranked.clear();
    for node in removed.iter().copied().chain(fresh).filter(|&node| !tour.has(node) && graph.rank[node].is_none()) {
        let key = match ordering {
            0 => -tour.gain(node, 0) * (0.5 + random.unit()),
            1 => -graph.travel[anchor][node],
            _ => random.unit(),
        };
        ranked.push((key, node));
    }
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // A node that does not pay for its time alone may do so with the next, so the bar is often set lower.
    let bar = *time_value * (1.5 * random.unit() - 0.5).max(0.0);
    for bar in [bar, *time_value] {
        for &(_, node) in ranked.iter() {
            if !tour.has(node)
                && let Some(Insertion { day, after, detour, leg_gain }) = nearby_insertion(tour, tables, node, gaps)
                && tour.gain(node, day) + leg_gain > bar * (detour + graph.stay[node])
            {
                tour.insert(node, day, after);
            }
        }
    }
    drop_unprofitable(tour, ranked, *time_value);
}

/// The best insertion that fits next to one of the nearest stops, or at a gap.
pub fn nearby_insertion(tour: &Tour, tables: &Tables, node: usize, gaps: &[usize]) -> Option<Insertion> {
    let (into, out_of) = (tables.in_to(node), tables.out_of(node));
    let mut best = (f32::INFINITY, 0, 0);
    let mut consider = |day: usize, after: usize| {
        let route = tour.route(day);
        if let Some(&leg) = route.legs.get(after) {
            let detour = into[route.nodes[after]] + out_of[route.nodes[after + 1]] - leg as f32;
            if detour < best.0 && (!route.is_timed() || route.keeps_windows(tour.graph, node, after, after + 1)) {
                best = (detour, day, after);
            }
        }
    };
    let mut left = NEAREST_STOPS;
    for (day, position) in tables.neighbours(node).iter().filter_map(|near| tour.slot(near.node as usize)) {
        consider(day, position.wrapping_sub(1));
        consider(day, position);
        left -= 1;
        if left == 0 {
            break;
        }
    }
    gaps.iter().filter_map(|&gap| tour.slot(gap)).for_each(|(day, position)| consider(day, position));
    let insertion = best.0.is_finite().then(|| tour.insertion(node, best.1, best.2))?;
    (tour.fits(node, &insertion) && tour.tally.admits(node, insertion.day)).then_some(insertion)
}
