//! A day has neither too many stops, nor too many that are alike.

use super::*;
use crate::city::LEAST_STAY;

/// A day has at most one stop for each this many minutes, but may always have `FEW_STOPS`.
const MINUTES_A_STOP: f64 = 30.0;
const FEW_STOPS: f64 = 4.0;
/// The looks, and the glances, of a usual day.
const LOOKS: [f64; 2] = [5.0, 2.0];
const USUAL_DAY: f64 = 480.0;
/// Where most places are of one kind, a day may be too: its cap is at least its share of this many stops.
const STOPS_OF_A_USUAL_DAY: f64 = 12.0;
/// A liking within this of a whole number counts as that.
const NEARLY: f32 = 0.4;

/// Stops that count together. Those that the traveller likes count apart, and a day may have so many times as many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    All,
    /// With whether it is a mere glance, as at a statue.
    Look(bool, u8),
    Kind(usize, u8),
    Category(usize, u8),
}

fn most_of_kind(context: &Context, kind: Kind) -> f64 {
    let (custom, share) = (kind.custom(), context.places.kind_shares[kind as usize]);
    custom.most_a_day.max((custom.draw * share * STOPS_OF_A_USUAL_DAY).round())
}

fn appetite(context: &Context, place: usize) -> u8 {
    1 + (context.liking(place).taste() + NEARLY) as u8
}

/// At the pace `typical` there is none, as a trip is then what people do, however alike.
fn likeness(context: &Context, place: usize) -> Option<Group> {
    let (kind, times) = (context.places.kind(place), appetite(context, place));
    match kind {
        _ if context.query.pace == Pace::Typical => None,
        _ if context.is_a_look(place) => {
            Some(Group::Look(context.stay_range(place).usual <= LEAST_STAY, times))
        }
        Kind::Sight | Kind::Other => Some(Group::Category(context.places.category(place), times)),
        _ => kind.custom().most_a_day.is_finite().then_some(Group::Kind(kind as usize, times)),
    }
}

/// A stay that was given as brief is meant to be one of many.
fn groups(context: &Context, place: usize) -> impl Iterator<Item = Group> + use<> {
    let stay = context.stay_range(place);
    let is_counted =
        context.query.stop_count.is_none() && (stay.least < stay.most || stay.usual >= MINUTES_A_STOP);
    let alike = likeness(context, place).filter(|_| stay.usual >= LEAST_STAY);
    is_counted.then_some(Group::All).into_iter().chain(alike)
}

/// How many visits of the group the day should have at most, beside its bookings.
fn most(context: &Context, group: Group, day: usize) -> usize {
    let by_count = context.query.stop_count.map(|count| 60.0 * count as f64 / context.budgets.len() as f64);
    let minutes = context.budgets[day].min(by_count.unwrap_or(f64::INFINITY));
    let sizes = &context.model.knowledge.index.category_sizes;
    let scaled = |usual: f64| (usual * (minutes / USUAL_DAY).max(1.0)).round();
    let most = match group {
        Group::All => ((minutes - context.fixed_minutes(day)) / MINUTES_A_STOP).max(FEW_STOPS),
        Group::Look(is_glance, times) => f64::from(times) * scaled(LOOKS[usize::from(is_glance)]),
        Group::Kind(kind, times) => f64::from(times) * scaled(most_of_kind(context, Kind::ALL[kind])),
        Group::Category(own, times) => {
            let share = f64::from(sizes[own]) / context.places.count() as f64;
            f64::from(times) * scaled((2.0 * share * STOPS_OF_A_USUAL_DAY).max(FEW_STOPS))
        }
    };
    let booked = context.bookings_on(day).filter_map(|booking| likeness(context, booking.location.place()?));
    (most as usize).saturating_sub(booked.filter(|&own| own == group).count())
}

/// Admits places until their kind has had so many `times` what a day may have of it.
pub fn kind_shares<'a>(context: &'a Context, times: f64) -> impl FnMut(usize) -> bool + 'a {
    let (times, mut counts) = (times * (context.budgets[0] / USUAL_DAY).max(1.0), [0.0; Kind::ALL.len()]);
    move |place| {
        let kind = context.places.kind(place);
        let most = if kind == Kind::Restaurant { 1.0 } else { most_of_kind(context, kind) };
        counts[kind as usize] += 1.0;
        counts[kind as usize] <= times * most * f64::from(appetite(context, place))
    }
}

fn count(context: &Context, stops: &[Stop], group: Group, day: usize) -> usize {
    let visited = stops.iter().filter(|stop| stop.day == day).filter_map(Stop::visited);
    visited.filter(|&place| groups(context, place).any(|own| own == group)).count()
}

pub struct Variety;

impl Rule for Variety {
    fn price(&self, context: &Context, sheet: &mut Sheet) {
        let of_visit = |(index, place)| groups(context, place).map(move |group| (group, index));
        let mut members: Vec<(Group, usize)> = sheet.visits().flat_map(of_visit).collect();
        members.sort_unstable();
        for alike in members.chunk_by(|a, b| a.0 == b.0) {
            let days: Vec<_> = context.days().map(|day| (0, most(context, alike[0].0, day))).collect();
            if days.iter().any(|day| day.1 < alike.len()) {
                let places = alike.iter().map(|own| own.1).collect();
                sheet.prices.quotas.push(Quota { places, days, price: ONE_TOO_MANY });
            }
        }
    }

    fn bends(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, stop) in stops.iter().enumerate() {
            for group in stop.visited().into_iter().flat_map(|place| groups(context, place)) {
                let kind = if group == Group::All { RemarkKind::Crowded } else { RemarkKind::TooAlike };
                if count(context, &stops[..index], group, stop.day) == most(context, group, stop.day) {
                    findings.remark(kind, index, 0.0);
                }
            }
        }
    }

    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let group = likeness(context, place).filter(|_| context.terms.is_real)?;
        let is_full = |day| count(context, stops, group, day) >= most(context, group, day);
        context.days().all(is_full).then_some(Absence::Variety)
    }
}
