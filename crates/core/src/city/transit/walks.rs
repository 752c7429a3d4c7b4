//! The walks between places and stops, and from one stop to another.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Transit;
use super::timetable::{Call, ChangeRule, LATEST_TIME};
use crate::city::geo::Point;
use crate::city::streets::{Spot, Streets, USUAL_DETOUR, Whereabouts};
use crate::{Control, Lists, Result, ensure, limits};

/// The traveller is at the stop so long before a vehicle leaves.
pub const BOARDING_SECONDS: i32 = 60;
/// No change is quicker, unless the feed says so.
pub const USUAL_CHANGE_SECONDS: i32 = 120;
/// Stops are looked for within the first of these walks that leads to so many lines, or else within the last.
const TO_A_STOP_METRES: [f64; 3] = [1000.0, 2000.0, 3000.0];
const ENOUGH_LINES: usize = 5;
const CHANGE_METRES: f64 = 400.0;
/// No more of the nearest stops are looked at, which bounds the work however they crowd.
const MOST_STOPS_NEAR: usize = 200;
const MOST_CHANGES_ON_FOOT: usize = 48;

/// How one traveller walks, in whole numbers, as a search times thousands of walks.
#[derive(Debug, Clone, Copy)]
pub struct OnFoot {
    /// In 65,536ths of a second.
    pace: u64,
    most_seconds: u64,
}

impl OnFoot {
    /// `longest_walk` is in minutes.
    pub fn new(minutes_per_metre: f64, longest_walk: f64) -> Self {
        let pace = (60.0 * minutes_per_metre).min(LATEST_TIME.into()) * 65_536.0;
        Self { pace: pace as u64, most_seconds: ((60.0 * longest_walk) as u64).min(LATEST_TIME.into()) }
    }

    /// Rounded up. None for a walk that is too long.
    #[inline]
    pub fn seconds(self, metres: u16) -> Option<i32> {
        let seconds = (u64::from(metres) * self.pace).div_ceil(65_536);
        (seconds <= self.most_seconds).then_some(seconds as i32)
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct StopWalk {
    pub stop: u32,
    pub metres: u16,
}

/// A change of vehicle. Its walk is to the same stop, or to another.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Change {
    pub walk: StopWalk,
    /// What the feed asks for it.
    pub least_seconds: Option<u32>,
}

impl Change {
    /// From the arrival of one vehicle to the departure of the next.
    #[inline]
    pub fn seconds(self, on_foot: OnFoot) -> Option<i32> {
        let walk = on_foot.seconds(self.walk.metres)?;
        Some(match self.least_seconds {
            Some(least) => walk.max(least.min(LATEST_TIME) as i32),
            None => USUAL_CHANGE_SECONDS.max(walk + BOARDING_SECONDS),
        })
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Walks {
    /// For each stop: where it joins the streets, if there are any near it; and the changes from it.
    pub spots: Vec<Option<Spot>>,
    pub changes: Lists<Change>,
    pub of_places: Lists<StopWalk>,
}

impl Walks {
    pub fn validate(&self, stops: usize, streets: Option<&Streets>) -> Result<()> {
        self.changes.validate("The changes")?;
        self.of_places.validate("The walks to stops")?;
        let mut walks = self.changes.items().iter().map(|own| &own.walk).chain(self.of_places.items());
        ensure!(
            [self.spots.len(), self.changes.len()] == [stops; 2]
                && walks.all(|walk| (walk.stop as usize) < stops)
                && self.spots.iter().flatten().all(|&spot| streets.is_some_and(|own| own.holds(spot))),
            "The walks do not match the timetable's stops."
        );
        Ok(())
    }

    pub fn reversed_changes(&self) -> Lists<Change> {
        let reversed = (0..).zip(self.changes.iter()).flat_map(|(stop, changes)| {
            changes.iter().map(move |&change| {
                (change.walk.stop as usize, Change { walk: StopWalk { stop, ..change.walk }, ..change })
            })
        });
        Lists::grouped(self.changes.len(), reversed)
    }
}

impl Transit {
    pub(super) fn snap_stops(
        &self,
        streets: Option<&Streets>,
        control: &Control,
    ) -> Result<Vec<Option<Spot>>> {
        control.each(&self.timetable.stops, 1, |(), stop| streets?.snap(stop.position))
    }

    pub(super) fn find_changes(&self, streets: Option<&Streets>, control: &Control) -> Result<Lists<Change>> {
        let stops = Vec::from_iter(0..self.timetable.stops.len() as u32);
        lists_of(control.each(&stops, Self::STEPS / 2 - 1, |(), &stop| self.changes_from(streets, stop))?)
    }

    pub(super) fn find_walks(
        &self,
        streets: Option<&Streets>,
        points: &[Point],
        control: &Control,
    ) -> Result<Lists<StopWalk>> {
        let places = Vec::from_iter(points.iter().copied().zip((0..).map(Some)));
        lists_of(control.each(&places, Self::STEPS / 2, |(), &place| self.walks_to_stops(streets, place))?)
    }

    fn changes_from(&self, streets: Option<&Streets>, stop: u32) -> Vec<Change> {
        let (here, transfers) = (self.stops.points[stop as usize], &self.timetable.transfers);
        let listed = &transfers[transfers.partition_point(|own| own.stops[0] < stop)..];
        let listed = &listed[..listed.partition_point(|own| own.stops[0] == stop)];
        let from = (here, self.walks.spots[stop as usize]);
        let mut walks = self.stops_within(streets, from, CHANGE_METRES, MOST_CHANGES_ON_FOOT);
        walks.retain(|walk| walk.stop != stop);
        walks.push(StopWalk { stop, metres: 0 });
        walks.retain(|walk| listed.binary_search_by_key(&walk.stop, |own| own.stops[1]).is_err());
        // What a feed lists is often within a station, where the streets say nothing.
        let given = listed.iter().filter_map(|transfer| {
            let (stop, straight) =
                (transfer.stops[1], here.metres_to(self.stops.points[transfer.stops[1] as usize]));
            let (metres, least_seconds) = match transfer.rule {
                ChangeRule::Usual => (straight * USUAL_DETOUR, None),
                ChangeRule::AtLeast(seconds) => (straight, Some(seconds)),
                ChangeRule::Never => return None,
            };
            Some(Change { walk: StopWalk { stop, metres: metres.ceil() as u16 }, least_seconds })
        });
        walks.into_iter().map(|walk| Change { walk, least_seconds: None }).chain(given).collect()
    }

    /// Leaves out the stops that a vehicle only calls at just before or after a nearer one.
    pub(super) fn walks_to_stops(&self, streets: Option<&Streets>, from: Whereabouts) -> Vec<StopWalk> {
        let from = (from.0, streets.and_then(|streets| streets.spot_of(from)));
        let mut walks = Vec::new();
        for metres in TO_A_STOP_METRES {
            walks = self.stops_within(streets, from, metres, MOST_STOPS_NEAR);
            let calls = walks.iter().flat_map(|walk| &self.calls_at[walk.stop as usize]);
            if FxHashSet::from_iter(calls.map(|call| self.timetable.patterns[call.0 as usize].line)).len()
                >= ENOUGH_LINES
            {
                break;
            }
        }
        let metres_to =
            |stop| walks.binary_search_by_key(&stop, |own| own.stop).ok().map(|at| walks[at].metres);
        let is_useful = |walk: &&StopWalk| {
            self.calls_at[walk.stop as usize].iter().any(|&(pattern, position)| {
                let (calls, position) = (&self.timetable.calls[pattern as usize], position as usize);
                let is_better = |other: &Call| {
                    (other.may_board >= calls[position].may_board
                        && other.may_alight >= calls[position].may_alight)
                        && metres_to(other.stop).is_some_and(|metres| metres < walk.metres)
                };
                !calls[position.max(1) - 1..calls.len().min(position + 2)].iter().any(is_better)
            })
        };
        walks.iter().filter(is_useful).copied().collect()
    }

    /// By rising stop.
    fn stops_within(
        &self,
        streets: Option<&Streets>,
        from: (Point, Option<Spot>),
        most_metres: f64,
        most: usize,
    ) -> Vec<StopWalk> {
        let mut near = Vec::from_iter(self.stops.within(from.0, most_metres).take(most));
        near.sort_unstable();
        let ends = near.iter().map(|&stop| (self.stops.points[stop], self.walks.spots[stop]));
        let metres = match streets {
            Some(streets) => streets.short_walks(from, ends, most_metres),
            None => ends.map(|end| from.0.metres_to(end.0) * USUAL_DETOUR).collect(),
        };
        let walks = near.into_iter().zip(metres).filter(|walk| walk.1 <= most_metres);
        walks.map(|(stop, metres)| StopWalk { stop: stop as u32, metres: metres.ceil() as u16 }).collect()
    }
}

fn lists_of<T>(found: Vec<Vec<T>>) -> Result<Lists<T>> {
    let (most, mut lists) = (limits::STOP_WALKS, Lists::default());
    ensure!(
        found.iter().map(Vec::len).sum::<usize>() <= most,
        LimitExceeded,
        "A city has at most {most} walks to stops, or between them."
    );
    found.into_iter().for_each(|list| lists.push(list));
    Ok(lists)
}
