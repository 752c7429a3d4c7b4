//! The places within reach of a day, dealt out by their appeal for their detour.

use super::{Scorer, Situation};
use crate::city::{Allowance, Location, Riding};

/// How many places a day's ratings are shares among.
pub const SHORTLIST: usize = 256;
/// There and back, and as much again for the bother.
const RIDES_A_DETOUR: f64 = 4.0;

pub struct Shortlist {
    /// The places not yet dealt: at first with their detour in metres, and once ranked, with their promise.
    waiting: Vec<(f64, usize)>,
    is_ranked: bool,
}

impl Shortlist {
    /// The `allowed` places that a route within the time might stop at.
    pub fn new(situation: &Situation, allowed: impl Fn(usize) -> bool) -> Self {
        let (Situation { places, start, end, free, travel_factor, least_stay, riding, .. }, mut waiting) =
            (*situation, Vec::new());
        if let Some(anchor) = places.anchor(start) {
            let allowance = Allowance {
                start: anchor,
                start_place: start.place(),
                end: places.anchor(end),
                minutes: free,
                travel_factor,
                ride: riding.map(|riding| riding.at_best(places)),
                stay: least_stay,
            };
            places.reach.for_each_within(&allowance, |place, detour| {
                if ![start, end].contains(&Location::Place(place))
                    && places.is_located(place)
                    && allowed(place)
                {
                    waiting.push((detour, place));
                }
            });
        }
        Self { waiting, is_ranked: false }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The places not yet dealt.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.waiting.iter().map(|entry| entry.1)
    }

    /// Deals the next `count` places, and keeps those that are `wanted`, which may be slow to ask. It is asked of the
    /// best first. Where it refuses many, more are dealt, but not without end.
    pub fn deal(
        &mut self,
        situation: &Situation,
        scorer: &dyn Scorer,
        count: usize,
        mut wanted: impl FnMut(usize) -> bool,
    ) -> Vec<usize> {
        if self.waiting.len() <= count && !self.is_ranked {
            return self.waiting.drain(..).map(|entry| entry.1).filter(|&place| wanted(place)).collect();
        }
        if !std::mem::replace(&mut self.is_ranked, true) {
            let pace = situation.places.data.minutes_per_metre * situation.travel_factor;
            // Promise = appeal / (detour + tolerance), in minutes. With more time, a given detour matters less.
            let tolerance = 2.0 + situation.free.min(480.0) / 30.0;
            let detour = |metres: f64| {
                let by_ride = |ride: Riding| RIDES_A_DETOUR * ride.overhead + metres * ride.minutes_per_metre;
                situation.riding.map_or(f64::INFINITY, by_ride).min(metres * pace)
            };
            self.waiting
                .iter_mut()
                .for_each(|entry| entry.0 = scorer.appeal(entry.1) / (detour(entry.0) + tolerance));
        }
        let (order, mut found) =
            (|a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)), Vec::new());
        for _ in 0..16 {
            let rest = self.waiting.len().saturating_sub(count);
            if (1..self.waiting.len()).contains(&rest) {
                self.waiting.select_nth_unstable_by(rest, order);
            }
            self.waiting[rest..].sort_unstable_by(order);
            found
                .extend(self.waiting.drain(rest..).rev().map(|entry| entry.1).filter(|&place| wanted(place)));
            if found.len() >= count / 2 || self.waiting.is_empty() {
                break;
            }
        }
        found.sort_unstable();
        found
    }
}
