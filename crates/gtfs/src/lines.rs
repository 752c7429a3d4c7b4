//! Who runs what: `agency.txt`, `routes.txt`, and the credit of `attributions.txt` and `feed_info.txt`.

use triprec_core::Result;
use triprec_core::city::transit::{Line, Vehicle};

use crate::table::Tables;
use crate::values::{Ids, colour, whole};

/// A feed for a region has hundreds of operators. Its publisher then stands for them.
const MOST_CREDITED: usize = 6;

#[derive(Default)]
pub struct Operators {
    ids: Ids,
    pub names: Vec<String>,
    /// With its line. All of a feed's operators have one.
    pub time_zone: Option<(String, u64)>,
}

pub struct Lines {
    pub ids: Ids,
    /// Their operators are numbered within the feed.
    pub all: Vec<Line>,
}

pub fn operators(tables: &mut Tables) -> Result<Operators> {
    let mut operators = Operators::default();
    tables.optional(
        "agency.txt",
        ["agency_id?", "agency_name?", "agency_timezone?"],
        |row, [id, name, zone]| {
            if operators.ids.number(row, id) as usize == operators.names.len() {
                operators.names.push(row.text(name).into_owned());
            }
            if operators.time_zone.is_none() && !zone.is_blank() {
                operators.time_zone = Some((row.text(zone).into_owned(), row.line));
            }
            Ok(())
        },
    )?;
    Ok(operators)
}

pub fn credit(tables: &mut Tables, operators: &Operators) -> Result<String> {
    let mut names = if operators.names.len() <= MOST_CREDITED { operators.names.clone() } else { Vec::new() };
    for (table, column) in
        [("feed_info.txt", "feed_publisher_name?"), ("attributions.txt", "organization_name?")]
    {
        tables.optional(table, [column], |row, [name]| {
            let name = row.text(name).into_owned();
            names.extend((!names.contains(&name) && names.len() < 2 * MOST_CREDITED).then_some(name));
            Ok(())
        })?;
    }
    names.retain(|name| !name.is_empty());
    Ok(names.join(", "))
}

/// From GTFS's own types, and from the extended ones.
fn vehicle(route_type: u32) -> Vehicle {
    match route_type {
        0 | 5 | 900..1000 => Vehicle::Tram,
        12 | 405 => Vehicle::Monorail,
        1 | 400..700 => Vehicle::Subway,
        2 | 100..200 | 300..400 => Vehicle::Train,
        3 | 200..300 | 700..800 => Vehicle::Bus,
        4 | 1000..1100 | 1200..1300 => Vehicle::Ferry,
        6 | 1300..1400 => Vehicle::CableCar,
        7 | 1400..1500 => Vehicle::Funicular,
        11 | 800..900 => Vehicle::Trolleybus,
        _ => Vehicle::Other,
    }
}

pub fn read(tables: &mut Tables, operators: &Operators) -> Result<Lines> {
    let (mut ids, mut all) = (Ids::default(), Vec::new());
    let columns = [
        "route_id",
        "agency_id?",
        "route_short_name?",
        "route_long_name?",
        "route_type?",
        "route_color?",
        "route_text_color?",
    ];
    tables.required(
        "routes.txt",
        columns,
        |row, [id, operator, short_name, long_name, kind, colours @ ..]| {
            ids.add(row, id)?;
            let name = [short_name, long_name].into_iter().find(|name| !name.is_blank()).unwrap_or(id);
            all.push(Line {
                name: row.text(name).into_owned(),
                vehicle: row.optional(kind, whole).map_or(Vehicle::Other, vehicle),
                operator: operators.ids.get(operator.bytes).or((operators.names.len() == 1).then_some(0)),
                colours: colours.map(|own| row.optional(own, colour)),
            });
            Ok(())
        },
    )?;
    Ok(Lines { ids, all })
}
