//! Reads GTFS feeds into one timetable, which has only what serves a city. Time zones are the caller's business.

mod archive;
mod calendar;
mod frequencies;
mod lines;
mod patterns;
mod report;
mod shapes;
mod stop_times;
mod stops;
mod table;
mod transfers;
mod trips;
mod values;

use triprec_core::city::PointIndex;
use triprec_core::city::geo::Point;
use triprec_core::city::transit::{Feed, Timetable};
use triprec_core::{Code, Control, Result, ensure, limits};

pub use self::archive::Source;
use self::patterns::Assembly;
pub use self::report::{Warning, WarningKind};
use self::table::{Allowance, Tables};

/// Stops are kept within so many metres of any place, which takes in most cities' airports.
pub const SERVED_METRES: f64 = 25_000.0;

/// What is learned of a feed beside its timetable.
pub struct About {
    /// With its line in `agency.txt`.
    pub time_zone: Option<(String, u64)>,
    pub lines: usize,
    pub trips: usize,
}

pub struct Feeds {
    /// Its feeds lack their offsets from UTC.
    pub timetable: Timetable,
    pub about: Vec<About>,
    pub warnings: Vec<Warning>,
}

/// Each source comes with the name that messages give it. Ids count only within their own feed.
pub fn read(sources: Vec<(String, Source)>, places: Vec<Point>, control: &Control) -> Result<Feeds> {
    let most = limits::FEEDS;
    ensure!((1..=most).contains(&sources.len()), LimitExceeded, "A city has from 1 to {most} feeds.");
    control.expect_steps(sources.len() * table::STEPS);
    let timetable = Timetable { headsigns: vec![String::new()], ..Timetable::default() };
    let mut feeds = Feeds { timetable, about: Vec::new(), warnings: Vec::new() };
    let (places, mut allowance) = (PointIndex::new(places), Allowance::default());
    for (name, source) in sources {
        let mut tables = Tables::open(name, source, &mut allowance, control)?;
        feeds.about.push(add_feed(&mut feeds.timetable, &mut tables, &places)?);
        feeds.warnings.extend(tables.finish());
    }
    Ok(feeds)
}

fn add_feed(timetable: &mut Timetable, tables: &mut Tables, places: &PointIndex) -> Result<About> {
    let before = (timetable.stops.len(), timetable.lines.len(), timetable.trips.len());
    let operators = lines::operators(tables)?;
    let (stops, lines, services) =
        (stops::read(tables, places)?, lines::read(tables, &operators)?, calendar::read(tables)?);
    let mut trips = trips::read(tables, &lines, &services, &mut timetable.headsigns)?;
    frequencies::read(tables, &mut trips)?;
    let times = stop_times::read(tables, &stops, &mut trips, &mut timetable.headsigns)?;

    let mut assembly = Assembly::new(timetable, &stops, &lines, &services);
    for rows in times.chunk_by(|a, b| a.trip == b.trip) {
        tables.control.check()?;
        match stop_times::timed(rows, &stops) {
            Ok(calls) => assembly.add(&trips, rows[0].trip, &calls)?,
            Err((line, cause)) => {
                let id = &trips.ids.names[rows[0].trip as usize];
                tables
                    .report
                    .skip("stop_times.txt", line, || format!("the trip {id:?} is left out, as {cause}"));
            }
        }
    }
    drop(times);
    let (kept_stops, shapes) = assembly.finish();
    if timetable.trips.len() == before.2 {
        let cause = "no trip runs on any date between two stops near the places";
        return Err(tables.report.refusal(Code::BadData, "stop_times.txt", None, cause));
    }
    shapes::read(tables, &trips.shapes, &shapes, &mut timetable.shapes)?;
    transfers::read(tables, &stops, &kept_stops, &mut timetable.transfers)?;
    timetable.lines[before.1..]
        .iter_mut()
        .flat_map(|line| &mut line.operator)
        .for_each(|own| *own += timetable.operators.len() as u32);
    let credit = lines::credit(tables, &operators)?;
    timetable.operators.extend(operators.names);
    timetable.feeds.push(Feed {
        credit,
        stop_count: (timetable.stops.len() - before.0) as u32,
        dates: calendar::covered(&timetable.services, &timetable.trips[before.2..]),
        utc_offsets: Vec::new(),
    });
    Ok(About {
        time_zone: operators.time_zone,
        lines: timetable.lines.len() - before.1,
        trips: timetable.trips.len() - before.2,
    })
}
