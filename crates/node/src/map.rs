//! The map that a model draws from its extract.

use std::io::Write;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use triprec_core::city::streets::{Area, Coordinate, Layer, Shape, Streets};
use triprec_core::{Control, Result};

use crate::gzip::compressed;
use crate::lanes::Lane;
use crate::osm::Lines;
use crate::values::Uint8Array;

/// A straight stretch of a main street.
#[napi(object, object_from_js = false)]
#[derive(Clone)]
pub struct StreetSign {
    /// The street's names: keys and values in turn, with a zero character after each.
    pub tags: String,
    /// The longitude and the latitude of one end, and then of the other.
    pub ends: Vec<f64>,
}

impl From<(&str, [Coordinate; 2])> for StreetSign {
    fn from((tags, ends): (&str, [Coordinate; 2])) -> Self {
        Self {
            tags: tags.into(),
            ends: ends.iter().map(|end| end.degrees()).flat_map(|(lat, lon)| [lon, lat]).collect(),
        }
    }
}

/// A park's or a water's outer ring and then its holes; or any number of lines.
#[napi(object, object_from_js = false)]
pub struct MapShape {
    #[napi(ts_type = "'park' | 'water' | 'river' | 'railway' | 'path' | 'street' | 'road'")]
    pub layer: &'static str,
    pub lines: Lines,
}

/// Make one with `Model.encodeMap`. Its features stay in the addon until they are sent, since they can take megabytes.
#[napi]
pub struct EncodedMap {
    features: Vec<u8>,
    signs: Vec<StreetSign>,
}

fn name_of(layer: Layer) -> &'static str {
    match layer {
        Layer::Park => "park",
        Layer::Water => "water",
        Layer::River => "river",
        Layer::Railway => "railway",
        Layer::Path => "path",
        Layer::Street => "street",
        Layer::Road => "road",
    }
}

impl From<Shape> for MapShape {
    fn from(shape: Shape) -> Self {
        Self { layer: name_of(shape.layer), lines: Lines::from(&shape.parts) }
    }
}

fn write_array<T>(
    json: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut Vec<u8>, T),
) {
    json.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        json.extend((index > 0).then_some(b','));
        write_item(json, item);
    }
    json.push(b']');
}

/// To five decimals, which are a metre, and rounded as JavaScript does.
fn write_position(json: &mut Vec<u8>, position: &Coordinate) {
    let (lat, lon) = position.degrees();
    let [lon, lat] = [lon, lat].map(|degrees| (degrees * 1e5 + 0.5).floor() / 1e5);
    write!(json, "[{lon},{lat}]").expect("a vector takes any text");
}

fn write_feature(json: &mut Vec<u8>, Shape { layer, parts }: Shape) {
    let (name, sort) = (name_of(layer), if layer.is_area() { "Polygon" } else { "MultiLineString" });
    write!(
        json,
        r#"{{"type":"Feature","properties":{{"layer":"{name}"}},"geometry":{{"type":"{sort}","coordinates":"#
    )
    .expect("a vector takes any text");
    write_array(json, parts.iter(), |json, line| write_array(json, line, write_position));
    json.extend(b"}}");
}

#[napi]
impl EncodedMap {
    pub(crate) fn new(streets: Option<&Streets>, area: Area, control: &Control) -> Result<Self> {
        control.check()?;
        let (shapes, mut features) = (streets.iter().flat_map(|own| own.map_within(area)), Vec::new());
        write_array(&mut features, shapes, write_feature);
        let signs = streets.iter().flat_map(|own| own.signs().within(area)).map(StreetSign::from).collect();
        Ok(Self { features, signs })
    }

    #[napi(getter)]
    pub fn signs(&self) -> Vec<StreetSign> {
        self.signs.clone()
    }

    /// The array of GeoJSON features between two texts, in UTF-8 or as gzip of that. Only the first call has them.
    #[napi(ts_return_type = "Promise<Uint8Array>")]
    pub fn between<'e>(
        &mut self,
        env: &'e Env,
        before: String,
        after: String,
        gzip: bool,
    ) -> napi::Result<Object<'e>> {
        let features = std::mem::replace(&mut self.features, b"[]".into());
        let work = move || {
            let whole = [before.as_bytes(), &features, after.as_bytes()].concat();
            Ok(if gzip { compressed(&whole) } else { whole })
        };
        Lane::Answers.promise(env, 1, work, |_, bytes| Uint8Array(bytes))
    }
}
