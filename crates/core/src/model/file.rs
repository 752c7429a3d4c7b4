//! The model file. `docs/architecture.md` describes the format.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Model, Parts, TripIndex, Trips};
use crate::city::{PlaceData, Places};
use crate::ctq::Ctq;
use crate::embedding::Embedding;
use crate::ranker::Ranker;
use crate::{Code, Error, Result, ensure, limits};

const MAGIC: &[u8; 8] = b"TRIPREC\n";
/// Raise this when anything in [`Payload`] changes its layout or its meaning, the ranker's inputs included,
/// and keep reading the older versions.
const VERSION: u32 = 1;
/// The magic, then little-endian: a CRC-32 of all that follows, the version (4 bytes), the file's length (8).
const HEADER: usize = 24;

#[derive(Serialize, Deserialize)]
struct Payload<'a> {
    metadata: Cow<'a, str>,
    places: Cow<'a, PlaceData>,
    stays: Cow<'a, [f64]>,
    user_ids: Cow<'a, [String]>,
    trips: Cow<'a, Trips>,
    embedding: Cow<'a, Embedding>,
    log_pair_total: f64,
    ranker: Option<Cow<'a, Ranker>>,
}

impl Model {
    pub fn encode(&self) -> Result<Vec<u8>> {
        let payload = Payload {
            metadata: Cow::Borrowed(&self.metadata),
            places: Cow::Borrowed(&self.places.data),
            stays: Cow::Borrowed(&self.stays),
            user_ids: Cow::Borrowed(&self.user_ids),
            trips: Cow::Borrowed(&self.trips),
            embedding: Cow::Borrowed(&self.ctq.embedding),
            log_pair_total: self.ctq.log_pair_total,
            ranker: self.ranker.as_ref().map(Cow::Borrowed),
        };
        let mut bytes = postcard::to_extend(&payload, vec![0; HEADER])
            .map_err(|error| Error::new(Code::Internal, error.to_string()))?;
        let length = bytes.len();
        ensure!(
            length <= limits::MODEL_BYTES,
            LimitExceeded,
            "The model takes {length} bytes; a model file has at most 2 GB."
        );
        bytes[..8].copy_from_slice(MAGIC);
        bytes[12..16].copy_from_slice(&VERSION.to_le_bytes());
        bytes[16..HEADER].copy_from_slice(&(length as u64).to_le_bytes());
        let checksum = crc32fast::hash(&bytes[12..]);
        bytes[8..12].copy_from_slice(&checksum.to_le_bytes());
        Ok(bytes)
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        ensure!(bytes.starts_with(MAGIC), ModelCorrupt, "This is not a triprec model file.");
        ensure!(bytes.len() >= HEADER, ModelCorrupt, "The model file is cut short. Copy or train it again.");
        let number = |from: usize, to: usize| {
            bytes[from..to].iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
        };
        let (checksum, version, length, actual) =
            (number(8, 12), number(12, 16), number(16, HEADER), bytes.len() as u64);
        ensure!(
            actual >= length,
            ModelCorrupt,
            "The model file is cut short: it has {actual} of {length} bytes. Copy or train it again."
        );
        let is_whole = actual == length && checksum == u64::from(crc32fast::hash(&bytes[12..]));
        ensure!(
            is_whole,
            ModelCorrupt,
            "The model file is damaged: its checksum does not match. Copy or train it again."
        );
        ensure!(
            version <= u64::from(VERSION),
            ModelTooNew,
            "The model file has format {version}, and this triprec reads up to {VERSION}. Upgrade triprec."
        );

        let invalid = |reason: &dyn std::fmt::Display| {
            Error::new(Code::ModelCorrupt, format!("The model file is not valid: {reason}"))
        };
        Self::from_payload(postcard::from_bytes(&bytes[HEADER..]).map_err(|error| invalid(&error))?)
            .map_err(|error| invalid(&error))
    }

    /// A checksum shows only that a file is as it was written, so every index and size is checked too.
    fn from_payload(payload: Payload) -> Result<Self> {
        let places = Places::new(payload.places.into_owned())?;
        let (count, users) = (places.count(), payload.user_ids.len());
        let is_stay = |minutes: &f64| (0.0..=1e6).contains(minutes);
        ensure!(
            payload.stays.len() == count && payload.stays.iter().all(is_stay),
            "The stays do not match the places."
        );
        ensure!(!payload.log_pair_total.is_nan(), "The pair total is not a number.");
        payload.trips.validate(count, users)?;
        payload.embedding.validate(count, users)?;
        payload.ranker.iter().try_for_each(|ranker| ranker.validate(count))?;
        Ok(Self::new(Parts {
            index: TripIndex::new(&payload.trips, &places, users),
            places: Arc::new(places),
            stays: payload.stays.into_owned(),
            metadata: payload.metadata.into_owned(),
            ctq: Ctq::restore(payload.embedding.into_owned(), payload.log_pair_total),
            trips: payload.trips.into_owned(),
            user_ids: payload.user_ids.into_owned(),
            ranker: payload.ranker.map(Cow::into_owned),
        }))
    }
}
