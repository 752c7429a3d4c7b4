//! The route check. It shares no code with the solvers, and every trip passes it before it is returned.

use super::{Day, Problem, Scope};

/// When a route reaches one of its places, and for how long it waits and stays there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Timing {
    pub travel: f64,
    pub arrival: f64,
    pub wait: f64,
    pub stay: f64,
}

/// One day's places, endpoints included.
#[derive(Debug, Clone, PartialEq)]
pub struct Route {
    pub places: Vec<usize>,
    pub timings: Vec<Timing>,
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
        let mut timings = Vec::with_capacity(places.len());
        let mut clock = 0.0;
        for (index, &place) in places.iter().enumerate() {
            let travel = if index == 0 { 0.0 } else { self.leg(places[index - 1], place) };
            require(travel.is_finite(), Violation::NoWay)?;
            let arrival: f64 = clock + travel;
            let (wait, stay) = if index > 0 && place == day.start {
                (0.0, 0.0)
            } else {
                let stay = self.stay[place];
                let mut windows = day.windows_of(place).iter();
                let window =
                    windows.find(|window| arrival.max(window.open) + stay <= with_rounding(window.close));
                ((window.ok_or(Violation::Closed)?.open - arrival).max(0.0), stay)
            };
            timings.push(Timing { travel, arrival, wait, stay });
            clock = arrival + wait + stay;
        }
        require(clock <= with_rounding(day.budget), Violation::OverBudget(clock))?;
        Ok(Route { places: places.to_vec(), timings, cost: clock.min(day.budget) })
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
