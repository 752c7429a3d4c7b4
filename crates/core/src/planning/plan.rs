//! Takes a query through narrowing and search.

use std::time::Instant;

use super::candidates::Candidates;
use super::context::Context;
use super::layout::Layout;
use super::narrowing::Narrowing;
use super::objective::Objective;
use super::query::Query;
use super::trip::{Trip, unknown_hours};
use super::{absence, no_trip};
use crate::model::Model;
use crate::problem::Problem;
use crate::search::{self, Attempt, SearchOptions, Solution, Solver};
use crate::{Code, Control, Error, Result};

/// A search with a deadline counts as one unit of effort for each this many seconds of a day.
const SECONDS_FOR_UNIT_EFFORT: f64 = 0.004;
/// In [0, 1]: the candidates grow with the effort to this power.
const BREADTH_POWER: f64 = 0.25;
/// A single draft is only built greedily. Where there are more, each gets this share of the effort.
const DRAFT_EFFORT: f64 = 0.3;
const EFFORT_FOR_TWO_DRAFTS: f64 = 4.0;
const DRAFTS_WITH_PAIRS: usize = 3;
const MOST_PLACES_FOR_PROOF: usize = 6;

#[derive(Debug, Clone, Copy, Default)]
pub struct PlanOptions<'a> {
    /// By default the ranker, if the model has one, and else CTQ.
    pub scorer: Option<&'a str>,
    pub search: SearchOptions,
    /// At least this many places go to the solver, if there are so many.
    pub fewest_candidates: usize,
}

/// A query's problem with the best trip so far. A solver outside this crate may improve on it.
pub struct Plan {
    layout: Layout,
    /// Whether the problem has every place that could make a better trip.
    complete: bool,
    pub solution: Solution,
}

impl Plan {
    pub fn new(model: &Model, query: &Query, options: &PlanOptions, control: &Control) -> Result<Self> {
        query.validate(model.places())?;
        let context = Context::new(model, query);
        let stay = |place| context.stay(place);
        let mut candidates = Candidates::new(&context, &stay, options.scorer, options.search.seed)?;
        let (objective, effort) = (Objective::new(query, &candidates), effort(query, options, control));
        let narrowing = Narrowing {
            context: &context,
            objective,
            breadth: effort.max(1.0).powf(BREADTH_POWER),
            fewest: options.fewest_candidates,
        };
        let search = SearchOptions { low_latency: control.deadline().is_none(), ..options.search };
        let mut selection = narrowing.first_look(&mut candidates);

        // Where places are cut, short searches draft a trip, and each draft shows where to look again.
        let (mut drafts, draft_effort) = match search.solver {
            Solver::Greedy | Solver::CostMatch => (0, 0.0),
            _ if Narrowing::is_led_by_pairs(&candidates) => {
                (DRAFTS_WITH_PAIRS.div_ceil(query.days.len()), DRAFT_EFFORT)
            }
            _ if effort >= EFFORT_FOR_TWO_DRAFTS => (2, DRAFT_EFFORT),
            _ => (1, 0.0),
        };
        let mut draft = None;
        loop {
            let layout = Layout::new(&context, &candidates, &objective, &selection.chosen);
            let known = draft.as_deref().and_then(|draft| layout.routes_along(draft));
            let is_last = selection.complete || drafts == 0;
            let rough =
                SearchOptions { solver: Solver::Alns, effort: search.effort * draft_effort, ..search };
            // Among some of the places a proof is no use to the caller, and for more than a few stops it is slow.
            let is_long =
                known.as_ref().is_some_and(|routes| routes.iter().flatten().count() > MOST_PLACES_FOR_PROOF);
            let solver = if search.solver == Solver::Auto && !selection.complete && is_long {
                Solver::Alns
            } else {
                search.solver
            };
            let (search, share) = if is_last {
                (SearchOptions { solver, ..search }, control.clone())
            } else {
                (rough, control.for_part(4))
            };
            let found = match search::attempt(&layout.problem, known.as_deref(), &search, &share)? {
                Attempt::Found(solution) if is_last || control.should_stop() => {
                    return Ok(Self { layout, complete: selection.complete, solution });
                }
                Attempt::Found(solution) => layout.locations_of(&solution.itinerary),
                Attempt::Failed { proved } if draft.is_none() => no_trip::draft_or_reason(
                    &context,
                    &mut candidates,
                    &objective,
                    proved && selection.complete,
                    control,
                )?,
                Attempt::Failed { .. } => {
                    return Err(Error::new(Code::Internal, "A draft was lost. Please report this."));
                }
            };
            selection = narrowing.second_look(&mut candidates, &found);
            (draft, drafts) = (Some(found), drafts.saturating_sub(1));
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.layout.problem
    }

    /// The trip for `solution`, which has passed this problem's check.
    pub fn trip(&self, model: &Model, query: &Query, solution: &Solution) -> Trip {
        let stops = self.layout.stops(&solution.itinerary);
        Trip {
            left_out: if query.why_not.is_empty() {
                Vec::new()
            } else {
                absence::left_out(&Context::new(model, query), &stops)
            },
            unknown_hours: unknown_hours(model.places(), query, &stops),
            stops,
            score: solution.itinerary.score,
            optimal: solution.optimal && self.complete,
        }
    }
}

fn effort(query: &Query, options: &PlanOptions, control: &Control) -> f64 {
    let seconds = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    control.deadline().map_or(options.search.effort, |deadline| {
        seconds(deadline) / SECONDS_FOR_UNIT_EFFORT / query.days.len() as f64
    })
}
