//! Each operator on a street of evenly spaced places, where the arithmetic can be done by eye.

use super::build::{Build, Builder};
use super::destroy::{Destroy, Destroyer};
use super::reorder::Reorderer;
use super::tables::Tables;
use super::tour::Tour;
use crate::Matrix;
use crate::problem::{Graph, Problem};
use crate::random::Random;

/// A round trip from place 0, where place `i` lies at distance `i`.
fn street(profit: &[f64], budget: f64) -> Problem {
    let travel = Matrix::from_fn(profit.len(), |a, b| a.abs_diff(b) as f64);
    Problem { travel, stay: vec![0.0; profit.len()], profit: profit.to_vec(), budget, ..Problem::default() }
}

fn tour_along<'g>(graph: &'g Graph, route: &[usize]) -> Tour<'g> {
    let mut tour = Tour::new(graph);
    tour.load(&graph.nodes(route).unwrap());
    tour
}

fn after_removing(operator: Destroy, count: usize, seed: u64) -> Vec<usize> {
    let graph = Graph::new(&street(&[0.0, 5.0, 1.0, 7.0, 9.0], 20.0));
    let mut tour = tour_along(&graph, &[0, 1, 2, 3, 4, 0]);
    Destroyer::new(graph.size(), 10_000).apply(operator, count, &mut tour, &mut Random::new(seed, 0));
    graph.route(tour.nodes())
}

fn stops_built(operator: Build, problem: &Problem) -> Vec<usize> {
    let graph = Graph::new(problem);
    let (tables, mut tour) = (Tables::new(&graph), Tour::new(&graph));
    Builder::new(&tables).fill(operator, &mut tour, &[], &mut Random::new(0, 0));
    let mut stops: Vec<usize> = graph.route(tour.nodes()).into_iter().filter(|&place| place != 0).collect();
    stops.sort_unstable();
    stops
}

#[test]
fn ranked_removals_take_what_they_say() {
    // Place 2 earns 1, the least; only place 4 saves time, 1 out and 1 back.
    assert_eq!(after_removing(Destroy::LeastProfit, 1, 0), [0, 1, 3, 4, 0]);
    assert_eq!(after_removing(Destroy::MostCost, 1, 0), [0, 1, 2, 3, 0]);
}

#[test]
fn shaw_and_stretch_remove_neighbours_and_random_removes_any() {
    let pairs = |operator| {
        let mut left: Vec<_> = (0..60).map(|seed| after_removing(operator, 2, seed)[1..3].to_vec()).collect();
        left.sort();
        left.dedup();
        left
    };
    assert_eq!(pairs(Destroy::Shaw), [[1, 2], [1, 4], [3, 4]]);
    assert_eq!(pairs(Destroy::Stretch), [[1, 2], [1, 4], [3, 4]]);
    assert_eq!(pairs(Destroy::Random).len(), 6);
}

#[test]
fn builders_differ_in_what_they_take_first() {
    // With no travel, 10 units buy place 1 (10 for 10), or 2 and 3 (6 + 6 for 5 + 5), or 4 and 5 (1 + 5 for 1 + 3) and more.
    let mut problem = street(&[0.0, 10.0, 6.0, 6.5, 1.0, 5.0], 10.0);
    problem.travel = Matrix::from_fn(6, |_, _| 0.0);
    problem.stay = vec![0.0, 10.0, 4.9, 5.0, 1.0, 3.0];
    assert_eq!(stops_built(Build::MostProfit, &problem), [1]);
    assert_eq!(stops_built(Build::LeastCost, &problem), [2, 4, 5]);
    assert_eq!(stops_built(Build::BestRatio, &problem), [3, 4, 5]);
    assert_eq!(stops_built(Build::HighestPotential, &problem), [2, 3]);
}

#[test]
fn without_pair_profits_the_most_similar_place_is_the_nearest() {
    let problem = Problem { max_stops: Some(2), ..street(&[0.0, 1.0, 1.0, 9.0, 9.0], 20.0) };
    assert_eq!(stops_built(Build::MostSimilar, &problem), [1, 2]);
}

#[test]
fn two_opt_counts_the_reversed_legs() {
    let reordered = |problem: &Problem| {
        let graph = Graph::new(problem);
        let mut tour = tour_along(&graph, &[0, 2, 1, 3]);
        Reorderer::new(&Tables::new(&graph), false).run(&mut tour);
        graph.route(tour.nodes())
    };
    // 2 + 1 + 2 becomes 1 + 1 + 1, unless 1 → 2 is uphill and makes it 1 + 4 + 1.
    let mut problem = Problem { end: 3, ..street(&[0.0, 1.0, 1.0, 0.0], 20.0) };
    assert_eq!(reordered(&problem), [0, 1, 2, 3]);
    problem.travel[1][2] = 4.0;
    assert_eq!(reordered(&problem), [0, 2, 1, 3]);
}
