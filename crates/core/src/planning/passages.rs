//! The ways to make one leg of a trip, exactly: the walk, and the timetable's journeys around the time of leaving.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::context::{Clock, Context, Timetabled};
use super::rules::{rides, walking};
use super::trip::Stop;
use super::weights::{CHANGE, RIDE, TRAVEL};
use crate::city::transit::{Journey, Way};
use crate::city::{ExactLegs, Leg, Location, Mode};
use crate::problem::{Leaving, Passage, Problem, Route};
use crate::{Result, ensure};

/// A journey seldom takes under the first of these minutes from door to door, and never under the second. None is looked
/// for where it could not save its price.
const QUICKEST_JOURNEY: (f64, f64) = (10.0, 4.0);
/// The router is asked about a leg once in so many minutes. The ways that it finds serve for the departures between.
const SEARCH_SPACING: f64 = 15.0;
/// The timeline chooses among so many journeys that set out nearest to the best time, and as many spread over the rest.
const MOST_JOURNEYS: usize = 12;
/// Whoever misses a last chance arrives more than so many minutes later.
const LAST_CHANCE: f64 = 60.0;

/// How far from the best time of leaving the journeys are looked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// With the minutes that the search has allowed for the leg.
    Near(f64),
    Wide,
}

/// What a [`Passage`] stands for.
struct Taken {
    mode: Mode,
    journey: Option<Journey>,
    /// Beyond its time.
    price: f64,
    is_too_long: bool,
}

/// What the router has said of a leg.
#[derive(Default)]
struct Known {
    /// The instant and the patience of each search.
    searches: Vec<(i64, f64)>,
    ways: Vec<Way>,
}

pub struct Passages<'a> {
    pub context: &'a Context<'a>,
    estimates: ExactLegs<'a>,
    walks: ExactLegs<'a>,
    known: RefCell<FxHashMap<[Location; 2], Known>>,
    /// By a passage's id. The first is for [`Passage::free`].
    taken: RefCell<Vec<Taken>>,
}

impl<'a> Passages<'a> {
    /// For a leg that must be passed over.
    pub const NO_WAY: Passage = Passage { leaves: None, travel: 0.0, price: 0.0, id: 1 };

    pub fn new(context: &'a Context) -> Self {
        let nothing = || Taken { mode: Mode::Walk, journey: None, price: 0.0, is_too_long: false };
        Self {
            context,
            estimates: ExactLegs::new(context.legs),
            walks: ExactLegs::new(context.legs.on_foot()),
            known: RefCell::default(),
            taken: RefCell::new(vec![nothing(), nothing()]),
        }
    }

    /// The one way to make a leg without a timetable, if there is any.
    pub fn estimated(&self, [from, to]: [Location; 2]) -> Vec<Passage> {
        let leg = Leg { minutes: self.estimates.minutes(from, to), ..self.context.legs.leg(from, to) };
        Vec::from_iter(self.untimed(leg).map(|own| Passage { price: TRAVEL * own.travel, ..own }))
    }

    pub fn between(
        &self,
        day: usize,
        [from, to]: [Location; 2],
        leaving: Leaving,
        scope: Scope,
    ) -> Vec<Passage> {
        let Some((timetabled, clock)) = self.covering(day) else { return self.estimated([from, to]) };
        let walk = self.context.legs.on_foot().leg(from, to);
        let is_too_long = self.context.legs.is_too_long(walk);
        let mut passages = Vec::new();
        let quickest = if scope != Scope::Wide { QUICKEST_JOURNEY.0 } else { QUICKEST_JOURNEY.1 };
        if is_too_long || walk.minutes > RIDE + quickest {
            let best = leaving.best.min(leaving.latest).max(leaving.earliest);
            let around = if scope != Scope::Wide { 45.0 } else { 240.0 };
            let span = [
                if scope == Scope::Wide { leaving.earliest } else { leaving.earliest.max(best - around) },
                leaving.latest.min(best + around),
            ];
            let patience = match scope {
                Scope::Near(typical) => typical + 10.0,
                Scope::Wide if is_too_long => f64::INFINITY,
                Scope::Wide => walk.minutes + 30.0,
            };
            let times = [best, span[0], (span[0] + best) / 2.0, span[1].min(best + 30.0)];
            for time in times.into_iter().take(if scope != Scope::Wide { 1 } else { times.len() }) {
                self.find_ways(timetabled, [from, to], clock.first_instant(time), patience, scope);
            }
            passages = self.journeys(timetabled, clock, [from, to], span, best);
        }
        // The shortest way on foot takes a search, which is spared where it would hardly be taken.
        let is_rival = scope == Scope::Wide
            || passages.iter().all(|ride| ride.price > 0.9 * (walk.minutes + self.price_of(walk)));
        let minutes = if is_rival { self.walks.minutes(from, to) } else { walk.minutes };
        passages.extend(self.untimed(Leg { minutes, ..walk }));
        passages
    }

    /// The minutes to the earliest arrival by the timetable, from setting out at `time`. None if the day has none.
    pub fn soonest_ride(&self, day: usize, leg: [Location; 2], time: f64) -> Option<f64> {
        self.covering(day)?;
        let passages =
            self.between(day, leg, Leaving { earliest: time, best: time, latest: time }, Scope::Wide);
        let arrivals = passages.iter().filter_map(|passage| Some(passage.leaves? + passage.travel));
        Some(arrivals.fold(f64::INFINITY, f64::min) - time)
    }

    fn covering(&self, day: usize) -> Option<(&'a Timetabled<'a>, Clock)> {
        let timetabled = self.context.timetabled.as_ref()?;
        Some((timetabled, timetabled.clock(day)?))
    }

    pub fn price_of(&self, leg: Leg) -> f64 {
        walking::price(leg, self.context.legs.longest_walk, f64::INFINITY)
    }

    fn untimed(&self, leg: Leg) -> Option<Passage> {
        let is_too_long = self.context.legs.is_too_long(leg);
        let taken = Taken { mode: leg.mode, journey: None, price: self.price_of(leg), is_too_long };
        leg.minutes.is_finite().then(|| self.add(None, leg.minutes, taken))
    }

    fn add(&self, leaves: Option<f64>, travel: f64, taken: Taken) -> Passage {
        let (price, mut all) = (TRAVEL * travel + taken.price, self.taken.borrow_mut());
        all.push(taken);
        Passage { leaves, travel, price, id: all.len() - 1 }
    }

    fn find_ways(
        &self,
        timetabled: &Timetabled,
        leg: [Location; 2],
        instant: i64,
        patience: f64,
        scope: Scope,
    ) {
        let mut known = self.known.borrow_mut();
        let Known { searches, ways } = known.entry(leg).or_default();
        // A later search misses a last vehicle that leaves between the two.
        let serves = |own: &(i64, f64)| {
            (0.0..60.0 * SEARCH_SPACING).contains(&((instant - own.0) as f64)) && own.1 >= patience
        };
        if !searches.iter().any(serves) {
            searches.push((instant, patience));
            // Where time is short, any saving may be worth a change.
            let change_price = if scope != Scope::Wide { (60.0 * CHANGE) as i32 } else { 0 };
            let (day, [from, to]) =
                (timetabled.transit.service_day(instant), leg.map(|end| timetabled.walks(end)));
            for way in timetabled.search(&day).ways(
                &from,
                &to,
                (instant - day.midnight) as i32,
                (60.0 * patience) as i32,
                change_price,
            ) {
                ways.extend((!ways.contains(&way)).then_some(way));
            }
        }
    }

    /// Along the known ways: those that set out within `span`, and the next after it.
    fn departures(
        &self,
        timetabled: &Timetabled,
        leg: [Location; 2],
        [first, last]: [i64; 2],
    ) -> Vec<Journey> {
        let (day, mut journeys) = (timetabled.transit.service_day(first), Vec::new());
        for way in &self.known.borrow_mut().entry(leg).or_default().ways {
            let mut is_wanted = true;
            let along = timetabled.search(&day).journeys(way, (first - day.midnight) as i32);
            journeys.extend(along.take_while(|own| std::mem::replace(&mut is_wanted, own.departure < last)));
        }
        journeys
    }

    fn journeys(
        &self,
        timetabled: &Timetabled,
        clock: Clock,
        leg: [Location; 2],
        span: [f64; 2],
        best: f64,
    ) -> Vec<Passage> {
        let mut journeys = self.departures(timetabled, leg, span.map(|time| clock.first_instant(time)));
        let best = clock.first_instant(best);
        journeys.sort_by_key(|own| (own.departure - best).abs());
        let mut others = journeys.split_off(journeys.len().min(MOST_JOURNEYS));
        others.sort_by_key(|own| own.arrival);
        let (last, step) = (others.len().max(1) - 1, others.len().div_ceil(MOST_JOURNEYS));
        journeys.extend(
            others.into_iter().enumerate().filter(|own| own.0 % step == 0 || own.0 == last).map(|own| own.1),
        );
        let passage = |journey: Journey| {
            let walk = |seconds| self.price_of(Leg { minutes: f64::from(seconds) / 60.0, mode: Mode::Walk });
            let price = rides::price(journey.rides.len() - 1) + journey.walks().map(walk).sum::<f64>();
            let (leaves, travel) =
                (clock.minutes(journey.departure), (journey.arrival - journey.departure) as f64 / 60.0);
            self.add(
                Some(leaves),
                travel,
                Taken { mode: Mode::Ride, journey: Some(journey), price, is_too_long: false },
            )
        };
        journeys.into_iter().map(passage).collect()
    }

    pub fn is_too_long(&self, passage: &Passage) -> bool {
        self.taken.borrow()[passage.id].is_too_long
    }

    /// The problem's score, but with the prices of the legs as they are `taken`.
    pub fn score(&self, problem: &Problem, routes: &[Route], taken: &[Passage]) -> f64 {
        if self.context.timetabled.is_none() || !self.context.terms.is_real {
            return problem.score(routes);
        }
        let legs = routes.iter().flat_map(|route| route.places.windows(2));
        let typical: f64 =
            legs.filter_map(|leg| rides::leg_price(self.context, problem, [leg[0], leg[1]])).sum();
        problem.score(routes) + typical
            - taken.iter().map(|own| self.taken.borrow()[own.id].price).sum::<f64>()
    }

    /// The stops with their journeys, each held against the timetable. `taken` has one for each stop that is somewhere.
    pub fn made(&self, mut stops: Vec<Stop>, taken: &[Passage]) -> Result<Vec<Stop>> {
        let (mut taken, mut here, mut free) = (taken.iter(), Location::Anywhere, 0.0);
        for stop in &mut stops {
            let left = std::mem::replace(&mut free, stop.timing.departure());
            let Some(passage) = (stop.location != Location::Anywhere).then(|| taken.next()).flatten() else {
                continue;
            };
            let leg = [std::mem::replace(&mut here, stop.location), stop.location];
            let Taken { mode, journey, .. } = &self.taken.borrow()[passage.id];
            (stop.mode, stop.journey) = (*mode, journey.clone());
            let Some((journey, (timetabled, clock))) = journey.as_ref().zip(self.covering(stop.day)) else {
                continue;
            };
            let ([from, to], instants) = (
                leg.map(|end| timetabled.walks(end)),
                [clock.first_instant(left), clock.last_instant(stop.timing.arrival)],
            );
            ensure!(
                timetabled.transit.can_be_made(journey, [&from, &to], instants, timetabled.on_foot),
                Internal,
                "A ride failed the check against the timetable. Please report this."
            );
            stop.is_last_chance = self.is_last_chance(timetabled, leg, journey);
        }
        Ok(stops)
    }

    fn is_last_chance(&self, timetabled: &Timetabled, leg: [Location; 2], journey: &Journey) -> bool {
        let (missed, limit) = (journey.departure + 1, journey.arrival + (60.0 * LAST_CHANCE) as i64);
        let has_next =
            || self.departures(timetabled, leg, [missed; 2]).iter().any(|next| next.arrival <= limit);
        if has_next() || !self.context.legs.is_too_long(self.context.legs.on_foot().leg(leg[0], leg[1])) {
            return false;
        }
        self.known.borrow_mut().entry(leg).or_default().searches.clear();
        self.find_ways(timetabled, leg, missed, (limit - missed) as f64 / 60.0, Scope::Wide);
        !has_next()
    }
}
