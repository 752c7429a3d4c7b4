//! Adds the nodes that go best with a random stop: by pair profit, or else by nearness.

use crate::search::alns::step::{Operator, Step};

pub const OPERATOR: Operator = Operator { name: "most-similar", in_paper: true, weights: [0.3, 0.0], apply };

fn apply(step: &mut Step) {
    let (tables, graph) = (step.tables, step.tour.graph);
    let anchor = step.random_stop().unwrap_or(graph.days[0].start);
    let Some(pairs) = graph.pair_profit.as_ref().filter(|_| graph.is_stop(anchor)) else {
        return step.fill(&mut |openings, _| openings.best_by(tables, tables.out_of(anchor), |offer| 1.0 / (offer.bias + 1e-6)));
    };
    step.fill(&mut |openings, _| {
        let offers = graph.stops().filter(|&node| openings.offer(tables, node).is_some());
        offers.map(|node| (node, pairs[anchor][node] as f32)).max_by(|a, b| a.1.total_cmp(&b.1))
    });
}
