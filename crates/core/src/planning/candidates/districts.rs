//! Chooses the candidates of a real day. With a price on travel, a day is one part of town and the way there. So each
//! part is sketched as a day, and the best sketches take turns to name their best places.

use std::collections::VecDeque;

use super::{Candidates, DayGroup, Objective};
use crate::city::Location;
use crate::planning::context::Context;
use crate::planning::rules::{counts, variety};
use crate::planning::trip::{Draft, Node};
use crate::planning::weights::TRAVEL;

/// For each day: the districts that are sketched, and beyond one for each, those that are kept.
const SKETCHES_A_DAY: f64 = 4.0;
const SPARE_DISTRICTS: f64 = 2.0;
/// Two centres are at least this many minutes apart.
const SPACING: f64 = 12.0;
/// A stop adds this many minutes of travel, and this share of its detour. Its neighbours bear the rest.
const STEP: f64 = 2.0;
const SHARE_OF_DETOUR: f64 = 0.4;
/// The same share for the way to a district's centre, which all its stops have in common.
const SHARE_OF_THE_WAY: f64 = 0.2;
/// A district names so many times the places of a kind that a day may have.
const SPARES_OF_A_KIND: f64 = 3.0;
/// Detours are measured from at most about this many of a day's stops.
const OUTLINE: usize = 16;

struct Site {
    index: usize,
    place: usize,
    worth: f64,
    outlay: f64,
}

/// A candidate as it would do in a district.
struct Prospect {
    merit: f32,
    gain: f32,
    minutes: f32,
    index: u32,
}

struct District {
    /// The travel that it adds before any stop.
    way: f64,
    is_fixed: bool,
    /// The best first.
    prospects: Vec<Prospect>,
}

pub struct Survey<'a> {
    context: &'a Context<'a>,
    candidates: &'a Candidates<'a>,
    sites: Vec<Site>,
    /// How many candidates are wanted.
    count: usize,
}

impl<'a> Survey<'a> {
    pub fn new(objective: &'a Objective, candidates: &'a Candidates, useful: &[usize], count: usize) -> Self {
        let site = |&index: &usize| {
            let (place, rating) = (candidates.places[index], candidates.best_rating(index));
            Site { index, place, worth: objective.worth(place, rating), outlay: objective.outlay(place) }
        };
        Self { context: objective.context, candidates, sites: useful.iter().map(site).collect(), count }
    }

    /// The required candidates and the `drafted` ones, and then the best of each district in turn.
    pub fn choose(&self, draft: Option<&Draft>, drafted: &[usize], breadth: f64) -> Vec<usize> {
        let (context, Candidates { places, required, .. }) = (self.context, self.candidates);
        let (districts, mut is_taken) = (self.districts(draft, breadth), vec![false; places.len()]);
        let mut is_new = |index: &usize| !std::mem::replace(&mut is_taken[*index], true);
        let mut chosen: Vec<usize> =
            (0..*required).chain(drafted.iter().copied()).filter(&mut is_new).collect();
        let (mut in_category, most) = (counts::category_shares(context), self.count.max(chosen.len()));
        let shares = std::iter::repeat_with(|| variety::kind_shares(context, SPARES_OF_A_KIND));
        let lists = districts.iter().map(|own| own.prospects.iter().map(|own| own.index as usize));
        let (mut turns, mut surplus): (VecDeque<_>, _) = (lists.zip(shares).collect(), Vec::new());
        while let Some((mut indices, mut in_kind)) = turns.pop_front().filter(|_| chosen.len() < most) {
            while let Some(index) = indices.find(&mut is_new) {
                if in_kind(places[index]) && in_category(places[index]) {
                    chosen.push(index);
                    turns.push_back((indices, in_kind));
                    break;
                }
                surplus.push(index);
            }
        }
        chosen.into_iter().chain(surplus).take(most).collect()
    }

    /// The draft's days, and then one district after another, each the best for the places that the others leave.
    fn districts(&self, draft: Option<&Draft>, breadth: f64) -> Vec<District> {
        let (mut districts, mut is_taken) = (Vec::new(), vec![false; self.candidates.places.len()]);
        for outline in draft.into_iter().flatten().map(|route| outline_of(route)) {
            let detour = self.context.legs.detours(&outline);
            districts.push(self.district(0.0, true, |at| detour(self.sites[at].place)));
        }
        for DayGroup { days, .. } in &self.candidates.groups {
            let mut sketches = self.sketches(days, (SKETCHES_A_DAY * breadth) as usize * days.len());
            let fixed = sketches.iter().filter(|own| own.is_fixed).count();
            for _ in 0..(days.len() + (SPARE_DISTRICTS * breadth) as usize).clamp(fixed, sketches.len()) {
                let filled = sketches.iter().map(|own| self.fill(own, days[0], &is_taken)).enumerate();
                let Some((best, (_, stops))) = filled.max_by(|a, b| a.1.0.total_cmp(&b.1.0)) else { break };
                stops.into_iter().for_each(|index| is_taken[index] = true);
                districts.push(sketches.swap_remove(best));
            }
        }
        districts
    }

    /// For days that are alike: the districts of their start, of the query's own places, and of the best places.
    fn sketches(&self, days: &[usize], most: usize) -> Vec<District> {
        let (context, legs, day) = (self.context, &self.context.legs, &self.context.query.days[days[0]]);
        let ways = |at: Location| (legs.estimate(day.start, at), legs.estimate(at, day.end));
        let all: Vec<_> = self.sites.iter().map(|site| ways(Location::Place(site.place))).collect();
        let direct = legs.estimate(day.start, day.end);
        let merit = |(site, (out, back)): (&Site, &(f64, f64))| {
            (
                site.worth / (site.outlay + STEP + SHARE_OF_THE_WAY * (out + back - direct).max(0.0)),
                site.place,
            )
        };
        let mut best: Vec<(f64, usize)> = self.sites.iter().zip(&all).map(merit).collect();
        best.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let booked = days.iter().flat_map(|&day| context.bookings_on(day)).map(|booking| booking.location);
        let fixed = booked.chain(context.required.iter().copied().map(Location::Place)).map(|at| (at, true));
        let mut centres = vec![(day.start, true)];
        for (at, is_fixed) in fixed.chain(best.into_iter().map(|own| (Location::Place(own.1), false))) {
            if centres.len() <= most && centres.iter().all(|own| legs.estimate(own.0, at) >= SPACING) {
                centres.push((at, is_fixed));
            }
        }
        let sketch = |(centre, is_fixed): (Location, bool)| {
            let ((out, back), away) = (ways(centre), |place| legs.estimate(centre, Location::Place(place)));
            let detour = |at: usize| away(self.sites[at].place) + (all[at].0 - out).min(all[at].1 - back);
            self.district(out + back - direct, is_fixed, detour)
        };
        centres.into_iter().map(sketch).collect()
    }

    /// `detour` is from the district's way, for each site.
    fn district(&self, way: f64, is_fixed: bool, detour: impl Fn(usize) -> f64) -> District {
        let is_counted = self.context.query.stop_count.is_some();
        let prospect = |(at, &Site { index, worth, outlay, .. }): (usize, &Site)| {
            let travel = STEP + SHARE_OF_DETOUR * detour(at).clamp(0.0, 1e9);
            let (gain, minutes) = ((worth - TRAVEL * travel) as f32, (outlay + travel) as f32);
            let merit = if is_counted || gain < 0.0 { gain } else { gain / minutes };
            Prospect { merit, gain, minutes, index: index as u32 }
        };
        let mut prospects: Vec<Prospect> = self.sites.iter().enumerate().map(prospect).collect();
        let order = |a: &Prospect, b: &Prospect| b.merit.total_cmp(&a.merit);
        if self.count < prospects.len() {
            prospects.select_nth_unstable_by(self.count, order);
            prospects.truncate(self.count);
        }
        prospects.sort_unstable_by(order);
        District { way, is_fixed, prospects }
    }

    /// About what a day in the district would be worth, and its stops, without the places that are taken.
    /// One that the query fixes is worth more than any other.
    fn fill(&self, district: &District, day: usize, is_taken: &[bool]) -> (f64, Vec<usize>) {
        let (context, mut stops) = (self.context, Vec::new());
        let (mut worth, mut left) = (-TRAVEL * district.way, context.spare_minutes(day) - district.way);
        let mut in_kind = variety::kind_shares(context, 1.0);
        for own in district.prospects.iter().filter(|own| !is_taken[own.index as usize]) {
            if left <= 0.0 || own.gain <= 0.0 || Some(stops.len()) == context.query.stop_count {
                break;
            }
            if in_kind(self.candidates.places[own.index as usize]) {
                worth += f64::from(own.gain) * (left / f64::from(own.minutes)).min(1.0);
                left -= f64::from(own.minutes);
                stops.push(own.index as usize);
            }
        }
        (if district.is_fixed { f64::MAX } else { worth }, stops)
    }
}

pub fn outline_of(route: &[Node]) -> Vec<Location> {
    let (last, step) = (route.len() - 1, route.len().div_ceil(OUTLINE));
    route[..last].iter().step_by(step).chain([&route[last]]).map(|node| node.location).collect()
}
