//! Turns the sheets of a workbook (xlsx, xlsb, xls or ods) into CSV, with a line for each row.
//!
//! A small file can make calamine take gigabytes, so a host should have a process of its own call this.

mod cells;
mod ods_merges;
mod repack;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, Dimensions, Ods, Reader, SheetType, Sheets, Xls, Xlsb, Xlsx};
use triprec_core::{Code, Error, Result, ensure};

/// The text of all sheets together, or a repacked workbook's parts.
const MOST_BYTES: usize = 500_000_000;
/// Of one sheet, with those that merging fills.
const MOST_CELLS: usize = 20_000_000;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// By row and column.
type Cells = BTreeMap<(u32, u32), String>;

fn refusal(cause: impl Display) -> Error {
    Error::new(Code::BadFormat, cause.to_string())
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let (source, zip) = (Cursor::new(bytes), zip::ZipArchive::new(Cursor::new(bytes)));
    let has = |name: &str| zip.as_ref().is_ok_and(|zip| zip.index_for_name(name).is_some());
    match bytes {
        [0xd0, 0xcf, ..] => Xls::new(source).map(Sheets::Xls).map_err(refusal),
        _ if has("content.xml") => Ods::new(source).map(Sheets::Ods).map_err(refusal),
        _ if has("xl/workbook.bin") => Xlsb::new(source).map(Sheets::Xlsb).map_err(refusal),
        _ => Xlsx::new(source).map(Sheets::Xlsx).map_err(refusal),
    }
}

/// The name and the text of each sheet that has any cells.
pub fn read(bytes: &[u8]) -> Result<Vec<(String, String)>> {
    let bytes = &*repack::with_agreeing_headers(bytes)?;
    let (mut workbook, mut sheets, mut room) = (open(bytes)?, Vec::new(), MOST_BYTES);
    let mut ods_merges =
        if matches!(workbook, Sheets::Ods(_)) { ods_merges::read(bytes)? } else { Vec::new() }.into_iter();
    for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|own| own.typ == SheetType::WorkSheet)
    {
        let mut cells = cells_of(&mut workbook, &sheet.name, room)?;
        let merges = match &mut workbook {
            Sheets::Xlsx(own) => own.merge_cells_by_sheet_name(&sheet.name).map_err(refusal)?,
            Sheets::Xlsb(own) => own.merge_cells_by_sheet_name(&sheet.name).map_err(refusal)?,
            Sheets::Xls(own) => own.merge_cells_by_sheet_name(&sheet.name).map_err(refusal)?,
            Sheets::Ods(_) => ods_merges.next().unwrap_or_default(),
        };
        fill_down(&mut cells, &merges, room)?;
        let text = as_csv(&cells, room)?;
        room -= text.len();
        sheets.extend((!cells.is_empty()).then_some((sheet.name, text)));
    }
    Ok(sheets)
}

fn add(cells: &mut Cells, at: (u32, u32), text: String, room: &mut usize) -> Result<()> {
    ensure!(text.len() < *room && cells.len() < MOST_CELLS, BadFormat, "it is too large. Export it as CSV");
    *room -= text.len();
    cells.extend((!text.is_empty()).then_some((at, text)));
    Ok(())
}

fn cells_of(workbook: &mut Workbook, name: &str, mut room: usize) -> Result<Cells> {
    let mut cells = Cells::new();
    // Cell by cell, as one stray cell in a far corner would make a range of billions.
    if let Sheets::Xlsx(own) = workbook {
        let mut reader = own.worksheet_cells_reader(name).map_err(refusal)?;
        while let Some(cell) = reader.next_cell().map_err(refusal)? {
            add(
                &mut cells,
                cell.get_position(),
                cells::text(&Data::from(cell.get_value().clone())),
                &mut room,
            )?;
        }
        return Ok(cells);
    }
    let range = workbook.worksheet_range(name).map_err(refusal)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        add(&mut cells, (top + row as u32, left + column as u32), cells::text(value), &mut room)?;
    }
    Ok(cells)
}

/// A cell that is merged over rows holds for each. One over columns is a title, or a heading above others.
fn fill_down(cells: &mut Cells, merges: &[Dimensions], mut room: usize) -> Result<()> {
    let last_row = cells.last_key_value().map_or(0, |own| own.0.0);
    for &Dimensions { start: (top, column), end: (bottom, _) } in merges {
        let Some(text) = cells.get(&(top, column)).cloned() else { continue };
        (top..bottom.min(last_row))
            .try_for_each(|row| add(cells, (row + 1, column), text.clone(), &mut room))?;
    }
    Ok(())
}

fn as_csv(cells: &Cells, room: usize) -> Result<String> {
    let (mut text, mut here) = (String::new(), (0, 0));
    // A row of one cell would pass for a stray line.
    let end_row = |text: &mut String, column: u32| text.push_str(if column == 0 { ",\n" } else { "\n" });
    for (&(row, column), cell) in cells {
        let length = text.len() + (row - here.0) as usize + column as usize + cell.len();
        ensure!(length + 4 < room, BadFormat, "it is too large. Export it as CSV");
        if row > here.0 {
            end_row(&mut text, here.1);
            text.extend((here.0 + 1..row).map(|_| '\n'));
            here = (row, 0);
        }
        text.extend((here.1..column).map(|_| ','));
        text.push_str(cell);
        here.1 = column;
    }
    end_row(&mut text, here.1);
    Ok(text)
}
