//! Upper bounds on what a partial trip can still earn. None assumes the triangle inequality.

use multiversion::multiversion;

use crate::Matrix;
use crate::problem::{EPSILON, Graph};

/// Above this many nodes, all-pairs shortest paths cost more than they save.
const MOST_NODES_FOR_PATHS: usize = 256;

/// A node that the trip may still visit.
#[derive(Debug, Clone, Copy)]
pub struct Item {
    pub node: usize,
    /// The most that it can add to the score.
    pub value: f64,
    /// Value for its weight; infinite for a node that must be visited.
    pub density: f64,
}

pub struct Knapsack {
    capacity: f64,
    pub value: f64,
    pub unused: f64,
    /// The least travel of the items, if all that pay are packed. Else zero.
    pub travel: f64,
    /// What one more unit of capacity would earn.
    price: f64,
}

/// What lies ahead from some day on.
pub struct Outlook {
    /// The least time from leaving each node to this day's finish.
    pub to_end: Vec<f64>,
    /// The same from reaching it, without waiting. Infinite if it is closed all day.
    pub visit_and_end: Vec<f64>,
    /// The most that each node earns on this day or a later one, with its best leg in and less its least travel.
    pub value: Vec<f64>,
    /// Whether each node could be a stop of a later day.
    pub has_later_day: Vec<bool>,
    /// The time of all these days, less what their endpoints and breaks take. Today's start and breaks are not taken off.
    pub capacity: f64,
    /// The horizons of all these days.
    pub horizons: f64,
    /// The least that the later days' finishing times add up to.
    pub later_finishes: f64,
    /// The least travel at the endpoints ahead, and the most that the legs into the ends earn.
    endpoint_travel: f64,
    endpoint_profit: f64,
}

pub struct UpperBounds {
    /// The least time from leaving one node to reaching another, by any path.
    pub least_time: Matrix,
    pub outlooks: Vec<Outlook>,
    /// The least travel that a visit brings: half of the two quickest legs that could meet there.
    least_travel: Vec<f64>,
    /// That and the stay.
    weight: Vec<f64>,
    per_weight: Vec<f64>,
    /// Half of the quickest leg out of each node.
    half_out: Vec<f64>,
    /// `best_pairs[node][k]`: half of the node's `k` best pair profits. Its partners claim the other half.
    best_pairs: Option<Matrix>,
    /// `lightest[k]`: the least that `k + 1` stops weigh together.
    lightest: Vec<f64>,
}

impl UpperBounds {
    pub fn new(graph: &Graph) -> Self {
        let size = graph.size();
        let (mut least_travel, mut half_in, mut half_out) =
            (vec![0.0; size], vec![0.0; size], vec![0.0; size]);
        for node in 0..size {
            // Starts are even and ends odd; an endpoint is only joined to the other one of its day.
            let quickest = |legs: &[f64], parity: usize| {
                let joins = |other: usize| match (graph.is_stop(node), graph.is_stop(other)) {
                    (_, true) => other != node,
                    (true, false) => other % 2 == parity,
                    (false, false) => other == node ^ 1,
                };
                two_least(legs.iter().copied().zip(0..).filter(|leg| joins(leg.1)))
            };
            let (arriving, leaving) =
                (quickest(graph.travel_into(node), 0), quickest(&graph.travel[node], 1));
            let legs = match arriving[0].1 == leaving[0].1 {
                true => (arriving[0].0 + leaving[1].0).min(arriving[1].0 + leaving[0].0),
                false => arriving[0].0 + leaving[0].0,
            };
            least_travel[node] = if graph.is_stop(node) { legs / 2.0 } else { 0.0 };
            (half_in[node], half_out[node]) = (arriving[0].0 / 2.0, leaving[0].0 / 2.0);
        }
        let weight: Vec<f64> =
            least_travel.iter().zip(&graph.stay).map(|(travel, stay)| travel + stay).collect();
        let mut lightest = weight[graph.stops()].to_vec();
        lightest.sort_unstable_by(f64::total_cmp);
        (1..lightest.len()).for_each(|index| lightest[index] += lightest[index - 1]);
        let mut bounds = Self {
            least_time: least_times(graph),
            best_pairs: graph.pair_profit.as_ref().map(best_pairs),
            outlooks: Vec::new(),
            per_weight: weight.iter().map(|weight| 1.0 / weight.max(1e-30)).collect(),
            least_travel,
            weight,
            half_out,
            lightest,
        };
        for day in (0..graph.days.len()).rev() {
            bounds.outlooks.insert(0, bounds.outlook(graph, day, &half_in));
        }
        bounds
    }

    /// The outlooks of the later days are known.
    fn outlook(&self, graph: &Graph, index: usize, half_in: &[f64]) -> Outlook {
        let (day, nodes) = (&graph.days[index], 0..graph.size());
        let best_leg_into = |node: usize| match &graph.leg_profit {
            Some(profits) => nodes.clone().map(|from| profits[from][node]).fold(f64::MIN, f64::max),
            None => 0.0,
        };
        let value = |node: usize| match day.is_open(node) {
            true => day.profit[node] + best_leg_into(node) - graph.travel_price * self.least_travel[node],
            false => f64::NEG_INFINITY,
        };
        let to_end = graph.least_to_end(index);
        let visit_and_end =
            |node: usize| if day.is_open(node) { graph.stay[node] + to_end[node] } else { f64::INFINITY };
        let mut outlook = Outlook {
            visit_and_end: nodes.clone().map(visit_and_end).collect(),
            to_end,
            value: nodes.clone().map(value).collect(),
            has_later_day: vec![false; graph.size()],
            capacity: day.horizon - graph.stay[day.end] - half_in[day.end],
            horizons: day.horizon,
            later_finishes: 0.0,
            endpoint_travel: half_in[day.end],
            endpoint_profit: best_leg_into(day.end),
        };
        if let Some((next, later)) = graph.days.get(index + 1).zip(self.outlooks.first()) {
            for node in graph.stops() {
                let leaves = graph.departure(
                    index + 1,
                    node,
                    next.outset + self.least_time[next.start][node] - EPSILON,
                );
                outlook.has_later_day[node] =
                    later.has_later_day[node] || leaves + later.to_end[node] <= next.horizon;
                outlook.value[node] = outlook.value[node].max(later.value[node]);
            }
            outlook.capacity += later.capacity - next.outset - next.rest_after(0) - self.half_out[next.start];
            outlook.horizons += later.horizons;
            outlook.later_finishes = later.later_finishes + next.outset + later.to_end[next.start];
            outlook.endpoint_travel += later.endpoint_travel + self.half_out[next.start];
            outlook.endpoint_profit += later.endpoint_profit;
        }
        outlook
    }

    /// What is left of an outlook's capacity for the weights of further nodes, when `last` is left at `time`.
    #[inline]
    pub fn capacity(&self, whole: f64, last: usize, time: f64) -> f64 {
        whole - time - self.half_out[last]
    }

    /// The travel that lies ahead whatever the further stops.
    pub fn fixed_travel(&self, day: usize, last: usize) -> f64 {
        self.outlooks[day].endpoint_travel + self.half_out[last]
    }

    /// The most that the legs ahead earn whatever the further stops.
    pub fn fixed_value(&self, graph: &Graph, day: usize, last: usize) -> f64 {
        self.outlooks[day].endpoint_profit - graph.travel_price * self.fixed_travel(day, last)
    }

    /// The most stops that could fit in `capacity`.
    pub fn most_stops(&self, capacity: f64) -> usize {
        self.lightest.partition_point(|&weight| weight <= capacity)
    }

    /// The item for a node that adds up to `gain` with the stops so far, and may be joined by `partners` more.
    #[inline(always)]
    pub fn item(&self, graph: &Graph, node: usize, gain: f64, partners: usize) -> Item {
        let value = gain + self.best_pairs.as_ref().map_or(0.0, |best| best[node][partners]);
        let density = if graph.is_required[node] { f64::INFINITY } else { value * self.per_weight[node] };
        Item { node, value, density }
    }

    /// The fractional knapsack over `items`, which come by falling density.
    pub fn knapsack(&self, items: &[Item], capacity: f64) -> Knapsack {
        let mut packed = Knapsack { capacity, value: 0.0, unused: capacity, travel: 0.0, price: 0.0 };
        for item in items.iter().take_while(|item| item.density > 0.0) {
            let weight = self.weight[item.node];
            if weight > packed.unused + EPSILON {
                let is_optional = item.density.is_finite();
                let part =
                    if is_optional { item.density * packed.unused.max(0.0) } else { f64::NEG_INFINITY };
                let price = if is_optional && packed.unused >= 0.0 { item.density } else { f64::NAN };
                return Knapsack { value: packed.value + part, unused: 0.0, travel: 0.0, price, capacity };
            }
            packed.value += item.value;
            packed.unused -= weight;
            packed.travel += self.least_travel[item.node];
        }
        packed
    }

    /// A bound for going to `item` next, with `capacity` left after it, from the knapsack's price of time
    /// alone. It is weaker than a new knapsack, and takes no pass over the items. NaN if there is no price.
    #[inline(always)]
    pub fn value_via(&self, packed: &Knapsack, item: &Item, capacity: f64) -> f64 {
        let weight = self.weight[item.node];
        let loss = if item.density < packed.price { item.value - packed.price * weight } else { 0.0 };
        // A huge price or value magnifies rounding, so the bound allows for it.
        let rounding = 1e-9 * (packed.value.abs() + packed.price);
        packed.value + loss + packed.price * (capacity + weight - packed.capacity) + rounding
    }
}

/// The value of the best `count` items, for when the number of stops binds before the time does.
pub fn best_few(items: &[Item], count: usize, values: &mut Vec<f64>) -> f64 {
    values.clear();
    values.extend(items.iter().map(|item| item.value.max(0.0)));
    values.select_nth_unstable_by(count, |a, b| b.total_cmp(a));
    values[..count].iter().sum()
}

fn two_least(entries: impl Iterator<Item = (f64, usize)>) -> [(f64, usize); 2] {
    entries.fold([(f64::INFINITY, usize::MAX); 2], |[first, second], entry| match () {
        () if entry.0 >= second.0 => [first, second],
        () if entry.0 < first.0 => [entry, first],
        () => [first, entry],
    })
}

fn best_pairs(pairs: &Matrix) -> Matrix {
    let mut best = Matrix::from_fn(pairs.side(), |a, b| pairs[a][b].max(0.0) / 2.0);
    for node in 0..pairs.side() {
        let row = &mut best[node];
        row.sort_unstable_by_key(|value| std::cmp::Reverse(value.abs().to_bits()));
        row.iter_mut().fold(0.0, |sum, value| sum + std::mem::replace(value, sum));
    }
    best
}

/// Floyd and Warshall's algorithm; for a large graph, just the quickest leg into each node.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn least_times(graph: &Graph) -> Matrix {
    let size = graph.size();
    if size > MOST_NODES_FOR_PATHS {
        let into = |to: usize| {
            let legs = graph.travel_into(to).iter().enumerate().filter(|leg| leg.0 != to);
            legs.map(|leg| *leg.1).fold(f64::MAX, f64::min)
        };
        let quickest: Vec<f64> = (0..size).map(into).collect();
        return Matrix::from_fn(size, |_, to| quickest[to]);
    }
    let mut times = graph.travel.clone();
    let mut onward = vec![0.0; size];
    for via in graph.stops() {
        onward.copy_from_slice(&times[via]);
        for from in 0..size {
            let first = times[from][via] + graph.stay[via];
            for (time, second) in times[from].iter_mut().zip(&onward) {
                *time = if first + second < *time { first + second } else { *time };
            }
        }
    }
    times
}
