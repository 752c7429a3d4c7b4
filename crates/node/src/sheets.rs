//! Workbooks.

use napi::Env;
use napi_derive::napi;

use crate::failure::guarded;
use crate::values::Uint8Array;

#[napi(object, object_from_js = false)]
pub struct Sheet {
    pub name: String,
    /// UTF-8, with a line for each row. A line break within a cell is U+2028.
    pub csv: Uint8Array,
}

/// The sheets of an xlsx, xlsb, xls or ods file. It blocks, and a small file may take gigabytes, so call it in a child
/// process, as `loadDataset` does.
#[napi]
pub fn read_sheets(env: &Env, bytes: Uint8Array) -> napi::Result<Vec<Sheet>> {
    let sheet = |(name, csv): (String, String)| Sheet { name, csv: Uint8Array(csv.into_bytes()) };
    guarded(env, || Ok(triprec_sheets::read(&bytes.0)?.into_iter().map(sheet).collect()))
}
