//! A problem in the form that solvers work on: only usable places, two distinct endpoints, unit scale.

use super::{Problem, Window};
use crate::Matrix;

pub const START: usize = 0;
pub const END: usize = 1;
pub const FIRST_STOP: usize = 2;

/// Scaled times closer than this are equal.
pub const EPSILON: f64 = 1e-12;
/// Stands for any leg that is longer than the budget, and keeps differences of legs finite.
const BLOCKED: f64 = 4.0;
/// Less than the route check allows for rounding, so that what fits here fits there.
const ROUNDING: f64 = 1.0 + 5e-13;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Optional,
    Required,
    /// An endpoint or a waypoint: on every route, and not a stop.
    Fixed,
}

/// How good a route is: by its score, and then by how soon it ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Worth {
    pub score: f64,
    pub finish: f64,
    /// Scores closer than this are equal. See [`Graph::tolerance`].
    pub tolerance: f64,
}

impl Worth {
    pub const NONE: Self = Self { score: f64::NEG_INFINITY, finish: f64::INFINITY, tolerance: 0.0 };

    pub fn beats(self, other: Self) -> bool {
        let tolerance = self.tolerance.max(other.tolerance);
        self.score > other.score + tolerance
            || (self.score >= other.score - tolerance && self.finish < other.finish - EPSILON)
    }
}

/// Times are scaled so that the horizon is at most 1, and profits so that the largest is at most 1.
/// Both factors are powers of two, which changes no digit.
#[derive(Debug, Clone)]
pub struct Graph {
    /// The problem's place for each node.
    pub places: Vec<usize>,
    /// From leaving one node to leaving another, without waiting: the travel plus the stay there.
    pub leg: Matrix,
    pub stay: Vec<f64>,
    pub profit: Vec<f64>,
    pub pair_profit: Option<Matrix>,
    pub leg_profit: Option<Matrix>,
    /// What one unit of scaled profit is in the problem.
    pub profit_unit: f64,
    /// The size of the smallest scaled profit that is not zero.
    pub finest_profit: f64,
    pub role: Vec<Role>,
    pub waypoints: Vec<usize>,
    /// For each node, the spans in which a visit can end. Empty if the problem has no windows.
    pub departures: Vec<Vec<Window>>,
    /// For each node, the quotas that it counts towards.
    pub quotas_of: Vec<Vec<usize>>,
    pub quota_sizes: Vec<usize>,
    pub min_stops: usize,
    pub max_stops: usize,
    /// When the start is left.
    pub outset: f64,
    /// The budget, or the longest that any route could take if that is less.
    pub horizon: f64,
    /// The least time from leaving the start to leaving each node, by any path.
    pub from_start: Vec<f64>,
    /// The least time from leaving each node to the finish, by any path.
    pub to_end: Vec<f64>,
}

impl Graph {
    /// The graph without the optional places that no route within the budget can reach.
    pub fn new(problem: &Problem) -> Self {
        Self::build(problem, true)
    }

    /// The graph with every place.
    pub fn whole(problem: &Problem) -> Self {
        Self::build(problem, false)
    }

    fn build(problem: &Problem, prune: bool) -> Self {
        let (start, end) = (problem.start, problem.end);
        let end_stay = if start == end { 0.0 } else { problem.stay[end] };
        let horizon = problem.budget.min(longest_route(problem)) * ROUNDING;
        let outward = least_times(problem, start, |from, to| problem.leg(from, to) + problem.stay[to]);
        let homeward = least_times(problem, end, |to, from| {
            problem.leg(from, to) + if to == end { end_stay } else { problem.stay[to] }
        });
        let mut roles = vec![Role::Optional; problem.size()];
        problem.required.iter().for_each(|&place| roles[place] = Role::Required);
        problem.waypoints.iter().chain(&[start, end]).for_each(|&place| roles[place] = Role::Fixed);

        let outset = departures_of(problem, start, 1.0).next().map_or(f64::INFINITY, |span| span.open);
        let usable = |place: usize| {
            let ready = outset + outward[place];
            departures_of(problem, place, 1.0)
                .any(|span| ready <= span.close && ready.max(span.open) + homeward[place] <= horizon)
        };
        let kept = |&place: &usize| {
            place != start && place != end && (!prune || roles[place] != Role::Optional || usable(place))
        };
        let places: Vec<usize> = [start, end].into_iter().chain((0..problem.size()).filter(kept)).collect();
        let size = places.len();
        let role: Vec<Role> = places.iter().map(|&place| roles[place]).collect();

        let per_time = 1.0 / power_of_two_above(horizon);
        let scaled = |time: f64| (time * per_time).min(BLOCKED);
        let mut stay: Vec<f64> = places.iter().map(|&place| scaled(problem.stay[place])).collect();
        stay[END] = scaled(end_stay);
        let leg = Matrix::from_fn(size, |from, to| scaled(problem.leg(places[from], places[to])) + stay[to]);
        let mut departures: Vec<Vec<Window>> = Vec::new();
        if problem.windows.is_some() {
            departures.extend(places.iter().map(|&place| departures_of(problem, place, per_time).collect()));
            if start == end {
                departures[END] = vec![Window::ALWAYS];
            }
        }

        let mut node_of = vec![None; problem.size()];
        (FIRST_STOP..size).for_each(|node| node_of[places[node]] = Some(node));
        let mut quotas_of = vec![Vec::new(); size];
        for (index, quota) in problem.quotas.iter().enumerate() {
            let nodes = quota.places.iter().filter_map(|&place| node_of[place]);
            nodes.filter(|&node| role[node] != Role::Fixed).for_each(|node| quotas_of[node].push(index));
        }

        let mut graph = Self {
            waypoints: problem.waypoints.iter().filter_map(|&place| node_of[place]).collect(),
            from_start: places.iter().map(|&place| scaled(outward[place])).collect(),
            to_end: places.iter().map(|&place| scaled(homeward[place])).collect(),
            quota_sizes: problem.quotas.iter().map(|quota| quota.most).collect(),
            min_stops: problem.min_stops,
            max_stops: problem.max_stops.unwrap_or(size).min(size),
            outset: scaled(outset),
            horizon: horizon * per_time,
            profit: Vec::new(),
            pair_profit: None,
            leg_profit: None,
            profit_unit: 1.0,
            finest_profit: 1.0,
            places,
            leg,
            stay,
            role,
            departures,
            quotas_of,
        };
        graph.take_profits(problem);
        graph
    }

    fn take_profits(&mut self, problem: &Problem) {
        let (places, size) = (&self.places, self.size());
        let is_stop = |node: usize| self.role[node] != Role::Fixed;
        let profit = |node: usize| if is_stop(node) { problem.profit[places[node]] } else { 0.0 };
        let cell = |matrix: &Option<Matrix>, a: usize, b: usize| match matrix {
            Some(matrix) if places[a] != places[b] => matrix[places[a]][places[b]],
            _ => 0.0,
        };
        let pair = |a, b| if is_stop(a) && is_stop(b) { cell(&problem.pair_profit, a, b) } else { 0.0 };
        let leg = |a, b| cell(&problem.leg_profit, a, b);

        let (mut finest, mut largest) = (f64::INFINITY, 0.0f64);
        let mut note = |value: f64| {
            if value != 0.0 {
                (finest, largest) = (finest.min(value.abs()), largest.max(value.abs()));
            }
        };
        (0..size).map(profit).for_each(&mut note);
        if problem.pair_profit.is_some() || problem.leg_profit.is_some() {
            (0..size).flat_map(|a| (0..size).flat_map(move |b| [pair(a, b), leg(a, b)])).for_each(note);
        }
        let unit = power_of_two_above(largest);
        let profits = (0..size).map(|node| profit(node) / unit).collect();
        let pairs = problem.pair_profit.is_some().then(|| Matrix::from_fn(size, |a, b| pair(a, b) / unit));
        let legs = problem.leg_profit.is_some().then(|| Matrix::from_fn(size, |a, b| leg(a, b) / unit));
        (self.profit, self.pair_profit, self.leg_profit, self.profit_unit) = (profits, pairs, legs, unit);
        self.finest_profit = finest / unit;
    }

    pub fn size(&self) -> usize {
        self.places.len()
    }

    pub fn has_windows(&self) -> bool {
        !self.departures.is_empty()
    }

    /// Whether reordering a route can do more than change its travel time.
    pub fn order_matters(&self) -> bool {
        self.has_windows() || self.leg_profit.is_some()
    }

    /// When `node` is left, if the visit could end at `ready` without waiting. Infinite if it has closed.
    #[inline]
    pub fn departure(&self, node: usize, ready: f64) -> f64 {
        let Some(spans) = self.departures.get(node) else { return ready };
        spans.iter().find(|span| ready <= span.close).map_or(f64::INFINITY, |span| ready.max(span.open))
    }

    /// The latest `ready` for which `node` is left by `limit`.
    pub fn latest_ready(&self, node: usize, limit: f64) -> f64 {
        let Some(spans) = self.departures.get(node) else { return limit };
        spans.iter().rfind(|span| span.open <= limit).map_or(f64::NEG_INFINITY, |span| limit.min(span.close))
    }

    #[inline]
    pub fn leg_gain(&self, from: usize, to: usize) -> f64 {
        self.leg_profit.as_ref().map_or(0.0, |profits| profits[from][to])
    }

    /// The travel time alone.
    #[inline]
    pub fn travel(&self, from: usize, to: usize) -> f64 {
        self.leg[from][to] - self.stay[to]
    }

    pub fn finish(&self, nodes: &[usize]) -> f64 {
        nodes
            .windows(2)
            .fold(self.outset, |time, leg| self.departure(leg[1], time + self.leg[leg[0]][leg[1]]))
    }

    pub fn worth(&self, nodes: &[usize]) -> Worth {
        let (mut score, mut magnitude) = (0.0, 0.0);
        let mut add = |term: f64| (score, magnitude) = (score + term, magnitude + term.abs());
        nodes
            .windows(2)
            .flat_map(|leg| [self.profit[leg[1]], self.leg_gain(leg[0], leg[1])])
            .for_each(&mut add);
        if let Some(pairs) = &self.pair_profit {
            for (index, &node) in nodes.iter().enumerate() {
                nodes[..index].iter().for_each(|&earlier| add(pairs[node][earlier]));
            }
        }
        Worth { score, finish: self.finish(nodes), tolerance: self.tolerance(magnitude) }
    }

    /// For a route whose terms add up to `magnitude` without their signs, so that a huge profit which it does not
    /// earn blurs nothing. It is more than rounding, and as far as that allows, less than any one profit.
    pub fn tolerance(&self, magnitude: f64) -> f64 {
        (self.finest_profit / 1000.0).clamp(2e-15 * magnitude, 1e-12 * magnitude)
    }

    /// Whether the largest profit can wipe out the digits of the smallest in a sum.
    pub fn mixes_scales(&self) -> bool {
        self.finest_profit < 1e-8
    }

    pub fn route(&self, nodes: &[usize]) -> Vec<usize> {
        nodes.iter().map(|&node| self.places[node]).collect()
    }

    /// The nodes of a route that has passed the check.
    pub fn nodes(&self, route: &[usize]) -> Option<Vec<usize>> {
        let inner = route.get(1..route.len().checked_sub(1)?)?;
        let stops = inner.iter().map(|place| self.places.iter().position(|known| known == place));
        [Some(START)].into_iter().chain(stops).chain([Some(END)]).collect()
    }
}

fn departures_of(problem: &Problem, place: usize, scale: f64) -> impl Iterator<Item = Window> {
    let stay = problem.stay[place];
    let ending = move |window: &Window| Window {
        open: (window.open + stay) * scale,
        close: window.close * ROUNDING * scale,
    };
    problem.windows_of(place).iter().map(ending).filter(|span| span.open <= span.close)
}

fn longest_route(problem: &Problem) -> f64 {
    let longest_leg = |place: usize| {
        let legs = problem.travel[place].iter().copied();
        legs.filter(|&time| time <= crate::limits::MAGNITUDE).fold(0.0, f64::max)
    };
    let windows = problem.windows.iter().flatten().flatten();
    let last_opening = windows.map(|window| window.open).fold(0.0, f64::max);
    last_opening + (0..problem.size()).map(|place| problem.stay[place] + longest_leg(place)).sum::<f64>()
}

/// Dijkstra's algorithm, in the form that suits a full matrix.
fn least_times(problem: &Problem, source: usize, step: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut times = vec![f64::INFINITY; problem.size()];
    let mut waiting: Vec<usize> = (0..problem.size()).filter(|&place| place != source).collect();
    let mut settled = source;
    times[source] = 0.0;
    while !waiting.is_empty() {
        let mut nearest = (0, f64::INFINITY);
        for (index, &place) in waiting.iter().enumerate() {
            times[place] = times[place].min(times[settled] + step(settled, place));
            if times[place] < nearest.1 {
                nearest = (index, times[place]);
            }
        }
        settled = waiting.swap_remove(nearest.0);
    }
    times
}

fn power_of_two_above(value: f64) -> f64 {
    if value > 0.0 { value.log2().ceil().max(-1000.0).exp2() } else { 1.0 }
}
