//! Breaks: each is taken once on each of its days, where the traveller is or at a place of its categories.

use super::*;

const ONE: Bounds = Bounds { least: 1.0, most: 1.0 };

pub struct Breaks;

impl Rule for Breaks {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        let nodes = sheet.nodes;
        for day in context.days() {
            let floating = context.floating_breaks(day);
            sheet.problem.days[day].breaks =
                floating.map(|own| Break { window: own.2, length: own.1.minutes }).collect();
        }
        for (wanted, index) in context.query.breaks.iter().zip(0..).filter(|own| !own.0.categories.is_empty())
        {
            let bounds = |day| if context.break_span(wanted, day).is_some() { ONE } else { Bounds::FREE };
            let venues = (0..nodes.len()).filter(|&at| nodes[at].role == Role::Break(index));
            let scope = Scope::Days(context.days().map(bounds).collect());
            sheet.problem.limits.push(Limit::count("breaks", venues, scope));
        }
        for (index, &venue) in nodes.iter().enumerate().filter(|own| matches!(own.1.role, Role::Break(_))) {
            context.days().for_each(|day| sheet.set_windows(day, index, context.break_windows(venue, day)));
            // No place is a stop twice, in whichever roles. A required one is a stop once.
            let same: Vec<usize> =
                (0..nodes.len()).filter(|&at| nodes[at].location == venue.location).collect();
            if same.len() > 1 && same.last() == Some(&index) {
                match same[0] < sheet.anchors && nodes[same[0]].role == Role::Visit {
                    true => sheet.limit("mustVisit", same, ONE),
                    false => sheet.limit("breaks", same, Bounds::at_most(1.0)),
                }
            }
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for day in context.days() {
            let is_taken =
                |index| stops.iter().any(|stop| stop.day == day && stop.role == Role::Break(index));
            let missed = context.breaks_on(day).filter(|own| !own.1.is_optional && !is_taken(own.0));
            missed.for_each(|own| findings.fault(FaultKind::MissedBreak(own.0), Some(day), None, 0.0));
        }
    }

    fn check(&self, context: &Context) -> Result<(), NoRoute> {
        let on_day =
            |day| check_day(context, day).map_err(|own| NoRoute { day: context.named_day(day), ..own });
        context.days().try_for_each(on_day)
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        let mut indices = 0..;
        query.breaks.retain(|_| indices.next().is_some_and(|index| keep(Demand::Break(index), false)));
    }
}

/// Whether each of the day's breaks has room beside each other one, and beside the bookings, even with no travel.
fn check_day(context: &Context, day: usize) -> Result<(), NoRoute> {
    let bookings = &context.query.bookings;
    for (index, wanted, span) in context.breaks_on(day) {
        let clashes = |&(other, own, own_span): &(usize, &query::Break, Window)| {
            let room = (span.close - own_span.open).max(own_span.close - span.open);
            other < index && room < wanted.minutes + own.minutes - 1e-9
        };
        if let Some((other, ..)) = context.breaks_on(day).find(clashes) {
            return Err(NoRoute::new(Cause::Demands(vec![Demand::Break(other), Demand::Break(index)]), []));
        }
        let booked = bookings.iter().map(|own| context.booked_span(own)).enumerate();
        let mut within: Vec<_> =
            booked.filter(|own| bookings[own.0].day == day && own.1.overlaps(span)).collect();
        within.sort_by(|a, b| a.1.open.total_cmp(&b.1.open));
        let opens = [span.open].into_iter().chain(within.iter().map(|own| own.1.close));
        let closes = within.iter().map(|own| own.1.open).chain([span.close]);
        if opens.zip(closes).all(|(open, close)| close - open < wanted.minutes - 1e-9) {
            let demands =
                [Demand::Break(index)].into_iter().chain(within.iter().map(|own| Demand::Booking(own.0)));
            let places = within.iter().filter_map(|own| bookings[own.0].location.place());
            return Err(NoRoute::new(Cause::Demands(demands.collect()), places));
        }
    }
    Ok(())
}
