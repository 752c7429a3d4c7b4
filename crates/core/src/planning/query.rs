//! What a traveller asks for, with places, users and categories as indices.

use crate::city::hours::ClockSpan;
use crate::city::{Location, Places, Riding};
use crate::scoring::Traveller;
use crate::search::SearchOptions;
use crate::{Cause, NoRoute, Result, ensure, limits};

#[derive(Debug, Clone, PartialEq)]
pub struct Day {
    pub start: Location,
    pub end: Location,
    /// Minutes. Infinite only in a trip of one day.
    pub budget: f64,
    /// The local time through the day. If empty, opening hours do not apply.
    pub clock: Vec<ClockSpan>,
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
        ensure!(self.must_visit.len() <= most, LimitExceeded, "mustVisit has at most {most} places.");
        ensure!(self.stop_count.unwrap_or(0) <= most, LimitExceeded, "stopCount is at most {most}.");
        ensure!(
            self.differ_from.len() <= most,
            LimitExceeded,
            "A trip can differ from at most {most} others."
        );
        in_range("mustVisit", self.must_visit.iter().copied(), places)?;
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
        for &place in &self.must_visit {
            let avoided =
                self.avoid.contains(&place) || self.avoid_categories.contains(&city.category(place));
            if avoided {
                return Err(NoRoute::new(Cause::Avoided, [place]).into());
            }
        }
        let endpoints = self.days.iter().flat_map(|day| [day.start, day.end]).filter_map(Location::place);
        match endpoints.chain(self.must_visit.iter().copied()).find(|&place| !city.is_located(place)) {
            Some(place) => Err(NoRoute::new(Cause::NoPosition, [place]).into()),
            None => Ok(()),
        }
    }
}

impl Day {
    fn validate(&self, city: &Places, days: usize) -> Result<()> {
        ensure!(self.start != Location::Anywhere, "A day needs a start.");
        in_range(
            "start or end",
            [self.start, self.end].into_iter().filter_map(Location::place),
            city.count(),
        )?;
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
