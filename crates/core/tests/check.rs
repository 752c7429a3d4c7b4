//! The route check, on examples worked by hand.

use triprec_core::Matrix;
use triprec_core::problem::{Bounds, Break, Day, Limit, Problem, Scope, Violation, Window};
use triprec_core::testing::random_problem_with_breaks;

fn four_places(days: usize) -> Problem {
    let always = vec![Window::ALWAYS];
    let lunch_break = vec![Window { open: 0.0, close: 12.0 }, Window { open: 20.0, close: 30.0 }];
    let windows = Some(vec![always.clone(), lunch_break, always, Vec::new()]);
    Problem {
        travel: Matrix::from_fn(4, |_, _| 5.0),
        stay: vec![2.0, 6.0, 1.0, 1.0],
        pair_profit: Some(Matrix::from_fn(4, |_, _| 0.5)),
        days: vec![
            Day {
                start: 0,
                end: 0,
                budget: 37.0,
                profit: vec![100.0, 3.0, 4.0, 5.0],
                windows,
                breaks: Vec::new()
            };
            days
        ],
        ..Problem::default()
    }
}

#[test]
fn it_works_out_a_timetable_and_catches_each_violation() {
    let mut problem = four_places(1);
    // Leave at 2, arrive at 7: too late for 6 before 12, so wait until 20. Then 26 + 5 + 1 + 5.
    let trip = problem.itinerary(&[vec![0, 1, 2, 0]]).unwrap();
    assert_eq!((trip.routes[0].timings[1].wait, trip.cost, trip.travel, trip.score), (13.0, 37.0, 15.0, 7.5));

    let refusal = |problem: &Problem, route: &[usize]| problem.itinerary(&[route.to_vec()]).unwrap_err();
    assert_eq!(refusal(&problem, &[0, 1]), Violation::Endpoints);
    assert_eq!(refusal(&problem, &[0, 2, 2, 0]), Violation::Repeat);
    assert_eq!(refusal(&problem, &[0, 3, 0]), Violation::Closed);
    problem.days[0].budget = 36.9;
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::OverBudget(37.0));
    problem.travel[1][2] = f64::INFINITY;
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::NoWay);
    let scope = Scope::Trip(Bounds { least: 1.0, most: 3.0 });
    problem.limits.push(Limit { name: "money", weights: vec![(1, 2.5), (2, 1.0)], scope });
    assert_eq!(refusal(&problem, &[0, 1, 2, 0]), Violation::Limit("money"));
    assert_eq!(refusal(&problem, &[0, 0]), Violation::Limit("money"));
    problem.required.push(1);
    assert_eq!(refusal(&problem, &[0, 2, 0]), Violation::Missing);
}

#[test]
fn each_day_has_its_own_clock_profits_and_limits() {
    let mut problem = four_places(2);
    (problem.days[1].profit[2], problem.travel_price, problem.order) = (9.0, 0.25, vec![1, 2]);
    let routes = problem.split(&[0, 1, 0, 0, 2, 0]).unwrap();
    // 3 + 9 and the pair, less a quarter of 20. Day 1 ends at 31, and day 2 at 13.
    let trip = problem.itinerary(&routes).unwrap();
    assert_eq!((trip.score, trip.cost), (7.5, 44.0));
    assert_eq!(problem.itinerary(&[vec![0, 2, 0], vec![0, 1, 0]]), Err(Violation::Order));
    assert_eq!(problem.itinerary(&[vec![0, 1, 2, 0], vec![0, 2, 0]]), Err(Violation::Repeat));
    problem.limits.push(Limit::count("a cap", [1, 2], Scope::Days(vec![Bounds::FREE, Bounds::at_most(0.0)])));
    assert_eq!(problem.itinerary(&routes), Err(Violation::Limit("a cap")));
}

/// Against trying every place for each break, in every order.
#[test]
fn breaks_are_taken_where_they_end_the_day_soonest() {
    fn soonest(problem: &Problem, route: &[usize], clock: f64, breaks: &[Break]) -> f64 {
        let fit = |clock: f64, length: f64, windows: &[Window]| {
            let ends = windows.iter().map(|window| (clock.max(window.open) + length, window.close));
            ends.filter(|(end, close)| end <= close).map(|end| end.0).fold(f64::INFINITY, f64::min)
        };
        let (day, &[here, next, ..]) = (&problem.days[0], route) else { unreachable!() };
        let arrival = clock + problem.leg(here, next);
        let left =
            if next == day.start { arrival } else { fit(arrival, problem.stay[next], day.windows_of(next)) };
        let straight_on = match route.len() {
            2 if breaks.is_empty() => left,
            2 => f64::INFINITY,
            _ => soonest(problem, &route[1..], left, breaks),
        };
        let rested = |index: usize| {
            let mut others = breaks.to_vec();
            let Break { window, length } = others.remove(index);
            soonest(problem, route, fit(clock, length, &[window]), &others)
        };
        (0..breaks.len()).map(rested).fold(straight_on, f64::min)
    }
    let mut feasible = 0;
    for seed in (0..3000).filter(|seed| seed % 3 > 0) {
        let problem = Problem {
            required: Vec::new(),
            order: Vec::new(),
            limits: Vec::new(),
            ..random_problem_with_breaks(seed)
        };
        let day = &problem.days[0];
        let stops = (0..problem.size()).filter(|&place| !problem.is_endpoint(place)).take(seed as usize % 5);
        let route: Vec<usize> = [day.start].into_iter().chain(stops).chain([day.end]).collect();
        let stay = problem.stay[day.start];
        let first = day.windows_of(day.start).iter().find(|window| window.open + stay <= window.close);
        let finish =
            soonest(&problem, &route, first.map_or(f64::INFINITY, |window| window.open + stay), &day.breaks);
        match problem.itinerary(&[route]) {
            Ok(itinerary) => {
                assert!((itinerary.cost - finish).abs() < 1e-9, "seed {seed}");
                assert_eq!(itinerary.routes[0].pauses.len(), day.breaks.len());
                feasible += usize::from(!day.breaks.is_empty());
            }
            Err(_) => assert!(finish > day.budget, "seed {seed}"),
        }
    }
    assert!(feasible > 200);
}
