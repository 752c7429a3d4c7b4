//! One search on one set of terms. Where places are cut, short searches draft a trip, and each draft shows where to
//! look again.

use std::time::Instant;

use super::candidates::Candidates;
use super::context::Context;
use super::layout::Layout;
use super::narrowing::Narrowing;
use super::node::Role;
use super::objective::{Objective, Standard};
use super::query::{PlanOptions, Query};
use super::terms::Terms;
use super::{no_trip, venues};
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
const VENUES_A_BREAK: f64 = 6.0;
const MOST_PLACES_FOR_PROOF: usize = 6;
const LONGEST_DAY_FOR_PROOF: f64 = 240.0;

/// A problem with the best trip found for it.
pub struct Searched {
    pub terms: Terms,
    pub layout: Layout,
    /// Whether the problem has every place that could make a better trip.
    pub complete: bool,
    pub solution: Solution,
}

impl Searched {
    /// Its stops but for bookings and breaks.
    pub fn visit_count(&self) -> usize {
        let stops = self.solution.itinerary.routes.iter().flat_map(|route| route.stops());
        stops.filter(|&&stop| self.layout.nodes[stop].role == Role::Visit).count()
    }
}

/// What the searches of one query share.
pub struct Drafting<'a> {
    pub candidates: Candidates<'a>,
    pub standard: Standard,
    pub options: &'a PlanOptions<'a>,
}

impl Drafting<'_> {
    /// None if it finds no trip. With `insists` it then tries other places, and fails with the reason if none helps.
    pub fn search(
        &mut self,
        context: &Context,
        insists: bool,
        control: &Control,
    ) -> Result<Option<Searched>> {
        let (Self { candidates, standard, options }, query) = (self, context.query);
        let (objective, effort) = (Objective::new(context, *standard), effort(query, options, control));
        let narrowing = Narrowing {
            context,
            objective: &objective,
            breadth: effort.max(1.0).powf(BREADTH_POWER),
            fewest: options.fewest_candidates,
        };
        let search = SearchOptions {
            low_latency: control.deadline().is_none(),
            gives_up_early: !insists,
            ..options.search
        };
        let mut selection = narrowing.first_look(candidates);
        let (mut drafts, draft_effort) = match search.solver {
            Solver::Greedy | Solver::CostMatch => (0, 0.0),
            _ if Narrowing::is_led_by_pairs(candidates) => {
                (DRAFTS_WITH_PAIRS.div_ceil(query.days.len()), DRAFT_EFFORT)
            }
            _ if effort >= EFFORT_FOR_TWO_DRAFTS => (2, DRAFT_EFFORT),
            // With a price on travel, a greedy draft never leaves its own part of town.
            _ if context.terms.is_real && query.days.len() == 1 && !context.terms.only_likely => {
                (1, DRAFT_EFFORT)
            }
            _ => (1, 0.0),
        };
        let is_long_real_day =
            context.terms.is_real && context.budgets.iter().sum::<f64>() > LONGEST_DAY_FOR_PROOF;
        let mut draft = None;
        loop {
            let venues = venues::choose(
                context,
                candidates,
                draft.as_ref(),
                (VENUES_A_BREAK * narrowing.breadth) as usize,
            );
            selection.complete &= venues.complete;
            let layout = Layout::new(context, candidates, &objective, &selection.chosen, &venues.nodes);
            let known = draft.as_ref().and_then(|draft| layout.routes_along(draft));
            let is_last = selection.complete || drafts == 0;
            let rough =
                SearchOptions { solver: Solver::Alns, effort: search.effort * draft_effort, ..search };
            // Among some of the places a proof is no use to the caller, and for more than a few stops it is slow.
            let is_long =
                known.as_ref().is_some_and(|routes| routes.iter().flatten().count() > MOST_PLACES_FOR_PROOF);
            let solver =
                if search.solver == Solver::Auto && !selection.complete && (is_long || is_long_real_day) {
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
                    return Ok(Some(Searched {
                        terms: context.terms,
                        layout,
                        complete: selection.complete,
                        solution,
                    }));
                }
                Attempt::Found(solution) => layout.draft_of(&solution.itinerary),
                Attempt::Failed { .. } if !insists => return Ok(None),
                Attempt::Failed { proved } if draft.is_none() => no_trip::draft_or_reason(
                    context,
                    candidates,
                    &objective,
                    proved && selection.complete,
                    control,
                )?,
                Attempt::Failed { .. } => {
                    return Err(Error::new(Code::Internal, "A draft was lost. Please report this."));
                }
            };
            selection = narrowing.second_look(candidates, &found);
            (draft, drafts) = (Some(found), drafts.saturating_sub(1));
        }
    }
}

fn effort(query: &Query, options: &PlanOptions, control: &Control) -> f64 {
    let seconds = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    control.deadline().map_or(options.search.effort, |deadline| {
        seconds(deadline) / SECONDS_FOR_UNIT_EFFORT / query.days.len() as f64
    })
}
