//! What a map shows behind a trip.

use serde::{Deserialize, Serialize};

use super::coordinate::{Area, Coordinate};
use super::network::{Network, StreetClass};
use crate::{Lists, Result, ensure};

/// Points nearer to each other than this share of the map's diagonal are merged.
const FINEST_DETAIL: f64 = 1.0 / 4000.0;
/// Beyond about this many points, the map goes without its paths, and then without its streets.
const MOST_POINTS: usize = 120_000;

/// In the order of drawing. Saved by position, so a new layer goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Layer {
    Park,
    Water,
    River,
    Railway,
    Path,
    Street,
    Road,
}

/// An area's outer ring and then its holes; or any number of lines.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shape {
    pub layer: Layer,
    pub parts: Lists<Coordinate>,
}

impl Layer {
    pub fn is_area(self) -> bool {
        matches!(self, Self::Park | Self::Water)
    }
}

pub fn validate(shapes: &[Shape]) -> Result<()> {
    for Shape { parts, .. } in shapes {
        parts.validate("A shape of the map")?;
        ensure!(
            parts.items().iter().all(|point| point.is_valid()),
            "A shape of the map is not on the globe."
        );
    }
    Ok(())
}

/// The shapes and the streets within `area`, by their layers.
pub fn within(network: &Network, shapes: &[Shape], area: Area) -> Vec<Shape> {
    let detail = area.diagonal() * FINEST_DETAIL;
    let is_seen = |line: &[Coordinate]| Area::around(line.iter().copied()).is_some_and(|own| own.meets(area));
    let mut found = Vec::new();
    for Shape { layer, parts: all } in shapes.iter().filter(|shape| is_seen(shape.parts.items())) {
        let mut parts = Lists::default();
        for part in all.iter().filter(|part| is_seen(part)) {
            // Pressing an area's outline onto the frame leaves what is within the frame as it was.
            let part = thinned(
                part.iter().map(|&point| if layer.is_area() { area.clamp(point) } else { point }),
                detail,
            );
            if !layer.is_area() || part.len() > 3 {
                parts.push(part);
            } else if parts.is_empty() {
                break;
            }
        }
        found.extend((!parts.is_empty()).then_some(Shape { layer: *layer, parts }));
    }
    let mut edges: Vec<usize> =
        network.edges_in(area).filter(|&edge| !network.data.edges[edge].traits.is_crossing).collect();
    edges.sort_unstable();
    let mut points = 0;
    for (class, layer) in [
        (StreetClass::Road, Layer::Road),
        (StreetClass::Street, Layer::Street),
        (StreetClass::Path, Layer::Path),
    ] {
        let mut parts = Lists::default();
        for &edge in edges.iter().filter(|&&edge| network.data.edges[edge].class == class) {
            parts.push(thinned(network.data.shapes[edge].iter().copied(), detail));
        }
        points += parts.items().len();
        found.extend(
            (!parts.is_empty() && (points <= MOST_POINTS || class == StreetClass::Road))
                .then_some(Shape { layer, parts }),
        );
    }
    found.sort_by_key(|shape| shape.layer);
    found
}

/// The line with its ends, and of the rest, each point that is at least `detail` metres from the one before.
fn thinned(line: impl ExactSizeIterator<Item = Coordinate>, detail: f64) -> Vec<Coordinate> {
    let (count, mut kept) = (line.len(), Vec::<Coordinate>::new());
    for (index, point) in line.enumerate() {
        if index + 1 == count || kept.last().is_none_or(|last| last.metres_to(point) >= detail) {
            kept.push(point);
        }
    }
    kept
}
