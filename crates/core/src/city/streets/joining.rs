//! Where a position joins the streets: at the nearest one that is on its own level, with nothing in between.

use super::StreetMap;
use super::basemap::{Layer, Shape};
use super::coordinate::{Area, Coordinate};
use super::index::AreaIndex;
use super::network::{SNAP_METRES, Spot, StreetClass};
use crate::Lists;

/// Most positions are this near to a street, and fewer streets need a look.
const NEAR_METRES: f64 = 50.0;
/// A street behind one of these counts as so many metres further. A wall has a gate somewhere, so it is no bar.
const WALL: f32 = 150.0;
const OTHER_LEVEL: f32 = 150.0;
const RAILS_OR_RIVER: f32 = 300.0;
/// Smaller waters, such as a fountain's basin, are walked round.
const LEAST_WATER_METRES: f64 = 60.0;
/// A door may be in a wall, and a street may run along one.
const CLEARANCE_METRES: f64 = 1.0;
const SIDES_A_PIECE: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Obstacle {
    Wall,
    RailsOrRiver,
    Shore,
}

/// The lines that are not walked across, in short pieces.
#[derive(Debug)]
pub struct Obstacles {
    pieces: Lists<Coordinate>,
    sorts: Vec<Obstacle>,
    index: AreaIndex,
}

fn obstacle_of(Shape { layer, parts }: &Shape) -> Option<Obstacle> {
    let is_large = |area: Area| area.diagonal() >= LEAST_WATER_METRES;
    match layer {
        Layer::Water => {
            Area::around(parts.items().iter().copied()).is_some_and(is_large).then_some(Obstacle::Shore)
        }
        Layer::River | Layer::Railway => Some(Obstacle::RailsOrRiver),
        _ => None,
    }
}

impl Obstacles {
    pub fn new(shapes: &[Shape], walls: &Lists<Coordinate>) -> Self {
        let drawn = shapes.iter().filter_map(|shape| Some((obstacle_of(shape)?, &shape.parts)));
        let (mut pieces, mut sorts) = (Lists::default(), Vec::new());
        for (sort, lines) in drawn.chain([(Obstacle::Wall, walls)]) {
            for line in lines.iter() {
                for from in (0..line.len().saturating_sub(1)).step_by(SIDES_A_PIECE) {
                    pieces.push(line[from..].iter().copied().take(SIDES_A_PIECE + 1));
                    sorts.push(sort);
                }
            }
        }
        Self { index: AreaIndex::of_lines(pieces.iter()), pieces, sorts }
    }

    /// One for each time that the straight way crosses it.
    fn between(&self, from: Coordinate, to: Coordinate) -> Vec<Obstacle> {
        let share = (CLEARANCE_METRES / from.metres_to(to)).min(0.5);
        let way = [from.towards(to, share), to.towards(from, share)];
        let crossings = |piece: usize| {
            let sides = self.pieces[piece].windows(2);
            sides.filter(move |side| super::cross(way, [side[0], side[1]])).map(move |_| self.sorts[piece])
        };
        Area::around(way).into_iter().flat_map(|area| self.index.meeting(area)).flat_map(crossings).collect()
    }
}

impl StreetMap {
    /// None if no street within [`SNAP_METRES`] can be reached. Only an island's own paths may be a scrap.
    pub fn snap(&self, position: Coordinate) -> Option<Spot> {
        let near = self.best(position, self.spots_near(position, NEAR_METRES, false));
        if let Some((_, spot)) = near.filter(|own| f64::from(own.0) <= NEAR_METRES) {
            return Some(spot);
        }
        let spots = Some(self.spots_near(position, SNAP_METRES, false)).filter(|spots| !spots.is_empty())?;
        let on_island = || self.best(position, self.spots_near(position, SNAP_METRES, true));
        self.best(position, spots).or_else(on_island).map(|own| own.1)
    }

    /// The nearest point of each street above ground, nearest first.
    fn spots_near(&self, position: Coordinate, metres: f64, is_scrap: bool) -> Vec<Spot> {
        let (network, area) = (&self.network, Area { south_west: position, north_east: position });
        let edges = network.edges_in(area.widened(metres)).filter(|&edge| {
            let own = network.data.edges[edge];
            own.class != StreetClass::Tunnel && own.traits.is_scrap == is_scrap
        });
        let spots = edges.map(|edge| network.nearest_on(edge, position));
        let mut spots: Vec<Spot> = spots.filter(|spot| f64::from(spot.away) <= metres).collect();
        spots.sort_unstable_by(|a, b| a.away.total_cmp(&b.away).then(a.edge.cmp(&b.edge)));
        spots
    }

    /// With how far it counts as.
    fn best(&self, position: Coordinate, spots: Vec<Spot>) -> Option<(f32, Spot)> {
        let mut best = (f32::INFINITY, None);
        for spot in spots {
            if spot.away >= best.0 {
                break;
            }
            let metres = spot.away + self.hindrance(position, spot);
            best = if metres < best.0 { (metres, Some(spot)) } else { best };
        }
        Some((best.0, best.1?))
    }

    fn hindrance(&self, position: Coordinate, spot: Spot) -> f32 {
        let crossed = self.obstacles.between(position, self.network.point_of(spot));
        let is_raised = self.network.data.edges[spot.edge as usize].traits.is_raised;
        // One shore lies between a ship, or the middle of a bridge, and the bank. Two have water between them.
        let shores = crossed.iter().filter(|&&own| own == Obstacle::Shore).count();
        let hindrances = [
            (shores > 1, f32::INFINITY),
            (shores == 1 || is_raised, OTHER_LEVEL),
            (crossed.contains(&Obstacle::Wall), WALL),
            (crossed.contains(&Obstacle::RailsOrRiver), RAILS_OR_RIVER),
        ];
        hindrances.into_iter().filter(|own| own.0).map(|own| own.1).sum()
    }
}
