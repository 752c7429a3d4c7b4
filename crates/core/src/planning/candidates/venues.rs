//! The places that the solver may choose among for a break that has a category.

use super::Candidates;
use crate::city::Location;
use crate::city::geo::Point;
use crate::planning::context::Context;
use crate::planning::trip::{Draft, Node, Role};

/// Up to this many places for one break, none is cut.
const MOST_UNCUT: usize = 24;
const LARGE_POOL: usize = 100;
/// However many days and breaks there are, a problem has no more places for them.
pub const MOST: usize = 600;
/// Promise = appeal / (detour + tolerance), in minutes; and less for a dear place, by up to this factor.
const TOLERANCE: f64 = 4.0;
const DEAREST: f64 = 5.0;
/// A sight gets a venue of its own, unless one is within this many minutes.
const NEAR_ENOUGH: f64 = 4.0;
/// In a draft, detours are measured from this many stops on either side of the break.
const NEIGHBOURS: usize = 2;

#[derive(Clone, Copy)]
pub struct Venue {
    pub place: usize,
    point: Point,
    appeal: f64,
}

pub struct Venues {
    pub nodes: Vec<Node>,
    /// Whether no place was cut.
    pub complete: bool,
}

/// For each of the query's breaks, the places that could hold it.
pub fn pools(context: &Context, appeal: impl Fn(usize) -> f64) -> Vec<Vec<Venue>> {
    let rated = |place| {
        // The root keeps a much-liked place across town from outranking every one that is near.
        let appeal = (appeal(place) + 1e-12).sqrt() / (1.0 + (DEAREST - 1.0) * context.share_of_money(place));
        Venue { place, point: context.places.points[place], appeal }
    };
    context.venue_pools().into_iter().map(|pool| pool.into_iter().map(rated).collect()).collect()
}

/// The `count` most promising places of `pool` for a break on the way along `outline`, of those that are `wanted`.
pub fn best(
    context: &Context,
    pool: &[Venue],
    outline: &[Location],
    count: usize,
    mut wanted: impl FnMut(usize) -> bool,
) -> Vec<usize> {
    let (detour, mut patience) = (context.legs.detours(outline), f64::INFINITY);
    let mut found = Vec::<(f64, usize)>::new();
    // In a large pool, the walk in a straight line rules most places out at a glance.
    let (places, middle) = (context.places, outline[(outline.len() - 1) / 2]);
    let radius = outline.iter().map(|&at| places.metres(middle, at)).fold(0.0, f64::max);
    let centre = places.point(middle).filter(|_| pool.len() > LARGE_POOL).unwrap_or(Point([f64::NAN; 3]));
    let metres_a_minute = 0.5 / (places.data.minutes_per_metre * context.legs.travel_factor);
    for &Venue { place, point, appeal } in pool.iter().filter(|_| count > 0) {
        let reach = radius + metres_a_minute * (appeal * patience - TOLERANCE);
        if centre.squared_chord(point) > reach * reach {
            continue;
        }
        let bar = found.get(count - 1).map_or(-1.0, |last| last.0);
        let promise = appeal / (detour(place) + TOLERANCE);
        if promise > bar && wanted(place) {
            found.insert(found.partition_point(|other| other.0 >= promise), (promise, place));
            found.truncate(count);
            patience = found.get(count - 1).map_or(patience, |last| 1.0 / last.0);
        }
    }
    found.into_iter().map(|entry| entry.1).collect()
}

/// For each break of each day, up to `a_day` places on its way, and more beside the first of `sights`, so that a
/// day can move there. With the draft's own and those that are required, they become candidates.
pub fn choose(candidates: &mut Candidates, draft: Option<&Draft>, sights: &[usize], a_day: usize) -> Venues {
    let context = candidates.context;
    let (mut nodes, mut complete) = (Vec::new(), true);
    let share = MOST / context.days().map(|day| context.breaks_on(day).count()).sum::<usize>().max(1);
    let (a_day, uncut) = (a_day.min((share - 1) / 3), a_day.max(MOST_UNCUT).min(share));
    for (index, pool) in candidates.venue_pools.iter().enumerate() {
        let (role, first, is_whole) = (Role::Break(index), nodes.len(), pool.len() <= uncut);
        let days =
            Vec::from_iter(context.days().filter(|&day| context.breaks_on(day).any(|own| own.0 == index)));
        let node = |place: usize| Node::at(place, role);
        let can_host = |place: usize| days.iter().any(|&day| context.can_host(node(place), day));
        let drafted = Vec::from_iter(draft.into_iter().flatten().flatten().filter(|own| own.role == role));
        let is_kept =
            |place: &usize| is_whole || drafted.contains(&&node(*place)) || context.required.contains(place);
        nodes.extend(pool.iter().map(|own| own.place).filter(is_kept).filter(|&own| can_host(own)).map(node));
        complete &= is_whole;
        let outline = |day| draft.map_or_else(|| context.outline(day), |draft| around(&draft[day], role));
        for (at, &day) in days.iter().enumerate().filter(|_| !is_whole) {
            let count = if at > 0 && outline(days[at - 1]) == outline(day) { 1 } else { a_day };
            let is_new = |place| !nodes.contains(&node(place)) && context.can_host(node(place), day);
            nodes.extend(best(context, pool, &outline(day), count, is_new).into_iter().map(node));
        }
        let most = nodes.len() + if is_whole { 0 } else { a_day * (2 * days.len() - 1) };
        for sight in sights.iter().map(|&sight| Location::Place(sight)) {
            let is_near = |venue: &Node| context.legs.estimate(sight, venue.location) <= NEAR_ENOUGH;
            if nodes.len() < most && !nodes[first..].iter().any(is_near) {
                let found = best(context, pool, &[sight, sight], 1, can_host).pop().map(node);
                nodes.extend(found.filter(|node| !nodes.contains(node)));
            }
        }
    }
    complete &= nodes.len() <= MOST;
    nodes.truncate(MOST);
    candidates.add(nodes.iter().filter_map(|node| node.place()));
    Venues { nodes, complete }
}

/// The stretch of a day's draft around its break, without the break.
fn around(route: &[Node], role: Role) -> Vec<Location> {
    let at = route.iter().position(|node| node.role == role).unwrap_or(0);
    let stretch = &route[at.saturating_sub(NEIGHBOURS)..route.len().min(at + NEIGHBOURS + 1)];
    stretch.iter().filter(|node| node.role != role).map(|node| node.location).collect()
}
