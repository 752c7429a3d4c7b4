//! Forces a few new nodes in, even if they do not fit or pay, and pushes the weakest stops out. This opens up a far
//! cluster, or a path that is only quick by way of poor places.

use crate::search::alns::step::{Operator, Step};
use crate::search::alns::pruning::trim;
use crate::search::alns::reorder::reorder;
use crate::search::alns::tour::Tour;

pub const OPERATOR: Operator = Operator { name: "force-in", in_paper: false, weights: [2.0, 0.0], apply };

/// The most nodes that are forced in.
const MOST_FORCED: usize = 8;
/// Among more nodes than this, a few drawn at random are hardly ever a short cut.
const MOST_NODES_FOR_SHORT_CUTS: usize = 16;

fn apply(step: &mut Step) {
    let Step { tour, random, tables, nodes: forced, .. } = step;
    let (graph, day) = (tour.graph, random.below(tour.routes().len()));
    let count = 1 + (random.unit().powi(2) * MOST_FORCED.min(graph.stops().len()) as f64) as usize;
    let scattered = random.chance(0.25);
    let mut draw = || graph.first_stop + random.below(graph.stops().len());
    forced.clear();
    let seed = (0..8).map(|_| draw()).find(|&node| !tour.has(node));
    let near = seed.iter().flat_map(|&seed| tables.neighbours(seed)).map(|near| near.node as usize);
    for node in seed.into_iter().chain(near.map(|near| if scattered { draw() } else { near })) {
        let is_free = graph.is_stop(node) && !tour.has(node) && graph.rank[node].is_none();
        if is_free && graph.days[day].is_open(node) && tour.tally.admits(node, day) {
            match tour.route(day).is_timed() {
                true => make_room(tour, node, day, forced),
                false => tour.insert(node, day, tour.cheapest_insertion(node, day).after),
            }
            forced.push(node);
        }
        if forced.len() == count {
            break;
        }
    }
    if !tour.route(day).is_timed() {
        reorder(tour, tables, true);
    }
    trim(tour, day, forced);
    step.restore_required();
    step.fill_by(|offer| offer.gain / offer.cost);
}

/// Puts `node` in place of the run of stops that earns least, of those whose going lets it keep every window.
fn make_room(tour: &mut Tour, node: usize, day: usize, forced: &[usize]) {
    const LONGEST_RUN: usize = 4;
    let (graph, route) = (tour.graph, tour.route(day));
    let mut best = None;
    for before in (0..route.legs.len()).take_while(|&before| route.departure[before] <= graph.days[day].hull[node].latest) {
        let mut loss = 0.0;
        for behind in (before + 1..route.nodes.len()).take(LONGEST_RUN + 1) {
            if route.keeps_windows(graph, node, before, behind) {
                best = best.filter(|best: &(f64, usize, usize)| best.0 <= loss).or(Some((loss, before, behind)));
                break;
            }
            let stop = route.nodes[behind];
            loss += tour.gain(stop, day) + if forced.contains(&stop) { 1.0 } else { 0.0 };
        }
    }
    // Several nodes together may be a short cut, so one that fits nowhere alone may go in all the same.
    let Some((_, before, behind)) = best else {
        if graph.size() <= MOST_NODES_FOR_SHORT_CUTS {
            tour.insert(node, day, tour.cheapest_insertion(node, day).after);
        }
        return;
    };
    let mut run = [0; LONGEST_RUN];
    run[..behind - before - 1].copy_from_slice(&route.nodes[before + 1..behind]);
    tour.remove(&run[..behind - before - 1]);
    tour.insert(node, day, before);
}
