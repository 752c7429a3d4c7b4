//! The route check. It shares no code with the solvers or the timeline, and runs on the timetable that the caller gets.

use super::timeline::MOST_LINGERING;
use super::{Day, Problem, Route, Scope, Timing, Window};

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
    #[error("its times do not add up")]
    Times,
    #[error("it takes {0}, which is over the budget")]
    OverBudget(f64),
}

fn require(holds: bool, violation: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(violation) }
}

impl Problem {
    /// Checks which places are the stops of which day, and their order.
    pub fn check_stops(&self, routes: &[Vec<usize>]) -> Result<(), Violation> {
        self.check_limits(&self.days_of_stops(routes)?)
    }

    /// Checks that a day's times follow one from another, and keep its stays, windows, breaks and budget.
    pub fn check_times(&self, day: &Day, route: &Route) -> Result<(), Violation> {
        self.check_times_by(day, route, |index| Some(self.leg(route.places[index - 1], route.places[index])))
    }

    /// `leg` gives the time of the leg to each position. None is for one by a timetable, which has a check of its own.
    pub(super) fn check_times_by(
        &self,
        day: &Day,
        route: &Route,
        leg: impl Fn(usize) -> Option<f64>,
    ) -> Result<(), Violation> {
        require(route.timings.len() == route.places.len(), Violation::Times)?;
        let mut clock = if self.may_start_later { route.timings[0].arrival.max(0.0) } else { 0.0 };
        let (mut pauses, mut taken) = (route.pauses.iter().peekable(), vec![false; day.breaks.len()]);
        for (index, (&place, timing)) in route.places.iter().zip(&route.timings).enumerate() {
            let travel = if index == 0 { 0.0 } else { leg(index).unwrap_or(timing.travel) };
            require(travel.is_finite(), Violation::NoWay)?;
            let is_return = index > 0 && place == day.start;
            let least = if is_return { 0.0 } else { self.stay[place] };
            let most = if is_return { 0.0 } else { least + self.stretch_of(place).most() };
            let may_linger = most > least && index + 1 < route.places.len() && leg(index + 1).is_none();
            let most = most + if may_linger { MOST_LINGERING } else { 0.0 };
            clock = self.follow(clock, travel, (least, most), timing)?;
            let is_open = day.windows_of(place).iter().any(|window| self.holds(window, timing));
            require(is_return || is_open, Violation::Closed)?;
            while let Some(pause) =
                pauses.next_if(|pause| pause.after == index && index + 1 < route.places.len())
            {
                let wanted = day.breaks.get(pause.index).ok_or(Violation::Break)?;
                clock = self.follow(clock, 0.0, (wanted.length, wanted.length), &pause.timing)?;
                let is_new = !std::mem::replace(&mut taken[pause.index], true);
                require(is_new && self.holds(&wanted.window, &pause.timing), Violation::Break)?;
            }
        }
        require(pauses.next().is_none() && !taken.contains(&false), Violation::Break)?;
        require(self.is_by(clock, day.budget), Violation::OverBudget(clock))
    }

    /// When the visit ends, if it follows one that ended at `clock`.
    fn follow(
        &self,
        clock: f64,
        travel: f64,
        (least, most): (f64, f64),
        timing: &Timing,
    ) -> Result<f64, Violation> {
        let adds_up = timing.travel == travel && timing.arrival == clock + travel && timing.wait >= 0.0;
        require(adds_up && timing.stay >= least && self.is_by(timing.stay, most), Violation::Times)?;
        Ok(timing.arrival + timing.wait + timing.stay)
    }

    fn holds(&self, window: &Window, timing: &Timing) -> bool {
        let begin = timing.arrival + timing.wait;
        self.is_by(window.open, begin) && self.is_by(begin + timing.stay, window.close)
    }

    /// Allows for what rounding can add to a sum, so that an exact fit fits in any order of addition. Stays that
    /// grow, and a start that moves, are worked out by differences, and so carry more of it.
    fn is_by(&self, time: f64, limit: f64) -> bool {
        let is_rigid = self.stretch.is_empty() && !self.may_start_later;
        time <= limit * (1.0 + 1e-12) + if is_rigid { 0.0 } else { 1e-8 }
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
}
