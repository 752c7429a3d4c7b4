//! A tagged node, way or relation, as one position and a size.

use triprec_core::city::streets::Coordinate;

use crate::rings::{self, Line};

pub struct Feature {
    /// Such as `way/123`.
    pub id: String,
    /// Keys and values in turn, with a zero byte after each.
    pub tags: String,
    /// Its main entrance if it has one, and else its middle.
    pub position: Coordinate,
    pub middle: Coordinate,
    /// Zero for a node or a line.
    pub square_metres: f64,
    /// Whether a street that may be walked is near.
    pub is_on_a_street: bool,
}

pub struct Outline {
    /// Each an outer ring with its holes.
    pub areas: Vec<Vec<Line>>,
    pub points: Line,
    pub entrance: Option<Coordinate>,
}

impl Feature {
    pub(crate) fn at(id: String, tags: String, position: Coordinate) -> Self {
        Self { id, tags, position, middle: position, square_metres: 0.0, is_on_a_street: false }
    }
}

impl Outline {
    /// None if the extract has no part of it.
    pub fn into_feature(self, id: String, tags: String) -> Option<Feature> {
        let sizes = || self.areas.iter().map(|area| (rings::signed_area(&area[0]).abs(), &area[0]));
        let middle = match sizes().max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, ring)) => {
                Some(rings::centroid(ring)).filter(|&point| rings::encloses(ring, point)).or(central(ring))?
            }
            None => central(&self.points)?,
        };
        let square_metres = sizes().map(|area| area.0).fold(0.0, |sum, size| sum + size);
        Some(Feature { middle, square_metres, ..Feature::at(id, tags, self.entrance.unwrap_or(middle)) })
    }
}

/// The point that is nearest to the mean of them all.
fn central(points: &[Coordinate]) -> Option<Coordinate> {
    let mean = |part: fn(&Coordinate) -> i32| {
        (points.iter().map(|point| f64::from(part(point))).sum::<f64>() / points.len() as f64) as i32
    };
    let mean = Coordinate { lat: mean(|point| point.lat), lon: mean(|point| point.lon) };
    points.iter().copied().min_by(|a, b| mean.metres_to(*a).total_cmp(&mean.metres_to(*b)))
}
