//! What annealing maximises: the score, less what the time is worth.
//!
//! On short routes each budget is a wall, and saved time has a small fixed worth, since it makes room for a stop.
//! On long ones a wall would block nearly every move, so time is instead bought and sold at a price that follows by
//! how much the trip is over or under its budgets (an augmented Lagrangian).

use super::settings::Settings;
use super::tour::Tour;
use crate::problem::EPSILON;

/// Above zero, at the start and the end of a run: the share by which time gets dearer for each share of overtime.
const STIFFNESS: (f64, f64) = (2.0, 30.0);
/// Above zero: over a whole run, the price can change by a factor of e to this power.
const AGILITY: f64 = 20.0;
/// In average stops: what a missing required stop, or a least that is not met at all, costs.
const SHORTFALL_COST: f64 = 1000.0;

pub struct Pricing {
    /// The score that an average stop earns, which temperatures are shares of.
    pub stop_worth: f64,
    /// Energy = score − price · time − penalty · Σ (a day's time − its horizon)².
    price: f64,
    penalty: f64,
    /// What one more unit of time costs just now.
    pub marginal_price: f64,
    /// How far beyond its horizon a day may run.
    pub overtime: f64,
}

impl Pricing {
    pub fn new(tour: &Tour, settings: &Settings) -> Self {
        let (worth, graph) = (tour.worth(), tour.graph);
        let earned = (worth.score + graph.travel_price * worth.travel).abs();
        let earned = if earned > 0.0 { earned } else { graph.finest_profit.min(1.0) };
        let price = settings.time_value * earned / busy(tour).max(EPSILON);
        let stop_worth = earned / tour.stop_count().max(1) as f64;
        Self { stop_worth, price, penalty: 0.0, marginal_price: price, overtime: 0.0 }
    }

    /// For long routes. `cooled` runs from 0 to 1 over the cooling, and `elapsed` is the share of the run just passed.
    pub fn steer(&mut self, tour: &Tour, cooled: f64, elapsed: f64) {
        let days = &tour.graph.days;
        let horizons: f64 = days.iter().map(|day| day.horizon).sum();
        let stiffness = STIFFNESS.0 * (STIFFNESS.1 / STIFFNESS.0).powf(cooled);
        let pressure = stiffness * (busy(tour) / horizons - 1.0);
        self.price *= (AGILITY * elapsed * pressure.clamp(-1.0, 1.0)).exp();
        self.penalty = self.price * stiffness / 2.0 * days.len() as f64 / horizons;
        (self.marginal_price, self.overtime) = (self.price * (1.0 + pressure).max(0.1), 1.0);
    }

    pub fn energy(&self, tour: &Tour) -> f64 {
        let (worth, mut deviation) = (tour.worth(), 0.0);
        for route in tour.routes() {
            if tour.lateness(route.day) > self.overtime {
                return f64::NEG_INFINITY;
            }
            deviation += (route.busy - tour.graph.days[route.day].horizon).powi(2);
        }
        let time = if tour.graph.ignores_travel { worth.finish } else { busy(tour) };
        worth.score
            - self.price * time
            - self.penalty * deviation
            - tour.shortfall() * SHORTFALL_COST * self.stop_worth
    }
}

fn busy(tour: &Tour) -> f64 {
    tour.routes().iter().map(|route| route.busy).sum()
}
