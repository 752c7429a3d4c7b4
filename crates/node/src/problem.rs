//! Problems on the caller's own numbers.

use napi_derive::napi;
use triprec_core::problem::{self, Bounds, Break, Scope, Window};
use triprec_core::{Matrix, Result, ensure, limits};

use crate::values::{Float64Array, ReadonlyArray, Whole, indices, items};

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
    /// Fixed places that earn nothing, count towards no limit, and come in this order.
    pub waypoints: Option<ReadonlyArray<Whole>>,
    /// For each place: open, close, open, close, … A visit fits wholly within one window.
    pub windows: Option<ReadonlyArray<ReadonlyArray<f64>>>,
    pub quotas: Option<ReadonlyArray<Quota>>,
    pub min_stops: Option<Whole>,
    pub max_stops: Option<Whole>,
    /// A route for each, on its own clock. No place is a stop twice.
    pub days: Option<ReadonlyArray<ProblemDay>>,
    /// What a unit of travel time takes off the score.
    pub travel_price: Option<f64>,
    /// Further required stops, which must come in this order.
    pub order: Option<ReadonlyArray<Whole>>,
    pub limits: Option<ReadonlyArray<Limit>>,
    pub breaks: Option<ReadonlyArray<ProblemBreak>>,
}

/// Time that a route spends where it is, after the stay at its start or at any one stop. It fits wholly between
/// `open` and `close`.
#[napi(object)]
pub struct ProblemBreak {
    pub open: f64,
    pub close: f64,
    pub length: f64,
}

/// What a day leaves out, it takes from the problem.
#[napi(object)]
#[derive(Default)]
pub struct ProblemDay {
    pub start: Option<Whole>,
    pub end: Option<Whole>,
    pub budget: Option<f64>,
    pub profit: Option<Float64Array>,
    pub windows: Option<ReadonlyArray<ReadonlyArray<f64>>>,
    pub breaks: Option<ReadonlyArray<ProblemBreak>>,
}

/// At most `most` of `places` may be stops.
#[napi(object)]
pub struct Quota {
    pub places: ReadonlyArray<Whole>,
    pub most: Whole,
}

/// Bounds on the sum of the stops' weights.
#[napi(object)]
pub struct Limit {
    /// One for each place, of zero or more.
    pub weights: Float64Array,
    pub least: Option<f64>,
    pub most: Option<f64>,
    /// The days, from 0, for each of which the bounds hold. Left out, they hold for the whole trip.
    pub days: Option<ReadonlyArray<Whole>>,
}

pub type Windows = ReadonlyArray<ReadonlyArray<f64>>;

fn windows_from(lists: Windows) -> Result<Vec<Vec<Window>>> {
    let spans = |times: ReadonlyArray<f64>| {
        let (pairs, rest) = times.0.as_chunks();
        ensure!(rest.is_empty(), "Each window needs an opening and a closing time.");
        Ok(pairs.iter().map(|&[open, close]| Window { open, close }).collect())
    };
    lists.0.into_iter().map(spans).collect()
}

pub fn windows_to_js(lists: &[Vec<Window>]) -> Windows {
    let times = |windows: &Vec<Window>| {
        ReadonlyArray(windows.iter().flat_map(|window| [window.open, window.close]).collect())
    };
    ReadonlyArray(lists.iter().map(times).collect())
}

fn breaks_from(breaks: ReadonlyArray<ProblemBreak>) -> Vec<Break> {
    let to_core = |ProblemBreak { open, close, length }| Break { window: Window { open, close }, length };
    breaks.0.into_iter().map(to_core).collect()
}

fn breaks_to_js(breaks: &[Break]) -> Option<ReadonlyArray<ProblemBreak>> {
    let to_js = |&Break { window: Window { open, close }, length }| ProblemBreak { open, close, length };
    (!breaks.is_empty()).then(|| ReadonlyArray(breaks.iter().map(to_js).collect()))
}

pub fn wholes(indices: impl IntoIterator<Item = usize>) -> ReadonlyArray<Whole> {
    ReadonlyArray(indices.into_iter().map(Whole).collect())
}

impl Limit {
    fn into_core(self, size: usize, days: usize) -> Result<problem::Limit> {
        let (weights, bounds) = (
            self.weights.0,
            Bounds { least: self.least.unwrap_or(0.0), most: self.most.unwrap_or(f64::INFINITY) },
        );
        ensure!(
            weights.len() == size,
            "The weights of a limit need {size} values, but have {}.",
            weights.len()
        );
        let scope = match self.days.map(|listed| indices(Some(listed))) {
            None => Scope::Trip(bounds),
            Some(listed) => {
                ensure!(
                    listed.iter().all(|&day| day < days),
                    "A limit names a day beyond the {days} that there are."
                );
                Scope::Days(
                    (0..days).map(|day| if listed.contains(&day) { bounds } else { Bounds::FREE }).collect(),
                )
            }
        };
        Ok(problem::Limit {
            name: "a limit",
            weights: weights.into_iter().enumerate().filter(|entry| entry.1 != 0.0).collect(),
            scope,
        })
    }

    /// One for the trip, or one for each day.
    fn all_of(limit: &problem::Limit, size: usize) -> impl Iterator<Item = Self> {
        let mut weights = vec![0.0; size];
        limit.weights.iter().for_each(|&(place, weight)| weights[place] = weight);
        limit.scope.bounds().iter().enumerate().filter(|entry| *entry.1 != Bounds::FREE).map(
            move |(day, bounds)| Self {
                weights: Float64Array(weights.clone()),
                least: Some(bounds.least),
                most: Some(bounds.most),
                days: matches!(limit.scope, Scope::Days(_)).then(|| wholes([day])),
            },
        )
    }
}

impl Problem {
    /// What it counts for in a queue.
    pub(crate) fn weight(&self) -> usize {
        1 + self.travel.0.len() / 10_000
    }

    pub(crate) fn into_core(self) -> Result<problem::Problem> {
        let size = self.profit.0.len();
        let matrix = |name: &str, cells: Float64Array| Matrix::from_cells(name, size, cells.0);
        let (windows, plans) = (
            self.windows.map(windows_from).transpose()?,
            self.days.map_or(vec![ProblemDay::default()], |days| days.0),
        );
        ensure!(plans.len() <= limits::DAYS, LimitExceeded, "A trip has at most {} days.", limits::DAYS);
        let breaks = self.breaks.map_or_else(Vec::new, breaks_from);
        let day = |day: ProblemDay| {
            Ok(problem::Day {
                start: day.start.unwrap_or(self.start).0,
                end: day.end.unwrap_or(self.end).0,
                budget: day.budget.unwrap_or(self.budget),
                profit: day.profit.map_or_else(|| self.profit.0.clone(), |profit| profit.0),
                windows: day.windows.map(windows_from).transpose()?.or_else(|| windows.clone()),
                breaks: day.breaks.map_or_else(|| breaks.clone(), breaks_from),
            })
        };
        let days: Vec<problem::Day> = plans.into_iter().map(day).collect::<Result<_>>()?;

        let counted = |least: Option<Whole>, most: Option<Whole>| {
            Scope::Trip(Bounds {
                least: least.map_or(0.0, |least| least.0 as f64),
                most: most.map_or(f64::INFINITY, |most| most.0 as f64),
            })
        };
        let quota = |quota: Quota| {
            problem::Limit::count("quotas", indices(Some(quota.places)), counted(None, Some(quota.most)))
        };
        let mut limits: Vec<problem::Limit> = items(self.quotas).map(quota).collect();
        if self.min_stops.is_some_and(|least| least.0 > 0) || self.max_stops.is_some() {
            limits.push(problem::Limit::count("stopCount", 0..size, counted(self.min_stops, self.max_stops)));
        }
        for limit in items(self.limits) {
            limits.push(limit.into_core(size, days.len())?);
        }

        let (waypoints, order) = (indices(self.waypoints), indices(self.order));
        ensure!(waypoints.is_empty() || order.is_empty(), "A problem has waypoints or an order, not both.");
        let mut problem = problem::Problem {
            travel: matrix("travel", self.travel)?,
            stay: self.stay.map_or_else(|| vec![0.0; size], |stay| stay.0),
            pair_profit: self
                .pair_profit
                .map(|cells| matrix("pairProfit", cells)?.symmetric())
                .transpose()?,
            leg_profit: self.leg_profit.map(|cells| matrix("legProfit", cells)).transpose()?,
            travel_price: self.travel_price.unwrap_or(0.0),
            required: indices(self.required),
            order: [&waypoints[..], &order].concat(),
            days,
            limits,
            ..problem::Problem::default()
        };
        problem.validate()?;
        waypoints.into_iter().try_for_each(|place| make_waypoint(&mut problem, place))?;
        Ok(problem)
    }
}

fn make_waypoint(problem: &mut problem::Problem, place: usize) -> Result<()> {
    ensure!(!problem.required.contains(&place), "A waypoint cannot be required.");
    problem.days.iter_mut().for_each(|day| day.profit[place] = 0.0);
    problem.limits.iter_mut().for_each(|limit| limit.weights.retain(|entry| entry.0 != place));
    if let Some(pairs) = &mut problem.pair_profit {
        (0..pairs.side()).for_each(|other| (pairs[place][other], pairs[other][place]) = (0.0, 0.0));
    }
    Ok(())
}

impl From<&problem::Problem> for Problem {
    /// Limits that only count stops become quotas and numbers of stops.
    fn from(problem: &problem::Problem) -> Self {
        let (first, cells) = (&problem.days[0], |matrix: &Matrix| Float64Array(matrix.cells().to_vec()));
        let day = |day: &problem::Day| ProblemDay {
            start: Some(Whole(day.start)),
            end: Some(Whole(day.end)),
            budget: Some(day.budget),
            profit: Some(Float64Array(day.profit.clone())),
            windows: day.windows.as_deref().map(windows_to_js),
            breaks: breaks_to_js(&day.breaks),
        };
        let (mut quotas, mut limits, mut stops) = (Vec::new(), Vec::new(), None);
        for limit in &problem.limits {
            let is_count = limit.weights.iter().all(|entry| entry.1 == 1.0);
            match limit.scope {
                Scope::Trip(bounds)
                    if limit.name == "stopCount"
                        && limit.weights.len() + 2 * problem.days.len() == problem.size() =>
                {
                    stops = Some(Whole(bounds.least as usize))
                }
                Scope::Trip(Bounds { least: 0.0, most }) if is_count && most.fract() == 0.0 => {
                    quotas.push(Quota {
                        places: wholes(limit.weights.iter().map(|entry| entry.0)),
                        most: Whole(most as usize),
                    });
                }
                _ => limits.extend(Limit::all_of(limit, problem.size())),
            }
        }
        let has_days = problem.days.len() > 1;
        Self {
            travel: cells(&problem.travel),
            stay: Some(Float64Array(problem.stay.clone())),
            profit: Float64Array(first.profit.clone()),
            pair_profit: problem.pair_profit.as_ref().map(cells),
            leg_profit: problem.leg_profit.as_ref().map(cells),
            start: Whole(first.start),
            end: Whole(first.end),
            budget: first.budget,
            required: Some(wholes(problem.required.iter().copied())),
            waypoints: Some(wholes([])),
            windows: first.windows.as_deref().filter(|_| !has_days).map(windows_to_js),
            quotas: Some(ReadonlyArray(quotas)),
            min_stops: stops.or(Some(Whole(0))),
            max_stops: stops,
            days: has_days.then(|| ReadonlyArray(problem.days.iter().map(day).collect())),
            travel_price: Some(problem.travel_price),
            order: Some(wholes(problem.order.iter().copied())),
            limits: Some(ReadonlyArray(limits)),
            breaks: breaks_to_js(&first.breaks).filter(|_| !has_days),
        }
    }
}
