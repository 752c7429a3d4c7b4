//! What is said when there is no trip.

use triprec_core::problem::{Bounds, Day, Limit, Problem, Scope, Window};
use triprec_core::search::{SearchOptions, solve};
use triprec_core::{Cause, Code, Control, Error, Matrix, NoRoute};

/// Round trips from the first of some places along a street.
fn street(positions: &[f64], budget: f64, days: usize) -> Problem {
    let size = positions.len();
    Problem {
        travel: Matrix::from_fn(size, |a, b| (positions[a] - positions[b]).abs()),
        stay: vec![0.0; size],
        days: vec![Day { budget, profit: vec![1.0; size], ..Day::default() }; days],
        ..Problem::default()
    }
}

fn refusal(problem: &Problem) -> Error {
    solve(problem, &SearchOptions::default(), &Control::default()).unwrap_err()
}

#[test]
fn one_days_least_budget_is_named_only_if_it_does_for_the_trip() {
    let least_budget = |positions: &[f64]| {
        let scope = Scope::Days(vec![Bounds { least: 1.0, most: f64::INFINITY }; 2]);
        let problem =
            Problem { limits: vec![Limit::count("a limit", 1..3, scope)], ..street(positions, 1.0, 2) };
        let failure = refusal(&problem).no_route.unwrap();
        assert!(failure.proved && failure.day == Some(0));
        (failure.least_budget, failure.least_is_proved)
    };
    // Either day alone needs 10, but only one of them can have the near stop.
    assert_eq!(least_budget(&[0.0, 5.0, 20.0]), (None, false));
    assert_eq!(least_budget(&[0.0, 5.0, -5.0]), (Some(10.0), true));
}

#[test]
fn hours_that_defeat_a_limit_name_that_limit() {
    let mut problem = street(&[0.0, 5.0], 20.0, 1);
    problem.limits.push(Limit::count("stopCount", 0..2, Scope::Trip(Bounds { least: 1.0, most: 1.0 })));
    problem.days[0].windows = Some(vec![vec![Window::ALWAYS], vec![Window { open: 50.0, close: 60.0 }]]);
    let error = refusal(&problem);
    assert_eq!(error.code, Code::Closed);
    assert_eq!(
        error.to_string(),
        "Opening hours leave no room for what stopCount asks for. Choose another time, or relax stopCount. \
         The least budget that would do is 55."
    );
}

#[test]
fn a_place_only_seems_to_fit_no_day_without_a_proof() {
    let words = |proved| Error::from(NoRoute { proved, ..NoRoute::new(Cause::FitsNoDay, [1]) }).to_string();
    assert!(words(true).contains("which fits no day's budget"));
    assert!(words(false).contains("which seems to fit no day's budget"));
}
