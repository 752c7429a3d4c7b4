//! Rules as they are written, and what they mean for a visitor.

use super::days::Days;
use super::times::Span;

/// When a visit may be planned on days that are named without any times, as in `Mo "by appointment"`.
const DAYTIME: Span = Span::within_a_day(9 * 60, 18 * 60);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Semicolon,
    Comma,
    /// `||`
    Fallback,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    /// `unknown`, or a comment without `open` or `off`.
    Unknown,
    Closed,
}

pub struct WrittenRule {
    pub after: Separator,
    pub days: Days,
    pub spans: Vec<Span>,
    pub state: State,
}

impl WrittenRule {
    fn is_vague(&self) -> bool {
        self.state == State::Unknown && self.spans.is_empty()
    }

    fn is_a_remark(&self) -> bool {
        self.is_vague() && !self.days.are_named()
    }
}

/// What a rule does to the hours that the rules before it gave.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Replace,
    Add,
    FillGaps,
    Close,
}

#[derive(Debug)]
pub struct Rule {
    pub days: Days,
    pub spans: Vec<Span>,
    pub effect: Effect,
    pub may_pass_midnight: bool,
}

impl Rule {
    fn new(days: Days, mut spans: Vec<Span>, effect: Effect, is_certain: bool) -> Self {
        spans.iter_mut().for_each(|span| span.is_certain &= is_certain);
        Self { may_pass_midnight: spans.iter().any(Span::may_pass_midnight), days, spans, effect }
    }
}

pub fn interpret(mut written: Vec<WrittenRule>) -> Result<Vec<Rule>, &'static str> {
    let all_in_doubt = written.iter().any(|rule| rule.is_a_remark() && rule.after != Separator::Fallback);
    // `|| closed` only says what holds anyway.
    written.retain(|rule| {
        !rule.is_a_remark() && (rule.after, rule.state) != (Separator::Fallback, State::Closed)
    });
    if written.is_empty() {
        return Err("it names no days or times");
    }
    let gives_times = written.iter().any(|rule| rule.state != State::Closed && !rule.is_vague());
    let mut rules = Vec::with_capacity(written.len());
    if written.iter().all(|rule| rule.state == State::Closed) {
        // `Mo off` means that the place opens on other days, at hours that are not given.
        rules.push(Rule::new(Days::default(), vec![Span::ALL_DAY], Effect::Add, false));
    }
    for WrittenRule { after, days, mut spans, state } in written {
        let follows_named_days = rules.last().is_some_and(|rule| rule.days.are_named());
        let effect = match (state, after) {
            (State::Closed, _) => Effect::Close,
            (_, Separator::Fallback) => Effect::FillGaps,
            (_, Separator::Semicolon) if days.are_named() || !follows_named_days => Effect::Replace,
            _ => Effect::Add,
        };
        if spans.is_empty() {
            spans.extend(match state {
                State::Unknown if gives_times => None,
                State::Unknown => Some(DAYTIME),
                State::Open | State::Closed => Some(Span::ALL_DAY),
            });
        }
        rules.push(Rule::new(days, spans, effect, state == State::Open && !all_in_doubt));
    }
    Ok(rules)
}
