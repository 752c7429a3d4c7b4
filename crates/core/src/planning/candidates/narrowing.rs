//! Chooses the candidates that go to the solver: first by what they promise, and then by what they add to a draft.

use super::districts::{Survey, outline_of};
use super::{Candidates, Objective, venues};
use crate::limits;
use crate::planning::rules::counts::category_shares;
use crate::planning::trip::Draft;

/// Up to this many candidates for each day, none is cut.
const MOST_A_DAY: f64 = 120.0;
/// Once some must be cut, this many are kept for each likely stop, and at least `FEWEST` in all.
const CANDIDATES_A_STOP: f64 = 5.0;
const FEWEST: f64 = 60.0;
/// In (0, 1]: the number grows with the days to this power. What one day leaves out, another can take.
const GROWTH_WITH_DAYS: f64 = 0.75;
/// From 1 up: however many stops there are, there are this many times the candidates.
const SPARES: f64 = 1.5;
/// For each candidate, this many places are rated; far more where pairs earn, as a place's appeal says little of those.
const RATED: usize = 3;
const RATED_WITH_PAIRS: usize = 30;
const MOST_RATED: usize = 5000;
const FIRST_WIDTH_WITH_PAIRS: f64 = 3.0;

/// Merit = gain / (stay + leg + share · detour), in minutes, with each `(leg, share)`. The share is in (0, 1]: the stops
/// that a place brings within reach bear the rest of its detour. That is from the direct way, or else from a draft.
const AT_FIRST: (f64, f64) = (5.0, 0.2);
const NEAR_A_DRAFT: (f64, f64) = (2.0, 0.3);

/// Indices of candidates, the required ones first.
pub struct Selection {
    pub chosen: Vec<usize>,
    /// Whether no place was cut that could have made a better trip.
    pub complete: bool,
}

pub struct Narrowing<'a> {
    pub objective: &'a Objective<'a>,
    /// From 1 up: multiplies the number of candidates.
    pub breadth: f64,
    /// The caller's own least number of candidates.
    pub fewest: usize,
}

impl Narrowing<'_> {
    pub fn select(&self, candidates: &mut Candidates, draft: Option<&Draft>) -> Selection {
        let (days, is_real) =
            (self.objective.context.budgets.len() as f64, self.objective.context.terms.is_real);
        let uncut = ((MOST_A_DAY * days * self.breadth) as usize).max(self.fewest).min(self.most());
        let rated = match candidates.scorer().pair_profit() {
            Some(_) => RATED_WITH_PAIRS * uncut,
            None if is_real => ((RATED * uncut) as f64 / days.powf(1.0 - GROWTH_WITH_DAYS)) as usize,
            None => RATED * uncut,
        };
        candidates.widen(rated.min(MOST_RATED));
        let inner = || draft.into_iter().flatten().flat_map(|day| &day[1..day.len() - 1]);
        let stops: Vec<usize> = inner().filter_map(|stop| stop.place()).collect();
        candidates.add_near(&stops);
        let drafted: Vec<usize> = inner().filter_map(|stop| candidates.index_of(stop.visited()?)).collect();
        let is_useful = |index: &usize| self.is_useful(candidates, *index) || drafted.contains(index);
        let useful: Vec<usize> = (0..candidates.places.len()).filter(is_useful).collect();
        let is_few = candidates.is_exhaustive() && useful.len() <= uncut && (draft.is_none() || is_real);
        let chosen = if is_few {
            useful.clone()
        } else if is_real {
            let count = self.count(candidates, &useful, stops.len(), 1.0);
            Survey::new(self.objective, candidates, &useful, count).choose(draft, &drafted, self.breadth)
        } else {
            let mut ranked = self.by_merit(candidates, &useful, draft, &stops, &drafted);
            let is_wide = draft.is_none() && candidates.is_led_by_pairs();
            let width = if is_wide { (FIRST_WIDTH_WITH_PAIRS / days).max(1.0) } else { 1.0 };
            ranked.truncate(self.count(candidates, &ranked, drafted.len(), width));
            ranked
        };
        Selection { complete: candidates.is_exhaustive() && chosen.len() == useful.len(), chosen }
    }

    /// The required candidates, the drafted ones, and then the others, but those last whose category has had its share.
    fn by_merit(
        &self,
        candidates: &Candidates,
        useful: &[usize],
        draft: Option<&Draft>,
        stops: &[usize],
        drafted: &[usize],
    ) -> Vec<usize> {
        let (objective, context) = (self.objective, self.objective.context);
        let paired = candidates.scorer().pair_sums(&candidates.places, stops);
        let ((leg, share), mut ways) = (if draft.is_some() { NEAR_A_DRAFT } else { AT_FIRST }, Vec::new());
        for (day, &group) in candidates.group_of.iter().enumerate() {
            let way = (group, draft.map_or_else(|| context.outline(day), |draft| outline_of(&draft[day])));
            ways.extend((!ways.contains(&way)).then_some(way));
        }
        let outset =
            |&index: &usize| (if drafted.contains(&index) { f64::INFINITY } else { f64::MIN }, index);
        let mut merits: Vec<(f64, usize)> = useful[candidates.required..].iter().map(outset).collect();
        for (group, outline) in &ways {
            let (group, detour) = (&candidates.groups[*group], context.legs.detours(outline));
            for (merit, index) in &mut merits {
                let (place, is_timed) =
                    (candidates.places[*index], draft.is_some() || group.situation.free.is_finite());
                let cost = if is_timed { objective.outlay(place) + leg + share * detour(place) } else { 1.0 };
                *merit = merit.max((objective.worth(place, &group.ratings[*index]) + paired[*index]) / cost);
            }
        }
        merits.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let mut has_share = category_shares(context);
        let is_first = |own: &(f64, usize)| has_share(candidates.places[own.1]) || own.0 == f64::INFINITY;
        let (within, beyond): (Vec<_>, Vec<_>) = merits.into_iter().partition(is_first);
        (0..candidates.required).chain(within.into_iter().chain(beyond).map(|own| own.1)).collect()
    }

    /// Where every way round is longer, a place that loses score alone can only serve as a partner.
    fn is_useful(&self, candidates: &Candidates, index: usize) -> bool {
        let (scorer, context) = (candidates.scorer(), self.objective.context);
        let may_serve = || !context.is_metric() || scorer.pair_profit().or(scorer.leg_profit()).is_some();
        // A place may be a candidate only to hold a break.
        let may_visit = candidates.venue_pools.is_empty() || context.may_stop_at(candidates.places[index]);
        let is_wanted = !self.objective.is_choosy()
            || self.objective.is_likely(candidates.best_rating(index))
            || (!context.terms.only_likely && !context.terms.is_real && may_serve());
        index < candidates.required || (may_visit && is_wanted)
    }

    /// How many go to the solver, going by how many of the first of `ranked` a trip has time for.
    fn count(&self, candidates: &Candidates, ranked: &[usize], drafted: usize, width: f64) -> usize {
        let (context, days) = (self.objective.context, self.objective.context.budgets.len() as f64);
        let mut free: f64 = context.days().map(|day| context.spare_minutes(day)).sum();
        let fits = |index: &&usize| {
            free -= self.objective.expected_stay(candidates.places[**index]) + AT_FIRST.0;
            free >= 0.0
        };
        let stops = (ranked.iter().take_while(fits).count() as f64).min(MOST_A_DAY * days);
        let usual =
            (CANDIDATES_A_STOP * stops / days).clamp(FEWEST, MOST_A_DAY) * days.powf(GROWTH_WITH_DAYS);
        let least = drafted.max(context.query.stop_count.unwrap_or(0)) as f64;
        let wanted = ((usual * width).max(SPARES * stops.max(least)) * self.breadth) as usize;
        (wanted.max(self.fewest) + candidates.required).min(self.most())
    }

    fn most(&self) -> usize {
        let query = self.objective.context.query;
        let venues = if query.breaks.is_empty() { 0 } else { venues::MOST };
        limits::PROBLEM_PLACES - 2 * query.days.len() - query.bookings.len() - venues
    }
}
