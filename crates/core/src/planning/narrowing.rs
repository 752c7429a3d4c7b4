//! Chooses the candidates that go to the solver: first by what they promise, and then by what they add to a draft.

use super::candidates::{Candidates, Outing};
use super::context::Context;
use super::node::Draft;
use super::objective::Objective;
use super::{guidance, venues};
use crate::city::Location;
use crate::limits;
use crate::scoring::SHORTLIST;

/// Up to this many candidates for each day, none is cut.
const MOST_A_DAY: usize = 120;
/// Once some must be cut, this many are kept for each likely stop, and at least `FEWEST` in all.
const CANDIDATES_A_STOP: f64 = 5.0;
const FEWEST: usize = 60;
/// The limits of a real day make many candidates rivals for one stop, so a single day has more.
const FEWEST_FOR_A_REAL_DAY: usize = 96;
/// In (0, 1]: the number grows with the days to this power. What one day leaves out, another can take.
const GROWTH_WITH_DAYS: f64 = 0.75;
/// From 1 up: however many stops there are, there are this many times the candidates.
const SPARES: f64 = 1.5;
/// For each candidate, this many places are rated; far more where pairs earn, as a place's appeal says little of those.
const RATED: usize = 3;
const RATED_WITH_PAIRS: usize = 30;
const MOST_RATED: usize = 5000;
const FIRST_WIDTH_WITH_PAIRS: f64 = 3.0;

/// Merit = gain / (stay + leg + share · detour), in minutes. The share is in (0, 1]: the stops that a place brings
/// within reach bear the rest of its detour. At first the detour is from the direct way, and then from a draft.
const USUAL_LEG: f64 = 5.0;
const OWN_SHARE_OF_DETOUR: f64 = 0.2;
const NEAR_LEG: f64 = 2.0;
const NEAR_SHARE_OF_DETOUR: f64 = 0.3;
/// A place that takes all the money to spare counts as this many minutes longer.
const MINUTES_FOR_ALL_MONEY: f64 = 120.0;
/// Detours are measured from at most about this many of a day's stops.
const OUTLINE: usize = 16;

/// Indices of candidates, the required ones first.
pub struct Selection {
    pub chosen: Vec<usize>,
    /// Whether no place was cut that could have made a better trip.
    pub complete: bool,
}

pub struct Narrowing<'a> {
    pub context: &'a Context<'a>,
    pub objective: &'a Objective<'a>,
    /// From 1 up: multiplies the number of candidates.
    pub breadth: f64,
    /// The caller's own least number of candidates.
    pub fewest: usize,
}

impl Narrowing<'_> {
    pub fn first_look(&self, candidates: &mut Candidates) -> Selection {
        let days = self.context.query.days.len();
        let uncut = (((MOST_A_DAY * days) as f64 * self.breadth) as usize).max(self.fewest).min(self.most());
        let has_pairs = candidates.scorer().pair_profit().is_some();
        candidates.widen((uncut * if has_pairs { RATED_WITH_PAIRS } else { RATED }).min(MOST_RATED));
        let useful: Vec<usize> =
            (0..candidates.places.len()).filter(|&index| self.is_useful(candidates, index)).collect();
        if candidates.is_exhaustive() && useful.len() <= uncut {
            return Selection { chosen: useful, complete: true };
        }
        let mut ways = Vec::new();
        for (day, &outing) in candidates.outing_of.iter().enumerate() {
            let outline = self.context.outline(day);
            let way = (outing, (self.context.legs.along(&outline), outline));
            ways.extend((!ways.contains(&way)).then_some(way));
        }
        let merit = |index: usize| {
            let of_way = |(outing, way): &(usize, _)| {
                let (outing, place) = (&candidates.outings[*outing], candidates.places[index]);
                self.objective.profit(place, &outing.ratings[index]) / self.cost(outing, way, place)
            };
            (ways.iter().map(of_way).fold(f64::MIN, f64::max), index)
        };
        self.best(
            candidates,
            useful.into_iter().map(merit).collect(),
            if Self::is_led_by_pairs(candidates) {
                (FIRST_WIDTH_WITH_PAIRS / days as f64).max(1.0)
            } else {
                1.0
            },
        )
    }

    /// Whether the city is so large, and pairs count for so much, that a first look is little guide.
    pub fn is_led_by_pairs(candidates: &Candidates) -> bool {
        candidates.places.len() > 2 * SHORTLIST && candidates.scorer().pair_profit().is_some()
    }

    /// Keeps the draft's stops, and looks among the candidates and the places next to it for what would add most.
    pub fn second_look(&self, candidates: &mut Candidates, draft: &Draft) -> Selection {
        let (context, inner) = (self.context, || draft.iter().flat_map(|day| &day[1..day.len() - 1]));
        let stops: Vec<usize> = inner().filter_map(|stop| stop.place()).collect();
        candidates.add_near(&stops);
        let (candidates, mut merits) = (&*candidates, vec![f64::MIN; candidates.places.len()]);
        let paired = candidates.scorer().pair_sums(&candidates.places, &stops);
        for (route, &outing) in draft.iter().zip(&candidates.outing_of) {
            let (last, step) = (route.len() - 1, route.len().div_ceil(OUTLINE));
            let outline: Vec<Location> =
                route[..last].iter().step_by(step).chain([&route[last]]).map(|node| node.location).collect();
            let legs = context.legs.along(&outline);
            for (index, &place) in candidates.places.iter().enumerate() {
                let gain =
                    self.objective.profit(place, &candidates.outings[outing].ratings[index]) + paired[index];
                let detour = context.legs.least_detour(place, &outline, &legs);
                merits[index] =
                    merits[index].max(gain / (self.outlay(place) + NEAR_LEG + NEAR_SHARE_OF_DETOUR * detour));
            }
        }
        inner()
            .filter_map(|stop| candidates.index_of(stop.visited()?))
            .for_each(|index| merits[index] = f64::INFINITY);
        let useful = merits
            .into_iter()
            .zip(0..)
            .filter(|&(merit, index)| merit == f64::INFINITY || self.is_useful(candidates, index));
        self.best(candidates, useful.collect(), 1.0)
    }

    /// Where every way round is longer, a place that loses score alone can only serve as a partner.
    fn is_useful(&self, candidates: &Candidates, index: usize) -> bool {
        let (scorer, terms) = (candidates.scorer(), self.context.terms);
        let may_serve = !self.context.legs.are_metric()
            || scorer.pair_profit().is_some()
            || scorer.leg_profit().is_some();
        // A place may be a candidate only to hold a break.
        let may_visit =
            candidates.venue_pools.is_empty() || self.context.may_stop_at(candidates.places[index]);
        let is_wanted = !self.objective.is_choosy()
            || candidates.outings.iter().any(|outing| self.objective.is_likely(&outing.ratings[index]))
            || (may_serve && !terms.only_likely && !terms.is_real);
        index < candidates.required || (may_visit && is_wanted)
    }

    /// The time that a place is likely to take on a route with other stops, which keeps to `outline` and its `legs`.
    fn cost(&self, outing: &Outing, (legs, outline): &(Vec<f64>, Vec<Location>), place: usize) -> f64 {
        if outing.situation.free.is_finite() {
            USUAL_LEG
                + self.outlay(place)
                + OWN_SHARE_OF_DETOUR * self.context.legs.least_detour(place, outline, legs)
        } else {
            1.0
        }
    }

    /// The stay, and the price as minutes.
    fn outlay(&self, place: usize) -> f64 {
        self.context.stay(place) + MINUTES_FOR_ALL_MONEY * self.context.share_of_money(place)
    }

    /// The required candidates, and the best of the others by their merit. An infinite merit is always kept.
    fn best(&self, candidates: &Candidates, mut ranked: Vec<(f64, usize)>, width: f64) -> Selection {
        let (context, query) = (self.context, self.context.query);
        ranked.retain(|entry| entry.1 >= candidates.required);
        let order = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        ranked.sort_unstable_by(order);
        let kept = ranked.iter().take_while(|entry| entry.0 == f64::INFINITY).count();
        let (mut in_category, mut in_kind) = (context.category_shares(), guidance::kind_shares(context));
        let mut has_share = |place| in_category(place) && in_kind(place);
        let (within, beyond): (Vec<_>, Vec<_>) = ranked
            .iter()
            .partition(|entry| has_share(candidates.places[entry.1]) || entry.0 == f64::INFINITY);
        let ranked = within.into_iter().chain(beyond).map(|entry: (f64, usize)| entry.1);
        let mut chosen: Vec<usize> = (0..candidates.required).chain(ranked).collect();

        let mut free: f64 = (0..query.days.len()).map(|day| context.spare_minutes(day)).sum();
        let fits = |index: &&usize| {
            free -= context.stay(candidates.places[**index]) + USUAL_LEG;
            free >= 0.0
        };
        let (stops, days) = (chosen.iter().take_while(fits).count() as f64, query.days.len() as f64);
        let usual = (CANDIDATES_A_STOP * stops / days).clamp(FEWEST as f64, MOST_A_DAY as f64)
            * days.powf(GROWTH_WITH_DAYS);
        let usual = if context.terms.is_real { usual.max(FEWEST_FOR_A_REAL_DAY as f64) } else { usual };
        let with_spares = SPARES * stops.min(MOST_A_DAY as f64 * days).max(kept as f64);
        let wanted = ((usual * width).max(with_spares) * self.breadth) as usize;
        let count = wanted.max(self.fewest).max(query.stop_count.unwrap_or(0)) + candidates.required;
        let complete = candidates.is_exhaustive() && chosen.len() <= count.min(self.most());
        chosen.truncate(count.min(self.most()));
        Selection { chosen, complete }
    }

    fn most(&self) -> usize {
        let query = self.context.query;
        let venues = if query.breaks.is_empty() { 0 } else { venues::MOST };
        limits::PROBLEM_PLACES - 2 * query.days.len() - query.bookings.len() - venues
    }
}
