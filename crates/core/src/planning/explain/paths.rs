//! The lines that a trip's legs follow.

use crate::Lists;
use crate::city::streets::Coordinate;
use crate::city::{Location, Mode, Places};
use crate::planning::trip::{Stop, legs};

/// For each stop, the points between the two ends of the leg that reaches it; and the line of each ride.
pub fn of(places: &Places, stops: &[Stop]) -> (Lists<Coordinate>, Vec<Vec<Coordinate>>) {
    let (mut points, mut rides) = (Vec::new(), Vec::new());
    for (index, mut from, stop) in
        legs(stops).filter(|leg| leg.2.mode == Mode::Walk || leg.2.journey.is_some())
    {
        let mut add = |line: &[Coordinate]| points.extend(line.iter().map(|&point| (index, point)));
        let lines =
            stop.journey.iter().zip(&places.data.transit).flat_map(|(journey, transit)| {
                journey.rides.iter().map(|ride| transit.timetable.line_of(ride))
            });
        for line in lines {
            let [boarding, alighting] =
                [line[0], line[line.len() - 1]].map(|own| Location::Point(own.point()));
            if from != boarding {
                add(&places.path(from, boarding).unwrap_or_default());
            }
            add(&line);
            rides.push(line);
            from = alighting;
        }
        add(&places.path(from, stop.location).unwrap_or_default());
    }
    (Lists::grouped(stops.len(), points.iter().copied()), rides)
}
