//! The words of the syntax, and others that people use for them.

use super::tokens::Token;
use super::{BAD_SYNTAX, Read};
use crate::city::hours::days::EVERY_WEEKDAY;
use crate::city::hours::rules::State;
use crate::city::hours::sun::SunEvent;

// Short forms that differ between languages are left out: `Do` is Thursday or Sunday, and `Mar` is March or Tuesday.
const WEEKDAYS: [&str; 7] = [
    "mo mon monday mondays montag montags lundi lunes lunedì пн 月",
    "tu tue tues tuesday tuesdays dienstag dienstags mardi martes martedì вт 火",
    "we wed weds wednesday wednesdays mi mittwoch mittwochs mercredi miércoles mercoledì ср 水",
    "th thu thur thurs thursday thursdays donnerstag donnerstags jeudi jueves giovedì чт 木",
    "fr fri friday fridays freitag freitags vendredi viernes venerdì пт 金",
    "sa sat saturday saturdays samstag samstags samedi sábado sabato сб 土",
    "su sun sunday sundays sonntag sonntags dimanche domingo domenica вс 日",
];

const MONTHS: [&str; 12] = [
    "jan january januar",
    "feb february februar",
    "mar march märz",
    "apr april",
    "may mai",
    "jun june juni",
    "jul july juli",
    "aug august",
    "sep sept september",
    "oct october okt oktober",
    "nov november",
    "dec december dez dezember",
];

const PHRASES: [(&str, Token); 16] = [
    ("||", Token::Fallback),
    ("24/7", Token::AllDay),
    ("24x7", Token::AllDay),
    ("24 hours", Token::AllDay),
    ("24 hrs", Token::AllDay),
    ("all day", Token::AllDay),
    ("a.m", Token::Am),
    ("p.m", Token::Pm),
    ("every day", Token::Weekdays(EVERY_WEEKDAY)),
    ("7 days a week", Token::Weekdays(EVERY_WEEKDAY)),
    ("public holiday", Token::PublicHoliday),
    ("bank holiday", Token::PublicHoliday),
    ("school holiday", Token::SchoolHoliday),
    ("by appointment only", Token::Comment),
    ("on appointment", Token::Comment),
    ("by appointment", Token::Comment),
];

pub fn weekday_name(weekday: usize) -> &'static str {
    &WEEKDAYS[weekday][..2]
}

pub fn month_name(month: usize) -> &'static str {
    &MONTHS[month][..3]
}

/// The phrase that `text` begins with, and its length with any plural `s`.
pub fn phrase(text: &str) -> Option<(Option<Token>, usize)> {
    let &(phrase, token) = PHRASES.iter().find(|(phrase, _)| text.starts_with(phrase))?;
    let is_plural = phrase.ends_with("holiday") && text[phrase.len()..].starts_with('s');
    Some((Some(token), phrase.len() + usize::from(is_plural)))
}

/// None for a word that adds nothing.
pub fn word(word: &str) -> Read<Option<Token>> {
    let among = |lists: &[&str]| lists.iter().position(|names| names.split(' ').any(|name| name == word));
    Ok(Some(match word {
        "off" | "closed" | "geschlossen" | "ruhetag" | "fermé" | "cerrado" | "chiuso" => {
            Token::State(State::Closed)
        }
        "open" => Token::State(State::Open),
        "unknown" => Token::State(State::Unknown),
        "ph" | "holiday" | "holidays" | "feiertag" | "feiertage" | "feiertags" => Token::PublicHoliday,
        "sh" => Token::SchoolHoliday,
        "daily" | "everyday" | "täglich" => Token::Weekdays(EVERY_WEEKDAY),
        "weekday" | "weekdays" => Token::Weekdays(0b001_1111),
        "weekend" | "weekends" => Token::Weekdays(0b110_0000),
        "dawn" => Token::Sun(SunEvent::Dawn),
        "sunrise" => Token::Sun(SunEvent::Sunrise),
        "sunset" | "sundown" => Token::Sun(SunEvent::Sunset),
        "dusk" => Token::Sun(SunEvent::Dusk),
        "noon" => Token::Clock(12, 0),
        "midnight" => Token::Clock(0, 0),
        "always" | "nonstop" => Token::AllDay,
        "late" => Token::Plus,
        "am" => Token::Am,
        "pm" => Token::Pm,
        "easter" => Token::Easter,
        "week" => Token::Week,
        "day" | "days" => Token::Days,
        "to" | "till" | "until" | "through" | "thru" | "bis" | "à" | "au" => Token::Dash,
        "and" | "und" | "et" => Token::Comma,
        "from" | "on" | "von" | "de" | "du" | "h" | "hs" | "hrs" | "uhr" => return Ok(None),
        _ => among(&WEEKDAYS)
            .map(Token::Weekday)
            .or_else(|| among(&MONTHS).map(Token::Month))
            .ok_or(BAD_SYNTAX)?,
    }))
}
