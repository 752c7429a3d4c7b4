//! The rounds of one search. Where places are cut, each round's trip shows the next where to look.

use std::time::Instant;

use crate::planning::candidates::{Candidates, Narrowing, Objective, venues};
use crate::planning::context::{Context, Terms};
use crate::planning::explain::no_trip;
use crate::planning::layout::Layout;
use crate::planning::query::PlanOptions;
use crate::planning::trip::Draft;
use crate::search::{self, Attempt, SearchOptions, Solution, Solver};
use crate::{Control, Result, ensure};

/// In [0, 1]: the candidates grow with the effort to this power.
const BREADTH_POWER: f64 = 0.25;
/// A draft gets this share of the effort.
const DRAFT_EFFORT: f64 = 0.3;
const VENUES_A_BREAK: f64 = 4.0;
/// No round of a real day has more effort than this, so that a long search starts afresh many times.
const LONGEST_ROUND: f64 = 200.0;
/// For the paper's scores, a deadline counts as one unit of effort for each this many seconds of a day.
const SECONDS_FOR_UNIT_EFFORT: f64 = 0.004;
const EFFORT_FOR_TWO_DRAFTS: f64 = 4.0;
const DRAFTS_WITH_PAIRS: usize = 3;
const MOST_PLACES_FOR_PROOF: usize = 6;

/// A problem with the best trip found for it.
pub struct Searched {
    pub terms: Terms,
    pub layout: Layout,
    /// Whether the problem has every place that could make a better trip.
    pub complete: bool,
    pub solution: Solution,
}

impl Searched {
    pub fn draft(&self) -> Draft {
        self.layout.draft_of(&self.solution.itinerary)
    }
}

#[derive(Clone, Copy)]
struct Round {
    effort: f64,
    /// The effort of the whole search by the end of this round, which sets the number of candidates.
    total: f64,
    /// It only serves to choose the candidates, and is skipped if none is cut.
    is_draft: bool,
}

/// A real day first has the rounds of the default, and then ever longer ones, so more time never gives a worse trip.
fn real_rounds(effort: f64) -> impl Iterator<Item = Round> {
    let first = Round { effort: effort.min(1.0), total: 1.0, is_draft: false };
    let next = move |last: &Round| {
        let own = (last.total / 2.0).ceil().min(LONGEST_ROUND);
        (last.total < effort).then_some(Round { effort: own, total: last.total + own, is_draft: false })
    };
    std::iter::successors(Some(first), next)
}

/// The paper's scores have a few short drafts, and then one search that takes whatever time is left.
fn drafted_rounds(
    context: &Context,
    candidates: &Candidates,
    options: &SearchOptions,
    control: &Control,
) -> Vec<Round> {
    let (days, effort) = (context.budgets.len(), options.effort);
    let seconds = |deadline: Instant| deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    let total = control.deadline().map_or(effort, |own| seconds(own) / SECONDS_FOR_UNIT_EFFORT / days as f64);
    let (drafts, share) = match options.solver {
        _ if context.terms.is_real => (0, 0.0),
        Solver::Greedy | Solver::CostMatch => (0, 0.0),
        _ if candidates.is_led_by_pairs() => (DRAFTS_WITH_PAIRS.div_ceil(days), DRAFT_EFFORT),
        _ if total >= EFFORT_FOR_TWO_DRAFTS => (2, DRAFT_EFFORT),
        _ => (1, 0.0),
    };
    let last = Round { effort, total: total.max(1.0), is_draft: false };
    [vec![Round { effort: share * effort, is_draft: true, ..last }; drafts], vec![last]].concat()
}

/// None if it finds no trip. With `is_final` it then tries other places, and fails with the reason if none helps.
pub fn run(
    context: &Context,
    candidates: &mut Candidates,
    is_final: bool,
    options: &PlanOptions,
    control: &Control,
) -> Result<Option<Searched>> {
    let (objective, terms) = (&Objective::new(context, candidates.benchmarks), context.terms);
    let (low_latency, fewest) = (control.deadline().is_none(), options.fewest_candidates);
    let asked = SearchOptions { low_latency, gives_up_early: !is_final, ..options.search };
    let mut rounds: Box<dyn Iterator<Item = Round>> = match asked.solver {
        Solver::Auto | Solver::Alns if terms.is_real => {
            Box::new(real_rounds(if low_latency { asked.effort } else { f64::INFINITY }))
        }
        _ => Box::new(drafted_rounds(context, candidates, &asked, control).into_iter()),
    };
    let (mut draft, mut best, mut next) = (None::<Draft>, None::<Searched>, rounds.next());
    while let Some(mut round) = next {
        let breadth = round.total.powf(BREADTH_POWER);
        let selection = Narrowing { objective, breadth, fewest }.select(candidates, draft.as_ref());
        let sights: Vec<usize> = selection.chosen.iter().map(|&index| candidates.places[index]).collect();
        let venues = venues::choose(candidates, draft.as_ref(), &sights, (VENUES_A_BREAK * breadth) as usize);
        let complete = selection.complete && venues.complete;
        if complete && round.is_draft {
            round = rounds.find(|round| !round.is_draft).unwrap_or(round);
        }
        let layout = Layout::new(objective, candidates, &selection.chosen, &venues.nodes);
        let known = draft.as_ref().and_then(|draft| layout.routes_along(draft));
        // Among some of the places a proof is no use to the caller, and for more than a few stops it is slow.
        let is_long = terms.is_real || known.iter().flatten().flatten().count() > MOST_PLACES_FOR_PROOF;
        // Nor does one for typical times hold for the timetable.
        let is_in_vain = (!complete && is_long) || context.timetabled.is_some();
        let skips_proof = round.is_draft || (asked.solver == Solver::Auto && is_in_vain);
        let solver = if skips_proof { Solver::Alns } else { asked.solver };
        let seed = asked.seed.wrapping_add(if terms.is_real { round.total as u64 - 1 } else { 0 });
        let own = SearchOptions { solver, seed, effort: round.effort, ..asked };
        let share = control.for_part(if round.is_draft { 4 } else { 1 });
        match search::attempt(&layout.problem, known.as_deref(), &own, &share)? {
            Attempt::Found(solution) => {
                let is_over = (solution.optimal && !round.is_draft) || control.should_stop();
                draft = Some(best.insert(Searched { terms, layout, complete, solution }).draft());
                next = rounds.next().filter(|_| !is_over);
            }
            Attempt::Failed { .. } if best.is_some() || !is_final => break,
            Attempt::Failed { proved } => {
                ensure!(draft.is_none(), Internal, "A draft was lost. Please report this.");
                draft = Some(no_trip::draft_or_reason(objective, candidates, proved && complete, control)?);
                next = Some(round);
            }
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_longer_search_begins_as_a_shorter_one_does() {
        let efforts = |effort| super::real_rounds(effort).map(|round| round.effort).collect::<Vec<_>>();
        assert_eq!(efforts(1.0), [1.0]);
        assert_eq!(efforts(8.0), [1.0, 1.0, 1.0, 2.0, 3.0]);
        assert!(efforts(100.0).starts_with(&efforts(8.0)));
    }
}
