//! Whom a trip is for.

use crate::city::Places;
use crate::error::in_range;
use crate::{Result, ensure};

/// The weight of an interest is at most this, either way.
pub const STRONGEST: f32 = 2.0;

#[derive(Debug, Clone, Default)]
pub struct Traveller {
    /// A user with trips in the model.
    pub user: Option<usize>,
    /// Places visited or liked.
    pub history: Vec<usize>,
    pub interests: Vec<Interest>,
    /// From 0, for the famous sights, to 1, for the little known.
    pub offbeat: f32,
}

/// The places of some categories, and some further ones.
#[derive(Debug, Clone, Default)]
pub struct PlaceSet {
    pub categories: Vec<usize>,
    pub places: Vec<usize>,
}

#[derive(Debug, Clone)]
pub struct Interest {
    pub set: PlaceSet,
    /// Below zero, the traveller wants less of it.
    pub weight: f32,
}

impl PlaceSet {
    pub fn validate(&self, name: &str, places: &Places) -> Result<()> {
        in_range(name, &self.categories, places.category_count)?;
        in_range(name, &self.places, places.count())
    }

    /// In rising order.
    pub fn members(&self, places: &Places) -> Vec<usize> {
        let (mut has_category, mut has_place) =
            (vec![false; places.category_count], vec![false; places.count()]);
        self.categories.iter().for_each(|&category| has_category[category] = true);
        self.places.iter().for_each(|&place| has_place[place] = true);
        (0..places.count())
            .filter(|&place| has_place[place] || has_category[places.category(place)])
            .collect()
    }
}

impl Interest {
    pub fn in_category(category: usize) -> Self {
        Self { set: PlaceSet { categories: vec![category], places: Vec::new() }, weight: 1.0 }
    }
}

impl Traveller {
    pub fn validate(&self, places: &Places) -> Result<()> {
        in_range("history", &self.history, places.count())?;
        for Interest { set, weight } in &self.interests {
            set.validate("interests", places)?;
            ensure!(weight.abs() <= STRONGEST, "An interest's weight must be from -2 to 2, not {weight}.");
        }
        ensure!((0.0..=1.0).contains(&self.offbeat), "offbeat must be from 0 to 1, not {}.", self.offbeat);
        Ok(())
    }
}
