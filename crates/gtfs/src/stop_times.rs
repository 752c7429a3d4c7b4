//! `stop_times.txt`, which is streamed: only the trips that come near the city are kept.

use triprec_core::city::transit::{Call, DAY, LATEST_TIME};
use triprec_core::{Code, Result, limits};

use crate::stops::Stops;
use crate::table::{Tables, Value};
use crate::trips::Trips;
use crate::values::{number, time, whole};

const TABLE: &str = "stop_times.txt";
const BLANK: u32 = u32::MAX;
/// Headsigns are the only text that is kept of it.
const MOST_HEADSIGN_BYTES: usize = 100_000_000;

/// With its arrival and its departure.
pub type TimedCall = (Call, [u32; 2]);

pub struct StopTime {
    pub trip: u32,
    sequence: u32,
    line: u32,
    /// Its stop is numbered within the feed.
    call: Call,
    times: [u32; 2],
    /// NaN where it is not given.
    travelled: f32,
}

/// In the order of their trips, and of their sequence.
pub fn read(
    tables: &mut Tables,
    stops: &Stops,
    trips: &mut Trips,
    headsigns: &mut Vec<String>,
) -> Result<Vec<StopTime>> {
    let (mut rows, mut overflow) = (Vec::<StopTime>::new(), None);
    // The rows of a trip nearly always come together. Those of the current one begin here.
    let (mut current, mut begins, mut is_near) = ((Vec::new(), None), 0, false);
    let columns = [
        "trip_id",
        "stop_id",
        "stop_sequence",
        "arrival_time",
        "departure_time",
        "pickup_type?",
        "drop_off_type?",
        "timepoint?",
        "shape_dist_traveled?",
        "stop_headsign?",
    ];
    tables.required(
        TABLE,
        columns,
        |row, [id, stop, sequence, arrival, departure, pickup, drop_off, exact, travelled, headsign]| {
            if current.0 != id.bytes {
                rows.truncate(if is_near { rows.len() } else { begins });
                (current, begins, is_near) =
                    ((id.bytes.to_vec(), trips.ids.get(id.bytes)), rows.len(), false);
            }
            if rows.len() >= limits::FEED_POINTS || trips.headsigns.bytes > MOST_HEADSIGN_BYTES {
                overflow = overflow.or(Some(row.line));
                return Ok(());
            }
            let (trip, stop) =
                (current.1.ok_or_else(|| id.is_not("in trips.txt"))?, stops.ids.find(stop, "stops.txt")?);
            let [arrival, departure] =
                [arrival, departure].map(|own| if own.is_blank() { Ok(None) } else { time(own).map(Some) });
            let (arrival, departure) = (arrival?, departure?);
            let times = [arrival.or(departure), departure.or(arrival)].map(|own| own.unwrap_or(BLANK));
            // A vehicle that must be ordered by telephone is none that a plan can count on.
            let is_allowed = |kind: Value| !matches!(kind.bytes, [b'1' | b'2', ..]);
            let call = Call {
                stop,
                headsign: trips.headsigns.number(row, headsign, headsigns),
                may_board: is_allowed(pickup),
                may_alight: is_allowed(drop_off),
                is_estimated: times[0] == BLANK || exact.bytes.starts_with(b"0"),
            };
            let travelled = row.optional(travelled, number).unwrap_or(f32::NAN);
            rows.push(StopTime {
                trip,
                sequence: whole(sequence)?,
                line: row.line as u32,
                call,
                times,
                travelled,
            });
            is_near |= stops.all[stop as usize].is_near;
            Ok(())
        },
    )?;
    if overflow.is_some() {
        return Err(tables.report.refusal(
            Code::LimitExceeded,
            TABLE,
            overflow,
            "the feed is too large. Cut it down to the city",
        ));
    }
    rows.sort_unstable_by_key(|row| (row.trip, row.sequence, row.line));
    rows.dedup_by(|row, kept| {
        let is_repeat = (row.trip, row.sequence) == (kept.trip, kept.sequence);
        is_repeat.then(|| {
            tables.report.skip(TABLE, row.line.into(), || {
                format!("stop_sequence {} comes a second time", row.sequence)
            })
        });
        is_repeat
    });
    Ok(rows)
}

/// One trip's calls. Or else the line at fault, and the cause.
pub fn timed(rows: &[StopTime], stops: &Stops) -> std::result::Result<Vec<TimedCall>, (u64, &'static str)> {
    let mut calls = Vec::from_iter(rows.iter().map(|row| (row.call, row.times)));
    let (mut last_given, mut clock) = (None, 0);
    for index in (0..rows.len()).filter(|&index| rows[index].times[0] != BLANK) {
        for time in &mut calls[index].1 {
            // Some feeds start again from 00:00 at midnight.
            *time += if *time + DAY as u32 / 2 < clock { DAY as u32 } else { 0 };
            if !(clock..LATEST_TIME).contains(time) {
                return Err((rows[index].line.into(), "its times run backwards"));
            }
            clock = *time;
        }
        if let Some(from) = last_given.replace(index).filter(|&from| from + 1 < index) {
            fill_in(&rows[from..=index], &mut calls[from..=index], stops);
        }
    }
    // There is nothing to go by before the first time that is given, or after the last.
    calls.retain(|call| call.1[0] != BLANK);
    if calls.len() < 2 && rows.len() >= 2 {
        Err((rows[0].line.into(), "it has too few times"))
    } else {
        Ok(calls)
    }
}

/// The blank times between two that are given, by the distance that the feed gives, or else by that from stop to stop.
fn fill_in(rows: &[StopTime], calls: &mut [TimedCall], stops: &Stops) {
    let (last, position) = (rows.len() - 1, |row: &StopTime| stops.all[row.call.stop as usize].position);
    let is_given = rows.is_sorted_by_key(|row| row.travelled) && rows[0].travelled < rows[last].travelled;
    let length = |hop: &[StopTime]| match position(&hop[0]).zip(position(&hop[1])) {
        _ if is_given => f64::from(hop[1].travelled - hop[0].travelled),
        Some((from, to)) => from.point().metres_to(to.point()).max(1.0),
        None => 1.0,
    };
    let lengths = Vec::from_iter(rows.windows(2).map(length));
    let (total, [from, to], mut so_far) =
        (lengths.iter().sum::<f64>(), [calls[0].1[1], calls[last].1[0]], 0.0);
    for (call, length) in calls[1..last].iter_mut().zip(lengths) {
        so_far += length;
        call.1 = [from + (f64::from(to - from) * (so_far / total).min(1.0)).round() as u32; 2];
    }
}
