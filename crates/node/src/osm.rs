//! An OpenStreetMap extract.

use std::sync::Arc;

use napi::bindgen_prelude::Object;
use napi::{Either, Env};
use napi_derive::napi;
use triprec_core::city::geo::Point;
use triprec_core::city::streets::{Area, Coordinate, StreetMap};
use triprec_core::{Lists, Result, ensure};
use triprec_osm::{Feature, Source, Wanted, WantedTags};

use crate::control::Control;
use crate::lanes::{HEAVY, Lane};
use crate::values::{Float64Array, ReadonlyArray, Uint8Array, Uint32Array, Whole, items};

/// Degrees.
#[napi(object, object_to_js = false)]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

/// A key, with one of these values or, without a list, with any.
#[napi(object, object_to_js = false)]
pub struct WantedTag {
    pub key: String,
    pub values: Option<ReadonlyArray<String>>,
    /// The element must also have one of these keys.
    pub beside: Option<ReadonlyArray<String>>,
    /// Its name, in lower case, must also hold one of these texts.
    pub named: Option<ReadonlyArray<String>>,
}

#[napi(object, object_to_js = false)]
pub struct ExtractOptions {
    /// A path, or the file's bytes.
    pub source: Either<String, Uint8Array>,
    pub bounds: Option<Bounds>,
    /// The named nodes, ways and relations with any of these tags become features.
    pub wanted: Option<ReadonlyArray<WantedTag>>,
}

#[napi(object, object_from_js = false)]
pub struct ExtractFeature {
    /// Such as `way/123`.
    pub id: String,
    /// Keys and values in turn, with a zero character after each.
    pub tags: String,
    /// Of its best entrance if it has one, and else of its middle.
    pub lat: f64,
    pub lon: f64,
    pub middle_lat: f64,
    pub middle_lon: f64,
    pub square_metres: f64,
    /// The diagonal of its bounds.
    pub extent_metres: f64,
    pub is_on_a_street: bool,
    /// The indices of the larger features whose outlines hold its middle, if there are any.
    pub within: Option<Vec<u32>>,
    /// The things near by whose names have every word of its own, itself included: stops, and any others.
    pub stops_named_after: u32,
    pub others_named_after: u32,
    /// Those that have only the rarest of those words.
    pub partly_named_after: u32,
}

/// Lines, end to end. Line `i` has the points from `starts[i]` up to `starts[i + 1]`.
#[napi(object, object_from_js = false)]
pub struct Lines {
    pub starts: Uint32Array,
    /// A longitude, a latitude, a longitude, …
    pub points: Float64Array,
}

/// Make one with `readExtract`, and give it to `createCity`.
#[napi]
pub struct Extract {
    pub(crate) map: Arc<StreetMap>,
    features: Vec<Feature>,
}

impl Bounds {
    pub(crate) fn into_core(self) -> Result<Area> {
        let Self { west, south, east, north } = self;
        ensure!(
            Point::is_valid(south, west) && Point::is_valid(north, east) && west < east && south < north,
            "Bounds must be on the globe, with west before east and south before north."
        );
        Ok(Area { south_west: Coordinate::new(south, west), north_east: Coordinate::new(north, east) })
    }
}

impl From<&Lists<Coordinate>> for Lines {
    fn from(lines: &Lists<Coordinate>) -> Self {
        let ends = (0..lines.len()).map(|line| lines.range(line).end);
        let points = lines.items().iter().map(|point| point.degrees()).flat_map(|(lat, lon)| [lon, lat]);
        Self { starts: Uint32Array::of([0].into_iter().chain(ends)), points: Float64Array(points.collect()) }
    }
}

/// Reads a PBF file.
#[napi(ts_return_type = "Promise<Extract>")]
pub fn read_extract<'e>(
    env: &'e Env,
    options: ExtractOptions,
    control: Option<&Control>,
) -> napi::Result<Object<'e>> {
    let (ExtractOptions { source, bounds, wanted }, control) =
        (options, Lane::Training.control(env, control));
    let work = move || {
        let source = match source {
            Either::A(path) => Source::File(path.into()),
            Either::B(bytes) => Source::Bytes(bytes.0),
        };
        let tags = |WantedTag { key, values, beside, named }| {
            let [values, beside, named] = [values, beside, named].map(|list| items(list).collect());
            WantedTags { key, values, beside, named }
        };
        let wanted = Wanted(items(wanted).map(tags).collect());
        triprec_osm::read(&source, bounds.map(Bounds::into_core).transpose()?, &wanted, &control)
    };
    Lane::Training
        .promise(env, HEAVY, work, |_, read| Extract { map: Arc::new(read.map), features: read.features })
}

#[napi]
impl Extract {
    /// Of the streets that may be walked.
    #[napi(getter)]
    pub fn kilometres(&self) -> f64 {
        let edges = self.map.network.data.edges.iter().zip(&self.map.network.metres);
        let streets = edges.filter(|(edge, _)| !edge.traits.is_crossing && !edge.traits.is_scrap);
        streets.fold(0.0, |sum, (_, &metres)| sum + f64::from(metres)) / 1000.0
    }

    /// Up to `count` features from that index on. A large city's are best fetched in parts.
    #[napi(catch_unwind)]
    pub fn features(&self, from: Whole, count: Whole) -> Vec<ExtractFeature> {
        let copy = |feature: &Feature| {
            let ((lat, lon), (middle_lat, middle_lon)) =
                (feature.position.degrees(), feature.middle.degrees());
            ExtractFeature {
                id: feature.id.clone(),
                tags: feature.tags.clone(),
                lat,
                lon,
                middle_lat,
                middle_lon,
                square_metres: feature.square_metres,
                extent_metres: feature.extent_metres,
                is_on_a_street: feature.is_on_a_street,
                within: (!feature.within.is_empty()).then(|| feature.within.clone()),
                stops_named_after: feature.namesakes.stops,
                others_named_after: feature.namesakes.others,
                partly_named_after: feature.namesakes.partly,
            }
        };
        self.features.iter().skip(from.0).take(count.0).map(copy).collect()
    }
}
