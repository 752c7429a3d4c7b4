//! From a model and a query to a problem, and from its route to a trip.

mod candidates;
mod context;
mod impossible;
mod layout;
mod query;
mod scorer;
mod trip;

pub use self::query::{Cap, Day, Pace, Query, Traveller};
pub use self::scorer::{PlacePairs, Rating, Scorer, Situation};
pub use self::trip::{Absence, Stop, Trip};
use self::{candidates::ScoredDay, context::Context, layout::Layout};
use crate::model::{Model, ScorerKind};
use crate::problem::Problem;
use crate::search::{self, SearchOptions, Solution};
use crate::{Code, Control, Result};

#[derive(Debug, Clone, Copy, Default)]
pub struct PlanOptions {
    /// By default the ranker, if the model has one, and else CTQ.
    pub scorer: Option<ScorerKind>,
    pub search: SearchOptions,
}

/// A query's problem with the best route so far. A solver outside this crate may improve on it.
pub struct Plan {
    layout: Layout,
    pub solution: Solution,
}

impl Plan {
    pub fn new(model: &Model, query: &Query, options: &PlanOptions, control: &Control) -> Result<Self> {
        query.validate(model)?;
        let context = Context::new(model, query);
        let search =
            SearchOptions { brisk: query.days.len() == 1 && control.deadline().is_none(), ..options.search };
        let attempt = |everything: bool| {
            let layout = lay_out(&context, options, everything)?;
            match search::solve(&layout.problem, &search, control) {
                Ok(solution) => Ok(Self { layout, solution }),
                Err(error) => Err(layout.in_model_terms(error)),
            }
        };
        let is_failure =
            |result: &Result<Self>| result.as_ref().is_err_and(|error| error.code != Code::Aborted);
        let mut result = attempt(false);
        if is_failure(&result) {
            result = attempt(true);
        }
        if is_failure(&result) && query.days.len() > 1 {
            return result.map_err(|error| impossible::explain(&context, options, control, error));
        }
        result
    }

    pub fn problem(&self) -> &Problem {
        &self.layout.problem
    }

    /// The trip for `solution`, which has passed this problem's check.
    pub fn trip(&self, model: &Model, query: &Query, solution: &Solution) -> Trip {
        let stops = self.layout.stops(&solution.itinerary);
        let left_out = if query.why_not.is_empty() {
            Vec::new()
        } else {
            trip::left_out(&Context::new(model, query), &stops)
        };
        Trip {
            unknown_hours: trip::unknown_hours(&model.places, query, &stops),
            stops,
            score: solution.itinerary.score,
            optimal: solution.optimal && self.layout.complete,
            left_out,
        }
    }
}

fn lay_out(context: &Context, options: &PlanOptions, everything: bool) -> Result<Layout> {
    let (model, query) = (context.model, context.query);
    let stay = |place| context.stay(place);
    let scored = |(index, day): (usize, &Day)| {
        let situation = Situation {
            places: &model.places,
            traveller: &query.traveller,
            start: day.start,
            end: day.end,
            free: context.free_minutes(index),
            stop_count: query.stop_count,
            travel_factor: context.travel_factor,
            stay: &stay,
        };
        Ok(ScoredDay { situation, scorer: model.scorer(options.scorer, situation, options.search.seed)? })
    };
    let days = query.days.iter().enumerate().map(scored).collect::<Result<Vec<_>>>()?;
    let layout =
        Layout::new(context, candidates::select(context, &days, everything), days[0].scorer.as_ref());
    debug_assert_eq!(layout.problem.validate(), Ok(()));
    Ok(layout)
}
