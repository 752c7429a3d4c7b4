//! The solvers on the caller's own numbers.

use std::time::{Duration, Instant};

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use triprec_core::problem::{self, Window};
use triprec_core::{Code, Error, Matrix, Result, ensure, limits, search};
use triprec_ilp::Formulation;

use crate::control::Control;
use crate::failure::guarded;
use crate::lanes::Lane;
use crate::values::{Float64Array, ReadonlyArray, Uint32Array, Whole, indices, items};

/// A search with at most this limit, or of at most this many places, counts as quick.
const QUICK_MS: f64 = 10.0;
const QUICK_PLACES: usize = 50;
const DEFAULT_ILP_MS: f64 = 60_000.0;

/// Matrices are flat, row after row. `profit` has one value for each place, and so sets the size.
#[napi(object)]
pub struct Problem {
    pub travel: Float64Array,
    pub stay: Option<Float64Array>,
    pub profit: Float64Array,
    /// Symmetric, or one triangle.
    pub pair_profit: Option<Float64Array>,
    /// Earned for going directly from one place to another.
    pub leg_profit: Option<Float64Array>,
    pub start: Whole,
    pub end: Whole,
    pub budget: f64,
    pub required: Option<ReadonlyArray<Whole>>,
    /// Fixed places that earn nothing. Their windows must force this order.
    pub waypoints: Option<ReadonlyArray<Whole>>,
    /// For each place: open, close, open, close, … A visit fits wholly within one window.
    pub windows: Option<ReadonlyArray<ReadonlyArray<f64>>>,
    pub quotas: Option<ReadonlyArray<Quota>>,
    pub min_stops: Option<Whole>,
    pub max_stops: Option<Whole>,
}

/// At most `most` of `places` may be stops.
#[napi(object)]
pub struct Quota {
    pub places: ReadonlyArray<Whole>,
    pub most: Whole,
}

#[napi(object, object_from_js = false)]
pub struct Solution {
    pub route: Uint32Array,
    pub score: f64,
    pub cost: f64,
    pub optimal: bool,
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

impl Problem {
    fn weight(&self) -> usize {
        1 + self.travel.0.len() / 10_000
    }

    fn into_core(self) -> Result<problem::Problem> {
        let size = self.profit.0.len();
        let matrix = |name: &str, cells: Float64Array| Matrix::from_cells(name, size, cells.0);
        let spans = |times: ReadonlyArray<f64>| {
            let (pairs, rest) = times.0.as_chunks();
            ensure!(rest.is_empty(), "Each window needs an opening and a closing time.");
            Ok(pairs.iter().map(|&[open, close]| Window { open, close }).collect())
        };
        let quota = |quota: Quota| problem::Quota { places: indices(Some(quota.places)), most: quota.most.0 };
        let problem = problem::Problem {
            travel: matrix("travel", self.travel)?,
            stay: self.stay.map_or_else(|| vec![0.0; size], |stay| stay.0),
            profit: self.profit.0,
            pair_profit: self
                .pair_profit
                .map(|cells| matrix("pairProfit", cells)?.symmetric())
                .transpose()?,
            leg_profit: self.leg_profit.map(|cells| matrix("legProfit", cells)).transpose()?,
            start: self.start.0,
            end: self.end.0,
            budget: self.budget,
            required: indices(self.required),
            waypoints: indices(self.waypoints),
            windows: self
                .windows
                .map(|lists| lists.0.into_iter().map(spans).collect::<Result<_>>())
                .transpose()?,
            quotas: items(self.quotas).map(quota).collect(),
            min_stops: self.min_stops.map_or(0, |count| count.0),
            max_stops: self.max_stops.map(|count| count.0),
        };
        problem.validate().map(|()| problem)
    }
}

impl From<&problem::Problem> for Problem {
    fn from(problem: &problem::Problem) -> Self {
        let cells = |matrix: &Matrix| Float64Array(matrix.cells().to_vec());
        let list = |places: &[usize]| ReadonlyArray(places.iter().copied().map(Whole).collect());
        let times = |windows: &Vec<Window>| {
            ReadonlyArray(windows.iter().flat_map(|window| [window.open, window.close]).collect())
        };
        let quota = |quota: &problem::Quota| Quota { places: list(&quota.places), most: Whole(quota.most) };
        Self {
            travel: cells(&problem.travel),
            stay: Some(Float64Array(problem.stay.clone())),
            profit: Float64Array(problem.profit.clone()),
            pair_profit: problem.pair_profit.as_ref().map(cells),
            leg_profit: problem.leg_profit.as_ref().map(cells),
            start: Whole(problem.start),
            end: Whole(problem.end),
            budget: problem.budget,
            required: Some(list(&problem.required)),
            waypoints: Some(list(&problem.waypoints)),
            windows: problem.windows.as_ref().map(|lists| ReadonlyArray(lists.iter().map(times).collect())),
            quotas: Some(ReadonlyArray(problem.quotas.iter().map(quota).collect())),
            min_stops: Some(Whole(problem.min_stops)),
            max_stops: problem.max_stops.map(Whole),
        }
    }
}

impl From<search::Solution> for Solution {
    fn from(search::Solution { itinerary, optimal }: search::Solution) -> Self {
        Self {
            route: Uint32Array::of(itinerary.route),
            score: itinerary.score,
            cost: itinerary.cost,
            optimal,
        }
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
            brisk: false,
        };
        ensure!((0.01..=10_000.0).contains(&options.effort), "effort must be from 0.01 to 10,000.");
        let limit = self.time_limit_ms.map(duration).transpose()?;
        Ok((options, control.until(limit.map(|limit| asked + limit))))
    }
}

pub(crate) fn checked(
    problem: &problem::Problem,
    route: Uint32Array,
    optimal: bool,
) -> Result<search::Solution> {
    let refusal =
        |violation| Error::new(Code::InvalidInput, format!("The route is not feasible: {violation}."));
    Ok(search::Solution { itinerary: problem.check(&route.indices()).map_err(refusal)?, optimal })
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
    let lane = options.lane(problem.profit.0.len() <= QUICK_PLACES);
    let control = lane.control(env, control);
    let weight = problem.weight();
    let work = move || {
        let (options, control) = options.to_core(&control, asked)?;
        search::solve(&problem.into_core()?, &options, &control)
    };
    lane.promise(env, weight, work, |_, solution| Solution::from(solution))
}

/// Solves the integer program with CBC in this process, one problem at a time. It cannot be cancelled.
#[napi(ts_return_type = "Promise<Solution>")]
pub fn solve_ilp(env: &Env, problem: Problem, options: Option<IlpOptions>) -> napi::Result<Object<'_>> {
    let (options, weight) = (options.unwrap_or_default(), problem.weight());
    let work = move || {
        let formulation =
            if options.literal == Some(true) { Formulation::Literal } else { Formulation::Tight };
        let limit = duration(options.time_limit_ms.unwrap_or(DEFAULT_ILP_MS))?;
        triprec_ilp::solve(
            &problem.into_core()?,
            formulation,
            options.warm_start.map(Uint32Array::indices).as_deref(),
            limit,
        )
    };
    Lane::Ilp.promise(env, weight, work, |_, solution| Solution::from(solution))
}

/// Scores a route, or throws if it breaks a constraint.
#[napi]
pub fn check_route(env: &Env, problem: Problem, route: Uint32Array) -> napi::Result<Solution> {
    guarded(env, || checked(&problem.into_core()?, route, false).map(Solution::from))
}
