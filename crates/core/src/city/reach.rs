//! A lower bound on the time of any route by way of a place, from straight lines alone.
//!
//! No leg is quicker than the straight line at one pace, but for a few short cuts in the table. Each place keeps the
//! most that a leg out of it saves, so a short cut only loosens the bound for the routes that could take it.

use super::geo::{Disc, Point};
use crate::Lists;

/// The pace is that of the table's quickest legs, but for this share of them.
const SHORT_CUT_SHARE: f64 = 0.02;
/// Of a larger table, an even sample of about this many legs sets the pace.
const SAMPLED_LEGS: usize = 20_000;

#[derive(Debug)]
pub struct Reach {
    /// Minutes a metre.
    pace: f64,
    /// Each place's position; without one, that of its nearest place in the table. Any choice keeps the bound true.
    anchors: Vec<Point>,
    /// For each place, the minutes by which its best leg beats the pace.
    savings: Vec<f64>,
    /// The places that save any.
    short_cuts: Vec<usize>,
}

/// The time that one route has, between two points or from one to anywhere.
pub struct Allowance<'a> {
    pub start: Point,
    pub start_place: Option<usize>,
    pub end: Option<Point>,
    pub minutes: f64,
    /// Multiplies every travel time.
    pub travel_factor: f64,
    /// With rides: none is quicker than this overhead plus this share of the walk.
    pub ride: Option<(f64, f64)>,
    pub stay: &'a dyn Fn(usize) -> f64,
}

impl Allowance<'_> {
    /// The least time for a way whose walk takes so long at the model's own speed.
    #[inline]
    fn at_best(&self, walk: f64) -> f64 {
        let on_foot = walk * self.travel_factor;
        match self.ride {
            _ if !walk.is_finite() => 0.0,
            Some((overhead, share)) => on_foot.min(overhead + share * walk),
            None => on_foot,
        }
    }
}

impl Reach {
    pub fn new(points: &[Point], table: &Lists<(u32, f64)>, minutes_per_metre: f64) -> Self {
        let anchor = |(place, &point): (usize, &Point)| {
            let known =
                table[place].iter().filter(|leg| !point.is_known() && points[leg.0 as usize].is_known());
            known.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(point, |leg| points[leg.0 as usize])
        };
        let anchors: Vec<Point> = points.iter().enumerate().map(anchor).collect();
        let legs = |from: usize| {
            let anchors = &anchors;
            table[from]
                .iter()
                .map(move |&(to, minutes)| (anchors[from].metres_to(anchors[to as usize]), minutes))
        };
        let sample = (0..points.len()).step_by(table.items().len() / SAMPLED_LEGS + 1).flat_map(legs);
        let mut paces: Vec<f64> =
            sample.map(|(metres, minutes)| minutes / metres).filter(|&pace| pace > 0.0).collect();
        paces.sort_unstable_by(f64::total_cmp);
        let quick = paces.get((paces.len() as f64 * SHORT_CUT_SHARE).ceil() as usize);
        let pace = quick.map_or(minutes_per_metre, |quick| quick.min(minutes_per_metre));
        let saving = |from| legs(from).map(|(metres, minutes)| metres * pace - minutes).fold(0.0, f64::max);
        let savings: Vec<f64> = (0..points.len()).map(saving).collect();
        let short_cuts = (0..points.len()).filter(|&place| savings[place] > 0.0).collect();
        Self { pace, anchors, savings, short_cuts }
    }

    pub fn anchor(&self, place: usize) -> Point {
        self.anchors[place]
    }

    /// Calls `visit` with each place that a route might stop at, and the metres that it adds to the straight line.
    pub fn for_each_within(&self, allowance: &Allowance, mut visit: impl FnMut(usize, f64)) {
        let Allowance { start, end, travel_factor, stay, .. } = *allowance;
        let pace = self.pace * allowance.ride.map_or(travel_factor, |ride| ride.1.min(travel_factor));
        let limit = self.with_short_cuts(allowance) * (1.0 + 1e-9) + 1e-9;
        let (disc, direct) =
            (Disc::around(Some(start), end, limit / pace), end.map_or(0.0, |end| start.metres_to(end)));
        for (place, &anchor) in self.anchors.iter().enumerate().filter(|(_, anchor)| !disc.excludes(**anchor))
        {
            let out = start.metres_to(anchor);
            let back = end.map_or(0.0, |end| if end == start { out } else { anchor.metres_to(end) });
            let net_stay = (stay(place) - self.savings[place] * travel_factor).max(0.0);
            if allowance.at_best(out * self.pace) + allowance.at_best(back * self.pace) + net_stay <= limit {
                visit(place, (out + back - direct).max(0.0));
            }
        }
    }

    /// The time, plus all that the short cuts within reach could save beyond the stays that they cost.
    fn with_short_cuts(&self, allowance: &Allowance) -> f64 {
        let Allowance { start, start_place, minutes, travel_factor, stay, .. } = *allowance;
        let gain = |&place: &usize| {
            let metres = start.metres_to(self.anchors[place]);
            let gain = self.savings[place] * travel_factor - stay(place);
            (gain > 0.0).then(|| (allowance.at_best(metres * self.pace), gain))
        };
        let mut gains: Vec<(f64, f64)> = self.short_cuts.iter().filter_map(gain).collect();
        gains.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let first = minutes + start_place.map_or(0.0, |place| self.savings[place] * travel_factor);
        gains.iter().fold(first, |limit, &(away, gain)| if away <= limit { limit + gain } else { limit })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    const PACE: f64 = 0.015;

    fn within(reach: &Reach, minutes: f64, stay: f64) -> Vec<usize> {
        let (start, mut found) = (reach.anchor(0), Vec::new());
        let allowance = Allowance {
            start,
            start_place: Some(0),
            end: Some(start),
            minutes,
            travel_factor: 1.0,
            ride: None,
            stay: &|_| stay,
        };
        reach.for_each_within(&allowance, |place, _| found.push(place));
        found
    }

    #[test]
    fn a_zero_minute_leg_out_of_reach_changes_nothing() {
        // A place every 111 m, or 1.67 minutes, along a meridian.
        let points: Vec<Point> = (0..100).map(|index| Point::new(f64::from(index) / 1000.0, 0.0)).collect();
        let reach =
            |from, to| Reach::new(&points, &Lists::grouped(100, [(from, (to, 0.0))].into_iter()), PACE);
        assert_eq!(within(&reach(50, 99), 20.0, 5.0), [0, 1, 2, 3, 4]);
        assert!(within(&reach(1, 99), 20.0, 5.0).contains(&50));
    }

    #[test]
    fn no_place_that_a_route_can_visit_is_ruled_out() {
        const SIZE: usize = 14;
        let mut ruled_out = 0;
        for seed in 0..400 {
            let random = &mut Random::new(seed, 0);
            let mut point =
                |_| Point::new(if random.chance(0.05) { f64::NAN } else { random.unit() / 20.0 }, 0.0);
            let points: Vec<Point> = (0..SIZE).map(&mut point).collect();
            let mut times = crate::Matrix::from_fn(SIZE, |a, b| points[a].metres_to(points[b]) * PACE);
            let mut table = Lists::default();
            for from in 0..SIZE {
                let row: Vec<usize> = (0..SIZE).filter(|_| random.chance(0.1)).collect();
                row.iter().for_each(|&to| times[from][to] = (random.unit() * 100.0 - 10.0).max(0.0));
                table.push(row.iter().map(|&to| (to as u32, times[from][to])));
            }
            let (stay, minutes) = (random.unit() * 10.0, random.unit() * 60.0);
            for via in 1..SIZE {
                for (from, to) in (0..SIZE * SIZE).map(|cell| (cell / SIZE, cell % SIZE)) {
                    times[from][to] = times[from][to].min(times[from][via] + stay + times[via][to]);
                }
            }
            let found = within(&Reach::new(&points, &table, PACE), minutes, stay);
            for place in (1..SIZE).filter(|place| !found.contains(place)) {
                assert!(times[0][place] + stay + times[place][0] > minutes, "seed {seed}, place {place}");
                ruled_out += 1;
            }
        }
        assert!(ruled_out > 1000);
    }
}
