//! The line that a ride follows on a map.

use super::journey::Ride;
use super::timetable::Timetable;
use crate::city::streets::Coordinate;

/// A shape that passes further from a stop is not that trip's.
const FURTHEST_METRES: f64 = 250.0;
/// The most stops times sides that are matched.
const MOST_PAIRS: usize = 4_000_000;

impl Timetable {
    /// From its first stop to its last: along the feed's shape, or else by the stops between.
    pub fn line_of(&self, ride: &Ride) -> Vec<Coordinate> {
        let (pattern, [from, to]) = (ride.pattern as usize, ride.calls.map(|position| position as usize));
        let stops =
            Vec::from_iter(self.calls[pattern].iter().map(|call| self.stops[call.stop as usize].position));
        let along_shape = || {
            let shape = &self.shapes[self.patterns[pattern].shape? as usize];
            let sides = sides_of(&stops, shape)?;
            let onto = |stop: usize| nearest_on(&shape[sides[stop]..], stops[stop]);
            let [first, last] = [from, to].map(onto);
            (first.1.max(last.1) <= FURTHEST_METRES).then_some(())?;
            Some(
                [&[stops[from], first.0], &shape[sides[from] + 1..=sides[to]], &[last.0, stops[to]]].concat(),
            )
        };
        along_shape().unwrap_or_else(|| stops[from..=to].to_vec())
    }
}

/// The point of the line's first side that is nearest to the stop, and its metres from it.
fn nearest_on(line: &[Coordinate], stop: Coordinate) -> (Coordinate, f64) {
    let (share, metres) = nearest_to_origin([line[0], line[1]].map(stop.flat()));
    (line[0].towards(line[1], share), metres)
}

fn nearest_to_origin([[x, y], end]: [[f64; 2]; 2]) -> (f64, f64) {
    let [east, north] = [end[0] - x, end[1] - y];
    let share = (-(x * east + y * north) / (east * east + north * north).max(1e-9)).clamp(0.0, 1.0);
    (share, ((x + share * east).powi(2) + (y + share * north).powi(2)).sqrt())
}

/// For each stop, the side of the shape that it lies by. They never go back, which tells the two ways of a loop apart.
fn sides_of(stops: &[Coordinate], shape: &[Coordinate]) -> Option<Vec<usize>> {
    let count = shape.len().checked_sub(1).filter(|&sides| sides > 0 && sides * stops.len() <= MOST_PAIRS)?;
    // The least metres for the stops so far, with the last of them by each side or an earlier one; and that side.
    let (mut least, mut chosen) = (vec![0.0; count], Vec::with_capacity(count * stops.len()));
    for stop in stops {
        let (flat, mut best) = (stop.flat(), (f64::INFINITY, 0));
        for (side, sum) in least.iter_mut().enumerate() {
            let metres = *sum + nearest_to_origin([shape[side], shape[side + 1]].map(flat)).1;
            best = if metres < best.0 { (metres, side as u32) } else { best };
            *sum = best.0;
            chosen.push(best.1);
        }
    }
    let backwards = chosen.rchunks(count).scan(count - 1, |side, row| {
        *side = row[*side] as usize;
        Some(*side)
    });
    let mut sides = Vec::from_iter(backwards);
    sides.reverse();
    Some(sides)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_on_the_way_back_is_not_matched_to_the_way_out() {
        let at = |lat, lon| Coordinate { lat, lon };
        let shape = [at(0, 0), at(0, 50_000), at(0, 100_000), at(900, 50_000), at(900, 0)];
        let stops = [at(0, 0), at(0, 90_000), at(100, 20_000)];
        assert_eq!(sides_of(&stops, &shape), Some(vec![0, 1, 3]));
    }
}
