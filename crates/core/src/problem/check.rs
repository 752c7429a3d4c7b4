//! The route check. It shares no code with the solvers, and every route passes it before it is returned.

use super::{Problem, with_rounding};

/// When a route reaches one of its places, and for how long it waits and stays there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Timing {
    pub travel: f64,
    pub arrival: f64,
    pub wait: f64,
    pub stay: f64,
}

/// A route that has passed the check.
#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub route: Vec<usize>,
    pub timings: Vec<Timing>,
    pub score: f64,
    pub cost: f64,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("it does not run from the start to the end")]
    Endpoints,
    #[error("it names a place that is unknown or comes twice")]
    Repeat,
    #[error("it leaves out a required place")]
    Missing,
    #[error("it takes the waypoints in the wrong order")]
    Waypoints,
    #[error("it has too few or too many stops")]
    StopCount,
    #[error("it exceeds a quota")]
    Quota,
    #[error("it has a leg that cannot be travelled")]
    NoWay,
    #[error("it reaches a place that is closed")]
    Closed,
    #[error("it takes {0}, which is over the budget")]
    OverBudget(f64),
}

impl Problem {
    /// Checks `route` against every constraint, and works out its timetable and score from scratch.
    pub fn check(&self, route: &[usize]) -> Result<Itinerary, Violation> {
        let stops = self.stops_of(route)?;
        let timings = self.timetable(route)?;
        let cost = timings.last().map_or(0.0, |last| last.arrival + last.wait + last.stay);
        if cost > with_rounding(self.budget) {
            return Err(Violation::OverBudget(cost));
        }
        let score = self.score(route, &stops);
        Ok(Itinerary { route: route.to_vec(), timings, score, cost: cost.min(self.budget) })
    }

    fn stops_of(&self, route: &[usize]) -> Result<Vec<usize>, Violation> {
        let require = |holds: bool, violation| if holds { Ok(()) } else { Err(violation) };
        let [first, inner @ .., last] = route else { return Err(Violation::Endpoints) };
        require((*first, *last) == (self.start, self.end), Violation::Endpoints)?;
        let mut visited = vec![false; self.size()];
        (visited[self.start], visited[self.end]) = (true, true);
        for &place in inner {
            require(visited.get(place) == Some(&false), Violation::Repeat)?;
            visited[place] = true;
        }
        require(self.required.iter().all(|&place| visited[place]), Violation::Missing)?;
        let (waypoints, stops): (Vec<usize>, Vec<usize>) =
            inner.iter().partition(|place| self.waypoints.contains(place));
        require(waypoints == self.waypoints, Violation::Waypoints)?;
        let allowed = self.min_stops..=self.max_stops.unwrap_or(usize::MAX);
        require(allowed.contains(&stops.len()), Violation::StopCount)?;
        let mut is_stop = vec![false; self.size()];
        stops.iter().for_each(|&stop| is_stop[stop] = true);
        for quota in &self.quotas {
            let used = quota.places.iter().filter(|&&place| is_stop[place]).count();
            require(used <= quota.most, Violation::Quota)?;
        }
        Ok(stops)
    }

    fn timetable(&self, route: &[usize]) -> Result<Vec<Timing>, Violation> {
        let mut timings = Vec::with_capacity(route.len());
        let mut clock = 0.0;
        for (index, &place) in route.iter().enumerate() {
            let travel = if index == 0 { 0.0 } else { self.leg(route[index - 1], place) };
            if travel.is_infinite() {
                return Err(Violation::NoWay);
            }
            let arrival: f64 = clock + travel;
            let (wait, stay) = if index > 0 && place == self.start {
                (0.0, 0.0)
            } else {
                let stay = self.stay[place];
                let mut windows = self.windows_of(place).iter();
                let window =
                    windows.find(|window| arrival.max(window.open) + stay <= with_rounding(window.close));
                ((window.ok_or(Violation::Closed)?.open - arrival).max(0.0), stay)
            };
            timings.push(Timing { travel, arrival, wait, stay });
            clock = arrival + wait + stay;
        }
        Ok(timings)
    }

    fn score(&self, route: &[usize], stops: &[usize]) -> f64 {
        let mut score = 0.0;
        for (index, &stop) in stops.iter().enumerate() {
            score += self.profit[stop];
            if let Some(pairs) = &self.pair_profit {
                score += stops[..index].iter().map(|&earlier| pairs[earlier][stop]).sum::<f64>();
            }
        }
        if let Some(legs) = &self.leg_profit {
            score +=
                route.windows(2).filter(|leg| leg[0] != leg[1]).map(|leg| legs[leg[0]][leg[1]]).sum::<f64>();
        }
        score
    }
}
