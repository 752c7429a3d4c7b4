//! `shapes.txt`, which is streamed: only the shapes of the trips that are kept are.

use triprec_core::city::streets::Coordinate;
use triprec_core::{Code, Lists, Result, limits};

use crate::patterns::Kept;
use crate::table::Tables;
use crate::values::{Ids, position, whole};

/// A point nearer than this to the one before adds nothing to a map.
const LEAST_METRES: f64 = 8.0;

/// Adds a list for each shape that is kept. It is empty if the feed lacks the shape.
pub fn read(tables: &mut Tables, ids: &Ids, kept: &Kept, shapes: &mut Lists<Coordinate>) -> Result<()> {
    let (mut points, mut overflow, first) = (vec![Vec::new(); kept.count()], None, shapes.len());
    let mut count = shapes.items().len();
    let columns = ["shape_id?", "shape_pt_sequence?", "shape_pt_lat?", "shape_pt_lon?"];
    tables.optional("shapes.txt", columns, |row, [id, sequence, lat, lon]| {
        match ids.get(id.bytes).and_then(|own| kept.get(own)) {
            Some(_) if count >= limits::FEED_POINTS => overflow = overflow.or(Some(row.line)),
            Some(shape) => {
                points[shape as usize - first].push((whole(sequence)?, position(lat, lon)?));
                count += 1;
            }
            None => (),
        }
        Ok(())
    })?;
    if overflow.is_some() {
        let cause = "the shapes are too large. The feed does without this file";
        return Err(tables.report.refusal(Code::LimitExceeded, "shapes.txt", overflow, cause));
    }
    for mut shape in points {
        shape.sort_by_key(|point| point.0);
        shape.dedup_by(|point, kept| kept.1.metres_to(point.1) < LEAST_METRES);
        shapes.push(shape.into_iter().map(|point| point.1));
    }
    Ok(())
}
