//! Rides by a timetable. The search has their typical times, and a leg is ridden where that costs less than the walk.

use super::time::LONG_WAIT;
use super::*;
use crate::city::transit::{DAY, LONGEST_JOURNEY, Typical};
use crate::planning::context::start_of;
use crate::planning::trip::Lapse;

/// How often vehicles come is counted over at least so many minutes, and at most so many.
const COUNTED: (f64, f64) = (120.0, 960.0);

pub struct Rides;

/// What a journey costs beyond its time.
pub fn price(changes: usize) -> f64 {
    RIDE + CHANGE * changes as f64
}

/// Gives a leg of a problem its time, and on a real day its price.
pub fn set_leg(context: &Context, problem: &mut Problem, [from, to]: [usize; 2], minutes: f64, price: f64) {
    problem.travel[from][to] = minutes;
    if let Some(profits) = problem.leg_profit.as_mut().filter(|_| context.terms.is_real) {
        profits[from][to] = -price;
    }
}

/// As [`set_leg`] has left it.
pub fn leg_price(context: &Context, problem: &Problem, [from, to]: [usize; 2]) -> Option<f64> {
    problem.leg_profit.as_ref().filter(|_| context.terms.is_real).map(|profits| -profits[from][to])
}

fn typical_times(context: &Context, nodes: &[Node]) -> Option<Matrix<Typical>> {
    let timetabled = context.timetabled.as_ref()?;
    let counted = |day: usize| {
        let (start, minutes) = (timetabled.clock(day)?.first_instant(0.0), context.budgets[day]);
        let service = timetabled.transit.service_day(start);
        let from = (start - service.midnight) as i32;
        let to = from + (60.0 * minutes.clamp(COUNTED.0, COUNTED.1)) as i32;
        Some((service, from..to.min(DAY as i32 + LONGEST_JOURNEY)))
    };
    let days = Vec::from_iter(context.days().filter_map(counted));
    let searches =
        Vec::from_iter(days.iter().map(|(service, span)| (timetabled.search(service), span.clone())));
    let walks = Vec::from_iter(nodes.iter().map(|node| timetabled.walks(node.location)));
    let walks = Vec::from_iter(walks.iter().map(|own| &own[..]));
    let anchors = 2 * context.budgets.len() + context.query.bookings.len();
    Some(timetabled.transit.typical(
        &searches,
        (&walks, anchors),
        (60.0 * CHANGE) as u16,
        context.terms.is_lucky,
    ))
}

/// For each node, the minutes before `deadline` on that day at which it must be left, to ride to the node `to` by then.
/// None if the timetable says nothing of that.
pub fn minutes_ahead(
    context: &Context,
    nodes: &[Node],
    to: usize,
    (day, deadline): (usize, f64),
) -> Option<Vec<f64>> {
    let timetabled = context.timetabled.as_ref().filter(|_| deadline.is_finite())?;
    let instant = timetabled.clock(day)?.last_instant(deadline);
    let walks = Vec::from_iter(nodes.iter().map(|node| timetabled.walks(node.location)));
    let (walks, service) =
        (Vec::from_iter(walks.iter().map(|own| &own[..])), timetabled.transit.service_day(instant));
    let time = (instant - service.midnight) as i32;
    let latest = timetabled.search(&service).latest_departures(&walks, walks[to], time);
    let ahead = |latest: Option<i32>| latest.map_or(f64::INFINITY, |latest| f64::from(time - latest) / 60.0);
    (!walks[to].is_empty()).then(|| latest.into_iter().map(ahead).collect())
}

/// One set of typical times serves all days. So a place beyond a walk is closed on a day on which no ride leads back from
/// it, if one does on another.
fn keep_to_served_days(context: &Context, sheet: &mut Sheet) {
    let home = |day: usize| 2 * day + usize::from(context.query.days[day].end != Location::Anywhere);
    let ahead = |day: usize| minutes_ahead(context, sheet.nodes, home(day), (day, context.budgets[day]));
    let by_day = Vec::from_iter(context.days().map(ahead));
    for (index, place) in sheet.visits() {
        let is_served = |day: usize| by_day[day].as_ref().is_none_or(|ahead| ahead[index].is_finite());
        if context.days().any(|day| is_served(day) && context.allows_on(place, day)) {
            for day in context.days().filter(|&day| !is_served(day)) {
                let walk =
                    context.legs.on_foot().leg(Location::Place(place), sheet.nodes[home(day)].location);
                context.legs.is_too_long(walk).then(|| sheet.set_windows(day, index, Vec::new()));
            }
        }
    }
}

pub fn lapses(context: &Context) -> Vec<Lapse> {
    let transit = context.places.data.transit.as_ref().filter(|_| context.query.uses_timetable);
    let Some(transit) = transit else { return Vec::new() };
    let starts = context.days().filter_map(|day| Some((day, start_of(&context.query.days[day])? as i64)));
    let of_day = |(day, start)| {
        transit.lapsed_feeds(start).map(move |feed| Lapse { day, feed, is_estimated: !transit.covers(start) })
    };
    starts.flat_map(of_day).collect()
}

impl Rule for Rides {
    /// The walks are laid out already.
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        let Some(typical) = typical_times(context, sheet.nodes) else { return };
        if context.budgets.len() > 1 && !context.terms.is_lucky {
            keep_to_served_days(context, sheet);
        }
        let problem = &mut sheet.problem;
        for from in 0..typical.side() {
            for (to, ride) in typical[from].iter().enumerate() {
                let (walk, price) = (problem.travel[from][to], price(ride.changes.into()));
                let unpriced = if walk > context.legs.longest_walk { LONG_WALK.0 } else { 0.0 };
                let is_cheaper =
                    ride.minutes + price < walk + leg_price(context, problem, [from, to]).unwrap_or(unpriced);
                let is_better = if context.terms.is_lucky { ride.minutes < walk } else { is_cheaper };
                if is_better {
                    set_leg(context, problem, [from, to], ride.minutes, price);
                }
            }
        }
    }

    fn review(&self, _: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, stop) in stops.iter().enumerate() {
            let Some(journey) = &stop.journey else { continue };
            let at_changes = journey
                .rides
                .windows(2)
                .map(|own| own[1].departure - own[0].arrival - i64::from(own[1].walk));
            let at_first = stop.timing.travel - (journey.arrival - journey.departure) as f64 / 60.0;
            let wait = at_changes.map(|seconds| seconds as f64 / 60.0).fold(at_first, f64::max);
            if wait > LONG_WAIT {
                findings.remark(RemarkKind::WaitForRide, index, wait);
            }
            if stop.is_last_chance {
                findings.remark(RemarkKind::LastRide, index, 0.0);
            }
        }
    }
}
