//! Ids, numbers, times and dates as feeds write them.

use std::str::FromStr;

use chrono::NaiveDate;
use rustc_hash::FxHashMap;
use triprec_core::city::geo::Point;
use triprec_core::city::streets::Coordinate;
use triprec_core::city::transit::LATEST_TIME;

use crate::table::{Row, Skip, Value};

const SHOWN_BYTES: usize = 60;

/// For a message.
pub fn shown(bytes: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN_BYTES)]))
}

/// The ids of one table, numbered as they come.
#[derive(Default)]
pub struct Ids {
    pub names: Vec<String>,
    /// Stops' ids are nearly always short, and are looked up millions of times. Packed, they take no further memory access.
    short: FxHashMap<[u8; 12], u32>,
    long: FxHashMap<Box<[u8]>, u32>,
}

/// With its length in the last byte.
fn packed(id: &[u8]) -> Option<[u8; 12]> {
    let mut packed = [id.len() as u8; 12];
    packed[..11].get_mut(..id.len())?.copy_from_slice(id);
    Some(packed)
}

impl Ids {
    pub fn get(&self, id: &[u8]) -> Option<u32> {
        packed(id).map_or_else(|| self.long.get(id), |packed| self.short.get(&packed)).copied()
    }

    pub fn find(&self, id: Value, table: &str) -> Result<u32, Skip> {
        self.get(id.bytes).ok_or_else(|| id.is_not(&format!("in {table}")))
    }

    pub fn number(&mut self, row: &mut Row, id: Value) -> u32 {
        self.get(id.bytes).unwrap_or_else(|| {
            match packed(id.bytes) {
                Some(packed) => self.short.insert(packed, self.names.len() as u32),
                None => self.long.insert(id.bytes.into(), self.names.len() as u32),
            };
            self.names.push(row.text(id).into_owned());
            self.names.len() as u32 - 1
        })
    }

    /// For the row that defines it.
    pub fn add(&mut self, row: &mut Row, id: Value) -> Result<u32, Skip> {
        match self.get(id.bytes) {
            _ if id.is_blank() => Err(format!("{} is blank", id.column)),
            Some(_) => Err(format!("{} {} comes a second time", id.column, shown(id.bytes))),
            None => Ok(self.number(row, id)),
        }
    }
}

pub fn number<T: FromStr>(value: Value) -> Result<T, Skip> {
    str::from_utf8(value.bytes)
        .ok()
        .and_then(|text| text.parse().ok())
        .ok_or_else(|| value.is_not("a number"))
}

/// Also takes one that has been through a spreadsheet, such as `3.0`.
pub fn whole(value: Value) -> Result<u32, Skip> {
    let digits = value.bytes.strip_suffix(b".0").unwrap_or(value.bytes);
    of_digits(digits).ok_or_else(|| value.is_not("a whole number"))
}

pub fn whole_or(value: Value, default: u32) -> Result<u32, Skip> {
    if value.is_blank() { Ok(default) } else { whole(value) }
}

fn of_digits(digits: &[u8]) -> Option<u32> {
    let next = |sum: u32, digit: &u8| sum.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?);
    digits.iter().try_fold(0, next).filter(|_| !digits.is_empty())
}

/// In seconds. The hours may pass 24, and the seconds may be missing.
pub fn time(value: Value) -> Result<u32, Skip> {
    let mut parts = value.bytes.split(|&byte| byte == b':').map(of_digits);
    let seconds = match [parts.next(), parts.next(), parts.next().or(Some(Some(0))), parts.next()] {
        [Some(Some(hours @ 0..1000)), Some(Some(minutes @ 0..60)), Some(Some(seconds @ 0..=60)), None] => {
            hours * 3600 + minutes * 60 + seconds
        }
        _ => u32::MAX,
    };
    if seconds < LATEST_TIME { Ok(seconds) } else { Err(value.is_not("a time below 100:00:00")) }
}

/// In days since 1970.
pub fn date(value: Value) -> Result<i32, Skip> {
    let digits = Vec::from_iter(value.bytes.iter().copied().filter(|&byte| byte != b'-'));
    let date = of_digits(&digits).filter(|_| digits.len() == 8);
    let date = date.and_then(|own| NaiveDate::from_ymd_opt(own as i32 / 10_000, own / 100 % 100, own % 100));
    date.map(|date| date.to_epoch_days()).ok_or_else(|| value.is_not("a date such as 20250614"))
}

pub fn position(lat: Value, lon: Value) -> Result<Coordinate, Skip> {
    match (number(lat)?, number(lon)?) {
        (0.0, 0.0) => Err("the position is 0, 0".into()),
        (lat, lon) if Point::is_valid(lat, lon) => Ok(Coordinate::new(lat, lon)),
        (lat, lon) => Err(format!("the position {lat}, {lon} is not on the globe")),
    }
}

pub fn colour(value: Value) -> Result<u32, Skip> {
    let digits = value.bytes.strip_prefix(b"#").unwrap_or(value.bytes);
    let next = |sum: u32, digit: &u8| Some(16 * sum + char::from(*digit).to_digit(16)?);
    (digits.len() == 6)
        .then(|| digits.iter().try_fold(0, next))
        .flatten()
        .ok_or_else(|| value.is_not("a colour such as 00A1DE"))
}
