//! The places that one query has looked at so far, with each day's rating of them.
//!
//! No step is quadratic in a city's places. One pass finds those within reach, by a bound that holds for any travel
//! table. Those with most appeal for their detour are rated first, and fix the scale of the ratings, so that a
//! wider search has the same objective. More are rated as they are needed. How many go to the solver grows with the
//! fourth root of the effort.

mod districts;
mod narrowing;
pub mod venues;
mod worth;

use rustc_hash::FxHashMap;

pub use self::narrowing::Narrowing;
pub use self::worth::Objective;
use super::context::Context;
use super::query::PlanOptions;
use super::rules::{counts, hours};
use crate::Result;
use crate::scoring::{Benchmarks, Rating, SHORTLIST, Scorer, Shortlist, Situation};

/// The days that have the same endpoints and the same time, and so share their ratings.
pub struct DayGroup<'a> {
    pub days: Vec<usize>,
    pub situation: Situation<'a>,
    pub scorer: Box<dyn Scorer + 'a>,
    /// For each candidate.
    pub ratings: Vec<Rating>,
    shortlist: Shortlist,
}

pub struct Candidates<'a> {
    context: &'a Context<'a>,
    pub groups: Vec<DayGroup<'a>>,
    /// For each day, the index of its group.
    pub group_of: Vec<usize>,
    /// The place of each candidate. The required ones come first.
    pub places: Vec<usize>,
    pub required: usize,
    /// See [`venues::pools`].
    pub venue_pools: Vec<Vec<venues::Venue>>,
    /// From the shortlists alone, so that a wider search has the same objective.
    pub benchmarks: Benchmarks,
    /// None for a place that was looked at and cannot be a stop.
    index_of: FxHashMap<usize, Option<usize>>,
    /// Whether a place was passed over for its hour, or because its category had its share.
    has_skipped: bool,
    /// The most that it has been widened to.
    wanted: usize,
}

impl<'a> Candidates<'a> {
    /// Calls `work` with the required places and each day's shortlist, rated.
    pub fn with<T>(
        context: &Context,
        options: &PlanOptions,
        work: impl FnOnce(&mut Candidates) -> Result<T>,
    ) -> Result<T> {
        let (stay, least_stay) = (|place| context.mean_stay(place), |place| context.stay(place));
        work(&mut Candidates::new(context, [&stay, &least_stay], options)?)
    }

    fn new(
        context: &'a Context,
        stays: [&'a dyn Fn(usize) -> f64; 2],
        options: &PlanOptions,
    ) -> Result<Self> {
        let (query, mut groups, mut group_of) = (context.query, Vec::<DayGroup>::new(), Vec::new());
        for day in 0..query.days.len() {
            let situation = context.situation(day, stays);
            let is_alike = |DayGroup { situation: known, .. }: &DayGroup| {
                (known.start, known.end, known.free) == (situation.start, situation.end, situation.free)
            };
            let index = groups.iter().position(is_alike).unwrap_or(groups.len());
            if index == groups.len() {
                let shortlist = Shortlist::new(&situation, |place| context.may_stop_at(place));
                let scorer = context.model.scorer(options.scorer, situation, options.search.seed)?;
                groups.push(DayGroup { days: Vec::new(), situation, scorer, ratings: Vec::new(), shortlist });
            }
            groups[index].days.push(day);
            group_of.push(index);
        }
        let mut candidates = Self {
            context,
            venue_pools: venues::pools(context, |place| groups[0].scorer.appeal(place)),
            groups,
            group_of,
            places: Vec::new(),
            required: context.required.len(),
            benchmarks: Benchmarks::default(),
            index_of: FxHashMap::default(),
            has_skipped: false,
            wanted: 0,
        };
        candidates.list(context.required.iter().copied());
        candidates.rate_shortlists();
        let ratings = (0..candidates.places.len()).map(|index| candidates.best_rating(index).profit);
        Ok(Self { benchmarks: Benchmarks::new(ratings.collect(), query.days.len()), ..candidates })
    }

    fn rate_shortlists(&mut self) {
        let mut own_lists = Vec::new();
        for group in 0..self.groups.len() {
            let mut own = [self.deal(group, SHORTLIST), self.places[..self.required].to_vec()].concat();
            own.sort_unstable();
            own.dedup();
            self.list(own.iter().copied());
            own_lists.push(own);
        }
        for (group, own) in self.groups.iter_mut().zip(own_lists) {
            let others: Vec<usize> =
                self.places.iter().copied().filter(|place| own.binary_search(place).is_err()).collect();
            let ratings = [group.scorer.rate_shortlist(&own), group.scorer.rate(&others)].concat();
            group.ratings = ratings.clone();
            for (place, rating) in own.iter().chain(&others).zip(ratings) {
                self.index_of[place].into_iter().for_each(|index| group.ratings[index] = rating);
            }
        }
    }

    fn deal(&mut self, group: usize, count: usize) -> Vec<usize> {
        let (context, DayGroup { days, situation, scorer, shortlist, .. }) =
            (self.context, &mut self.groups[group]);
        let (mut has_share, is_cut) =
            (counts::category_shares(context), shortlist.places().nth(count).is_some());
        shortlist.deal(situation, scorer.as_ref(), count, |place| {
            let is_open = || days.iter().any(|&day| context.is_open(place, day, [context.whole_day(day)]));
            let is_promising = || days.iter().any(|&day| is_promising(context, place, day));
            let is_kept = if is_cut { is_promising() && has_share(place) } else { is_open() };
            self.has_skipped |= is_cut && !is_kept && !self.has_skipped && is_open();
            is_kept
        })
    }

    /// Lists the places that are new, unrated.
    fn list(&mut self, places: impl IntoIterator<Item = usize>) {
        for place in places {
            self.index_of.entry(place).or_default().get_or_insert_with(|| {
                self.places.push(place);
                self.places.len() - 1
            });
        }
    }

    /// Lists and rates those of the places that are new.
    pub fn add(&mut self, places: impl IntoIterator<Item = usize>) {
        let known = self.places.len();
        self.list(places);
        let new = &self.places[known..];
        self.groups.iter_mut().for_each(|group| group.ratings.extend(group.scorer.rate(new)));
    }

    /// Looks further down the shortlists, until there are about `count` candidates.
    fn widen(&mut self, count: usize) {
        if count <= std::mem::replace(&mut self.wanted, count) {
            return;
        }
        let each = count.saturating_sub(self.places.len()) / self.groups.len();
        for group in (0..self.groups.len()).filter(|_| each > 0) {
            let dealt = self.deal(group, each);
            self.add(dealt);
        }
    }

    /// Adds the places next to these, as far as they can be stops.
    pub fn add_near(&mut self, stops: &[usize]) {
        let (context, mut found) = (self.context, Vec::new());
        for near in stops.iter().flat_map(|&stop| context.places.nearby(stop)).map(|&near| near as usize) {
            if self.index_of.contains_key(&near) {
                continue;
            }
            if context.may_stop_at(near) && context.days().any(|day| is_promising(context, near, day)) {
                found.push(near);
            } else {
                self.index_of.insert(near, None);
            }
        }
        self.add(found);
    }

    pub fn index_of(&self, place: usize) -> Option<usize> {
        *self.index_of.get(&place)?
    }

    /// Whether every place that could be a stop is a candidate.
    pub fn is_exhaustive(&self) -> bool {
        !self.has_skipped && self.groups.iter().all(|group| group.shortlist.is_empty())
    }

    /// On the day that suits the candidate best.
    pub fn best_rating(&self, index: usize) -> &Rating {
        let ratings = self.groups.iter().map(|group| &group.ratings[index]);
        ratings.max_by(|a, b| a.profit.total_cmp(&b.profit)).expect("a query has a day")
    }

    /// Whether the city is so large, and pairs count for so much, that a first look is little guide.
    pub fn is_led_by_pairs(&self) -> bool {
        let in_reach = self.places.len() + self.groups[0].shortlist.places().count();
        in_reach > 2 * SHORTLIST && self.scorer().pair_profit().is_some()
    }

    /// The first day's scorer speaks for the pairs and the legs of the whole trip.
    pub fn scorer(&self) -> &dyn Scorer {
        self.groups[0].scorer.as_ref()
    }
}

/// Whether a visit could be worth anything on that day.
fn is_promising(context: &Context, place: usize, day: usize) -> bool {
    let (whole, is_open_air) = (context.whole_day(day), hours::is_open_air(context, place));
    if is_open_air {
        context.is_open(place, day, [whole])
    } else {
        hours::is_timely(context, place, day, whole)
    }
}
