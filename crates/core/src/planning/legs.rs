//! How a traveller gets from one place to the next: on foot or by a ride, and never by too long a walk.

use super::query::Query;
use crate::Matrix;
use crate::city::{Location, Places, Riding};

/// A ride is taken when it saves this many minutes. Nobody waits for a bus to gain one.
const WORTH_A_RIDE: f64 = 7.0;
/// A walk that the query forces may grow by this many minutes, so that it can begin or end at a stop near by.
const FORCED_WALK_SLACK: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Legs<'a> {
    places: &'a Places,
    pub travel_factor: f64,
    riding: Option<Riding>,
    max_walk: f64,
}

impl<'a> Legs<'a> {
    pub fn new(places: &'a Places, query: &Query, max_walk: f64) -> Self {
        Self { places, travel_factor: query.travel_factor.unwrap_or(1.0), riding: query.riding, max_walk }
    }

    /// A leg's minutes, and whether it is a ride.
    #[inline]
    pub fn leg(&self, from: Location, to: Location) -> (f64, bool) {
        let at_model_speed = self.places.minutes(from, to);
        let walk = at_model_speed * self.travel_factor;
        let Some(riding) = self.riding.filter(|_| walk > WORTH_A_RIDE.min(self.max_walk)) else {
            return (walk, false);
        };
        let ride = riding.minutes(self.places, from, to, at_model_speed);
        if ride.is_finite() && (walk > self.max_walk || walk >= ride + WORTH_A_RIDE) {
            (ride, true)
        } else {
            (walk, false)
        }
    }

    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.leg(from, to).0
    }

    /// The minutes of each leg of a route.
    pub fn along(&self, route: &[Location]) -> Vec<f64> {
        route.windows(2).map(|leg| self.minutes(leg[0], leg[1])).collect()
    }

    pub fn is_too_long(&self, from: Location, to: Location) -> bool {
        matches!(self.leg(from, to), (minutes, false) if minutes > self.max_walk)
    }

    pub fn are_symmetric(&self) -> bool {
        self.places.is_symmetric() && (self.riding.is_none() || self.places.quickest_listed_ride.is_none())
    }

    /// Whether a way round by another place can never be better than the direct leg.
    pub fn are_metric(&self) -> bool {
        self.places.is_metric() && self.riding.is_none() && self.max_walk.is_infinite()
    }

    /// The legs that a trip may take. The first `anchors` locations are the query's own: its endpoints and its
    /// required stops. A walk that is too long is ruled out, unless the anchors force one.
    pub fn among(&self, locations: &[Location], anchors: usize) -> Matrix {
        let allowed = |from: usize, to: usize| match self.leg(locations[from], locations[to]) {
            (minutes, false) if minutes > self.max_walk => f64::INFINITY,
            (minutes, _) => minutes,
        };
        let count = locations.len();
        let mut travel = if self.are_symmetric() {
            Matrix::from_pairs(count, allowed)
        } else {
            Matrix::from_fn(count, allowed)
        };
        let is_forced = |from: usize| travel[from][..anchors].iter().any(|minutes| minutes.is_infinite());
        if self.max_walk.is_finite() && (0..anchors).any(is_forced) {
            self.allow_forced_walks(&mut travel, locations, anchors);
        }
        travel
    }

    /// Anchors may be joined however far apart. Where they fall into parts that no short legs join, the walk between
    /// two parts may also begin or end at a stop, if that makes it little longer.
    fn allow_forced_walks(&self, travel: &mut Matrix, locations: &[Location], anchors: usize) {
        let minutes = |from: usize, to: usize| self.minutes(locations[from], locations[to]);
        let parts = parts_of_town(travel, &locations[..anchors]);
        let mut forced = Matrix::from_fn(anchors, |_, _| f64::INFINITY);
        for (from, to) in (0..anchors).flat_map(|from| (0..anchors).map(move |to| (from, to))) {
            travel[from][to] = minutes(from, to);
            if let Some((own, other)) = parts[from].zip(parts[to]) {
                forced[own][other] = forced[own][other].min(travel[from][to]);
            }
        }
        let placed = || (0..anchors).filter_map(|anchor| Some((anchor, parts[anchor]?)));
        for stop in anchors..locations.len() {
            let Some((_, own)) = placed().min_by(|a, b| minutes(a.0, stop).total_cmp(&minutes(b.0, stop)))
            else {
                return;
            };
            for (anchor, other) in placed().filter(|anchor| anchor.1 != own) {
                for (from, to, longest) in
                    [(stop, anchor, forced[own][other]), (anchor, stop, forced[other][own])]
                {
                    if minutes(from, to) <= longest + FORCED_WALK_SLACK {
                        travel[from][to] = minutes(from, to);
                    }
                }
            }
        }
    }

    /// The least that a stop at `place` adds to the travel of a route, whose `legs` are given.
    pub fn least_detour(&self, place: usize, route: &[Location], legs: &[f64]) -> f64 {
        let (here, is_symmetric) = (Location::Place(place), self.are_symmetric());
        let (mut entering, mut least) = (self.minutes(route[0], here), f64::INFINITY);
        for (&next, leg) in route[1..].iter().zip(legs) {
            let leaving = self.minutes(here, next);
            least = least.min(entering + leaving - leg);
            entering = if is_symmetric { leaving } else { self.minutes(next, here) };
        }
        least.max(0.0)
    }
}

/// For each of `locations`, the first that a chain of legs among them joins it to. None for an open end.
fn parts_of_town(travel: &Matrix, locations: &[Location]) -> Vec<Option<usize>> {
    let mut parts = vec![None; locations.len()];
    for anchor in 0..locations.len() {
        let mut waiting = vec![anchor];
        while let Some(here) = waiting.pop() {
            if parts[here].is_none() && locations[here] != Location::Anywhere {
                parts[here] = Some(anchor);
                waiting.extend(
                    (0..parts.len()).filter(|&next| parts[next].is_none() && travel[here][next].is_finite()),
                );
            }
        }
    }
    parts
}
