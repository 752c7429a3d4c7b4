//! Reads an OpenStreetMap extract: the ways that may be walked, the shapes of a map, and the features that a caller
//! asks for. Which of those make places, and how famous they are, is the caller's business.

mod blocks;
mod elements;
mod features;
mod rings;
mod sea;
mod streets;
mod tags;

use triprec_core::city::streets::{Area, Network, StreetMap};
use triprec_core::{Control, Result};

pub use self::blocks::Source;
use self::elements::Elements;
pub use self::features::Feature;
pub use self::tags::Wanted;

pub struct Extract {
    pub map: StreetMap,
    pub features: Vec<Feature>,
}

/// With `area`, only the features within it, and the streets within it and just beyond.
pub fn read(source: &Source, area: Option<Area>, wanted: &Wanted, control: &Control) -> Result<Extract> {
    let Elements { walkable, blocked, coast, mut shapes, mut features } =
        Elements::read(source, area, wanted, control)?;
    let network = Network::new(streets::network(&walkable, &blocked, control)?)?;
    shapes.extend(sea::shapes(coast, &network, control)?);
    features.retain(|feature| area.is_none_or(|area| area.contains(feature.position)));
    for feature in &mut features {
        control.check()?;
        feature.is_on_a_street = network.snap(feature.position).is_some();
    }
    Ok(Extract { map: StreetMap { network, shapes }, features })
}
