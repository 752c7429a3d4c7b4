//! Chooses the stays that a trip is planned with. When time is short, the likely stops shrink towards their least
//! stay. Otherwise every stop has its usual stay, and when time is ample the famous ones have more.

use super::balance;
use super::candidates::Candidates;
use super::context::Context;
use super::drafting::{Drafting, Searched};
use super::node::Role;
use super::objective::Standard;
use super::query::{Pace, PlanOptions, Query};
use super::terms::Terms;
use crate::model::Model;
use crate::problem::{Day, Route};
use crate::{Control, Result};

/// Stays may shrink all the way on a day of up to the first of these minutes, and not at all from the second on.
const SHRINKING: (f64, f64) = (120.0, 420.0);
/// Time is short up to this many minutes a day.
const SHORT_DAY: f64 = 300.0;
/// Between days of these lengths, famous places grow from their usual stay, up to this share of the way to their most.
const LINGERING: (f64, f64) = (240.0, 480.0);
const MOST_LINGERING: f64 = 0.3;
/// The shares of the way from the least stays to the usual ones that are tried where required places do not fit.
const SQUEEZED: [f64; 3] = [0.75, 0.5, 0.25];

/// The best trip on these terms, or None. With `insists`, there is a trip or an error that says why not.
pub fn plan(
    model: &Model,
    query: &Query,
    terms: Terms,
    insists: bool,
    options: &PlanOptions,
    control: &Control,
) -> Result<Option<Searched>> {
    let tightest = Context::new(model, query, terms);
    let (stay, least_stay) = (|place| tightest.mean_stay(place), |place| tightest.stay(place));
    let candidates = Candidates::new(&tightest, [&stay, &least_stay], options.scorer, options.search.seed)?;
    let mut drafting = Drafting { standard: Standard::new(query, &candidates), candidates, options };
    if model.knowledge.habits.is_none() {
        return drafting.search(&tightest, insists, control);
    }
    let has_favourites = !terms.is_real || drafting.standard.has_favourites();
    let mut search =
        |terms, control: &Control| drafting.search(&Context::new(model, query, terms), false, control);
    let days = query.days.len();
    let free = (0..days).map(|day| tightest.free_minutes(day)).sum::<f64>() / days as f64;
    let between = |(from, to): (f64, f64)| ((free - from) / (to - from)).clamp(0.0, 1.0);
    let shrunk = Terms { ease: between(SHRINKING), ..terms };

    let mut best = None;
    if query.pace == Pace::Typical && query.stop_count.is_none() {
        best = search(shrunk, control)?;
    } else {
        if free <= SHORT_DAY && has_favourites && query.stop_count.is_none() {
            best = search(Terms { only_likely: true, ..shrunk }, &control.for_part(2))?
                .filter(|likely| is_hurried(&tightest, likely));
        }
        if best.is_none() || !terms.is_real {
            let ease = 1.0
                + if terms.is_real && free.is_finite() { MOST_LINGERING * between(LINGERING) } else { 0.0 };
            let unhurried = search(Terms { ease, ..terms }, control)?.filter(|found| found.visit_count() > 0);
            // The paper's score knows no pace, so the higher one wins.
            let score = |found: &Searched| found.solution.itinerary.score;
            best = best.into_iter().chain(unhurried).max_by(|a, b| score(a).total_cmp(&score(b)));
        }
        if best.is_none() && shrunk != terms {
            best = search(shrunk, control)?;
        }
    }
    let best = match best {
        Some(best) => best,
        None => {
            let least = drafting.search(&tightest, insists, control)?;
            if least.is_none() || !terms.is_real || tightest.required_places().is_empty() {
                return Ok(least);
            }
            // The required places get as much of their stays as fits. At the least ones, others would crowd in.
            for ease in SQUEEZED.into_iter().filter(|&ease| ease < shrunk.ease) {
                let context = Context::new(model, query, Terms { ease, ..terms });
                if let Some(found) = drafting.search(&context, false, control)? {
                    return Ok(Some(found));
                }
            }
            return Ok(least);
        }
    };
    let mut search =
        |terms, control: &Control| drafting.search(&Context::new(model, query, terms), false, control);
    for wanted in balance::lacking(&tightest, &best) {
        if let Some(balanced) = search(Terms { balance: Some(wanted), ..best.terms }, control)? {
            return Ok(Some(balanced));
        }
    }
    Ok(Some(best))
}

/// Whether the trip would overrun at its usual stays. One full day beside an empty one does not.
fn is_hurried(context: &Context, Searched { layout, solution, .. }: &Searched) -> bool {
    let overrun = |(route, day): (&Route, &Day)| {
        let visits = route.places.iter().zip(&route.timings).filter(|visit| visit.1.stay > 0.0);
        let cut = visits.filter_map(|(&at, timing)| {
            let node =
                Some(layout.nodes[at]).filter(|node| matches!(node.role, Role::Endpoint | Role::Visit))?;
            Some(context.stay_range(node.place()?).usual - timing.stay)
        });
        route.cost + cut.sum::<f64>() - day.budget
    };
    solution.itinerary.routes.iter().zip(&layout.problem.days).map(overrun).sum::<f64>() > 1e-6
}
