//! Trips, packed into one array each: making JavaScript objects here would cost more than most searches.

use napi_derive::napi;
use triprec_core::city::Mode;
use triprec_core::city::transit::Timetable;
use triprec_core::model::Model;
use triprec_core::planning::{self, Absence, EarlyEnd, RemarkKind, Role, Stop};
use triprec_core::scoring::Reason;

use crate::fault::Fault;
use crate::osm::Lines;
use crate::remark::Remark;
use crate::transit::Ride;
use crate::values::{Float64Array, Uint32Array};

/// The columns of `Trip.stops`. Times are minutes from the start of the stop's day.
#[napi]
pub enum StopColumn {
    /// −1 for a position, and for a break that is taken where the traveller is.
    Place,
    Day,
    Travel,
    Arrival,
    Wait,
    Stay,
    /// NaN unless the ranker scored the stop.
    Probability,
    /// The place that a `GoesWith` reason is about.
    Partner,
    /// This and the next two columns hold a `ReasonKind` each, or −1.
    Reasons,
    /// Not a column: how many there are.
    Count = 11,
}

#[napi]
pub enum ReasonKind {
    Popular,
    OnTheWay,
    FitsTheTime,
    GoesWith,
    MatchesHistory,
    MatchesInterests,
    Offbeat,
}

#[napi]
pub enum AbsenceKind {
    Avoided,
    NoPosition,
    TooFar,
    Closed,
    Capped,
    Outscored,
    NotForVisitors,
    FewVisitors,
    WrongHour,
    LongWalk,
    Variety,
    Visited,
    TooDear,
    NoWay,
    Passed,
}

#[napi]
pub enum EarlyEndKind {
    Pace,
    NothingLeft,
    Closed,
    NotWorthTheWay,
    TooFar,
    Money,
}

#[napi(object, object_from_js = false)]
pub struct Trip {
    /// One row of `StopColumn.Count` values for each stop, endpoints included.
    pub stops: Float64Array,
    pub score: f64,
    pub optimal: bool,
    pub known_user: bool,
    /// For `whyNot`: a place, its `AbsenceKind`, a place, …
    pub left_out: Option<Uint32Array>,
    /// With a clock: the rows of `stops` whose hours are unknown, if there are any.
    pub unknown_hours: Option<Uint32Array>,
    /// The rows that are reached by a ride, and those reached by a longer walk than was asked for, if there are any.
    pub rides: Option<Uint32Array>,
    pub long_walks: Option<Uint32Array>,
    /// For the days that end early, if any do: a day, its `EarlyEndKind`, a day, …
    pub early_ends: Option<Uint32Array>,
    /// For the bookings, and for the breaks, if there are any: a row, its index in the query, a row, …
    pub bookings: Option<Uint32Array>,
    pub breaks: Option<Uint32Array>,
    /// The rows of the bookings that begin when the place's hours say that it is closed, if there are any.
    pub booked_while_closed: Option<Uint32Array>,
    /// With `paths`: for each row, the points between the two ends of the leg that reaches it, along streets or lines.
    pub paths: Option<Lines>,
    /// The rows whose `MatchesHistory` means that the traveller has been to the place itself, if there are any.
    pub revisits: Option<Uint32Array>,
    /// If there are any.
    pub remarks: Option<Vec<Remark>>,
    /// The vehicles that are taken by the timetable, in order, if there are any.
    pub vehicles: Option<Vec<TripRide>>,
    /// With `timetable`, if any feed does not cover some day.
    pub lapses: Option<Vec<Lapse>>,
    /// From `Model.schedule`.
    pub faults: Option<Vec<Fault>>,
}

#[napi(object, object_from_js = false)]
pub struct TripRide {
    /// The row of the stop that it leads to.
    pub stop: u32,
    pub ride: Ride,
}

/// A day, from 0, and a feed that does not cover it.
#[napi(object, object_from_js = false)]
pub struct Lapse {
    pub day: u32,
    pub feed: u32,
    /// The other feeds are too little to plan by, so the day's rides are estimates.
    pub is_estimated: bool,
}

fn vehicles(trip: &planning::Trip, timetable: &Timetable) -> Vec<TripRide> {
    let rides = (0..)
        .zip(&trip.stops)
        .flat_map(|(row, stop)| stop.journey.iter().flat_map(|own| &own.rides).map(move |ride| (row, ride)));
    let with_path = |(index, (stop, ride))| TripRide {
        stop,
        ride: Ride::new(timetable, ride, trip.ride_paths.get(index)),
    };
    rides.enumerate().map(with_path).collect()
}

fn row(Stop { location, day, timing, forecast, .. }: &Stop) -> [f64; StopColumn::Count as usize] {
    let mut partner = -1.0;
    let [first, second, third] = forecast.map_or([None; 3], |forecast| forecast.reasons).map(|reason| {
        let kind = match reason {
            None => return -1.0,
            Some(Reason::Popular) => ReasonKind::Popular,
            Some(Reason::OnTheWay) => ReasonKind::OnTheWay,
            Some(Reason::FitsTheTime) => ReasonKind::FitsTheTime,
            Some(Reason::MatchesHistory | Reason::BeenBefore) => ReasonKind::MatchesHistory,
            Some(Reason::MatchesInterests) => ReasonKind::MatchesInterests,
            Some(Reason::Offbeat) => ReasonKind::Offbeat,
            Some(Reason::GoesWith(place)) => {
                partner = place as f64;
                ReasonKind::GoesWith
            }
        };
        f64::from(kind as u8)
    });
    let place = location.place().map_or(-1.0, |place| place as f64);
    let probability = forecast.map_or(f64::NAN, |forecast| forecast.probability);
    [
        place,
        *day as f64,
        timing.travel,
        timing.arrival,
        timing.wait,
        timing.stay,
        probability,
        partner,
        first,
        second,
        third,
    ]
}

fn if_any(values: Vec<usize>) -> Option<Uint32Array> {
    (!values.is_empty()).then(|| Uint32Array::of(values))
}

impl Trip {
    pub(crate) fn new(trip: planning::Trip, query: &planning::Query, model: &Model) -> Self {
        let kind = |absence| match absence {
            Absence::Avoided => AbsenceKind::Avoided,
            Absence::NoPosition => AbsenceKind::NoPosition,
            Absence::TooFar => AbsenceKind::TooFar,
            Absence::Closed => AbsenceKind::Closed,
            Absence::Capped => AbsenceKind::Capped,
            Absence::Outscored => AbsenceKind::Outscored,
            Absence::NotForVisitors => AbsenceKind::NotForVisitors,
            Absence::FewVisitors => AbsenceKind::FewVisitors,
            Absence::WrongHour => AbsenceKind::WrongHour,
            Absence::LongWalk => AbsenceKind::LongWalk,
            Absence::Variety => AbsenceKind::Variety,
            Absence::Visited => AbsenceKind::Visited,
            Absence::TooDear => AbsenceKind::TooDear,
            Absence::NoWay => AbsenceKind::NoWay,
            Absence::Passed => AbsenceKind::Passed,
        };
        let early_end = |&(day, reason): &(usize, EarlyEnd)| {
            let kind = match reason {
                EarlyEnd::Pace => EarlyEndKind::Pace,
                EarlyEnd::NothingLeft => EarlyEndKind::NothingLeft,
                EarlyEnd::Closed => EarlyEndKind::Closed,
                EarlyEnd::NotWorthTheWay => EarlyEndKind::NotWorthTheWay,
                EarlyEnd::TooFar => EarlyEndKind::TooFar,
                EarlyEnd::Money => EarlyEndKind::Money,
            };
            [day, kind as usize]
        };
        let remarked =
            |kind| if_any(trip.remarks.iter().filter(|own| own.kind == kind).map(|own| own.stop).collect());
        let (mut bookings, mut breaks) = (Vec::new(), Vec::new());
        for (row, stop) in trip.stops.iter().enumerate() {
            match stop.role {
                Role::Booking(index) => bookings.extend([row, index]),
                Role::Break(index) => breaks.extend([row, index]),
                Role::Endpoint | Role::Visit => (),
            }
        }
        let is_revisit = |row: &usize| {
            trip.stops[*row].forecast.is_some_and(|own| own.reasons.contains(&Some(Reason::BeenBefore)))
        };
        let transit = model.places().data.transit.as_ref();
        let lapse = |&planning::Lapse { day, feed, is_estimated }| Lapse {
            day: day as u32,
            feed: feed as u32,
            is_estimated,
        };
        let left_out = trip.left_out.iter().flat_map(|&(place, absence)| [place, kind(absence) as usize]);
        Self {
            stops: Float64Array(trip.stops.iter().flat_map(row).collect()),
            score: trip.score,
            optimal: trip.optimal,
            known_user: query.traveller.user.is_some(),
            left_out: (!query.why_not.is_empty()).then(|| Uint32Array::of(left_out)),
            rides: if_any((0..trip.stops.len()).filter(|&row| trip.stops[row].mode == Mode::Ride).collect()),
            long_walks: remarked(RemarkKind::LongWalk),
            early_ends: if_any(trip.early_ends.iter().flat_map(early_end).collect()),
            revisits: if_any((0..trip.stops.len()).filter(is_revisit).collect()),
            bookings: if_any(bookings),
            breaks: if_any(breaks),
            booked_while_closed: remarked(RemarkKind::BookedWhileClosed),
            remarks: (!trip.remarks.is_empty()).then(|| trip.remarks.iter().map(Into::into).collect()),
            paths: trip.paths.as_ref().map(Lines::from),
            vehicles: transit
                .map(|transit| vehicles(&trip, &transit.timetable))
                .filter(|own| !own.is_empty()),
            lapses: (!trip.lapses.is_empty()).then(|| trip.lapses.iter().map(lapse).collect()),
            faults: None,
            unknown_hours: if_any(trip.unknown_hours),
        }
    }
}
