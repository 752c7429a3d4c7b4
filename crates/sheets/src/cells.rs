//! One cell as it stands in CSV.

use calamine::{Data, ExcelDateTime};

/// A workbook keeps 15 digits of a number, so a longer id has been rounded.
const ROUNDED_FROM: f64 = 1e15;
/// It stands for a line break within a cell, so that a row stays one line.
const LINE_SEPARATOR: &str = "\u{2028}";

pub fn text(value: &Data) -> String {
    match value {
        Data::String(text) => quoted(text),
        // As a spreadsheet shows it, which is how the reader of ids knows it.
        Data::Float(number) if number.abs() >= ROUNDED_FROM => format!("{number:E}").replace('E', "E+"),
        Data::DateTime(time) => date_or_duration(time),
        Data::DateTimeIso(text) => quoted(text.trim_end_matches("T00:00:00")),
        // OpenDocument writes both 9:30 and an hour and a half as PT09H30M00S.
        Data::DurationIso(text) => {
            quoted(text.trim_start_matches("PT").replace(['H', 'M'], ":").trim_end_matches('S'))
        }
        Data::Error(_) | Data::Empty => String::new(),
        other => other.to_string(),
    }
}

fn quoted(text: &str) -> String {
    let text = text.replace('\0', "").replace("\r\n", "\n").replace(['\r', '\n'], LINE_SEPARATOR);
    if text.contains(['"', ',']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A workbook's times have no zone, and one in its first days is a time of day or a length of time.
fn date_or_duration(time: &ExcelDateTime) -> String {
    let clock = |seconds: u64| format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    let seconds = (time.as_f64() * 86_400.0).round();
    match time.as_f64() {
        days if !(0.0..3e6).contains(&days) => "not a date".into(),
        days if time.is_duration() || days <= 1.0 => clock(seconds as u64),
        days if days < 3.0 => clock(seconds as u64 % 86_400),
        days => {
            // Rounding must not carry into the next day.
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            let of_day = (seconds - days.floor() * 86_400.0).min(86_399.0) as u64;
            let time = if of_day == 0 { String::new() } else { format!("T{}", clock(of_day)) };
            format!("{year:04}-{month:02}-{day:02}{time}")
        }
    }
}
