//! `trips.txt`.

use triprec_core::Result;

use crate::calendar::Services;
use crate::lines::Lines;
use crate::table::{Row, Tables, Value};
use crate::values::Ids;

/// Departures from `start` until before `end`, in seconds.
#[derive(Clone, Copy)]
pub struct Frequency {
    pub start: u32,
    pub end: u32,
    pub headway: u32,
    pub is_exact: bool,
}

pub struct Trip {
    pub line: u32,
    pub service: u32,
    pub headsign: u32,
    pub shape: Option<u32>,
    /// With these, its stop times only say how long it takes from stop to stop.
    pub frequencies: Option<Vec<Frequency>>,
}

#[derive(Default)]
pub struct Trips {
    pub ids: Ids,
    pub all: Vec<Trip>,
    pub shapes: Ids,
    pub headsigns: Headsigns,
}

/// The numbers that one feed's headsigns have among the timetable's.
#[derive(Default)]
pub struct Headsigns {
    known: Ids,
    numbers: Vec<u32>,
    pub bytes: usize,
}

impl Headsigns {
    pub fn number(&mut self, row: &mut Row, headsign: Value, all: &mut Vec<String>) -> u32 {
        if headsign.is_blank() {
            return 0;
        }
        let own = self.known.number(row, headsign) as usize;
        if own == self.numbers.len() {
            self.numbers.push(all.len() as u32);
            self.bytes += headsign.bytes.len() + size_of::<String>();
            all.push(std::mem::take(&mut self.known.names[own]));
        }
        self.numbers[own]
    }
}

pub fn read(
    tables: &mut Tables,
    lines: &Lines,
    services: &Services,
    headsigns: &mut Vec<String>,
) -> Result<Trips> {
    let mut trips = Trips::default();
    let columns = ["trip_id", "route_id", "service_id", "trip_headsign?", "shape_id?"];
    tables.required("trips.txt", columns, |row, [id, line, service, headsign, shape]| {
        let (line, service) =
            (lines.ids.find(line, "routes.txt")?, services.ids.find(service, "the calendar")?);
        trips.ids.add(row, id)?;
        let headsign = trips.headsigns.number(row, headsign, headsigns);
        let shape = (!shape.is_blank()).then(|| trips.shapes.number(row, shape));
        trips.all.push(Trip { line, service, headsign, shape, frequencies: None });
        Ok(())
    })?;
    Ok(trips)
}
