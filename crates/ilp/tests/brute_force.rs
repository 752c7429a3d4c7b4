//! The integer program against brute force, on seeded random problems.

use std::time::Duration;

use triprec_core::problem::{Day, Problem};
use triprec_core::search::{self, SearchOptions, Solver};
use triprec_core::testing::{
    Oracle, random_constrained_problem, random_mixed_problem, random_priced_problem, random_problem,
    random_problem_of_days, random_problem_with_breaks,
};
use triprec_core::{Code, Control, Matrix};
use triprec_ilp::{Formulation, solve};

const LIMIT: Duration = Duration::from_secs(600);

fn compare(generate: fn(u64) -> Problem, formulation: Formulation, seeds: u64, with_ties: bool) {
    for seed in 0..seeds {
        let problem = generate(seed);
        let Some(oracle) = Oracle::new(&problem) else {
            let error = solve(&problem, formulation, None, LIMIT).unwrap_err();
            assert_eq!(error.code, Code::ConstraintConflict, "seed {seed}");
            continue;
        };
        // A poor warm start leaves the work to CBC, and the best one leaves it only the proof.
        let greedy = SearchOptions { solver: Solver::Greedy, ..SearchOptions::default() };
        let poor = search::solve(&problem, &greedy, &Control::default()).unwrap().itinerary.places();
        for warm_start in [None, Some(&poor[..]), Some(&oracle.best.places()[..])] {
            let found = solve(&problem, formulation, warm_start, LIMIT)
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(found.optimal && oracle.has_top_score(&found.itinerary), "seed {seed}");
            assert!(!with_ties || oracle.is_best(&found.itinerary), "seed {seed}: it loses the tie");
        }
    }
}

#[test]
fn the_tight_program_matches_brute_force() {
    compare(random_problem, Formulation::Tight, 400, true);
}

#[test]
fn the_tight_program_matches_brute_force_under_constraints() {
    compare(random_constrained_problem, Formulation::Tight, 400, true);
}

#[test]
fn the_tight_program_matches_brute_force_where_scales_are_mixed() {
    compare(random_mixed_problem, Formulation::Tight, 300, false);
}

#[test]
fn the_tight_program_matches_brute_force_over_days() {
    compare(random_problem_of_days, Formulation::Tight, 300, true);
}

#[test]
fn the_tight_program_matches_brute_force_with_breaks() {
    compare(random_problem_with_breaks, Formulation::Tight, 200, true);
}

#[test]
fn the_tight_program_matches_brute_force_with_prices() {
    compare(random_priced_problem, Formulation::Tight, 300, false);
}

#[test]
fn the_literal_program_matches_brute_force() {
    compare(random_problem, Formulation::Literal, 60, false);
}

#[test]
fn a_route_just_over_the_budget_is_not_let_through() {
    let problem = Problem {
        travel: Matrix::from_fn(3, |_, _| 1.0),
        stay: vec![0.0; 3],
        days: vec![Day { profit: vec![0.0, 1.0, 2.0], budget: 3.0 - 1e-9, ..Day::default() }],
        ..Problem::default()
    };
    let found = solve(&problem, Formulation::Tight, None, LIMIT).unwrap();
    assert_eq!((found.itinerary.places(), found.optimal), (vec![vec![0, 2, 0]], true));
}
