//! Reads OpenStreetMap's `opening_hours` syntax as people write it. What could mean two things is refused.

mod dates;
mod times;
mod tokens;
mod weekdays;
mod words;

use self::tokens::{Cursor, Token};
use super::days::Days;
use super::rules::{Rule, Separator, State, WrittenRule, interpret};
use crate::limits;

/// The error says why a value is refused.
type Read<T> = Result<T, &'static str>;

const BAD_SYNTAX: &str = "it is not in OpenStreetMap's opening_hours syntax";
const NO_SEPARATOR: &str = "it is not clear where one rule ends; put a semicolon between rules";

pub fn rules(text: &str) -> Read<Vec<Rule>> {
    if text.len() > limits::HOURS_LENGTH {
        return Err("it is longer than 1,000 bytes");
    }
    let tokens = tokens::split(text)?;
    let mut cursor = Cursor(&tokens);
    let mut written = Vec::new();
    let mut after = Separator::Semicolon;
    while let Some(&token) = cursor.0.first() {
        after = match token {
            Token::Semicolon => Separator::Semicolon,
            Token::Comma => Separator::Comma,
            Token::Fallback => Separator::Fallback,
            _ => {
                written.push(rule(&mut cursor, after)?);
                continue;
            }
        };
        cursor.skip(1);
    }
    interpret(written)
}

/// Reads up to the next separator. The parts of a rule may come in any order, but each only once.
fn rule(cursor: &mut Cursor, after: Separator) -> Read<WrittenRule> {
    let (mut days, mut spans, mut state) = (Days::default(), Vec::new(), None);
    let (mut has_comment, mut days_follow_times) = (false, false);
    loop {
        let has_only_days = spans.is_empty() && state.is_none() && !has_comment;
        match *cursor.0 {
            // `Mo-Fr, 09:00-17:00`
            [Token::Comma, ..] if has_only_days && times::begin(&cursor.0[1..]) => cursor.skip(1),
            // `Dec 25, Su off` is a list, but `Jun-Aug, Su 10:00-12:00` is not.
            [Token::Comma, _, ..] if has_only_days => return Err("it joins dates and weekdays with a comma"),
            [] | [Token::Semicolon | Token::Comma | Token::Fallback, ..] => break,
            [Token::Colon, ..] => cursor.skip(1),
            [Token::Comment, ..] => {
                has_comment = true;
                cursor.skip(1);
            }
            [Token::State(given), ..] if state.is_none() => {
                state = Some(given);
                cursor.skip(1);
            }
            _ if dates::begin(cursor.0) && days.dates.is_empty() => {
                days.dates = dates::read(cursor)?;
                days_follow_times |= !spans.is_empty();
            }
            _ if weekdays::begin(cursor.0) && days.weekdays.is_none() => {
                days.weekdays = Some(weekdays::read(cursor)?);
                days_follow_times |= !spans.is_empty();
            }
            _ if times::begin(cursor.0) && spans.is_empty() => spans = times::read(cursor)?,
            _ if dates::begin(cursor.0) || weekdays::begin(cursor.0) || times::begin(cursor.0) => {
                return Err(NO_SEPARATOR);
            }
            _ => return Err(BAD_SYNTAX),
        }
    }
    let says_nothing = spans.is_empty() && state.is_none() && !has_comment;
    if says_nothing && (after == Separator::Comma || !days.are_named()) {
        // `Mo-Sa 10:00-18:00, PH` does not mean all day.
        return Err(BAD_SYNTAX);
    }
    if days_follow_times && state == Some(State::Closed) {
        // `10:00-18:00 Mo off`
        return Err(NO_SEPARATOR);
    }
    let state = state.unwrap_or(if has_comment { State::Unknown } else { State::Open });
    Ok(WrittenRule { after, days, spans, state })
}
