//! Takes out the long run of stops that earns least for its time, beginning after a long leg. Each of its stops
//! may pay where it stands, while the way there and back does not.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "excursion", in_paper: false, weights: [0.0, 0.05], apply };

const LONGEST_RUN: usize = 200;

fn apply(step: &mut Step) {
    let Step { tour, random, removed, .. } = step;
    let (graph, route) = (tour.graph, tour.route(random.below(tour.routes().len())));
    let draws = 1 << random.below(7);
    let longest = (0..draws).map(|_| random.below(route.legs.len())).max_by(|&a, &b| route.legs[a].total_cmp(&route.legs[b]));
    let (leg, is_forwards) = (longest.unwrap_or(0), random.chance(0.5));
    let room = if is_forwards { route.legs.len() - 1 - leg } else { leg };
    let (mut loss, mut time, mut weakest) = (0.0, route.legs[leg], (f64::INFINITY, 0..0));
    for length in 1..=room.min(LONGEST_RUN) {
        let run = if is_forwards { leg + 1..leg + 1 + length } else { leg + 1 - length..leg + 1 };
        let (stop, onward) = if is_forwards { (run.end - 1, run.end - 1) } else { (run.start, run.start - 1) };
        loss += tour.gain(route.nodes[stop], route.day);
        time += route.legs[onward] + graph.stay[route.nodes[stop]];
        let (before, behind) = (route.nodes[run.start - 1], route.nodes[run.end]);
        let saving = time - if is_forwards { graph.travel[before][behind] } else { graph.travel_into(behind)[before] };
        if length > 2 && loss < weakest.0 * saving {
            weakest = (loss / saving, run);
        }
    }
    removed.extend(&route.nodes[weakest.1]);
}
