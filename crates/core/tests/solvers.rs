//! The solvers against brute force, on seeded random problems.

use std::time::Instant;

use triprec_core::problem::{Problem, Quota, Violation, Window};
use triprec_core::search::{Preset, SearchOptions, Solution, Solver, solve};
use triprec_core::testing::{
    brute_force, random_constrained_problem, random_mixed_problem, random_problem, same_score,
    scattered_problem,
};
use triprec_core::{Code, Control, Matrix, Result};

fn run(problem: &Problem, solver: Solver) -> Result<Solution> {
    problem.validate()?;
    solve(problem, &SearchOptions { solver, ..SearchOptions::default() }, &Control::default())
}

/// Returns the share of solvable problems on which ALNS finds the optimum.
fn compare_with_brute_force(generate: fn(u64) -> Problem) -> f64 {
    let (mut solvable, mut hits) = (0, 0);
    for seed in 0..1500 {
        let problem = generate(seed);
        let Some(best) = brute_force(&problem) else {
            for solver in [Solver::Exact, Solver::Auto, Solver::Alns, Solver::Greedy] {
                let code = run(&problem, solver).unwrap_err().code;
                let named = [Code::BudgetTooSmall, Code::Unreachable, Code::Closed, Code::ConstraintConflict];
                assert!(named.contains(&code), "seed {seed}: {code:?}");
            }
            continue;
        };
        for solver in [Solver::Exact, Solver::Auto] {
            let Solution { itinerary, optimal } = run(&problem, solver).unwrap();
            assert!(optimal && same_score(&problem, &itinerary, &best), "seed {seed}");
            assert!(
                itinerary.cost < best.cost + 1e-9 || itinerary.score > best.score,
                "seed {seed}: not the quickest"
            );
        }
        let paper =
            SearchOptions { solver: Solver::Alns, preset: Preset::Paper, effort: 0.1, seed, brisk: false };
        for solution in [solve(&problem, &paper, &Control::default()), run(&problem, Solver::Greedy)] {
            let Solution { itinerary, optimal } = solution.unwrap();
            let is_no_better = itinerary.score < best.score || same_score(&problem, &itinerary, &best);
            assert!(!optimal && is_no_better, "seed {seed}");
        }
        let found = run(&problem, Solver::Alns).unwrap();
        assert!(!found.optimal, "seed {seed}");
        solvable += 1;
        hits += usize::from(same_score(&problem, &found.itinerary, &best));
    }
    assert!(solvable > 700);
    println!("ALNS found the optimum of {hits} of {solvable} problems");
    hits as f64 / solvable as f64
}

#[test]
fn solvers_match_brute_force() {
    assert!(compare_with_brute_force(random_problem) >= 0.99);
}

#[test]
fn solvers_match_brute_force_under_constraints() {
    assert!(compare_with_brute_force(random_constrained_problem) >= 0.98);
}

#[test]
fn solvers_match_brute_force_where_scales_are_mixed() {
    assert!(compare_with_brute_force(random_mixed_problem) >= 0.97);
}

#[test]
fn the_least_budget_named_is_enough_and_no_less_is() {
    let mut seen = 0;
    for seed in 0..600 {
        let problem = random_constrained_problem(seed);
        if let Some(least) = run(&problem, Solver::Auto).err().and_then(|error| error.least_budget) {
            assert!(brute_force(&Problem { budget: least, ..problem.clone() }).is_some(), "seed {seed}");
            assert!(brute_force(&Problem { budget: least * 0.999_999, ..problem }).is_none(), "seed {seed}");
            seen += 1;
        }
    }
    assert!(seen > 10);
}

#[test]
fn exact_search_agrees_with_alns_on_sets_of_every_width() {
    for size in [40, 150, 400] {
        // Everything is within reach alone, and two stops are the most.
        let problem = Problem { max_stops: Some(2), ..scattered_problem(size, 300.0) };
        let (exact, alns) = (run(&problem, Solver::Exact).unwrap(), run(&problem, Solver::Alns).unwrap());
        assert!(exact.optimal && same_score(&problem, &exact.itinerary, &alns.itinerary));
    }
}

#[test]
fn the_thread_count_does_not_change_the_route() {
    let problem = scattered_problem(80, 400.0);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| [Solver::Alns, Solver::Auto].map(|solver| run(&problem, solver).unwrap()))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_passed_deadline_still_gives_a_route_and_a_cancelled_search_none() {
    let (problem, control) = (scattered_problem(100, 400.0), Control::default());
    for solver in [Solver::Auto, Solver::Alns, Solver::Exact] {
        let options = SearchOptions { solver, ..SearchOptions::default() };
        let solution = solve(&problem, &options, &control.until(Some(Instant::now()))).unwrap();
        assert!(!solution.optimal && solution.itinerary.route.len() > 10);
    }
    control.cancel();
    assert_eq!(solve(&problem, &SearchOptions::default(), &control).unwrap_err().code, Code::Aborted);
}

#[test]
fn the_check_works_out_a_timetable_and_catches_each_violation() {
    let always = vec![Window::ALWAYS];
    let lunch_break = vec![Window { open: 0.0, close: 12.0 }, Window { open: 20.0, close: 30.0 }];
    let mut problem = Problem {
        travel: Matrix::from_fn(4, |_, _| 5.0),
        stay: vec![2.0, 6.0, 1.0, 1.0],
        profit: vec![100.0, 3.0, 4.0, 5.0],
        pair_profit: Some(Matrix::from_fn(4, |_, _| 0.5)),
        windows: Some(vec![always.clone(), lunch_break, always, Vec::new()]),
        budget: 37.0,
        ..Problem::default()
    };
    // Leave at 2, arrive at 7: too late for 6 before 12, so wait until 20. Then 26 + 5 + 1 + 5.
    let itinerary = problem.check(&[0, 1, 2, 0]).unwrap();
    assert_eq!((itinerary.timings[1].wait, itinerary.cost, itinerary.score), (13.0, 37.0, 7.5));

    let refusal = |problem: &Problem, route: &[usize]| problem.check(route).unwrap_err();
    assert_eq!(refusal(&problem, &[0, 1]), Violation::Endpoints);
    assert_eq!(refusal(&problem, &[0, 2, 2, 0]), Violation::Repeat);
    assert_eq!(refusal(&problem, &[0, 3, 0]), Violation::Closed);
    problem.budget = 36.9;
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::OverBudget(37.0));
    problem.travel[1][2] = f64::INFINITY;
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::NoWay);
    problem.quotas.push(Quota { places: vec![1, 2], most: 1 });
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::Quota);
    problem.min_stops = 1;
    assert_eq!(refusal(&problem, &[0, 0]), Violation::StopCount);
    problem.required.push(1);
    assert_eq!(refusal(&problem, &[0, 2, 0]), Violation::Missing);
}
