//! The shortest walk between two spots, by A*, and the line that it follows.

use super::coordinate::Coordinate;
use super::network::{Network, Spot};
use super::search::Search;
use crate::city::kind::HourSet;

/// Flat geometry may overstate a long straight line a little.
const SURE_SHARE: f64 = 0.995;

/// A part of an edge, from so many metres along it to so many.
type Stretch = (u32, f32, f32);

pub struct Way<'a> {
    /// Steps count for more.
    pub metres: f32,
    network: &'a Network,
    search: &'a Search,
    ends: [Spot; 2],
    /// The end of the first edge by which it leaves that. None if it does not.
    side: Option<usize>,
}

impl<'a> Way<'a> {
    /// If one of at most `limit` metres joins the spots.
    pub fn find(network: &'a Network, search: &'a mut Search, ends: [Spot; 2], limit: f32) -> Option<Self> {
        let (entries, flat) = (network.exits(ends[0]), network.point_of(ends[0]).flat());
        let at_least = |junction: u32| {
            let [east, north] = flat(network.positions[junction as usize]);
            (SURE_SHARE * (east * east + north * north).sqrt()) as f32
        };
        let mut best = (network.directly(ends[0], ends[1]), None);
        // Searching from the far end lets the way be read off forwards.
        for reached in search.guided(network, network.exits(ends[1]), limit, at_least) {
            if reached.metres + at_least(reached.junction) >= best.0 {
                break;
            }
            for side in (0..2).filter(|&side| entries[side].0 == reached.junction) {
                let metres = reached.metres + entries[side].1;
                best = if metres < best.0 { (metres, Some(side)) } else { best };
            }
        }
        best.0.is_finite().then_some(Self { metres: best.0, network, search, ends, side: best.1 })
    }

    fn stretches(&self) -> Vec<Stretch> {
        let (network, [from, to]) = (self.network, self.ends);
        let end_of = |edge: u32, side: usize| if side == 0 { 0.0 } else { network.metres[edge as usize] };
        let Some(side) = self.side else { return vec![(from.edge, from.along, to.along)] };
        let mut stretches = vec![(from.edge, from.along, end_of(from.edge, side))];
        let mut here = self.search.reached(network.exits(from)[side].0);
        while let Some((edge, next)) = here.by.zip(here.previous(network)) {
            let side = usize::from(network.data.edges[edge as usize].ends[0] != here.junction);
            stretches.push((edge, end_of(edge, side), end_of(edge, 1 - side)));
            here = self.search.reached(next);
        }
        let side = usize::from(network.exits(to)[0] != (here.junction, here.metres));
        stretches.push((to.edge, end_of(to.edge, side), to.along));
        stretches
    }

    /// Both edges at a gate have its hours, so to begin or end on one of them is not yet to pass it.
    pub fn may_be_shut(&self, hours: HourSet) -> bool {
        let (network, stretches) = (self.network, self.stretches());
        let is_shut =
            |own: &Stretch| own.1 != own.2 && network.data.edges[own.0 as usize].traits.shut & hours != 0;
        let is_whole = |own: &Stretch| (own.1 - own.2).abs() >= network.metres[own.0 as usize];
        stretches.iter().any(|own| is_shut(own) && is_whole(own))
            || stretches.windows(2).any(|pair| pair.iter().all(is_shut))
    }

    pub fn line(&self) -> Vec<Coordinate> {
        let mut line =
            Vec::from_iter(self.stretches().into_iter().flat_map(|own| shape_of(self.network, own)));
        line.dedup();
        line
    }
}

fn shape_of(network: &Network, (edge, from, to): Stretch) -> Vec<Coordinate> {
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
