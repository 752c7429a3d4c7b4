//! The model file. `docs/architecture.md` describes the format.

mod contents;
mod format1;
mod format2;

use serde::Deserialize;

use super::Model;
use crate::{Code, Error, Result, ensure, limits};

const MAGIC: &[u8; 8] = b"TRIPREC\n";
/// Every earlier version is still read. New content needs no new version: see `format2.rs`.
const VERSION: u32 = 2;
/// The magic, then little-endian: a CRC-32 of all that follows, the version (4 bytes), the file's length (8).
const HEADER: usize = 24;

fn unreadable(error: postcard::Error) -> Error {
    Error::new(Code::ModelCorrupt, error.to_string())
}

fn parse<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(unreadable)
}

impl Model {
    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut bytes = vec![0; HEADER];
        format2::write(self, &mut bytes)?;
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

        let payload = &bytes[HEADER..];
        let contents = if version == 2 { format2::read(payload) } else { format1::read(payload) };
        contents.and_then(contents::Contents::into_model).map_err(|error| {
            if version == 2 && format2::is_from_later_release(payload) {
                Error::new(
                    Code::ModelTooNew,
                    "The model file holds something that this triprec does not know. Upgrade triprec.",
                )
            } else {
                Error::new(Code::ModelCorrupt, format!("The model file is not valid: {error}"))
            }
        })
    }
}
