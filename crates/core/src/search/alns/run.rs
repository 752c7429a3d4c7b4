//! One annealing run: the inner loop of Algorithm 2. It allocates nothing.

use std::time::Instant;

use super::pricing::Pricing;
use super::pruning::{drop_useless, trim};
use super::reorder::reorder;
use super::settings::{Cooling, Manner, Removal, Settings, Verdict};
use super::step::{Operator, Step};
use super::tables::Tables;
use super::tour::{Tour, each};
use super::wheel::{Statistics, Wheel};
use super::{destroy, repair};
use crate::Control;
use crate::problem::{EPSILON, Graph, Tally, Worth};
use crate::random::Random;
use crate::search::outcome::Found;

/// Iterations between two looks at the clock and the thermometer.
const STRIDE: usize = 16;
/// Accepted steps between two fresh sums, which keep rounding from building up.
const STEPS_BETWEEN_SUMS: usize = 1024;
/// Shortening and refilling settle in a few passes. This ends them even if a move has a wrong price.
const MOST_PASSES: usize = 50;

/// How long a run is: so many iterations, or up to the deadline if its control has one.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    pub iterations: usize,
    /// In (0, 1]: the last part of the cooling that the run covers. A short run has no time to cool from the top.
    pub heat: f64,
}

pub struct Run<'a> {
    graph: &'a Graph,
    settings: Settings,
    /// The candidate is `step.tour`.
    step: Step<'a>,
    current: Tour<'a>,
    tally: Tally<'a>,
    destroyers: Wheel,
    repairers: Wheel,
    /// The best feasible trip so far. Its worth is `Worth::NONE` until there is one.
    best: Found,
}

impl<'a> Run<'a> {
    pub fn new(tables: &'a Tables<'a>, settings: Settings, start: &[Vec<usize>], random: Random) -> Self {
        let graph = tables.graph;
        let prior = |operator: &Operator| match settings.manner {
            Manner::Paper => f64::from(operator.in_paper),
            Manner::ShortRoutes => operator.weights[0],
            Manner::LongRoutes => operator.weights[1],
        };
        let routes = start.iter().map(|_| Vec::with_capacity(graph.size())).collect();
        Self {
            graph,
            settings,
            step: Step::new(tables, start, settings.greed, random),
            current: Tour::new(graph, start),
            tally: Tally::new(&graph.counters),
            destroyers: Wheel::new(destroy::OPERATORS, prior),
            repairers: Wheel::new(repair::OPERATORS, prior),
            best: Found { routes, worth: Worth::NONE },
        }
    }

    pub fn into_result(self) -> (Option<Found>, Vec<Statistics>) {
        let statistics = [self.destroyers.statistics, self.repairers.statistics].concat();
        (Some(self.best).filter(|best| !best.routes[0].is_empty()), statistics)
    }

    pub fn current_routes(&self) -> Vec<Vec<usize>> {
        self.current.routes().iter().map(|route| route.nodes.clone()).collect()
    }

    /// Brings the trip within its budgets, and then fills it greedily (§6.2.1) and shortens it until neither helps.
    pub fn complete(&mut self, operator: &Operator) {
        let step = &mut self.step;
        step.removed.clear();
        (step.bars_removed, step.loosened, step.tour.overtime) = (false, step.tour.all_days(), 0.0);
        step.tour.touch_all();
        each(step.tour.all_days()).for_each(|day| trim(&mut step.tour, day, &[]));
        step.restore_required();
        (operator.apply)(step);
        for _ in 0..MOST_PASSES {
            if !reorder(&mut step.tour, step.tables, self.settings.manner != Manner::Paper) {
                break;
            }
            refill(step);
        }
        step.loosened = 0;
        drop_useless(&mut step.tour);
        self.keep_if_best();
        self.accept();
    }

    /// Anneals. `record` is the best that the whole search has seen.
    pub fn anneal(&mut self, schedule: Schedule, record: Worth, control: &Control) {
        self.keep_if_best();
        self.accept();
        let mut pricing = Pricing::new(&self.current, &self.settings);
        let (began, mut progress, mut accepted) = (Instant::now(), 0.0, 0);
        for first in (0..).step_by(STRIDE) {
            let now = match control.deadline() {
                Some(deadline) if deadline <= began => 1.0,
                Some(deadline) => began.elapsed().div_duration_f64(deadline - began),
                None => first as f64 / schedule.iterations as f64,
            };
            if now >= 1.0 || control.check().is_err() {
                return;
            }
            let cooled = 1.0 - schedule.heat * (1.0 - now);
            if self.settings.manner == Manner::LongRoutes {
                pricing.steer(&self.current, cooled, now - std::mem::replace(&mut progress, now));
            }
            (self.step.time_value, self.step.tour.overtime) = (pricing.marginal_price, pricing.overtime);
            let temperature = match self.settings.cooling {
                Cooling::Absolute { start, factor } => {
                    start * factor.powf(first as f64) / self.graph.profit_unit
                }
                Cooling::Relative { start, end } => pricing.stop_worth * start * (end / start).powf(cooled),
            };
            for _ in 0..STRIDE {
                if self.iterate(&pricing, temperature, record) {
                    accepted += 1;
                    // A huge profit that came and went has wiped out the digits of the small ones.
                    if accepted % STEPS_BETWEEN_SUMS == 0
                        || (self.graph.mixes_scales() && self.current.stop_count() < 20)
                    {
                        self.step.tour.load(self.current.routes());
                        self.accept();
                    }
                }
            }
        }
    }

    /// Makes a candidate, and accepts it or goes back. True if it is accepted.
    fn iterate(&mut self, pricing: &Pricing, temperature: f64, record: Worth) -> bool {
        let current = pricing.energy(&self.current);
        let threshold = current + temperature * self.step.random.unit().ln();
        let is_unchanged = |energy: f64| (energy - current).abs() <= EPSILON * pricing.stop_worth;
        self.destroy_and_repair();
        let mut energy = pricing.energy(&self.step.tour);
        if energy + self.settings.local_search_margin * pricing.stop_worth >= threshold
            && !is_unchanged(energy)
        {
            self.improve();
            energy = pricing.energy(&self.step.tour);
        }
        let is_best = energy > f64::NEG_INFINITY && self.keep_if_best();
        let verdict = match () {
            () if is_best && self.best.worth.beats(record) => Verdict::NewBest,
            () if is_best => Verdict::BestOfRun,
            () if energy <= threshold || is_unchanged(energy) => Verdict::Rejected,
            () if !self.best.worth.beats(self.step.tour.worth()) => Verdict::MatchedBest,
            () => Verdict::Accepted,
        };
        self.destroyers.reward(verdict, &self.settings.adaptation);
        self.repairers.reward(verdict, &self.settings.adaptation);
        let is_accepted = is_best || energy > threshold;
        if is_accepted {
            self.accept();
        } else {
            let changed = self.step.tour.changed;
            self.step.tour.copy_from(&self.current, changed);
        }
        is_accepted
    }

    fn destroy_and_repair(&mut self) {
        let (step, stops) = (&mut self.step, self.current.stop_count());
        step.count = stops.min(match self.settings.removal {
            Removal::Share(share) => (share * stops as f64).ceil() as usize,
            Removal::UpTo { most, power } => 1 + (step.random.unit().powf(power) * most as f64) as usize,
        });
        step.removed.clear();
        (self.destroyers.spin(&mut step.random).apply)(step);
        if !self.graph.pinned().is_empty() {
            step.removed.retain(|&node| self.graph.rank[node].is_none());
        }
        step.tour.remove(&step.removed);
        step.restore_required();
        step.bars_removed = step.random.chance(self.settings.barring);
        (self.repairers.spin(&mut step.random).apply)(step);
        if std::mem::take(&mut step.bars_removed) {
            refill(step);
        }
    }

    fn improve(&mut self) {
        let (step, manner) = (&mut self.step, self.settings.manner);
        if reorder(&mut step.tour, step.tables, manner != Manner::Paper) && manner == Manner::ShortRoutes {
            refill(step);
            reorder(&mut step.tour, step.tables, true);
        }
        if manner != Manner::LongRoutes {
            drop_useless(&mut step.tour);
        }
    }

    fn accept(&mut self) {
        self.current.copy_from(&self.step.tour, self.step.tour.changed);
        self.step.tour.forget_changes();
    }

    /// Keeps the candidate if a fresh sum confirms that it is feasible and the best so far.
    fn keep_if_best(&mut self) -> bool {
        let (tour, graph) = (&self.step.tour, self.graph);
        let seems_best = tour.worth().beats(self.best.worth)
            && each(tour.all_days()).all(|day| tour.lateness(day) <= EPSILON)
            && tour.shortfall() == 0.0;
        if !seems_best {
            return false;
        }
        let worth = graph.worth(tour.routes());
        let is_best = worth.beats(self.best.worth) && graph.is_feasible(tour.routes(), &mut self.tally);
        if is_best {
            self.best.worth = worth;
            self.best
                .routes
                .iter_mut()
                .zip(tour.routes())
                .for_each(|(kept, route)| kept.clone_from(&route.nodes));
        }
        is_best
    }
}

/// Uses the time that has come free.
fn refill(step: &mut Step) {
    step.restore_required();
    (repair::best_ratio::OPERATOR.apply)(step);
}
