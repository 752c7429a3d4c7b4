//! The sea, from coastlines. They have the land on their left, and an extract has only stretches of them, which are
//! closed here along a frame around it.

use triprec_core::city::streets::{Area, Coordinate, Layer, Network, Shape};
use triprec_core::{Control, Lists, Result};

use crate::rings::{self, Line};

/// The frame lies this far beyond the extract, so that a map of a seaside trip does not show the sea's end.
const FRAME_METRES: f64 = 3000.0;
/// A sea with more than this share of so many streets in it is taken to be wrongly closed.
const MOST_FLOODED: f64 = 0.1;
const SAMPLED_STREETS: usize = 200;
const MOST_STRETCHES: usize = 2000;

/// The sea as areas; or, if the coast is too broken for that, as lines.
pub fn shapes(coast: Vec<Line>, network: &Network, control: &Control) -> Result<Vec<Shape>> {
    let points = coast.iter().flatten().chain(network.data.shapes.items()).copied();
    let Some(frame) = Area::around(points).filter(|_| !coast.is_empty()) else { return Ok(Vec::new()) };
    let (lines, frame) = (rings::joined(coast, false), frame.widened(FRAME_METRES));
    let (mut all, open): (Vec<Line>, Vec<Line>) =
        lines.iter().cloned().partition(|line| line[0] == line[line.len() - 1]);
    if open.is_empty() {
        all.push((0..=4).map(|corner| corner_of(frame, corner)).collect());
    }
    all.extend(along_frame(open.into_iter().take(MOST_STRETCHES).collect(), frame));
    control.check()?;
    let seas = rings::nested(all);

    let streets = &network.data.shapes;
    let sample = || streets.iter().step_by(streets.len() / SAMPLED_STREETS + 1).map(|shape| shape[0]);
    let is_dry = |sea: &Vec<Line>| {
        sample().filter(|&point| rings::covers(sea, point)).count() as f64
            <= MOST_FLOODED * sample().count() as f64
    };
    let (layer, parts) =
        if seas.iter().all(is_dry) { (Layer::Water, seas) } else { (Layer::River, vec![lines]) };
    let shape = |lines: Vec<Line>| {
        let mut parts = Lists::default();
        lines.into_iter().for_each(|line| parts.push(line));
        Shape { layer, parts }
    };
    Ok(parts.into_iter().map(shape).collect())
}

/// Clockwise from the north-west, and on round again.
fn corner_of(Area { south_west: low, north_east: high }: Area, corner: usize) -> Coordinate {
    [Coordinate { lon: low.lon, ..high }, high, Coordinate { lon: high.lon, ..low }, low][corner % 4]
}

/// The nearest point of the frame, with how far round it lies: from 0 at the first corner to 4.
fn onto_frame(frame: Area, point: Coordinate) -> (f64, Coordinate) {
    let onto = |side: usize| {
        let (from, to) = (corner_of(frame, side), corner_of(frame, side + 1));
        let on = Area::around([from, to]).map_or(from, |side| side.clamp(point));
        (side as f64 + from.metres_to(on) / from.metres_to(to).max(1e-9), on)
    };
    let nearest = |a: (f64, Coordinate), b: (f64, Coordinate)| {
        if point.metres_to(b.1) < point.metres_to(a.1) { b } else { a }
    };
    (1..4).map(onto).fold(onto(0), nearest)
}

/// With the water on the right, each stretch goes on clockwise along the frame to where the next begins.
fn along_frame(mut open: Vec<Line>, frame: Area) -> Vec<Line> {
    let mut rings = Vec::new();
    while let Some(mut ring) = open.pop() {
        loop {
            let (leaves, exit) = onto_frame(frame, ring[ring.len() - 1]);
            let way_to = |line: &Line| (onto_frame(frame, line[0]).0 - leaves).rem_euclid(4.0);
            let next = (0..open.len()).min_by(|&a, &b| way_to(&open[a]).total_cmp(&way_to(&open[b])));
            let next =
                next.filter(|&next| way_to(&open[next]) < way_to(&ring)).map(|next| open.swap_remove(next));
            let (way, entry) = (way_to(next.as_ref().unwrap_or(&ring)), next.as_ref().unwrap_or(&ring)[0]);
            let corners =
                (leaves as usize + 1..=(leaves + way) as usize).map(|corner| corner_of(frame, corner));
            ring.extend([exit].into_iter().chain(corners).chain([onto_frame(frame, entry).1, entry]));
            let Some(next) = next else { break };
            ring.extend(&next[1..]);
        }
        rings.push(ring);
    }
    rings
}
