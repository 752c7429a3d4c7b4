//! What a traveller asks for, with places, users and categories as indices.

use crate::city::hours::ClockSpan;
use crate::city::{Location, Places, Riding};
use crate::problem::Window;
use crate::scoring::Traveller;
use crate::search::SearchOptions;
use crate::{Cause, Demand, NoRoute, Result, ensure, limits};

#[derive(Debug, Clone, PartialEq)]
pub struct Day {
    pub start: Location,
    pub end: Location,
    /// Minutes. Infinite only in a trip of one day.
    pub budget: f64,
    /// The local time through the day. If empty, opening hours do not apply.
    pub clock: Vec<ClockSpan>,
    /// As the query's, for this day alone.
    pub must_visit: Vec<usize>,
    pub avoid: Vec<usize>,
    pub avoid_categories: Vec<usize>,
}

/// A stop at a fixed time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Booking {
    pub location: Location,
    pub day: usize,
    /// Minutes from the start of its day. It may lie outside the day, which is then a conflict.
    pub begins: f64,
    /// By default, the place's usual stay.
    pub minutes: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Break {
    pub minutes: f64,
    /// For each day that takes it, the span in which it must fit.
    pub spans: Vec<Option<Window>>,
    /// It is taken at a place of one of these; without any, wherever the traveller is.
    pub categories: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Pace {
    /// Use the time.
    #[default]
    Full,
    /// Leave out unlikely stops.
    Typical,
}

/// At most `most` stops in these categories together.
#[derive(Debug, Clone)]
pub struct Cap {
    pub categories: Vec<usize>,
    pub most: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Query {
    pub traveller: Traveller,
    pub days: Vec<Day>,
    pub skip_endpoint_stays: bool,
    pub pace: Pace,
    pub stop_count: Option<usize>,
    pub must_visit: Vec<usize>,
    /// `must_visit` keeps its order; or if that is empty, each day's own does.
    pub keeps_order: bool,
    pub bookings: Vec<Booking>,
    pub breaks: Vec<Break>,
    /// A day starts later rather than wait. It still ends within its budget of its own start time.
    pub has_flexible_start: bool,
    /// The most that the prices of the places may come to.
    pub max_spend: Option<f64>,
    /// Not chosen again, nor stayed at as an endpoint.
    pub visited: Vec<usize>,
    pub avoid: Vec<usize>,
    pub avoid_categories: Vec<usize>,
    pub category_caps: Vec<Cap>,
    /// `(place, minutes)`, in place of the model's stays.
    pub stays: Vec<(usize, f64)>,
    /// Multiplies every travel time.
    pub travel_factor: Option<f64>,
    /// Long legs may be rides.
    pub riding: Option<Riding>,
    /// Minutes. In real days there is a default.
    pub max_walk: Option<f64>,
    /// A stop that is not required has had at least this many distinct visitors.
    pub least_visitors: usize,
    /// The stops of other trips. This one shares at most half of each one's, not counting `must_visit`.
    pub differ_from: Vec<Vec<usize>>,
    /// Places to account for if they are left out.
    pub why_not: Vec<usize>,
    pub wants_paths: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct PlanOptions<'a> {
    /// By default the ranker, if the model has one, and else CTQ.
    pub scorer: Option<&'a str>,
    pub search: SearchOptions,
    /// At least this many places go to the solver, if there are so many.
    pub fewest_candidates: usize,
}

/// The clock of one day covers at most this many minutes: about a year.
const LONGEST_CLOCK: f64 = 600_000.0;
/// The local clock lies within about 9,500 years of 1970.
const FURTHEST_LOCAL: f64 = 5e9;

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
        ensure!(
            self.differ_from.len() <= most,
            LimitExceeded,
            "A trip can differ from at most {most} others."
        );
        in_range("mustVisit", required(), places)?;
        in_range("visited", self.visited.iter().copied(), places)?;
        self.validate_fixed(city)?;
        let booked = || self.bookings.iter().filter_map(|booking| booking.location.place());
        in_range("avoid", self.avoid.iter().copied(), places)?;
        in_range("whyNot", self.why_not.iter().copied(), places)?;
        in_range("differFrom", self.differ_from.iter().flatten().copied(), places)?;
        in_range("stays", self.stays.iter().map(|stay| stay.0), places)?;
        in_range("avoidCategories", self.avoid_categories.iter().copied(), categories)?;
        in_range(
            "categoryCaps",
            self.category_caps.iter().flat_map(|cap| &cap.categories).copied(),
            categories,
        )?;
        ensure!(
            self.stays.iter().all(|stay| (0.0..=1e6).contains(&stay.1)),
            "A stay must be from 0 to 1e6 minutes."
        );
        ensure!(
            (1e-6..=1e6).contains(&self.travel_factor.unwrap_or(1.0)),
            "travelFactor must be from 1e-6 to 1e6."
        );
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
        let (days, is_minutes) = (self.days.len(), |minutes: f64| (0.0..=1e6).contains(&minutes));
        let most = limits::BOOKINGS;
        ensure!(self.bookings.len() <= most, LimitExceeded, "A trip has at most {most} bookings.");
        for Booking { location, day, begins, minutes } in &self.bookings {
            ensure!(*location != Location::Anywhere, "A booking needs a place or a position.");
            in_range("bookings", location.place().into_iter(), city.count())?;
            ensure!(
                *day < days && begins.abs() <= FURTHEST_LOCAL,
                "A booking needs a time on one of the days."
            );
            ensure!(minutes.is_none_or(is_minutes), "A booking lasts from 0 to 1e6 minutes.");
        }
        let most = limits::BREAKS;
        for Break { minutes, spans, categories } in &self.breaks {
            in_range("A break's categories", categories.iter().copied(), city.category_count)?;
            let is_span = |span: &Window| is_minutes(span.open) && is_minutes(span.close - span.open);
            ensure!(
                is_minutes(*minutes) && spans.len() == days && spans.iter().flatten().all(is_span),
                "A break lasts from 0 to 1e6 minutes, within a span from the start of its day on."
            );
        }
        let breaks_on = |day: usize| self.breaks.iter().filter(|wanted| wanted.spans[day].is_some()).count();
        let are_few = self.breaks.len() <= most * limits::DAYS && (0..days).all(|day| breaks_on(day) <= most);
        ensure!(are_few, LimitExceeded, "A day has at most {most} breaks.");
        ensure!(
            self.max_spend.is_none_or(|most| (0.0..=limits::MAGNITUDE).contains(&most)),
            "maxSpend must be from 0 to 1e100."
        );
        Ok(())
    }
}

impl Day {
    /// Its own required places, but for its endpoints.
    pub(super) fn required_stops(&self) -> impl Iterator<Item = usize> {
        self.must_visit
            .iter()
            .copied()
            .filter(|&place| ![self.start, self.end].contains(&Location::Place(place)))
    }

    pub(super) fn avoids(&self, place: usize, category: usize) -> bool {
        self.avoid.contains(&place) || self.avoid_categories.contains(&category)
    }

    pub(super) fn has_own_places(&self) -> bool {
        !(self.must_visit.is_empty() && self.avoid.is_empty() && self.avoid_categories.is_empty())
    }

    fn validate(&self, city: &Places, days: usize) -> Result<()> {
        ensure!(self.start != Location::Anywhere, "A day needs a start.");
        in_range(
            "start or end",
            [self.start, self.end].into_iter().filter_map(Location::place),
            city.count(),
        )?;
        in_range("avoid", self.avoid.iter().copied(), city.count())?;
        in_range("avoidCategories", self.avoid_categories.iter().copied(), city.category_count)?;
        ensure!(self.budget >= 0.0, "A budget must be zero or more, not {}.", self.budget);
        ensure!(
            days == 1 || (1e-3..=1e9).contains(&self.budget),
            "Each of several days needs a budget above zero, up to 1e9."
        );
        let is_span = |span: &ClockSpan| {
            0.0 <= span.from
                && span.from <= span.to
                && span.to <= LONGEST_CLOCK
                && span.local.abs() <= FURTHEST_LOCAL
                && span.utc_offset.is_none_or(|minutes| minutes.abs() <= 1440.0)
        };
        let in_order = self.clock.windows(2).all(|pair| pair[0].to <= pair[1].from);
        ensure!(
            self.clock.len() <= 16 && in_order && self.clock.iter().all(is_span),
            "A clock is up to 16 spans in order, within a year, and within a day of UTC."
        );
        Ok(())
    }
}

fn in_range(name: &str, mut indices: impl Iterator<Item = usize>, count: usize) -> Result<()> {
    let beyond = indices.find(|&index| index >= count);
    ensure!(beyond.is_none(), "{name} has the index {}, but there are only {count}.", beyond.unwrap_or(0));
    Ok(())
}
