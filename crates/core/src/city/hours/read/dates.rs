//! Reads years, dates and week numbers, and writes them in the strict syntax that the calendar needs.

use chrono::NaiveDate;

use super::tokens::Token::{
    Comma, Dash, Days, Easter, Month, Number, OpenBracket, Plus, Slash, Week, Weekday, Year,
};
use super::tokens::{Cursor, Token};
use super::weekdays::{day_offset, of_month};
use super::words::{month_name, weekday_name};
use super::{BAD_SYNTAX, Read};
use crate::city::hours::days::Dates;

pub fn begin(tokens: &[Token]) -> bool {
    matches!(tokens, [Year(_) | Week, ..]) || begin_with_date(tokens)
}

fn begin_with_date(tokens: &[Token]) -> bool {
    matches!(tokens, [Month(_) | Easter, ..] | [Year(_), Month(_) | Easter, ..] | [Number(_), Month(_), ..])
}

pub fn read(cursor: &mut Cursor) -> Read<Vec<Dates>> {
    let mut selectors = Vec::new();
    if matches!(cursor.0, [Year(_), ..]) && !begin_with_date(cursor.0) {
        selectors.push(years(cursor));
    }
    if begin_with_date(cursor.0) {
        selectors.push(date_ranges(cursor)?);
    }
    if matches!(cursor.0, [Token::Colon, Week, ..]) {
        cursor.skip(1);
    }
    if cursor.take(Week) {
        selectors.push(weeks(cursor)?);
    }
    selectors.iter().map(|selector| Dates::new(selector).ok_or(BAD_SYNTAX)).collect()
}

fn years(cursor: &mut Cursor) -> String {
    let mut text = String::new();
    loop {
        let (part, length) = match *cursor.0 {
            [Comma, Year(_), ..] => (",".into(), 1),
            [Year(first), Dash, Year(last), Slash, Number(step), ..] => (format!("{first}-{last}/{step}"), 5),
            [Year(first), Dash, Year(last), ..] => (format!("{first}-{last}"), 3),
            [Year(first), Plus, ..] => (format!("{first}+"), 2),
            [Year(year), ..] => (year.to_string(), 1),
            _ => return text,
        };
        text += &part;
        cursor.skip(length);
    }
}

fn weeks(cursor: &mut Cursor) -> Read<String> {
    let mut ranges = Vec::new();
    loop {
        let (range, length) = match *cursor.0 {
            [Number(first), Dash, Number(last), Slash, Number(step), ..] => {
                (format!("{first}-{last}/{step}"), 5)
            }
            [Number(first), Dash, Number(last), ..] if last < first => (format!("{first}-53,1-{last}"), 3),
            [Number(first), Dash, Number(last), ..] => (format!("{first}-{last}"), 3),
            [Number(week), ..] => (week.to_string(), 1),
            _ => return Err(BAD_SYNTAX),
        };
        ranges.push(range);
        cursor.skip(length);
        match cursor.0 {
            [Comma, Number(_), ..] => cursor.skip(1),
            [Comma, Week, ..] => cursor.skip(2),
            _ => return Ok(format!("week {}", ranges.join(","))),
        }
    }
}

/// One end of a range.
#[derive(Clone)]
struct Date {
    year: Option<i32>,
    /// None for Easter.
    month: Option<usize>,
    day: DayOfMonth,
    offset: String,
}

#[derive(Clone, PartialEq)]
enum DayOfMonth {
    NotGiven,
    Numbered(i32),
    /// Such as `Su[-1]`.
    Weekday(String),
}

impl Date {
    fn is_whole_month(&self) -> bool {
        self.month.is_some() && self.day == DayOfMonth::NotGiven
    }

    fn exists(&self) -> bool {
        const LEAP_YEAR: i32 = 2000;
        let (Some(month), &DayOfMonth::Numbered(day)) = (self.month, &self.day) else { return true };
        NaiveDate::from_ymd_opt(self.year.unwrap_or(LEAP_YEAR), month as u32 + 1, day as u32).is_some()
    }

    /// A whole month is written as its day `default`; the calendar takes day 31 for the last of any.
    fn write(&self, default: i32) -> String {
        let year = self.year.map_or_else(String::new, |year| format!("{year} "));
        let date = match (self.month.map(month_name), &self.day) {
            (None, _) => "easter".into(),
            (Some(month), DayOfMonth::NotGiven) => format!("{month} {default}"),
            (Some(month), DayOfMonth::Numbered(day)) => format!("{month} {day}"),
            (Some(month), DayOfMonth::Weekday(weekday)) => format!("{month} {weekday}"),
        };
        year + &date + &self.offset
    }
}

fn date_ranges(cursor: &mut Cursor) -> Read<String> {
    let mut ranges = Vec::new();
    let mut previous: Option<Date> = None;
    loop {
        let mut first = date(cursor, previous.as_ref())?;
        if first.is_whole_month() {
            // `2025 Jun,Jul`
            first.year = first.year.or(previous.and_then(|date| date.year));
        }
        if !first.exists() {
            return Err("it names a date that does not exist");
        }
        let last = if cursor.take(Dash) { date(cursor, Some(&first))? } else { first.clone() };
        let end = if cursor.take(Plus) { "+".into() } else { format!("-{}", last.write(31)) };
        ranges.push(first.write(1) + &end);
        let goes_on = match (cursor.0, &last.day) {
            ([Comma, rest @ ..], _) if begin_with_date(rest) => true,
            ([Comma, Number(_), Token::Am | Token::Pm, ..], _) => false,
            // `Dec 24,25`
            ([Comma, Number(next), ..], DayOfMonth::Numbered(day)) => next > day,
            _ => false,
        };
        if !goes_on {
            return Ok(ranges.join(","));
        }
        cursor.skip(1);
        previous = Some(last);
    }
}

/// A bare day is in the month of `previous`.
fn date(cursor: &mut Cursor, previous: Option<&Date>) -> Read<Date> {
    let mut year = None;
    if let [Year(given), ..] = *cursor.0 {
        year = Some(given);
        cursor.skip(1);
    }
    let follows_month = previous.is_some_and(Date::is_whole_month);
    let (month, mut day, length) = match (cursor.0, previous) {
        ([Easter, ..], _) => (None, DayOfMonth::NotGiven, 1),
        (&[Number(day), Month(month), ..], _) => (Some(month), DayOfMonth::Numbered(day), 2),
        // The numbers in `Jun-Aug 9-17` and `Jun 9am-5pm` are hours.
        (&[Month(month), Number(_), Dash, Number(_), ..], _) if follows_month => {
            (Some(month), DayOfMonth::NotGiven, 1)
        }
        (&[Month(month), Number(_), Token::Am | Token::Pm, ..], _) => (Some(month), DayOfMonth::NotGiven, 1),
        (&[Month(month), Number(day), ..], _) => (Some(month), DayOfMonth::Numbered(day), 2),
        (&[Month(month), ..], _) => (Some(month), DayOfMonth::NotGiven, 1),
        (
            &[Number(day), ..],
            Some(&Date { year: same_year, month: Some(month), day: DayOfMonth::Numbered(before), .. }),
        ) => {
            // `Dec 28-03` runs into the next month.
            let month = month + usize::from(day < before);
            year = same_year.map(|year| year + i32::from(month == 12));
            (Some(month % 12), DayOfMonth::Numbered(day), 1)
        }
        _ => return Err(BAD_SYNTAX),
    };
    cursor.skip(length);
    if day == DayOfMonth::NotGiven && month.is_some() && names_one_day(cursor.0, previous) {
        day = DayOfMonth::Weekday(of_month(cursor)?);
    }
    let mut offset = String::new();
    if let [sign @ (Plus | Dash), Weekday(weekday), ..] = *cursor.0
        && (month.is_none() || day != DayOfMonth::NotGiven)
    {
        offset = format!("{}{}", if sign == Plus { '+' } else { '-' }, weekday_name(weekday));
        cursor.skip(2);
    }
    Ok(Date { year, month, day, offset: offset + &day_offset(cursor) })
}

/// `Su[-1]` is one day in `Mar Su[-1]-Oct 15` and `Jan 1, May Su[-1]`, but one in each month in `Mar-May Su[-1]`.
fn names_one_day(tokens: &[Token], previous: Option<&Date>) -> bool {
    let [Weekday(_), OpenBracket, ..] = tokens else { return false };
    let Some(close) = tokens.iter().position(|&token| token == Token::CloseBracket) else { return false };
    let after = match &tokens[close + 1..] {
        [Plus | Dash, Number(_), Days, after @ ..] | after => after,
    };
    previous.is_some_and(|date| !date.is_whole_month())
        || matches!(after, [Dash | Comma, rest @ ..] if begin_with_date(rest))
}
