//! Reads an OpenStreetMap extract: the ways that may be walked, the shapes of a map, and the features that a caller
//! asks for. Which of those make places, and how famous they are, is the caller's business.

mod access;
mod blocks;
mod elements;
mod features;
mod namesakes;
mod pbf;
mod rings;
mod sea;
mod squares;
mod streets;
mod tags;

use rustc_hash::FxHashMap;
use triprec_core::city::streets::{Area, Coordinate, Network, Signs, StreetMap};
use triprec_core::{Control, Lists, Result};

pub use self::blocks::Source;
use self::elements::Elements;
pub use self::features::Feature;
pub use self::tags::{Wanted, WantedTags};

pub struct Extract {
    pub map: StreetMap,
    pub features: Vec<Feature>,
}

/// With `area`, only the features within it, and the streets within it and just beyond.
pub fn read(source: &Source, area: Option<Area>, wanted: &Wanted, control: &Control) -> Result<Extract> {
    let Elements { walkable, coast, walls: lines, main_streets, mut shapes, mut features, mut names } =
        Elements::read(source, area, wanted, control)?;
    let (network, ()) = rayon::join(|| Network::new(streets::network(walkable, control)?), || names.sort());
    let (network, mut walls) = (network?, Lists::default());
    shapes.extend(sea::shapes(coast, &network, control)?);
    lines.into_iter().for_each(|line| walls.push(line));
    let map = StreetMap::new(network, shapes, walls, signs_of(main_streets));
    features.retain(|feature| area.is_none_or(|area| area.contains(feature.middle)));
    features::situate(&mut features, &map, &names, control)?;
    Ok(Extract { map, features })
}

fn signs_of(streets: Vec<(String, [Coordinate; 2])>) -> Signs {
    let (mut signs, mut numbers) = (Signs::default(), FxHashMap::default());
    for (names, ends) in streets {
        let number = *numbers.entry(names).or_insert_with_key(|names: &String| {
            signs.names.push(names.clone());
            signs.names.len() as u32 - 1
        });
        signs.stretches.push((number, ends));
    }
    signs
}
