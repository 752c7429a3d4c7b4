//! A tagged node, way or relation: where it is entered, its size, and what it lies in.

use rayon::prelude::*;
use triprec_core::city::streets::{Area, AreaIndex, Coordinate, StreetMap};
use triprec_core::{Control, Result};

use crate::namesakes::{Names, Namesakes};
use crate::rings::{self, Line};
use crate::tags::Entrance;

/// These bound the work for one feature.
const MOST_WHOLES: usize = 64;
const MOST_DOORS: usize = 32;
/// Among entrances that are equally near a street, this favours the one nearest to the middle.
const PULL_OF_THE_MIDDLE: f64 = 0.1;

#[derive(Default)]
pub struct Feature {
    /// Such as `way/123`.
    pub id: String,
    /// Keys and values in turn, with a zero byte after each.
    pub tags: String,
    /// Its best entrance if it has one, and else its middle; or if no street is near that, a point of its outline.
    pub position: Coordinate,
    pub middle: Coordinate,
    /// Zero for a node or a line.
    pub square_metres: f64,
    /// The diagonal of its bounds.
    pub extent_metres: f64,
    /// Whether a street that may be walked is near.
    pub is_on_a_street: bool,
    /// The larger features whose outlines hold its middle.
    pub within: Vec<u32>,
    pub namesakes: Namesakes,
    outline: Outline,
}

#[derive(Default)]
pub struct Outline {
    /// Each an outer ring with its holes.
    pub areas: Vec<Vec<Line>>,
    pub points: Line,
    pub entrances: Vec<(Entrance, Coordinate)>,
}

impl Feature {
    pub(crate) fn at(id: String, tags: String, position: Coordinate) -> Self {
        Self { id, tags, position, middle: position, ..Self::default() }
    }

    fn name(&self) -> &str {
        let mut parts = self.tags.split('\0');
        std::iter::from_fn(|| parts.next().zip(parts.next()))
            .find(|tag| tag.0 == "name")
            .map_or("", |tag| tag.1)
    }

    /// None if no street leads to it.
    fn arrival(&self, map: &StreetMap) -> Option<Coordinate> {
        let Outline { entrances, points, .. } = &self.outline;
        let doors =
            |sort| entrances.iter().filter(move |own| own.0 == sort).map(|own| own.1).take(MOST_DOORS);
        let edge = points.iter().copied().step_by(points.len() / MOST_DOORS + 1);
        let choices =
            [Entrance::Main, Entrance::Other, Entrance::Gate].map(|sort| Vec::from_iter(doors(sort)));
        choices.into_iter().chain([vec![self.middle], edge.collect()]).find_map(|points| {
            let cost = |point| {
                Some(f64::from(map.snap(point)?.away) + PULL_OF_THE_MIDDLE * self.middle.metres_to(point))
            };
            let costs = points.into_iter().filter_map(|point| Some((cost(point)?, point)));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1)
        })
    }

    fn holds(&self, part: &Self) -> bool {
        self.square_metres > part.square_metres
            && self.outline.areas.iter().any(|area| rings::encloses(&area[0], part.middle))
    }
}

/// Fills in what each feature has from the streets, the names and the other features around it.
pub fn situate(features: &mut [Feature], map: &StreetMap, names: &Names, control: &Control) -> Result<()> {
    let bounds = |own: &Feature| Area::around(own.outline.areas.iter().flat_map(|area| &area[0]).copied());
    let index = AreaIndex::new(features.iter().map(bounds));
    let find = |feature: &Feature| {
        control.check()?;
        let near = index.meeting(Area { south_west: feature.middle, north_east: feature.middle });
        let wholes = near.take(MOST_WHOLES).filter(|&whole| features[whole].holds(feature));
        let namesakes = names.after(feature.name(), feature.middle, feature.extent_metres / 2.0);
        Ok((feature.arrival(map), Vec::from_iter(wholes.map(|whole| whole as u32)), namesakes))
    };
    let found: Vec<_> = features.par_iter().map(find).collect::<Result<_>>()?;
    for (feature, (arrival, within, namesakes)) in features.iter_mut().zip(found) {
        (feature.position, feature.is_on_a_street) = (arrival.unwrap_or(feature.middle), arrival.is_some());
        (feature.within, feature.namesakes, feature.outline) = (within, namesakes, Outline::default());
    }
    Ok(())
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
        let extent_metres = Area::around(self.points.iter().copied()).map_or(0.0, Area::diagonal);
        Some(Feature { square_metres, extent_metres, outline: self, ..Feature::at(id, tags, middle) })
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
