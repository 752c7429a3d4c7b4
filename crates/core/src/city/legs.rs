//! How a traveller gets from one place to the next: on foot, or by a ride if that is better.

use super::{Location, Places, Riding};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Walk,
    Ride,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    pub minutes: f64,
    pub mode: Mode,
}

#[derive(Clone, Copy)]
pub struct Legs<'a> {
    pub places: &'a Places,
    pub travel_factor: f64,
    pub riding: Option<Riding>,
    /// The minutes that a ride must save, unless the walk would be over `longest_walk`.
    pub ride_price: f64,
    pub longest_walk: f64,
    /// Whether an estimate may go by the straight line.
    pub may_guess: bool,
}

impl Legs<'_> {
    pub fn on_foot(self) -> Self {
        Self { riding: None, ..self }
    }

    #[inline]
    pub fn leg(&self, from: Location, to: Location) -> Leg {
        self.leg_for(from, to, self.places.minutes(from, to))
    }

    /// For a walk that takes so long at the model's own speed.
    #[inline(always)]
    pub fn leg_for(&self, from: Location, to: Location, at_model_speed: f64) -> Leg {
        let walk = at_model_speed * self.travel_factor;
        let riding = self.riding.filter(|_| walk > self.ride_price.min(self.longest_walk));
        match riding.map(|riding| riding.minutes(self.places, from, to, at_model_speed)) {
            Some(ride)
                if ride.is_finite() && (walk > self.longest_walk || walk >= ride + self.ride_price) =>
            {
                Leg { minutes: ride, mode: Mode::Ride }
            }
            _ => Leg { minutes: walk, mode: Mode::Walk },
        }
    }

    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        self.leg(from, to).minutes
    }

    /// Quicker than [`Self::minutes`], and good enough to rank places by.
    #[inline(always)]
    pub fn estimate(&self, from: Location, to: Location) -> f64 {
        let walk =
            if self.may_guess { self.places.rough_minutes(from, to) } else { self.places.minutes(from, to) };
        self.leg_for(from, to, walk).minutes
    }

    #[inline]
    pub fn is_too_long(&self, leg: Leg) -> bool {
        leg.mode == Mode::Walk && leg.minutes > self.longest_walk
    }

    pub fn are_symmetric(&self) -> bool {
        self.places.is_symmetric() && (self.riding.is_none() || self.places.quickest_listed_ride.is_none())
    }

    /// Whether a way round by another place can never be quicker than the direct leg.
    pub fn are_metric(&self) -> bool {
        self.places.is_metric() && self.riding.is_none()
    }

    /// Estimates the least that a stop at a place adds to the travel along `route`.
    pub fn detours<'r>(&'r self, route: &'r [Location]) -> impl Fn(usize) -> f64 + 'r {
        let legs: Vec<f64> = route.windows(2).map(|leg| self.estimate(leg[0], leg[1])).collect();
        let is_symmetric = self.are_symmetric();
        move |place| {
            let here = Location::Place(place);
            let (mut entering, mut least) = (self.estimate(route[0], here), f64::INFINITY);
            for (&next, leg) in route[1..].iter().zip(&legs) {
                let leaving = self.estimate(here, next);
                least = least.min(entering + leaving - leg);
                entering = if is_symmetric { leaving } else { self.estimate(next, here) };
            }
            least.max(0.0)
        }
    }
}
