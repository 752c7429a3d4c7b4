//! Says what a traveller should know of a trip, and why there is none.

pub mod conflict;
mod early_end;
pub mod no_trip;
mod paths;

use super::context::Context;
use super::rules::{RULES, rides};
use super::trip::{Absence, Findings, Role, Stop, Trip};
use crate::problem::Window;

/// A trip of the planner's own, which has also to account for the rules that it bends and the time that it leaves.
pub fn planned(context: &Context, stops: Vec<Stop>, score: f64) -> Trip {
    let mut findings = Findings::default();
    let rules = if context.terms.is_real { RULES } else { &[] };
    rules.iter().for_each(|rule| rule.bends(context, &stops, &mut findings));
    Trip { early_ends: early_end::of(context, &stops), ..reviewed(context, stops, score, findings) }
}

/// The trip with these stops, and what the rules find in it beside `findings`. It claims no proof.
pub fn reviewed(context: &Context, stops: Vec<Stop>, score: f64, mut findings: Findings) -> Trip {
    let (query, places) = (context.query, context.places);
    RULES.iter().for_each(|rule| rule.review(context, &stops, &mut findings));
    findings.remarks.sort_by_key(|remark| remark.stop);
    findings.faults.sort_by_key(|fault| (fault.day.unwrap_or(usize::MAX), fault.stop.unwrap_or(usize::MAX)));
    let is_unknown = |&index: &usize| {
        let Stop { location, role, day, timing, .. } = stops[index];
        let visit = Window { open: timing.begin(), close: timing.departure() };
        let is_sure = |place| places.hours.vouch_for(place, &places.data, &query.days[day].clock, visit);
        let is_timed =
            !query.days[day].clock.is_empty() && timing.stay > 0.0 && !matches!(role, Role::Booking(_));
        is_timed && !location.place().is_none_or(is_sure)
    };
    let absent = query.why_not.iter().filter(|&&place| stops.iter().all(|stop| stop.place() != Some(place)));
    let (paths, ride_paths) = query.wants_paths.then(|| paths::of(places, &stops)).unzip();
    Trip {
        left_out: absent.map(|&place| (place, absence(context, &stops, place))).collect(),
        unknown_hours: (0..stops.len()).filter(is_unknown).collect(),
        paths,
        ride_paths: ride_paths.unwrap_or_default(),
        lapses: rides::lapses(context),
        early_ends: Vec::new(),
        optimal: false,
        remarks: findings.remarks,
        faults: findings.faults,
        stops,
        score,
    }
}

fn absence(context: &Context, stops: &[Stop], place: usize) -> Absence {
    RULES.iter().find_map(|rule| rule.excludes(context, stops, place)).unwrap_or(Absence::Outscored)
}
