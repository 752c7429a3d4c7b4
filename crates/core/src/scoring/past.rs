//! What the places that a traveller has been to show of their taste.

use super::traveller::{PlaceSet, STRONGEST};
use super::{Knowledge, Renown, Traveller};
use crate::city::Places;
use crate::city::kind::Kind;

/// A share is taken to be this many standard errors below what the past shows, so chance alone seldom makes a taste.
const DOUBT: f32 = 2.5;
/// A weaker taste than this counts as none.
const FAINTEST: f32 = 0.1;
/// Of a user's trips, this many of the last are read.
const MOST_TRIPS: usize = 200;

/// People are at a station, an office or a hotel for other reasons than a liking.
fn is_a_choice(kind: Kind) -> bool {
    kind.is_for_visitors() && kind != Kind::Transport
}

/// The shares of everybody's choices that go to each category and kind.
pub struct Crowd {
    total: f32,
    of_category: Vec<f32>,
    of_kind: [f32; Kind::ALL.len()],
}

impl Crowd {
    pub fn new(places: &Places, renown: &Renown) -> Self {
        let mut crowd =
            Self { total: 0.0, of_category: vec![0.0; places.category_count], of_kind: Default::default() };
        for place in (0..places.count()).filter(|&place| is_a_choice(places.kind(place))) {
            let choices = renown.choices(place);
            crowd.total += choices;
            crowd.of_category[places.category(place)] += choices;
            crowd.of_kind[places.kind(place) as usize] += choices;
        }
        crowd
    }
}

/// The places that a traveller has chosen, each once.
pub struct Past<'a> {
    knowledge: &'a Knowledge,
    places: Vec<usize>,
}

impl<'a> Past<'a> {
    pub fn new(knowledge: &'a Knowledge, Traveller { user, history, .. }: &Traveller) -> Self {
        let trips = user.iter().flat_map(|&user| knowledge.index.of_user[user].iter().rev().take(MOST_TRIPS));
        let own = trips.flat_map(|&trip| &knowledge.trips.places[trip as usize]).map(|&place| place as usize);
        let mut places: Vec<usize> = own.chain(history.iter().copied()).collect();
        places.retain(|&place| is_a_choice(knowledge.places.kind(place)));
        places.sort_unstable();
        places.dedup();
        Self { knowledge, places }
    }

    /// The categories for which it shows a taste, with their weights.
    pub fn categories(&self) -> Vec<(usize, f32)> {
        self.tastes(|place| self.knowledge.places.category(place), &self.knowledge.crowd.of_category)
    }

    pub fn kinds(&self) -> Vec<(usize, f32)> {
        self.tastes(|place| self.knowledge.places.kind(place) as usize, &self.knowledge.crowd.of_kind)
    }

    /// The weight of the taste that it shows for these places.
    pub fn taste_for(&self, set: &PlaceSet) -> f32 {
        let (Knowledge { places, renown, .. }, mut members) =
            (self.knowledge, set.members(&self.knowledge.places));
        members.retain(|&place| is_a_choice(places.kind(place)));
        let own = self.places.iter().filter(|place| members.binary_search(place).is_ok()).count();
        self.weight(own, members.iter().map(|&place| renown.choices(place)).sum())
    }

    fn tastes(&self, group_of: impl Fn(usize) -> usize, of_crowd: &[f32]) -> Vec<(usize, f32)> {
        let mut groups: Vec<usize> = self.places.iter().map(|&place| group_of(place)).collect();
        groups.sort_unstable();
        let weights =
            groups.chunk_by(|a, b| a == b).map(|own| (own[0], self.weight(own.len(), of_crowd[own[0]])));
        weights.filter(|taste| taste.1 > 0.0).collect()
    }

    fn weight(&self, own: usize, of_crowd: f32) -> f32 {
        weight(own as f32, self.places.len() as f32, of_crowd / self.knowledge.crowd.total)
    }
}

/// How far the share of `own` places in `all` surely lies from the `usual` share, at 0, towards the whole, at the strongest.
fn weight(own: f32, all: f32, usual: f32) -> f32 {
    // The lower end of Wilson's interval.
    let spread = DOUBT * (own * (all - own) / all + DOUBT * DOUBT / 4.0).sqrt();
    let sure = (own + DOUBT * DOUBT / 2.0 - spread) / (all + DOUBT * DOUBT);
    let weight = STRONGEST * (sure - usual) / (1.0 - usual);
    if own > 1.0 && sure > usual && weight >= FAINTEST { weight } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_taste_grows_with_the_evidence() {
        // With every one of n places alike, Wilson's lower end is n / (n + z²).
        assert!((weight(8.0, 8.0, 0.2) - 2.0 * (8.0 / 14.25 - 0.2) / 0.8).abs() < 1e-5);
        assert!([3.0, 8.0, 30.0, 1000.0].map(|all| weight(all, all, 0.2)).is_sorted_by(|a, b| a < b));
        assert!(weight(1000.0, 1000.0, 0.2) < STRONGEST);
        assert_eq!([weight(1.0, 1.0, 0.01), weight(0.0, 0.0, 0.2), weight(9.0, 9.0, 1.0)], [0.0; 3]);
    }

    #[test]
    fn one_of_the_crowd_seldom_shows_a_taste() {
        let mut random = Random::new(1, 0);
        for (all, usual) in [(4, 0.3), (8, 0.1), (20, 0.2), (100, 0.5)] {
            let own = |_| (0..all).filter(|_| random.chance(usual)).count() as f32;
            let tastes = (0..2000).map(own).filter(|&own| weight(own, all as f32, usual as f32) > 0.0);
            assert!(tastes.count() < 30, "{all} places, of which {usual} are usual");
        }
    }
}
