//! From the ways that may be walked to a graph, without the scraps that lead nowhere.

use rustc_hash::{FxHashMap, FxHashSet};
use triprec_core::city::streets::{Coordinate, Edge, NetworkData, StreetClass, length};
use triprec_core::{Control, Result};

use crate::elements::Node;

/// A part that is cut off from the rest stays if it has this share of the longest part's streets, or this many
/// metres of them. It is then a real island, or the far bank of a river, and no courtyard or station platform.
const LEAST_PART: (f64, f64) = (0.1, 30_000.0);

pub fn network(
    ways: &[(StreetClass, Vec<Node>)],
    blocked: &FxHashSet<i64>,
    control: &Control,
) -> Result<NetworkData> {
    let mut ids: Vec<i64> = ways.iter().flat_map(|way| way.1.iter().map(|node| node.0)).collect();
    ids.sort_unstable();
    let shared: FxHashSet<i64> =
        ids.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect();
    drop(ids);

    let (mut all, mut numbers, mut count) = (NetworkData::default(), FxHashMap::default(), 0);
    let mut junction = |id: i64| {
        // Each edge at a barrier has an end of its own, so that none leads through.
        let number = if blocked.contains(&id) { count } else { *numbers.entry(id).or_insert(count) };
        count += u32::from(number == count);
        number
    };
    for (class, nodes) in ways {
        control.check()?;
        let mut from = 0;
        for (to, (id, _)) in nodes.iter().enumerate().skip(1) {
            if to + 1 == nodes.len() || shared.contains(id) || blocked.contains(id) {
                all.edges.push(Edge { ends: [junction(nodes[from].0), junction(*id)], class: *class });
                all.shapes.push(nodes[from..=to].iter().map(|node| node.1));
                from = to;
            }
        }
    }
    Ok(renumbered(&all, main_edges(&all)))
}

/// The edges of the parts that are large enough.
fn main_edges(all: &NetworkData) -> Vec<usize> {
    let parts = all.parts();
    let (part_of, mut metres) =
        (|edge: usize| parts[all.edges[edge].ends[0] as usize] as usize, vec![0.0; parts.len()]);
    (0..all.edges.len()).for_each(|edge| metres[part_of(edge)] += length(&all.shapes[edge]));
    let least = (LEAST_PART.0 * metres.iter().copied().fold(0.0, f64::max)).min(LEAST_PART.1);
    (0..all.edges.len()).filter(|&edge| metres[part_of(edge)] >= least).collect()
}

/// Those edges alone, along a curve that keeps neighbours together. Searches then stay within the processor's cache.
fn renumbered(all: &NetworkData, mut edges: Vec<usize>) -> NetworkData {
    let z_order = |Coordinate { lat, lon }: Coordinate| {
        let bit = |value: i32, index: u32| u64::from(value as u32 >> index & 1);
        (10..32)
            .fold(0, |code, index| code | bit(lat, index) << (2 * index + 1) | bit(lon, index) << (2 * index))
    };
    edges.sort_by_cached_key(|&edge| z_order(all.shapes[edge][0]));
    let (mut kept, mut numbers) = (NetworkData::default(), FxHashMap::default());
    for edge in edges {
        let ends = all.edges[edge].ends.map(|end| {
            let next = numbers.len() as u32;
            *numbers.entry(end).or_insert(next)
        });
        kept.edges.push(Edge { ends, ..all.edges[edge] });
        kept.shapes.push(all.shapes[edge].iter().copied());
    }
    kept
}
