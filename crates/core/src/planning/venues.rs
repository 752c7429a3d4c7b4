//! The places that the solver may choose among for a break that has a category.

use super::candidates::Candidates;
use super::context::Context;
use super::node::{Draft, Node, Role};
use crate::city::Location;
use crate::scoring::Scorer;

/// Up to this many places for one break, none is cut.
const MOST_UNCUT: usize = 24;
/// However many days and breaks there are, a problem has no more places for them.
pub const MOST: usize = 600;
/// Promise = appeal / (detour + tolerance), in minutes; and less for a dear place, by up to this factor.
const TOLERANCE: f64 = 4.0;
const DEAREST: f64 = 5.0;
/// In a draft, detours are measured from this many stops on either side of the break.
const NEIGHBOURS: usize = 2;
/// Before there is a draft, they are measured from at most this many required places.
const MOST_IN_OUTLINE: usize = 12;

pub struct Venues {
    pub nodes: Vec<Node>,
    /// Whether no place was cut.
    pub complete: bool,
}

/// The places of `pool`, the most promising first for a break on the way along `outline`.
pub fn by_promise(
    context: &Context,
    scorer: &dyn Scorer,
    pool: &[usize],
    outline: &[Location],
) -> Vec<usize> {
    let legs = context.legs.along(outline);
    let promise = |&place: &usize| {
        let cost = (context.legs.least_detour(place, outline, &legs) + TOLERANCE)
            * (1.0 + (DEAREST - 1.0) * context.share_of_money(place));
        // The root keeps a much-liked place across town from outranking every one that is near.
        ((scorer.appeal(place) + 1e-12).sqrt() / cost, place)
    };
    let mut ranked: Vec<(f64, usize)> = pool.iter().map(promise).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    ranked.into_iter().map(|entry| entry.1).collect()
}

/// Up to `a_day` places for each break of each day, with the draft's own and those that are required. They become
/// candidates.
pub fn choose(context: &Context, candidates: &mut Candidates, draft: Option<&Draft>, a_day: usize) -> Venues {
    let (mut venues, days) = (Venues { nodes: Vec::new(), complete: true }, 0..context.budgets.len());
    let taken = days.clone().map(|day| context.breaks_on(day).count()).sum::<usize>();
    let share = MOST / taken.max(1);
    let (a_day, uncut) = (a_day.min(share - 1), a_day.max(MOST_UNCUT).min(share));
    for (index, pool) in candidates.venue_pools.iter().enumerate() {
        let (role, nodes) = (Role::Break(index), &mut venues.nodes);
        let is_whole = pool.len() <= uncut;
        let is_drafted = |node: &Node| draft.into_iter().flatten().flatten().any(|own| own == node);
        let is_kept = |node: &Node| {
            is_whole
                || is_drafted(node)
                || candidates.places[..candidates.required].iter().any(|&own| Some(own) == node.place())
        };
        let kept = pool.iter().map(|&place| Node::at(place, role)).filter(is_kept);
        nodes.extend(kept.filter(|&node| days.clone().any(|day| context.can_host(node, day))));
        venues.complete &= is_whole;
        for day in days.clone().filter(|&day| !is_whole && context.breaks_on(day).any(|own| own.0 == index)) {
            let outline = draft
                .map_or_else(|| by_required(context, candidates, day), |draft| around(&draft[day], role));
            let ranked = by_promise(context, candidates.scorer(), pool, &outline);
            let new =
                ranked.into_iter().map(|place| Node::at(place, role)).filter(|node| !nodes.contains(node));
            let new: Vec<Node> = new.filter(|&node| context.can_host(node, day)).take(a_day).collect();
            nodes.extend(new);
        }
    }
    venues.complete &= venues.nodes.len() <= MOST;
    venues.nodes.truncate(MOST);
    candidates.add(venues.nodes.iter().filter_map(|node| node.place()));
    venues
}

/// The day's outline, with each required place that it may have put in where it adds least.
fn by_required(context: &Context, candidates: &Candidates, day: usize) -> Vec<Location> {
    let mut outline = context.outline(day);
    let required =
        candidates.places[..candidates.required].iter().filter(|&&place| !context.is_booked(place));
    for &place in required.filter(|&&place| context.allows_on(place, day)).take(MOST_IN_OUTLINE) {
        let here = Location::Place(place);
        let detour = |&at: &usize| {
            let (from, to) = (outline[at - 1], outline[at]);
            context.minutes(from, here) + context.minutes(here, to) - context.minutes(from, to)
        };
        let at = (1..outline.len()).min_by(|a, b| detour(a).total_cmp(&detour(b))).unwrap_or(1);
        outline.insert(at, here);
    }
    outline
}

/// The stretch of a day's draft around its break, without the break.
fn around(route: &[Node], role: Role) -> Vec<Location> {
    let at = route.iter().position(|node| node.role == role).unwrap_or(0);
    let stretch = &route[at.saturating_sub(NEIGHBOURS)..route.len().min(at + NEIGHBOURS + 1)];
    stretch.iter().filter(|node| node.role != role).map(|node| node.location).collect()
}
