//! Refuses a query that is out of range, or plainly contradicts itself.

use super::{Booking, Break, Day, Query};
use crate::city::hours::ClockSpan;
use crate::city::{Location, Places, Riding};
use crate::error::in_range;
use crate::problem::Window;
use crate::{Cause, Demand, NoRoute, Result, ensure, limits};

impl Query {
    pub fn validate(&self, city: &Places) -> Result<()> {
        let (places, categories) = (city.count(), city.category_count);
        self.traveller.validate(city)?;
        ensure!(!self.days.is_empty(), "A query needs at least one day.");
        ensure!(self.days.len() <= limits::DAYS, LimitExceeded, "A trip has at most {} days.", limits::DAYS);
        self.days.iter().try_for_each(|day| day.validate(city, self.days.len()))?;
        let most = limits::MUST_VISIT;
        let required = || self.days.iter().flat_map(|day| &day.must_visit).chain(&self.must_visit).copied();
        ensure!(required().count() <= most, LimitExceeded, "mustVisit has at most {most} places.");
        ensure!(self.stop_count.unwrap_or(0) <= most, LimitExceeded, "stopCount is at most {most}.");
        let others = self.differ_from.len();
        ensure!(others <= most, LimitExceeded, "A trip can differ from at most {most} others.");
        in_range("mustVisit", required(), places)?;
        in_range("visited", &self.visited, places)?;
        self.validate_fixed(city)?;
        let booked = || self.bookings.iter().filter_map(|booking| booking.location.place());
        in_range("avoid", &self.avoid, places)?;
        in_range("whyNot", &self.why_not, places)?;
        in_range("differFrom", self.differ_from.iter().flatten(), places)?;
        in_range("stays", self.stays.iter().map(|stay| stay.0), places)?;
        in_range("avoidCategories", &self.avoid_categories, categories)?;
        in_range("categoryCaps", self.category_caps.iter().flat_map(|cap| &cap.categories), categories)?;
        ensure!(self.stays.iter().all(|stay| is_minutes(stay.1)), "A stay must be from 0 to 1e6 minutes.");
        let travel_factor = self.travel_factor.unwrap_or(1.0);
        ensure!((1e-6..=1e6).contains(&travel_factor), "travelFactor must be from 1e-6 to 1e6.");
        ensure!(self.max_walk.is_none_or(|minutes| minutes >= 0.0), "maxWalkMinutes must be zero or more.");
        self.riding.map_or(Ok(()), Riding::validate)?;
        let is_avoided = |&place: &usize| {
            self.avoid.contains(&place) || self.avoid_categories.contains(&city.category(place))
        };
        if let Some(place) = required().find(is_avoided) {
            return Err(NoRoute::new(Cause::Avoided, [place]).into());
        }
        if let Some(index) =
            self.bookings.iter().position(|booking| booking.location.place().as_ref().is_some_and(is_avoided))
        {
            let cause = Cause::Demands(vec![Demand::Booking(index), Demand::Named("avoid")]);
            return Err(NoRoute::new(cause, self.bookings[index].location.place()).into());
        }
        let endpoints = self.days.iter().flat_map(|day| [day.start, day.end]).filter_map(Location::place);
        match endpoints.chain(required()).chain(booked()).find(|&place| !city.is_located(place)) {
            Some(place) => Err(NoRoute::new(Cause::NoPosition, [place]).into()),
            None => Ok(()),
        }
    }

    fn validate_fixed(&self, city: &Places) -> Result<()> {
        let (days, most) = (self.days.len(), limits::BOOKINGS);
        ensure!(self.bookings.len() <= most, LimitExceeded, "A trip has at most {most} bookings.");
        for Booking { location, day, begins, minutes } in &self.bookings {
            ensure!(*location != Location::Anywhere, "A booking needs a place or a position.");
            in_range("bookings", location.place(), city.count())?;
            let is_timed = *day < days && begins.abs() <= ClockSpan::FURTHEST;
            ensure!(is_timed, "A booking needs a time on one of the days.");
            ensure!(minutes.is_none_or(is_minutes), "A booking lasts from 0 to 1e6 minutes.");
        }
        let most = limits::BREAKS;
        for Break { minutes, spans, categories, .. } in &self.breaks {
            in_range("A break's categories", categories, city.category_count)?;
            let is_span = |span: &Window| is_minutes(span.open) && is_minutes(span.close - span.open);
            ensure!(
                is_minutes(*minutes) && spans.len() == days && spans.iter().flatten().all(is_span),
                "A break lasts from 0 to 1e6 minutes, within a span from the start of its day on."
            );
        }
        let breaks_on = |day: usize| self.breaks.iter().filter(|wanted| wanted.spans[day].is_some()).count();
        let are_few = self.breaks.len() <= most * limits::DAYS && (0..days).all(|day| breaks_on(day) <= most);
        ensure!(are_few, LimitExceeded, "A day has at most {most} breaks.");
        let most = self.max_spend.unwrap_or(0.0);
        ensure!((0.0..=limits::MAGNITUDE).contains(&most), "maxSpend must be from 0 to 1e100.");
        Ok(())
    }
}

impl Day {
    fn validate(&self, city: &Places, days: usize) -> Result<()> {
        ensure!(self.start != Location::Anywhere, "A day needs a start.");
        in_range("start or end", self.start.place().into_iter().chain(self.end.place()), city.count())?;
        in_range("avoid", &self.avoid, city.count())?;
        in_range("avoidCategories", &self.avoid_categories, city.category_count)?;
        ensure!(self.budget >= 0.0, "A budget must be zero or more, not {}.", self.budget);
        let is_bounded = days == 1 || (1e-3..=1e9).contains(&self.budget);
        ensure!(is_bounded, "Each of several days needs a budget above zero, up to 1e9.");
        ClockSpan::validate(&self.clock)
    }
}

fn is_minutes(minutes: f64) -> bool {
    (0.0..=1e6).contains(&minutes)
}
