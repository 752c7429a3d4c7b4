//! How each solver combines the exact search with ALNS.

use std::cell::LazyCell;

use super::alns::{Alns, Preset, Statistics};
use super::exact::{self, Allowance, UpperBounds};
use super::options::{SearchOptions, Solver};
use super::outcome::{Found, Outcome};
use super::{first_route, greedy};
use crate::Control;
use crate::problem::Graph;

/// Enough to prove most real queries, before anything is set up for ALNS.
const FIRST_PROOF_WORK: u64 = 6_000;
/// What `Auto` spends on a proof: about two milliseconds.
const PROOF_WORK: u64 = 130_000;
/// The same for a quick query whose travel has a price. Each step is slower there, and most proofs are short.
const PRICED_PROOF_WORK: u64 = 35_000;
/// The logarithm, to base 2, of the number of trips beyond which a proof is unlikely.
const MOST_TRIP_BITS: f64 = 52.0;
/// What `Exact` spends on ties: enough to order about a dozen stops.
const TIE_WORK: u64 = 2_000_000;
/// Up to this many stops, `Auto` takes as long as `Exact` would to settle a tie between days.
const MOST_STOPS_FOR_TIES: usize = 9;
/// Above this many nodes, `Auto` goes straight to ALNS.
const MOST_NODES_FOR_PROOF: usize = 140;
/// Above this many, even the bounds are only worked out if a proof seems possible.
const MOST_NODES_FOR_FIRST_PROOF: usize = 40;
const FAR_STARTS: usize = 12;
const POLISH_ITERATIONS: usize = 32;
/// A low-latency search has this many iterations for a day, or for each of its stops if that is more.
const ITERATIONS_A_DAY: usize = 128;
const ITERATIONS_A_STOP: usize = 4;
/// In (0, 1]: the iterations grow with the days to this power.
const GROWTH_WITH_DAYS: f64 = 0.6;

/// One search of one graph.
pub struct Strategy<'a> {
    graph: &'a Graph,
    options: SearchOptions,
    control: &'a Control,
    pub statistics: Vec<Statistics>,
}

impl<'a> Strategy<'a> {
    pub fn new(graph: &'a Graph, options: &SearchOptions, control: &'a Control) -> Self {
        Self { graph, options: *options, control, statistics: Vec::new() }
    }

    /// `known` is a feasible trip, if there is one to start from.
    pub fn run(&mut self, known: Option<Found>) -> Outcome {
        let graph = self.graph;
        match self.options.solver {
            Solver::Auto if graph.size() <= MOST_NODES_FOR_PROOF => self.prove(known),
            Solver::Exact => self.prove(known),
            Solver::Auto | Solver::Alns => self.with_alns(known, |strategy, alns| {
                strategy.search(alns, strategy.control);
                Outcome::unproved(None)
            }),
            Solver::Greedy | Solver::CostMatch => {
                match graph.required.is_empty().then(|| greedy::build(graph)).flatten() {
                    None => self.with_alns(known, |_, _| Outcome::unproved(None)),
                    found => Outcome::unproved(found),
                }
            }
        }
    }

    /// Alternates between the two searches: the better the incumbent, the more the exact one can prune.
    fn prove(&mut self, known: Option<Found>) -> Outcome {
        let (graph, control, is_exact) = (self.graph, self.control, self.options.solver == Solver::Exact);
        let bounds = LazyCell::new(|| UpperBounds::new(graph));
        let branch = |incumbent: Option<&Found>, work: u64, control: &Control| {
            let allowance = Allowance { work, tie_work: TIE_WORK.min(work - work / 3), first_only: false };
            exact::search(graph, &bounds, incumbent.cloned(), allowance, control)
        };
        let first = match graph.size() <= MOST_NODES_FOR_FIRST_PROOF {
            true => branch(known.as_ref(), FIRST_PROOF_WORK, control),
            false => Outcome::unproved(known),
        };
        if first.ties_settled || (first.proved && first.best.is_none()) {
            return first;
        }
        let work = match graph.stops().len() <= MOST_STOPS_FOR_TIES {
            true => 2 * TIE_WORK,
            false if self.options.low_latency && graph.travel_price > 0.0 => {
                (PRICED_PROOF_WORK as f64 * self.options.effort) as u64
            }
            false => (PROOF_WORK as f64 * self.options.effort) as u64,
        };
        let outcome = self.with_alns(first.best, |strategy, alns| {
            let improve = |alns: &mut Alns, work: u64, control: &Control| {
                let mut outcome = branch(alns.best(), work, control);
                outcome.best.take().into_iter().for_each(|best| alns.offer(best));
                outcome
            };
            let polish = |alns: &mut Alns| alns.polish(POLISH_ITERATIONS * graph.days.len(), control);
            let mut outcome = Outcome { proved: first.proved, ..Outcome::unproved(None) };
            if first.proved || alns.best().is_some_and(|best| seems_provable(graph, best)) {
                polish(alns);
                outcome = improve(alns, work, &control.for_part(4));
                outcome.proved |= first.proved;
            }
            if !outcome.proved && (is_exact || control.deadline().is_some()) {
                strategy.search(alns, &control.for_part(10));
                if is_exact || alns.best().is_some_and(|best| trip_bits(graph, best) <= 2.0 * MOST_TRIP_BITS)
                {
                    outcome = improve(alns, u64::MAX, &control.for_part(if is_exact { 1 } else { 5 }));
                }
            }
            if !outcome.proved {
                strategy.search(alns, control);
            } else if !outcome.ties_settled {
                polish(alns);
            }
            outcome
        });
        if is_exact && outcome.best.is_none() && !outcome.proved {
            branch(None, u64::MAX, control)
        } else {
            outcome
        }
    }

    /// The quickest trip that a bounded search finds, in a graph without profits that ignores travel.
    pub fn quickest(&mut self) -> Outcome {
        let (graph, control) = (self.graph, self.control);
        self.with_alns(None, |_, alns| {
            alns.polish(8 * POLISH_ITERATIONS, control);
            let allowance = Allowance { work: 20 * PROOF_WORK, tie_work: u64::MAX, first_only: false };
            let mut outcome =
                exact::search(graph, &UpperBounds::new(graph), alns.best().cloned(), allowance, control);
            outcome.best.take().into_iter().for_each(|best| alns.offer(best));
            outcome
        })
    }

    /// Calls `work` with a feasible trip in the pool, and gives its outcome the pool's best.
    /// If there is none to start from, tells what is known of why.
    fn with_alns(&mut self, known: Option<Found>, work: impl FnOnce(&Self, &mut Alns) -> Outcome) -> Outcome {
        let (graph, control) = (self.graph, self.control);
        let mut alns = Alns::new(graph, self.options.preset, self.options.seed);
        let starts = match self.options.preset {
            Preset::Paper => 3,
            Preset::Tuned => 1 + usize::from(graph.size() <= MOST_NODES_FOR_PROOF),
        };
        known.into_iter().for_each(|known| alns.offer(known));
        alns.start(&graph.direct_routes(), if alns.best().is_some() { 1 } else { starts }, control);
        if graph.pair_profit.is_some()
            && graph.days.len() == 1
            && graph.size() > MOST_NODES_FOR_PROOF
            && starts == 1
        {
            alns.start_from_far_stops(FAR_STARTS, control);
        }
        if alns.best().is_none() {
            let outcome = first_route::find(graph, self.options.gives_up_early, control);
            let Some(found) = outcome.best else { return outcome };
            alns.start(&found.routes, starts, control);
            alns.offer(found);
        }
        let outcome = work(self, &mut alns);
        let best = alns.best().cloned();
        self.statistics = alns.statistics;
        Outcome { best, ..outcome }
    }

    fn search(&self, alns: &mut Alns, control: &Control) {
        let SearchOptions { preset, low_latency, effort, .. } = self.options;
        let stops = alns.best().map_or(0, Found::stop_count);
        let (waves, iterations, heat) = match preset {
            Preset::Paper => (2.0, 500, 1.0),
            Preset::Tuned if low_latency => {
                // A step costs more among more candidates, so each further day gets fewer.
                let days = self.graph.days.len();
                let a_day = ITERATIONS_A_DAY.max(ITERATIONS_A_STOP * stops / days);
                (1.0, (a_day as f64 * (days as f64).powf(GROWTH_WITH_DAYS)) as usize, 0.7)
            }
            Preset::Tuned => (2.0, (30 * self.graph.size()).clamp(200, 30_000), 1.0),
        };
        alns.search(
            (waves * effort.sqrt()).ceil() as usize,
            (iterations as f64 * effort.sqrt()).ceil() as usize,
            heat,
            control,
        );
    }
}

fn trip_bits(graph: &Graph, best: &Found) -> f64 {
    best.stop_count() as f64 * (graph.size() as f64).log2()
}

/// A long trip among many places is seldom proved, unless it is not the time that limits it.
fn seems_provable(graph: &Graph, best: &Found) -> bool {
    let earns = |node: &usize| graph.days.iter().any(|day| day.profit[*node] > 0.0);
    let leaves_nothing = || {
        graph.stops().filter(earns).count() == best.routes.iter().flatten().filter(|node| earns(node)).count()
    };
    trip_bits(graph, best) <= MOST_TRIP_BITS || best.stop_count() >= graph.most_stops || leaves_nothing()
}
