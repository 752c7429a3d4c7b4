//! How much one traveller likes each place, on the scale of an interest's weight.

use rustc_hash::FxHashMap;

use super::past::Past;
use super::traveller::{Interest, STRONGEST};
use super::{Knowledge, Traveller};
use crate::city::Places;
use crate::city::kind::Kind;

/// A liking of 1 multiplies a place's odds by four. No log records interests, so this cannot be learned.
pub const LOG_ODDS_OF_A_LIKING: f32 = 2.0 * std::f32::consts::LN_2;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Liking {
    /// By the traveller's interests.
    pub stated: f32,
    /// By their past, as far as that adds to what they state. Never below zero.
    pub shown: f32,
    /// What fame costs the place with an offbeat traveller. Never above zero.
    pub for_fame: f32,
}

impl Liking {
    /// For the sort of place that it is.
    pub fn taste(self) -> f32 {
        self.stated + self.shown
    }

    pub fn log_odds(self) -> f32 {
        LOG_ODDS_OF_A_LIKING * (self.taste() + self.for_fame)
    }
}

/// Of the interests that cover a place, the strongest like and the strongest dislike.
#[derive(Clone, Copy, Default)]
struct Extremes(f32, f32);

impl Extremes {
    fn with(self, Self(like, dislike): Self) -> Self {
        Self(self.0.max(like), self.1.min(dislike))
    }
}

/// The lists by category are empty where they would be all zeros.
#[derive(Default)]
pub struct Likings {
    stated_by_category: Vec<Extremes>,
    stated_by_place: FxHashMap<usize, Extremes>,
    shown_by_category: Vec<f32>,
    shown_by_kind: [f32; Kind::ALL.len()],
    offbeat: f32,
    has_any: bool,
}

impl Likings {
    /// `reads_past` is false where the paper's method is to be kept.
    pub fn new(knowledge: &Knowledge, traveller: &Traveller, reads_past: bool) -> Self {
        let (mut likings, categories) = (Self::default(), knowledge.places.category_count);
        for Interest { set, weight } in &traveller.interests {
            let add = |known: &mut Extremes| *known = known.with(Extremes(*weight, *weight));
            likings.stated_by_category.resize(categories, Extremes::default());
            set.categories.iter().for_each(|&category| add(&mut likings.stated_by_category[category]));
            set.places.iter().for_each(|&place| add(likings.stated_by_place.entry(place).or_default()));
        }
        if reads_past {
            let past = Past::new(knowledge, traveller);
            for (category, weight) in past.categories() {
                likings.shown_by_category.resize(categories, 0.0);
                likings.shown_by_category[category] = weight;
            }
            past.kinds().into_iter().for_each(|(kind, weight)| likings.shown_by_kind[kind] = weight);
        }
        let has_shown =
            !likings.shown_by_category.is_empty() || likings.shown_by_kind.iter().any(|&own| own > 0.0);
        let has_any = has_shown || !traveller.interests.is_empty() || traveller.offbeat > 0.0;
        Self { offbeat: traveller.offbeat, has_any, ..likings }
    }

    #[inline]
    pub fn stated(&self, places: &Places, place: usize) -> f32 {
        let Some(&of_category) = self.stated_by_category.get(places.category(place)) else { return 0.0 };
        let Extremes(like, dislike) =
            self.stated_by_place.get(&place).map_or(of_category, |own| own.with(of_category));
        like + dislike
    }

    #[inline]
    pub fn of(&self, Knowledge { places, renown, .. }: &Knowledge, place: usize) -> Liking {
        if !self.has_any {
            return Liking::default();
        }
        let stated = self.stated(places, place);
        let of_category = self.shown_by_category.get(places.category(place)).copied().unwrap_or(0.0);
        let shown = of_category.max(self.shown_by_kind[places.kind(place) as usize]);
        Liking {
            stated,
            shown: if stated < 0.0 { 0.0 } else { (shown - stated).max(0.0) },
            for_fame: -STRONGEST * self.offbeat * renown.prominence(place),
        }
    }
}
