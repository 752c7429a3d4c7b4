//! Format 2: named sections. A new kind of content is a new section, which older files simply lack.
//!
//! A section's layout never changes once it is released. One that needs to change gets a new name.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::contents::Contents;
use crate::city::PlaceData;
use crate::city::streets::Streets;
use crate::city::transit::Transit;
use crate::model::Model;
use crate::scoring::Knowledge;
use crate::scoring::ranker::{SavedRanker, input_count};
use crate::{Code, Error, Result, ensure};

const SECTIONS: &[&str] = &[
    "metadata",
    "places",
    "stays",
    "users",
    "trips",
    "embedding",
    "ranker",
    "details",
    "habits",
    "prices",
    "streets",
    "street details",
    "admissions",
    "transit",
];

/// How many sections and ranker inputs a release knows. Neither list ever shrinks, so a file that does not open
/// and has a larger vocabulary is from a later release, and not damaged.
fn vocabulary() -> usize {
    SECTIONS.len() + input_count()
}

/// Appends the vocabulary, and then each section as its name, its length and its bytes.
pub fn write(model: &Model, bytes: &mut Vec<u8>) -> Result<()> {
    let Knowledge { places, stays, habits, trips, ctq, .. } = &model.knowledge;
    append(bytes, &vocabulary())?;
    section(bytes, "metadata", &model.metadata)?;
    section(bytes, "places", &places.data)?;
    section(bytes, "stays", stays)?;
    section(bytes, "details", &places.data.details)?;
    if !places.data.prices.is_empty() {
        section(bytes, "prices", &places.data.prices)?;
    }
    if !places.data.admissions.is_empty() {
        section(bytes, "admissions", &places.data.admissions)?;
    }
    if let Some(streets) = &places.data.streets {
        section(bytes, "streets", &streets.saved())?;
        section(bytes, "street details", &streets.saved_details())?;
    }
    places.data.transit.iter().try_for_each(|transit| section(bytes, "transit", &transit.saved()))?;
    habits.iter().try_for_each(|habits| section(bytes, "habits", habits))?;
    section(bytes, "users", &model.user_ids)?;
    section(bytes, "trips", trips)?;
    section(bytes, "embedding", &(&ctq.embedding, ctq.log_pair_total))?;
    model.ranker.iter().try_for_each(|ranker| section(bytes, "ranker", &SavedRanker::from(ranker)))
}

fn append(bytes: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) -> Result<()> {
    *bytes = postcard::to_extend(value, std::mem::take(bytes))
        .map_err(|error| Error::new(Code::Internal, error.to_string()))?;
    Ok(())
}

fn section(bytes: &mut Vec<u8>, name: &str, value: &impl Serialize) -> Result<()> {
    debug_assert!(SECTIONS.contains(&name));
    append(bytes, &(name, [0u8; 8]))?;
    let begins = bytes.len();
    append(bytes, value)?;
    let length = (bytes.len() - begins) as u64;
    bytes[begins - 8..begins].copy_from_slice(&length.to_le_bytes());
    Ok(())
}

pub fn is_from_later_release(bytes: &[u8]) -> bool {
    super::parse(bytes).is_ok_and(|written: usize| written > vocabulary())
}

struct Sections<'a>(Vec<(&'a str, &'a [u8])>);

impl<'a> Sections<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self> {
        let (_vocabulary, mut rest): (usize, _) =
            postcard::take_from_bytes(bytes).map_err(super::unreadable)?;
        let mut sections = Vec::new();
        while !rest.is_empty() {
            let ((name, length), after): ((&str, [u8; 8]), _) =
                postcard::take_from_bytes(rest).map_err(super::unreadable)?;
            let length = u64::from_le_bytes(length);
            ensure!(
                SECTIONS.contains(&name) && sections.len() < SECTIONS.len(),
                "It has a section that is not known here."
            );
            ensure!(length <= after.len() as u64, "The section {name} is cut short.");
            sections.push((name, &after[..length as usize]));
            rest = &after[length as usize..];
        }
        Ok(Self(sections))
    }

    fn optional<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        self.0.iter().find(|section| section.0 == name).map(|section| super::parse(section.1)).transpose()
    }

    fn required<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        self.optional(name)?
            .ok_or_else(|| Error::new(Code::ModelCorrupt, format!("It lacks the section {name}.")))
    }
}

pub fn read(bytes: &[u8]) -> Result<Contents> {
    let sections = Sections::new(bytes)?;
    let (embedding, log_pair_total) = sections.required("embedding")?;
    let street_details = sections.optional("street details")?.unwrap_or_default();
    let streets = sections.optional("streets")?.map(|saved| Streets::restore(saved, street_details));
    let streets = streets.transpose()?;
    let transit = sections.optional("transit")?.map(|saved| Transit::restore(saved, streets.as_ref()));
    Ok(Contents {
        metadata: sections.required("metadata")?,
        places: PlaceData {
            details: sections.required("details")?,
            prices: sections.optional("prices")?.unwrap_or_default(),
            admissions: sections.optional("admissions")?.unwrap_or_default(),
            streets: streets.map(Arc::new),
            transit: transit.transpose()?.map(Arc::new),
            ..sections.required("places")?
        },
        habits: sections.optional("habits")?,
        stays: sections.required("stays")?,
        user_ids: sections.required("users")?,
        trips: sections.required("trips")?,
        ranker: sections.optional("ranker")?,
        embedding,
        log_pair_total,
    })
}
