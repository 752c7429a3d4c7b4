//! The right hour for a visit. Opening hours are hard. Without any, the hours at which people go there have a price.

use super::time::LONG_WAIT;
use super::*;

/// A visit ends within this many minutes of the last hour in which it may begin.
const LONGEST_OVERRUN: f64 = 90.0;

pub struct OpeningHours;

impl Rule for OpeningHours {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        for day in context.days().filter(|&day| !context.query.days[day].clock.is_empty()) {
            let stayed = (2 * day..2 * day + 2).filter(|index| context.endpoint_stays[day][index % 2] > 0.0);
            let endpoints: Vec<_> =
                stayed.filter_map(|index| Some((index, sheet.nodes[index].place()?))).collect();
            for (index, place) in endpoints.into_iter().chain(sheet.visits()) {
                context.hours(place, day).into_iter().for_each(|open| sheet.set_windows(day, index, open));
            }
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, stop) in stops.iter().enumerate() {
            let place = stop.paid().filter(|_| matches!(stop.role, Role::Visit | Role::Endpoint));
            let holds = |&open: &Window| Slot::FREE.within(open).holds(&stop.timing);
            let hours = place.and_then(|place| context.hours(place, stop.day));
            if hours.is_some_and(|open| !open.iter().any(holds)) {
                findings.fault(FaultKind::Closed, Some(stop.day), Some(index), 0.0);
            }
        }
    }

    fn excludes(&self, context: &Context, _: &[Stop], place: usize) -> Option<Absence> {
        let is_open = |day| context.is_open(place, day, context.span_for(place, day));
        (!context.days().any(is_open)).then_some(Absence::Closed)
    }
}

/// The hours in which a visit begins, unless the place's opening hours say it all.
pub fn customary(context: &Context, place: usize, day: usize) -> HourSet {
    let habits = context.model.knowledge.habits.as_ref().filter(|_| context.hours(place, day).is_none());
    habits.map_or(!0, |habits| habits.hours[place])
}

/// The free slots of a visit that begins within `hours`. None on a day without a clock.
pub fn slots(context: &Context, day: usize, hours: HourSet) -> Option<impl Iterator<Item = Slot>> {
    let stretches = context.day_hours[day].as_ref()?.stretches(hours);
    Some(stretches.map(|span| Slot::beginning(span, LONGEST_OVERRUN)))
}

/// What a visit costs at any other hour.
pub fn off_hours_price(context: &Context, sheet: &Sheet, index: usize, place: usize) -> f64 {
    let chosen = sheet.worth[index].max(0.0) + OFF_HOURS_RATE * context.stay_range(place).most;
    if index < sheet.anchors { REQUIRED_OFF_HOURS } else { chosen }
}

pub fn is_open_air(context: &Context, place: usize) -> bool {
    matches!(context.places.kind(place), Kind::Sight | Kind::Park)
}

/// Whether a visit within `span` can be had at no price. For a restaurant, that is as a meal that the day lacks.
pub fn is_timely(context: &Context, place: usize, day: usize, span: Window) -> bool {
    let lacking = (0..MEAL_TIMES.len()).filter(|meal| context.fixed_meals[day] >> meal & 1 == 0);
    let is_meal = context.is_restaurant(place);
    let meal_times = if is_meal { lacking.fold(0, |all, meal| all | MEAL_TIMES[meal]) } else { !0 };
    let Some(free) = slots(context, day, customary(context, place, day) & meal_times) else {
        return context.is_open(place, day, [span]);
    };
    let free = free.map(|slot| slot.within(span)).filter(|slot| slot.open <= slot.last_begin);
    context.is_open(place, day, free.map(|Slot { open, close, .. }| Window { open, close }))
}

/// For all but restaurants, which have the rule of meals.
pub struct CustomaryHours;

fn restricted(context: &Context, place: usize, day: usize) -> Option<impl Iterator<Item = Slot>> {
    let (hours, covered) = (customary(context, place, day), context.day_hours[day].as_ref()?.covered);
    slots(context, day, hours).filter(|_| covered & !hours != 0 && !context.is_restaurant(place))
}

impl Rule for CustomaryHours {
    fn price(&self, context: &Context, sheet: &mut Sheet) {
        for (index, place) in sheet.visits() {
            let dearest = off_hours_price(context, sheet, index, place);
            let late = (OPEN_AIR_OFF_HOURS.0 * sheet.worth[index]).max(1.0).min(dearest);
            let early = late.min(OPEN_AIR_OFF_HOURS.1 * context.stay_range(place).usual.max(1.0));
            let tolerable = !context.places.kind(place).custom().wrong_hours;
            for day in context.days() {
                let Some(free) = restricted(context, place, day).map(Vec::from_iter) else { continue };
                let first = free.first().map_or(0.0, |slot| slot.open);
                let outdoors = || slots(context, day, tolerable).filter(|_| is_open_air(context, place));
                let before = outdoors().into_iter().flatten().filter(|slot| slot.open < first);
                let before =
                    before.map(|own| Slot { last_begin: own.last_begin.min(first), price: early, ..own });
                let after = outdoors().into_iter().flatten().map(|slot| slot.at_price(late));
                let all = free.into_iter().chain(before).chain(after).chain([Slot::FREE.at_price(dearest)]);
                sheet.slots[day].extend(all.map(|slot| (index, slot)));
            }
        }
    }

    fn bends(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, stop) in stops.iter().enumerate() {
            let free = stop.visited().and_then(|place| restricted(context, place, stop.day));
            if free.is_some_and(|mut free| !free.any(|slot| slot.holds(&stop.timing))) {
                findings.remark(RemarkKind::OffHours, index, 0.0);
            }
        }
    }

    /// A day does not wait long after its last stop for a place's hour.
    fn excludes(&self, context: &Context, stops: &[Stop], place: usize) -> Option<Absence> {
        let fits = |day: usize, span: Window| {
            let ends = stops.iter().rfind(|stop| stop.day == day).map_or(0.0, |last| last.timing.arrival);
            let close = span.close.min(ends.max(span.open) + LONG_WAIT + context.stay(place));
            is_timely(context, place, day, Window { close, ..span })
        };
        let fits_a_day =
            || context.days().any(|day| context.span_for(place, day).is_some_and(|span| fits(day, span)));
        (context.terms.is_real && !fits_a_day()).then_some(Absence::WrongHour)
    }
}
