//! What an element's tags say to a walker: whether it may be walked or passed, and when.

use triprec_core::city::kind::{HourSet, hours};
use triprec_core::city::streets::{StreetClass, Traits};

use crate::tags::{Entrance, Tags};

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
const ALL_DAY: HourSet = hours(0, 24);
/// The hours that the sun's times stand for.
const SUN: [(&str, u32); 4] = [("sunrise", 7), ("dawn", 7), ("sunset", 19), ("dusk", 19)];

/// The hours that the ranges of a text, such as `20:00-07:00`, cover on some day: wholly, or with `partly` at all.
fn hours_in(text: &str, partly: bool) -> Option<HourSet> {
    let hour = |time: &str, rounds_up: bool| {
        let sun = SUN.iter().find(|own| own.0 == time).map(|own| own.1);
        let clock = time.split_once(':').and_then(|(hour, minute)| {
            Some(u32::from(hour.parse::<u8>().ok()?) + u32::from(rounds_up && minute != "00"))
        });
        sun.or(clock).filter(|&hour| hour <= 24)
    };
    let text = text.replace(" - ", "-");
    let ranges = text.split([' ', ',', ';', '(', ')', '@']).filter_map(|word| word.split_once('-'));
    ranges.filter_map(|(from, to)| Some(hours(hour(from, !partly)?, hour(to, partly)?))).reduce(|a, b| a | b)
}

impl Tags<'_> {
    /// None if the tags do not say.
    fn lets_walkers_through(&self) -> Option<bool> {
        let access = [self.get("foot"), self.get("access")].into_iter().find(|value| !value.is_empty())?;
        Some(!access.split(';').all(|value| FORBIDDING.contains(&value.trim())))
    }

    /// None if the tags do not say.
    fn has_pavement(&self) -> Option<bool> {
        let sides = ["sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right"].map(|key| self.get(key));
        sides.into_iter().filter(|own| !own.is_empty()).map(|own| !matches!(own, "no" | "none")).max()
    }

    /// A climb, a way that floods, or a fast road with no room for walkers.
    fn is_unsafe(&self, is_signed: bool) -> bool {
        let is_climb = self.get("sac_scale").contains("alpine")
            || self.get("sac_scale") == "demanding_mountain_hiking"
            || self.has("via_ferrata_scale")
            || self.has("ladder");
        let is_fast = self.get("highway").starts_with("trunk");
        let lacks_room = self.has_pavement().map_or(self.is_underground(), |has| !has);
        is_climb || self.has("tidal") || (!is_signed && (self.has("motorroad") || (is_fast && lacks_room)))
    }

    /// For a way that may be walked.
    pub fn street(&self) -> Option<(StreetClass, Traits)> {
        let is_signed = || PERMITTING.contains(&self.get("foot"));
        let has_room = || is_signed() || self.has_pavement() == Some(true);
        let class = match self.get("highway") {
            "motorway" | "motorway_link" if is_signed() => StreetClass::Road,
            "busway" if has_room() => StreetClass::Road,
            "trunk" | "trunk_link" | "primary" | "primary_link" | "secondary" | "secondary_link"
            | "tertiary" | "tertiary_link" => StreetClass::Road,
            "unclassified" | "residential" | "living_street" | "road" | "pedestrian" => StreetClass::Street,
            "footway" | "path" | "steps" | "service" | "track" | "platform" | "elevator" => StreetClass::Path,
            "corridor" => StreetClass::Tunnel,
            "cycleway" | "bridleway" if has_room() || !self.get("segregated").is_empty() => StreetClass::Path,
            "" if self.get("man_made") == "pier" || self.get("railway") == "platform" => StreetClass::Path,
            _ => return None,
        };
        if self.lets_walkers_through() == Some(false) || self.is_unsafe(is_signed()) {
            return None;
        }
        let traits = Traits {
            is_steps: self.get("highway") == "steps" && !self.has("conveying"),
            is_raised: self.is_raised(),
            shut: self.shut_hours(),
            ..Traits::default()
        };
        Some((if self.is_underground() { StreetClass::Tunnel } else { class }, traits))
    }

    /// For a closed way or a multipolygon: whether its inside is walked too.
    pub fn is_square(&self) -> bool {
        matches!(self.get("highway"), "pedestrian" | "footway")
            && (self.has("area") || self.get("type") == "multipolygon")
    }

    /// For a node on a way: a wall, or a gate that is not for the public.
    pub fn blocks_the_way(&self) -> bool {
        let is_shut = matches!(self.get("barrier"), "wall" | "fence") || self.has("locked");
        self.is_a_gate() && !self.lets_walkers_through().unwrap_or(!is_shut)
    }

    pub fn is_a_gate(&self) -> bool {
        self.has("barrier") || self.has("entrance")
    }

    /// For a gate or a way: the hours in which it may be shut.
    pub fn shut_hours(&self) -> HourSet {
        let rules = ["foot:conditional", "access:conditional"].map(|key| self.get(key));
        let is_forbidding = |rule: &&str| FORBIDDING.contains(&rule.split('@').next().unwrap_or("").trim());
        let forbidden = rules.into_iter().find(is_forbidding).and_then(|rule| hours_in(rule, true));
        let open = || hours_in(Some(self.get("opening_hours")).filter(|own| !own.is_empty())?, false);
        forbidden.or_else(|| Some(ALL_DAY & !open()?)).unwrap_or(0)
    }

    /// For a node that lets a visitor in.
    pub fn entrance(&self) -> Option<Entrance> {
        let sort = match (self.get("entrance"), self.get("barrier")) {
            ("main", _) => Entrance::Main,
            ("yes" | "entrance" | "secondary" | "public", _) => Entrance::Other,
            ("", "gate" | "entrance" | "turnstile" | "full-height_turnstile") => Entrance::Gate,
            _ => return None,
        };
        (!self.blocks_the_way()).then_some(sort)
    }
}
