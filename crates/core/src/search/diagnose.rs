//! Finds the constraint that leaves a problem without a route, by lifting one after the other.

use std::time::{Duration, Instant};

use super::{first_route, strategy};
use crate::problem::{Graph, Itinerary, Problem, Window};
use crate::{Code, Control, Error, Result, ensure};

/// The reason is worth this much time past a deadline, or this much in all without one.
const GRACE: Duration = Duration::from_millis(50);
const PATIENCE: Duration = Duration::from_secs(2);

/// The message where it is proved that there is no route, and no one constraint is to blame.
pub const NO_ROUTE: &str = "No route meets all the constraints at once. Relax one of them.";

/// The contradictions that need no search.
pub fn check_counts(problem: &Problem) -> Result<()> {
    if problem.required.is_empty() && problem.min_stops == 0 {
        return Ok(());
    }
    let is_stop =
        |place: &usize| ![problem.start, problem.end].contains(place) && !problem.waypoints.contains(place);
    let mut is_required = vec![false; problem.size()];
    problem.required.iter().for_each(|place| is_required[*place] = is_stop(place));
    let (count, most) =
        (is_required.iter().filter(|&&is| is).count(), problem.max_stops.unwrap_or(usize::MAX));
    ensure!(
        count <= most,
        ConstraintConflict,
        "mustVisit has {count} places, but stopCount allows only {most}."
    );
    for quota in &problem.quotas {
        let members: Vec<_> = quota.places.iter().filter(|&&place| is_required[place]).collect();
        ensure!(
            members.len() <= quota.most,
            ConstraintConflict,
            "mustVisit has {} places under a cap of {} (maxPerCategory), among them place #{}. Raise the cap.",
            members.len(),
            quota.most,
            members[0]
        );
    }
    let (possible, least) = ((0..problem.size()).filter(is_stop).count().min(most), problem.min_stops);
    ensure!(
        least <= possible,
        ConstraintConflict,
        "stopCount asks for {least} stops, but only {possible} are possible."
    );
    Ok(())
}

/// The error for a problem in which the search found no route; or a route after all, if the quickest fits.
pub fn why_no_route(problem: &Problem, proved: bool, control: &Control) -> Result<Itinerary> {
    let now = Instant::now();
    let control =
        control.until(Some(control.deadline().map_or(now + PATIENCE, |deadline| deadline.max(now) + GRACE)));
    // Waypoints hold budgets in their windows, which only the caller can tell from opening hours.
    if problem.waypoints.is_empty() {
        let timed = Problem {
            profit: vec![0.0; problem.size()],
            pair_profit: None,
            leg_profit: None,
            ..problem.clone()
        };
        let doctor = Doctor { problem: &timed, control: &control };
        let quickest = doctor.quickest();
        control.check()?;
        match quickest {
            Some(quickest) => {
                return problem.check(&quickest.route).map_err(|_| doctor.too_slow(quickest.cost, proved));
            }
            None => doctor.impossible()?,
        }
    }
    ensure!(!proved, ConstraintConflict, "{NO_ROUTE}");
    let message = "The search found no route that meets the constraints, and could not prove that there is none. \
                   Relax them, or use the exact solver with more time.";
    Err(Error::new(Code::NoRouteFound, message))
}

struct Doctor<'a> {
    /// Without profits, so that the best route is the quickest.
    problem: &'a Problem,
    control: &'a Control,
}

impl Doctor<'_> {
    fn quickest(&self) -> Option<Itinerary> {
        let within = |budget: f64| {
            let problem = Problem { budget, ..self.problem.clone() };
            let graph = Graph::new(&problem);
            problem.check(&graph.route(&strategy::quickest(&graph, self.control)?.nodes)).ok()
        };
        let first = within(f64::INFINITY)?;
        // Beside a huge leg that stands for "no way", all real times tie. A real budget brings them to scale.
        let has_huge_leg =
            self.problem.travel.cells().iter().any(|time| time.is_finite() && *time > 1e3 * first.cost);
        has_huge_leg.then(|| within(first.cost)).flatten().or(Some(first))
    }

    /// Whether there is a route once `change` is made. None if that is not known.
    fn has_route(&self, change: impl FnOnce(&mut Problem)) -> Option<bool> {
        if self.control.should_stop() {
            return None;
        }
        let mut problem = self.problem.clone();
        change(&mut problem);
        let outcome = first_route::find(&Graph::new(&problem), self.control);
        (outcome.best.is_some() || outcome.proved).then_some(outcome.best.is_some())
    }

    /// For a problem whose quickest known route takes `least`, which is over the budget.
    fn too_slow(&self, least: f64, proved: bool) -> Error {
        let problem = self.problem;
        let (code, cause) = if problem.windows.is_some()
            && self.has_route(|problem| problem.windows = None) == Some(true)
        {
            let is_to_blame =
                |place: &&usize| self.has_route(|problem| open_all_day(problem, **place)) == Some(true);
            let place =
                [problem.start, problem.end].iter().chain(&problem.required).find(is_to_blame).copied();
            (Code::Closed, closed(problem, place))
        } else {
            let what = match (problem.required.is_empty(), problem.min_stops) {
                (true, 0) => "the way from the start to the end, with the stays there",
                (true, _) => "that many stops (stopCount)",
                (false, 0) => "all of mustVisit",
                (false, _) => "mustVisit and stopCount",
            };
            let verdict = if proved { "is" } else { "seems" };
            (Code::BudgetTooSmall, format!("A budget of {} {verdict} too small for {what}.", problem.budget))
        };
        Error {
            code,
            message: format!("{cause} The least budget that would do is {least}."),
            least_budget: Some(least),
        }
    }

    /// For a problem with no known route at any budget. Fails with the cause, if one can be proved.
    fn impossible(&self) -> Result<()> {
        let problem = self.problem;
        let (start, end) = (problem.start, problem.end);
        for &place in [start, end].iter().chain(&problem.required) {
            let is_too_short =
                |window: &Window| window.close - window.open < problem.stay[place] * (1.0 - 1e-9);
            ensure!(
                !problem.windows_of(place).iter().all(is_too_short),
                Closed,
                "{}",
                closed(problem, Some(place))
            );
        }
        let fails = |required: &[usize], min_stops: usize, with_hours: bool| {
            let change = |problem: &mut Problem| {
                (problem.budget, problem.required, problem.min_stops) =
                    (f64::INFINITY, required.to_vec(), min_stops);
                problem.windows.take_if(|_| !with_hours);
            };
            self.has_route(change) == Some(false)
        };
        ensure!(!fails(&[], 0, false), Unreachable, "There is no way from place #{start} to place #{end}.");
        ensure!(!fails(&[], 0, true), Closed, "{}", closed(problem, Some(end)));
        if let Some(&place) = problem.required.iter().find(|&&place| fails(&[place], 0, true)) {
            ensure!(
                !fails(&[place], 0, false),
                Unreachable,
                "No route passes place #{place}, which is in mustVisit."
            );
            return Err(Error::new(Code::Closed, closed(problem, Some(place))));
        }
        ensure!(
            !fails(&problem.required, 0, true),
            ConstraintConflict,
            "Each place in mustVisit fits alone, but their opening hours and the ways between them do not allow all. Drop one."
        );
        let stops = problem.min_stops;
        ensure!(
            stops == 0 || !fails(&problem.required, stops, true),
            ConstraintConflict,
            "No route with {stops} stops (stopCount) meets the other constraints."
        );
        Ok(())
    }
}

fn open_all_day(problem: &mut Problem, place: usize) {
    problem.windows.iter_mut().for_each(|windows| windows[place] = vec![Window::ALWAYS]);
}

fn closed(problem: &Problem, place: Option<usize>) -> String {
    let whose = place.map_or("the places that must be visited".into(), |place| format!("place #{place}"));
    let is_required = place.map_or(!problem.required.is_empty(), |place| problem.required.contains(&place));
    let remedy = if is_required { "shorten mustVisit" } else { "set visitEndpoints to false" };
    format!(
        "The opening hours of {whose} leave no room for a visit on this trip. Choose another time, or {remedy}."
    )
}
