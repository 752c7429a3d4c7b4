//! A feed's tables, row by row, within the limits on what is unpacked.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};

use csv::{ByteRecord, ReaderBuilder, Terminator};
use triprec_core::{Code, Control, Error, Result, limits};

use crate::archive::{Archive, Source};
use crate::report::{Report, Warning, WarningKind};
use crate::values::shown;

/// The progress that reading one feed makes.
pub const STEPS: usize = 100;
/// Their rows are not all kept, and they are nearly all of a feed.
const STREAMED: [&str; 2] = ["stop_times.txt", "shapes.txt"];
const ROWS_BETWEEN_CHECKS: u64 = 4096;

/// The bytes that have been unpacked, of all feeds: of the tables that are held, and of those that are streamed.
#[derive(Default)]
pub struct Allowance([u64; 2]);

pub struct Tables<'a> {
    pub report: Report,
    pub control: &'a Control,
    archive: Archive,
    allowance: &'a mut Allowance,
    /// The streamed bytes of this feed: those that are read, and all.
    progress: [u64; 2],
    steps: usize,
}

/// Why a row is left out.
pub type Skip = String;

pub struct Row<'a> {
    pub line: u64,
    table: &'static str,
    report: &'a mut Report,
}

/// A cell, without its padding.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub column: &'static str,
    pub bytes: &'a [u8],
}

impl Value<'_> {
    pub fn is_blank(self) -> bool {
        self.bytes.is_empty()
    }

    pub fn is_not(self, what: &str) -> Skip {
        format!("{} {} is not {what}", self.column, shown(self.bytes))
    }
}

impl Row<'_> {
    pub fn text<'v>(&mut self, value: Value<'v>) -> Cow<'v, str> {
        str::from_utf8(value.bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
            self.report.warn(WarningKind::Encoding, self.table, self.line, || value.is_not("UTF-8"));
            value.bytes.iter().map(|&byte| char::from(byte)).collect()
        })
    }

    /// For a value that the row can do without.
    pub fn optional<T>(
        &mut self,
        value: Value,
        parse: impl FnOnce(Value) -> std::result::Result<T, Skip>,
    ) -> Option<T> {
        let parsed = (!value.is_blank()).then(|| parse(value))?;
        parsed.map_err(|cause| self.report.warn(WarningKind::Value, self.table, self.line, || cause)).ok()
    }
}

/// Fails once it has given more bytes than `until`, which moves on with each row. So no row can fill the memory.
struct Metered<'a, R> {
    source: R,
    given: &'a Cell<u64>,
    until: &'a Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given.get() > self.until.get() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.source.read(buffer).inspect(|&count| self.given.set(self.given.get() + count as u64))
    }
}

impl<'a> Tables<'a> {
    pub fn open(
        feed: String,
        source: Source,
        allowance: &'a mut Allowance,
        control: &'a Control,
    ) -> Result<Self> {
        let report = Report { feed, warnings: Vec::new() };
        let archive =
            Archive::open(source).map_err(|(code, cause)| report.refusal(code, "", None, &cause))?;
        let total = STREAMED.iter().filter_map(|table| archive.size_of(table)).fold(1, u64::saturating_add);
        Ok(Self { report, control, archive, allowance, progress: [0, total], steps: 0 })
    }

    pub fn finish(self) -> impl Iterator<Item = Warning> + use<> {
        (self.steps..STEPS).for_each(|_| self.control.step());
        self.report.warnings.into_iter().map(|own| own.1)
    }

    /// As [`Self::optional`], but a feed is of no use without a good row of this table.
    pub fn required<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [&'static str; N],
        visit: impl FnMut(&mut Row, [Value; N]) -> std::result::Result<(), Skip>,
    ) -> Result<()> {
        match self.optional(table, columns, visit)? {
            0 if self.archive.size_of(table).is_none() => {
                Err(self.report.refusal(Code::BadFormat, table, None, "the feed lacks this file"))
            }
            0 => Err(self.report.refusal(Code::BadData, table, None, "no row can be used")),
            _ => Ok(()),
        }
    }

    /// Visits each row's values in these columns, and gives the number of good rows. A column whose name ends in `?` may
    /// be missing.
    pub fn optional<const N: usize>(
        &mut self,
        table: &'static str,
        columns: [&'static str; N],
        mut visit: impl FnMut(&mut Row, [Value; N]) -> std::result::Result<(), Skip>,
    ) -> Result<usize> {
        let Self { report, control, archive, allowance, progress, steps } = self;
        let Some(source) = archive.read(table) else { return Ok(0) };
        let source = source.map_err(|(code, cause)| report.refusal(code, table, None, &cause))?;
        let (given, until) = (Cell::new(0), Cell::new(limits::FEED_ROW_BYTES));
        let mut reader = csv_reader(Metered { source, given: &given, until: &until }, report, table)?;
        let (is_streamed, names) =
            (STREAMED.contains(&table), columns.map(|name| name.trim_end_matches('?')));
        let (unpacked, most) = match is_streamed {
            true => (&mut allowance.0[1], limits::FEED_STREAMED_BYTES),
            false => (&mut allowance.0[0], limits::FEED_HELD_BYTES),
        };
        let (mut record, mut positions, mut rows, mut good) = (ByteRecord::new(), None, 0, 0);
        loop {
            let first_line = reader.position().line();
            if !reader
                .read_byte_record(&mut record)
                .map_err(|error| unreadable(error, report, table, first_line))?
            {
                break;
            }
            if record.as_slice().trim_ascii().is_empty() {
                continue;
            }
            let breaks = if reader.position().line() > first_line + 1 {
                record.as_slice().iter().filter(|&&byte| byte == b'\n').count()
            } else {
                0
            };
            let line = first_line.max(reader.position().line() - 1 - breaks as u64);
            until.set(given.get() + limits::FEED_ROW_BYTES);
            rows += 1;
            if *unpacked + given.get() > most || (!is_streamed && rows > limits::FEED_ROWS as u64) {
                let cause = "the feeds are too large. Cut them down to the city";
                return Err(report.refusal(Code::LimitExceeded, table, Some(line), cause));
            }
            if rows % ROWS_BETWEEN_CHECKS == 0 {
                control.check()?;
                let done =
                    if is_streamed { (progress[0] + given.get()) * STEPS as u64 / progress[1] } else { 0 };
                while (*steps as u64) < done.min(STEPS as u64) {
                    control.step();
                    *steps += 1;
                }
            }
            let Some(positions) = &positions else {
                let missing = |name| {
                    report.refusal(
                        Code::BadFormat,
                        table,
                        Some(line),
                        &format!("the header has no column {name}"),
                    )
                };
                positions = Some(positions_in(&record, columns).map_err(missing)?);
                continue;
            };
            if breaks > 0 {
                report.warn(WarningKind::Value, table, line, || {
                    format!("a quotation mark is only closed {breaks} lines on")
                });
            }
            let value = |index: usize| Value {
                column: names[index],
                bytes: record.get(positions[index]).unwrap_or(&[]).trim_ascii(),
            };
            match visit(&mut Row { line, table, report }, std::array::from_fn(value)) {
                Ok(()) => good += 1,
                Err(cause) => report.skip(table, line, || cause),
            }
        }
        *unpacked += given.get();
        progress[0] += if is_streamed { given.get() } else { 0 };
        Ok(good)
    }
}

fn csv_reader<R: Read>(source: R, report: &Report, table: &str) -> Result<csv::Reader<BufReader<R>>> {
    let mut source = BufReader::new(source);
    let head = source.fill_buf().map_err(|error| unreadable(error.into(), report, table, 1))?;
    if head.starts_with(&[0xff, 0xfe]) || head.starts_with(&[0xfe, 0xff]) {
        return Err(report.refusal(Code::BadFormat, table, Some(1), "it is in UTF-16, and GTFS is in UTF-8"));
    }
    // With one byte to end a line, the reader counts lines rightly. A carriage return before it is padding.
    let line_end = if head.contains(&b'\r') && !head.contains(&b'\n') { b'\r' } else { b'\n' };
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).terminator(Terminator::Any(line_end)).buffer_capacity(1 << 16);
    Ok(builder.from_reader(source))
}

/// Or else the name of a column that must be there, and is not.
fn positions_in<const N: usize>(
    header: &ByteRecord,
    columns: [&'static str; N],
) -> std::result::Result<[usize; N], &'static str> {
    let is_called = |cell: &[u8], name: &str| {
        let cell = String::from_utf8_lossy(cell);
        cell.trim_matches(|own: char| own.is_whitespace() || own == '"' || own == '\u{feff}')
            .eq_ignore_ascii_case(name)
    };
    let positions =
        columns.map(|name| header.iter().position(|cell| is_called(cell, name.trim_end_matches('?'))));
    let missing =
        columns.iter().zip(&positions).find(|(name, position)| position.is_none() && !name.ends_with('?'));
    missing.map_or(Ok(positions.map(|position| position.unwrap_or(usize::MAX))), |own| Err(own.0))
}

fn unreadable(error: csv::Error, report: &Report, table: &str, line: u64) -> Error {
    match error.kind() {
        csv::ErrorKind::Io(own) if own.kind() == io::ErrorKind::FileTooLarge => {
            let cause = "no row ends within 1 MB of here. A quotation mark may be left open";
            report.refusal(Code::LimitExceeded, table, Some(line), cause)
        }
        _ => report.refusal(
            Code::BadFormat,
            table,
            Some(line),
            &format!("it is damaged ({error}). Download it again"),
        ),
    }
}
