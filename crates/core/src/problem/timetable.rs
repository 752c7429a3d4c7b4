//! Routes with their times.

/// When a route reaches one of its places, and for how long it waits and stays there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Timing {
    pub travel: f64,
    pub arrival: f64,
    pub wait: f64,
    pub stay: f64,
}

impl Timing {
    pub fn begin(&self) -> f64 {
        self.arrival + self.wait
    }

    pub fn departure(&self) -> f64 {
        self.begin() + self.stay
    }
}

/// One of a day's breaks, as a route takes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pause {
    /// Its index among the day's breaks, and the position of the place where it is taken.
    pub index: usize,
    pub after: usize,
    pub timing: Timing,
}

/// One day's places, endpoints included.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Route {
    pub places: Vec<usize>,
    pub timings: Vec<Timing>,
    /// In the order in which they are taken.
    pub pauses: Vec<Pause>,
    /// When it ends.
    pub cost: f64,
}

impl Route {
    pub fn stops(&self) -> &[usize] {
        &self.places[1..self.places.len() - 1]
    }

    pub fn travel_of(routes: &[Self]) -> f64 {
        routes.iter().flat_map(|route| &route.timings).map(|timing| timing.travel).sum()
    }
}

/// Routes that have passed the check, with their totals.
#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub routes: Vec<Route>,
    /// From before the stays are rounded to whole units.
    pub score: f64,
    pub travel: f64,
    pub cost: f64,
}

impl Itinerary {
    pub fn places(&self) -> Vec<Vec<usize>> {
        self.routes.iter().map(|route| route.places.clone()).collect()
    }
}
