//! Holds a journey against the timetable as it is saved. It shares no code with the router.

use super::Transit;
use super::journey::{Journey, Ride};
use super::walks::{BOARDING_SECONDS, OnFoot, StopWalk};

impl Transit {
    /// Whether a traveller who sets out at the first of `instants` catches every vehicle, and has arrived by the second.
    pub fn can_be_made(
        &self,
        journey: &Journey,
        ends: [&[StopWalk]; 2],
        instants: [i64; 2],
        on_foot: OnFoot,
    ) -> bool {
        let walk = |walks: &[StopWalk], stop: u32| {
            on_foot.seconds(walks.iter().find(|own| own.stop == stop)?.metres)
        };
        let arrival = || {
            let (mut clock, mut here) = (instants[0], None);
            for ride in &journey.rides {
                let [from, to] = self.stops_of_true_ride(ride)?;
                let needed = match here {
                    None => walk(ends[0], from)? + BOARDING_SECONDS,
                    Some(here) => {
                        let changes = &self.walks.changes[here as usize];
                        changes.iter().find(|own| own.walk.stop == from)?.seconds(on_foot)?
                    }
                };
                (clock + i64::from(needed) <= ride.departure).then_some(())?;
                (clock, here) = (ride.arrival, Some(to));
            }
            Some(clock + i64::from(walk(ends[1], here?)?))
        };
        arrival().is_some_and(|arrival| arrival <= instants[1])
    }

    /// None unless the vehicle runs on that date, at those times, and takes passengers between those stops.
    fn stops_of_true_ride(&self, ride: &Ride) -> Option<[u32; 2]> {
        let (timetable, [from, to]) = (&self.timetable, ride.calls.map(|position| position as usize));
        let (run, calls) =
            (timetable.runs.items()[ride.run as usize], &timetable.calls[ride.pattern as usize]);
        let service = &timetable.services[timetable.trips[run.trip as usize].service as usize];
        let start = timetable.feeds[service.feed as usize].origin(ride.date) + i64::from(run.start);
        let times = timetable.times_of(run);
        let is_true = timetable.runs.range(ride.pattern as usize).contains(&(ride.run as usize))
            && service.runs_on(ride.date)
            && (from < to && calls[from].may_board && calls[to].may_alight)
            && [ride.departure, ride.arrival]
                == [times[from][1], times[to][0]].map(|time| start + i64::from(time));
        is_true.then(|| [calls[from].stop, calls[to].stop])
    }
}
