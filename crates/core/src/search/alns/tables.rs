//! Look-up tables that all runs on one graph share.

use crate::Matrix;
use crate::problem::{EPSILON, FIRST_STOP, Graph, Role};
use crate::simd::LANES;

const NEIGHBOURS: usize = 24;

pub struct Tables {
    /// Rows are this long, so that they fill whole vectors.
    pub stride: usize,
    /// The legs out of each node and into it, in single precision: enough to shortlist insertions.
    pub outgoing: Vec<f32>,
    pub incoming: Vec<f32>,
    /// For each node, the nearest others with the travel time between them, the quicker way.
    pub neighbours: Vec<Vec<(usize, f64)>>,
    /// Whether a run of stops takes as long backwards as forwards.
    pub symmetric: bool,
    pub required: Vec<usize>,
    pub best_pair: f64,
}

impl Tables {
    pub fn new(graph: &Graph) -> Self {
        let size = graph.size();
        let stride = size.next_multiple_of(LANES);
        let (mut outgoing, mut incoming) = (vec![0.0; size * stride], vec![0.0; size * stride]);
        let mut symmetric = true;
        let mut apart = Vec::with_capacity(size);
        let mut neighbours = Vec::with_capacity(size);
        for node in 0..size {
            apart.clear();
            for other in 0..size {
                outgoing[node * stride + other] = graph.leg[node][other] as f32;
                incoming[node * stride + other] = graph.leg[other][node] as f32;
                let (there, back) = (graph.travel(node, other), graph.travel(other, node));
                symmetric &= node.min(other) < FIRST_STOP || (there - back).abs() < EPSILON / 1000.0;
                if other != node {
                    // Non-negative floats sort as their bits do, and integers sort faster.
                    apart.push(u64::from((there.min(back).max(0.0) as f32).to_bits()) << 32 | other as u64);
                }
            }
            if apart.len() > NEIGHBOURS {
                apart.select_nth_unstable(NEIGHBOURS);
                apart.truncate(NEIGHBOURS);
            }
            apart.sort_unstable();
            let unpack = |key: &u64| (*key as u32 as usize, f64::from(f32::from_bits((key >> 32) as u32)));
            neighbours.push(apart.iter().map(unpack).collect());
        }
        let required = (0..size).filter(|&node| graph.role[node] == Role::Required).collect();
        let best_pair = graph.pair_profit.iter().flat_map(Matrix::cells).copied().fold(0.0, f64::max);
        Self { stride, outgoing, incoming, neighbours, symmetric, required, best_pair }
    }

    pub fn out_of(&self, node: usize) -> &[f32] {
        &self.outgoing[node * self.stride..][..self.stride]
    }

    pub fn in_to(&self, node: usize) -> &[f32] {
        &self.incoming[node * self.stride..][..self.stride]
    }
}
