//! Seeded random problems and a brute-force oracle, for the tests of every solver.

use crate::Matrix;
use crate::problem::{Itinerary, Problem, Quota, Window};
use crate::random::Random;

/// Up to nine places: asymmetric, non-metric, with blocked legs, tiny or negative profits and exact fits.
pub fn random_problem(seed: u64) -> Problem {
    let random = &mut Random::new(seed, 1);
    let size = 2 + random.below(8);
    let points: Vec<(f64, f64)> = (0..size).map(|_| (random.unit() * 30.0, random.unit() * 30.0)).collect();
    let (layout, blocked) = (random.below(4), if random.chance(0.3) { 0.25 } else { 0.0 });
    let travel = Matrix::from_fn(size, |a, b| match layout {
        _ if random.chance(blocked) => f64::INFINITY,
        0 => (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1),
        1 => random.below(6) as f64,
        2 => random.unit() * 30.0,
        _ => random.unit().powi(3) * 100.0,
    });
    let (unit, lowest) = ([1.0, 1e-9, 1e6][random.below(3)], [0.0, 0.0, -0.4][random.below(3)]);
    let whole = random.chance(0.25);
    let profit_up_to = |most: f64, random: &mut Random| {
        let value = (lowest + random.unit()) * most;
        unit * if whole { (value * 3.0).round() } else { value }
    };
    let stays = [0.0, 15.0][random.below(2)];
    let pairs = Matrix::from_fn(size, |a, b| if a < b { profit_up_to(0.4, random) } else { 0.0 });
    let start = random.below(size);
    let mut problem = Problem {
        travel,
        stay: (0..size).map(|_| (random.unit() * stays).round()).collect(),
        profit: (0..size).map(|_| profit_up_to(1.0, random)).collect(),
        pair_profit: pairs.symmetric().ok().filter(|_| random.chance(0.6)),
        start,
        end: if random.chance(0.3) { start } else { random.below(size) },
        budget: f64::INFINITY,
        ..Problem::default()
    };
    let mut route: Vec<usize> = (0..size).filter(|&place| place != start && place != problem.end).collect();
    random.shuffle(&mut route);
    route.truncate(random.below(size));
    let route = [&[start], &route[..], &[problem.end]].concat();
    let cost = problem.check(&route).map_or(60.0, |itinerary| itinerary.cost);
    problem.budget = if random.chance(0.5) { cost } else { cost * (0.5 + random.unit()) };
    problem
}

/// A random problem in which a few profits, of either sign, are 10⁹ to 10¹⁴ times the rest.
pub fn random_mixed_problem(seed: u64) -> Problem {
    let mut problem = random_constrained_problem(seed);
    let (random, size) = (&mut Random::new(seed, 3), problem.size());
    let unit = problem.profit.iter().fold(1e-9, |most: f64, profit| most.max(profit.abs()));
    for _ in 0..=random.below(2) {
        let huge = unit * [1e9, 1e14, -1e9, -1e14, -1e14][random.below(5)];
        let (a, b) = (random.below(size), random.below(size));
        match &mut problem.pair_profit {
            Some(pairs) if a != b && random.chance(0.5) => (pairs[a][b], pairs[b][a]) = (huge, huge),
            _ => problem.profit[a] = huge,
        }
    }
    problem
}

/// A random problem with a random mix of required places, quotas, windows, stop counts and leg profits.
pub fn random_constrained_problem(seed: u64) -> Problem {
    let mut problem = random_problem(seed);
    let random = &mut Random::new(seed, 2);
    let size = problem.size();
    problem.budget *= 1.3;
    let some =
        |share: f64, random: &mut Random| (0..size).filter(|_| random.chance(share)).collect::<Vec<_>>();
    if random.chance(0.5) {
        problem.required = some(0.2, random);
    }
    for _ in 0..random.below(3) {
        problem.quotas.push(Quota { places: some(0.5, random), most: random.below(3) });
    }
    if random.chance(0.6) {
        let windows = |place| {
            if random.chance(if place == problem.start { 0.8 } else { 0.3 }) {
                return vec![Window::ALWAYS];
            }
            let mut times: Vec<f64> =
                (0..2 * random.below(4)).map(|_| (random.unit() * problem.budget).round()).collect();
            times.sort_by(f64::total_cmp);
            times.chunks(2).map(|pair| Window { open: pair[0], close: pair[1] }).collect()
        };
        problem.windows = Some((0..size).map(windows).collect());
    }
    if random.chance(0.3) {
        problem.min_stops = random.below(3);
        problem.max_stops = Some(problem.min_stops + random.below(3));
    }
    if random.chance(0.2) {
        let unit = problem.profit.iter().fold(0.0, |most: f64, profit| most.max(profit.abs()));
        problem.leg_profit = Some(Matrix::from_fn(size, |_, _| (random.unit() - 0.5) * unit));
    }
    problem
}

/// A round trip among points in a square of side 100.
pub fn scattered_problem(size: usize, budget: f64) -> Problem {
    let mut random = Random::new(7, 0);
    let points: Vec<(f64, f64)> = (0..size).map(|_| (random.unit() * 100.0, random.unit() * 100.0)).collect();
    let travel = Matrix::from_fn(size, |a, b| (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1));
    let profit = (0..size).map(|_| random.unit()).collect();
    Problem { travel, stay: vec![1.0; size], profit, budget, ..Problem::default() }
}

/// Whether two routes score the same but for rounding. Profits that neither earns play no part.
pub fn same_score(problem: &Problem, a: &Itinerary, b: &Itinerary) -> bool {
    let magnitude = |Itinerary { route, .. }: &Itinerary| {
        let stops = &route[1..route.len() - 1];
        let cell = |matrix: &Option<Matrix>, a: usize, b: usize| {
            matrix.as_ref().map_or(0.0, |cells| cells[a][b].abs())
        };
        let pairs =
            |stop: usize| stops.iter().map(|&other| cell(&problem.pair_profit, stop, other)).sum::<f64>();
        stops.iter().map(|&stop| problem.profit[stop].abs() + pairs(stop)).sum::<f64>()
            + route.windows(2).map(|leg| cell(&problem.leg_profit, leg[0], leg[1])).sum::<f64>()
    };
    (a.score - b.score).abs() <= 4e-15 * magnitude(a).max(magnitude(b))
}

/// The best route, and the quickest of those, by trying every order of every subset.
pub fn brute_force(problem: &Problem) -> Option<Itinerary> {
    fn extend(problem: &Problem, route: &mut Vec<usize>, found: &mut Vec<Itinerary>) {
        route.push(problem.end);
        found.extend(problem.check(route));
        route.pop();
        for place in 0..problem.size() {
            if place != problem.end && !route.contains(&place) {
                route.push(place);
                extend(problem, route, found);
                route.pop();
            }
        }
    }
    let mut found = Vec::new();
    extend(problem, &mut vec![problem.start], &mut found);
    let top = found.iter().max_by(|a, b| a.score.total_cmp(&b.score))?.clone();
    found
        .into_iter()
        .filter(|other| same_score(problem, other, &top))
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
}
