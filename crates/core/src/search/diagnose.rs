//! Finds the constraint that leaves a problem without a route, by lifting one after the other.

use super::{SearchOptions, strategy};
use crate::problem::{Graph, Problem, Window};
use crate::{Code, Control, Error, Result, ensure};

pub fn why_no_route(problem: &Problem, proved: bool, control: &Control) -> Error {
    let fallback = if proved {
        Error::new(Code::ConstraintConflict, "No route meets all the constraints at once. Relax one of them.")
    } else {
        Error::new(
            Code::NoRouteFound,
            "The search found no route that meets the constraints, and could not prove that there is none. Relax them, or use the exact solver with more time.",
        )
    };
    // The reason is worth a moment past the deadline, but a guess at it is not.
    let reason = counts(problem).and_then(|()| {
        if proved || !control.should_stop() { times(problem, &control.until(None)) } else { Ok(()) }
    });
    control.check().and(reason).err().unwrap_or(fallback)
}

fn counts(problem: &Problem) -> Result<()> {
    let is_stop =
        |place: &usize| ![problem.start, problem.end].contains(place) && !problem.waypoints.contains(place);
    let required: Vec<usize> = problem.required.iter().copied().filter(is_stop).collect();
    let (count, most) = (required.len(), problem.max_stops.unwrap_or(usize::MAX));
    ensure!(
        count <= most,
        ConstraintConflict,
        "mustVisit has {count} places, but the trip may have only {most} stops."
    );
    for quota in &problem.quotas {
        let members: Vec<_> = quota.places.iter().filter(|place| required.contains(place)).collect();
        ensure!(
            members.len() <= quota.most,
            ConstraintConflict,
            "mustVisit has {} places under a cap of {} (maxPerCategory), among them place #{}. Raise the cap.",
            members.len(),
            quota.most,
            members[0]
        );
    }
    let (places, least) = ((0..problem.size()).filter(is_stop).count(), problem.min_stops);
    ensure!(
        least <= places.min(most),
        ConstraintConflict,
        "stopCount asks for {least} stops, but only {} are possible.",
        places.min(most)
    );
    Ok(())
}

fn times(problem: &Problem, control: &Control) -> Result<()> {
    let mut timed =
        Problem { profit: vec![0.0; problem.size()], pair_profit: None, leg_profit: None, ..problem.clone() };
    timed.budget = f64::INFINITY;
    let quickest = |problem: &Problem| {
        let graph = Graph::new(problem);
        let found = strategy::run(&graph, &SearchOptions::default(), control).best?;
        problem.check(&graph.route(&found.nodes)).ok().map(|itinerary| itinerary.cost)
    };
    let bare = Problem { required: Vec::new(), min_stops: 0, ..timed.clone() };
    let always_open = |problem: &Problem| Problem { windows: None, ..problem.clone() };
    let (start, end) = (problem.start, problem.end);

    if let Some(least) = quickest(&timed) {
        let fits = |problem: &Problem, budget: f64| quickest(problem).is_some_and(|cost| cost <= budget);
        // A route within the budget here would only show that the first search gave up too soon.
        if least <= problem.budget {
            return Ok(());
        }
        let too_small = |cause: &str| {
            (Code::BudgetTooSmall, format!("A budget of {} is too small for {cause}.", problem.budget))
        };
        let (code, cause) = match () {
            () if problem.windows.is_some() && fits(&always_open(&timed), problem.budget) => {
                let is_to_blame =
                    |place: &&usize| fits(&open_at(&timed, |other| other == **place), problem.budget);
                let place = [start, end].iter().chain(&problem.required).find(is_to_blame).copied();
                (Code::Closed, closed(problem, place))
            }
            () if !fits(&bare, problem.budget) => {
                too_small("the way from the start to the end, with the stays there")
            }
            () if problem.required.is_empty() => too_small("that many stops (stopCount)"),
            () => too_small("all of mustVisit"),
        };
        return Err(Error {
            code,
            message: format!("{cause} The least budget that would do is {least}."),
            least_budget: Some(least),
        });
    }

    ensure!(
        quickest(&always_open(&bare)).is_some(),
        Unreachable,
        "There is no way from place #{start} to place #{end}."
    );
    if quickest(&bare).is_none() {
        let place = [start, end]
            .into_iter()
            .find(|&place| quickest(&open_at(&bare, |other| other != place)).is_none());
        return Err(Error::new(Code::Closed, closed(problem, place)));
    }
    for &place in &problem.required {
        let alone = Problem { required: vec![place], ..bare.clone() };
        if quickest(&alone).is_none() {
            ensure!(
                quickest(&always_open(&alone)).is_some(),
                Unreachable,
                "No route passes place #{place}, which is in mustVisit."
            );
            let is_closed = problem.waypoints.is_empty()
                || problem
                    .windows_of(place)
                    .iter()
                    .all(|window| window.close - window.open < problem.stay[place]);
            ensure!(
                is_closed,
                ConstraintConflict,
                "mustVisit has place #{place}, which fits no day's budget and opening hours."
            );
            return Err(Error::new(Code::Closed, closed(problem, Some(place))));
        }
    }
    if !problem.required.is_empty() {
        let limit = if problem.waypoints.is_empty() {
            "their opening hours and the ways between them"
        } else {
            "the days' budgets and the opening hours"
        };
        let together = quickest(&Problem { min_stops: 0, ..timed.clone() }).is_some();
        ensure!(
            together,
            ConstraintConflict,
            "Each place in mustVisit fits alone, but {limit} do not allow all. Drop one."
        );
    }
    ensure!(
        problem.min_stops == 0,
        ConstraintConflict,
        "No route with {} stops (stopCount) meets the other constraints.",
        problem.min_stops
    );
    Ok(())
}

/// The problem with some places always open.
fn open_at(problem: &Problem, is_open: impl Fn(usize) -> bool) -> Problem {
    let windows =
        |place| if is_open(place) { vec![Window::ALWAYS] } else { problem.windows_of(place).to_vec() };
    Problem { windows: Some((0..problem.size()).map(windows).collect()), ..problem.clone() }
}

fn closed(problem: &Problem, place: Option<usize>) -> String {
    let whose = place.map_or("the places that must be visited".into(), |place| format!("place #{place}"));
    let is_required = place.is_some_and(|place| problem.required.contains(&place));
    let remedy = if is_required { "take it out of mustVisit" } else { "set visitEndpoints to false" };
    format!(
        "The opening hours of {whose} leave no room for a visit on this trip. Choose another time, or {remedy}."
    )
}
