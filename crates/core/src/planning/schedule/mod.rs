//! Times a traveller's own stops in their own order, and lists what is wrong with them instead of refusing them.

mod day;
mod faults;

use self::day::DayTimer;
pub use self::faults::{Fault, FaultKind};
use super::candidates::Candidates;
use super::context::Context;
use super::node::Role;
use super::objective::{Objective, Standard};
use super::query::{PlanOptions, Query};
use super::stop::Stop;
use super::terms::Terms;
use super::trip::Trip;
use crate::city::Location;
use crate::model::Model;
use crate::{Control, Result, ensure, limits};

/// The stays to try, from the usual ones to the least. See [`Terms::ease`].
const EASES: [f64; 5] = [1.0, 0.75, 0.5, 0.25, 0.0];

#[derive(Debug, Clone, Copy)]
pub struct OwnStop {
    pub location: Location,
    /// Without one, it comes on the first day that has time for it.
    pub day: Option<usize>,
}

pub fn schedule(
    model: &Model,
    query: &Query,
    own: &[OwnStop],
    options: &PlanOptions,
    control: &Control,
) -> Result<(Trip, Vec<Fault>)> {
    query.validate(model.places())?;
    validate(model, query, own)?;
    let asked = Terms::ladder(model, query, options.scorer)[0];
    let terms = Terms { is_guided: false, is_customary: false, is_same_day: false, ..asked };
    let contexts = EASES.map(|ease| Context::new(model, query, Terms { ease, ..terms }));
    let (usual, tightest) = (&contexts[0], &contexts[EASES.len() - 1]);
    let (stay, least_stay) = (|place| tightest.mean_stay(place), |place| tightest.stay(place));
    let mut candidates =
        Candidates::new(tightest, [&stay, &least_stay], options.scorer, options.search.seed)?;
    let standard = Standard::new(query, &candidates);

    let (mut stops, mut faults, mut rest) = (Vec::<Stop>::new(), Vec::new(), own);
    for day in 0..query.days.len() {
        let taken: Vec<Location> = own
            .iter()
            .map(|stop| stop.location)
            .chain(stops.iter().filter_map(Stop::paid).map(Location::Place))
            .collect();
        let timer = DayTimer::new(tightest, &candidates, day, &taken);
        let (today, later) = rest.split_at(share_of_day(&timer, usual, rest, control)?);
        let today: Vec<Location> = today.iter().map(|stop| stop.location).collect();
        // The first of the least bad, so that stays shrink only where that mends something.
        let mut best = timer.time(usual, &today, control)?;
        for context in &contexts[1..] {
            if best.badness > 0 {
                let hurried = timer.time(context, &today, control)?;
                best = if hurried.badness < best.badness { hurried } else { best };
            }
        }
        best.timetable.relax(usual);
        let first = stops.len();
        faults.extend(
            best.faults.into_iter().map(|fault| Fault { stop: fault.stop.map(|at| first + at), ..fault }),
        );
        stops.extend(best.timetable.into_stops(usual, asked.max_walk));
        faults.extend(faults::of_budget(usual, &stops[first..]));
        rest = later;
    }
    faults.extend(faults::of_choice(usual, &stops));

    candidates.add(stops.iter().filter(|stop| stop.role != Role::Endpoint).filter_map(Stop::place));
    let score = rate(&candidates, &Objective::new(usual, standard), &mut stops);
    Ok((Trip::new(&Context::new(model, query, terms), stops, score), faults))
}

fn validate(model: &Model, query: &Query, own: &[OwnStop]) -> Result<()> {
    let most = limits::MUST_VISIT;
    ensure!(own.len() <= most, LimitExceeded, "stops has at most {most} places.");
    for OwnStop { location, day } in own {
        let is_known = location.place().is_none_or(|place| place < model.places().count());
        ensure!(is_known && *location != Location::Anywhere, "A stop needs a known place, or a position.");
        ensure!(day.is_none_or(|day| day < query.days.len()), "A stop is on a day that the trip lacks.");
    }
    ensure!(
        own.iter().filter_map(|stop| stop.day).is_sorted(),
        "The stops must be in the order of their days."
    );
    Ok(())
}

/// How many of the stops that are left come on this day: those that are tied to it, and then as many as fit.
fn share_of_day(timer: &DayTimer, context: &Context, rest: &[OwnStop], control: &Control) -> Result<usize> {
    let (query, day) = (context.query, timer.day);
    if day + 1 == query.days.len() {
        return Ok(rest.len());
    }
    let tied = |stop: &OwnStop| {
        let booked =
            query.bookings.iter().filter(|booking| booking.location == stop.location && booking.day >= day);
        let claims =
            |own: &usize| query.days[*own].required_stops().any(|own| Some(own) == stop.location.place());
        stop.day.or(booked.map(|booking| booking.day).min()).or((day..query.days.len()).find(claims))
    };
    let most = rest.iter().position(|stop| tied(stop).is_some_and(|own| own > day)).unwrap_or(rest.len());
    let mut count =
        rest[..most].iter().rposition(|stop| tied(stop).is_some()).map_or(most.min(1), |last| last + 1);
    let locations: Vec<Location> = rest.iter().map(|stop| stop.location).collect();
    while count < most && !timer.time(context, &locations[..=count], control)?.overruns {
        count += 1;
    }
    Ok(count)
}

/// Gives each stop its forecast, and returns the score that the search would give the trip.
fn rate(candidates: &Candidates, objective: &Objective, stops: &mut [Stop]) -> f64 {
    let (mut score, mut earlier, pair) = (0.0, Vec::new(), candidates.scorer().pair_profit());
    let endpoints: Vec<usize> =
        stops.iter().filter(|stop| stop.role == Role::Endpoint).filter_map(Stop::place).collect();
    for stop in stops {
        score -= objective.travel_price() * stop.timing.travel
            + f64::from(stop.is_ride) * objective.ride_price().unwrap_or(0.0);
        let place = stop.place().filter(|place| !earlier.contains(place) && !endpoints.contains(place));
        if let Some((place, index)) = place.and_then(|place| Some((place, candidates.index_of(place)?))) {
            let rating = &candidates.outings[candidates.outing_of[stop.day]].ratings[index];
            score += objective.profit_as(stop.role, place, rating);
            score +=
                pair.iter().flat_map(|pair| earlier.iter().map(|&other| pair(place, other))).sum::<f64>();
            stop.forecast = rating.forecast;
            earlier.push(place);
        }
    }
    score
}
