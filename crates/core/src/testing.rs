//! Seeded random problems and a brute-force oracle, for the tests of every solver.

use crate::problem::curve::GRADES;
use crate::problem::{
    Bounds, Break, Day, Itinerary, Limit, Prices, Problem, Quota, Scope, Slot, Stretch, Window,
};
use crate::random::Random;
use crate::{Lists, Matrix};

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
    let stay = (0..size).map(|_| (random.unit() * stays).round()).collect();
    let profit = (0..size).map(|_| profit_up_to(1.0, random)).collect();
    let pair_profit = pairs.symmetric().ok().filter(|_| random.chance(0.6));
    let end = if random.chance(0.3) { start } else { random.below(size) };
    let days = vec![Day { start, end, budget: f64::INFINITY, profit, ..Day::default() }];
    let mut problem = Problem { travel, stay, pair_profit, days, ..Problem::default() };
    let mut route: Vec<usize> = (0..size).filter(|&place| place != start && place != end).collect();
    random.shuffle(&mut route);
    route.truncate(random.below(size));
    let cost = problem
        .itinerary(&[[&[start], &route[..], &[end]].concat()])
        .map_or(60.0, |itinerary| itinerary.cost);
    problem.days[0].budget = if random.chance(0.5) { cost } else { cost * (0.5 + random.unit()) };
    problem
}

fn largest_profit(problem: &Problem) -> f64 {
    problem.days[0].profit.iter().fold(1e-9, |most: f64, profit| most.max(profit.abs()))
}

/// A random problem with a random mix of required places, a fixed order, limits, windows, leg profits and priced travel.
pub fn random_constrained_problem(seed: u64) -> Problem {
    let mut problem = random_problem(seed);
    problem.days[0].budget *= 1.3;
    constrain(&mut problem, &mut Random::new(seed, 2));
    problem
}

/// The same on two or three days, which may differ in their endpoints, budgets, profits and windows.
pub fn random_problem_of_days(seed: u64) -> Problem {
    let (mut problem, random) = (random_problem(seed), &mut Random::new(seed, 4));
    let (size, are_alike) = (problem.size(), random.chance(0.4));
    for _ in 0..=random.below(2) {
        let mut day = problem.days[0].clone();
        if !are_alike {
            day.budget *= 0.5 + random.unit();
            day.end = if random.chance(0.3) { random.below(size) } else { day.end };
            day.start = if random.chance(0.3) { day.end } else { day.start };
            day.profit.iter_mut().for_each(|profit| *profit *= [1.0, 1.0, 0.5, 2.0][random.below(4)]);
        }
        problem.days.push(day);
    }
    constrain(&mut problem, random);
    if are_alike {
        problem.days = vec![problem.days[0].clone(); problem.days.len()];
    }
    problem
}

/// A problem with constraints, of one day or several, whose days have up to three breaks that may overlap.
pub fn random_problem_with_breaks(seed: u64) -> Problem {
    let mut problem =
        if seed.is_multiple_of(3) { random_problem_of_days(seed) } else { random_constrained_problem(seed) };
    let (random, are_alike) =
        (&mut Random::new(seed, 5), problem.days.iter().all(|day| *day == problem.days[0]));
    for day in &mut problem.days {
        day.budget = day.budget * 1.3 + 5.0;
        for _ in 0..[0, 1, 1, 1, 2, 2, 3][random.below(7)] {
            let [open, length, slack] =
                [0.7, 0.2, 0.5].map(|most| (random.unit() * most * day.budget).round());
            day.breaks.push(Break { window: Window { open, close: open + length + slack }, length });
        }
    }
    if are_alike {
        problem.days = vec![problem.days[0].clone(); problem.days.len()];
    }
    problem
}

fn constrain(problem: &mut Problem, random: &mut Random) {
    let (size, days, unit) = (problem.size(), problem.days.len(), largest_profit(problem));
    let some =
        |share: f64, random: &mut Random| (0..size).filter(|_| random.chance(share)).collect::<Vec<_>>();
    if random.chance(0.4) {
        problem.required = some(0.2, random);
    }
    if random.chance(0.2) {
        problem.order = some(0.4, random).into_iter().filter(|&place| !problem.is_endpoint(place)).collect();
        random.shuffle(&mut problem.order);
    }
    for _ in 0..random.below(3) {
        let weight = |random: &mut Random| [1.0, 1.0, 0.1, 0.7, 2.0][random.below(5)];
        let bounds = |random: &mut Random| {
            let least = if random.chance(0.2) { weight(random) } else { 0.0 };
            Bounds {
                least,
                most: if random.chance(0.2) { f64::INFINITY } else { least + random.below(3) as f64 },
            }
        };
        let weights = some(0.6, random).into_iter().map(|place| (place, weight(random))).collect();
        let scope = if random.chance(0.6) {
            Scope::Trip(bounds(random))
        } else {
            Scope::Days((0..days).map(|_| bounds(random)).collect())
        };
        problem.limits.push(Limit { name: "a limit", weights, scope });
    }
    if random.chance(0.25) {
        let least = random.below(3) as f64;
        problem.limits.push(Limit::count(
            "stopCount",
            0..size,
            Scope::Trip(Bounds { least, most: least + random.below(3) as f64 }),
        ));
    }
    let has_windows = random.chance(0.6);
    for day in problem.days.iter_mut().filter(|_| has_windows) {
        let windows = |place| {
            if random.chance(if place == day.start || place == day.end { 0.85 } else { 0.3 }) {
                return vec![Window::ALWAYS];
            }
            let mut times: Vec<f64> =
                (0..2 * random.below(4)).map(|_| (random.unit() * day.budget).round()).collect();
            times.sort_by(f64::total_cmp);
            times.chunks(2).map(|pair| Window { open: pair[0], close: pair[1] }).collect()
        };
        day.windows = Some((0..size).map(windows).collect());
    }
    if random.chance(0.2) {
        problem.leg_profit = Some(Matrix::from_fn(size, |_, _| (random.unit() - 0.5) * unit));
    }
    if random.chance(0.3) {
        problem.travel_price = unit * random.unit() / 30.0;
    }
}

/// A random problem in which a few profits, of either sign, are 10⁹ to 10¹³ times the rest.
pub fn random_mixed_problem(seed: u64) -> Problem {
    let mut problem =
        if seed.is_multiple_of(4) { random_problem_of_days(seed) } else { random_constrained_problem(seed) };
    let (random, size, unit) = (&mut Random::new(seed, 3), problem.size(), largest_profit(&problem));
    for _ in 0..=random.below(2) {
        let huge = unit * [1e9, 1e13, -1e9, -1e13, -1e13][random.below(5)];
        let (a, b) = (random.below(size), random.below(size));
        match &mut problem.pair_profit {
            Some(pairs) if a != b && random.chance(0.5) => (pairs[a][b], pairs[b][a]) = (huge, huge),
            _ => problem.days.iter_mut().for_each(|day| day.profit[a] = huge),
        }
    }
    problem
}

/// One or two days among up to six stops, with stays that stretch and every kind of price. Its times are whole.
pub fn random_priced_problem(seed: u64) -> Problem {
    let random = &mut Random::new(seed, 6);
    let days = 1 + random.below(2);
    let size = 2 * days + random.below(8 - days);
    let whole = |most: usize, random: &mut Random| random.below(most + 1) as f64;
    let travel =
        Matrix::from_fn(size, |_, _| if random.chance(0.05) { f64::INFINITY } else { whole(12, random) });
    let stretch = |random: &mut Random| {
        let mut extra = [0.0; GRADES];
        (1..GRADES).for_each(|grade| extra[grade] = extra[grade - 1] + whole(1, random) * whole(4, random));
        Stretch(extra)
    };
    let day = |day: usize, random: &mut Random| {
        let (budget, open, length) = (20.0 + whole(60, random), whole(30, random), whole(8, random));
        let window = Window { open, close: open + length + whole(30, random) };
        Day {
            start: 2 * day,
            end: 2 * day + 1,
            profit: (0..size).map(|_| random.unit() * 50.0 - 15.0).collect(),
            breaks: random.chance(0.3).then_some(Break { window, length }).into_iter().collect(),
            windows: None,
            budget,
        }
    };
    let mut problem = Problem {
        stay: (0..size).map(|_| whole(8, random)).collect(),
        stretch: (0..size).map(|_| stretch(random)).collect(),
        days: (0..days).map(|index| day(index, random)).collect(),
        may_start_later: random.chance(0.3),
        travel,
        ..Problem::default()
    };
    if random.chance(0.7) {
        constrain(&mut problem, random);
    }
    let slots = |random: &mut Random| {
        let count = random.below(4);
        let slot = |index: usize| {
            let (open, meals) = (whole(50, random), random.below(4) as u8);
            let (last_begin, close) = (open + whole(20, random), open + whole(40, random));
            let timed = Slot { open, last_begin, close, margin: whole(1, random) * 3.0, price: 0.0, meals };
            // A dearer slot is no fewer meals, so the cheapest that holds a visit is always the best.
            if index + 1 < count { Slot { meals: meals.min(1) * 2, ..timed } } else { Slot::FREE }
        };
        let mut slots: Vec<Slot> = (0..count).map(slot).collect();
        for index in 1..count {
            slots[index].meals |= slots[index - 1].meals | 1;
            slots[index].price = slots[index - 1].price + 3.0 + whole(20, random);
        }
        slots
    };
    let of_day = |random: &mut Random| {
        let mut lists = Lists::default();
        (0..size).for_each(|_| lists.push(slots(random)));
        lists
    };
    let quota = |random: &mut Random| Quota {
        places: (2 * days..size).filter(|_| random.chance(0.6)).collect(),
        days: (0..days).map(|_| random.below(3)).map(|least| (least, least + 1)).collect(),
        price: whole(15, random),
    };
    let pairs = (2 * days..size).flat_map(|a| (a + 1..size).map(move |b| (a, b, (a + b) as f64)));
    problem.travel_price = 1.0;
    problem.prices = Some(Prices {
        wait: random.unit(),
        slots: (0..days).map(|_| of_day(random)).collect(),
        repeated_meal: whole(30, random),
        fixed_meals: (0..days).map(|_| random.below(4) as u8).collect(),
        quotas: (0..random.below(3)).map(|_| quota(random)).collect(),
        neighbours: pairs.filter(|_| random.chance(0.3)).collect(),
    });
    problem
}

/// Round trips among points in a square of side 100.
pub fn scattered_problem(size: usize, days: usize, budget: f64) -> Problem {
    let mut random = Random::new(7, 0);
    let points: Vec<(f64, f64)> = (0..size).map(|_| (random.unit() * 100.0, random.unit() * 100.0)).collect();
    let travel = Matrix::from_fn(size, |a, b| (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1));
    let day = Day { profit: (0..size).map(|_| random.unit()).collect(), budget, ..Day::default() };
    Problem { travel, stay: vec![1.0; size], days: vec![day; days], ..Problem::default() }
}

/// What rounding can do to the trip's score. Profits that it does not earn play no part.
fn rounding(problem: &Problem, trip: &Itinerary) -> f64 {
    let cell =
        |matrix: &Option<Matrix>, a: usize, b: usize| matrix.as_ref().map_or(0.0, |cells| cells[a][b].abs());
    let stops = || trip.routes.iter().flat_map(|route| route.stops());
    let mut magnitude = problem.travel_price * trip.travel;
    for (day, route) in problem.days.iter().zip(&trip.routes) {
        for &stop in route.stops() {
            magnitude += day.profit[stop].abs()
                + stops().map(|&other| cell(&problem.pair_profit, stop, other)).sum::<f64>();
        }
        magnitude +=
            route.places.windows(2).map(|leg| cell(&problem.leg_profit, leg[0], leg[1])).sum::<f64>();
    }
    if problem.prices.is_some() { 1e-6 } else { 4e-15 * magnitude }
}

/// The truth about a problem, from trying every order of every subset on every day.
pub struct Oracle<'p> {
    problem: &'p Problem,
    /// A trip with the highest score, and the winner of the tie among those.
    top: Itinerary,
    pub best: Itinerary,
}

impl<'p> Oracle<'p> {
    /// None if the problem has no trip.
    pub fn new(problem: &'p Problem) -> Option<Self> {
        let mut found = Vec::new();
        extend(problem, &mut vec![vec![problem.days[0].start]], &mut found);
        let top = found.iter().max_by(|a, b| a.score.total_cmp(&b.score))?.clone();
        let mut oracle = Self { problem, best: top.clone(), top };
        for trip in found {
            if oracle.has_top_score(&trip) && !oracle.wins_the_tie(&trip, true) {
                oracle.best = trip;
            }
        }
        Some(oracle)
    }

    pub fn has_top_score(&self, trip: &Itinerary) -> bool {
        (self.top.score - trip.score).abs()
            <= rounding(self.problem, trip).max(rounding(self.problem, &self.top))
    }

    /// Whether the trip has the least travel among those of the top score, and then the least total time.
    pub fn is_best(&self, trip: &Itinerary) -> bool {
        self.has_top_score(trip) && !self.wins_the_tie(trip, false)
    }

    /// Whether the best so far has less travel than `trip`, or as much and less time.
    fn wins_the_tie(&self, trip: &Itinerary, or_equals: bool) -> bool {
        let (travel, time) = (self.best.travel - trip.travel, self.best.cost - trip.cost);
        travel < -1e-9 || (travel <= 1e-9 && time < if or_equals { 0.0 } else { -1e-9 })
    }
}

fn extend(problem: &Problem, routes: &mut Vec<Vec<usize>>, found: &mut Vec<Itinerary>) {
    let today = routes.len() - 1;
    routes[today].push(problem.days[today].end);
    if let Some(next) = problem.days.get(today + 1) {
        routes.push(vec![next.start]);
        extend(problem, routes, found);
        routes.pop();
    } else {
        found.extend(problem.itinerary(routes));
    }
    routes[today].pop();
    for place in (0..problem.size()).filter(|&place| !problem.is_endpoint(place)) {
        let least_time =
            |route: &[usize]| route.windows(2).map(|leg| problem.leg(leg[0], leg[1])).sum::<f64>();
        if routes.iter().all(|route| !route.contains(&place)) {
            routes[today].push(place);
            if least_time(&routes[today]) <= problem.days[today].budget * 1.001 {
                extend(problem, routes, found);
            }
            routes[today].pop();
        }
    }
}
