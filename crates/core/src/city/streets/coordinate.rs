//! Positions as OpenStreetMap has them, and flat geometry among those that are near each other.

use serde::{Deserialize, Serialize};

use crate::city::geo::Point;

const UNITS_A_DEGREE: f64 = 1e7;
/// Of latitude.
const METRES_A_UNIT: f64 = 111_195.08 / UNITS_A_DEGREE;

/// In ten-millionths of a degree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Coordinate {
    pub lat: i32,
    pub lon: i32,
}

/// A box with its sides along the meridians and the parallels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Area {
    pub south_west: Coordinate,
    pub north_east: Coordinate,
}

impl Coordinate {
    pub fn new(lat: f64, lon: f64) -> Self {
        Self { lat: (lat * UNITS_A_DEGREE).round() as i32, lon: (lon * UNITS_A_DEGREE).round() as i32 }
    }

    /// Latitude and longitude.
    pub fn degrees(self) -> (f64, f64) {
        (f64::from(self.lat) / UNITS_A_DEGREE, f64::from(self.lon) / UNITS_A_DEGREE)
    }

    pub fn point(self) -> Point {
        let (lat, lon) = self.degrees();
        Point::new(lat, lon)
    }

    pub fn is_valid(self) -> bool {
        self.lat.unsigned_abs() <= 900_000_000 && self.lon.unsigned_abs() <= 1_800_000_000
    }

    fn squeeze(self) -> f64 {
        self.degrees().0.to_radians().cos().max(1e-3)
    }

    /// Gives any other position as metres east and north of this one.
    pub fn flat(self) -> impl Fn(Self) -> [f64; 2] + Copy {
        let east = METRES_A_UNIT * self.squeeze();
        move |other| {
            [
                (f64::from(other.lon) - f64::from(self.lon)) * east,
                (f64::from(other.lat) - f64::from(self.lat)) * METRES_A_UNIT,
            ]
        }
    }

    pub fn metres_to(self, other: Self) -> f64 {
        let [east, north] = self.flat()(other);
        (east * east + north * north).sqrt()
    }

    /// The point that lies `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let between =
            |from: i32, to: i32| (f64::from(from) + share * (f64::from(to) - f64::from(from))).round() as i32;
        Self { lat: between(self.lat, other.lat), lon: between(self.lon, other.lon) }
    }
}

pub fn length(line: &[Coordinate]) -> f64 {
    line.windows(2).map(|segment| segment[0].metres_to(segment[1])).sum()
}

/// Whether two straight sides cross. A point on the other's line counts as left of it, so that a line which passes
/// through the point between two sides crosses just one of them.
pub fn cross(first: [Coordinate; 2], second: [Coordinate; 2]) -> bool {
    let is_left = |[from, to]: [Coordinate; 2], point: Coordinate| {
        let east = |own: Coordinate| f64::from(own.lon) - f64::from(from.lon);
        let north = |own: Coordinate| f64::from(own.lat) - f64::from(from.lat);
        east(to) * north(point) >= north(to) * east(point)
    };
    is_left(first, second[0]) != is_left(first, second[1])
        && is_left(second, first[0]) != is_left(second, first[1])
}

impl Area {
    pub fn diagonal(self) -> f64 {
        self.south_west.metres_to(self.north_east)
    }

    /// None without any points.
    pub fn around(points: impl IntoIterator<Item = Coordinate>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self { south_west: point, north_east: point });
        boxes.reduce(|Self { south_west: low, north_east: high }, Self { south_west: point, .. }| Self {
            south_west: Coordinate { lat: low.lat.min(point.lat), lon: low.lon.min(point.lon) },
            north_east: Coordinate { lat: high.lat.max(point.lat), lon: high.lon.max(point.lon) },
        })
    }

    pub fn widened(self, metres: f64) -> Self {
        let (Self { south_west: low, north_east: high }, north) = (self, metres / METRES_A_UNIT);
        let east = north / low.squeeze().min(high.squeeze());
        let moved = |point: Coordinate, sign: f64| Coordinate {
            lat: (f64::from(point.lat) + sign * north).clamp(-9e8, 9e8) as i32,
            lon: (f64::from(point.lon) + sign * east).clamp(-18e8, 18e8) as i32,
        };
        Self { south_west: moved(low, -1.0), north_east: moved(high, 1.0) }
    }

    /// The nearest point within it.
    pub fn clamp(self, point: Coordinate) -> Coordinate {
        let Self { south_west: low, north_east: high } = self;
        Coordinate { lat: point.lat.max(low.lat).min(high.lat), lon: point.lon.max(low.lon).min(high.lon) }
    }

    pub fn contains(self, point: Coordinate) -> bool {
        self.clamp(point) == point
    }

    pub fn meets(self, other: Self) -> bool {
        other.contains(self.clamp(other.south_west))
    }
}
