//! Why a trip of several days has no route.

use super::context::Context;
use super::trip::{Absence, absence};
use super::{Plan, PlanOptions, Query};
use crate::search::{SearchOptions, Solver};
use crate::{Code, Control, Error};

/// The cause in one day or one place if it lies there, and else `error` in terms of days.
pub fn explain(context: &Context, options: &PlanOptions, control: &Control, error: Error) -> Error {
    let query = context.query;
    let probe =
        PlanOptions { search: SearchOptions { solver: Solver::Greedy, ..options.search }, ..*options };
    for (index, day) in query.days.iter().enumerate() {
        // Reversed, so that a round trip keeps the stay at its start.
        let endpoint_stays = [day.start, day.end].into_iter().zip(context.endpoint_stays[index]).rev();
        let stays = query
            .stays
            .iter()
            .copied()
            .chain(endpoint_stays.filter_map(|(at, stay)| Some((at.place()?, stay))))
            .collect();
        let alone = Query {
            days: vec![day.clone()],
            must_visit: Vec::new(),
            stop_count: None,
            stays,
            ..query.clone()
        };
        if let Err(error) = Plan::new(context.model, &alone, &probe, control) {
            return Error { message: format!("Day {}: {}", index + 1, error.message), ..error };
        }
    }
    for &place in query.must_visit.iter().filter(|&&place| !context.is_endpoint(place)) {
        let (code, problem) = match absence(context, &[], place) {
            Absence::TooFar => (Code::BudgetTooSmall, "fits no day's budget. Give a day more time"),
            Absence::Closed => {
                (Code::Closed, "is not open long enough on any day that could reach it. Choose other days")
            }
            _ => continue,
        };
        return Error::new(code, format!("mustVisit has place #{place}, which {problem}, or leave it out."));
    }
    if error.message != crate::search::NO_ROUTE {
        return error;
    }
    let wanted = if query.stop_count.is_some() { "that many stops (stopCount)" } else { "all of mustVisit" };
    let has_other_limits =
        query.days.iter().any(|day| !day.clock.is_empty()) || !query.category_caps.is_empty();
    match has_other_limits {
        true => Error::new(
            error.code,
            format!("The days' budgets, with the opening hours and caps, do not allow {wanted}."),
        ),
        false => Error::new(Code::BudgetTooSmall, format!("The days' budgets are too small for {wanted}.")),
    }
}
