//! The interface between a model's opinion of places and the planner.

use super::query::Traveller;
use crate::city::{Allowance, Location, Places};
use crate::ranker::Forecast;

/// How many places a scorer is asked to rate, at most, for one day.
pub const SHORTLIST: usize = 256;

/// One day of one trip, as a scorer sees it.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub places: &'a Places,
    pub traveller: &'a Traveller,
    pub start: Location,
    pub end: Location,
    /// Minutes from leaving the start to reaching the end. Infinite without a budget.
    pub free: f64,
    pub stop_count: Option<usize>,
    pub travel_factor: f64,
    pub stay: &'a dyn Fn(usize) -> f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rating {
    pub profit: f64,
    pub forecast: Option<Forecast>,
}

/// A model's opinion in one situation.
pub trait Scorer {
    /// Zero or more, and cheap: in a large city it is asked of every place within reach.
    fn appeal(&self, place: usize) -> f64;

    fn rate(&self, candidates: &[usize]) -> Vec<Rating> {
        candidates.iter().map(|&place| Rating { profit: self.appeal(place), forecast: None }).collect()
    }

    /// What two places earn by being on one trip.
    fn pair_profit(&self) -> Option<PlacePairs<'_>> {
        None
    }

    /// What going directly from one place to another earns.
    fn leg_profit(&self) -> Option<PlacePairs<'_>> {
        None
    }
}

pub type PlacePairs<'a> = Box<dyn Fn(usize, usize) -> f64 + 'a>;

impl<F: Fn(usize) -> f64> Scorer for F {
    fn appeal(&self, place: usize) -> f64 {
        self(place)
    }
}

impl Situation<'_> {
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.places.minutes(from, to) * self.travel_factor
    }

    /// The places among the endpoints. A round trip's comes twice.
    pub fn endpoints(&self) -> impl Iterator<Item = usize> + use<> {
        [self.start, self.end].into_iter().filter_map(Location::place)
    }

    /// The places that a route within the time might stop at, each with its detour in a straight line.
    fn within_reach(&self, allowed: impl Fn(usize) -> bool) -> Vec<(usize, f64)> {
        let (places, mut found) = (self.places, Vec::new());
        let Some(start) = places.anchor(self.start) else { return found };
        let allowance = Allowance {
            start,
            start_place: self.start.place(),
            end: places.anchor(self.end),
            minutes: self.free,
            travel_factor: self.travel_factor,
            stay: self.stay,
        };
        places.reach.for_each_within(&allowance, |place, detour| {
            if ![self.start, self.end].contains(&Location::Place(place))
                && places.is_located(place)
                && allowed(place)
            {
                found.push((place, detour));
            }
        });
        found
    }

    /// The places within reach that are `allowed` and `open`: all of them, or else the [`SHORTLIST`] with most
    /// appeal for their detour. The second value tells whether it is all. `open` may be slow.
    /// If some must go, `has_room` is asked of each, best first.
    pub fn shortlist(
        &self,
        scorer: &dyn Scorer,
        allowed: impl Fn(usize) -> bool,
        open: impl Fn(usize) -> bool,
        mut has_room: impl FnMut(usize) -> bool,
    ) -> (Vec<usize>, bool) {
        let near = self.within_reach(allowed);
        if near.len() <= SHORTLIST {
            return (near.iter().map(|entry| entry.0).filter(|&place| open(place)).collect(), true);
        }
        let pace = self.places.data.minutes_per_metre * self.travel_factor;
        // With more time, a detour of a given length matters less.
        let tolerance = 2.0 + self.free.min(480.0) / 30.0;
        let promise =
            |(place, detour): (usize, f64)| (scorer.appeal(place) / (detour * pace + tolerance), place);
        let mut ranked: Vec<(f64, usize)> = near.into_iter().map(promise).collect();
        let (mut rest, mut found) = (&mut ranked[..], Vec::new());
        // Where many places are closed or capped, look further down the ranking, but not without end.
        let order = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        let mut is_all = true;
        for _ in 0..16 {
            let count = SHORTLIST.min(rest.len());
            if count < rest.len() {
                rest.select_nth_unstable_by(count, order);
            }
            let (best, others) = rest.split_at_mut(count);
            best.sort_unstable_by(order);
            for place in best.iter().map(|entry| entry.1).filter(|&place| open(place)) {
                if has_room(place) { found.push(place) } else { is_all = false }
            }
            rest = others;
            if found.len() >= SHORTLIST / 2 || rest.is_empty() {
                break;
            }
        }
        found.sort_unstable();
        (found, is_all && rest.is_empty())
    }
}
