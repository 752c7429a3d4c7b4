//! The line that a walk follows along the streets.

use super::coordinate::Coordinate;
use super::network::{Network, Spot};
use super::search::Search;

/// From one spot to another, if a way of at most `limit` metres joins them.
pub fn between(
    network: &Network,
    search: &mut Search,
    from: Spot,
    to: Spot,
    limit: f32,
) -> Option<Vec<Coordinate>> {
    let direct = if from.edge == to.edge { (from.along - to.along).abs() } else { f32::INFINITY };
    // Searching from the far end lets the way be read off forwards.
    let (entries, mut best) = (network.exits(from), (direct, None));
    for reached in search.outwards(network, network.exits(to), limit) {
        if reached.metres >= best.0 {
            break;
        }
        for side in (0..2).filter(|&side| entries[side].0 == reached.junction) {
            let metres = reached.metres + entries[side].1;
            best = if metres < best.0 { (metres, Some(side)) } else { best };
        }
    }
    let end_of = |edge: u32, side: usize| if side == 0 { 0.0 } else { network.metres[edge as usize] };
    let Some(side) = best.1 else {
        return direct.is_finite().then(|| stretch(network, from.edge, from.along, to.along));
    };
    let (mut line, mut here) =
        (stretch(network, from.edge, from.along, end_of(from.edge, side)), search.reached(entries[side].0));
    while let Some((edge, next)) = here.by.zip(here.previous(network)) {
        let side = usize::from(network.data.edges[edge as usize].ends[0] != here.junction);
        line.extend(stretch(network, edge, end_of(edge, side), end_of(edge, 1 - side)));
        here = search.reached(next);
    }
    let side = usize::from(network.exits(to)[0] != (here.junction, here.metres));
    line.extend(stretch(network, to.edge, end_of(to.edge, side), to.along));
    Some(line)
}

/// An edge's shape from so many metres along it to so many.
fn stretch(network: &Network, edge: u32, from: f32, to: f32) -> Vec<Coordinate> {
    let (shape, whole) = (&network.data.shapes[edge as usize], network.metres[edge as usize]);
    let (low, high) = (f64::from(from.min(to)), f64::from(from.max(to)));
    let (mut line, mut before) = (Vec::new(), 0.0);
    for segment in shape.windows(2) {
        let length = segment[0].metres_to(segment[1]);
        // The whole length is rounded, so an end there is taken to be the last point.
        let at = |metres: f64| match metres >= f64::from(whole) {
            true => segment[1],
            false => segment[0].towards(segment[1], ((metres - before) / length.max(1e-9)).clamp(0.0, 1.0)),
        };
        if before <= high && low <= before + length {
            line.extend([at(low), at(high)]);
        }
        before += length;
    }
    if from > to {
        line.reverse();
    }
    line
}
