//! From the ways that may be walked to a graph, with its squares crossed and its scraps marked.

use rustc_hash::{FxHashMap, FxHashSet};
use triprec_core::city::kind::HourSet;
use triprec_core::city::streets::{Coordinate, Edge, NetworkData, StreetClass, Traits, length};
use triprec_core::{Control, Result};

use crate::elements::Node;
use crate::squares;

/// A part that is cut off from the rest is a scrap, such as a courtyard or a platform, unless it has this share of the
/// longest part's streets, or this many metres of them. It is then a large island, or the far bank of a river.
const LEAST_PART: (f64, f64) = (0.1, 30_000.0);

pub type Street = (StreetClass, Traits);

#[derive(Default)]
pub struct Walkable {
    /// A way that leaves the area and comes back is here once for each stretch. The rings of squares are here too.
    pub ways: Vec<(Street, Vec<Node>)>,
    /// Each an outer ring with its holes.
    pub squares: Vec<(Street, Vec<Vec<Node>>)>,
    /// The nodes that cannot be passed, and those that cannot at some hours.
    pub blocked: FxHashSet<i64>,
    pub gates: FxHashMap<i64, HourSet>,
}

/// The nodes that several ways have.
fn shared_nodes(ways: &[(Street, Vec<Node>)]) -> FxHashSet<i64> {
    let mut ids: Vec<i64> = ways.iter().flat_map(|way| way.1.iter().map(|node| node.0)).collect();
    ids.sort_unstable();
    ids.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}

pub fn network(
    Walkable { mut ways, squares, blocked, gates }: Walkable,
    control: &Control,
) -> Result<NetworkData> {
    let (mut shared, known) = (shared_nodes(&ways), ways.len());
    for ((class, traits), rings) in squares {
        control.check()?;
        let crossings = squares::crossings(&rings, |id| shared.contains(&id));
        let street = (class, Traits { is_crossing: true, ..traits });
        ways.extend(crossings.into_iter().map(|ends| (street, ends.to_vec())));
    }
    shared.extend(ways[known..].iter().flat_map(|way| &way.1).map(|node| node.0));

    let (mut all, mut numbers, mut count) = (NetworkData::default(), FxHashMap::default(), 0);
    let mut junction = |id: i64| {
        // Each edge at a barrier has an end of its own, so that none leads through.
        let number = if blocked.contains(&id) { count } else { *numbers.entry(id).or_insert(count) };
        count += u32::from(number == count);
        number
    };
    for ((class, traits), nodes) in ways {
        control.check()?;
        let mut from = 0;
        for (to, (id, _)) in nodes.iter().enumerate().skip(1) {
            if to + 1 == nodes.len() || shared.contains(id) || blocked.contains(id) || gates.contains_key(id)
            {
                let ends = [nodes[from].0, *id];
                let shut = ends.iter().filter_map(|end| gates.get(end)).fold(traits.shut, |a, b| a | b);
                all.edges.push(Edge {
                    ends: ends.map(&mut junction),
                    class,
                    traits: Traits { shut, ..traits },
                });
                all.shapes.push(nodes[from..=to].iter().map(|node| node.1));
                from = to;
            }
        }
    }
    mark_scraps(&mut all);
    Ok(renumbered(&all))
}

fn mark_scraps(all: &mut NetworkData) {
    let parts = all.parts();
    let (part_of, mut metres) = (|edge: &Edge| parts[edge.ends[0] as usize] as usize, vec![0.0; parts.len()]);
    for (edge, shape) in all.edges.iter().zip(all.shapes.iter()).filter(|own| !own.0.traits.is_crossing) {
        metres[part_of(edge)] += length(shape);
    }
    let least = (LEAST_PART.0 * metres.iter().copied().fold(0.0, f64::max)).min(LEAST_PART.1);
    all.edges.iter_mut().for_each(|edge| edge.traits.is_scrap = metres[part_of(edge)] < least);
}

/// The edges along a curve that keeps neighbours together. Searches then stay within the processor's cache.
fn renumbered(all: &NetworkData) -> NetworkData {
    let mut edges: Vec<usize> = (0..all.edges.len()).collect();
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
