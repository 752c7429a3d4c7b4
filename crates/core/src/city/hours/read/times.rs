//! Reads a list of times, such as `9:30-12:00, 2pm-sunset`.

use super::tokens::{Cursor, Token};
use super::{BAD_SYNTAX, Read};
use crate::city::hours::MINUTES_A_DAY;
use crate::city::hours::times::{Span, Time};

const NOON: i32 = MINUTES_A_DAY / 2;

/// How much a time says about its half of the day.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// `9`
    Hour,
    /// `9:00`, or the sun
    Full,
    /// `9pm`
    AmOrPm,
}

pub fn begin(tokens: &[Token]) -> bool {
    match tokens {
        [Token::Number(_), Token::Month(_), ..] => false,
        [Token::Number(_) | Token::Clock(..) | Token::Sun(_) | Token::AllDay, ..] => true,
        _ => matches!(tokens, [Token::OpenParenthesis, Token::Sun(_), ..]),
    }
}

pub fn read(cursor: &mut Cursor) -> Read<Vec<Span>> {
    let mut spans = vec![span(cursor)?];
    loop {
        match cursor.0 {
            [Token::Comma | Token::Slash, rest @ ..] if begin(rest) => cursor.skip(1),
            rest if begin(rest) => {}
            _ => return Ok(spans),
        }
        spans.push(span(cursor)?);
    }
}

fn span(cursor: &mut Cursor) -> Read<Span> {
    if cursor.take(Token::AllDay) {
        return Ok(Span::ALL_DAY);
    }
    let start = time(cursor)?;
    if matches!(start.0, Time::Clock(MINUTES_A_DAY..)) {
        return Err("a time begins after the end of its day");
    }
    let has_dash = cursor.take(Token::Dash);
    if cursor.take(Token::Plus) {
        return Ok(Span::new(start.0, None));
    }
    if !has_dash {
        return Err("a time has no end");
    }
    let end = time(cursor)?;
    if is_ambiguous(start, end) {
        return Err("it is not clear whether a time is before or after noon");
    }
    let mut span = Span::new(start.0, Some(end.0));
    // `18:00-22:00+` may go on for longer, which no plan can count on.
    cursor.take(Token::Plus);
    if let [Token::Slash, Token::Number(_) | Token::Clock(..), rest @ ..] = cursor.0
        && !matches!(rest, [Token::Dash | Token::Plus | Token::Am | Token::Pm, ..])
    {
        // `10:00-16:00/90` lets people in every 90 minutes only.
        span.is_certain = false;
        cursor.skip(2);
    }
    Ok(span)
}

/// `11-8` hardly ends at eight the next morning, and `7-10pm` may begin at either seven.
fn is_ambiguous((start, start_form): (Time, Form), (end, end_form): (Time, Form)) -> bool {
    let (Time::Clock(start), Time::Clock(end)) = (start, end) else { return false };
    let could_be_pm = |minute: i32| (60..NOON).contains(&minute);
    match (start_form, end_form) {
        (Form::Full, Form::Full) | (Form::AmOrPm, Form::AmOrPm) => false,
        (_, Form::AmOrPm) => could_be_pm(start) && start + NOON < end,
        _ => could_be_pm(end) && end <= start && start < end + NOON,
    }
}

fn time(cursor: &mut Cursor) -> Read<(Time, Form)> {
    use Token::{Clock, CloseParenthesis, Dash, Number, OpenParenthesis, Plus, Sun};
    let (hour, minute, form) = match *cursor.0 {
        [Sun(event), ..] => {
            cursor.skip(1);
            return Ok((Time::Sun(event, 0), Form::Full));
        }
        [
            OpenParenthesis,
            Sun(event),
            sign @ (Plus | Dash),
            Clock(hour @ ..12, minute),
            CloseParenthesis,
            ..,
        ] => {
            cursor.skip(5);
            let after = (hour * 60 + minute) * if sign == Plus { 1 } else { -1 };
            return Ok((Time::Sun(event, after), Form::Full));
        }
        [Clock(hour, minute @ ..60), ..] => (hour, minute, Form::Full),
        [Number(hour), ..] => (hour, 0, Form::Hour),
        _ => return Err(BAD_SYNTAX),
    };
    cursor.skip(1);
    let (hour, form) = match (hour, cursor.take(Token::Am), cursor.take(Token::Pm)) {
        (..=12, true, false) => (hour % 12, Form::AmOrPm),
        (..=23, false, true) => (hour % 12 + 12, Form::AmOrPm),
        (_, false, false) if hour * 60 + minute <= 2 * MINUTES_A_DAY => (hour, form),
        _ => return Err(BAD_SYNTAX),
    };
    Ok((Time::Clock(hour * 60 + minute), form))
}
