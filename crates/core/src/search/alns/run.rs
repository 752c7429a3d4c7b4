//! One annealing run: the inner loop of Algorithm 2. It allocates nothing.

use std::time::Instant;

use super::build::{Build, Builder};
use super::destroy::{Destroy, Destroyer};
use super::reorder::Reorderer;
use super::settings::{Cooling, Removal, Settings};
use super::swap::{MOST_FORCED, drop_useless, force_in, trim};
use super::tables::Tables;
use super::tour::Tour;
use super::wheel::Wheel;
use crate::Control;
use crate::problem::{EPSILON, Graph, Worth};
use crate::random::Random;
use crate::search::Found;

/// Iterations between two looks at the clock and the thermometer.
const STRIDE: usize = 4;

pub struct Run<'a> {
    graph: &'a Graph,
    tables: &'a Tables,
    settings: &'a Settings,
    random: Random,
    destroyer: Destroyer,
    builder: Builder<'a>,
    reorderer: Reorderer<'a>,
    forced: Vec<usize>,
}

impl<'a> Run<'a> {
    pub fn new(graph: &'a Graph, tables: &'a Tables, settings: &'a Settings, random: Random) -> Self {
        Self {
            graph,
            tables,
            settings,
            random,
            destroyer: Destroyer::new(graph.size(), settings.greed),
            builder: Builder::new(tables),
            reorderer: Reorderer::new(tables, settings.intensify),
            forced: Vec::with_capacity(MOST_FORCED),
        }
    }

    /// Fills `base`, or else the empty tour, greedily (§6.2.1). None if that gives no feasible tour.
    pub fn greedy(&mut self, operator: Build, base: Option<&Found>) -> Option<Found> {
        let mut tour = Tour::new(self.graph);
        if let Some(base) = base {
            tour.load(&base.nodes);
        }
        let feasible = self.rebuild(&mut tour, operator, false);
        feasible.then(|| Found { nodes: tour.nodes().to_vec(), worth: tour.worth() })
    }

    /// Anneals from `start` for the set number of iterations, or up to the deadline if there is one.
    pub fn anneal(&mut self, start: &Found, record: Worth, control: &Control) -> Found {
        let settings = self.settings;
        let (mut current, mut candidate) = (Tour::new(self.graph), Tour::new(self.graph));
        current.load(&start.nodes);
        let mut best = Found { nodes: Vec::with_capacity(self.graph.size()), worth: start.worth };
        best.nodes.extend(&start.nodes);
        let (mut destroy, mut build) = (Wheel::new(settings.destroy.len()), Wheel::new(settings.build.len()));
        let stop_worth = (start.worth.score.abs() / current.stop_count().max(1) as f64)
            .max(self.graph.finest_profit.min(1e-3));
        let time_value = settings.time_value * start.worth.score.abs() / self.graph.horizon.max(EPSILON);
        let value = |worth: Worth| worth.score - time_value * worth.finish;
        let (began, mut temperature) = (Instant::now(), 0.0);

        for iteration in 0.. {
            if iteration % STRIDE == 0 {
                let progress = self.progress(iteration, began, control);
                if progress >= 1.0 || control.check().is_err() {
                    break;
                }
                temperature = self.temperature(iteration, progress, stop_worth);
            }
            candidate.copy_from(&current);
            let remover = settings.destroy[destroy.spin(&mut self.random)];
            let filler = settings.build[build.spin(&mut self.random)];
            let feasible = self.step(&mut candidate, remover, filler);

            let (worth, change) = (candidate.worth(), value(candidate.worth()) - value(current.worth()));
            let is_best = feasible && worth.beats(best.worth);
            let accepted = is_best || (feasible && self.random.unit() < (change / temperature).exp());
            let outcome = match () {
                () if is_best => usize::from(!worth.beats(record)),
                () if !accepted || change.abs() <= EPSILON => 4,
                () if !best.worth.beats(worth) => 2,
                () => 3,
            };
            destroy.reward(settings.rewards[outcome], settings);
            build.reward(settings.rewards[outcome], settings);
            if accepted {
                std::mem::swap(&mut current, &mut candidate);
            }
            if is_best {
                best.nodes.clear();
                best.nodes.extend(current.nodes());
                best.worth = worth;
            }
        }
        best.worth = self.graph.worth(&best.nodes);
        best
    }

    fn progress(&self, iteration: usize, began: Instant, control: &Control) -> f64 {
        match control.deadline() {
            Some(deadline) if deadline <= began => 1.0,
            Some(deadline) => began.elapsed().div_duration_f64(deadline - began),
            None => iteration as f64 / self.settings.iterations as f64,
        }
    }

    fn temperature(&self, iteration: usize, progress: f64, stop_worth: f64) -> f64 {
        match self.settings.cooling {
            Cooling::Absolute { start, factor } => {
                start * factor.powf(iteration as f64) / self.graph.profit_unit
            }
            Cooling::Relative { start, end } => stop_worth * start * (end / start).powf(progress),
        }
    }

    fn step(&mut self, tour: &mut Tour, remover: Destroy, filler: Build) -> bool {
        let count = match self.settings.removal {
            Removal::Share(share) => (share * tour.stop_count() as f64).ceil() as usize,
            Removal::UpTo(most) => {
                let most = most.min(tour.stop_count()).min(4 + tour.stop_count() / 2);
                1 + (self.random.unit().powi(2) * most as f64) as usize
            }
        };
        self.destroyer.apply(remover, count, tour, &mut self.random);
        // Without a bar, greedy building tends to put the same stops straight back.
        let bar_removed = self.settings.intensify && self.random.chance(0.5);
        self.rebuild(tour, filler, bar_removed)
    }

    /// Builds, reorders, and tells whether the result is feasible.
    fn rebuild(&mut self, tour: &mut Tour, operator: Build, bar_removed: bool) -> bool {
        if !self.builder.restore_required(tour, &mut self.random) {
            return false;
        }
        if operator == Build::Swap {
            force_in(tour, self.tables, &mut self.forced, &mut self.random);
            self.reorderer.run(tour);
            trim(tour, &self.forced);
        }
        let barred = if bar_removed { &self.destroyer.removed[..] } else { &[] };
        self.builder.fill(operator, tour, barred, &mut self.random);
        let shortened = self.reorderer.run(tour);
        if self.settings.intensify && (shortened || bar_removed) {
            self.builder.fill(Build::BestRatio, tour, &[], &mut self.random);
            self.reorderer.run(tour);
        }
        drop_useless(tour);
        tour.settle();
        if self.graph.mixes_scales() {
            tour.sum_profits();
        }
        tour.is_on_time() && tour.stop_count() >= self.graph.min_stops
    }
}
