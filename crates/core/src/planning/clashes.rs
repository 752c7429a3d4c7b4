//! The contradictions in what a query fixes that need no search.

use super::context::Context;
use super::query::{Booking, Break};
use crate::problem::Window;
use crate::{Cause, Demand, NoRoute};

/// A booking that is this many minutes after its day has ended is on no day of the trip.
const LATEST_BOOKING: f64 = 720.0;

impl Context<'_> {
    /// Whether each of the day's breaks has room beside each other one, and beside the bookings, even with no travel.
    fn check_breaks(&self, day: usize) -> Result<(), NoRoute> {
        let bookings = &self.query.bookings;
        for (index, wanted, span) in self.breaks_on(day) {
            let clashes = |&(other, own, own_span): &(usize, &Break, Window)| {
                let room = (span.close - own_span.open).max(own_span.close - span.open);
                other < index && room < wanted.minutes + own.minutes - 1e-9
            };
            if let Some((other, ..)) = self.breaks_on(day).find(clashes) {
                let failure =
                    NoRoute::new(Cause::Demands(vec![Demand::Break(other), Demand::Break(index)]), []);
                return Err(NoRoute { day: (self.budgets.len() > 1).then_some(day), ..failure });
            }
            let booked = bookings.iter().enumerate().filter(|own| own.1.day == day);
            let mut within: Vec<(usize, Window)> =
                booked.map(|own| (own.0, self.booked_span(own.1))).collect();
            within.retain(|own| own.1.open < span.close && span.open < own.1.close);
            within.sort_by(|a, b| a.1.open.total_cmp(&b.1.open));
            let opens = [span.open].into_iter().chain(within.iter().map(|own| own.1.close));
            let closes = within.iter().map(|own| own.1.open).chain([span.close]);
            if opens.zip(closes).all(|(open, close)| close - open < wanted.minutes - 1e-9) {
                let demands =
                    [Demand::Break(index)].into_iter().chain(within.iter().map(|own| Demand::Booking(own.0)));
                let places = within.iter().filter_map(|own| bookings[own.0].location.place());
                let failure = NoRoute::new(Cause::Demands(demands.collect()), places);
                return Err(NoRoute { day: (self.budgets.len() > 1).then_some(day), ..failure });
            }
        }
        Ok(())
    }

    pub fn check_fixed(&self) -> Result<(), NoRoute> {
        let bookings = &self.query.bookings;
        for (index, booking) in bookings.iter().enumerate() {
            let day = (self.budgets.len() > 1).then_some(booking.day);
            let ends =
                Some(self.budgets[booking.day]).filter(|budget| budget.is_finite()).unwrap_or(LATEST_BOOKING);
            if !(0.0..=ends + LATEST_BOOKING).contains(&booking.begins) {
                return Err(NoRoute {
                    day,
                    ..NoRoute::new(
                        Cause::BookedOutside { index, is_early: booking.begins < 0.0 },
                        booking.location.place(),
                    )
                });
            }
            let span = self.booked_span(booking);
            let overlaps = |other: &Booking| {
                other.day == booking.day
                    && other.begins < span.close
                    && span.open < self.booked_span(other).close
            };
            if let Some(other) = bookings[..index].iter().position(overlaps) {
                let places = [other, index].into_iter().filter_map(|index| bookings[index].location.place());
                let cause = Cause::Demands(vec![Demand::Booking(other), Demand::Booking(index)]);
                return Err(NoRoute { day, ..NoRoute::new(cause, places) });
            }
        }
        (0..self.budgets.len()).try_for_each(|day| self.check_breaks(day))?;
        match self.query.max_spend {
            Some(most) if self.spare_money < -1e-10 * most => {
                let mut places = self.paid_anyway();
                let weight = (self.places.total_price(places.iter().copied()) * 1e6).round() / 1e6;
                places.retain(|&place| self.places.price(place) > 0.0);
                Err(NoRoute::new(Cause::OverLimit { limit: "maxSpend", weight, most }, places))
            }
            _ => Ok(()),
        }
    }
}
