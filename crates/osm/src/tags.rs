//! What an element's tags say: how a map shows it, and whether it is wanted.

use triprec_core::city::streets::Layer;

pub struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

/// The named elements that match any of these.
#[derive(Debug, Default)]
pub struct Wanted(pub Vec<WantedTags>);

/// Of each list that is not empty, one item must match.
#[derive(Debug)]
pub struct WantedTags {
    pub key: String,
    pub values: Vec<String>,
    /// Further keys.
    pub beside: Vec<String>,
    /// Parts of the name, in lower case.
    pub named: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entrance {
    Main,
    Other,
    Gate,
}

impl Tags<'_> {
    /// Empty where there is none.
    pub fn get(&self, key: &str) -> &str {
        self.0.iter().find(|tag| tag.0 == key).map_or("", |tag| tag.1)
    }

    pub fn has(&self, key: &str) -> bool {
        !matches!(self.get(key), "" | "no")
    }

    pub fn is_underground(&self) -> bool {
        (self.has("tunnel") && self.get("tunnel") != "building_passage")
            || self.get("location") == "underground"
    }

    pub fn is_raised(&self) -> bool {
        self.has("bridge")
            || ["layer", "level"].iter().any(|key| self.get(key).parse().is_ok_and(|own: i8| own > 0))
    }

    pub fn is_a_wall(&self) -> bool {
        matches!(self.get("barrier"), "wall" | "city_wall" | "retaining_wall" | "fence")
            || self.get("natural") == "cliff"
    }

    pub fn is_a_stop(&self) -> bool {
        self.has("public_transport") || self.has("railway") || self.get("highway") == "bus_stop"
    }

    /// For a way whose name a map shows.
    pub fn is_a_main_street(&self) -> bool {
        matches!(self.get("highway"), "trunk" | "primary" | "secondary" | "tertiary" | "pedestrian")
            && self.has("name")
            && !self.has("area")
            && !self.is_underground()
    }

    /// For a way or a relation that is drawn, but is no part of the streets that may be walked.
    pub fn layer(&self) -> Option<Layer> {
        match ["natural", "waterway", "landuse", "leisure", "railway", "highway"].map(|key| self.get(key)) {
            _ if self.is_underground() => None,
            ["water", ..] | [_, "riverbank" | "dock", ..] | [_, _, "reservoir" | "basin", ..] => {
                Some(Layer::Water)
            }
            [_, "river" | "canal", ..] => Some(Layer::River),
            ["wood", ..]
            | [
                _,
                _,
                "forest" | "grass" | "cemetery" | "recreation_ground" | "village_green" | "meadow",
                ..,
            ]
            | [_, _, _, "park" | "garden" | "golf_course" | "common", ..] => Some(Layer::Park),
            [.., "rail", _] if self.get("service").is_empty() => Some(Layer::Railway),
            [
                ..,
                "motorway" | "motorway_link" | "trunk" | "trunk_link" | "primary" | "secondary" | "tertiary",
            ] => Some(Layer::Road),
            _ => None,
        }
    }

    pub fn are_wanted(&self, wanted: &Wanted) -> bool {
        let is_named = |parts: &[String]| {
            let name = self.get("name").to_lowercase();
            parts.iter().any(|part| name.contains(part))
        };
        let matches = |WantedTags { key, values, beside, named }: &WantedTags| {
            self.has(key)
                && (values.is_empty()
                    || self.get(key).split(';').any(|own| values.iter().any(|value| value == own)))
                && (beside.is_empty() || beside.iter().any(|key| self.has(key)))
                && (named.is_empty() || is_named(named))
        };
        (self.has("name") || self.has("name:en")) && wanted.0.iter().any(matches)
    }

    /// Keys and values in turn, with a zero byte after each.
    pub fn joined(&self) -> String {
        self.0.iter().flat_map(|tag| [tag.0, tag.1]).flat_map(|text| text.split('\0').chain(["\0"])).collect()
    }

    /// The same for its names alone.
    pub fn names(&self) -> String {
        let is_name = |key: &str| key == "name" || key == "int_name" || key.starts_with("name:");
        let mut names: Vec<_> = self.0.iter().copied().filter(|tag| is_name(tag.0)).collect();
        names.sort_unstable();
        Tags(names).joined()
    }
}
