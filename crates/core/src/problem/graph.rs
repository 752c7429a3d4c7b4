//! A problem in the form that solvers work on: only usable places, two endpoints of its own for each day, unit scale.

use super::paths::{least_times, sources};
use super::{Break, Counters, Day, GraphBreak, Problem};
use crate::{Lists, Matrix};

/// What rounding can add to a sum of scaled times.
pub const EPSILON: f64 = 1e-12;
/// Stands for any leg that is longer than every budget, and keeps differences of legs finite.
const BLOCKED: f64 = 4.0;
/// Less than the route check allows for rounding, so that what fits here fits there.
const ROUNDING: f64 = 1.0 + 5e-13;

/// When a visit may begin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub earliest: f64,
    pub latest: f64,
}

impl Span {
    const ALWAYS: Self = Self { earliest: 0.0, latest: f64::INFINITY };
    const NEVER: Self = Self { earliest: 0.0, latest: f64::NEG_INFINITY };
}

#[derive(Debug, Clone)]
pub struct GraphDay {
    pub start: usize,
    pub end: usize,
    /// When the start is left.
    pub outset: f64,
    /// The budget, or the longest that any route could take if that is less.
    pub horizon: f64,
    pub profit: Vec<f64>,
    /// For each node, from its first opening to its last closing.
    pub hull: Vec<Span>,
    /// For each node whose hours have a gap, all of its spans.
    split: Lists<Span>,
    pub breaks: Vec<GraphBreak>,
    /// Whether it matters when in the day a place is reached. If not, each is open all day or not at all.
    pub is_timed: bool,
    /// The first day that differs from this one in nothing.
    pub twin: usize,
}

impl GraphDay {
    #[inline]
    pub fn is_open(&self, node: usize) -> bool {
        self.hull[node].latest >= 0.0
    }

    pub fn spans(&self, node: usize) -> &[Span] {
        match &self.split[node] {
            [] if self.is_open(node) => std::slice::from_ref(&self.hull[node]),
            spans => spans,
        }
    }

    /// The first span that has not closed by then, and the last that has opened.
    #[cold]
    fn spans_around(&self, node: usize, time: f64) -> [Span; 2] {
        let spans = self.spans(node);
        let around =
            [spans.iter().find(|span| time <= span.latest), spans.iter().rfind(|span| span.earliest <= time)];
        around.map(|span| *span.unwrap_or(&Span::NEVER))
    }

    #[inline(always)]
    fn has_gaps(&self, node: usize) -> bool {
        !self.split.items().is_empty() && !self.split.range(node).is_empty()
    }

    /// When a visit begins, for an arrival at that time. Infinite if the place has closed.
    #[inline(always)]
    pub fn begin(&self, node: usize, arrival: f64) -> f64 {
        let span = if self.has_gaps(node) { self.spans_around(node, arrival)[0] } else { self.hull[node] };
        if arrival > span.latest {
            f64::INFINITY
        } else if arrival < span.earliest {
            span.earliest
        } else {
            arrival
        }
    }

    /// The latest arrival for which the visit begins by `limit`.
    #[inline(always)]
    pub fn latest_arrival(&self, node: usize, limit: f64) -> f64 {
        let span = if self.has_gaps(node) { self.spans_around(node, limit)[1] } else { self.hull[node] };
        if limit < span.earliest {
            f64::NEG_INFINITY
        } else if limit > span.latest {
            span.latest
        } else {
            limit
        }
    }
}

/// Times are scaled so that each horizon is at most 1, and profits so that the largest is at most 1.
/// Both factors are powers of two, which changes no digit.
#[derive(Debug, Clone)]
pub struct Graph {
    /// The problem's place for each node: each day's start and end, and then the stops.
    pub places: Vec<usize>,
    pub first_stop: usize,
    pub days: Vec<GraphDay>,
    pub travel: Matrix,
    /// The transpose of `travel`, unless that is symmetric.
    pub(crate) travel_back: Option<Matrix>,
    pub stay: Vec<f64>,
    pub pair_profit: Option<Matrix>,
    pub leg_profit: Option<Matrix>,
    pub travel_price: f64,
    /// What one unit of the problem's time is here.
    pub time_scale: f64,
    /// What one unit of scaled profit is in the problem.
    pub profit_unit: f64,
    /// The size of the smallest scaled profit that is not zero.
    pub finest_profit: f64,
    /// With the ordered stops.
    pub required: Vec<usize>,
    pub is_required: Vec<bool>,
    pub order: Vec<usize>,
    /// Each node's index in `order`.
    pub rank: Vec<Option<usize>>,
    pub counters: Counters,
    pub most_stops: usize,
    /// Ties go straight to the earliest finish, as in a search for the least budget.
    pub ignores_travel: bool,
}

impl Graph {
    /// The graph without the optional places that no route within a budget can reach.
    pub fn new(problem: &Problem) -> Self {
        Self::build(problem, true)
    }

    /// The graph with every place.
    pub fn whole(problem: &Problem) -> Self {
        Self::build(problem, false)
    }

    fn build(problem: &Problem, prune: bool) -> Self {
        let longest = problem.longest_route();
        let horizons: Vec<f64> = problem.days.iter().map(|day| day.budget.min(longest) * ROUNDING).collect();
        let (required, first_stop) = (problem.required_stops(), 2 * problem.days.len());
        let mut is_kept = if prune { usable_places(problem, &horizons) } else { vec![true; problem.size()] };
        required.iter().for_each(|&place| is_kept[place] = true);
        let mut places: Vec<usize> = problem.days.iter().flat_map(|day| [day.start, day.end]).collect();
        places.iter().for_each(|&place| is_kept[place] = false);
        places.extend((0..problem.size()).filter(|&place| is_kept[place]));
        let size = places.len();
        let mut node_of = vec![None; problem.size()];
        (first_stop..size).for_each(|node| node_of[places[node]] = Some(node));
        let nodes = |places: &[usize]| places.iter().filter_map(|&place| node_of[place]).collect::<Vec<_>>();

        let per_time = 1.0 / power_of_two_above(horizons.iter().copied().fold(0.0, f64::max));
        let scaled = |time: f64| if time * per_time < BLOCKED { time * per_time } else { BLOCKED };
        let travel = gather(&problem.travel, &places, first_stop, scaled);
        let is_return = |node: usize| node < first_stop && node % 2 == 1 && places[node] == places[node - 1];
        let stay =
            (0..size).map(|node| if is_return(node) { 0.0 } else { scaled(problem.stay[places[node]]) });
        let counters = Counters::new(&problem.limits, &node_of, size);
        let mut graph = Self {
            travel_back: (!travel.is_symmetric()).then(|| travel.transposed()),
            stay: stay.collect(),
            required: nodes(&required),
            order: nodes(&problem.order),
            is_required: vec![false; size],
            rank: vec![None; size],
            most_stops: counters.most_stops(size - first_stop),
            days: Vec::new(),
            pair_profit: None,
            leg_profit: None,
            travel_price: problem.travel_price / per_time,
            time_scale: per_time,
            profit_unit: 1.0,
            finest_profit: 1.0,
            ignores_travel: false,
            places,
            first_stop,
            travel,
            counters,
        };
        graph.required.iter().for_each(|&node| graph.is_required[node] = true);
        graph.order.iter().enumerate().for_each(|(rank, &node)| graph.rank[node] = Some(rank));
        for (day, horizon) in problem.days.iter().zip(horizons) {
            graph.add_day(problem, day, horizon, per_time);
        }
        graph.take_profits(problem);
        graph
    }

    fn add_day(&mut self, problem: &Problem, day: &Day, horizon: f64, per_time: f64) {
        let index = self.days.len();
        let (start, end) = (2 * index, 2 * index + 1);
        let (mut hull, mut split, mut spans) =
            (Vec::with_capacity(self.size()), Lists::default(), Vec::new());
        for (node, &place) in self.places.iter().enumerate() {
            spans.clear();
            if node == end && day.start == day.end {
                spans.push(Span::ALWAYS);
            } else if self.is_stop(node) || node / 2 == index {
                let scaled =
                    |span: Span| Span { earliest: span.earliest * per_time, latest: span.latest * per_time };
                spans.extend(spans_of(problem, day, place, horizon).map(scaled));
            }
            let outline = spans.first().zip(spans.last());
            hull.push(outline.map_or(Span::NEVER, |(first, last)| Span { latest: last.latest, ..*first }));
            split.push(spans.iter().copied().filter(|_| spans.len() > 1));
        }
        let horizon = horizon * per_time;
        let binds = |node: usize| {
            let Span { earliest, latest } = hull[node];
            node != start
                && latest >= 0.0
                && (earliest > 0.0 || latest + self.stay[node] < horizon / ROUNDING)
        };
        let can_run = hull[start].latest >= 0.0 && hull[end].latest >= 0.0;
        let profit = |node: usize| if self.is_stop(node) { day.profit[self.places[node]] } else { 0.0 };
        let scaled_break = |&Break { window, length }: &Break| GraphBreak {
            span: Span {
                earliest: (window.open * per_time).min(BLOCKED),
                latest: ((window.close * ROUNDING - length) * per_time).clamp(-BLOCKED, horizon),
            },
            length: (length * per_time).min(BLOCKED),
        };
        let mut new = GraphDay {
            start,
            end,
            outset: if can_run { hull[start].earliest + self.stay[start] } else { BLOCKED },
            horizon,
            profit: (0..self.size()).map(profit).collect(),
            breaks: day.breaks.iter().map(scaled_break).collect(),
            is_timed: !day.breaks.is_empty() || !split.items().is_empty() || (0..self.size()).any(binds),
            twin: index,
            hull,
            split,
        };
        new.twin = self.days.iter().position(|other| self.are_twins(other, &new)).unwrap_or(index);
        self.days.push(new);
    }

    fn are_twins(&self, a: &GraphDay, b: &GraphDay) -> bool {
        let stops = self.stops();
        let same_bounds =
            |day: usize| self.counters.list.iter().filter(move |counter| counter.day == Some(day));
        (a.outset, a.horizon, self.stay[a.end], a.spans(a.end))
            == (b.outset, b.horizon, self.stay[b.end], b.spans(b.end))
            && a.profit == b.profit
            && a.breaks == b.breaks
            && self.travel[a.start][a.end] == self.travel[b.start][b.end]
            && self.travel[a.start][stops.clone()] == self.travel[b.start][stops.clone()]
            && self.travel_into(a.end)[stops.clone()] == self.travel_into(b.end)[stops.clone()]
            && stops.into_iter().all(|node| a.spans(node) == b.spans(node))
            && same_bounds(a.start / 2).zip(same_bounds(b.start / 2)).all(|(a, b)| a.bounds == b.bounds)
    }

    fn take_profits(&mut self, problem: &Problem) {
        let cells = |matrix: &Matrix| gather(matrix, &self.places, self.first_stop, |profit| profit);
        (self.pair_profit, self.leg_profit) =
            (problem.pair_profit.as_ref().map(cells), problem.leg_profit.as_ref().map(cells));
        if let Some(pairs) = &mut self.pair_profit {
            (0..self.first_stop).for_each(|node| pairs[node].fill(0.0));
            (0..pairs.side()).for_each(|node| pairs[node][..self.first_stop].fill(0.0));
        }
        let matrices =
            [&mut self.pair_profit, &mut self.leg_profit].into_iter().flatten().map(Matrix::cells_mut);
        let mut profits: Vec<&mut [f64]> =
            self.days.iter_mut().map(|day| &mut day.profit[..]).chain(matrices).collect();
        profits.push(std::slice::from_mut(&mut self.travel_price));
        let (mut finest, mut largest) = (f64::INFINITY, 0.0);
        for size in profits.iter().flat_map(|list| list.iter()).map(|profit| profit.abs()) {
            finest = if size > 0.0 && size < finest { size } else { finest };
            largest = if size > largest { size } else { largest };
        }
        let unit = power_of_two_above(largest);
        profits.iter_mut().for_each(|list| list.iter_mut().for_each(|profit| *profit *= 1.0 / unit));
        (self.profit_unit, self.finest_profit) = (unit, finest / unit);
        if self.leg_profit.is_some() {
            // The legs from alike endpoints may still earn differently.
            self.days.iter_mut().enumerate().for_each(|(index, day)| day.twin = index);
        }
    }

    pub fn size(&self) -> usize {
        self.places.len()
    }

    pub fn stops(&self) -> std::ops::Range<usize> {
        self.first_stop..self.size()
    }

    #[inline]
    pub fn is_stop(&self, node: usize) -> bool {
        node >= self.first_stop
    }

    pub fn is_symmetric(&self) -> bool {
        self.travel_back.is_none()
    }

    /// The travel to `node` from each other.
    #[inline(always)]
    pub fn travel_into(&self, node: usize) -> &[f64] {
        &self.travel_back.as_ref().unwrap_or(&self.travel)[node]
    }

    /// Whether reordering a day can do more than change its travel.
    #[inline]
    pub fn order_matters(&self, day: usize) -> bool {
        self.days[day].is_timed || self.leg_profit.is_some() || self.order.len() > 1
    }

    /// When `node` is left, for an arrival at that time. Infinite if it has closed.
    #[inline(always)]
    pub fn departure(&self, day: usize, node: usize, arrival: f64) -> f64 {
        self.days[day].begin(node, arrival) + self.stay[node]
    }

    #[inline]
    pub fn leg_gain(&self, from: usize, to: usize) -> f64 {
        self.leg_profit.as_ref().map_or(0.0, |profits| profits[from][to])
    }

    /// What `travel` counts for in a tie.
    #[inline]
    pub fn tie_travel(&self, travel: f64) -> f64 {
        if self.ignores_travel { 0.0 } else { travel }
    }

    /// The ordered stops, if there is only one day for them. Every trip then has them as they stand here.
    pub fn pinned(&self) -> &[usize] {
        if self.days.len() == 1 { &self.order } else { &[] }
    }

    /// The days' routes with no stops but the pinned ones.
    pub fn direct_routes(&self) -> Vec<Vec<usize>> {
        self.days.iter().map(|day| [&[day.start], self.pinned(), &[day.end]].concat()).collect()
    }

    pub fn places_of(&self, routes: &[Vec<usize>]) -> Vec<Vec<usize>> {
        routes.iter().map(|nodes| nodes.iter().map(|&node| self.places[node]).collect()).collect()
    }

    /// The nodes of routes that have passed the check.
    pub fn nodes_of(&self, routes: &[Vec<usize>]) -> Option<Vec<Vec<usize>>> {
        let node =
            |place: &usize| Some(self.first_stop + self.places[self.stops()].binary_search(place).ok()?);
        let nodes = |(day, places): (&GraphDay, &Vec<usize>)| {
            let stops = places[1..places.len() - 1].iter().map(node);
            [Some(day.start)].into_iter().chain(stops).chain([Some(day.end)]).collect()
        };
        self.days.iter().zip(routes).map(nodes).collect()
    }
}

/// The matrix in the nodes' order, with zero from a place to itself. Only the first `endpoints` can repeat one.
fn gather(matrix: &Matrix, places: &[usize], endpoints: usize, change: impl Fn(f64) -> f64) -> Matrix {
    let mut gathered = Matrix::from_rows(places.len(), |from| {
        let (row, change) = (&matrix[places[from]], &change);
        places.iter().map(move |&to| change(row[to]))
    });
    for from in 0..places.len() {
        let same = (0..endpoints).filter(|&to| places[to] == places[from]);
        same.chain([from]).for_each(|to| gathered[from][to] = 0.0);
    }
    gathered
}

fn spans_of(problem: &Problem, day: &Day, place: usize, horizon: f64) -> impl Iterator<Item = Span> {
    let stay = problem.stay[place];
    let spans = day.windows_of(place).iter();
    spans
        .map(move |window| Span { earliest: window.open, latest: window.close * ROUNDING - stay })
        .filter(move |span| span.earliest <= span.latest && span.earliest + stay <= horizon)
}

/// Shortest paths are only worked out if some place does not fit by its direct legs.
fn usable_places(problem: &Problem, horizons: &[f64]) -> Vec<bool> {
    let size = problem.size();
    let fits = |place: usize, outward: &dyn Fn(&Day) -> f64, homeward: &dyn Fn(&Day) -> f64| {
        problem.days.iter().zip(horizons).any(|(day, &horizon)| {
            let arrival = problem.stay[day.start] + outward(day);
            let rest = problem.stay[place]
                + homeward(day)
                + if day.start == day.end { 0.0 } else { problem.stay[day.end] };
            spans_of(problem, day, place, horizon)
                .any(|span| arrival <= span.latest && arrival.max(span.earliest) + rest <= horizon)
        })
    };
    let directly =
        |place| fits(place, &|day| problem.leg(day.start, place), &|day| problem.leg(place, day.end));
    if (0..size).all(|place| problem.is_endpoint(place) || directly(place)) {
        return vec![true; size];
    }
    let passing: Vec<f64> =
        (0..size).map(|place| if problem.is_endpoint(place) { 0.0 } else { problem.stay[place] }).collect();
    let starts = sources(size, problem.days.iter().map(|day| day.start));
    let ends = sources(size, problem.days.iter().map(|day| day.end));
    let outward = least_times(starts, |from, to| passing[from] + problem.travel[from][to]);
    let homeward = least_times(ends, |to, from| problem.travel[from][to] + passing[to]);
    (0..size).map(|place| fits(place, &|_| outward[place], &|_| homeward[place])).collect()
}

fn power_of_two_above(value: f64) -> f64 {
    if value > 0.0 { value.log2().ceil().max(-1000.0).exp2() } else { 1.0 }
}
