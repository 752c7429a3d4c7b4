//! Times one day of given stops. Only the breaks are free, and they go where they do least harm.

use rustc_hash::FxHashSet;

use super::faults::{Fault, FaultKind};
use crate::city::Location;
use crate::planning::candidates::Candidates;
use crate::planning::context::Context;
use crate::planning::node::{Node, Role};
use crate::planning::timetable::{Entry, Timetable};
use crate::planning::venues;
use crate::problem::{Timing, Window};
use crate::{Control, Result};

/// The places that are tried for a break between two stops.
const VENUES_A_LEG: usize = 3;
const ROUNDING: f64 = 1e-9;

pub struct DayTimer<'a> {
    pub day: usize,
    candidates: &'a Candidates<'a>,
    /// Each break of the day: its index in the query, its span, and the open places that it could be taken at.
    breaks: Vec<(usize, Window, Vec<usize>)>,
    /// What is left to spend on them.
    money: f64,
}

pub struct TimedDay {
    pub timetable: Timetable,
    /// Their stops are counted within the day.
    pub faults: Vec<Fault>,
    pub overruns: bool,
    pub badness: u32,
}

/// One way through the day so far.
#[derive(Clone, Default)]
struct Way {
    entries: Vec<Entry>,
    faults: Vec<Fault>,
    /// The day's breaks, as bits.
    taken: usize,
    /// How many places were added for them. One of the traveller's own is better.
    added: usize,
    /// On those, where money is short.
    spent: f64,
}

impl<'a> DayTimer<'a> {
    /// No break is added at a location that is `taken`, nor at one that costs more than those leave to spend.
    pub fn new(context: &Context, candidates: &'a Candidates<'a>, day: usize, taken: &[Location]) -> Self {
        let paid: FxHashSet<usize> =
            taken.iter().filter_map(|own| own.place()).chain(context.visited_endpoints()).collect();
        let money =
            context.query.max_spend.map_or(f64::INFINITY, |most| most - context.places.total_price(paid));
        let with_venues = |(index, _, span)| {
            let is_free = |&place: &usize| {
                !taken.contains(&Location::Place(place))
                    && context.can_host(Node::at(place, Role::Break(index)), day)
            };
            (
                index,
                span,
                candidates.venue_pools.get(index).into_iter().flatten().copied().filter(is_free).collect(),
            )
        };
        Self {
            day,
            candidates,
            money: money.max(0.0),
            breaks: context.breaks_on(day).map(with_venues).collect(),
        }
    }

    pub fn time(&self, context: &Context, stops: &[Location], control: &Control) -> Result<TimedDay> {
        let (own, budget) = (&context.query.days[self.day], context.budgets[self.day]);
        let endpoint = |location| Node { location, role: Role::Endpoint };
        let mut ways = vec![self.visit(context, Way::default(), endpoint(own.start))];
        for node in self.roles(context, stops).into_iter().chain([endpoint(own.end)]) {
            control.check()?;
            let mut best: Vec<Option<Way>> = vec![None; 1 << self.breaks.len()];
            for way in self.with_breaks(context, ways, node.location) {
                let as_break = (0..self.breaks.len()).filter(|_| node.role == Role::Visit);
                let as_break: Vec<Way> =
                    as_break.filter_map(|own| self.rest(context, &way, own, node.location)).collect();
                for way in as_break.into_iter().chain([self.visit(context, way, node)]) {
                    let known = &mut best[way.taken];
                    if known.as_ref().is_none_or(|known| way.beats(known)) {
                        *known = Some(way);
                    }
                }
            }
            ways = best.into_iter().flatten().collect();
        }
        let finish = |mut way: Way| {
            let missed = self.breaks.iter().enumerate().filter(|own| way.taken >> own.0 & 1 == 0);
            way.faults.extend(missed.map(|own| Fault::on(self.day, FaultKind::MissedBreak(own.1.0))));
            let overruns = way.clock() > budget + ROUNDING;
            let (badness, budget) =
                (way.badness() + u32::from(overruns), if overruns { f64::INFINITY } else { budget });
            TimedDay {
                timetable: Timetable { day: self.day, entries: way.entries, budget },
                faults: way.faults,
                overruns,
                badness,
            }
        };
        Ok(ways
            .into_iter()
            .map(finish)
            .min_by_key(|day| day.badness)
            .expect("a way without breaks is always left"))
    }

    /// A stop at a booking's location is that booking, the earliest first.
    fn roles(&self, context: &Context, stops: &[Location]) -> Vec<Node> {
        let bookings = &context.query.bookings;
        let mut waiting: Vec<usize> =
            (0..bookings.len()).filter(|&index| bookings[index].day == self.day).collect();
        waiting.sort_by(|&a, &b| bookings[a].begins.total_cmp(&bookings[b].begins));
        let node = |&location: &Location| {
            let booked = waiting.iter().position(|&index| bookings[index].location == location);
            Node { location, role: booked.map_or(Role::Visit, |at| Role::Booking(waiting.remove(at))) }
        };
        stops.iter().map(node).collect()
    }

    /// The ways, and all that follow from them by breaks before `next`.
    fn with_breaks(&self, context: &Context, mut ways: Vec<Way>, next: Location) -> Vec<Way> {
        let leg = [ways[0].here(), next];
        let locations = |(index, _, pool): &(usize, Window, Vec<usize>)| {
            if context.query.breaks[*index].categories.is_empty() {
                return vec![Location::Anywhere];
            }
            let ranked = venues::by_promise(context, self.candidates.scorer(), pool, &leg);
            let cheaper =
                |a: &&usize, b: &&usize| context.places.price(**a).total_cmp(&context.places.price(**b));
            let cheapest = ranked.iter().filter(|_| self.money.is_finite()).min_by(cheaper);
            ranked.iter().take(VENUES_A_LEG).chain(cheapest).copied().map(Location::Place).collect()
        };
        let (locations, mut index): (Vec<Vec<Location>>, _) =
            (self.breaks.iter().map(locations).collect(), 0);
        while index < ways.len() {
            for (own, &location) in
                locations.iter().enumerate().flat_map(|(own, all)| all.iter().map(move |at| (own, at)))
            {
                let Some(mut way) = self.rest(context, &ways[index], own, location) else { continue };
                way.added += usize::from(location != Location::Anywhere);
                way.spent += context.places.total_price(location.place().filter(|_| self.money.is_finite()));
                let is_as_good =
                    |known: &Way| known.taken == way.taken && known.here() == way.here() && !way.beats(known);
                if way.spent <= self.money + ROUNDING && !ways.iter().any(is_as_good) {
                    ways.push(way);
                }
            }
            index += 1;
        }
        ways
    }

    /// The way after the day's break `own` at that location, if it can be taken there and then.
    fn rest(&self, context: &Context, way: &Way, own: usize, location: Location) -> Option<Way> {
        let (index, span, _) = self.breaks[own];
        let (node, wanted) = (Node { location, role: Role::Break(index) }, &context.query.breaks[index]);
        let suits = match location {
            Location::Place(place) => {
                wanted.categories.contains(&context.places.category(place))
                    && way.entries.iter().all(|entry| entry.node.location != location)
            }
            Location::Point(_) => false,
            Location::Anywhere => true,
        };
        if !suits || way.taken >> own & 1 == 1 || way.clock() > span.close {
            return None;
        }
        let travel = context.minutes(way.here(), location);
        let window =
            first_fit(&context.fixed_windows(node, self.day), way.clock() + travel, context.stay_of(node))?;
        let mut way = Way { taken: way.taken | 1 << own, ..way.clone() };
        way.push(node, travel, context.stay_of(node), window);
        Some(way)
    }

    /// The way after a visit, which is made even if it is too late or the place is closed.
    fn visit(&self, context: &Context, mut way: Way, node: Node) -> Way {
        let (day, position) = (self.day, way.entries.len());
        let fault = |kind| Fault { stop: Some(position), ..Fault::on(day, kind) };
        let mut travel = if position == 0 { 0.0 } else { context.minutes(way.here(), node.location) };
        if travel.is_infinite() {
            way.faults.push(fault(FaultKind::NoWay));
            travel = 0.0;
        }
        let stay = match node.role {
            Role::Endpoint => context.endpoint_stays[day][position.min(1)],
            _ => context.stay_of(node),
        };
        let arrival = way.clock() + travel;
        let window = if let Role::Booking(index) = node.role {
            let span = context.booked_span(&context.query.bookings[index]);
            let late = arrival - span.open;
            way.faults.extend(
                (late > ROUNDING).then(|| Fault { amount: late, ..fault(FaultKind::MissedBooking(index)) }),
            );
            Window { close: span.close.max(arrival + stay), ..span }
        } else {
            let hours = node
                .place()
                .filter(|_| stay > 0.0 || node.role == Role::Visit)
                .and_then(|place| context.hours(place, day));
            // Nobody waits at a door until after the day has ended.
            let latest = arrival.max(context.budgets[day].min(arrival + 720.0));
            let open = hours.map_or(Some(Window::ALWAYS), |hours| first_fit(&hours, arrival, stay));
            let open = open.filter(|window| window.open <= latest);
            way.faults.extend(open.is_none().then(|| fault(FaultKind::Closed)));
            open.unwrap_or(Window::ALWAYS)
        };
        way.push(node, travel, stay, window);
        way
    }
}

fn first_fit(windows: &[Window], arrival: f64, stay: f64) -> Option<Window> {
    windows.iter().copied().find(|window| arrival.max(window.open) + stay <= window.close + ROUNDING)
}

impl Way {
    fn clock(&self) -> f64 {
        self.entries.last().map_or(0.0, |entry| entry.timing.departure())
    }

    fn here(&self) -> Location {
        let mut locations = self.entries.iter().map(|entry| entry.node.location);
        locations.rfind(|&location| location != Location::Anywhere).unwrap_or(Location::Anywhere)
    }

    fn badness(&self) -> u32 {
        self.faults.iter().map(|fault| fault.kind.badness()).sum()
    }

    fn beats(&self, other: &Self) -> bool {
        let rank = |way: &Self, leeway: f64| (way.badness(), way.added, way.spent, way.clock() + leeway);
        rank(self, ROUNDING) < rank(other, 0.0)
    }

    fn push(&mut self, node: Node, travel: f64, stay: f64, window: Window) {
        let arrival = self.clock() + travel;
        let timing = Timing { travel, arrival, wait: (window.open - arrival).max(0.0), stay };
        self.entries.push(Entry { node, timing, window, forecast: None });
    }
}
