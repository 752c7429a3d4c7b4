//! The ways that may be walked, as a graph, and where a position joins it.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

use super::coordinate::{Area, Coordinate, length};
use crate::{Lists, Result, ensure};

/// No position further than this from a street joins one.
pub const SNAP_METRES: f64 = 250.0;
/// Most positions are this near to a street, and fewer streets need a look.
const NEAR_METRES: f64 = 50.0;

/// Saved by position, so a new class goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum StreetClass {
    Road,
    Street,
    Path,
    /// Walked, but neither drawn nor joined from above.
    Tunnel,
}

/// A stretch of street between two junctions. It is walked both ways.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Edge {
    pub ends: [u32; 2],
    pub class: StreetClass,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct NetworkData {
    pub edges: Vec<Edge>,
    /// For each edge, its points from its first end to its second.
    pub shapes: Lists<Coordinate>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Link {
    pub to: u32,
    pub edge: u32,
    pub metres: f32,
}

/// Where a position joins the streets, in metres: so far along an edge, and so far away from it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Spot {
    pub edge: u32,
    pub along: f32,
    pub away: f32,
}

#[derive(Debug)]
pub struct Network {
    pub data: NetworkData,
    /// For each junction.
    pub links: Lists<Link>,
    /// For each edge.
    pub metres: Vec<f32>,
    /// For each junction, the least of those that it is joined to.
    parts: Vec<u32>,
    index: RTree<GeomWithData<Rectangle<[f32; 2]>, u32>>,
}

/// In single precision, and so a little wider than the area.
fn corners(Area { south_west: low, north_east: high }: Area) -> [[f32; 2]; 2] {
    [
        [low.lon, low.lat].map(|value| (value as f32).next_down()),
        [high.lon, high.lat].map(|value| (value as f32).next_up()),
    ]
}

impl NetworkData {
    fn junctions(&self) -> usize {
        self.edges.iter().flat_map(|edge| edge.ends).max().map_or(0, |last| last as usize + 1)
    }

    /// For each junction, the least of those that it is joined to.
    pub fn parts(&self) -> Vec<u32> {
        fn root(parts: &mut [u32], mut junction: u32) -> u32 {
            while parts[junction as usize] != junction {
                parts[junction as usize] = parts[parts[junction as usize] as usize];
                junction = parts[junction as usize];
            }
            junction
        }
        let mut parts: Vec<u32> = (0..self.junctions() as u32).collect();
        for edge in &self.edges {
            let [first, second] = edge.ends.map(|end| root(&mut parts, end));
            parts[first.max(second) as usize] = first.min(second);
        }
        (0..parts.len() as u32).map(|junction| root(&mut parts, junction)).collect()
    }
}

impl Network {
    pub fn new(data: NetworkData) -> Result<Self> {
        let NetworkData { edges, shapes } = &data;
        shapes.validate("The streets")?;
        let is_whole = shapes.len() == edges.len()
            && data.junctions() <= 2 * edges.len()
            && shapes.iter().all(|shape| shape.len() >= 2 && shape.iter().all(|point| point.is_valid()));
        ensure!(is_whole, "The streets' shapes do not match their edges.");
        let metres: Vec<f32> = shapes.iter().map(|shape| length(shape) as f32).collect();
        let links = edges.iter().zip(&metres).zip(0..).flat_map(|((own, &metres), edge)| {
            [0, 1].map(|side| (own.ends[side] as usize, Link { to: own.ends[1 - side], edge, metres }))
        });
        let boxes = shapes.iter().zip(0..).filter_map(|(shape, edge)| {
            let [low, high] = corners(Area::around(shape.iter().copied())?);
            Some(GeomWithData::new(Rectangle::from_corners(low, high), edge))
        });
        let (links, index) =
            rayon::join(|| Lists::grouped(data.junctions(), links), || RTree::bulk_load(boxes.collect()));
        Ok(Self { parts: data.parts(), links, metres, index, data })
    }

    pub fn junctions(&self) -> usize {
        self.links.len()
    }

    /// The edges whose bounds meet the area.
    pub fn edges_in(&self, area: Area) -> impl Iterator<Item = usize> {
        let [low, high] = corners(area);
        self.index
            .locate_in_envelope_intersecting(AABB::from_corners(low, high))
            .map(|entry| entry.data as usize)
    }

    /// The nearest point of a street above ground, if there is one within [`SNAP_METRES`].
    pub fn snap(&self, position: Coordinate) -> Option<Spot> {
        let within = |metres: f64| {
            let area = Area { south_west: position, north_east: position }.widened(metres);
            let edges =
                self.edges_in(area).filter(|&edge| self.data.edges[edge].class != StreetClass::Tunnel);
            let spots = edges.map(|edge| self.nearest_on(edge, position));
            let nearest = spots.min_by(|a, b| a.away.total_cmp(&b.away).then(a.edge.cmp(&b.edge)));
            nearest.filter(|spot| f64::from(spot.away) <= metres)
        };
        within(NEAR_METRES).or_else(|| within(SNAP_METRES))
    }

    fn nearest_on(&self, edge: usize, position: Coordinate) -> Spot {
        let (flat, mut before, mut best) = (position.flat(), 0.0, (f64::INFINITY, 0.0));
        for segment in self.data.shapes[edge].windows(2) {
            let ([x, y], [to_x, to_y]) = (flat(segment[0]), flat(segment[1]));
            let (east, north) = (to_x - x, to_y - y);
            let square = east * east + north * north;
            let share = (-(x * east + y * north) / square.max(1e-12)).clamp(0.0, 1.0);
            let away = (x + share * east).powi(2) + (y + share * north).powi(2);
            if away < best.0 {
                best = (away, before + share * square.sqrt());
            }
            before += square.sqrt();
        }
        Spot { edge: edge as u32, along: (best.1 as f32).min(self.metres[edge]), away: best.0.sqrt() as f32 }
    }

    /// The two junctions by which a spot is left, each with the metres to it.
    pub fn exits(&self, Spot { edge, along, .. }: Spot) -> [(u32, f32); 2] {
        let [first, second] = self.data.edges[edge as usize].ends;
        [(first, along), (second, self.metres[edge as usize] - along)]
    }

    /// Equal for two spots that streets join.
    pub fn part_of(&self, spot: Spot) -> u32 {
        self.parts[self.exits(spot)[0].0 as usize]
    }

    pub fn holds(&self, Spot { edge, along, away }: Spot) -> bool {
        self.metres.get(edge as usize).is_some_and(|&metres| (0.0..=metres + 1.0).contains(&along))
            && (0.0..=SNAP_METRES as f32).contains(&away)
    }
}
