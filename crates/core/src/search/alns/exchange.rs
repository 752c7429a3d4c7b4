//! Local search between days: a stop moves to another day, or two days swap stops or tails.
//!
//! Each move is tested against the budgets and the windows in constant time.

use super::route::Route;
use super::tables::Tables;
use super::tour::Tour;
use crate::problem::{EPSILON, Graph};

/// How many of a stop's nearest stops on other days are tried.
const PARTNERS: usize = 4;

/// Makes one move that saves travel without losing score, for the stop at `here`. True if there was one.
pub fn exchange(tour: &mut Tour, tables: &Tables, day: usize, here: usize) -> bool {
    let (graph, node) = (tour.graph, tour.route(day).nodes[here]);
    if !graph.is_stop(node) || graph.rank[node].is_some() || graph.leg_profit.is_some() {
        return false;
    }
    let route = tour.route(day);
    let reach = route.legs[here - 1] + route.legs[here];
    let mut tried = 0;
    for near in tables.neighbours(node).iter().take_while(|near| f64::from(near.apart) < reach) {
        let Some((other, there)) = tour.slot(near.node as usize).filter(|slot| slot.0 != day) else {
            continue;
        };
        let sides = [there.wrapping_sub(1), there];
        if sides.iter().any(|&after| relocate(tour, day, here, other, after))
            || [there.wrapping_sub(1), there + 1].iter().any(|&beside| swap(tour, day, here, other, beside))
            || swap_tails(tour, day, here, other, there.wrapping_sub(1))
            || swap_tails(tour, day, here - 1, other, there)
        {
            return true;
        }
        tried += 1;
        if tried == PARTNERS {
            break;
        }
    }
    false
}

/// Whether the stop may go from one day to the other, as far as its profit and the daily limits go.
fn may_move(graph: &Graph, node: usize, from: usize, to: usize) -> bool {
    let is_daily = |(counter, _): (usize, f64)| graph.counters.list[counter].day.is_some();
    graph.days[to].profit[node] >= graph.days[from].profit[node]
        && graph.days[to].is_open(node)
        && graph.rank[node].is_none()
        && !graph.counters.of(node, from).any(is_daily)
}

/// Whether a timed route keeps its windows if it goes straight from `before` to `behind`.
fn can_skip(graph: &Graph, route: &Route, before: usize, behind: usize) -> bool {
    !route.is_timed()
        || (route.departure[before] + graph.travel[route.nodes[before]][route.nodes[behind]]
            <= route.latest[behind]
            && route.keeps_breaks(graph, before, [], behind))
}

fn relocate(tour: &mut Tour, day: usize, here: usize, other: usize, after: usize) -> bool {
    let (graph, route) = (tour.graph, tour.route(day));
    if after >= tour.route(other).legs.len() {
        return false;
    }
    let (node, saved) = (route.nodes[here], route.detour_of(graph, here));
    let insertion = tour.insertion(node, other, after);
    let improves = insertion.detour < saved - EPSILON
        && -saved - graph.stay[node] <= tour.slack(day)
        && tour.fits(node, &insertion)
        && can_skip(graph, route, here - 1, here + 1)
        && may_move(graph, node, day, other);
    if improves {
        tour.remove(&[node]);
        tour.insert(node, other, after);
    }
    improves
}

fn swap(tour: &mut Tour, day: usize, here: usize, other: usize, there: usize) -> bool {
    let graph = tour.graph;
    if there == 0 || there >= tour.route(other).legs.len() {
        return false;
    }
    let (node, partner) = (tour.route(day).nodes[here], tour.route(other).nodes[there]);
    let change = |day: usize, position: usize, new: usize| {
        let Route { nodes, legs, .. } = tour.route(day);
        graph.travel_into(new)[nodes[position - 1]] + graph.travel[new][nodes[position + 1]]
            - legs[position - 1]
            - legs[position]
    };
    let fits = |day: usize, position: usize, new: usize, change: f64| {
        let route = tour.route(day);
        change + graph.stay[new] - graph.stay[route.nodes[position]] <= tour.slack(day)
            && (!route.is_timed() || route.keeps_windows(graph, new, position - 1, position + 1))
    };
    let (own, others) = (change(day, here, partner), change(other, there, node));
    let improves = own + others < -EPSILON
        && fits(day, here, partner, own)
        && fits(other, there, node, others)
        && may_move(graph, node, day, other)
        && may_move(graph, partner, other, day);
    if improves {
        tour.remove(&[node, partner]);
        tour.insert(partner, day, here - 1);
        tour.insert(node, other, there - 1);
    }
    improves
}

/// Each of two alike days without breaks goes on, after `here` and `there`, as the other did.
fn swap_tails(tour: &mut Tour, day: usize, here: usize, other: usize, there: usize) -> bool {
    const LONGEST_TAIL: usize = 64;
    let (graph, own, others) = (tour.graph, tour.route(day), tour.route(other));
    if there >= others.legs.len()
        || graph.days[day].twin != graph.days[other].twin
        || !graph.days[day].breaks.is_empty()
    {
        return false;
    }
    // Only stops move. A day that takes over an empty tail goes on to its own end, which may be another place.
    let link = |route: &Route, cut: usize, next: usize| {
        graph.travel[route.nodes[cut]][if graph.is_stop(next) { next } else { graph.days[route.day].end }]
    };
    let (out, back) = (link(own, here, others.nodes[there + 1]), link(others, there, own.nodes[here + 1]));
    if out + back >= own.legs[here] + others.legs[there] - EPSILON {
        return false;
    }
    let (tail, other_tail) = (&own.stops()[here..], &others.stops()[there..]);
    let fits = match own.is_timed() {
        true => {
            own.departure[here] + out <= others.latest[there + 1]
                && others.departure[there] + back <= own.latest[here + 1]
        }
        false => {
            let time = |route: &Route, cut: usize| {
                route.legs[cut + 1..].iter().sum::<f64>()
                    + route.stops()[cut..].iter().map(|&node| graph.stay[node]).sum::<f64>()
            };
            let gained = time(others, there) - time(own, here);
            out - own.legs[here] + gained <= tour.slack(day)
                && back - others.legs[there] - gained <= tour.slack(other)
        }
    };
    let count = tail.len() + other_tail.len();
    if !fits
        || count > LONGEST_TAIL
        || !tail.iter().chain(other_tail).all(|&node| may_move(graph, node, day, other))
    {
        return false;
    }
    let (mut moved, split) = ([0; LONGEST_TAIL], tail.len());
    moved[..split].copy_from_slice(tail);
    moved[split..count].copy_from_slice(other_tail);
    tour.remove(&moved[..count]);
    (there..).zip(&moved[..split]).for_each(|(after, &node)| tour.insert(node, other, after));
    (here..).zip(&moved[split..count]).for_each(|(after, &node)| tour.insert(node, day, after));
    true
}
