//! Adaptive large neighbourhood search (§6.2): the outer loop of Algorithm 2.

mod build;
mod destroy;
mod openings;
mod pool;
mod reorder;
mod run;
mod settings;
mod swap;
mod tables;
#[cfg(test)]
mod tests;
mod tour;
mod wheel;

use std::time::Instant;

pub use self::settings::{Preset, Settings};
use self::{build::Build, pool::Pool, run::Run, tables::Tables};
use super::Found;
use crate::Control;
use crate::problem::{FIRST_STOP, Graph};
use crate::random::Random;

/// Random orders in which to try the required places before giving up on a greedy start.
const RESTARTS: usize = 20;

pub struct Alns<'a> {
    graph: &'a Graph,
    tables: Tables,
    settings: Settings,
    pool: Pool,
    seed: u64,
    /// Each run draws from its own random stream.
    runs: u64,
}

impl<'a> Alns<'a> {
    pub fn new(graph: &'a Graph, settings: Settings, seed: u64) -> Self {
        Self {
            graph,
            tables: Tables::new(graph),
            pool: Pool::new(settings.pool_size),
            settings,
            seed,
            runs: 0,
        }
    }

    pub fn best(&self) -> Option<&Found> {
        self.pool.best()
    }

    pub fn offer(&mut self, found: Found) {
        self.pool.add(found);
    }

    /// Adds the three greedy tours to the pool, built on `base` if one is given.
    pub fn start(&mut self, base: Option<&Found>, control: &Control) {
        let mut run = Run::new(self.graph, &self.tables, &self.settings, Random::new(self.seed, 0));
        let starts = [Build::BestRatio, Build::MostProfit, Build::LeastCost];
        for (attempt, operator) in starts.into_iter().cycle().take(RESTARTS).enumerate() {
            if self.pool.best().is_some()
                && (attempt >= starts.len() || (attempt > 0 && control.should_stop()))
            {
                break;
            }
            if let Some(found) = run.greedy(operator, base) {
                self.pool.add(found);
            }
        }
    }

    /// One short run on this thread, from the best tour.
    pub fn polish(&mut self, iterations: usize, control: &Control) {
        let Some(best) = self.pool.best().filter(|_| self.can_vary() && !control.should_stop()) else {
            return;
        };
        self.runs += 1;
        let settings = Settings { iterations, ..self.settings.clone() };
        let mut run = Run::new(self.graph, &self.tables, &settings, Random::new(self.seed, self.runs));
        let found = run.anneal(best, best.worth, &control.until(None));
        self.pool.add(found);
    }

    /// Runs every wave. With a deadline, the waves share the time that is left, and use all threads.
    pub fn search(&mut self, control: &Control) {
        let (waves, runs) = match control.deadline() {
            Some(deadline) => (self.waves_until(deadline), control.width()),
            None => (self.settings.waves, self.settings.runs_per_wave),
        };
        for wave in 0..waves {
            let Some(best) = self.pool.best().filter(|_| self.can_vary() && !control.should_stop()) else {
                return;
            };
            let control = control.for_part(waves - wave);
            let run = |index: usize| {
                let mut random = Random::new(self.seed, self.runs + 1 + index as u64);
                let start = self.pool.draw(&mut random);
                Run::new(self.graph, &self.tables, &self.settings, random).anneal(start, best.worth, &control)
            };
            let results = control.in_parallel(runs, run);
            self.runs += runs as u64;
            results.into_iter().for_each(|found| self.pool.add(found));
        }
    }

    /// A larger graph needs longer runs to cool, so it gets fewer waves.
    fn waves_until(&self, deadline: Instant) -> usize {
        let seconds = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
        let seconds_per_run = 3e-6 * (self.graph.size() as f64).powi(2);
        ((seconds / seconds_per_run) as usize).clamp(1, 1000)
    }

    fn can_vary(&self) -> bool {
        self.graph.size() > FIRST_STOP
    }
}
