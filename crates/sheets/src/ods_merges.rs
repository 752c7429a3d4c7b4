//! The cells of an OpenDocument workbook that are merged over rows, which calamine does not tell.

use std::io::{BufReader, Cursor};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use triprec_core::Result;

use crate::refusal;

fn count(element: &BytesStart, attribute: &str) -> u32 {
    let value = element.try_get_attribute(attribute).ok().flatten();
    value.and_then(|own| own.value.parse().ok()).unwrap_or(1)
}

/// For each sheet.
pub fn read(bytes: &[u8]) -> Result<Vec<Vec<Dimensions>>> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(refusal)?;
    let mut reader =
        quick_xml::Reader::from_reader(BufReader::new(zip.by_name("content.xml").map_err(refusal)?));
    let (mut sheets, mut buffer) = (Vec::<Vec<Dimensions>>::new(), Vec::new());
    let (mut row, mut next_row, mut column) = (0u32, 0u32, 0u32);
    loop {
        buffer.clear();
        let element = match reader.read_event_into(&mut buffer).map_err(refusal)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match element.name().as_ref() {
            "table:table" => {
                sheets.push(Vec::new());
                next_row = 0;
            }
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count(&element, "table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let (rows, first) = (count(&element, "table:number-rows-spanned"), column);
                column = column.saturating_add(count(&element, "table:number-columns-repeated"));
                let merge =
                    Dimensions { start: (row, first), end: (row.saturating_add(rows.max(1) - 1), first) };
                sheets.last_mut().into_iter().for_each(|merges| merges.extend((rows > 1).then_some(merge)));
            }
            _ => (),
        }
    }
}
