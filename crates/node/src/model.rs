//! A trained model and its queries.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use napi::bindgen_prelude::{Object, ObjectFinalize};
use napi::{Either, Env};
use napi_derive::napi;
use triprec_core::city::Location;
use triprec_core::city::transit::OnFoot;
use triprec_core::planning::{self, PlanOptions};
use triprec_core::{Code, Error, ensure, limits, model};

use crate::control::Control;
use crate::failure::{Failure, catch_panic, guarded, to_js};
use crate::lanes::{HEAVY, Lane};
use crate::map::{EncodedMap, MapShape, StreetSign};
use crate::osm::Bounds;
use crate::plan::Plan;
use crate::query::{Avoided, OwnStop, PlaceSet, Query, Traveller};
use crate::solve::SearchOptions;
use crate::transit::{FeedCover, JourneyQuery, Ride};
use crate::trip::Trip;
use crate::values::{Float64Array, ReadonlyArray, Uint8Array, Uint32Array, Whole, indices};

/// Make one with `City.train` or `decodeModel`.
#[napi(custom_finalize)]
pub struct Model {
    /// Nothing once it is released.
    inner: Option<Arc<model::Model>>,
    /// Told to the garbage collector, so that a replaced model is soon freed.
    bytes: i64,
}

#[napi(object, object_from_js = false)]
pub struct ModelSummary {
    pub metadata: String,
    pub lat: Float64Array,
    pub lon: Float64Array,
    pub category: Uint32Array,
    /// Minutes: the usual stay.
    pub stay: Float64Array,
    /// Indices into `KINDS`. Empty if the city had none.
    pub kind: Uint32Array,
    /// How many people have been to each place.
    pub visitors: Uint32Array,
    /// NaN where unknown. Empty if the city had none.
    pub price: Float64Array,
    /// As stated; NaN where unknown. Empty if the city had none.
    pub popularity: Float64Array,
    pub users: f64,
    pub trips: f64,
    /// About how much memory the addon holds for it.
    pub bytes: f64,
    pub has_ranker: bool,
    pub has_streets: bool,
    /// Those of its timetable.
    pub feeds: Vec<FeedCover>,
}

/// Places, best first.
#[napi(object, object_from_js = false)]
pub struct Ranking {
    pub places: Uint32Array,
    pub scores: Float64Array,
}

impl From<Vec<(usize, f64)>> for Ranking {
    fn from(ranked: Vec<(usize, f64)>) -> Self {
        let (places, scores): (Vec<_>, _) = ranked.into_iter().unzip();
        Self { places: Uint32Array::of(places), scores: Float64Array(scores) }
    }
}

impl ObjectFinalize for Model {
    fn finalize(self, env: Env) -> napi::Result<()> {
        env.adjust_external_memory(-self.bytes).map(drop)
    }
}

/// glibc keeps what a thread has freed for that thread, and so the process would not shrink.
fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointers, and locks what it works on.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Reads the contents of a model file.
#[napi(ts_return_type = "Promise<Model>")]
pub fn decode_model(env: &Env, bytes: Uint8Array) -> napi::Result<Object<'_>> {
    Lane::Data.promise(env, HEAVY, move || model::Model::decode(&bytes.0), Model::new)
}

#[napi]
impl Model {
    pub(crate) fn new(env: &Env, model: model::Model) -> Self {
        let bytes = model.approximate_bytes() as i64;
        Self { inner: Some(Arc::new(model)), bytes: env.adjust_external_memory(bytes).map_or(0, |_| bytes) }
    }

    fn core(&self, env: &Env) -> napi::Result<Arc<model::Model>> {
        let released = || to_js(env, Error::new(Code::InvalidInput, "This model has been released."));
        self.inner.clone().ok_or_else(released)
    }

    /// Frees its memory once the work under way has ended, and not at some later collection. Any later call fails.
    #[napi(ts_return_type = "Promise<void>")]
    pub fn release<'e>(&mut self, env: &'e Env) -> napi::Result<Object<'e>> {
        let model = self.inner.take();
        env.adjust_external_memory(-std::mem::take(&mut self.bytes))?;
        let free = move || {
            drop(model);
            return_free_memory();
            Ok(())
        };
        Lane::Data.promise(env, 1, free, |_, ()| ())
    }

    /// The contents of a model file.
    #[napi(ts_return_type = "Promise<Uint8Array>")]
    pub fn encode<'e>(&self, env: &'e Env) -> napi::Result<Object<'e>> {
        let model = self.core(env)?;
        Lane::Data.promise(env, HEAVY, move || model.encode(), |_, bytes| Uint8Array(bytes))
    }

    #[napi(catch_unwind)]
    pub fn summary(&self, env: &Env) -> napi::Result<ModelSummary> {
        let model = self.core(env)?;
        let places = &model.places().data;
        Ok(ModelSummary {
            metadata: model.metadata.clone(),
            lat: Float64Array(places.lat.clone()),
            lon: Float64Array(places.lon.clone()),
            category: Uint32Array(places.category.clone()),
            stay: Float64Array(
                (0..places.lat.len()).map(|place| model.knowledge.stay(place).usual).collect(),
            ),
            kind: Uint32Array::of(places.details.kinds.iter().map(|&kind| kind as usize)),
            visitors: Uint32Array(model.knowledge.index.visitors.clone()),
            price: Float64Array(places.prices.clone()),
            popularity: Float64Array(places.details.popularity.clone()),
            users: model.user_count() as f64,
            trips: model.trip_count() as f64,
            bytes: model.approximate_bytes() as f64,
            has_ranker: model.has_ranker(),
            has_streets: places.streets.is_some(),
            feeds: places
                .transit
                .iter()
                .flat_map(|transit| &transit.timetable.feeds)
                .map(FeedCover::from)
                .collect(),
        })
    }

    #[napi(catch_unwind)]
    pub fn has_user(&self, env: &Env, id: String) -> napi::Result<bool> {
        Ok(self.core(env)?.user(&id).is_some())
    }

    #[napi]
    pub fn travel_minutes(&self, env: &Env, from: Whole, to: Whole) -> napi::Result<f64> {
        let model = self.core(env)?;
        guarded(env, || {
            let places = model.places();
            ensure!(from.0.max(to.0) < places.count(), "There are only {} places.", places.count());
            Ok(places.exact_minutes(Location::Place(from.0), Location::Place(to.0)))
        })
    }

    /// The index of the timetable's stop that has this id in that feed, or null.
    #[napi(catch_unwind)]
    pub fn find_stop(&self, env: &Env, feed: Whole, id: String) -> napi::Result<Option<u32>> {
        let model = self.core(env)?;
        let mut stops = model.places().data.transit.iter().flat_map(|transit| &transit.timetable.stops);
        Ok(stops.position(|stop| stop.feed as usize == feed.0 && stop.id == id).map(|index| index as u32))
    }

    /// The rides that arrive first: at most eight, within six hours. There are none if there is no such journey.
    #[napi]
    pub fn earliest_rides(&self, env: &Env, query: JourneyQuery) -> napi::Result<Vec<Ride>> {
        let model = self.core(env)?;
        guarded(env, || {
            let (data, JourneyQuery { from, to, time, max_walk }) = (&model.places().data, query);
            let transit = data
                .transit
                .as_ref()
                .ok_or_else(|| Error::new(Code::InvalidInput, "This model has no timetable."))?;
            let on_foot = OnFoot::new(data.minutes_per_metre, max_walk.unwrap_or(f64::INFINITY));
            let rides = transit.earliest_rides([from.0, to.0], time.0 as i64, on_foot)?;
            Ok(rides.iter().map(|ride| Ride::new(&transit.timetable, ride, None)).collect())
        })
    }

    /// The streets, water and parks within the bounds, in the order of drawing. Empty without an extract.
    #[napi]
    pub fn map(&self, env: &Env, bounds: Bounds) -> napi::Result<Vec<MapShape>> {
        let model = self.core(env)?;
        guarded(env, || {
            let (area, streets) = (bounds.into_core()?, &model.places().data.streets);
            Ok(streets.iter().flat_map(|streets| streets.map_within(area)).map(MapShape::from).collect())
        })
    }

    /// Where to write the names of the main streets within the bounds, the longest streets first.
    #[napi]
    pub fn street_signs(&self, env: &Env, bounds: Bounds) -> napi::Result<Vec<StreetSign>> {
        let model = self.core(env)?;
        guarded(env, || {
            let (area, streets) = (bounds.into_core()?, &model.places().data.streets);
            Ok(streets
                .iter()
                .flat_map(|streets| streets.signs().within(area))
                .map(StreetSign::from)
                .collect())
        })
    }

    /// As `map` and `streetSigns` together, but off the event loop, and with the shapes as JSON.
    #[napi(ts_return_type = "Promise<EncodedMap>")]
    pub fn encode_map<'e>(
        &self,
        env: &'e Env,
        bounds: Bounds,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (model, control) = (self.core(env)?, Lane::Answers.control(env, control));
        let work =
            move || EncodedMap::new(model.places().data.streets.as_deref(), bounds.into_core()?, &control);
        Lane::Answers.promise(env, 1, work, |_, map| map)
    }

    #[napi(ts_return_type = "Promise<Trip>")]
    pub fn recommend<'e>(
        &self,
        env: &'e Env,
        query: Query,
        options: Option<SearchOptions>,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (lane, work) = self.planning(env, query, options, control)?;
        lane.promise(env, 1, move || work().map(Plan::into_trip), |_, trip| trip)
    }

    /// As `recommend`, but on the calling thread.
    #[napi]
    pub fn recommend_sync(
        &self,
        env: &Env,
        query: Query,
        options: Option<SearchOptions>,
    ) -> napi::Result<Trip> {
        let (lane, work) = self.planning(env, query, options, None)?;
        guarded(env, || lane.block_on(env, move || work().map(Plan::into_trip)))
    }

    /// As `recommend`, but keeps the problem, for another solver to improve on.
    #[napi(ts_return_type = "Promise<Plan>")]
    pub fn plan<'e>(
        &self,
        env: &'e Env,
        query: Query,
        options: Option<SearchOptions>,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (lane, work) = self.planning(env, query, options, control)?;
        lane.promise(env, 1, work, |_, plan| plan)
    }

    /// Times the stops in the order given. What is wrong with them is in the trip's `faults`.
    #[napi(ts_return_type = "Promise<Trip>")]
    pub fn schedule<'e>(
        &self,
        env: &'e Env,
        query: Query,
        stops: ReadonlyArray<OwnStop>,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (model, control) = (self.core(env)?, Lane::Bounded.control(env, control));
        let work = move || {
            let (query, scorer) = query.into_core(&model)?;
            let stops = stops.0.into_iter().map(OwnStop::into_core).collect::<Result<Vec<_>, _>>()?;
            let options = PlanOptions { scorer: scorer.as_deref(), ..PlanOptions::default() };
            let trip = planning::schedule(&model, &query, &stops, &options, &control)?;
            Ok(Trip {
                faults: Some(trip.faults.iter().copied().map(Into::into).collect()),
                ..Trip::new(trip, &query, &model)
            })
        };
        Lane::Bounded.promise(env, 1, work, |_, trip| trip)
    }

    /// Answers queries on every core. Each fails alone, and each has the time limit to itself.
    #[napi(ts_return_type = "Promise<Array<Trip | Failure>>")]
    pub fn recommend_many<'e>(
        &self,
        env: &'e Env,
        queries: ReadonlyArray<Query>,
        options: Option<SearchOptions>,
        control: Option<&Control>,
    ) -> napi::Result<Object<'e>> {
        let (model, options, control) =
            (self.core(env)?, options.unwrap_or_default(), Lane::OpenEnded.control(env, control));
        let count = queries.0.len();
        let work = move || {
            ensure!(
                count <= limits::BATCH,
                LimitExceeded,
                "A batch has at most {} queries, not {count}.",
                limits::BATCH
            );
            // Threads draw one query at a time, because a few take a thousand times as long as the rest.
            let waiting = Mutex::new(queries.0.into_iter().enumerate());
            let alone = control.alone();
            let next = || {
                control.check().ok()?;
                waiting.lock().unwrap_or_else(PoisonError::into_inner).next()
            };
            let answer = |(index, query)| {
                (
                    index,
                    catch_panic(|| {
                        Plan::new(
                            &model,
                            query,
                            &options,
                            if count > 1 { &alone } else { &control },
                            Instant::now(),
                        )
                        .map(Plan::into_trip)
                    }),
                )
            };
            let shares = control.in_parallel(control.width().min(count), |_| {
                std::iter::from_fn(next).map(answer).collect::<Vec<_>>()
            });
            let mut answers: Vec<_> = shares.into_iter().flatten().collect();
            answers.sort_by_key(|answer| answer.0);
            control.check()?;
            Ok(answers
                .into_iter()
                .map(|(_, answer)| answer.map_or_else(|error| Either::B(Failure::from(error)), Either::A))
                .collect::<Vec<_>>())
        };
        Lane::OpenEnded.promise(env, 1 + count / 100, work, |_, answers| answers)
    }

    /// The CTQ score (Eq. 19) of a route, endpoints included.
    #[napi]
    pub fn ctq_score(
        &self,
        env: &Env,
        traveller: Traveller,
        route: ReadonlyArray<Whole>,
    ) -> napi::Result<f64> {
        let model = self.core(env)?;
        guarded(env, || model.ctq_score(&traveller.into_core(&model).0, &indices(Some(route))))
    }

    #[napi]
    pub fn rank_places(
        &self,
        env: &Env,
        traveller: Traveller,
        count: Whole,
        avoided: Option<Avoided>,
    ) -> napi::Result<Ranking> {
        let model = self.core(env)?;
        let Avoided { avoid, avoid_categories } = avoided.unwrap_or_default();
        let (traveller, visited) = traveller.into_core(&model);
        let (places, categories) = ([indices(avoid), visited].concat(), indices(avoid_categories));
        guarded(env, || model.rank_places(&traveller, count.0, &places, &categories).map(Ranking::from))
    }

    /// For each set, the weight from 0 to 2 of the taste for it that the traveller's past shows.
    #[napi]
    pub fn taste_for(
        &self,
        env: &Env,
        traveller: Traveller,
        sets: ReadonlyArray<PlaceSet>,
    ) -> napi::Result<Float64Array> {
        let model = self.core(env)?;
        guarded(env, || {
            let sets: Vec<_> = sets.0.into_iter().map(PlaceSet::into_core).collect();
            let weights = model.taste_for(&traveller.into_core(&model).0, &sets)?;
            Ok(Float64Array(weights.into_iter().map(f64::from).collect()))
        })
    }

    #[napi]
    pub fn similar(&self, env: &Env, place: Whole, count: Whole) -> napi::Result<Ranking> {
        let model = self.core(env)?;
        guarded(env, || model.similar(place.0, count.0).map(Ranking::from))
    }

    fn planning(
        &self,
        env: &Env,
        query: Query,
        options: Option<SearchOptions>,
        control: Option<&Control>,
    ) -> napi::Result<(Lane, impl FnOnce() -> triprec_core::Result<Plan> + use<>)> {
        // Where constraints are tight, finding any route at all can take a while.
        let is_plain = query.days.0.len() == 1
            && query.constraints.as_ref().is_none_or(|limits| {
                limits.must_visit.is_none()
                    && limits.stop_count.is_none()
                    && limits.bookings.is_none()
                    && limits.breaks.is_none()
            })
            && query.days.0[0].must_visit.is_none();
        let options = options.unwrap_or_default();
        let lane = options.lane(is_plain);
        let (model, control, asked) = (self.core(env)?, lane.control(env, control), Instant::now());
        Ok((lane, move || Plan::new(&model, query, &options, &control, asked)))
    }
}
