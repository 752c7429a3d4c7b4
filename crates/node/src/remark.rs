//! What a traveller should know about a stop.

use napi_derive::napi;
use triprec_core::planning::{self, RemarkKind};

#[napi(object, object_from_js = false)]
pub struct Remark {
    #[napi(
        ts_type = "'long-walk' | 'long-wait' | 'moved-overnight' | 'booked-while-closed' | 'shut-gate' | 'last-ride' | 'wait-for-ride' | 'off-hours' | 'no-meal-time' | 'repeated-meal' | 'too-alike' | 'crowded' | 'tight-booking'"
    )]
    pub kind: &'static str,
    /// The row of the stop.
    pub stop: u32,
    /// The length of the walk, the wait or the move, or the time to spare. Zero for the other kinds.
    pub minutes: f64,
}

impl From<&planning::Remark> for Remark {
    fn from(&planning::Remark { kind, stop, minutes }: &planning::Remark) -> Self {
        let kind = match kind {
            RemarkKind::LongWalk => "long-walk",
            RemarkKind::LongWait => "long-wait",
            RemarkKind::MovedOvernight => "moved-overnight",
            RemarkKind::BookedWhileClosed => "booked-while-closed",
            RemarkKind::ShutGate => "shut-gate",
            RemarkKind::LastRide => "last-ride",
            RemarkKind::WaitForRide => "wait-for-ride",
            RemarkKind::OffHours => "off-hours",
            RemarkKind::NoMealTime => "no-meal-time",
            RemarkKind::RepeatedMeal => "repeated-meal",
            RemarkKind::TooAlike => "too-alike",
            RemarkKind::Crowded => "crowded",
            RemarkKind::TightBooking => "tight-booking",
        };
        Self { kind, stop: stop as u32, minutes }
    }
}
