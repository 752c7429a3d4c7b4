//! The places that one query has looked at so far, with each day's rating of them.

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::Result;
use crate::scoring::{Rating, SHORTLIST, Scorer, Shortlist, Situation};

/// The days that have the same endpoints and the same time, and so share their ratings.
pub struct Outing<'a> {
    pub days: Vec<usize>,
    pub situation: Situation<'a>,
    pub scorer: Box<dyn Scorer + 'a>,
    /// For each candidate.
    pub ratings: Vec<Rating>,
    shortlist: Shortlist,
}

pub struct Candidates<'a> {
    context: &'a Context<'a>,
    pub outings: Vec<Outing<'a>>,
    /// For each day, the index of its outing.
    pub outing_of: Vec<usize>,
    /// The place of each candidate. The required ones come first.
    pub places: Vec<usize>,
    pub required: usize,
    /// See [`Context::venue_pools`].
    pub venue_pools: Vec<Vec<usize>>,
    /// None for a place that was looked at and cannot be a stop.
    index_of: FxHashMap<usize, Option<usize>>,
    /// Whether a place was passed over because its category had its share.
    has_skipped: bool,
}

impl<'a> Candidates<'a> {
    /// Rates the required places and each day's shortlist. `stays` are as [`Context::situation`] takes them.
    pub fn new(
        context: &'a Context,
        stays: [&'a dyn Fn(usize) -> f64; 2],
        scorer: Option<&str>,
        seed: u64,
    ) -> Result<Self> {
        let (query, mut outings, mut outing_of) = (context.query, Vec::<Outing>::new(), Vec::new());
        for day in 0..query.days.len() {
            let situation = context.situation(day, stays);
            let is_alike = |Outing { situation: known, .. }: &Outing| {
                (known.start, known.end, known.free) == (situation.start, situation.end, situation.free)
            };
            let index = outings.iter().position(is_alike).unwrap_or(outings.len());
            if index == outings.len() {
                let shortlist = Shortlist::new(&situation, |place| context.may_stop_at(place));
                let scorer = context.model.scorer(scorer, situation, seed)?;
                outings.push(Outing { days: Vec::new(), situation, scorer, ratings: Vec::new(), shortlist });
            }
            outings[index].days.push(day);
            outing_of.push(index);
        }
        let mut candidates = Self {
            context,
            outings,
            outing_of,
            places: Vec::new(),
            required: 0,
            venue_pools: context.venue_pools(),
            index_of: FxHashMap::default(),
            has_skipped: false,
        };
        candidates.list(context.required_places());
        candidates.required = candidates.places.len();
        candidates.rate_shortlists();
        Ok(candidates)
    }

    fn rate_shortlists(&mut self) {
        let mut own_lists = Vec::new();
        for outing in 0..self.outings.len() {
            let mut own = [self.deal(outing, SHORTLIST), self.places[..self.required].to_vec()].concat();
            own.sort_unstable();
            own.dedup();
            self.list(own.iter().copied());
            own_lists.push(own);
        }
        for (outing, own) in self.outings.iter_mut().zip(own_lists) {
            let others: Vec<usize> =
                self.places.iter().copied().filter(|place| own.binary_search(place).is_err()).collect();
            let ratings = [outing.scorer.rate_shortlist(&own), outing.scorer.rate(&others)].concat();
            outing.ratings = ratings.clone();
            for (place, rating) in own.iter().chain(&others).zip(ratings) {
                self.index_of[place].into_iter().for_each(|index| outing.ratings[index] = rating);
            }
        }
    }

    fn deal(&mut self, outing: usize, count: usize) -> Vec<usize> {
        let (context, Outing { days, situation, scorer, shortlist, .. }) =
            (self.context, &mut self.outings[outing]);
        let (mut has_share, is_cut) = (context.category_shares(), shortlist.places().nth(count).is_some());
        shortlist.deal(situation, scorer.as_ref(), count, |place| {
            let is_open = days.iter().any(|&day| context.is_open(place, day, 0.0, context.budgets[day]));
            let is_skipped = is_open && is_cut && !has_share(place);
            self.has_skipped |= is_skipped;
            is_open && !is_skipped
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
        self.outings
            .iter_mut()
            .for_each(|outing| outing.ratings.extend(outing.scorer.rate(&self.places[known..])));
    }

    /// Looks further down the shortlists, until there are about `count` candidates.
    pub fn widen(&mut self, count: usize) {
        let each = count.saturating_sub(self.places.len()) / self.outings.len();
        for outing in (0..self.outings.len()).filter(|_| each > 0) {
            let dealt = self.deal(outing, each);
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
            let is_open = |day: usize| context.is_open(near, day, 0.0, context.budgets[day]);
            if context.may_stop_at(near) && (0..self.outing_of.len()).any(is_open) {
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
        !self.has_skipped && self.outings.iter().all(|outing| outing.shortlist.is_empty())
    }

    /// The first day's scorer speaks for the pairs and the legs of the whole trip.
    pub fn scorer(&self) -> &dyn Scorer {
        self.outings[0].scorer.as_ref()
    }
}
