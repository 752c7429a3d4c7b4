//! What is wrong with a traveller's own stops.

use napi_derive::napi;
use triprec_core::planning::{self, FaultKind};

#[napi(object, object_from_js = false)]
pub struct Fault {
    #[napi(
        ts_type = "'closed' | 'no-way' | 'missed-booking' | 'missed-break' | 'over-budget' | 'missing' | 'avoided' | 'visited' | 'repeated' | 'out-of-order' | 'category-cap' | 'over-spend' | 'stop-count'"
    )]
    pub code: &'static str,
    /// From 0.
    pub day: Option<u32>,
    /// The row of the stop at fault.
    pub stop: Option<u32>,
    /// The booking or the break that is missed, or the place that is missing.
    pub index: Option<u32>,
    /// The minutes or the money by which a bound is missed; a category's cap; or the number of stops.
    pub amount: f64,
}

impl From<planning::Fault> for Fault {
    fn from(planning::Fault { kind, day, stop, amount }: planning::Fault) -> Self {
        let (code, index) = match kind {
            FaultKind::Closed => ("closed", None),
            FaultKind::NoWay => ("no-way", None),
            FaultKind::MissedBooking(index) => ("missed-booking", Some(index)),
            FaultKind::MissedBreak(index) => ("missed-break", Some(index)),
            FaultKind::OverBudget => ("over-budget", None),
            FaultKind::Missing(place) => ("missing", Some(place)),
            FaultKind::Avoided => ("avoided", None),
            FaultKind::Visited => ("visited", None),
            FaultKind::Repeated => ("repeated", None),
            FaultKind::OutOfOrder => ("out-of-order", None),
            FaultKind::OverCap => ("category-cap", None),
            FaultKind::OverSpend => ("over-spend", None),
            FaultKind::StopCount => ("stop-count", None),
        };
        let [day, stop, index] = [day, stop, index].map(|value| value.map(|value| value as u32));
        Self { code, day, stop, index, amount }
    }
}
