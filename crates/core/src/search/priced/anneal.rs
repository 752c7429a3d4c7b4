//! Ruin and recreate, under simulated annealing.

use super::recreate::Builder;
use super::ruin::Wrecker;
use super::scan::Scanner;
use super::tables::Tables;
use super::tour::{LEAST_GAIN, Tour};
use crate::Control;
use crate::problem::Itinerary;
use crate::problem::curve::IDLE;
use crate::random::Random;

/// The first temperature and the last, against what a day's travel costs. That is what a change of plan puts at stake.
const HEAT: (f64, f64) = (0.45, 0.025);
/// One day needs few steps, at an effort of 1. Sharing a city out among days needs more: this many, times the share of
/// the score that travel takes, within that range and to the power of three quarters.
const STEPS_A_DAY: f64 = 24.0;
const STEPS_TO_SHARE: f64 = 5900.0;
const TRAVEL_SHARES: (f64, f64) = (0.033, 0.117);
/// A step costs more among more places, so beyond this many there are fewer. Beyond a week there are more for each day.
const USUAL_PLACES: f64 = 160.0;
const MOST_CROWDING: f64 = 2.0;
const WEEK: f64 = 7.0;
/// A gain is weighted by up to this much more, at random.
const NOISE: f32 = 0.4;
/// In this share of the steps, it is also divided by the time that the stop takes.
const BY_THE_MINUTE: f64 = 0.25;
/// A first trip is built so many times, with its required stops in different orders, before that is given up.
const FIRST_TRIES: usize = 4;
const STEPS_A_CHECK: usize = 8;

pub struct Annealer<'t> {
    tables: &'t Tables<'t>,
    builder: Builder<'t>,
    wrecker: Wrecker<'t>,
    random: Random,
    /// Twice as long as there are places, so that any stretch of it serves.
    noise: Vec<f32>,
    /// For each place, one over about the time that it takes.
    brevity: Vec<f32>,
}

impl<'t> Annealer<'t> {
    pub fn new(tables: &'t Tables, scanner: &'t Scanner, mut random: Random) -> Self {
        Self {
            tables,
            builder: Builder::new(tables, scanner),
            wrecker: Wrecker::new(tables),
            noise: (0..2 * tables.size + 64).map(|_| 1.0 + NOISE * random.unit() as f32).collect(),
            brevity: tables.stays.iter().map(|stay| (40.0 / (10.0 + stay.time[IDLE - 1])) as f32).collect(),
            random,
        }
    }

    /// A greedy trip, which begins as `known` if there is one. None if it cannot place all that is required.
    pub fn first(&mut self, known: Option<&Itinerary>) -> Option<Tour<'t>> {
        let outset =
            known.map_or_else(|| Tour::direct(self.tables), |known| Tour::along(self.tables, known))?;
        (0..FIRST_TRIES).find_map(|_| {
            let mut tour = outset.clone();
            self.builder.recreate(&mut tour, &mut self.random)?;
            self.builder.refine(&mut tour, &mut self.random).map(|()| tour)
        })
    }

    /// The places of the best trip that it meets.
    pub fn improve(&mut self, mut current: Tour<'t>, effort: f64, control: &Control) -> Vec<Vec<usize>> {
        current.changed = 0;
        let (mut trial, mut best, mut record) = (current.clone(), current.places(), current.score());
        let (days, travel) = (current.routes.len() as f64, current.travel_cost().max(LEAST_GAIN));
        let share = (travel / record.max(travel)).clamp(TRAVEL_SHARES.0, TRAVEL_SHARES.1);
        let crowding = (self.tables.size as f64 / USUAL_PLACES).clamp(1.0, MOST_CROWDING);
        let sharing = ((days - 1.0) / 2.0).min(1.0) * (days / WEEK).max(1.0).powf(1.5) / crowding;
        let steps = (effort * (STEPS_A_DAY + STEPS_TO_SHARE * share.powf(0.75) * sharing)).ceil() as usize;
        let (mut temperature, cooling) = (HEAT.0 * travel / days, (HEAT.1 / HEAT.0).powf(1.0 / steps as f64));
        for step in 0..steps {
            if step % STEPS_A_CHECK == 0 && control.should_stop() {
                break;
            }
            temperature *= cooling;
            let bar = current.score() + temperature * (1.0 - self.random.unit()).ln();
            // A trial that has come back to where it began has nothing to refine.
            let is_refined = self.step(&mut trial).is_some()
                && (trial.score() - current.score()).abs() > LEAST_GAIN
                && self.builder.refine(&mut trial, &mut self.random).is_some();
            if !is_refined || trial.score() < bar {
                trial.copy_changes(&mut current);
                continue;
            }
            current.copy_changes(&mut trial);
            if current.score() > record + LEAST_GAIN {
                (best, record) = (current.places(), current.score());
            }
        }
        best
    }

    fn step(&mut self, tour: &mut Tour<'t>) -> Option<()> {
        let (random, size) = (&mut self.random, self.tables.size);
        self.wrecker.ruin(tour, random)?;
        let weights = &mut self.builder.chooser.weights.as_flattened_mut()[..size];
        weights.copy_from_slice(&self.noise[random.below(size + 64)..][..size]);
        if random.chance(BY_THE_MINUTE) {
            weights.iter_mut().zip(&self.brevity).for_each(|(weight, brevity)| *weight *= brevity);
        }
        self.builder.recreate(tour, random)
    }
}
