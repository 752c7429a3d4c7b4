//! A query's constraints on its stops, as limits of the problem.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::node::{Node, Role};
use crate::problem::{Bounds, Limit, Scope};

const ONE: Bounds = Bounds { least: 1.0, most: 1.0 };

/// `hosts` are the required visits that may be a break instead.
pub fn limits(context: &Context, nodes: &[Node], hosts: &[usize]) -> Vec<Limit> {
    let query = context.query;
    let at_most = |most: usize| Scope::Trip(Bounds::at_most(most as f64));
    let stops =
        || nodes.iter().enumerate().filter(|stop| matches!(stop.1.role, Role::Visit | Role::Booking(_)));
    let mut limits = Vec::new();

    let mut by_category: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (index, node) in stops().filter(|_| !query.category_caps.is_empty()) {
        let category = node.place().map(|place| context.places.category(place));
        category.into_iter().for_each(|category| by_category.entry(category).or_default().push(index));
    }
    for cap in &query.category_caps {
        let mut members: Vec<usize> = cap
            .categories
            .iter()
            .filter_map(|category| by_category.get(category))
            .flatten()
            .copied()
            .collect();
        members.sort_unstable();
        members.dedup();
        limits.extend(
            (members.len() > cap.most).then(|| Limit::count("maxPerCategory", members, at_most(cap.most))),
        );
    }

    for earlier in &query.differ_from {
        let required = context.required_places();
        let is_shared = |place: &usize| earlier.contains(place) && !required.contains(place);
        let members =
            stops().filter(|stop| stop.1.place().as_ref().is_some_and(is_shared)).map(|stop| stop.0);
        limits.push(Limit::count(
            "alternatives",
            members,
            at_most(earlier.iter().filter(|place| is_shared(place)).count() / 2),
        ));
    }

    if let Some(count) = query.stop_count {
        let exactly = Scope::Trip(Bounds { least: count as f64, most: count as f64 });
        limits.push(Limit::count("stopCount", stops().map(|stop| stop.0), exactly));
    }
    limits.extend(query.max_spend.and_then(|most| spending(context, nodes, most)));
    limits.extend(of_breaks(context, nodes, hosts));
    limits
}

/// None if the trip could afford every place.
fn spending(context: &Context, nodes: &[Node], most: f64) -> Option<Limit> {
    let most = (most - context.places.total_price(context.visited_endpoints())).max(0.0);
    let stops = nodes.iter().enumerate().filter(|stop| stop.1.role != Role::Endpoint);
    let prices = stops.filter_map(|(index, node)| Some((index, context.places.price(node.place()?))));
    let weights: Vec<(usize, f64)> = prices.filter(|stop| stop.1 > 0.0).collect();
    let can_bind = weights.iter().map(|stop| stop.1).sum::<f64>() > most;
    can_bind.then_some(Limit { name: "maxSpend", weights, scope: Scope::Trip(Bounds::at_most(most)) })
}

/// A day takes each of its breaks at one place, and no place is a stop twice, in whichever roles.
fn of_breaks(context: &Context, nodes: &[Node], hosts: &[usize]) -> Vec<Limit> {
    let mut limits = Vec::new();
    for (index, wanted) in context.query.breaks.iter().enumerate().filter(|own| !own.1.categories.is_empty())
    {
        let bounds = |day| if context.break_span(wanted, day).is_some() { ONE } else { Bounds::FREE };
        let venues = (0..nodes.len()).filter(|&at| nodes[at].role == Role::Break(index));
        limits.push(Limit::count(
            "breaks",
            venues,
            Scope::Days((0..context.budgets.len()).map(bounds).collect()),
        ));
    }
    for (index, venue) in nodes.iter().enumerate().filter(|node| matches!(node.1.role, Role::Break(_))) {
        let same: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].location == venue.location).collect();
        if same.len() > 1 && same.last() == Some(&index) {
            let (name, bounds) =
                if hosts.contains(&same[0]) { ("mustVisit", ONE) } else { ("breaks", Bounds::at_most(1.0)) };
            limits.push(Limit::count(name, same, Scope::Trip(bounds)));
        }
    }
    limits
}
