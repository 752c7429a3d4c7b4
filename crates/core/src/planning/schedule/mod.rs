//! Times a traveller's own stops in their own order, and lists what is wrong with them instead of refusing them.

mod day;

pub use self::day::OwnStop;
use self::day::{DayTimer, Step};
use super::candidates::{Candidates, Objective};
use super::context::{Context, Terms};
use super::explain;
use super::layout::Layout;
use super::passages::Passages;
use super::query::{PlanOptions, Query};
use super::trip::{FaultKind, Findings, Node, Role, Trip};
use crate::city::Location;
use crate::model::Model;
use crate::problem::{Pause, Route};
use crate::{Control, Result, ensure, limits};

pub fn schedule(
    model: &Model,
    query: &Query,
    own: &[OwnStop],
    options: &PlanOptions,
    control: &Control,
) -> Result<Trip> {
    query.validate(model.places())?;
    validate(model, query, own)?;
    let mut terms = Terms::ladder(model, query, options.scorer)[0];
    (terms.has_ordered_venues, terms.is_same_day) = (false, false);
    let context = Context::new(model, query, terms);
    Candidates::with(&context, options, |candidates| time(&context, candidates, own, control))
}

fn time(context: &Context, candidates: &mut Candidates, own: &[OwnStop], control: &Control) -> Result<Trip> {
    let (mut days, mut rest, passages) = (Vec::<Vec<Step>>::new(), own, &Passages::new(context));
    for day in context.days() {
        let paid = days.iter().flatten().filter(|step| step.0.0.role != Role::Endpoint || step.1.stay > 0.0);
        let taken =
            Vec::from_iter(own.iter().map(|own| own.location).chain(paid.map(|own| own.0.0.location)));
        let timer = DayTimer::new(passages, candidates, day, &taken);
        let (today, later) = rest.split_at(share_of_day(&timer, context, rest, control)?);
        days.push(timer.time(today, control)?.steps);
        rest = later;
    }

    let nodes: Vec<Node> =
        days.iter().flatten().map(|step| step.0.0).filter(|&node| is_listed(node)).collect();
    candidates.add(nodes.iter().filter_map(|node| node.place()));
    let objective = Objective::new(context, candidates.benchmarks);
    let layout = Layout::of_stops(&objective, candidates, &nodes, nodes.len());
    let routes = routes_of(context, &days);
    let located =
        days.iter().flatten().map(|step| step.0).filter(|step| step.0.location != Location::Anywhere);
    let (taken, mut findings) = (Vec::from_iter(located.map(|step| step.1)), Findings::default());
    let stops = passages.made(layout.stops(context, &routes), &taken)?;
    let located = stops.iter().enumerate().filter(|own| own.1.location != Location::Anywhere);
    for ((index, stop), _) in located.zip(&taken).filter(|own| *own.1 == Passages::NO_WAY) {
        findings.fault(FaultKind::NoWay, Some(stop.day), Some(index), 0.0);
    }
    Ok(explain::reviewed(context, stops, passages.score(&layout.problem, &routes, &taken), findings))
}

/// Whether it is a place of the problem beside those that the query itself gives.
fn is_listed(node: Node) -> bool {
    matches!(node.role, Role::Visit | Role::Break(_)) && node.location != Location::Anywhere
}

/// The days' steps as routes of the problem that has them.
fn routes_of(context: &Context, days: &[Vec<Step>]) -> Vec<Route> {
    let mut listed = 2 * days.len() + context.query.bookings.len()..;
    let route = |(day, steps): (usize, &Vec<Step>)| {
        let mut route = Route::default();
        for &((node, _), timing) in steps {
            match node.role {
                Role::Break(own) if !is_listed(node) => {
                    let index = context.floating_breaks(day).take_while(|other| other.0 != own).count();
                    route.pauses.push(Pause { index, after: route.places.len() - 1, timing });
                    continue;
                }
                Role::Endpoint => route.places.push(2 * day + route.places.len().min(1)),
                Role::Booking(index) => route.places.push(2 * days.len() + index),
                _ => route.places.extend(listed.next()),
            }
            route.timings.push(timing);
        }
        route
    };
    days.iter().enumerate().map(route).collect()
}

fn validate(model: &Model, query: &Query, own: &[OwnStop]) -> Result<()> {
    let most = limits::MUST_VISIT;
    ensure!(own.len() <= most, LimitExceeded, "stops has at most {most} places.");
    for OwnStop { location, day, .. } in own {
        let is_known = location.place().is_none_or(|place| place < model.places().count());
        ensure!(is_known && *location != Location::Anywhere, "A stop needs a known place, or a position.");
        ensure!(day.is_none_or(|day| day < query.days.len()), "A stop is on a day that the trip lacks.");
    }
    let days = own.iter().filter_map(|stop| stop.day);
    ensure!(days.is_sorted(), "The stops must be in the order of their days.");
    Ok(())
}

/// How many of the stops that are left come on this day: those that are tied to it, and then as many as fit.
fn share_of_day(timer: &DayTimer, context: &Context, rest: &[OwnStop], control: &Control) -> Result<usize> {
    let (query, day) = (context.query, timer.day);
    if day + 1 == query.days.len() {
        return Ok(rest.len());
    }
    let tied = |stop: &OwnStop| {
        let booked = query.bookings.iter().filter(|own| own.location == stop.location && own.day >= day);
        let claims =
            |own: &usize| query.days[*own].required_stops().any(|own| Location::Place(own) == stop.location);
        stop.day.or(booked.map(|booking| booking.day).min()).or((day..query.days.len()).find(claims))
    };
    let most = rest.iter().position(|stop| tied(stop).is_some_and(|own| own > day)).unwrap_or(rest.len());
    let mut count =
        rest[..most].iter().rposition(|stop| tied(stop).is_some()).map_or(most.min(1), |last| last + 1);
    // At their usual stays, as there is another day to take the rest.
    let fits = |count: usize| timer.time(&rest[..=count], control).map(|day| day.is_unhurried);
    while count < most && fits(count)? {
        count += 1;
    }
    Ok(count)
}
