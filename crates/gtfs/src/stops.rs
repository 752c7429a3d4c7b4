//! `stops.txt`.

use triprec_core::city::PointIndex;
use triprec_core::city::streets::Coordinate;
use triprec_core::{Code, Result};

use crate::SERVED_METRES;
use crate::table::Tables;
use crate::values::{Ids, position, whole_or};

pub struct Stop {
    pub name: String,
    /// None where neither it nor its station has one.
    pub position: Option<Coordinate>,
    pub station: Option<u32>,
    pub is_near: bool,
}

pub struct Stops {
    pub ids: Ids,
    pub all: Vec<Stop>,
}

pub fn read(tables: &mut Tables, places: &PointIndex) -> Result<Stops> {
    let (mut ids, mut all, mut parents) = (Ids::default(), Vec::new(), Vec::new());
    let columns = ["stop_id", "stop_name?", "stop_lat", "stop_lon", "location_type?", "parent_station?"];
    tables.required("stops.txt", columns, |row, [id, name, lat, lon, kind, parent]| {
        // The others are entrances, and parts of a station's inside.
        if whole_or(kind, 0).unwrap_or(0) <= 1 {
            let is_inherited = lat.is_blank() && lon.is_blank() && !parent.is_blank();
            let position = (!is_inherited).then(|| position(lat, lon)).transpose()?;
            ids.add(row, id)?;
            all.push(Stop { name: row.text(name).into_owned(), position, station: None, is_near: false });
            parents.push(parent.bytes.to_vec());
        }
        Ok(())
    })?;
    for (index, parent) in parents.iter().enumerate() {
        tables.control.check()?;
        let station = ids.get(parent).filter(|&station| station as usize != index);
        if let Some(station) = station.map(|own| &all[own as usize]) {
            let (name, position) =
                (all[index].name.is_empty().then(|| station.name.clone()), station.position);
            all[index].position = all[index].position.or(position);
            name.into_iter().for_each(|name| all[index].name = name);
        }
        let is_near = |position: Coordinate| places.within(position.point(), SERVED_METRES).next().is_some();
        (all[index].station, all[index].is_near) = (station, all[index].position.is_some_and(is_near));
    }
    if !all.iter().any(|stop| stop.is_near) {
        let cause = format!(
            "no stop is within {} km of any place. It may be another city's feed",
            SERVED_METRES / 1000.0
        );
        return Err(tables.report.refusal(Code::BadData, "stops.txt", None, &cause));
    }
    Ok(Stops { ids, all })
}
