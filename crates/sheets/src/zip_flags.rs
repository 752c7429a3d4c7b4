//! Some programs give a zip's file one set of flags in its header and another in the directory. Spreadsheets open such
//! workbooks, and the zip library does not.

use std::borrow::Cow;
use std::io::Cursor;

const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
/// Where the flags are, within a directory's entry and within a file's header.
const FLAGS: (usize, usize) = (8, 6);

/// The same zip, with the flags of each file's own header in the directory.
pub fn agreeing(bytes: &[u8]) -> Cow<'_, [u8]> {
    let mut mended = Cow::Borrowed(bytes);
    let Ok(zip) = zip::ZipArchive::new(Cursor::new(bytes)) else { return mended };
    let mut entry = zip.central_directory_start() as usize;
    while let Some(fields) = bytes.get(entry..entry + 46).filter(|own| own.starts_with(DIRECTORY_ENTRY)) {
        let short = |at: usize| usize::from(u16::from_le_bytes([fields[at], fields[at + 1]]));
        let header = zip.offset() as usize + short(42) + (short(44) << 16);
        if let Some(&flags) = bytes.get(header + FLAGS.1).filter(|&&own| own != fields[FLAGS.0]) {
            mended.to_mut()[entry + FLAGS.0] = flags;
        }
        entry += fields.len() + short(28) + short(30) + short(32);
    }
    mended
}
