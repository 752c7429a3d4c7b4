//! Splits a value into tokens, whatever its spacing, case and punctuation.

use super::{BAD_SYNTAX, Read, words};
use crate::city::hours::rules::State;
use crate::city::hours::sun::SunEvent;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token {
    /// Up to three digits.
    Number(i32),
    Year(i32),
    /// Hours and minutes.
    Clock(i32, i32),
    Am,
    Pm,
    Sun(SunEvent),
    AllDay,
    /// From 0, which is Monday.
    Weekday(usize),
    /// One bit for each, from Monday.
    Weekdays(u8),
    PublicHoliday,
    SchoolHoliday,
    /// From 0, which is January.
    Month(usize),
    Easter,
    Week,
    /// The word in `+2 days`.
    Days,
    State(State),
    Comment,
    Dash,
    Plus,
    Slash,
    Colon,
    Comma,
    Semicolon,
    Fallback,
    OpenBracket,
    CloseBracket,
    OpenParenthesis,
    CloseParenthesis,
}

/// The tokens that are still to be read.
pub struct Cursor<'a>(pub &'a [Token]);

impl Cursor<'_> {
    pub fn skip(&mut self, count: usize) {
        self.0 = &self.0[count..];
    }

    pub fn take(&mut self, token: Token) -> bool {
        let is_next = self.0.first() == Some(&token);
        self.skip(usize::from(is_next));
        is_next
    }

    /// `+2 days` or `-1 day`.
    pub fn take_day_offset(&mut self) -> Option<i32> {
        let [sign @ (Token::Plus | Token::Dash), Token::Number(days), Token::Days, ..] = *self.0 else {
            return None;
        };
        self.skip(3);
        Some(if sign == Token::Plus { days } else { -days })
    }
}

const QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];

pub fn split(text: &str) -> Read<Vec<Token>> {
    let text: String = text.to_lowercase().chars().map(narrow).collect();
    let mut rest = text.as_str();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (token, length) = if let Some(phrase) = words::phrase(rest) {
            phrase
        } else if first.is_ascii_digit() {
            number(rest).map(|(token, length)| (Some(token), length))?
        } else if first.is_alphabetic() {
            let length = rest.find(|letter: char| !letter.is_alphabetic()).unwrap_or(rest.len());
            (words::word(&rest[..length])?, length)
        } else if let Some(comment) = rest.strip_prefix(QUOTES) {
            let (_, after) = comment.split_once(QUOTES).ok_or("a comment has no closing quotation mark")?;
            (Some(Token::Comment), rest.len() - after.len())
        } else if first == '\n' && tokens.last().is_some_and(|last| ends_a_rule(*last)) {
            (Some(Token::Semicolon), 1)
        } else {
            (mark(first)?, first.len_utf8())
        };
        tokens.extend(token);
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// A new line after times begins a rule, but one after days does not.
fn ends_a_rule(token: Token) -> bool {
    use Token::{AllDay, Am, Clock, Comment, Number, Plus, Pm, State, Sun};
    matches!(token, Clock(..) | Number(_) | Am | Pm | Sun(_) | Plus | AllDay | State(_) | Comment)
}

/// East Asian keyboards give full-width forms of the ASCII characters.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - u32::from('！')) as u8 + b'!'),
        _ => character,
    }
}

fn mark(character: char) -> Read<Option<Token>> {
    Ok(Some(match character {
        '-' | '‐'..='―' | '−' | '~' | '〜' => Token::Dash,
        '+' => Token::Plus,
        '/' => Token::Slash,
        ':' => Token::Colon,
        ',' | '&' | '、' => Token::Comma,
        ';' => Token::Semicolon,
        '[' => Token::OpenBracket,
        ']' => Token::CloseBracket,
        '(' => Token::OpenParenthesis,
        ')' => Token::CloseParenthesis,
        '.' | '\u{200b}'..='\u{200f}' | '\u{feff}' => return Ok(None),
        _ if character.is_whitespace() => return Ok(None),
        _ => return Err(BAD_SYNTAX),
    }))
}

/// A number, a year, or a time such as `9:30`, `9.30` or `9h30`, and its length.
fn number(text: &str) -> Read<(Token, usize)> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let value = |digits: &str| digits.parse().map_err(|_| BAD_SYNTAX);
    let (whole, rest) = text.split_at(digits(text));
    match (whole.len(), rest.strip_prefix([':', '.', 'h']).filter(|rest| digits(rest) == 2)) {
        (1..=2, Some(minutes)) => Ok((Token::Clock(value(whole)?, value(&minutes[..2])?), whole.len() + 3)),
        (1..=3, _) => {
            // The `th` of `Dec 25th` is no Thursday.
            let word = rest.split(|letter: char| !letter.is_alphabetic()).next();
            let suffix = if matches!(word, Some("st" | "nd" | "rd" | "th")) { 2 } else { 0 };
            Ok((Token::Number(value(whole)?), whole.len() + suffix))
        }
        // Other numbers of four digits are times without their colon more often than years.
        (4, _) if whole.starts_with("20") => Ok((Token::Year(value(whole)?), 4)),
        _ => Err(BAD_SYNTAX),
    }
}
