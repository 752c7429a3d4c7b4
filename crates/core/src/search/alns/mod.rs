//! Adaptive large neighbourhood search (§6.2): the outer loop of Algorithm 2.
//!
//! A run takes a trip from a small pool, and repeats destroy, repair, local search and simulated annealing. Runs go
//! in waves, and join the pool between them.
//!
//! On short routes a step looks at every place, and a budget is a wall. On long routes a wall would block nearly
//! every move, so a step looks at one neighbourhood, and a day may overrun its budget at a price that rises while
//! it does. Only a trip within its budgets is returned.

/// Declares the files of a folder of operators, and lists their operators in `OPERATORS`.
macro_rules! operators {
    ($($file:ident),+ $(,)?) => {
        $(pub mod $file;)+
        pub const OPERATORS: &[super::step::Operator] = &[$($file::OPERATOR),+];
    };
}

mod break_times;
mod destroy;
mod exchange;
mod fill;
mod insertion;
mod openings;
mod pool;
mod pricing;
mod pruning;
mod reorder;
mod repair;
mod route;
mod run;
mod settings;
mod step;
mod tables;
#[cfg(test)]
mod tests;
mod tour;
mod wheel;

pub use self::settings::Preset;
pub use self::wheel::Statistics;
use self::{
    pool::Pool,
    run::{Run, Schedule},
    settings::Settings,
    tables::Tables,
};
use super::outcome::Found;
use crate::Control;
use crate::problem::{Graph, Worth};
use crate::random::Random;

/// Random orders in which to try the required places before giving up on a greedy start.
const RESTARTS: usize = 20;
/// Without a deadline, a wave has this many runs on any number of cores, so that those cannot change the result.
const RUNS_A_WAVE: usize = 2;

const POLISH_HEAT: f64 = 0.7;
/// With a deadline: a run wants this long for each stop squared, and an iteration takes about this long.
const SECONDS_TO_COOL: f64 = 3e-5;
const SECONDS_AN_ITERATION: f64 = 6e-6;

pub struct Alns<'a> {
    tables: Tables<'a>,
    preset: Preset,
    pool: Pool,
    seed: u64,
    /// Each run draws from its own random stream.
    runs: u64,
    pub statistics: Vec<Statistics>,
}

impl<'a> Alns<'a> {
    pub fn new(graph: &'a Graph, preset: Preset, seed: u64) -> Self {
        let pool = Pool::new(if preset == Preset::Paper { 5 } else { 3 });
        Self { tables: Tables::new(graph), pool, preset, seed, runs: 0, statistics: Vec::new() }
    }

    pub fn best(&self) -> Option<&Found> {
        self.pool.best()
    }

    fn run_from(&self, routes: &[Vec<usize>], iterations: usize, random: Random) -> Run<'_> {
        let stops = routes.iter().map(|nodes| nodes.len() - 2).sum();
        Run::new(
            &self.tables,
            Settings::new(self.preset, self.tables.graph, stops, iterations),
            routes,
            random,
        )
    }

    pub fn offer(&mut self, found: Found) {
        self.pool.add(found);
    }

    /// Adds so many greedy trips to the pool, built on `base`. It need not be feasible.
    pub fn start(&mut self, base: &[Vec<usize>], starts: usize, control: &Control) {
        let operators =
            [repair::best_ratio::OPERATOR, repair::most_profit::OPERATOR, repair::least_cost::OPERATOR];
        let attempts = if self.tables.graph.required.is_empty() { starts } else { RESTARTS };
        for (attempt, operator) in operators.iter().cycle().take(attempts).enumerate() {
            if self.pool.best().is_some() && attempt > 0 && (attempt >= starts || control.should_stop()) {
                break;
            }
            let mut run = self.run_from(base, 0, Random::new(self.seed, attempt as u64));
            run.complete(operator);
            run.into_result().0.into_iter().for_each(|found| self.pool.add(found));
        }
    }

    /// Adds greedy trips that each grow from one stop, the stops being as far apart as can be. Where pairs earn, the
    /// best trip may spend its day in a cluster that no single step towards would pay for.
    pub fn start_from_far_stops(&mut self, count: usize, control: &Control) {
        let (graph, day) = (self.tables.graph, &self.tables.graph.days[0]);
        let mut apart: Vec<f64> = (0..graph.size())
            .map(|node| graph.travel[day.start][node].min(graph.travel[node][day.end]))
            .collect();
        for attempt in (0..count).take_while(|_| !control.should_stop()) {
            let is_free = |&node: &usize| {
                graph.finish(0, &[day.start, node, day.end]) <= day.horizon && graph.rank[node].is_none()
            };
            let Some(seed) = graph.stops().filter(is_free).max_by(|&a, &b| apart[a].total_cmp(&apart[b]))
            else {
                return;
            };
            apart.iter_mut().zip(&graph.travel[seed]).for_each(|(apart, travel)| *apart = apart.min(*travel));
            let mut routes = graph.direct_routes();
            routes[0].insert(1, seed);
            let mut run = self.run_from(&routes, 0, Random::new(self.seed, attempt as u64));
            run.complete(&repair::best_ratio::OPERATOR);
            run.into_result().0.into_iter().for_each(|found| self.pool.add(found));
        }
    }

    /// Anneals from the days' direct routes, in the hope of meeting every constraint.
    pub fn seek_feasible(&mut self, rounds: usize, iterations: usize, control: &Control) {
        let mut routes = self.tables.graph.direct_routes();
        for _ in 0..rounds {
            if self.pool.best().is_some() || control.should_stop() || !self.can_vary() {
                return;
            }
            self.runs += 1;
            let mut run = self.run_from(&routes, 0, Random::new(self.seed, self.runs));
            run.complete(&repair::least_cost::OPERATOR);
            run.anneal(Schedule { iterations, heat: 1.0 }, Worth::NONE, &control.until(None));
            routes = run.current_routes();
            run.into_result().0.into_iter().for_each(|found| self.pool.add(found));
        }
    }

    /// One short run on this thread, from the best trip.
    pub fn polish(&mut self, iterations: usize, control: &Control) {
        if !control.should_stop() {
            self.wave(1, Schedule { iterations, heat: POLISH_HEAT }, &control.until(None));
        }
    }

    /// Runs waves of so many iterations, until half of them in a row have brought nothing.
    /// With a deadline, the waves instead share the time that is left, and use all cores.
    pub fn search(&mut self, waves: usize, iterations: usize, heat: f64, control: &Control) {
        let Some(deadline) = control.deadline() else {
            let mut stalled = 0;
            for _ in 0..waves {
                let improved = self.wave(RUNS_A_WAVE, Schedule { iterations, heat }, control);
                stalled = if improved { 0 } else { stalled + 1 };
                if stalled > waves / 2 || control.should_stop() {
                    return;
                }
            }
            return;
        };
        let seconds = deadline.saturating_duration_since(std::time::Instant::now()).as_secs_f64();
        let stops = self.best().map_or(1, |best| best.stop_count().max(1)) as f64;
        // A longer trip needs longer runs to cool, so it gets fewer waves.
        let waves = ((seconds / (SECONDS_TO_COOL * stops * stops)) as usize).clamp(1, 1000);
        for wave in (0..waves).take_while(|_| !control.should_stop()) {
            let iterations = (seconds / waves as f64 / SECONDS_AN_ITERATION) as usize;
            self.wave(control.width(), Schedule { iterations, heat: 1.0 }, &control.for_part(waves - wave));
        }
    }

    /// Runs from trips of the pool, and merges their results into it. True if its best has improved.
    fn wave(&mut self, runs: usize, schedule: Schedule, control: &Control) -> bool {
        let Some(record) = self.pool.best().filter(|_| self.can_vary()).map(|best| best.worth) else {
            return false;
        };
        let results = control.in_parallel(runs, |index| {
            let mut random = Random::new(self.seed, self.runs + 1 + index as u64);
            let start = match self.pool.best() {
                Some(best) if index == 0 && self.preset == Preset::Tuned => best,
                _ => self.pool.draw(&mut random),
            };
            let mut run = self.run_from(&start.routes, schedule.iterations, random);
            run.anneal(schedule, record, control);
            if self.preset == Preset::Tuned {
                run.complete(&repair::best_ratio::OPERATOR);
            }
            run.into_result()
        });
        self.runs += runs as u64;
        for (found, statistics) in results {
            found.into_iter().for_each(|found| self.pool.add(found));
            statistics.into_iter().for_each(|new| self.count(new));
        }
        self.pool.best().is_some_and(|best| best.worth.beats(record))
    }

    fn count(&mut self, new: Statistics) {
        match self.statistics.iter_mut().find(|known| known.name == new.name) {
            Some(known) => {
                (known.uses, known.accepted, known.improved) =
                    (known.uses + new.uses, known.accepted + new.accepted, known.improved + new.improved);
            }
            None => self.statistics.push(new),
        }
    }

    fn can_vary(&self) -> bool {
        !self.tables.graph.stops().is_empty()
    }
}
