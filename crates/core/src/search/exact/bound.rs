//! Upper bounds on what a partial route can still earn. None assumes the triangle inequality.

use multiversion::multiversion;

use crate::Matrix;
use crate::problem::{END, EPSILON, FIRST_STOP, Graph, Role, START};

/// Above this many nodes, all-pairs shortest paths cost more than they save.
const MOST_NODES_FOR_PATHS: usize = 256;

/// A node that the route may still visit.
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
    /// What one more unit of capacity would earn.
    price: f64,
}

pub struct Bounds {
    /// The least time from leaving one node to leaving another, by any path.
    pub least_time: Matrix,
    /// The least time that a visit takes: the stay, and half of the two quickest legs that could meet there.
    pub weight: Vec<f64>,
    /// Half of the quickest leg out of each node.
    half_out: Vec<f64>,
    /// The stay at the end, and half of the quickest leg into it.
    end_weight: f64,
    /// `pair_hope[node][k]`: half of the node's `k` best pair profits. Its partners claim the other half.
    pair_hope: Option<Matrix>,
    /// The best profit of a leg into each node.
    leg_hope: Vec<f64>,
    /// `lightest[k]`: the least that `k + 1` stops weigh together.
    lightest: Vec<f64>,
}

impl Bounds {
    pub fn new(graph: &Graph) -> Self {
        let size = graph.size();
        let (mut weight, mut half_out, mut end_weight) = (vec![0.0; size], vec![0.0; size], 0.0);
        for node in 0..size {
            let others = |skipped: usize| (0..size).filter(move |&other| other != node && other != skipped);
            let arriving = two_least(others(END).map(|other| (graph.travel(other, node), other)));
            let leaving = two_least(others(START).map(|other| (graph.travel(node, other), other)));
            let legs = if arriving[0].1 == leaving[0].1 {
                (arriving[0].0 + leaving[1].0).min(arriving[1].0 + leaving[0].0)
            } else {
                arriving[0].0 + leaving[0].0
            };
            weight[node] = graph.stay[node] + legs / 2.0;
            half_out[node] = leaving[0].0 / 2.0;
            if node == END {
                end_weight = graph.stay[END] + arriving[0].0 / 2.0;
            }
        }
        let mut lightest = weight[FIRST_STOP..].to_vec();
        lightest.sort_unstable_by(f64::total_cmp);
        (1..lightest.len()).for_each(|index| lightest[index] += lightest[index - 1]);
        let best_leg_into = |node| (0..size).map(|from| graph.leg_gain(from, node)).fold(f64::MIN, f64::max);
        Self {
            least_time: least_times(graph),
            pair_hope: graph.pair_profit.as_ref().map(pair_hopes),
            leg_hope: if graph.leg_profit.is_some() {
                (0..size).map(best_leg_into).collect()
            } else {
                vec![0.0; size]
            },
            weight,
            half_out,
            end_weight,
            lightest,
        }
    }

    /// The time left for the weights of further nodes, when `last` is left at `time`.
    pub fn capacity(&self, graph: &Graph, last: usize, time: f64) -> f64 {
        graph.horizon - time - self.half_out[last] - self.end_weight
    }

    /// The most stops that could fit in `capacity`.
    pub fn most_stops(&self, capacity: f64) -> usize {
        self.lightest.partition_point(|&weight| weight <= capacity)
    }

    /// The item for a node that adds `gain` now, and may be joined by `partners` further stops.
    #[inline]
    pub fn item(&self, graph: &Graph, node: usize, gain: f64, partners: usize) -> Item {
        let pairs = self.pair_hope.as_ref().map_or(0.0, |hope| hope[node][partners]);
        let value = gain + pairs + self.leg_hope[node];
        let optional = graph.role[node] == Role::Optional;
        Item {
            node,
            value,
            density: if optional { value / self.weight[node].max(1e-30) } else { f64::INFINITY },
        }
    }

    /// The fractional knapsack over `items`, which come by falling density.
    pub fn knapsack(&self, items: &[Item], capacity: f64) -> Knapsack {
        let mut packed = Knapsack { capacity, value: self.leg_hope[END], unused: capacity, price: 0.0 };
        for item in items.iter().take_while(|item| item.density > 0.0) {
            let weight = self.weight[item.node];
            if weight > packed.unused + EPSILON {
                let part = if item.density.is_finite() {
                    item.density * packed.unused.max(0.0)
                } else {
                    f64::NEG_INFINITY
                };
                let price =
                    if item.density.is_finite() && packed.unused >= 0.0 { item.density } else { f64::NAN };
                return Knapsack { value: packed.value + part, unused: 0.0, price, capacity };
            }
            packed.value += item.value;
            packed.unused -= weight;
        }
        packed
    }

    /// A bound for going to `item` next, with `capacity` left after it, from the knapsack's price of time
    /// alone. It is weaker than a new knapsack, and takes no pass over the items. NaN if there is no price.
    #[inline]
    pub fn value_via(&self, packed: &Knapsack, item: &Item, capacity: f64) -> f64 {
        let weight = self.weight[item.node];
        let loss = if item.density < packed.price { item.value - packed.price * weight } else { 0.0 };
        // A huge price or value magnifies rounding, so the bound allows for it.
        let rounding = 1e-9 * (packed.value.abs() + packed.price);
        packed.value + loss + packed.price * (capacity + weight - packed.capacity) + rounding
    }

    /// The value of the best `count` items, for when the number of stops binds before the time does.
    pub fn best_few(&self, items: &[Item], count: usize, values: &mut Vec<f64>) -> f64 {
        values.clear();
        values.extend(items.iter().map(|item| item.value.max(0.0)));
        values.select_nth_unstable_by(count, |a, b| b.total_cmp(a));
        self.leg_hope[END] + values[..count].iter().sum::<f64>()
    }
}

fn two_least(entries: impl Iterator<Item = (f64, usize)>) -> [(f64, usize); 2] {
    entries.fold([(f64::INFINITY, usize::MAX); 2], |[first, second], entry| match () {
        () if entry.0 < first.0 => [entry, first],
        () if entry.0 < second.0 => [first, entry],
        () => [first, second],
    })
}

fn pair_hopes(pairs: &Matrix) -> Matrix {
    let mut hopes = Matrix::from_fn(pairs.side(), |a, b| pairs[a][b].max(0.0) / 2.0);
    for node in 0..pairs.side() {
        let row = &mut hopes[node];
        row.sort_unstable_by_key(|value| std::cmp::Reverse(value.abs().to_bits()));
        row.iter_mut().fold(0.0, |sum, value| sum + std::mem::replace(value, sum));
    }
    hopes
}

/// Floyd and Warshall's algorithm; for a large graph, just the quickest leg into each node.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn least_times(graph: &Graph) -> Matrix {
    let size = graph.size();
    if size > MOST_NODES_FOR_PATHS {
        let into = |to: usize| {
            (0..size).filter(|&from| from != to).map(|from| graph.leg[from][to]).fold(f64::MAX, f64::min)
        };
        let quickest: Vec<f64> = (0..size).map(into).collect();
        return Matrix::from_fn(size, |_, to| quickest[to]);
    }
    let mut times = graph.leg.clone();
    let mut onward = vec![0.0; size];
    for via in FIRST_STOP..size {
        onward.copy_from_slice(&times[via]);
        for from in 0..size {
            let first = times[from][via];
            for (time, second) in times[from].iter_mut().zip(&onward) {
                *time = if first + second < *time { first + second } else { *time };
            }
        }
    }
    times
}
