//! A city's places, and the time from one to another.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::geo::{self, Point};
use super::hours::Hours;
use super::kind::{HourSet, Kind};
use super::nearby::Nearby;
use super::reach::Reach;
use super::streets::{Coordinate, Streets, USUAL_DETOUR, Whereabouts};
use super::transit::Transit;
use crate::{Lists, Matrix, Result, ensure, limits};

/// Up to this many places, all travel times are kept ready in a matrix.
const MOST_PLACES_FOR_MATRIX: usize = 400;
/// What a fee of unknown amount counts as: enough to tell it from none.
const LEAST_FEE: f64 = 0.01;

/// What is known of the places, as it is given and saved.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct PlaceData {
    /// NaN where unknown.
    pub lat: Vec<f64>,
    pub lon: Vec<f64>,
    /// Numbered from 0, below the number of places.
    pub category: Vec<u32>,
    /// OpenStreetMap `opening_hours`; empty where unknown.
    pub hours: Vec<String>,
    /// For each place, known times to others as `(place, minutes)`, by rising place. May be infinite.
    pub table: Lists<(u32, f64)>,
    /// The pace along the streets or else the straight line, for legs that are not in the table.
    pub minutes_per_metre: f64,
    /// Saved apart, as format 1 has none of it.
    #[serde(skip)]
    pub details: Details,
    /// What a visit costs; NaN where unknown. Empty if none is known. Saved apart too.
    #[serde(skip)]
    pub prices: Vec<f64>,
    /// Empty if all are open. Saved apart too.
    #[serde(skip)]
    pub admissions: Vec<Admission>,
    /// They time the legs that are not in the table. Saved apart too.
    #[serde(skip)]
    pub streets: Option<Arc<Streets>>,
    /// Saved apart too.
    #[serde(skip)]
    pub transit: Option<Arc<Transit>>,
}

/// Saved by position, so a new one goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Admission {
    Open,
    /// It charges, but the amount is unknown.
    Fee,
    /// It is seen in passing, and is a stop only if it is asked for.
    Passed,
    /// It is only looked at, from outside.
    Look,
}

/// Each list covers every place, or is empty.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Details {
    pub kinds: Vec<Kind>,
    /// A count or a rating: more is better. NaN where unknown.
    pub popularity: Vec<f64>,
    /// As [`PlaceData::table`], for rides from door to door.
    pub rides: Lists<(u32, f64)>,
}

/// Where a leg begins or ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Location {
    Place(usize),
    Point(Point),
    /// The end of a trip that may finish at any place.
    Anywhere,
}

/// A location's point is always known, and so equals itself.
impl Eq for Location {}

impl Hash for Location {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Place(place) => place.hash(state),
            // Adding zero makes the two zeros one.
            Self::Point(point) => point.0.map(|axis| (axis + 0.0).to_bits()).hash(state),
            Self::Anywhere => (),
        }
    }
}

impl Location {
    pub fn place(self) -> Option<usize> {
        if let Self::Place(place) = self { Some(place) } else { None }
    }
}

#[derive(Debug)]
pub struct Places {
    pub data: PlaceData,
    pub points: Vec<Point>,
    pub hours: Hours,
    pub category_count: usize,
    pub reach: Reach,
    /// See [`geo::remoteness`].
    pub remoteness: Vec<f32>,
    /// For each kind, its share of the places.
    pub kind_shares: [f64; Kind::ALL.len()],
    /// In the table of rides, the least share of the straight walk that one takes.
    pub quickest_listed_ride: Option<f64>,
    matrix: Option<Matrix>,
    nearby: Nearby,
}

impl Places {
    pub fn new(data: PlaceData) -> Result<Self> {
        data.validate()?;
        let points = data.points();
        let mut places = Self {
            reach: Reach::new(&points, &data.table, data.minutes_per_metre),
            category_count: data.category.iter().max().map_or(0, |&most| most as usize + 1),
            hours: Hours::new(&data.hours),
            kind_shares: Default::default(),
            quickest_listed_ride: None,
            remoteness: geo::remoteness(&points),
            matrix: None,
            nearby: Nearby::default(),
            points,
            data,
        };
        if places.count() <= MOST_PLACES_FOR_MATRIX {
            places.matrix = Some(Matrix::from_fn(places.count(), |from, to| places.look_up(from, to)));
        }
        for place in 0..places.count() {
            places.kind_shares[places.kind(place) as usize] += 1.0 / places.count() as f64;
        }
        let share = |from: usize, &(to, minutes): &(u32, f64)| {
            minutes
                / (places.reach.anchor(from).metres_to(places.reach.anchor(to as usize))
                    * places.data.minutes_per_metre)
        };
        let rides = places.data.details.rides.iter().enumerate();
        places.quickest_listed_ride =
            rides.flat_map(|(from, row)| row.iter().map(move |ride| share(from, ride))).reduce(f64::min);
        Ok(places)
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }

    pub fn category(&self, place: usize) -> usize {
        self.data.category[place] as usize
    }

    #[inline]
    pub fn kind(&self, place: usize) -> Kind {
        self.data.details.kinds.get(place).copied().unwrap_or_default()
    }

    #[inline]
    pub fn admission(&self, place: usize) -> Admission {
        self.data.admissions.get(place).copied().unwrap_or(Admission::Open)
    }

    /// Zero where it is unknown, unless there is a fee.
    #[inline]
    pub fn price(&self, place: usize) -> f64 {
        let least = if self.admission(place) == Admission::Fee { LEAST_FEE } else { 0.0 };
        self.data.prices.get(place).map_or(least, |price| price.max(least))
    }

    pub fn total_price(&self, places: impl IntoIterator<Item = usize>) -> f64 {
        places.into_iter().fold(0.0, |sum, place| sum + self.price(place))
    }

    #[inline]
    pub fn listed_ride(&self, from: usize, to: usize) -> Option<f64> {
        self.quickest_listed_ride.and_then(|_| listed(&self.data.details.rides[from], to))
    }

    /// The few places nearest to this one in a straight line, nearest first.
    pub fn nearby(&self, place: usize) -> &[u32] {
        self.nearby.of(&self.points, place)
    }

    /// Whether a way round by another place can never be quicker than the direct leg.
    pub fn is_metric(&self) -> bool {
        self.is_symmetric() && self.data.streets.is_none()
    }

    /// Whether every walk is known to take as long both ways.
    pub fn is_symmetric(&self) -> bool {
        self.data.table.items().is_empty()
    }

    /// Whether a leg to or from `place` can have a time at all.
    pub fn is_located(&self, place: usize) -> bool {
        self.points[place].is_known() || !self.data.table[place].is_empty()
    }

    #[inline]
    pub fn minutes(&self, from: Location, to: Location) -> f64 {
        match (from, to, &self.matrix) {
            (Location::Place(from), Location::Place(to), Some(matrix)) => matrix[from][to],
            (Location::Place(from), Location::Place(to), None) => self.look_up(from, to),
            _ => self.metres_on_foot(from, to) * self.data.minutes_per_metre,
        }
    }

    /// As [`Self::minutes`], but a walk along the streets is searched for, and so is the shortest.
    pub fn exact_minutes(&self, from: Location, to: Location) -> f64 {
        let is_listed =
            from.place().zip(to.place()).and_then(|(from, to)| listed(&self.data.table[from], to));
        let streets = self.data.streets.as_ref().filter(|_| is_listed.is_none());
        let metres = || Some(streets?.exact_metres(self.whereabouts(from)?, self.whereabouts(to)?));
        metres().map_or_else(|| self.minutes(from, to), |metres| metres * self.data.minutes_per_metre)
    }

    /// Whether the walk takes a gate or a way that may be shut in one of those hours.
    pub fn may_be_shut(&self, from: Location, to: Location, hours: impl FnOnce() -> HourSet) -> bool {
        let ends = || self.whereabouts(from).zip(self.whereabouts(to));
        let streets = self.data.streets.as_ref();
        streets.is_some_and(|streets| ends().is_some_and(|(from, to)| streets.may_be_shut(from, to, hours())))
    }

    /// As [`Self::minutes`] from each to each, and much quicker along the streets.
    pub fn minutes_among(&self, locations: &[Location]) -> Matrix {
        let one = |from: usize, to: usize| self.minutes(locations[from], locations[to]);
        match self.data.streets.as_ref().filter(|_| self.matrix.is_none() && self.is_symmetric()) {
            Some(streets) => {
                let mut walks = streets
                    .metres_among(&locations.iter().map(|&at| self.whereabouts(at)).collect::<Vec<_>>());
                walks.cells_mut().iter_mut().for_each(|walk| *walk *= self.data.minutes_per_metre);
                walks
            }
            None if self.matrix.is_none() && self.is_symmetric() => {
                let points: Vec<Option<Point>> = locations.iter().map(|&at| self.point(at)).collect();
                let metres = |from: usize, to: usize| {
                    points[from].zip(points[to]).map_or(0.0, |(from, to)| from.metres_to(to))
                };
                Matrix::from_pairs(points.len(), |from, to| metres(from, to) * self.data.minutes_per_metre)
            }
            None if self.is_symmetric() => Matrix::from_pairs(locations.len(), one),
            None => Matrix::from_fn(locations.len(), one),
        }
    }

    /// As [`Self::minutes`], but a walk along the streets is guessed from the straight line.
    #[inline(always)]
    pub fn rough_minutes(&self, from: Location, to: Location) -> f64 {
        if self.matrix.is_some() || !self.is_symmetric() {
            return self.minutes(from, to);
        }
        let detour = if self.data.streets.is_some() { USUAL_DETOUR } else { 1.0 };
        self.metres(from, to) * detour * self.data.minutes_per_metre
    }

    /// None for a trip's open end.
    #[inline]
    pub fn point(&self, location: Location) -> Option<Point> {
        match location {
            Location::Place(place) => Some(self.points[place]),
            Location::Point(point) => Some(point),
            Location::Anywhere => None,
        }
    }

    /// As [`Self::point`], but a place without a position borrows one. For [`Reach`].
    pub fn anchor(&self, location: Location) -> Option<Point> {
        location.place().map(|place| self.reach.anchor(place)).or(self.point(location))
    }

    #[inline]
    pub fn metres(&self, from: Location, to: Location) -> f64 {
        self.point(from).zip(self.point(to)).map_or(0.0, |(from, to)| from.metres_to(to))
    }

    /// The points of a walk between its two ends, if it is along the streets.
    pub fn path(&self, from: Location, to: Location) -> Option<Vec<Coordinate>> {
        self.data.streets.as_ref()?.path(self.whereabouts(from)?, self.whereabouts(to)?)
    }

    #[inline]
    fn whereabouts(&self, location: Location) -> Option<Whereabouts> {
        Some((self.point(location)?, location.place()))
    }

    #[inline]
    fn metres_on_foot(&self, from: Location, to: Location) -> f64 {
        let along_streets =
            || Some(self.data.streets.as_ref()?.metres(self.whereabouts(from)?, self.whereabouts(to)?));
        along_streets().unwrap_or_else(|| self.metres(from, to))
    }

    fn look_up(&self, from: usize, to: usize) -> f64 {
        let walked =
            || self.metres_on_foot(Location::Place(from), Location::Place(to)) * self.data.minutes_per_metre;
        if from == to { 0.0 } else { listed(&self.data.table[from], to).unwrap_or_else(walked) }
    }
}

#[inline]
fn listed(row: &[(u32, f64)], to: usize) -> Option<f64> {
    row.binary_search_by_key(&(to as u32), |entry| entry.0).ok().map(|index| row[index].1)
}

fn validate_rows(name: &str, table: &Lists<(u32, f64)>) -> Result<()> {
    for (place, row) in table.iter().enumerate() {
        let in_order = row.is_sorted_by(|a, b| a.0 < b.0)
            && row.last().is_none_or(|last| (last.0 as usize) < table.len());
        ensure!(in_order, "{name} row for place #{place} must name places in rising order.");
        ensure!(
            row.iter().all(|entry| entry.1 >= 0.0),
            "{name} times from place #{place} must be zero or more."
        );
    }
    Ok(())
}

impl PlaceData {
    pub fn points(&self) -> Vec<Point> {
        self.lat.iter().zip(&self.lon).map(|(&lat, &lon)| Point::new(lat, lon)).collect()
    }

    fn validate(&self) -> Result<()> {
        let (count, most) = (self.lat.len(), limits::PLACES);
        ensure!(count > 0, "A city needs at least one place.");
        ensure!(count <= most, LimitExceeded, "A city has at most {most} places, not {count}.");
        self.table.validate("tableStarts")?;
        let lengths = [
            ("lon", self.lon.len()),
            ("category", self.category.len()),
            ("hours", self.hours.len()),
            ("the table", self.table.len()),
            ("the streets", self.streets.as_ref().map_or(count, |streets| streets.place_count())),
            ("the walks to stops", self.transit.as_ref().map_or(count, |transit| transit.place_count())),
        ];
        for (name, length) in lengths {
            ensure!(length == count, "{name} must cover {count} places, not {length}.");
        }
        for (place, (&lat, &lon)) in self.lat.iter().zip(&self.lon).enumerate() {
            let valid = Point::is_valid(lat, lon) || (lat.is_nan() && lon.is_nan());
            ensure!(valid, "The position of place #{place}, {lat}, {lon}, is not on the globe.");
            ensure!(
                (self.category[place] as usize) < count,
                "The category of place #{place} is out of range."
            );
        }
        let Details { kinds, popularity, rides } = &self.details;
        rides.validate("rides.starts")?;
        for (name, length) in [
            ("kind", kinds.len()),
            ("popularity", popularity.len()),
            ("rides", rides.len()),
            ("price", self.prices.len()),
            ("admission", self.admissions.len()),
        ] {
            ensure!(length == 0 || length == count, "{name} must cover {count} places, not {length}.");
        }
        ensure!(
            self.prices.iter().all(|price| price.is_nan() || (0.0..=1e15).contains(price)),
            "A price must be from 0 to 1e15, or NaN if it is unknown."
        );
        validate_rows("The table's", &self.table)?;
        validate_rows("The rides'", rides)?;
        ensure!((1e-9..=1e3).contains(&self.minutes_per_metre), "minutesPerMetre must be from 1e-9 to 1000.");
        Ok(())
    }
}
