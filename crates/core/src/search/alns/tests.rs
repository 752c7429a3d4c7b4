//! Operators on a street of evenly spaced places, where the arithmetic can be done by eye, and on random problems.

use super::exchange::exchange;
use super::reorder::reorder;
use super::step::{Operator, Step};
use super::tables::Tables;
use super::tour::Tour;
use super::{destroy, repair};
use crate::Matrix;
use crate::problem::{Bounds, Day, Graph, Limit, Problem, Scope};
use crate::random::Random;
use crate::testing::random_problem_of_days;

/// Round trips from place 0, where place `i` lies at distance `i`.
fn street(profit: &[f64], budget: f64, days: usize) -> Problem {
    let travel = Matrix::from_fn(profit.len(), |a, b| a.abs_diff(b) as f64);
    let days = vec![Day { profit: profit.to_vec(), budget, ..Day::default() }; days];
    Problem { travel, stay: vec![0.0; profit.len()], days, ..Problem::default() }
}

fn places_of(tour: &Tour) -> Vec<Vec<usize>> {
    tour.graph.places_of(&tour.routes().iter().map(|route| route.nodes.clone()).collect::<Vec<_>>())
}

fn after_removing(operator: &Operator, count: usize, seed: u64) -> Vec<usize> {
    let graph = Graph::new(&street(&[0.0, 5.0, 1.0, 7.0, 9.0], 20.0, 1));
    let (tables, routes) = (Tables::new(&graph), graph.nodes_of(&[vec![0, 1, 2, 3, 4, 0]]).unwrap());
    let mut step = Step { count, ..Step::new(&tables, &routes, 10_000, Random::new(seed, 0)) };
    (operator.apply)(&mut step);
    step.tour.remove(&step.removed);
    places_of(&step.tour).concat()
}

fn stops_built(operator: &Operator, problem: &Problem) -> Vec<usize> {
    let graph = Graph::new(problem);
    let tables = Tables::new(&graph);
    let mut step = Step::new(&tables, &graph.direct_routes(), 1, Random::new(0, 0));
    (operator.apply)(&mut step);
    let mut stops: Vec<usize> = step.tour.stops().map(|node| graph.places[node]).collect();
    stops.sort_unstable();
    stops
}

fn reordered(problem: &Problem, routes: &[Vec<usize>], thorough: bool) -> Vec<Vec<usize>> {
    let graph = Graph::new(problem);
    let mut tour = Tour::new(&graph, &graph.nodes_of(routes).unwrap());
    tour.touch_all();
    reorder(&mut tour, &Tables::new(&graph), thorough);
    places_of(&tour)
}

#[test]
fn ranked_removals_take_what_they_say() {
    // Place 2 earns 1, the least; only place 4 saves time, 1 out and 1 back.
    assert_eq!(after_removing(&destroy::least_profit::OPERATOR, 1, 0), [0, 1, 3, 4, 0]);
    assert_eq!(after_removing(&destroy::most_cost::OPERATOR, 1, 0), [0, 1, 2, 3, 0]);
    assert_eq!(after_removing(&destroy::worst_ratio::OPERATOR, 1, 0), [0, 1, 2, 3, 0]);
}

#[test]
fn shaw_removes_neighbours_and_random_removes_any() {
    let pairs = |operator| {
        let mut left: Vec<_> = (0..60).map(|seed| after_removing(operator, 2, seed)[1..3].to_vec()).collect();
        left.sort();
        left.dedup();
        left
    };
    assert_eq!(pairs(&destroy::shaw::OPERATOR), [[1, 2], [1, 4], [3, 4]]);
    assert_eq!(pairs(&destroy::random::OPERATOR).len(), 6);
}

#[test]
fn builders_differ_in_what_they_take_first() {
    // With no travel, 10 units buy place 1 (10 for 10), or 2 and 3 (6 + 6 for 5 + 5), or 4 and 5 (1 + 5 for 1 + 3) and more.
    let mut problem = street(&[0.0, 10.0, 6.0, 6.5, 1.0, 5.0], 10.0, 1);
    problem.travel = Matrix::from_fn(6, |_, _| 0.0);
    problem.stay = vec![0.0, 10.0, 4.9, 5.0, 1.0, 3.0];
    assert_eq!(stops_built(&repair::most_profit::OPERATOR, &problem), [1]);
    assert_eq!(stops_built(&repair::least_cost::OPERATOR, &problem), [2, 4, 5]);
    assert_eq!(stops_built(&repair::best_ratio::OPERATOR, &problem), [3, 4, 5]);
    assert_eq!(stops_built(&repair::highest_potential::OPERATOR, &problem), [2, 3]);
}

#[test]
fn without_pair_profits_the_most_similar_place_is_the_nearest() {
    let limits = vec![Limit::count("stopCount", 0..5, Scope::Trip(Bounds::at_most(2.0)))];
    let problem = Problem { limits, ..street(&[0.0, 1.0, 1.0, 9.0, 9.0], 20.0, 1) };
    assert_eq!(stops_built(&repair::most_similar::OPERATOR, &problem), [1, 2]);
}

#[test]
fn two_opt_counts_the_reversed_legs() {
    // 2 + 1 + 2 becomes 1 + 1 + 1, unless 1 → 2 is uphill and makes it 1 + 4 + 1.
    let mut problem = street(&[0.0, 1.0, 1.0, 0.0], 20.0, 1);
    problem.days[0].end = 3;
    assert_eq!(reordered(&problem, &[vec![0, 2, 1, 3]], false), [[0, 1, 2, 3]]);
    problem.travel[1][2] = 4.0;
    assert_eq!(reordered(&problem, &[vec![0, 2, 1, 3]], false), [[0, 2, 1, 3]]);
}

#[test]
fn days_exchange_stops_to_save_travel() {
    // A day has room for two stops. Near with near and far with far takes 4 + 8, and crosswise 6 + 8.
    let problem =
        Problem { stay: vec![0.0, 10.0, 10.0, 10.0, 10.0], ..street(&[0.0, 1.0, 1.0, 1.0, 1.0], 29.0, 2) };
    let routes = reordered(&problem, &[vec![0, 1, 3, 0], vec![0, 2, 4, 0]], true);
    assert_eq!(problem.itinerary(&routes).unwrap().travel, 12.0);
}

#[test]
fn an_exchange_saves_travel_between_alike_days_with_other_ends() {
    let travel = [[0, 10, 6, 6], [10, 0, 6, 6], [6, 6, 0, 5], [6, 6, 5, 0]];
    let mut problem = street(&[0.0, 0.0, 1.0, 1.0], 100.0, 2);
    problem.travel = Matrix::from_fn(4, |a, b| travel[a][b].into());
    (problem.days[0].end, problem.days[1].start) = (1, 1);
    let graph = Graph::new(&problem);
    assert_eq!(graph.days[1].twin, 0);
    // Apart, the stops take 12 + 12. Together they take 17 + 10.
    let mut tour = Tour::new(&graph, &graph.nodes_of(&[vec![0, 2, 1], vec![1, 3, 0]]).unwrap());
    assert!((0..2).all(|day| !exchange(&mut tour, &Tables::new(&graph), day, 1)));
    let routes = reordered(&problem, &[vec![0, 2, 3, 1], vec![1, 0]], true);
    assert_eq!(problem.itinerary(&routes).unwrap().travel, 24.0);
}

#[test]
fn a_heavy_stop_leaves_no_trace_in_the_tally() {
    let scope = Scope::Trip(Bounds { least: 0.1, most: 1e8 });
    let limits = vec![Limit { name: "a limit", weights: vec![(1, 0.1), (2, 1e7)], scope }];
    let graph = Graph::new(&Problem { limits, ..street(&[0.0, 1.0, 1.0], 20.0, 1) });
    let routes = graph.nodes_of(&[vec![0, 1, 2, 0]]).unwrap();
    let (mut tour, heavy) = (Tour::new(&graph, &routes), routes[0][2]);
    tour.remove(&[heavy]);
    assert_eq!(tour.shortfall(), 0.0);
    tour.tally.push(heavy, 0);
    tour.tally.pop(heavy, 0);
    assert_eq!(tour.shortfall(), 0.0);
}

#[test]
fn every_operator_keeps_the_running_sums_and_the_constant_time_test_true() {
    let mut tested = [0, 0];
    for seed in 0..300 {
        let graph = Graph::new(&random_problem_of_days(seed));
        let tables = Tables::new(&graph);
        let mut step = Step::new(&tables, &graph.direct_routes(), 2, Random::new(seed, 0));
        for (repair, destroy) in repair::OPERATORS
            .iter()
            .zip(destroy::OPERATORS.iter().cycle())
            .filter(|_| !graph.stops().is_empty())
        {
            step.removed.clear();
            step.count = step.tour.stop_count().min(2);
            (destroy.apply)(&mut step);
            step.tour.remove(&step.removed);
            (repair.apply)(&mut step);
            reorder(&mut step.tour, &tables, true);
            let (tour, fresh) = (&step.tour, graph.worth(step.tour.routes()));
            assert!((tour.worth().score - fresh.score).abs() < 1e-9, "seed {seed}, {}", repair.name);
            assert!((tour.worth().travel - fresh.travel).abs() < 1e-9, "seed {seed}, {}", repair.name);
            for route in tour
                .routes()
                .iter()
                .filter(|route| graph.finish(route.day, &route.nodes) <= graph.days[route.day].horizon)
            {
                for node in graph.stops().filter(|&node| !tour.has(node)) {
                    let with =
                        |after: usize| [&route.nodes[..=after], &[node], &route.nodes[after + 1..]].concat();
                    for after in 0..route.legs.len() {
                        let fits = graph.finish(route.day, &with(after)) <= graph.days[route.day].horizon;
                        assert_eq!(
                            tour.fits(node, &tour.insertion(node, route.day, after)),
                            fits,
                            "seed {seed}"
                        );
                        tested[usize::from(fits)] += 1;
                    }
                }
            }
        }
    }
    assert!(tested.iter().all(|&count| count > 500));
}
