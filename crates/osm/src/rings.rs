//! Areas from the ways that outline them.

use rustc_hash::FxHashMap;
use triprec_core::city::streets::{Area, Coordinate, length};

pub type Line = Vec<Coordinate>;

/// An outline that the extract's edge has cut is closed if the gap is at most this share of its length.
const WIDEST_GAP: f64 = 0.6;
/// Of a relation with more rings, the smallest are left out.
const MOST_RINGS: usize = 2000;

/// The line as a ring, if it is one or nearly so.
pub fn closed(mut line: Line) -> Option<Line> {
    let (first, last) = (*line.first()?, *line.last()?);
    let is_ring = first.metres_to(last) <= WIDEST_GAP * length(&line);
    line.extend((first != last).then_some(first));
    (is_ring && line.len() > 3).then_some(line)
}

/// Joins lines that meet end to end. Unless `may_turn`, one must end where the next begins.
pub fn joined(lines: Vec<Line>, may_turn: bool) -> Vec<Line> {
    let mut lines: Vec<Option<Line>> = lines.into_iter().filter(|line| line.len() > 1).map(Some).collect();
    let mut ends: FxHashMap<(Coordinate, bool), Vec<usize>> = FxHashMap::default();
    for (index, line) in lines.iter().flatten().enumerate() {
        ends.entry((line[0], true)).or_default().push(index);
        ends.entry((line[line.len() - 1], false)).or_default().push(index);
    }
    let mut chains = Vec::new();
    for index in 0..lines.len() {
        let Some(mut chain) = lines[index].take() else { continue };
        for is_forwards in [true, false] {
            while chain[0] != chain[chain.len() - 1] {
                let mut next_with = |begins: bool| {
                    let waiting = ends.get_mut(&(chain[chain.len() - 1], begins))?;
                    let mut next =
                        std::iter::from_fn(|| waiting.pop()).find_map(|other| lines[other].take())?;
                    if !begins {
                        next.reverse();
                    }
                    Some(next)
                };
                let Some(next) =
                    next_with(is_forwards).or_else(|| may_turn.then(|| next_with(!is_forwards))?)
                else {
                    break;
                };
                chain.extend(&next[1..]);
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// Each outer ring with its holes. Roles are often wrong, so the rings' nesting decides.
pub fn areas(lines: Vec<Line>) -> Vec<Vec<Line>> {
    nested(joined(lines, true).into_iter().filter_map(closed).collect())
}

pub fn nested(mut rings: Vec<Line>) -> Vec<Vec<Line>> {
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(signed_area(ring).abs() as u64));
    rings.truncate(MOST_RINGS);
    let mut areas: Vec<(Option<Area>, Vec<Line>)> = Vec::new();
    for ring in rings {
        let point = ring[0].towards(ring[1], 0.5);
        let holds = |(bounds, area): &&mut (Option<Area>, Vec<Line>)| {
            bounds.is_some_and(|bounds| bounds.contains(point)) && covers(area, point)
        };
        match areas.iter_mut().find(holds) {
            Some((_, area)) => area.push(ring),
            None => areas.push((Area::around(ring.iter().copied()), vec![ring])),
        }
    }
    areas.into_iter().map(|area| area.1).collect()
}

/// Whether the point is within the outer ring, and in none of the holes.
pub fn covers(area: &[Line], point: Coordinate) -> bool {
    area.iter().filter(|ring| encloses(ring, point)).count() % 2 == 1
}

pub fn encloses(ring: &[Coordinate], point: Coordinate) -> bool {
    let crosses = |side: &&[Coordinate]| {
        let (from, to) = (side[0], side[1]);
        let share =
            || (f64::from(point.lat) - f64::from(from.lat)) / (f64::from(to.lat) - f64::from(from.lat));
        (from.lat > point.lat) != (to.lat > point.lat) && point.lon < from.towards(to, share()).lon
    };
    ring.windows(2).filter(crosses).count() % 2 == 1
}

/// For each side, the triangle that it makes with the ring's first point: its signed area, and its middle.
fn triangles(ring: &[Coordinate]) -> impl Iterator<Item = (f64, Coordinate)> {
    let flat = ring[0].flat();
    ring.windows(2).map(move |side| {
        let ([x, y], [next_x, next_y]) = (flat(side[0]), flat(side[1]));
        ((x * next_y - next_x * y) / 2.0, side[0].towards(side[1], 0.5).towards(ring[0], 1.0 / 3.0))
    })
}

/// Square metres; above zero if the ring runs anticlockwise.
pub fn signed_area(ring: &[Coordinate]) -> f64 {
    triangles(ring).map(|triangle| triangle.0).sum()
}

pub fn centroid(ring: &[Coordinate]) -> Coordinate {
    let area = signed_area(ring);
    let mean = |part: fn(Coordinate) -> i32| {
        (triangles(ring).map(|own| own.0 * f64::from(part(own.1))).sum::<f64>() / area) as i32
    };
    Coordinate { lat: mean(|point| point.lat), lon: mean(|point| point.lon) }
}
