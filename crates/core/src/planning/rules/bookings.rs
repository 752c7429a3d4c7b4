//! Stops at fixed times. A ticket outranks the opening hours.

use super::*;

/// A booking that is this many minutes after its day has ended is on no day of the trip.
const LATEST_BOOKING: f64 = 720.0;

pub struct Bookings;

/// Less for a booking early in the day, which would otherwise be out of reach.
fn margin(booking: &Booking) -> f64 {
    BOOKING_MARGIN.0.min(booking.begins / 6.0).floor().max(0.0)
}

/// Each booking, with the index of its node.
fn booked<'a>(context: &'a Context) -> impl Iterator<Item = (usize, &'a Booking)> {
    (2 * context.budgets.len()..).zip(&context.query.bookings)
}

impl Rule for Bookings {
    fn constrain(&self, context: &Context, sheet: &mut Sheet) {
        for (index, booking) in booked(context) {
            let span =
                |day| (booking.day == day && booking.begins >= 0.0).then(|| context.booked_span(booking));
            context.days().for_each(|day| sheet.set_windows(day, index, Vec::from_iter(span(day))));
        }
    }

    fn price(&self, context: &Context, sheet: &mut Sheet) {
        for (index, booking) in booked(context) {
            let early = Slot { margin: margin(booking), ..Slot::FREE };
            sheet.slots[booking.day].extend([(index, early), (index, Slot::FREE.at_price(BOOKING_MARGIN.1))]);
        }
    }

    fn review(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (index, booking) in context.query.bookings.iter().enumerate() {
            let Some(at) = stops.iter().position(|stop| stop.role == Role::Booking(index)) else {
                findings.fault(FaultKind::MissedBooking(index), Some(booking.day), None, 0.0);
                continue;
            };
            let late = stops[at].timing.arrival - booking.begins;
            if late > 1e-7 {
                findings.fault(FaultKind::MissedBooking(index), Some(booking.day), Some(at), late);
            }
            let holds =
                |window: &Window| (window.open - 1e-6..window.close).contains(&stops[at].timing.begin());
            let hours = booking.location.place().and_then(|place| context.hours(place, booking.day));
            if hours.is_some_and(|open| !open.iter().any(holds)) {
                findings.remark(RemarkKind::BookedWhileClosed, at, 0.0);
            }
        }
    }

    fn bends(&self, context: &Context, stops: &[Stop], findings: &mut Findings) {
        for (at, &Stop { role, timing, .. }) in stops.iter().enumerate() {
            if matches!(role, Role::Booking(own) if timing.wait < margin(&context.query.bookings[own]) - 1e-6)
            {
                findings.remark(RemarkKind::TightBooking, at, timing.wait);
            }
        }
    }

    fn check(&self, context: &Context) -> Result<(), NoRoute> {
        let bookings = &context.query.bookings;
        for (index, booking) in bookings.iter().enumerate() {
            let (day, span) = (context.named_day(booking.day), context.booked_span(booking));
            let ends = Some(context.budgets[booking.day]).filter(|budget| budget.is_finite());
            if !(0.0..=ends.unwrap_or(LATEST_BOOKING) + LATEST_BOOKING).contains(&booking.begins) {
                let cause = Cause::BookedOutside { index, is_early: booking.begins < 0.0 };
                return Err(NoRoute { day, ..NoRoute::new(cause, booking.location.place()) });
            }
            let overlaps = |own: &Booking| own.day == booking.day && context.booked_span(own).overlaps(span);
            if let Some(other) = bookings[..index].iter().position(overlaps) {
                let places = [other, index].into_iter().filter_map(|index| bookings[index].location.place());
                let cause = Cause::Demands(vec![Demand::Booking(other), Demand::Booking(index)]);
                return Err(NoRoute { day, ..NoRoute::new(cause, places) });
            }
        }
        Ok(())
    }

    fn sift(&self, query: &mut Query, keep: &mut Sieve) {
        let mut indices = 0..;
        query.bookings.retain(|_| indices.next().is_some_and(|index| keep(Demand::Booking(index), false)));
    }
}
