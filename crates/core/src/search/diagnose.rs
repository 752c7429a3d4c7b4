//! Finds the constraint that leaves a problem without a trip, by lifting one after the other.

use std::time::{Duration, Instant};

use super::first_route;
use super::options::SearchOptions;
use super::strategy::Strategy;
use crate::problem::{Day, Graph, Itinerary, Problem, Scope, Window};
use crate::{Cause, Control, NoRoute};

/// The reason is worth this much time past a deadline, or this much in all without one.
const GRACE: Duration = Duration::from_millis(50);
const PATIENCE: Duration = Duration::from_secs(2);

/// The contradictions that need no search.
pub fn check_limits(problem: &Problem) -> Result<(), NoRoute> {
    let required = problem.required_stops();
    for limit in problem.limits.iter().filter(|limit| !required.is_empty() || limit.has_least()) {
        let bounds = limit.scope.bounds();
        let (least, most) =
            bounds.iter().fold((0.0, 0.0), |sums, bounds| (sums.0 + bounds.least, sums.1 + bounds.most));
        let members = || limit.weights.iter().filter(|entry| entry.1 > 0.0 && !problem.is_endpoint(entry.0));
        let forced = || members().filter(|entry| required.contains(&entry.0));
        let weight = forced().fold(0.0, |sum, entry| sum + entry.1);
        if weight > most * (1.0 + 1e-9) {
            return Err(NoRoute::new(
                Cause::OverLimit { limit: limit.name, weight, most },
                forced().map(|entry| entry.0),
            ));
        }
        let weight = members().fold(0.0, |sum, entry| sum + entry.1).min(most);
        if weight < least * (1.0 - 1e-9) {
            return Err(NoRoute::new(Cause::UnderLimit { limit: limit.name, weight, least }, []));
        }
    }
    Ok(())
}

/// The control for finding a reason, once a search has had its time.
pub fn with_grace(control: &Control) -> Control {
    let now = Instant::now();
    control.until(Some(control.deadline().map_or(now + PATIENCE, |deadline| deadline.max(now) + GRACE)))
}

/// Why the search found no trip; or a trip after all, if the quickest fits. `proved` is the search's own verdict.
pub fn why_no_route(problem: &Problem, proved: bool, control: &Control) -> Result<Itinerary, NoRoute> {
    let plain = problem.constraints();
    let diagnosis = Diagnosis { problem: &plain, control: &with_grace(control), proved };
    let routes =
        if problem.days.len() == 1 { diagnosis.of_one_day()? } else { Err(diagnosis.of_several_days())? };
    problem.itinerary(&routes).map_err(|_| diagnosis.unknown())
}

struct Diagnosis<'a> {
    /// Without profits, so that the best trip is the quickest.
    problem: &'a Problem,
    control: &'a Control,
    proved: bool,
}

impl Diagnosis<'_> {
    fn of_one_day(&self) -> Result<Vec<Vec<usize>>, NoRoute> {
        let Some((quickest, least_is_proved)) = self.quickest() else {
            return Err(self.of_one_endless_day());
        };
        let (problem, day) = (self.problem, &self.problem.days[0]);
        if problem.itinerary(&quickest.places()).is_ok() {
            return Ok(quickest.places());
        }
        let cause = if self.is_for_opening_hours() {
            let is_to_blame =
                |place: &usize| self.has_route(|problem| open_all_day(problem, *place)) == Some(true);
            self.closed([day.start, day.end].into_iter().chain(problem.required_stops()).find(is_to_blame))
        } else {
            self.short_of_time()
        };
        Err(NoRoute {
            budget: Some(day.budget),
            least_budget: Some(quickest.cost),
            proved: self.proved || least_is_proved,
            least_is_proved,
            ..cause
        })
    }

    /// The cause in one day or one place if it lies there.
    fn of_several_days(&self) -> NoRoute {
        let problem = self.problem;
        for (index, day) in problem.days.iter().enumerate() {
            let alone = alone(problem, index, day);
            let diagnosis = Diagnosis { problem: &alone, proved: true, ..*self };
            if diagnosis.has_route(|_| ()) == Some(false)
                && let Err(failure) = diagnosis.of_one_day()
            {
                // The day alone had the pick of all places, and no share in what the whole trip needs.
                let least_budget = failure.least_budget.filter(|&least| self.would_do(day.budget, least));
                let least_is_proved = failure.least_is_proved && least_budget.is_some();
                return NoRoute { day: Some(index), least_budget, least_is_proved, ..failure };
            }
        }
        let mut each_fits = true;
        for place in problem.required_stops() {
            let fits = self.has_route(|problem| relax(problem, &[place], true, true));
            if fits == Some(false) {
                return match self.fits_without_hours(place, true) {
                    Some(true) => self.closed(Some(place)),
                    Some(false) if self.fits(&[place], false) == Some(false) => {
                        NoRoute::new(Cause::OutOfReach, [place])
                    }
                    Some(false) => NoRoute::new(Cause::FitsNoDay, [place]),
                    None => NoRoute::new(Cause::Unknown, []),
                };
            }
            each_fits &= fits.is_some();
        }
        let cause = if self.is_for_order() {
            NoRoute::new(Cause::Order, problem.order.iter().copied())
        } else if self.has_route(lift_budgets) == Some(true) {
            self.short_of_time()
        } else {
            return self.at_any_budget(each_fits);
        };
        NoRoute { proved: self.proved, ..cause }
    }

    /// The quickest trip found at any budget, and whether none is quicker.
    fn quickest(&self) -> Option<(Itinerary, bool)> {
        let within = |budget: f64| {
            let mut problem = self.problem.clone();
            problem.days[0].budget = budget;
            let graph = Graph { ignores_travel: true, ..Graph::new(&problem) };
            let outcome = Strategy::new(&graph, &SearchOptions::default(), self.control).quickest();
            Some((problem.itinerary(&graph.places_of(&outcome.best?.routes)).ok()?, outcome.ties_settled))
        };
        let first = within(f64::INFINITY)?;
        // Beside a huge leg that stands for "no way", all real times tie. A real budget brings them to scale.
        let has_huge_leg =
            self.problem.travel.cells().iter().any(|time| time.is_finite() && *time > 1e3 * first.0.cost);
        has_huge_leg.then(|| within(first.0.cost)).flatten().or(Some(first))
    }

    /// Whether there is a trip once `change` is made. None if that is not known.
    fn has_route(&self, change: impl FnOnce(&mut Problem)) -> Option<bool> {
        if self.control.should_stop() {
            return None;
        }
        let mut problem = self.problem.clone();
        change(&mut problem);
        let outcome = first_route::find(&Graph::new(&problem), false, self.control);
        (outcome.best.is_some() || outcome.proved).then_some(outcome.best.is_some())
    }

    /// Whether the trip has a route once the days with this budget have `least` instead.
    fn would_do(&self, budget: f64, least: f64) -> bool {
        let raise = |problem: &mut Problem| {
            problem.days.iter_mut().filter(|day| day.budget == budget).for_each(|day| day.budget = least);
        };
        self.has_route(raise) == Some(true)
    }

    /// Whether some budget gives a trip with just these required places. None if that is not known.
    fn fits(&self, required: &[usize], with_hours: bool) -> Option<bool> {
        self.has_route(|problem| relax(problem, required, with_hours, false))
    }

    /// For a required place that is known not to fit with the opening hours.
    fn fits_without_hours(&self, place: usize, with_budgets: bool) -> Option<bool> {
        if !self.has_hours() {
            return Some(false);
        }
        self.has_route(|problem| relax(problem, &[place], false, with_budgets))
    }

    fn has_hours(&self) -> bool {
        self.problem.days.iter().any(|day| day.windows.is_some())
    }

    fn is_for_opening_hours(&self) -> bool {
        self.has_hours() && self.has_route(lift_hours) == Some(true)
    }

    fn is_for_order(&self) -> bool {
        let free = |problem: &mut Problem| {
            (problem.required, problem.order) = (problem.required_stops(), Vec::new())
        };
        self.problem.order.len() > 1 && self.has_route(free) == Some(true)
    }

    /// For one day with no known trip at any budget.
    fn of_one_endless_day(&self) -> NoRoute {
        let (problem, day, required) = (self.problem, &self.problem.days[0], self.problem.required_stops());
        let is_shut = |&place: &usize| {
            day.windows_of(place)
                .iter()
                .all(|window| window.close - window.open < problem.stay[place] * (1.0 - 1e-9))
        };
        if let Some(place) = [day.start, day.end].into_iter().chain(required.iter().copied()).find(is_shut) {
            return self.closed(Some(place));
        }
        match self.fits(&[], false) {
            Some(false) => return NoRoute::new(Cause::NoWay, [day.start, day.end]),
            Some(true) if self.fits(&[], true) == Some(false) => return self.closed(Some(day.end)),
            _ => (),
        }
        let mut each_fits = true;
        for place in required {
            let fits = self.fits(&[place], true);
            if fits == Some(false) {
                return match self.fits_without_hours(place, false) {
                    Some(true) => self.closed(Some(place)),
                    Some(false) => NoRoute::new(Cause::OutOfReach, [place]),
                    None => NoRoute::new(Cause::Unknown, []),
                };
            }
            each_fits &= fits.is_some();
        }
        self.at_any_budget(each_fits)
    }

    /// For a problem with no known trip at any budget. `each_fits` says that each required place is known to fit alone.
    fn at_any_budget(&self, each_fits: bool) -> NoRoute {
        let (problem, required) = (self.problem, self.problem.required_stops());
        let fails_with = |change: &dyn Fn(&mut Problem)| {
            let changed = |problem: &mut Problem| {
                lift_budgets(problem);
                change(problem);
            };
            self.has_route(changed) == Some(false)
        };
        let all_fit = self.fits(&required, true);
        if all_fit == Some(false) {
            match each_fits {
                true => NoRoute::new(Cause::RequiredTogether, required),
                false => NoRoute::new(Cause::Unknown, []),
            }
        } else if all_fit == Some(true) && problem.order.len() > 1 && fails_with(&lift_limits) {
            NoRoute::new(Cause::Order, problem.order.iter().copied())
        } else if !self.limit_names(|_| true).is_empty() && fails_with(&|_| ()) {
            NoRoute::new(Cause::Limits(self.limit_names(|_| true)), [])
        } else {
            self.unknown()
        }
    }

    fn short_of_time(&self) -> NoRoute {
        let required = self.problem.required_stops();
        NoRoute::new(
            Cause::Budget { required: !required.is_empty(), limits: self.limit_names(|has_least| has_least) },
            required,
        )
    }

    fn closed(&self, place: Option<usize>) -> NoRoute {
        let required = self.problem.required_stops();
        let cause = match place {
            Some(place) => Cause::Closed { required: required.contains(&place), limits: Vec::new() },
            None => Cause::Closed {
                required: !required.is_empty(),
                limits: self.limit_names(|has_least| has_least),
            },
        };
        NoRoute::new(cause, place)
    }

    fn unknown(&self) -> NoRoute {
        NoRoute { proved: self.proved, ..NoRoute::new(Cause::Unknown, []) }
    }

    /// Breaks count as a limit with a least.
    fn limit_names(&self, wanted: impl Fn(bool) -> bool) -> Vec<&'static str> {
        let mut names: Vec<_> = self
            .problem
            .limits
            .iter()
            .filter(|limit| wanted(limit.has_least()))
            .map(|limit| limit.name)
            .collect();
        names.extend(self.problem.days.iter().any(|day| !day.breaks.is_empty()).then_some("breaks"));
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// One day as a problem of its own, with what it must meet whatever the other days do.
fn alone(problem: &Problem, index: usize, day: &Day) -> Problem {
    let mut alone =
        Problem { days: vec![day.clone()], required: Vec::new(), order: Vec::new(), ..problem.clone() };
    for limit in &mut alone.limits {
        match &mut limit.scope {
            Scope::Trip(bounds) => bounds.least = 0.0,
            Scope::Days(bounds) => *bounds = vec![bounds[index]],
        }
    }
    // The other days' endpoints are still no stops.
    for place in (0..problem.size())
        .filter(|&place| problem.is_endpoint(place) && place != day.start && place != day.end)
    {
        (0..problem.size()).for_each(|from| alone.travel[from][place] = f64::INFINITY);
    }
    alone
}

/// Keeps only these required places, in any order, and no limits or breaks.
fn relax(problem: &mut Problem, required: &[usize], with_hours: bool, with_budgets: bool) {
    (problem.required, problem.order) = (required.to_vec(), Vec::new());
    lift_limits(problem);
    if !with_hours {
        lift_hours(problem);
    }
    if !with_budgets {
        lift_budgets(problem);
    }
}

fn lift_limits(problem: &mut Problem) {
    problem.limits.clear();
    problem.days.iter_mut().for_each(|day| day.breaks.clear());
}

fn lift_hours(problem: &mut Problem) {
    problem.days.iter_mut().for_each(|day| day.windows = None);
}

fn lift_budgets(problem: &mut Problem) {
    problem.days.iter_mut().for_each(|day| day.budget = f64::INFINITY);
}

fn open_all_day(problem: &mut Problem, place: usize) {
    problem
        .days
        .iter_mut()
        .flat_map(|day| &mut day.windows)
        .for_each(|windows| windows[place] = vec![Window::ALWAYS]);
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::{Matrix, Scheduler};

    /// Stops the work at a chosen look at the clock.
    struct Countdown(AtomicUsize, Control);

    impl Scheduler for Countdown {
        fn pause(&self) {
            if self.0.fetch_sub(1, Relaxed) == 0 {
                self.1.cancel();
            }
        }

        fn width(&self) -> usize {
            1
        }

        fn run(&self, parts: usize, part: &(dyn Fn(usize) + Sync)) {
            (0..parts).for_each(part);
        }
    }

    #[test]
    fn running_out_of_time_does_not_blame_opening_hours() {
        for (days, distance, cause) in [
            (2, 9.0, Cause::FitsNoDay),
            (2, f64::INFINITY, Cause::OutOfReach),
            (1, f64::INFINITY, Cause::OutOfReach),
        ] {
            for windows in [None, Some(vec![vec![Window::ALWAYS]; 2])] {
                let problem = Problem {
                    travel: Matrix::from_fn(2, |_, _| distance),
                    stay: vec![0.0; 2],
                    days: vec![Day { budget: 1.0, profit: vec![0.0; 2], windows, ..Day::default() }; days],
                    required: vec![1],
                    ..Problem::default()
                };
                let after = |looks: usize| {
                    let control = Control::default();
                    let countdown = Box::leak(Box::new(Countdown(looks.into(), control.clone())));
                    why_no_route(&problem, true, &control.scheduled_by(countdown)).unwrap_err().cause
                };
                assert!((0..40).map(after).all(|cause| !matches!(cause, Cause::Closed { .. })));
                assert_eq!(after(usize::MAX), cause);
            }
        }
    }
}
