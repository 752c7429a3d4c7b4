//! Compresses a service's answers. Node's own threads for that would take the cores from its event loop.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;

use crate::lanes::Lane;
use crate::values::Uint8Array;

/// A low level, since an answer is compressed for one use.
const LEVEL: u32 = 2;
/// So much takes under a millisecond, and need not wait behind maps.
const QUICK_BYTES: usize = 64_000;

pub(crate) fn compressed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(LEVEL));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("a vector takes any bytes")
}

#[napi(ts_return_type = "Promise<Uint8Array>")]
pub fn gzip(env: &Env, bytes: Uint8Array) -> napi::Result<Object<'_>> {
    let lane = if bytes.0.len() <= QUICK_BYTES { Lane::Quick } else { Lane::Answers };
    lane.promise(env, 1, move || Ok(compressed(&bytes.0)), |_, packed| Uint8Array(packed))
}
