//! Queries, with places and categories as indices.

use std::collections::HashSet;

use napi_derive::napi;
use triprec_core::city::geo::Point;
use triprec_core::city::hours::ClockSpan;
use triprec_core::city::{Location, Riding};
use triprec_core::model::Model;
use triprec_core::planning::{self, Pace};
use triprec_core::problem::Window;
use triprec_core::{Result, ensure, limits, scoring};

use crate::solve::choose;
use crate::values::{ReadonlyArray, Uint32Array, Whole, indices, items};

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct Traveller {
    /// An unknown user is the same as none.
    pub user: Option<String>,
    pub history: Option<ReadonlyArray<Whole>>,
    /// Categories, each with the weight 1.
    pub interests: Option<ReadonlyArray<Whole>>,
    /// A place has the strongest weight above zero of those that cover it, plus the strongest below.
    pub weighted_interests: Option<ReadonlyArray<Interest>>,
    /// From 0, for the famous sights, to 1, for the little known.
    pub offbeat: Option<f64>,
    /// Left out of trips and rankings. They count as history.
    pub visited: Option<ReadonlyArray<Whole>>,
    /// Leaves out every place that the user has been to.
    pub visited_before: Option<bool>,
}

/// The places of these categories, and these further ones.
#[napi(object, object_to_js = false)]
pub struct PlaceSet {
    pub categories: Option<Uint32Array>,
    pub places: Option<Uint32Array>,
}

#[napi(object, object_to_js = false)]
pub struct Interest {
    pub set: PlaceSet,
    /// From -2 to 2.
    pub weight: f64,
}

/// Give `start` or `startAt`. With neither `end` nor `endAt`, the day ends anywhere.
#[napi(object, object_to_js = false)]
pub struct Day {
    pub start: Option<Whole>,
    pub start_at: Option<Position>,
    pub end: Option<Whole>,
    pub end_at: Option<Position>,
    /// Minutes.
    pub budget: f64,
    /// Without a clock, opening hours do not apply.
    pub clock: Option<ReadonlyArray<Clock>>,
    /// As the constraints of these names, for this day alone.
    pub must_visit: Option<ReadonlyArray<Whole>>,
    pub avoid: Option<ReadonlyArray<Whole>>,
    pub avoid_categories: Option<ReadonlyArray<Whole>>,
}

/// A stop at a fixed time. Give `place` or `at`.
#[napi(object, object_to_js = false)]
pub struct Booking {
    pub place: Option<Whole>,
    pub at: Option<Position>,
    /// From 0.
    pub day: Whole,
    /// Minutes from the start of that day.
    pub begins: f64,
    /// By default the place's usual stay, and 60 at a position.
    pub minutes: Option<f64>,
}

#[napi(object, object_to_js = false)]
pub struct Break {
    pub minutes: f64,
    /// One for each day that takes the break.
    pub spans: ReadonlyArray<BreakSpan>,
    /// It is taken at a place of one of these. Without any, it is taken where the traveller is.
    pub categories: Option<ReadonlyArray<Whole>>,
    /// It is left out if there is no trip with it.
    pub optional: Option<bool>,
}

/// The break fits wholly between these minutes of the day.
#[napi(object, object_to_js = false)]
pub struct BreakSpan {
    pub day: Whole,
    pub from: f64,
    pub to: f64,
}

/// A stop for `Model.schedule`. Give `place` or `at`.
#[napi(object, object_to_js = false)]
pub struct OwnStop {
    pub place: Option<Whole>,
    pub at: Option<Position>,
    /// From 0. Without it, the stop comes on the first day that has time for it.
    pub day: Option<Whole>,
    /// A break without a place is wanted just before this stop. It is taken there, unless that does harm.
    pub has_break_before: Option<bool>,
    /// The same, just after it.
    pub has_break_after: Option<bool>,
}

#[napi(object, object_to_js = false)]
pub struct Position {
    pub lat: f64,
    pub lon: f64,
}

/// From minute `from` to minute `to` of the day, the local clock runs on from `local`, in minutes since 1970.
#[napi(object, object_to_js = false)]
pub struct Clock {
    pub from: f64,
    pub to: f64,
    pub local: f64,
    /// Minutes that the local clock is ahead of UTC. Without it, hours that follow the sun do not apply.
    pub utc_offset: Option<f64>,
}

#[napi(object, object_to_js = false)]
pub struct CategoryCap {
    pub category: Whole,
    /// Further categories under the same cap.
    pub alike: Option<ReadonlyArray<Whole>>,
    pub most: Whole,
}

#[napi(object, object_to_js = false)]
pub struct Stay {
    pub place: Whole,
    pub minutes: f64,
}

/// For the legs that the city's table of rides lacks.
#[napi(object, object_to_js = false)]
pub struct Rides {
    /// Rides are the timetable's, on the days that the model has one for.
    pub timetable: Option<bool>,
    /// Default 13.
    pub overhead_minutes: Option<f64>,
    /// Default 20.
    pub speed_kmh: Option<f64>,
}

#[napi(object, object_to_js = false)]
pub struct Query {
    pub days: ReadonlyArray<Day>,
    pub traveller: Option<Traveller>,
    /// `ranker`, `ctq`, or a baseline that the model was trained with.
    pub scorer: Option<String>,
    #[napi(ts_type = "'full' | 'typical'")]
    pub pace: Option<String>,
    pub visit_endpoints: Option<bool>,
    pub constraints: Option<Constraints>,
    /// Gives the trip its `paths`.
    pub paths: Option<bool>,
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct Constraints {
    pub stop_count: Option<Whole>,
    pub must_visit: Option<ReadonlyArray<Whole>>,
    pub avoid: Option<ReadonlyArray<Whole>>,
    pub avoid_categories: Option<ReadonlyArray<Whole>>,
    pub category_caps: Option<ReadonlyArray<CategoryCap>>,
    pub stays: Option<ReadonlyArray<Stay>>,
    /// Multiplies every travel time.
    pub travel_factor: Option<f64>,
    /// Lets long legs be rides.
    pub rides: Option<Rides>,
    /// Minutes. With real days and the ranker, 45 by default.
    pub max_walk: Option<f64>,
    /// Distinct visitors that a place needs to be chosen.
    pub min_visitors: Option<Whole>,
    /// The stops of other trips. This one shares at most half of each one's.
    pub differ_from: Option<ReadonlyArray<ReadonlyArray<Whole>>>,
    /// Places to account for if they are left out.
    pub why_not: Option<ReadonlyArray<Whole>>,
    /// `mustVisit` keeps its order; or if that is empty, each day's own does.
    pub keep_order: Option<bool>,
    pub bookings: Option<ReadonlyArray<Booking>>,
    pub breaks: Option<ReadonlyArray<Break>>,
    /// A day starts later rather than wait.
    pub flexible_start: Option<bool>,
    /// The most that the places' prices may come to.
    pub max_spend: Option<f64>,
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct Avoided {
    pub avoid: Option<ReadonlyArray<Whole>>,
    pub avoid_categories: Option<ReadonlyArray<Whole>>,
}

impl Traveller {
    /// With the places that the traveller is not to be sent to again.
    pub(crate) fn into_core(self, model: &Model) -> (scoring::Traveller, Vec<usize>) {
        let (user, mut history, mut visited) =
            (self.user.and_then(|id| model.user(&id)), indices(self.history), indices(self.visited));
        let known: HashSet<usize> = history.iter().copied().filter(|_| !visited.is_empty()).collect();
        history.extend(visited.iter().filter(|place| !known.contains(place)));
        visited.extend(
            user.filter(|_| self.visited_before == Some(true))
                .into_iter()
                .flat_map(|user| model.places_of(user)),
        );
        let weighted =
            |Interest { set, weight }| scoring::Interest { set: set.into_core(), weight: weight as f32 };
        let plain = indices(self.interests).into_iter().map(scoring::Interest::in_category);
        let interests = plain.chain(items(self.weighted_interests).map(weighted)).collect();
        (
            scoring::Traveller { user, history, interests, offbeat: self.offbeat.unwrap_or(0.0) as f32 },
            visited,
        )
    }
}

impl PlaceSet {
    pub(crate) fn into_core(self) -> scoring::PlaceSet {
        let [categories, places] =
            [self.categories, self.places].map(|list| list.unwrap_or_default().indices());
        scoring::PlaceSet { categories, places }
    }
}

impl Break {
    fn into_core(self, days: usize) -> Result<planning::Break> {
        let mut spans = vec![None; days];
        for BreakSpan { day, from, to } in self.spans.0 {
            ensure!(
                spans.get(day.0) == Some(&None),
                "A break has at most one span on each of the {days} days."
            );
            spans[day.0] = Some(Window { open: from, close: to });
        }
        Ok(planning::Break {
            minutes: self.minutes,
            spans,
            categories: indices(self.categories),
            is_optional: self.optional == Some(true),
        })
    }
}

impl OwnStop {
    pub(crate) fn into_core(self) -> Result<planning::OwnStop> {
        Ok(planning::OwnStop {
            location: location(self.place, self.at)?,
            day: self.day.map(|day| day.0),
            has_break_before: self.has_break_before.unwrap_or(false),
            has_break_after: self.has_break_after.unwrap_or(false),
        })
    }
}

fn location(place: Option<Whole>, position: Option<Position>) -> Result<Location> {
    let Some(Position { lat, lon }) = position else {
        return Ok(place.map_or(Location::Anywhere, |place| Location::Place(place.0)));
    };
    ensure!(place.is_none(), "Give a place or a position, not both.");
    ensure!(Point::is_valid(lat, lon), "The position {lat}, {lon} is not on the globe.");
    Ok(Location::Point(Point::new(lat, lon)))
}

impl Query {
    pub(crate) fn into_core(self, model: &Model) -> Result<(planning::Query, Option<String>)> {
        let day = |day: Day| {
            Ok(planning::Day {
                start: location(day.start, day.start_at)?,
                end: location(day.end, day.end_at)?,
                budget: day.budget,
                clock: items(day.clock)
                    .map(|Clock { from, to, local, utc_offset }| ClockSpan { from, to, local, utc_offset })
                    .collect(),
                must_visit: indices(day.must_visit),
                avoid: indices(day.avoid),
                avoid_categories: indices(day.avoid_categories),
            })
        };
        let booking = |Booking { place, at, day, begins, minutes }| {
            Ok(planning::Booking { location: location(place, at)?, day: day.0, begins, minutes })
        };
        let cap = |CategoryCap { category, alike, most }| planning::Cap {
            categories: [vec![category.0], indices(alike)].concat(),
            most: most.0,
        };
        let riding = |Rides { overhead_minutes, speed_kmh, .. }| Riding {
            overhead: overhead_minutes.unwrap_or(Riding::default().overhead),
            minutes_per_metre: speed_kmh.map_or(Riding::default().minutes_per_metre, |speed| 0.06 / speed),
        };
        let constraints = self.constraints.unwrap_or_default();
        let ((traveller, visited), days) =
            (self.traveller.unwrap_or_default().into_core(model), self.days.0.len());
        ensure!(days <= limits::DAYS, LimitExceeded, "A trip has at most {} days.", limits::DAYS);
        let query = planning::Query {
            traveller,
            visited,
            keeps_order: constraints.keep_order == Some(true),
            bookings: items(constraints.bookings).map(booking).collect::<Result<_>>()?,
            breaks: items(constraints.breaks).map(|wanted| wanted.into_core(days)).collect::<Result<_>>()?,
            has_flexible_start: constraints.flexible_start == Some(true),
            max_spend: constraints.max_spend,
            days: self.days.0.into_iter().map(day).collect::<Result<_>>()?,
            skip_endpoint_stays: self.visit_endpoints == Some(false),
            pace: choose(
                "pace",
                self.pace.as_deref().unwrap_or("full"),
                &[("full", Pace::Full), ("typical", Pace::Typical)],
            )?,
            stop_count: constraints.stop_count.map(|count| count.0),
            must_visit: indices(constraints.must_visit),
            avoid: indices(constraints.avoid),
            avoid_categories: indices(constraints.avoid_categories),
            category_caps: items(constraints.category_caps).map(cap).collect(),
            stays: items(constraints.stays).map(|stay| (stay.place.0, stay.minutes)).collect(),
            travel_factor: constraints.travel_factor,
            uses_timetable: constraints.rides.as_ref().is_some_and(|rides| rides.timetable == Some(true)),
            riding: constraints.rides.map(riding),
            max_walk: constraints.max_walk,
            least_visitors: constraints.min_visitors.map_or(0, |count| count.0),
            differ_from: items(constraints.differ_from).map(|stops| indices(Some(stops))).collect(),
            wants_paths: self.paths == Some(true),
            why_not: indices(constraints.why_not),
        };
        Ok((query, self.scorer))
    }
}

/// Every name that `Query.scorer` takes.
#[napi]
pub fn scorer_names() -> Vec<&'static str> {
    triprec_core::model::scorer_names().collect()
}
