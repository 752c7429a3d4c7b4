//! The interface between a model's opinion of places and the planner.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Popular,
    OnTheWay,
    FitsTheTime,
    /// Past trips join it with this endpoint.
    GoesWith(usize),
    /// It is like the places that the traveller has been to.
    MatchesHistory,
    MatchesInterests,
    /// The traveller has been to the place itself.
    BeenBefore,
    Offbeat,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Forecast {
    pub probability: f64,
    /// What speaks most for the place, strongest first.
    pub reasons: [Option<Reason>; 3],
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

    /// Rates the shortlist. A scorer whose ratings are shares keeps its total, so that later ones are on the same scale.
    fn rate_shortlist(&mut self, places: &[usize]) -> Vec<Rating> {
        self.rate(places)
    }

    /// Rates further places.
    fn rate(&self, places: &[usize]) -> Vec<Rating> {
        places.iter().map(|&place| Rating { profit: self.appeal(place), forecast: None }).collect()
    }

    /// What two places earn by being on one trip. Symmetric.
    fn pair_profit(&self) -> Option<PlacePairs<'_>> {
        None
    }

    /// For each of `places`, about what its pairs with all of `partners` earn. It only guides the narrowing.
    fn pair_sums(&self, places: &[usize], partners: &[usize]) -> Vec<f64> {
        let pair = self.pair_profit();
        let sum = |&place: &usize| {
            pair.iter().flat_map(|pair| partners.iter().map(move |&other| pair(place, other))).sum()
        };
        places.iter().map(sum).collect()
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
