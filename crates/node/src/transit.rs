//! GTFS feeds, and the rides of a model's timetable.

use std::sync::Arc;

use napi::bindgen_prelude::Object;
use napi::{Either, Env};
use napi_derive::napi;
use triprec_core::city::geo::Point;
use triprec_core::city::streets::Coordinate;
use triprec_core::city::transit::{self, Timetable, Vehicle};
use triprec_core::{Result, ensure};
use triprec_gtfs::{Source, WarningKind};

use crate::control::Control;
use crate::lanes::{HEAVY, Lane};
use crate::values::{Float64Array, ReadonlyArray, Uint8Array, Whole};

#[napi(object, object_to_js = false)]
pub struct FeedSource {
    /// What messages call it.
    pub name: String,
    /// The path of a zip or a folder, or the bytes of a zip.
    pub source: Either<String, Uint8Array>,
}

#[napi(object, object_to_js = false)]
pub struct FeedOptions {
    pub feeds: ReadonlyArray<FeedSource>,
    /// Of the city's places. Only the stops around them are kept.
    pub lat: Float64Array,
    pub lon: Float64Array,
}

/// Dates are days since 1970.
#[napi(object, object_from_js = false)]
pub struct FeedCover {
    /// Who is to be credited. It may be empty.
    pub credit: String,
    /// The first and the last date of each span that it covers.
    pub dates: Vec<Vec<i32>>,
}

#[napi(object, object_from_js = false)]
pub struct FeedSummary {
    pub cover: FeedCover,
    /// Those that are kept.
    pub stops: u32,
    pub lines: u32,
    pub trips: u32,
    /// With its line in `agency.txt`.
    pub time_zone: Option<String>,
    pub time_zone_line: Option<f64>,
}

/// The first case of a kind in one file.
#[napi(object, object_from_js = false)]
pub struct FeedWarning {
    #[napi(ts_type = "'row' | 'value' | 'encoding'")]
    pub kind: &'static str,
    pub count: f64,
    pub file: String,
    pub line: f64,
    pub cause: String,
}

/// From this date on, in days since 1970, a feed's clock is so many minutes ahead of UTC at noon.
#[napi(object, object_to_js = false)]
pub struct UtcOffset {
    pub feed: Whole,
    pub date: i32,
    pub minutes: f64,
}

/// Make one with `readFeeds`, and give it to `createCity`.
#[napi]
pub struct Feeds(pub(crate) Arc<triprec_gtfs::Feeds>);

#[napi(object, object_from_js = false)]
pub struct RideStop {
    pub id: String,
    pub name: String,
    pub lat: f64,
    pub lon: f64,
}

#[napi(object, object_from_js = false)]
pub struct Ride {
    pub trip_id: String,
    pub line: String,
    pub headsign: String,
    #[napi(
        ts_type = "'tram' | 'subway' | 'train' | 'bus' | 'ferry' | 'cable car' | 'funicular' | 'trolleybus' | 'monorail' | 'other'"
    )]
    pub vehicle: &'static str,
    pub operator: Option<String>,
    /// Such as `#00a1de`.
    pub colour: Option<String>,
    pub text_colour: Option<String>,
    pub from: RideStop,
    pub to: RideStop,
    /// Seconds since 1970.
    pub departure: f64,
    pub arrival: f64,
    /// How many times the vehicle stops, the last time included.
    pub stop_count: u32,
    /// The walk to `from`.
    pub walk_seconds: i32,
    /// Where the feed only says how often vehicles come.
    pub headway_seconds: Option<u32>,
    /// The feed leaves one of its two times blank, or calls it an estimate.
    pub is_estimated: bool,
    /// With `paths`: a longitude, a latitude, a longitude, …
    pub path: Option<Float64Array>,
}

/// From one stop to another, by their indices.
#[napi(object, object_to_js = false)]
pub struct JourneyQuery {
    pub from: Whole,
    pub to: Whole,
    /// When the traveller can board, in seconds since 1970.
    pub time: Whole,
    /// Minutes, for each change. By default there is no limit.
    pub max_walk: Option<f64>,
}

impl From<&transit::Feed> for FeedCover {
    fn from(feed: &transit::Feed) -> Self {
        Self { credit: feed.credit.clone(), dates: feed.dates.iter().map(|span| span.to_vec()).collect() }
    }
}

impl Ride {
    pub(crate) fn new(timetable: &Timetable, ride: &transit::Ride, path: Option<&Vec<Coordinate>>) -> Self {
        let (pattern, run) = (ride.pattern as usize, timetable.runs.items()[ride.run as usize]);
        let (trip, line) = (
            &timetable.trips[run.trip as usize],
            &timetable.lines[timetable.patterns[pattern].line as usize],
        );
        let calls = ride.calls.map(|position| timetable.calls[pattern][position as usize]);
        let [from, to] = calls.map(|call| {
            let transit::Stop { id, name, position, .. } = &timetable.stops[call.stop as usize];
            RideStop {
                id: id.clone(),
                name: name.clone(),
                lat: position.degrees().0,
                lon: position.degrees().1,
            }
        });
        let [colour, text_colour] = line.colours.map(|own| own.map(|own| format!("#{own:06x}")));
        let degrees = |path: &Vec<Coordinate>| {
            path.iter().map(|own| own.degrees()).flat_map(|(lat, lon)| [lon, lat]).collect()
        };
        Self {
            trip_id: trip.id.clone(),
            line: line.name.clone(),
            headsign: timetable.headsign(ride).into(),
            vehicle: match line.vehicle {
                Vehicle::Tram => "tram",
                Vehicle::Subway => "subway",
                Vehicle::Train => "train",
                Vehicle::Bus => "bus",
                Vehicle::Ferry => "ferry",
                Vehicle::CableCar => "cable car",
                Vehicle::Funicular => "funicular",
                Vehicle::Trolleybus => "trolleybus",
                Vehicle::Monorail => "monorail",
                Vehicle::Other => "other",
            },
            operator: line
                .operator
                .map(|own| timetable.operators[own as usize].clone())
                .filter(|own| !own.is_empty()),
            colour,
            text_colour,
            from,
            to,
            departure: ride.departure as f64,
            arrival: ride.arrival as f64,
            stop_count: ride.calls[1] - ride.calls[0],
            walk_seconds: ride.walk,
            headway_seconds: (run.headway > 0).then_some(run.headway),
            is_estimated: calls.iter().any(|call| call.is_estimated),
            path: path.map(degrees).map(Float64Array),
        }
    }
}

/// Reads GTFS feeds into one timetable.
#[napi(ts_return_type = "Promise<Feeds>")]
pub fn read_feeds<'e>(
    env: &'e Env,
    options: FeedOptions,
    control: Option<&Control>,
) -> napi::Result<Object<'e>> {
    let (FeedOptions { feeds, lat, lon }, control) = (options, Lane::Training.control(env, control));
    let work = move || {
        ensure!(lat.0.len() == lon.0.len(), "lat and lon must be equally long.");
        let positions = lat.0.iter().zip(&lon.0).filter(|(lat, lon)| Point::is_valid(**lat, **lon));
        let source = |FeedSource { name, source }| match source {
            Either::A(path) => (name, Source::Path(path.into())),
            Either::B(bytes) => (name, Source::Bytes(bytes.0)),
        };
        let places = positions.map(|(&lat, &lon)| Point::new(lat, lon)).collect();
        triprec_gtfs::read(feeds.0.into_iter().map(source).collect(), places, &control)
    };
    Lane::Training.promise(env, HEAVY, work, |_, feeds| Feeds(Arc::new(feeds)))
}

#[napi]
impl Feeds {
    #[napi(catch_unwind)]
    pub fn summaries(&self) -> Vec<FeedSummary> {
        let summary = |(feed, about): (&transit::Feed, &triprec_gtfs::About)| FeedSummary {
            cover: feed.into(),
            stops: feed.stop_count,
            lines: about.lines as u32,
            trips: about.trips as u32,
            time_zone: about.time_zone.as_ref().map(|zone| zone.0.clone()),
            time_zone_line: about.time_zone.as_ref().map(|zone| zone.1 as f64),
        };
        self.0.timetable.feeds.iter().zip(&self.0.about).map(summary).collect()
    }

    #[napi(catch_unwind)]
    pub fn warnings(&self) -> Vec<FeedWarning> {
        let warning = |triprec_gtfs::Warning { kind, count, file, line, cause }| {
            let kind = match kind {
                WarningKind::Row => "row",
                WarningKind::Value => "value",
                WarningKind::Encoding => "encoding",
            };
            FeedWarning { kind, count: count as f64, file, line: line as f64, cause }
        };
        self.0.warnings.iter().cloned().map(warning).collect()
    }
}

pub(crate) fn with_offsets(feeds: &triprec_gtfs::Feeds, offsets: Vec<UtcOffset>) -> Result<Timetable> {
    let mut timetable = feeds.timetable.clone();
    for UtcOffset { feed, date, minutes } in offsets {
        ensure!(feed.0 < timetable.feeds.len(), "utcOffsets names a feed that is not there.");
        timetable.feeds[feed.0].utc_offsets.push((date, (60.0 * minutes).round() as i32));
    }
    Ok(timetable)
}
