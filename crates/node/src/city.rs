//! A city's places and trips, and training on them.

use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use triprec_core::city::geo::Point;
use triprec_core::city::hours::Gap;
use triprec_core::city::kind::Kind;
use triprec_core::city::streets::{StreetMap, Streets};
use triprec_core::city::transit::Transit;
use triprec_core::city::{
    self, Admission, Details, Habits, PlaceData, Places, StayRule, Stays, Visit, nearest_neighbours,
};
use triprec_core::embedding::EmbeddingOptions;
use triprec_core::scoring::ranker::Group;
use triprec_core::{Lists, Result, ensure, limits, model};

use crate::control::Control;
use crate::failure::guarded;
use crate::lanes::{HEAVY, Lane};
use crate::model::Model;
use crate::osm::Extract;
use crate::solve::choose;
use crate::transit::{Feeds, UtcOffset, with_offsets};
use crate::values::{Float64Array, ReadonlyArray, Uint32Array, Whole, indices, items};

/// Columns with one value for each place, each trip or each visit.
#[napi(object, object_to_js = false)]
pub struct CityData {
    /// NaN where unknown.
    pub lat: Float64Array,
    pub lon: Float64Array,
    pub category: Option<Uint32Array>,
    /// Minutes; NaN where the stay is to be learned.
    pub stay: Option<Float64Array>,
    /// Minutes: what real days expect of a stay that is to be learned. NaN leaves that to the kind of place.
    pub expected_stay: Option<Float64Array>,
    /// OpenStreetMap `opening_hours`; empty where unknown.
    pub hours: Option<ReadonlyArray<String>>,
    pub table: Option<TravelTable>,
    /// Indices into `KINDS`, which the package exports.
    pub kind: Option<Uint32Array>,
    /// More is better; NaN where unknown. It counts only in a city without trips.
    pub popularity: Option<Float64Array>,
    /// What a visit costs; NaN where unknown.
    pub price: Option<Float64Array>,
    /// 1 for a place that charges an unknown amount, 2 for one that is passed, 3 for one that is looked at, and else 0.
    pub admission: Option<Uint32Array>,
    /// Rides from door to door, for queries that allow them.
    pub rides: Option<TravelTable>,
    /// With feeds: for each, at least one, by rising date.
    pub utc_offsets: Option<ReadonlyArray<UtcOffset>>,
    /// The pace along the streets or else the straight line, for legs that are not in the table.
    pub minutes_per_metre: f64,
    pub user_ids: ReadonlyArray<String>,
    pub trip_user: Uint32Array,
    /// Trip `i` has the visits from `tripStarts[i]` up to `tripStarts[i + 1]`.
    pub trip_starts: Uint32Array,
    pub visit_place: Uint32Array,
    /// Seconds.
    pub visit_arrival: Float64Array,
    pub visit_departure: Float64Array,
}

/// Known travel times. Those from place `i` are the entries from `starts[i]` up to `starts[i + 1]`, by rising `to`.
#[napi(object, object_to_js = false)]
pub struct TravelTable {
    pub starts: Uint32Array,
    pub to: Uint32Array,
    pub minutes: Float64Array,
}

#[napi(object, object_to_js = false)]
#[derive(Default)]
pub struct TrainOptions {
    pub seed: Option<Whole>,
    pub dimensions: Option<Whole>,
    pub epochs: Option<Whole>,
    pub learning_rate: Option<f64>,
    pub regularization: Option<f64>,
    pub negatives: Option<Whole>,
    /// Train by Algorithm 1 to the letter, one negative at a time.
    pub literal: Option<bool>,
    /// False leaves the ranker out.
    pub ranker: Option<bool>,
    /// Groups of inputs that the ranker goes without.
    pub ranker_without: Option<ReadonlyArray<String>>,
    /// Average only the visits that last any time.
    pub non_zero_stays: Option<bool>,
    /// Learn usual stays and visiting hours, and plan days that a person would take. Default false.
    pub real_days: Option<bool>,
    /// With `realDays`: keep the stays of Eq. 2, exactly.
    pub mean_stays: Option<bool>,
    /// Trips that nothing is learned from.
    pub held_out: Option<ReadonlyArray<Whole>>,
    /// Further scorers to fit, for evaluation. They are not saved.
    pub baselines: Option<ReadonlyArray<String>>,
    /// Any text, saved with the model.
    pub metadata: Option<String>,
}

#[napi(object, object_from_js = false)]
pub struct StaySummary {
    pub minutes: Float64Array,
    /// The places whose stay is their category's, the city's or the default.
    pub borrowed: Uint32Array,
    /// The log has about one check-in a visit, so stays come from the gaps between visits.
    pub inferred: bool,
}

impl TravelTable {
    fn into_core(self, name: &str) -> Result<Lists<(u32, f64)>> {
        let (Self { starts, to, minutes }, most) = (self, limits::TABLE_ENTRIES);
        ensure!(to.0.len() <= most, LimitExceeded, "A table has at most {most} entries.");
        ensure!(to.0.len() == minutes.0.len(), "{name}.to and {name}.minutes must be equally long.");
        Lists::from_parts(&format!("{name}.starts"), starts.0, to.0.into_iter().zip(minutes.0).collect())
    }
}

impl CityData {
    fn into_core(
        self,
        map: Option<Arc<StreetMap>>,
        feeds: Option<Arc<triprec_gtfs::Feeds>>,
        control: &triprec_core::Control,
    ) -> Result<city::City> {
        let count = self.lat.0.len();
        ensure!(
            count <= limits::PLACES,
            LimitExceeded,
            "A city has at most {} places, not {count}.",
            limits::PLACES
        );
        let table = match self.table {
            None => Lists::from_parts("table.starts", vec![0; count + 1], Vec::new())?,
            Some(table) => table.into_core("table")?,
        };
        let kinds = self.kind.map_or_else(Vec::new, |kinds| kinds.0);
        ensure!(
            kinds.iter().all(|&kind| (kind as usize) < Kind::ALL.len()),
            "A kind is below {}.",
            Kind::ALL.len()
        );
        let details = Details {
            kinds: kinds.into_iter().map(|kind| Kind::ALL[kind as usize]).collect(),
            popularity: self.popularity.map_or_else(Vec::new, |popularity| popularity.0),
            rides: self.rides.map_or(Ok(Lists::default()), |rides| rides.into_core("rides"))?,
        };
        let admissions = self.admission.map_or_else(Vec::new, |own| own.0);
        ensure!(admissions.iter().all(|&own| own < 4), "An admission is from 0 to 3.");
        let admission =
            |own: u32| [Admission::Open, Admission::Fee, Admission::Passed, Admission::Look][own as usize];
        let mut places = PlaceData {
            admissions: admissions.into_iter().map(admission).collect(),
            streets: None,
            transit: None,
            lat: self.lat.0,
            lon: self.lon.0,
            category: self.category.map_or_else(|| vec![0; count], |category| category.0),
            hours: self.hours.map_or_else(|| vec![String::new(); count], |hours| hours.0),
            table,
            details,
            prices: self.price.map_or_else(Vec::new, |price| price.0),
            minutes_per_metre: self.minutes_per_metre,
        };
        places.streets =
            map.map(|map| Streets::new(map, &places.points(), control)).transpose()?.map(Arc::new);
        if let Some(feeds) = feeds {
            let timetable = with_offsets(&feeds, items(self.utc_offsets).collect())?;
            places.transit = Some(Arc::new(Transit::new(
                timetable,
                places.streets.as_deref(),
                &places.points(),
                control,
            )?));
        }
        let places = Places::new(places)?;
        let (place, arrival, departure) = (self.visit_place.0, self.visit_arrival.0, self.visit_departure.0);
        ensure!(
            place.len() == arrival.len() && place.len() == departure.len(),
            "The three visit columns must be equally long."
        );
        let visit = |index: usize| Visit {
            place: place[index],
            arrival: arrival[index],
            departure: departure[index],
        };
        let city = city::City {
            places: Arc::new(places),
            given_stays: self.stay.map_or_else(|| vec![f64::NAN; count], |stay| stay.0),
            expected_stays: self.expected_stay.map_or_else(Vec::new, |stay| stay.0),
            user_ids: self.user_ids.0,
            trip_users: self.trip_user.0,
            visits: Lists::from_parts(
                "tripStarts",
                self.trip_starts.0,
                (0..place.len()).map(visit).collect(),
            )?,
        };
        city.validate().map(|()| city)
    }
}

const GROUPS: [(&str, Group); 7] = [
    ("popularity", Group::Popularity),
    ("geography", Group::Geography),
    ("time", Group::Time),
    ("company", Group::Company),
    ("history", Group::History),
    ("taste", Group::Taste),
    ("embedding", Group::Embedding),
];

impl TrainOptions {
    fn into_core(self) -> Result<model::TrainOptions> {
        let count = |value: Option<Whole>| value.map(|value| value.0);
        Ok(model::TrainOptions {
            seed: self.seed.map_or(0, |seed| seed.0 as u64),
            embedding: EmbeddingOptions {
                dimensions: count(self.dimensions),
                epochs: count(self.epochs),
                learning_rate: self.learning_rate,
                regularization: self.regularization,
                negatives: count(self.negatives),
                literal: self.literal == Some(true),
            },
            stay_rule: if self.non_zero_stays == Some(true) {
                StayRule::MeanOfNonZero
            } else {
                StayRule::Mean
            },
            real_days: self.real_days == Some(true),
            mean_stays: self.mean_stays == Some(true) || self.non_zero_stays == Some(true),
            skip_ranker: self.ranker == Some(false),
            ranker_without: items(self.ranker_without)
                .map(|name| choose("rankerWithout", &name, &GROUPS))
                .collect::<Result<_>>()?,
            held_out: indices(self.held_out),
            baselines: items(self.baselines).collect(),
            metadata: self.metadata.unwrap_or_default(),
        })
    }
}

/// Checked training data. Make one with `createCity`.
#[napi]
pub struct City(Arc<city::City>);

/// With an extract, legs are walked along its streets; with feeds, they may be ridden. `control` follows and cancels the work that this takes.
#[napi(ts_return_type = "Promise<City>")]
pub fn create_city<'e>(
    env: &'e Env,
    data: CityData,
    extract: Option<&Extract>,
    control: Option<&Control>,
    feeds: Option<&Feeds>,
) -> napi::Result<Object<'e>> {
    let (map, feeds) = (extract.map(|extract| extract.map.clone()), feeds.map(|feeds| feeds.0.clone()));
    let lane = if map.is_some() || feeds.is_some() { Lane::Training } else { Lane::Data };
    let control = lane.control(env, control);
    lane.promise(env, HEAVY, move || data.into_core(map, feeds, &control), |_, city| City(Arc::new(city)))
}

#[napi]
impl City {
    /// With an extract: the places that have a position, but no street near it.
    #[napi(catch_unwind)]
    pub fn off_street_places(&self) -> Uint32Array {
        let places = &self.0.places;
        let is_off = |&place: &usize| {
            places.points[place].is_known()
                && places.data.streets.as_ref().is_some_and(|streets| !streets.is_on_a_street(place))
        };
        Uint32Array::of((0..places.count()).filter(is_off))
    }

    /// With an extract: the places that no street joins to most others.
    #[napi(catch_unwind)]
    pub fn cut_off_places(&self) -> Uint32Array {
        Uint32Array::of(self.0.places.data.streets.iter().flat_map(|streets| streets.cut_off_places()))
    }

    #[napi(ts_return_type = "Promise<Model>")]
    pub fn train<'e>(
        &self,
        env: &'e Env,
        options: Option<TrainOptions>,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (city, control) = (self.0.clone(), Lane::Training.control(env, control));
        let work = move || model::train(&city, &options.unwrap_or_default().into_core()?, &control);
        Lane::Training.promise(env, HEAVY, work, Model::new)
    }

    /// For each place, the minutes that a real day would plan for it.
    #[napi(ts_return_type = "Promise<Float64Array>")]
    pub fn usual_stays<'e>(&self, env: &'e Env) -> napi::Result<Object<'e>> {
        let city = self.0.clone();
        let work = move || {
            let habits = Habits::learn(&city, &(0..city.visits.len()).collect::<Vec<_>>(), &city.given_stays);
            Ok(Float64Array(habits.stays.iter().map(|stay| stay.usual).collect()))
        };
        Lane::Data.promise(env, HEAVY, work, |_, stays| stays)
    }

    /// The mean stays that training on all trips would give.
    #[napi(ts_return_type = "Promise<StaySummary>")]
    pub fn stays<'e>(&self, env: &'e Env) -> napi::Result<Object<'e>> {
        let city = self.0.clone();
        let work = move || {
            let (stays, places) = (
                Stays::new(&city, &(0..city.visits.len()).collect::<Vec<_>>(), StayRule::Mean),
                0..city.places.count(),
            );
            Ok(StaySummary {
                minutes: Float64Array(places.clone().map(|place| stays.minutes(place)).collect()),
                borrowed: Uint32Array::of(places.filter(|&place| !stays.is_own(place))),
                inferred: stays.are_inferred(),
            })
        };
        Lane::Data.promise(env, HEAVY, work, |_, summary| summary)
    }
}

/// One of the ranker's inputs, with its weights for a trip with a budget and without one, and then the same two
/// for a city without check-ins.
#[napi(object, object_from_js = false)]
pub struct Prior {
    pub input: String,
    pub weights: Vec<f64>,
}

/// Fits the ranker on several cities together. The project's priors come from this.
#[napi(ts_args_type = "cities: ReadonlyArray<City>", ts_return_type = "Promise<Prior[]>")]
pub fn fit_priors<'e>(env: &'e Env, cities: ReadonlyArray<&City>) -> napi::Result<Object<'e>> {
    let (cities, control): (Vec<_>, _) =
        (cities.0.iter().map(|city| city.0.clone()).collect(), Lane::Training.control(env, None));
    let work = move || {
        let priors = model::fit_priors(&cities.iter().map(Arc::as_ref).collect::<Vec<_>>(), &control)?;
        let prior = |(input, weights): (&str, [f32; 4])| Prior {
            input: input.into(),
            weights: weights.map(f64::from).into(),
        };
        Ok(priors.into_iter().map(prior).collect::<Vec<_>>())
    };
    Lane::Training.promise(env, HEAVY, work, |_, priors| priors)
}

/// Why an `opening_hours` value cannot be used, or null if it can.
#[napi]
pub fn check_hours(env: &Env, text: String) -> napi::Result<Option<String>> {
    guarded(env, || Ok(city::hours::refusal(&text).map(String::from)))
}

#[napi]
pub enum HoursGap {
    SunWithoutPosition,
    SchoolHolidays,
    PublicHolidays,
}

/// What cannot be applied of the hours of a place at this position, or null if all can. NaN is an unknown position.
#[napi]
pub fn hours_gap(env: &Env, text: String, lat: f64, lon: f64) -> napi::Result<Option<HoursGap>> {
    let kind = |gap| match gap {
        Gap::SunWithoutPosition => HoursGap::SunWithoutPosition,
        Gap::SchoolHolidays => HoursGap::SchoolHolidays,
        Gap::PublicHolidays => HoursGap::PublicHolidays,
    };
    guarded(env, || Ok(city::hours::gap(&text, lat, lon).map(kind)))
}

/// For each position, the indices of the `count` nearest others.
#[napi(ts_return_type = "Promise<Uint32Array[]>")]
pub fn nearest_places(
    env: &Env,
    lat: Float64Array,
    lon: Float64Array,
    count: Whole,
) -> napi::Result<Object<'_>> {
    let work = move || {
        let positions = || lat.0.iter().zip(&lon.0);
        let is_valid =
            lat.0.len() == lon.0.len() && positions().all(|(&lat, &lon)| Point::is_valid(lat, lon));
        ensure!(is_valid, "lat and lon must be equally long, and on the globe.");
        let fits =
            lat.0.len() <= limits::PLACES && lat.0.len().saturating_mul(count.0) <= limits::TABLE_ENTRIES;
        ensure!(
            fits,
            LimitExceeded,
            "A table has at most {} entries. Ask for fewer neighbours.",
            limits::TABLE_ENTRIES
        );
        let points: Vec<Point> = positions().map(|(&lat, &lon)| Point::new(lat, lon)).collect();
        Ok(nearest_neighbours(&points, count.0)
            .iter()
            .map(|list| Uint32Array(list.to_vec()))
            .collect::<Vec<_>>())
    };
    Lane::Data.promise(env, HEAVY, work, |_, lists| lists)
}
