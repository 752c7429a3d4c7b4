//! The solvers on the caller's own numbers.

use std::time::{Duration, Instant};

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use triprec_core::{Code, Error, Result, ensure, limits, problem, search};
use triprec_ilp::Formulation;

use crate::control::Control;
use crate::failure::guarded;
use crate::lanes::Lane;
use crate::problem::Problem;
use crate::values::{Uint8Array, Uint32Array, Whole};

/// A search with at most this limit, or of at most this many places, counts as quick.
const QUICK_MS: f64 = 10.0;
const QUICK_PLACES: usize = 50;
const DEFAULT_ILP_MS: f64 = 60_000.0;

#[napi(object, object_from_js = false)]
pub struct Solution {
    /// With several days, their routes end to end.
    pub route: Uint32Array,
    /// With several days: one for each.
    pub routes: Option<Vec<Uint32Array>>,
    pub score: f64,
    pub cost: f64,
    pub optimal: bool,
    /// If asked for: how each of ALNS's operators fared.
    pub operators: Option<Vec<OperatorStatistics>>,
}

#[napi(object, object_from_js = false)]
pub struct OperatorStatistics {
    pub name: &'static str,
    pub uses: f64,
    pub accepted: f64,
    /// The times that it gave its run a better trip than any before.
    pub improved: f64,
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct SearchOptions {
    #[napi(ts_type = "'auto' | 'alns' | 'exact' | 'greedy' | 'cost-match'")]
    pub solver: Option<String>,
    #[napi(ts_type = "'tuned' | 'paper'")]
    pub preset: Option<String>,
    pub seed: Option<Whole>,
    pub time_limit_ms: Option<f64>,
    /// Multiplies the work done when there is no time limit.
    pub effort: Option<f64>,
    /// For a query: at least this many places go to the solver, if there are so many.
    pub candidates: Option<Whole>,
    /// For `solve`: adds `operators` to the solution.
    pub statistics: Option<bool>,
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct IlpOptions {
    /// A feasible route, which CBC then only has to beat.
    pub warm_start: Option<Uint32Array>,
    /// One minute by default.
    pub time_limit_ms: Option<f64>,
    /// Solve Eq. 21 as published, without the tightening.
    pub literal: Option<bool>,
}

impl From<search::Solution> for Solution {
    fn from(search::Solution { itinerary, optimal, .. }: search::Solution) -> Self {
        let routes = itinerary.places();
        Self {
            route: Uint32Array::of(routes.concat()),
            routes: (routes.len() > 1).then(|| routes.into_iter().map(Uint32Array::of).collect()),
            score: itinerary.score,
            cost: itinerary.cost,
            optimal,
            operators: None,
        }
    }
}

impl From<&search::Statistics> for OperatorStatistics {
    fn from(&search::Statistics { name, uses, accepted, improved }: &search::Statistics) -> Self {
        Self { name, uses: uses as f64, accepted: accepted as f64, improved: improved as f64 }
    }
}

pub(crate) fn choose<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        Error::new(Code::InvalidInput, format!("{option} must be one of {}, not {name:?}.", names.join(", ")))
    })
}

fn duration(milliseconds: f64) -> Result<Duration> {
    ensure!(
        (0.0..=limits::TIME_LIMIT_MS).contains(&milliseconds),
        "timeLimitMs must be from 0 to {}.",
        limits::TIME_LIMIT_MS
    );
    Ok(Duration::from_secs_f64(milliseconds / 1000.0))
}

impl SearchOptions {
    pub(crate) fn lane(&self, is_small: bool) -> Lane {
        let is_bounded = self.solver.as_deref() != Some("exact") && self.effort.unwrap_or(1.0) <= 1.0;
        match self.time_limit_ms.map_or(is_bounded, |limit| limit <= QUICK_MS) {
            true if is_small => Lane::Quick,
            true => Lane::Bounded,
            false => Lane::OpenEnded,
        }
    }

    /// The options, and a control whose deadline counts from `asked`.
    pub(crate) fn to_core(
        &self,
        control: &triprec_core::Control,
        asked: Instant,
    ) -> Result<(search::SearchOptions, triprec_core::Control)> {
        use search::{Preset, Solver::*};
        let solvers =
            [("auto", Auto), ("alns", Alns), ("exact", Exact), ("greedy", Greedy), ("cost-match", CostMatch)];
        let options = search::SearchOptions {
            solver: choose("solver", self.solver.as_deref().unwrap_or("auto"), &solvers)?,
            preset: choose(
                "preset",
                self.preset.as_deref().unwrap_or("tuned"),
                &[("tuned", Preset::Tuned), ("paper", Preset::Paper)],
            )?,
            seed: self.seed.map_or(0, |seed| seed.0 as u64),
            effort: self.effort.unwrap_or(1.0),
            gives_up_early: false,
            low_latency: false,
        };
        ensure!((0.01..=10_000.0).contains(&options.effort), "effort must be from 0.01 to 10,000.");
        let limit = self.time_limit_ms.map(duration).transpose()?;
        Ok((options, control.until(limit.map(|limit| asked + limit))))
    }
}

/// `route` has the days' routes end to end.
pub(crate) fn checked(
    problem: &problem::Problem,
    route: &Uint32Array,
    optimal: bool,
) -> Result<search::Solution> {
    let refusal =
        |violation| Error::new(Code::InvalidInput, format!("The route is not feasible: {violation}."));
    let itinerary = problem
        .split(&route.clone().indices())
        .and_then(|routes| problem.itinerary(&routes))
        .map_err(refusal)?;
    Ok(search::Solution { itinerary, optimal, statistics: Vec::new() })
}

/// Finds the best route.
#[napi(ts_return_type = "Promise<Solution>")]
pub fn solve<'e>(
    env: &'e Env,
    problem: Problem,
    options: Option<SearchOptions>,
    control: Option<&Control>,
) -> napi::Result<Object<'e>> {
    let (options, asked) = (options.unwrap_or_default(), Instant::now());
    let lane = options.lane(problem.profit.0.len() <= QUICK_PLACES && problem.days.is_none());
    let control = lane.control(env, control);
    let weight = problem.weight();
    let work = move || {
        let (search, control) = options.to_core(&control, asked)?;
        let found = search::solve(&problem.into_core()?, &search, &control)?;
        let operators =
            (options.statistics == Some(true)).then(|| found.statistics.iter().map(Into::into).collect());
        Ok(Solution { operators, ..found.into() })
    };
    lane.promise(env, weight, work, |_, solution| solution)
}

/// Solves the integer program with CBC in this process, one problem at a time. It cannot be cancelled.
#[napi(ts_return_type = "Promise<Solution>")]
pub fn solve_ilp(env: &Env, problem: Problem, options: Option<IlpOptions>) -> napi::Result<Object<'_>> {
    ilp(env, problem.weight(), move || problem.into_core(), options.unwrap_or_default())
}

/// The same for what `Plan.encode` gives.
#[napi(ts_return_type = "Promise<Solution>")]
pub fn solve_encoded_ilp(
    env: &Env,
    problem: Uint8Array,
    options: Option<IlpOptions>,
) -> napi::Result<Object<'_>> {
    ilp(
        env,
        1 + problem.0.len() / 80_000,
        move || problem::Problem::decode(&problem.0),
        options.unwrap_or_default(),
    )
}

fn ilp(
    env: &Env,
    weight: usize,
    read: impl FnOnce() -> Result<problem::Problem> + Send + 'static,
    options: IlpOptions,
) -> napi::Result<Object<'_>> {
    let work = move || {
        let formulation =
            if options.literal == Some(true) { Formulation::Literal } else { Formulation::Tight };
        let limit = duration(options.time_limit_ms.unwrap_or(DEFAULT_ILP_MS))?;
        let problem = read()?;
        let warm_start = options.warm_start.map(|route| checked(&problem, &route, false)).transpose()?;
        triprec_ilp::solve(
            &problem,
            formulation,
            warm_start.map(|known| known.itinerary.places()).as_deref(),
            limit,
        )
    };
    Lane::Ilp.promise(env, weight, work, |_, solution| Solution::from(solution))
}

/// Scores a route, or throws if it breaks a constraint.
#[napi]
pub fn check_route(env: &Env, problem: Problem, route: Uint32Array) -> napi::Result<Solution> {
    guarded(env, || checked(&problem.into_core()?, &route, false).map(Solution::from))
}
