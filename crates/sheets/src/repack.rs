//! A zip describes each file twice: in the file's header, and in the directory. Writers that stream let the two differ,
//! in flags, time or sizes. Spreadsheets go by the directory and open such a workbook, but calamine refuses it.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use triprec_core::{Result, ensure};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::{MOST_BYTES, refusal};

/// The same workbook, with headers that agree with its directory.
pub fn with_agreeing_headers(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(bytes)) else { return Ok(Cow::Borrowed(bytes)) };
    if zip.validate_header_consistency().is_ok() {
        return Ok(Cow::Borrowed(bytes));
    }
    ensure!(!zip.has_duplicate_names(), BadFormat, "it has two parts of the same name. Save it again");
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let (mut repacked, mut room) = (ZipWriter::new(Cursor::new(Vec::new())), MOST_BYTES as u64);
    for index in 0..zip.len() {
        let part = zip.by_index(index).map_err(refusal)?;
        repacked.start_file(String::from_utf8_lossy(part.name_raw()), stored).map_err(refusal)?;
        room -= io::copy(&mut part.take(room), &mut repacked).map_err(refusal)?;
        ensure!(room > 0, BadFormat, "it is too large. Export it as CSV");
    }
    Ok(Cow::Owned(repacked.finish().map_err(refusal)?.into_inner()))
}
