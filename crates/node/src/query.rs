//! Queries, with places and categories as indices.

use napi_derive::napi;
use triprec_core::city::geo::Point;
use triprec_core::city::hours::ClockSpan;
use triprec_core::city::{Location, Riding};
use triprec_core::model::Model;
use triprec_core::planning::{self, Pace};
use triprec_core::{Result, ensure, scoring};

use crate::solve::choose;
use crate::values::{ReadonlyArray, Whole, indices, items};

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct Traveller {
    /// An unknown user is the same as none.
    pub user: Option<String>,
    pub history: Option<ReadonlyArray<Whole>>,
    pub interests: Option<ReadonlyArray<Whole>>,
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
    /// Default 8.
    pub overhead_minutes: Option<f64>,
    /// Default 24.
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
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct Avoided {
    pub avoid: Option<ReadonlyArray<Whole>>,
    pub avoid_categories: Option<ReadonlyArray<Whole>>,
}

impl Traveller {
    pub(crate) fn into_core(self, model: &Model) -> scoring::Traveller {
        let user = self.user.and_then(|id| model.user(&id));
        scoring::Traveller { user, history: indices(self.history), interests: indices(self.interests) }
    }
}

fn location(place: Option<Whole>, position: Option<Position>) -> Result<Location> {
    let Some(Position { lat, lon }) = position else {
        return Ok(place.map_or(Location::Anywhere, |place| Location::Place(place.0)));
    };
    ensure!(place.is_none(), "An endpoint is a place or a position, not both.");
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
            })
        };
        let cap = |CategoryCap { category, alike, most }| planning::Cap {
            categories: [vec![category.0], indices(alike)].concat(),
            most: most.0,
        };
        let riding = |Rides { overhead_minutes, speed_kmh }| Riding {
            overhead: overhead_minutes.unwrap_or(Riding::default().overhead),
            minutes_per_metre: speed_kmh.map_or(Riding::default().minutes_per_metre, |speed| 0.06 / speed),
        };
        let constraints = self.constraints.unwrap_or_default();
        let query = planning::Query {
            traveller: self.traveller.unwrap_or_default().into_core(model),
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
            riding: constraints.rides.map(riding),
            max_walk: constraints.max_walk,
            least_visitors: constraints.min_visitors.map_or(0, |count| count.0),
            differ_from: items(constraints.differ_from).map(|stops| indices(Some(stops))).collect(),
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
