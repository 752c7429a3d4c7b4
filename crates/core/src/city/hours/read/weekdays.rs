//! Reads a list of weekdays and holidays, such as `Mo-We, Su[1], PH`.

use super::tokens::{Cursor, Token};
use super::words::weekday_name;
use super::{BAD_SYNTAX, Read};
use crate::city::hours::days::{Dates, Weekdays};

pub fn begin(tokens: &[Token]) -> bool {
    matches!(tokens, [Token::Weekday(_) | Token::Weekdays(_), ..]) || begin_with_holiday(tokens)
}

fn begin_with_holiday(tokens: &[Token]) -> bool {
    matches!(tokens, [Token::PublicHoliday | Token::SchoolHoliday, ..])
}

pub fn read(cursor: &mut Cursor) -> Read<Weekdays> {
    let mut weekdays = Weekdays::default();
    loop {
        let is_holiday = begin_with_holiday(cursor.0);
        add_item(cursor, &mut weekdays)?;
        match cursor.0 {
            [Token::Comma | Token::Slash | Token::Plus, rest @ ..] if begin(rest) => cursor.skip(1),
            rest if !begin(rest) => return Ok(weekdays),
            rest if is_holiday == begin_with_holiday(rest) => {}
            _ if weekdays.plain == 0 && weekdays.of_month.is_empty() => weekdays.holidays_only = true,
            _ => return Err("it is not clear whether holidays after a weekday are meant as well, or only"),
        }
    }
}

fn add_item(cursor: &mut Cursor, weekdays: &mut Weekdays) -> Read<()> {
    match *cursor.0 {
        [Token::Weekday(first), Token::Dash, Token::Weekday(last), ..] => {
            (0..=(last + 7 - first) % 7).for_each(|step| weekdays.plain |= 1 << ((first + step) % 7));
            cursor.skip(3);
        }
        [Token::Weekday(_), Token::OpenBracket, ..] => {
            let selector = of_month(cursor)? + &day_offset(cursor);
            weekdays.of_month.push(Dates::new(&selector).ok_or(BAD_SYNTAX)?);
        }
        [token, ..] => {
            cursor.skip(1);
            match token {
                Token::Weekday(weekday) => weekdays.plain |= 1 << weekday,
                Token::Weekdays(several) => weekdays.plain |= several,
                Token::PublicHoliday => weekdays.public_holidays.push(cursor.take_day_offset().unwrap_or(0)),
                Token::SchoolHoliday => weekdays.school_holidays = true,
                _ => return Err(BAD_SYNTAX),
            }
        }
        [] => return Err(BAD_SYNTAX),
    }
    Ok(())
}

/// A weekday such as `Su[1,-1]`, in the strict syntax.
pub fn of_month(cursor: &mut Cursor) -> Read<String> {
    let [Token::Weekday(weekday), Token::OpenBracket, ..] = *cursor.0 else { return Err(BAD_SYNTAX) };
    cursor.skip(2);
    let mut text = format!("{}[", weekday_name(weekday));
    while !cursor.take(Token::CloseBracket) {
        match cursor.0.first() {
            Some(Token::Number(nth)) => text += &nth.to_string(),
            Some(Token::Dash) => text.push('-'),
            Some(Token::Comma) => text.push(','),
            _ => return Err(BAD_SYNTAX),
        }
        cursor.skip(1);
    }
    Ok(text + "]")
}

/// An offset such as `+2 days` in the strict syntax, or nothing.
pub fn day_offset(cursor: &mut Cursor) -> String {
    cursor.take_day_offset().map_or_else(String::new, |days| format!(" {days:+} days"))
}
