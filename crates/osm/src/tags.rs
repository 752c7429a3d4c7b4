//! What an element's tags say: whether it may be walked or passed, how a map shows it, and whether it is wanted.

use triprec_core::city::streets::{Layer, StreetClass};

/// Access for people on foot. Any other value, such as `customers` or `destination`, lets a visitor through.
const FORBIDDING: [&str; 9] = [
    "no",
    "private",
    "permit",
    "military",
    "agricultural",
    "forestry",
    "delivery",
    "use_sidepath",
    "emergency",
];
const PERMITTING: [&str; 5] = ["yes", "designated", "permissive", "official", "public"];

pub struct Tags<'a>(pub Vec<(&'a str, &'a str)>);

/// The named elements that have one of these keys, with one of its values or, where none is listed, with any.
#[derive(Debug, Default)]
pub struct Wanted(pub Vec<(String, Vec<String>)>);

impl Tags<'_> {
    /// Empty where there is none.
    pub fn get(&self, key: &str) -> &str {
        self.0.iter().find(|tag| tag.0 == key).map_or("", |tag| tag.1)
    }

    /// None if the tags do not say.
    fn lets_walkers_through(&self) -> Option<bool> {
        let access = [self.get("foot"), self.get("access")].into_iter().find(|value| !value.is_empty())?;
        Some(!access.split(';').all(|value| FORBIDDING.contains(&value.trim())))
    }

    /// For a way that may be walked.
    pub fn street_class(&self) -> Option<StreetClass> {
        let is_signed = PERMITTING.contains(&self.get("foot"));
        let class = match self.get("highway") {
            "motorway" | "motorway_link" | "busway" if is_signed => StreetClass::Road,
            "trunk" | "trunk_link" | "primary" | "primary_link" | "secondary" | "secondary_link"
            | "tertiary" | "tertiary_link" => StreetClass::Road,
            "unclassified" | "residential" | "living_street" | "road" | "pedestrian" => StreetClass::Street,
            "footway" | "path" | "steps" | "service" | "track" | "platform" | "elevator" => StreetClass::Path,
            "corridor" => StreetClass::Tunnel,
            "cycleway" | "bridleway" if is_signed => StreetClass::Path,
            "" if self.get("man_made") == "pier" || self.get("railway") == "platform" => StreetClass::Path,
            _ => return None,
        };
        let is_for_climbers = self.get("sac_scale").contains("alpine");
        let is_open = self.lets_walkers_through() != Some(false)
            && (is_signed || self.get("motorroad") != "yes")
            && !is_for_climbers;
        is_open.then_some(if self.is_underground() { StreetClass::Tunnel } else { class })
    }

    fn is_underground(&self) -> bool {
        !matches!(self.get("tunnel"), "" | "no" | "building_passage") || self.get("location") == "underground"
    }

    /// For a node on a way: a wall, or a gate that is not for the public.
    pub fn blocks_the_way(&self) -> bool {
        let barrier = self.get("barrier");
        let is_shut = matches!(barrier, "wall" | "fence") || self.get("locked") == "yes";
        let is_a_gate = !barrier.is_empty() || !self.get("entrance").is_empty();
        is_a_gate && !self.lets_walkers_through().unwrap_or(!is_shut)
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
        let has = |(key, values): &(String, Vec<String>)| match self.get(key) {
            "" | "no" => false,
            value => values.is_empty() || values.iter().any(|own| own == value),
        };
        !(self.get("name").is_empty() && self.get("name:en").is_empty()) && wanted.0.iter().any(has)
    }

    /// Keys and values in turn, with a zero byte after each.
    pub fn joined(&self) -> String {
        self.0.iter().flat_map(|tag| [tag.0, tag.1]).flat_map(|text| text.split('\0').chain(["\0"])).collect()
    }
}
