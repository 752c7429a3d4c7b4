//! `frequencies.txt`.

use triprec_core::Result;

use crate::table::Tables;
use crate::trips::{Frequency, Trips};
use crate::values::{time, whole};

pub fn read(tables: &mut Tables, trips: &mut Trips) -> Result<()> {
    let columns = ["trip_id", "start_time", "end_time", "headway_secs", "exact_times?"];
    let read = tables.optional("frequencies.txt", columns, |_, [trip, start, end, headway, exact]| {
        // Even after a bad row, the trip's own stop times are no departure.
        let frequencies =
            trips.all[trips.ids.find(trip, "trips.txt")? as usize].frequencies.get_or_insert_default();
        let own = Frequency {
            start: time(start)?,
            end: time(end)?,
            headway: whole(headway)?,
            is_exact: whole(exact) == Ok(1),
        };
        match own {
            Frequency { headway: 0, .. } => return Err(headway.is_not("above zero")),
            _ if own.end < own.start => return Err(end.is_not("after start_time")),
            _ => frequencies.push(own),
        }
        Ok(())
    });
    read.map(drop)
}
