//! Finds numbered things by their bounds.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::coordinate::{Area, Coordinate};

#[derive(Debug)]
pub struct AreaIndex(RTree<GeomWithData<Rectangle<[f32; 2]>, u32>>);

/// In single precision, and so a little wider than the area.
fn corners(Area { south_west: low, north_east: high }: Area) -> [[f32; 2]; 2] {
    [
        [low.lon, low.lat].map(|value| (value as f32).next_down()),
        [high.lon, high.lat].map(|value| (value as f32).next_up()),
    ]
}

impl AreaIndex {
    /// They are numbered from 0. One without bounds is never found.
    pub fn new(bounds: impl Iterator<Item = Option<Area>>) -> Self {
        let boxes = bounds.zip(0..).filter_map(|(area, number)| {
            let [low, high] = corners(area?);
            Some(GeomWithData::new(Rectangle::from_corners(low, high), number))
        });
        Self(RTree::bulk_load(boxes.collect()))
    }

    pub fn of_lines<'a>(lines: impl Iterator<Item = &'a [Coordinate]>) -> Self {
        Self::new(lines.map(|line| Area::around(line.iter().copied())))
    }

    /// Those whose bounds meet the area.
    pub fn meeting(&self, area: Area) -> impl Iterator<Item = usize> + use<'_> {
        let [low, high] = corners(area);
        self.0.locate_in_envelope_intersecting(AABB::from_corners(low, high)).map(|entry| entry.data as usize)
    }
}
