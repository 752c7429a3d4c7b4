//! The route check. It shares no code with the solvers, and every trip passes it before it is returned.

use super::{Day, Problem, Scope, Window};

/// When a route reaches one of its places, and for how long it waits and stays there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Timing {
    pub travel: f64,
    pub arrival: f64,
    pub wait: f64,
    pub stay: f64,
}

/// One of a day's breaks, as a route takes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pause {
    /// Its index among the day's breaks, and the position of the place where it is taken.
    pub index: usize,
    pub after: usize,
    pub timing: Timing,
}

/// One day's places, endpoints included.
#[derive(Debug, Clone, PartialEq)]
pub struct Route {
    pub places: Vec<usize>,
    pub timings: Vec<Timing>,
    /// In the order in which they are taken.
    pub pauses: Vec<Pause>,
    /// When it ends.
    pub cost: f64,
}

impl Route {
    pub fn stops(&self) -> &[usize] {
        &self.places[1..self.places.len() - 1]
    }
}

/// Routes that have passed the check, with their totals.
#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub routes: Vec<Route>,
    pub score: f64,
    pub travel: f64,
    pub cost: f64,
}

impl Itinerary {
    pub fn places(&self) -> Vec<Vec<usize>> {
        self.routes.iter().map(|route| route.places.clone()).collect()
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("it does not run from the start to the end")]
    Endpoints,
    #[error("it names a place that is unknown or comes twice")]
    Repeat,
    #[error("it leaves out a required place")]
    Missing,
    #[error("it takes the ordered places in the wrong order")]
    Order,
    #[error("it does not keep to {0}")]
    Limit(&'static str),
    #[error("it has a leg that cannot be travelled")]
    NoWay,
    #[error("it reaches a place that is closed")]
    Closed,
    #[error("it has no room for a break")]
    Break,
    #[error("it takes {0}, which is over the budget")]
    OverBudget(f64),
}

fn require(holds: bool, violation: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(violation) }
}

/// A time, widened by what rounding can add to a sum, so that an exact fit fits in any order of addition.
fn with_rounding(time: f64) -> f64 {
    time * (1.0 + 1e-12)
}

/// The timing of a stay in the first of `windows` that has room for it.
fn timing(travel: f64, arrival: f64, stay: f64, windows: &[Window]) -> Option<Timing> {
    let window =
        windows.iter().find(|window| arrival.max(window.open) + stay <= with_rounding(window.close))?;
    Some(Timing { travel, arrival, wait: (window.open - arrival).max(0.0), stay })
}

impl Timing {
    pub fn begin(&self) -> f64 {
        self.arrival + self.wait
    }

    pub fn departure(&self) -> f64 {
        self.begin() + self.stay
    }
}

impl Problem {
    /// Checks a route for each day against every constraint, and works out the timetable and the score from scratch.
    pub fn check(&self, routes: &[Vec<usize>]) -> Result<Itinerary, Violation> {
        let day_of = self.days_of_stops(routes)?;
        self.check_limits(&day_of)?;
        let timed = self.days.iter().zip(routes).map(|(day, places)| self.timetable(day, places));
        let routes = timed.collect::<Result<Vec<Route>, Violation>>()?;
        let travel = routes.iter().flat_map(|route| &route.timings).map(|timing| timing.travel).sum::<f64>();
        Ok(Itinerary {
            score: self.earnings(&routes) - self.travel_price * travel,
            cost: routes.iter().map(|route| route.cost).sum(),
            travel,
            routes,
        })
    }

    /// Cuts the days' routes, given end to end, apart again.
    pub fn split(&self, mut places: &[usize]) -> Result<Vec<Vec<usize>>, Violation> {
        let mut routes = Vec::new();
        for day in &self.days[..self.days.len() - 1] {
            let end =
                places.iter().skip(1).position(|&place| place == day.end).ok_or(Violation::Endpoints)?;
            let (route, rest) = places.split_at(end + 2);
            routes.push(route.to_vec());
            places = rest;
        }
        routes.push(places.to_vec());
        Ok(routes)
    }

    /// For each place, the day on which it is a stop.
    fn days_of_stops(&self, routes: &[Vec<usize>]) -> Result<Vec<Option<usize>>, Violation> {
        require(routes.len() == self.days.len(), Violation::Endpoints)?;
        let (mut day_of, mut ordered) = (vec![None; self.size()], Vec::new());
        for (index, (day, route)) in self.days.iter().zip(routes).enumerate() {
            let [first, stops @ .., last] = &route[..] else { return Err(Violation::Endpoints) };
            require((*first, *last) == (day.start, day.end), Violation::Endpoints)?;
            for &stop in stops {
                require(day_of.get(stop) == Some(&None) && !self.is_endpoint(stop), Violation::Repeat)?;
                day_of[stop] = Some(index);
            }
            ordered.extend(stops.iter().copied().filter(|stop| self.order.contains(stop)));
        }
        let is_visited = |&place: &usize| day_of[place].is_some() || self.is_endpoint(place);
        require(self.required.iter().chain(&self.order).all(is_visited), Violation::Missing)?;
        require(ordered == self.order, Violation::Order)?;
        Ok(day_of)
    }

    fn check_limits(&self, day_of: &[Option<usize>]) -> Result<(), Violation> {
        for limit in &self.limits {
            for (index, bounds) in limit.scope.bounds().iter().enumerate() {
                let counts = |day: usize| day == index || matches!(limit.scope, Scope::Trip(_));
                let stops = limit.weights.iter().filter(|entry| day_of[entry.0].is_some_and(counts));
                let sum: f64 = stops.map(|entry| entry.1).sum();
                let within = sum >= bounds.least * (1.0 - 1e-9) && sum <= bounds.most * (1.0 + 1e-9);
                require(within, Violation::Limit(limit.name))?;
            }
        }
        Ok(())
    }

    fn timetable(&self, day: &Day, places: &[usize]) -> Result<Route, Violation> {
        let pauses = if day.breaks.is_empty() { Some(Vec::new()) } else { self.best_pauses(day, places) };
        let (mut timings, mut clock) = (Vec::with_capacity(places.len()), 0.0);
        for index in 0..places.len() {
            timings.push(self.visit(day, places, index, clock)?);
            let pause = pauses.iter().flatten().rfind(|pause| pause.after == index);
            clock = pause.map_or(timings[index], |pause| pause.timing).departure();
        }
        let pauses = pauses.ok_or(Violation::Break)?;
        require(clock <= with_rounding(day.budget), Violation::OverBudget(clock))?;
        Ok(Route { places: places.to_vec(), timings, pauses, cost: clock.min(day.budget) })
    }

    /// The visit at `index`, where the place before it is left at `clock`.
    fn visit(&self, day: &Day, places: &[usize], index: usize, clock: f64) -> Result<Timing, Violation> {
        let place = places[index];
        let travel = if index == 0 { 0.0 } else { self.leg(places[index - 1], place) };
        require(travel.is_finite(), Violation::NoWay)?;
        let is_return = index > 0 && place == day.start;
        let (stay, windows) =
            if is_return { (0.0, &[Window::ALWAYS][..]) } else { (self.stay[place], day.windows_of(place)) };
        timing(travel, clock + travel, stay, windows).ok_or(Violation::Closed)
    }

    /// The way of taking all the day's breaks that ends it soonest, and of several, the one that takes them first.
    fn best_pauses(&self, day: &Day, places: &[usize]) -> Option<Vec<Pause>> {
        // For each set of breaks, as bits: the quickest way to have come this far with them taken.
        let mut ways: Vec<Option<(f64, Vec<Pause>)>> = vec![None; 1 << day.breaks.len()];
        ways[0] = Some((0.0, Vec::new()));
        for after in 0..places.len() {
            for way in &mut ways {
                *way = way.take().and_then(|(clock, pauses)| {
                    Some((self.visit(day, places, after, clock).ok()?.departure(), pauses))
                });
            }
            for taken in (0..ways.len()).filter(|_| after + 1 < places.len()) {
                for (index, next) in day.breaks.iter().enumerate().filter(|next| taken >> next.0 & 1 == 0) {
                    let Some((clock, pauses)) = &ways[taken] else { break };
                    let Some(timing) = timing(0.0, *clock, next.length, &[next.window]) else { continue };
                    let (set, ends) = (taken | 1 << index, timing.departure());
                    if ways[set].as_ref().is_none_or(|known| ends < known.0 * (1.0 - 1e-14)) {
                        ways[set] = Some((ends, [&pauses[..], &[Pause { index, after, timing }]].concat()));
                    }
                }
            }
        }
        Some(ways.pop()??.1)
    }

    fn earnings(&self, routes: &[Route]) -> f64 {
        let (mut sum, mut earlier) = (0.0, Vec::<usize>::new());
        for (day, route) in self.days.iter().zip(routes) {
            for &stop in route.stops() {
                sum += day.profit[stop];
                if let Some(pairs) = &self.pair_profit {
                    sum += earlier.iter().map(|&other| pairs[stop][other]).sum::<f64>();
                    earlier.push(stop);
                }
            }
            if let Some(legs) = &self.leg_profit {
                let travelled = route.places.windows(2).filter(|leg| leg[0] != leg[1]);
                sum += travelled.map(|leg| legs[leg[0]][leg[1]]).sum::<f64>();
            }
        }
        sum
    }
}
