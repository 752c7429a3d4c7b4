//! The search for a query's trip. A real day is one problem, in which the solver chooses the stays. The paper's scores
//! know nothing of stays, so for those they are chosen here.

mod rounds;

pub use self::rounds::Searched;
use super::candidates::Candidates;
use super::context::{Context, Terms};
use super::query::{Pace, PlanOptions};
use super::trip::Role;
use super::weights::{LEISURE_RAMP, along};
use crate::{Control, Result};

/// Up to this many minutes a day, the likely stops are tried at shorter stays.
const SHORT_DAY: f64 = 300.0;

type Found = Result<Option<Searched>>;

/// The best trip on these terms, or None. With `is_final`, there is a trip or an error that says why not.
pub fn best_trip(context: &Context, is_final: bool, options: &PlanOptions, control: &Control) -> Found {
    Candidates::with(context, options, |candidates| {
        let has_fixed_stays = !context.terms.is_real && context.model.knowledge.habits.is_some();
        match has_fixed_stays.then(|| with_fixed_stays(context, candidates, options, control)) {
            None | Some(Ok(None)) => rounds::run(context, candidates, is_final, options, control),
            Some(found) => found,
        }
    })
}

/// The better of a trip at the usual stays and, on a short day, one of likely stops at shorter ones.
fn with_fixed_stays(
    context: &Context,
    rated: &mut Candidates,
    options: &PlanOptions,
    control: &Control,
) -> Found {
    let on = |terms| Context::new(context.model, context.query, terms);
    let mut search = |terms, control: &Control| rounds::run(&on(terms), rated, false, options, control);
    let (query, free) = (context.query, context.mean_free_minutes());
    let shrunk = Terms { stay_share: along(LEISURE_RAMP, free), ..context.terms };
    if query.pace == Pace::Typical && query.stop_count.is_none() {
        return search(shrunk, control);
    }
    let is_short = free <= SHORT_DAY && query.stop_count.is_none();
    let hurried =
        if is_short { search(Terms { only_likely: true, ..shrunk }, &control.for_part(2))? } else { None };
    let usual = search(Terms { stay_share: 1.0, ..shrunk }, control)?;
    let has_visits = |found: &Searched| found.draft().iter().flatten().any(|node| node.role == Role::Visit);
    let found =
        hurried.filter(|found| would_overrun(context, found)).into_iter().chain(usual.filter(has_visits));
    match found.max_by(|a, b| a.solution.itinerary.score.total_cmp(&b.solution.itinerary.score)) {
        None if shrunk.stay_share > 0.0 => search(shrunk, control),
        best => Ok(best),
    }
}

/// Whether the trip has no time for its usual stays.
fn would_overrun(context: &Context, Searched { layout, solution, .. }: &Searched) -> bool {
    let stops = layout.stops(context, &solution.itinerary.routes);
    let stays = stops.iter().filter(|stop| matches!(stop.role, Role::Endpoint | Role::Visit));
    let mut cuts = stays.filter_map(|stop| Some(context.stay_range(stop.paid()?).usual - stop.timing.stay));
    cuts.any(|cut| cut > 1e-6)
}
