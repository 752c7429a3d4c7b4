//! The solvers against brute force, on seeded random problems.

use std::time::Instant;

use triprec_core::problem::{Bounds, Limit, Problem, Scope};
use triprec_core::search::{Preset, SearchOptions, Solution, Solver, solve};
use triprec_core::testing::{
    Oracle, random_constrained_problem, random_mixed_problem, random_problem, random_problem_of_days,
    random_problem_with_breaks, scattered_problem,
};
use triprec_core::{Code, Control, Result};

fn run(problem: &Problem, solver: Solver) -> Result<Solution> {
    problem.validate()?;
    solve(problem, &SearchOptions { solver, ..SearchOptions::default() }, &Control::default())
}

/// Returns the share of solvable problems on which ALNS finds the top score.
fn compare_with_brute_force(generate: fn(u64) -> Problem, seeds: u64, with_ties: bool) -> f64 {
    let (mut solvable, mut hits) = (0, 0);
    for seed in 0..seeds {
        let problem = generate(seed);
        let Some(oracle) = Oracle::new(&problem) else {
            for solver in [Solver::Exact, Solver::Auto, Solver::Alns, Solver::Greedy] {
                let error = run(&problem, solver).unwrap_err();
                assert!(
                    error.no_route.as_ref().is_some_and(|failure| failure.proved),
                    "seed {seed}: {error}"
                );
            }
            continue;
        };
        for solver in [Solver::Exact, Solver::Auto] {
            let Solution { itinerary, optimal, .. } =
                run(&problem, solver).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(optimal && oracle.has_top_score(&itinerary), "seed {seed}");
            assert!(!with_ties || oracle.is_best(&itinerary), "seed {seed}: it loses the tie");
        }
        let paper = SearchOptions {
            solver: Solver::Alns,
            preset: Preset::Paper,
            effort: 0.1,
            seed,
            ..SearchOptions::default()
        };
        let heuristics = [
            run(&problem, Solver::Alns),
            solve(&problem, &paper, &Control::default()),
            run(&problem, Solver::Greedy),
        ];
        let found =
            heuristics.map(|solution| solution.unwrap_or_else(|error| panic!("seed {seed}: {error}")));
        assert!(found.iter().all(|solution| !solution.optimal), "seed {seed}");
        solvable += 1;
        hits += u64::from(oracle.has_top_score(&found[0].itinerary));
    }
    assert!(solvable > seeds / 4);
    println!("ALNS found the top score of {hits} of {solvable} problems");
    hits as f64 / solvable as f64
}

#[test]
fn solvers_match_brute_force() {
    assert!(compare_with_brute_force(random_problem, 1500, true) >= 0.99);
}

#[test]
fn solvers_match_brute_force_under_constraints() {
    assert!(compare_with_brute_force(random_constrained_problem, 1500, true) >= 0.98);
}

#[test]
fn solvers_match_brute_force_over_days() {
    assert!(compare_with_brute_force(random_problem_of_days, 1200, true) >= 0.96);
}

#[test]
fn solvers_match_brute_force_with_breaks() {
    assert!(compare_with_brute_force(random_problem_with_breaks, 1200, true) >= 0.97);
}

/// Beside a huge profit, rounding decides what counts as a tie, so only the score is compared.
#[test]
fn solvers_match_brute_force_where_scales_are_mixed() {
    assert!(compare_with_brute_force(random_mixed_problem, 1200, false) >= 0.95);
}

#[test]
fn solvers_match_brute_force_where_weights_dwarf_a_least() {
    let generate = |seed| {
        let problem = random_problem(seed);
        let weights = (0..problem.size()).map(|place| (place, [0.1, 1e7, 0.0][place % 3])).collect();
        let scope = Scope::Trip(Bounds { least: 0.1, most: 1e8 });
        Problem { limits: vec![Limit { name: "a limit", weights, scope }], ..problem }
    };
    assert!(compare_with_brute_force(generate, 1000, true) >= 0.98);
}

#[test]
fn the_least_budget_named_is_enough_and_no_less_is() {
    let mut seen = 0;
    for seed in 0..600 {
        let mut problem = random_constrained_problem(seed);
        let failure = run(&problem, Solver::Auto).err().and_then(|error| error.no_route);
        if let Some((least, is_proved)) =
            failure.and_then(|failure| Some((failure.least_budget?, failure.least_is_proved)))
        {
            problem.days[0].budget = least;
            assert!(is_proved && Oracle::new(&problem).is_some(), "seed {seed}");
            problem.days[0].budget = least * 0.999_999;
            assert!(Oracle::new(&problem).is_none(), "seed {seed}");
            seen += 1;
        }
    }
    assert!(seen > 10);
}

#[test]
fn exact_search_agrees_with_alns_on_sets_of_every_width() {
    for size in [40, 150, 400] {
        // Everything is within reach alone, and two stops are the most.
        let limits = vec![Limit::count("stopCount", 0..size, Scope::Trip(Bounds::at_most(2.0)))];
        let problem = Problem { limits, ..scattered_problem(size, 1, 300.0) };
        let (exact, alns) = (run(&problem, Solver::Exact).unwrap(), run(&problem, Solver::Alns).unwrap());
        assert!(exact.optimal && (exact.itinerary.score - alns.itinerary.score).abs() < 1e-12);
    }
}

#[test]
fn long_routes_keep_every_constraint() {
    let mut problem = scattered_problem(400, 2, 500.0);
    (problem.required, problem.order, problem.travel_price) = (vec![5, 6], vec![9, 8, 7], 0.01);
    problem.limits.push(Limit::count(
        "a cap",
        (0..400).step_by(3),
        Scope::Days(vec![Bounds::at_most(10.0); 2]),
    ));
    let (greedy, found) = (run(&problem, Solver::Greedy).unwrap(), run(&problem, Solver::Alns).unwrap());
    assert!(found.statistics.iter().any(|operator| operator.name == "nearby" && operator.accepted > 0));
    assert!(found.itinerary.score > greedy.itinerary.score);
}

#[test]
fn the_thread_count_does_not_change_the_route() {
    let problem = scattered_problem(80, 2, 200.0);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| [Solver::Alns, Solver::Auto].map(|solver| run(&problem, solver).unwrap()))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_passed_deadline_still_gives_a_route_and_a_cancelled_search_none() {
    let (problem, control) = (scattered_problem(100, 1, 400.0), Control::default());
    for solver in [Solver::Auto, Solver::Alns, Solver::Exact] {
        let options = SearchOptions { solver, ..SearchOptions::default() };
        let solution = solve(&problem, &options, &control.until(Some(Instant::now()))).unwrap();
        assert!(!solution.optimal && solution.itinerary.routes[0].places.len() > 10);
    }
    control.cancel();
    assert_eq!(solve(&problem, &SearchOptions::default(), &control).unwrap_err().code, Code::Aborted);
}
