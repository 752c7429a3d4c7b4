//! Core errors and panics as JavaScript errors with a `code`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::bindgen_prelude::JsObjectValue;
use napi::{Env, JsValue};
use napi_derive::napi;
use triprec_core::{Cause, Code, Demand, Error, NoRoute, Part, Result};

/// The fields of an error from this module. In `message`, places appear as `place #7`.
#[napi(object, object_from_js = false)]
pub struct Failure {
    pub code: &'static str,
    pub message: String,
    /// With `BUDGET_TOO_SMALL`: a budget that would do, and the least if `noRoute.leastIsProved`.
    pub least_budget: Option<f64>,
    /// The message in pieces, if it names a place or a time, for a caller who knows their names and unit.
    pub parts: Option<Vec<MessagePart>>,
    pub no_route: Option<NoRouteDetails>,
}

/// Has one of these. A booking or a break is its index in the query. A file or a line comes with its text.
#[napi(object, object_from_js = false)]
#[derive(Default)]
pub struct MessagePart {
    pub text: Option<String>,
    pub place: Option<u32>,
    pub time: Option<f64>,
    pub file: Option<String>,
    pub line: Option<f64>,
    pub booking: Option<u32>,
    pub r#break: Option<u32>,
}

/// Why there is no route.
#[napi(object, object_from_js = false)]
pub struct NoRouteDetails {
    #[napi(
        ts_type = "'budget' | 'closed' | 'no-way' | 'no-position' | 'avoided' | 'limit' | 'required' | 'order' | 'booking' | 'break' | 'timetable' | 'unknown'"
    )]
    pub cause: &'static str,
    /// The places at fault.
    pub places: Vec<u32>,
    /// The indices of the bookings at fault.
    pub bookings: Vec<u32>,
    /// The day at fault, from 0.
    pub day: Option<u32>,
    /// Whether it is proved that there is no route.
    pub proved: bool,
    pub least_is_proved: bool,
}

impl From<NoRoute> for NoRouteDetails {
    fn from(NoRoute { cause, places, day, proved, least_is_proved, .. }: NoRoute) -> Self {
        let demands = match &cause {
            Cause::Demands(demands) => demands.clone(),
            Cause::BookedOutside { index, .. } => vec![Demand::Booking(*index)],
            _ => Vec::new(),
        };
        let booking =
            |demand: &Demand| if let Demand::Booking(index) = demand { Some(*index as u32) } else { None };
        let bookings: Vec<u32> = demands.iter().filter_map(booking).collect();
        let cause = match cause {
            Cause::Demands(_) | Cause::BookedOutside { .. } => match demands.first() {
                _ if !bookings.is_empty() => "booking",
                _ if demands.iter().any(|demand| matches!(demand, Demand::Break(_))) => "break",
                Some(Demand::Named("keepOrder")) => "order",
                Some(Demand::Named(_)) => "limit",
                Some(Demand::Avoid(_)) => "avoided",
                _ => "required",
            },
            Cause::Budget { .. } | Cause::FitsNoDay => "budget",
            Cause::Closed { .. } => "closed",
            Cause::NoWay | Cause::OutOfReach => "no-way",
            Cause::NoPosition => "no-position",
            Cause::Avoided => "avoided",
            Cause::OverLimit { .. } | Cause::UnderLimit { .. } | Cause::Limits(_) => "limit",
            Cause::RequiredTogether => "required",
            Cause::Order => "order",
            Cause::Timetable => "timetable",
            Cause::Unknown => "unknown",
        };
        let places = places.into_iter().flatten().map(|place| place as u32).collect();
        Self { cause, places, bookings, day: day.map(|day| day as u32), proved, least_is_proved }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let part = |part: &Part| match part {
            Part::Text(text) => MessagePart { text: Some(text.clone()), ..MessagePart::default() },
            Part::Place(place) => MessagePart { place: Some(*place as u32), ..MessagePart::default() },
            Part::Booking(index) => MessagePart { booking: Some(*index as u32), ..MessagePart::default() },
            Part::Break(index) => MessagePart { r#break: Some(*index as u32), ..MessagePart::default() },
            Part::File(file) => {
                MessagePart { text: Some(file.clone()), file: Some(file.clone()), ..MessagePart::default() }
            }
            Part::Line(line) => MessagePart {
                text: Some(format!("line {line}")),
                line: Some(*line as f64),
                ..MessagePart::default()
            },
            Part::Time(time) => MessagePart { time: Some(*time), ..MessagePart::default() },
        };
        Self {
            code: error.code.as_str(),
            message: error.to_string(),
            least_budget: error.no_route.as_ref().and_then(|failure| failure.least_budget),
            parts: (error.parts.len() > 1).then(|| error.parts.iter().map(part).collect()),
            no_route: error.no_route.map(|failure| NoRouteDetails::from(*failure)),
        }
    }
}

pub fn to_js(env: &Env, error: Error) -> napi::Error {
    let Failure { code, message, least_budget, parts, no_route } = error.into();
    let build = || {
        let mut object = env.create_error(napi::Error::from_reason(message))?;
        object.set_named_property("code", code)?;
        least_budget.map(|least| object.set_named_property("leastBudget", least)).transpose()?;
        parts.map(|parts| object.set_named_property("parts", parts)).transpose()?;
        no_route.map(|details| object.set_named_property("noRoute", details)).transpose()?;
        Ok(napi::Error::from(object.to_unknown()))
    };
    build().unwrap_or_else(|failed| failed)
}

pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::new(
            Code::Internal,
            format!("triprec failed inside: {}. Please report this.", text.unwrap_or("no reason")),
        ))
    })
}

/// Runs `work` on the calling thread.
pub fn guarded<T>(env: &Env, work: impl FnOnce() -> Result<T>) -> napi::Result<T> {
    catch_panic(work).map_err(|error| to_js(env, error))
}
