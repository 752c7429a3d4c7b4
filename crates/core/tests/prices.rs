//! Problems with prices: the timeline against a table of every minute, and the searches against brute force.

use triprec_core::Control;
use triprec_core::problem::{Problem, Slot};
use triprec_core::search::{self, Preset, SearchOptions, Solver};
use triprec_core::testing::{Oracle, random_priced_problem};

/// The best that a day's legs, stays, waits, slots and meals come to, from trying every whole minute for each.
fn by_the_minute(problem: &Problem, day: usize, places: &[usize]) -> f64 {
    let (own, prices) = (&problem.days[day], problem.prices.as_ref().unwrap());
    let minutes = own.budget as usize + 1;
    // For each time of leaving, the meals had, and whether the break is taken.
    let blank = || vec![[[f64::NEG_INFINITY; 2]; 4]; minutes];
    let step = |from: &[[[f64; 2]; 4]],
                to: &mut [[[f64; 2]; 4]],
                leg: f64,
                slot: Slot,
                stays: &[(f64, f64)],
                rests: usize| {
        for (left, meals, rested) in (0..minutes * 8).map(|at| (at / 8, at % 4, at / 4 % 2)) {
            let (arrival, worth) = (left as f64 + leg + slot.margin, from[left][meals][rested]);
            let begin = arrival.max(slot.open);
            for &(stay, earned) in stays.iter().filter(|_| begin <= slot.last_begin && rested + rests < 2) {
                if begin + stay <= slot.close.min(own.budget) {
                    let cost = slot.price
                        + prices.wait * (begin - arrival)
                        + prices.of_meals(meals as u8, slot.meals);
                    let cell = &mut to[(begin + stay) as usize][meals | slot.meals as usize][rested + rests];
                    *cell = cell.max(worth + earned - cost);
                }
            }
        }
    };
    let mut table = blank();
    (0..=problem.most_delay(day) as usize)
        .for_each(|delay| table[delay][prices.fixed_meals[day] as usize][0] = 0.0);
    let mut legs = 0.0;
    for (index, &place) in places.iter().enumerate() {
        let (from, stretch, mut next) = (places[index.max(1) - 1], problem.stretch[place], blank());
        let stay = |extra: usize| (problem.stay[place] + extra as f64, stretch.worth(extra as f64));
        let stays: Vec<_> = (0..=stretch.most() as usize).map(stay).collect();
        problem
            .slots(day, place)
            .for_each(|slot| step(&table, &mut next, problem.leg(from, place), slot, &stays, 0));
        (table, legs) = (next.clone(), legs + problem.leg_worth(from, place));
        for wanted in own.breaks.iter().filter(|_| index + 1 < places.len()) {
            step(&next, &mut table, 0.0, Slot::FREE.within(wanted.window), &[(wanted.length, 0.0)], 1);
        }
    }
    legs + table.iter().flatten().map(|worths| worths[own.breaks.len()]).fold(f64::NEG_INFINITY, f64::max)
}

#[test]
fn the_timeline_finds_the_best_stays_and_slots() {
    let mut compared = 0;
    for seed in 0..600 {
        let mut problem = random_priced_problem(seed);
        let Some(routes) = Oracle::new(&problem).map(|oracle| oracle.best.places()) else { continue };
        problem.days.iter_mut().for_each(|day| day.profit.fill(0.0));
        let prices = problem.prices.as_mut().unwrap();
        (prices.quotas, prices.neighbours) = (Vec::new(), Vec::new());
        let expected: f64 =
            routes.iter().enumerate().map(|(day, route)| by_the_minute(&problem, day, route)).sum();
        let score = problem.itinerary(&routes).unwrap().score;
        assert!((score - expected).abs() < 1e-6, "seed {seed}: {score} for {expected}");
        compared += 1;
    }
    assert!(compared > 300);
}

#[test]
fn the_searches_match_brute_force() {
    let (mut feasible, mut annealed) = (0, 0);
    for seed in 0..1500 {
        let problem = random_priced_problem(seed);
        problem.validate().unwrap();
        let solve = |solver| {
            search::solve(&problem, &SearchOptions { solver, ..Default::default() }, &Control::default())
        };
        let Some(oracle) = Oracle::new(&problem) else {
            assert!(solve(Solver::Auto).is_err(), "seed {seed}");
            continue;
        };
        for solver in [Solver::Exact, Solver::Auto] {
            let found = solve(solver).unwrap();
            assert!(found.optimal && oracle.has_top_score(&found.itinerary), "seed {seed}, {solver:?}");
        }
        feasible += 1;
        annealed += usize::from(oracle.has_top_score(&solve(Solver::Alns).unwrap().itinerary));
    }
    assert!(feasible > 800 && annealed * 100 >= feasible * 90, "{annealed} of {feasible}");
}

#[test]
fn a_frozen_problem_scores_its_trip_alike_and_allows_no_other_kind() {
    for seed in 0..400 {
        let problem = random_priced_problem(seed);
        let options = SearchOptions { preset: Preset::Paper, effort: 0.01, ..Default::default() };
        let Ok(found) = search::solve(&problem, &options, &Control::default()) else { continue };
        let frozen = problem.frozen(&found.itinerary);
        frozen.validate().unwrap();
        let again = frozen.itinerary(&found.itinerary.places()).unwrap();
        assert!((again.score - found.itinerary.score).abs() < 1e-6, "seed {seed}");
        assert!(problem.itinerary(&Oracle::new(&frozen).unwrap().best.places()).is_ok(), "seed {seed}");
        assert_eq!(Problem::decode(&problem.encode()).unwrap().days, problem.days);
    }
}
