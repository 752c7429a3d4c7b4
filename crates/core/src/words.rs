//! The one place where the lack of a route becomes a code and a message.

use crate::{Cause, Code, Demand, Error, NoRoute, Part};

macro_rules! parts {
    ($($part:expr),+ $(,)?) => { vec![$(Part::from($part)),+] };
}

impl From<NoRoute> for Error {
    fn from(failure: NoRoute) -> Self {
        let (code, cause) = describe(&failure);
        let mut parts: Vec<Part> =
            failure.day.iter().map(|day| format!("Day {}: ", day + 1).into()).collect();
        parts.extend(cause);
        if let Some(least) = failure.least_budget {
            let lead = match failure.least_is_proved {
                true => " The least budget that would do is ",
                false => " The least budget found that would do is ",
            };
            parts.extend(parts![lead, Part::Time(least), "."]);
        }
        Self { code, parts, no_route: Some(Box::new(failure)) }
    }
}

fn describe(failure: &NoRoute) -> (Code, Vec<Part>) {
    let place = |index: usize| match failure.places.get(index) {
        Some(Some(place)) => Part::Place(*place),
        _ => "the given point".into(),
    };
    let conflict = |parts| (Code::ConstraintConflict, parts);
    match &failure.cause {
        Cause::Budget { required, limits } => (Code::BudgetTooSmall, too_small(failure, *required, limits)),
        Cause::Closed { required, limits } => (Code::Closed, closed(failure, place(0), *required, limits)),
        Cause::FitsNoDay => {
            let verb = if failure.proved { "fits" } else { "seems to fit" };
            let rest = format!(", which {verb} no day's budget. Give a day more time, or leave it out.");
            (Code::BudgetTooSmall, parts!["mustVisit has ", place(0), rest])
        }
        Cause::NoPosition => (
            Code::Unreachable,
            parts!["The position of ", place(0), " is unknown. Give it coordinates or distances."],
        ),
        Cause::Avoided => conflict(parts!["mustVisit has ", place(0), ", which avoid rules out."]),
        Cause::OverLimit { limit: "maxSpend", weight, most } => conflict(parts![
            "The prices of the places that must be visited, among them ",
            place(0),
            format!(", come to {weight}, but maxSpend allows only {most}. "),
            "Raise it, or drop one of them. An endpoint counts too, unless visitEndpoints is false.",
        ]),
        Cause::OverLimit { limit, weight, most } => conflict(parts![
            format!("{limit} allows only {most}, but the required places need {weight}, counting "),
            place(0),
            ". Raise it, or shorten mustVisit.",
        ]),
        Cause::Demands(demands) => {
            let code =
                if failure.least_budget.is_some() { Code::BudgetTooSmall } else { Code::ConstraintConflict };
            (code, clash(failure, demands))
        }
        Cause::BookedOutside { index, is_early: false } => conflict(parts![
            "No day of the trip has ",
            Part::Booking(*index),
            ". Check its date, or add a day."
        ]),
        Cause::BookedOutside { index, .. } => conflict(parts![
            "The day starts after ",
            Part::Booking(*index),
            ". Start earlier, or drop the booking."
        ]),
        Cause::Timetable => (
            Code::NoRouteFound,
            parts![
                "No trip was found that keeps to the timetable at that hour. Allow more time, or start at another."
            ],
        ),
        _ if !failure.proved => (
            Code::NoRouteFound,
            parts![
                "The search found no route that meets the constraints, and could not prove that there is none. \
                 Relax them, or use the exact solver with more time."
            ],
        ),
        Cause::NoWay => (Code::Unreachable, parts!["There is no way from ", place(0), " to ", place(1), "."]),
        Cause::OutOfReach => (
            Code::Unreachable,
            parts![
                "No route passes ",
                place(0),
                ", which is in mustVisit, because there is no way to it or from it."
            ],
        ),
        Cause::UnderLimit { limit, weight, least } => {
            conflict(parts![format!("{limit} asks for {least}, but at most {weight} is possible.")])
        }
        Cause::RequiredTogether => conflict(parts![
            "Each place in mustVisit fits alone, but their opening hours and the ways between them do not allow \
             all. Drop one."
        ]),
        Cause::Order => conflict(parts![
            "The places in mustVisit fit, but not in that order. Change the order, or leave it free."
        ]),
        Cause::Limits(limits) => conflict(parts![format!(
            "No route meets {} along with the other constraints.",
            limits.join(" and ")
        )]),
        Cause::Unknown => conflict(parts!["No route meets all the constraints at once. Relax one of them."]),
    }
}

fn clash(failure: &NoRoute, demands: &[Demand]) -> Vec<Part> {
    const MOST_NAMED: usize = 8;
    let mut parts = match (failure.least_budget.and(failure.budget), failure.proved) {
        (Some(budget), true) => parts!["A budget of ", Part::Time(budget), " is too small for "],
        (Some(budget), false) => parts!["A budget of ", Part::Time(budget), " seems too small for "],
        (None, true) if demands.len() > 1 => parts!["No trip can meet these demands together: "],
        (None, false) if demands.len() > 1 => parts!["No trip was found that meets these demands together: "],
        (None, true) => parts!["No trip can keep to "],
        (None, false) => parts!["No trip was found that keeps to "],
    };
    for (index, &demand) in demands.iter().enumerate().take(MOST_NAMED) {
        parts.extend((index > 0).then(|| if index + 1 == demands.len() { " and " } else { ", " }.into()));
        // Places of one list are named in a row, and the list after the last of them.
        let list_goes_on = |own| {
            index + 1 < MOST_NAMED
                && matches!(demands.get(index + 1), Some(&Demand::MustVisit { day, .. }) if day == own)
        };
        parts.extend(match demand {
            Demand::Booking(index) => parts![Part::Booking(index)],
            Demand::Break(index) => parts![Part::Break(index)],
            Demand::MustVisit { place, day } if list_goes_on(day) => parts![Part::Place(place)],
            Demand::MustVisit { place, day: None } => parts![Part::Place(place), " in mustVisit"],
            Demand::MustVisit { place, day: Some(day) } => {
                parts![Part::Place(place), format!(" in day {}'s mustVisit", day + 1)]
            }
            Demand::Avoid(day) => parts![format!("day {}'s avoid list", day + 1)],
            Demand::Named(name @ ("avoid" | "visited")) => parts![format!("the {name} list")],
            Demand::Named(name) => parts![name],
        });
    }
    parts.extend(
        (demands.len() > MOST_NAMED).then(|| format!(" and {} more", demands.len() - MOST_NAMED).into()),
    );
    parts.push(Part::from(match demands {
        _ if failure.least_budget.is_some() => ".",
        [Demand::Booking(_)] => {
            ". It cannot be reached in time, or it leaves too little time to end the day."
        }
        [Demand::Break(_)] => {
            ". The day has no room for it, or too few places for it are open and within reach."
        }
        [_] => ". Change it, or drop it.",
        _ => ". Change one of them, or drop it.",
    }));
    parts
}

/// What the trip needs time for.
fn wanted(required: bool, limits: &[&str]) -> String {
    match (required, limits.join(" and ")) {
        (false, limits) if limits.is_empty() => {
            "the way from the start to the end, with the stays there".into()
        }
        (true, limits) if limits.is_empty() => "all of mustVisit".into(),
        (false, limits) => format!("what {limits} asks for"),
        (true, limits) => format!("mustVisit and {limits}"),
    }
}

fn closed(failure: &NoRoute, place: Part, required: bool, limits: &[&str]) -> Vec<Part> {
    let verb = if failure.proved { "leave" } else { "seem to leave" };
    let remedy = match (required, limits.join(" or ")) {
        (false, limits) if limits.is_empty() => "set visitEndpoints to false".into(),
        (true, limits) if limits.is_empty() => "shorten mustVisit".into(),
        (false, limits) => format!("relax {limits}"),
        (true, limits) => format!("relax mustVisit or {limits}"),
    };
    let advice = format!("Choose another time, or {remedy}.");
    if failure.places.is_empty() {
        parts![format!("Opening hours {verb} no room for {}. {advice}", wanted(required, limits))]
    } else {
        parts!["The opening hours of ", place, format!(" {verb} no room for a visit on this trip. {advice}")]
    }
}

fn too_small(failure: &NoRoute, required: bool, limits: &[&str]) -> Vec<Part> {
    let wanted = wanted(required, limits);
    let (is, are) = if failure.proved { ("is", "are") } else { ("seems", "seem") };
    match failure.budget {
        Some(budget) => parts!["A budget of ", Part::Time(budget), format!(" {is} too small for {wanted}.")],
        None => parts![format!("The days' budgets {are} too small for {wanted}.")],
    }
}
