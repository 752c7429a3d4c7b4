//! The ways that may be walked, as a graph.

use serde::{Deserialize, Serialize};

use super::coordinate::{Area, Coordinate, length};
use super::index::AreaIndex;
use crate::city::kind::HourSet;
use crate::{Lists, Result, ensure};

/// No position further than this from a street joins one.
pub const SNAP_METRES: f64 = 250.0;
/// On a map, steps take this many times as long as level ground.
const STEPS_EFFORT: f32 = 2.0;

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
    /// Saved apart, as older models have none.
    #[serde(skip)]
    pub traits: Traits,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Traits {
    pub is_steps: bool,
    /// A bridge or a deck, which is not joined from below.
    pub is_raised: bool,
    /// A straight way over a square, which is not drawn.
    pub is_crossing: bool,
    /// It is in a small part that no street joins to the rest.
    pub is_scrap: bool,
    /// The hours in which it, or a gate at its end, may be shut.
    pub shut: HourSet,
}

impl Edge {
    /// The level metres that one of its own counts as.
    #[inline]
    fn effort(self) -> f32 {
        if self.traits.is_steps { STEPS_EFFORT } else { 1.0 }
    }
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
    /// Steps count for more.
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
    pub positions: Vec<Coordinate>,
    /// For each edge that may be shut: its hours, its first point and its length.
    pub gates: Vec<(HourSet, Coordinate, f64)>,
    /// For each edge.
    pub metres: Vec<f32>,
    /// For each junction, the least of those that it is joined to.
    parts: Vec<u32>,
    index: AreaIndex,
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
            let metres = metres * own.effort();
            [0, 1].map(|side| (own.ends[side] as usize, Link { to: own.ends[1 - side], edge, metres }))
        });
        let (links, index) =
            rayon::join(|| Lists::grouped(data.junctions(), links), || AreaIndex::of_lines(shapes.iter()));
        let mut positions = vec![Coordinate::default(); links.len()];
        for (Edge { ends, .. }, shape) in edges.iter().zip(shapes.iter()) {
            (positions[ends[0] as usize], positions[ends[1] as usize]) = (shape[0], shape[shape.len() - 1]);
        }
        let gated = edges.iter().zip(shapes.iter()).filter(|own| own.0.traits.shut != 0);
        let gates = gated.map(|(edge, shape)| (edge.traits.shut, shape[0], length(shape))).collect();
        Ok(Self { parts: data.parts(), links, positions, gates, metres, index, data })
    }

    pub fn junctions(&self) -> usize {
        self.links.len()
    }

    /// The edges whose bounds meet the area.
    pub fn edges_in(&self, area: Area) -> impl Iterator<Item = usize> {
        self.index.meeting(area)
    }

    pub fn nearest_on(&self, edge: usize, position: Coordinate) -> Spot {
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
        let own = self.data.edges[edge as usize];
        let rest = self.metres[edge as usize] - along;
        [(own.ends[0], own.effort() * along), (own.ends[1], own.effort() * rest)]
    }

    /// The metres between two spots without leaving their edge. Infinite if they are on two.
    #[inline]
    pub fn directly(&self, from: Spot, to: Spot) -> f32 {
        match from.edge == to.edge {
            true => self.data.edges[from.edge as usize].effort() * (from.along - to.along).abs(),
            false => f32::INFINITY,
        }
    }

    pub fn point_of(&self, Spot { edge, mut along, .. }: Spot) -> Coordinate {
        let shape = &self.data.shapes[edge as usize];
        for side in shape.windows(2) {
            let metres = side[0].metres_to(side[1]) as f32;
            if along < metres {
                return side[0].towards(side[1], f64::from(along / metres));
            }
            along -= metres;
        }
        shape[shape.len() - 1]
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
