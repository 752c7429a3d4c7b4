//! The straight ways across a square, between the streets that meet it and round whatever stands in it.

use triprec_core::city::streets::{cross, length};

use crate::elements::{Node, line_of};
use crate::rings::{self, Line};

/// A crossing is only added where the way without it is this many times as long: between streets, and by a corner.
const DETOURS: [f64; 2] = [1.04, 1.12];
const LEAST_GAIN_METRES: f64 = 3.0;
/// These bound the work for one square.
const MOST_POINTS: usize = 2000;
const MOST_OPENINGS: usize = 40;
const MOST_CORNERS: usize = 16;

/// A node that a crossing may end at.
struct Waypoint {
    node: Node,
    is_corner: bool,
    ring: usize,
    /// Metres along that ring.
    along: f64,
}

/// `rings` are closed: the outline, and then the holes. `is_opening` tells the nodes at which streets meet them.
pub fn crossings(rings: &[Vec<Node>], is_opening: impl Fn(i64) -> bool) -> Vec<[Node; 2]> {
    let lines: Vec<Line> = rings.iter().map(|ring| line_of(ring)).collect();
    if lines.iter().map(Vec::len).sum::<usize>() > MOST_POINTS {
        return Vec::new();
    }
    let points = waypoints(rings, &lines, is_opening);
    let (count, lengths) = (points.len(), Vec::from_iter(lines.iter().map(|line| length(line))));
    let round = |a: &Waypoint, b: &Waypoint| {
        let apart = (a.along - b.along).abs();
        if a.ring == b.ring { apart.min(lengths[a.ring] - apart) } else { f64::INFINITY }
    };
    let mut walks: Vec<Vec<f64>> =
        points.iter().map(|a| points.iter().map(|b| round(a, b)).collect()).collect();
    let pair = |a: usize, b: usize| {
        (points[a].is_corner || points[b].is_corner, points[a].node.1.metres_to(points[b].node.1), a, b)
    };
    let mut pairs: Vec<_> = (0..count).flat_map(|a| (0..a).map(move |b| pair(a, b))).collect();
    pairs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let (mut found, mut is_obstructed) = (Vec::new(), false);
    for (by_corner, metres, a, b) in pairs {
        let is_wanted = walks[a][b] > DETOURS[usize::from(by_corner)] * metres + LEAST_GAIN_METRES;
        if !is_wanted || (by_corner && !is_obstructed) {
            continue;
        }
        let ends = [points[a].node, points[b].node];
        if !is_clear(&lines, ends) {
            is_obstructed = true;
            continue;
        }
        found.push(ends);
        let (from_a, from_b) = (walks[a].clone(), walks[b].clone());
        for (from, row) in walks.iter_mut().enumerate() {
            for (to, walk) in row.iter_mut().enumerate() {
                *walk = walk.min(metres + (from_a[from] + from_b[to]).min(from_b[from] + from_a[to]));
            }
        }
    }
    found
}

/// The openings, and the corners that jut furthest into the square.
fn waypoints(rings: &[Vec<Node>], lines: &[Line], is_opening: impl Fn(i64) -> bool) -> Vec<Waypoint> {
    let (mut openings, mut corners) = (Vec::new(), Vec::new());
    for (ring, (nodes, line)) in rings.iter().zip(lines).enumerate() {
        let (mut along, sides) = (0.0, nodes.len() - 1);
        let inwards = if (rings::signed_area(line) > 0.0) == (ring == 0) { -1.0 } else { 1.0 };
        for (at, &node) in nodes[..sides].iter().enumerate() {
            let jut = inwards * rings::signed_area(&[line[(at + sides - 1) % sides], node.1, line[at + 1]]);
            let point = Waypoint { node, is_corner: !is_opening(node.0), ring, along };
            match point.is_corner {
                false => openings.push(point),
                true => corners.extend((jut > 0.0).then_some((jut, point))),
            }
            along += node.1.metres_to(line[at + 1]);
        }
    }
    corners.sort_by(|a, b| b.0.total_cmp(&a.0));
    let stride = openings.len().div_ceil(MOST_OPENINGS).max(1);
    openings
        .into_iter()
        .step_by(stride)
        .chain(corners.into_iter().take(MOST_CORNERS).map(|own| own.1))
        .collect()
}

fn is_clear(area: &[Line], [(_, from), (_, to)]: [Node; 2]) -> bool {
    let mut sides = area.iter().flat_map(|ring| ring.windows(2));
    let is_met =
        |side: &[_]| !side.contains(&from) && !side.contains(&to) && cross([from, to], [side[0], side[1]]);
    !sides.any(is_met) && rings::covers(area, from.towards(to, 0.5))
}
