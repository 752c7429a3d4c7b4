//! What a traveller asks for, with places, users and categories as indices.

mod validate;

use crate::city::hours::ClockSpan;
use crate::city::{Location, Riding};
use crate::problem::Window;
use crate::scoring::Traveller;
use crate::search::SearchOptions;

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
    /// It is left out if there is no trip with it.
    pub is_optional: bool,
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
#[derive(Debug, Clone, PartialEq)]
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
    /// Those rides are the timetable's, on the days that it covers.
    pub uses_timetable: bool,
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

impl Day {
    /// Its own required places, but for its endpoints.
    pub(crate) fn required_stops(&self) -> impl Iterator<Item = usize> {
        let endpoints = [self.start, self.end];
        self.must_visit.iter().copied().filter(move |&place| !endpoints.contains(&Location::Place(place)))
    }

    pub(crate) fn avoids(&self, place: usize, category: usize) -> bool {
        self.avoid.contains(&place) || self.avoid_categories.contains(&category)
    }

    pub(crate) fn has_own_places(&self) -> bool {
        !(self.must_visit.is_empty() && self.avoid.is_empty() && self.avoid_categories.is_empty())
    }
}
