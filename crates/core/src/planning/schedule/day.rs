//! Times one day of given stops on the timeline. Only the breaks are free, and they go where they do least harm.
//! Stays are the usual ones, and shrink only where that mends something.

use rustc_hash::FxHashSet;

use crate::city::Location;
use crate::planning::candidates::Candidates;
use crate::planning::candidates::venues::{self, Venue};
use crate::planning::context::Context;
use crate::planning::passages::{Passages, Scope};
use crate::planning::trip::{Node, Role};
use crate::planning::weights::{FREE_TIME, MOVED_BREAK};
use crate::problem::curve::{IDLE, STAY_RATES, rates};
use crate::problem::{Curve, Label, Leaving, Passage, Slot, Stretch, Timeline, Timing, Window};
use crate::{Control, Result, limits};

/// The places that are tried for a break between two stops.
const VENUES_A_LEG: usize = 3;
/// What faults cost, in the order in which a traveller minds them. Each outweighs all that time can be worth.
const LATE_FOR_BOOKING: f64 = 8e7;
const CLOSED: f64 = 4e7;
const MISSED_BREAK: f64 = 2e7;
const OVER_BUDGET: f64 = 1e7;
const MISSED_OPTIONAL_BREAK: f64 = 5e6;
/// A place of the traveller's own is better for a break than one that is added; and then a cheap one, if money is short.
const ADDED_VENUE: f64 = 1e6;
const ALL_THE_MONEY: f64 = 1e5;
/// Nobody waits at a door for longer, nor until after the day has ended.
const LONGEST_WAIT: f64 = 720.0;

#[derive(Debug, Clone, Copy)]
pub struct OwnStop {
    pub location: Location,
    /// Without one, it comes on the first day that has time for it.
    pub day: Option<usize>,
    /// Whether the traveller has put a break without a place just before it, and just after it.
    pub has_break_before: bool,
    pub has_break_after: bool,
}

/// What a break without a place costs after each of the day's nodes, from its start on.
fn pause_prices(stops: &[OwnStop]) -> Vec<f64> {
    let mut is_wanted = vec![false; stops.len() + 1];
    for (index, stop) in stops.iter().enumerate() {
        is_wanted[index] |= stop.has_break_before;
        is_wanted[index + 1] |= stop.has_break_after;
    }
    let elsewhere = if is_wanted.contains(&true) { MOVED_BREAK } else { 0.0 };
    is_wanted.into_iter().map(|is_wanted| if is_wanted { 0.0 } else { elsewhere }).collect()
}

#[derive(Clone, Copy)]
struct State {
    /// The day's breaks, as bits.
    taken: usize,
    here: Location,
    /// The place that was added for each break. Labels that differ only in these are rivals.
    added: [Option<usize>; limits::BREAKS],
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        (self.taken, self.here) == (other.taken, other.here)
    }
}

/// Where in the traveller's list a break is taken.
#[derive(Clone, Copy)]
enum Spot {
    OwnStop,
    /// Between two stops: at a place that is added, or for this price without one.
    Between {
        pause_price: f64,
    },
}

/// The ways to have come so far.
struct Ways {
    timeline: Timeline<(Node, Passage)>,
    labels: Vec<Label<State>>,
}

impl Ways {
    fn advance(&mut self, label: &Label<State>, node: Node, visit: (Passage, &Curve, &Slot), state: State) {
        self.timeline.advance(&mut self.labels, label, (node, visit.0), visit, state);
    }
}

/// Rivals set out from one place, and so choose among the same passages.
fn rivals_among(labels: &[Label<State>]) -> Vec<Vec<Label<State>>> {
    let mut groups: Vec<Vec<Label<State>>> = Vec::new();
    for &label in labels {
        match groups.iter_mut().find(|group| group[0].state == label.state) {
            Some(group) => group.push(label),
            None => groups.push(vec![label]),
        }
    }
    groups
}

pub struct DayTimer<'a> {
    context: &'a Context<'a>,
    passages: &'a Passages<'a>,
    pub day: usize,
    /// Each break of the day: its index in the query, and the open places that it could be taken at.
    breaks: Vec<(usize, Vec<Venue>)>,
    /// What is left to spend on them.
    money: f64,
}

pub type Step = ((Node, Passage), Timing);

pub struct TimedDay {
    /// A break that is taken where the traveller is has the location `Anywhere`. A leg that has no way takes no time.
    pub steps: Vec<Step>,
    /// Whether it keeps to the budget without a stay being cut for that.
    pub is_unhurried: bool,
}

impl<'a> DayTimer<'a> {
    /// No break is added at a location that is `taken`, nor at one that costs more than those leave to spend.
    pub fn new(passages: &'a Passages, candidates: &Candidates, day: usize, taken: &[Location]) -> Self {
        let context = passages.context;
        let paid = FxHashSet::from_iter(
            taken.iter().filter_map(|own| own.place()).chain(context.visited_endpoints()),
        );
        let money = context.query.max_spend.unwrap_or(f64::INFINITY) - context.places.total_price(paid);
        let with_venues = |(index, _, _)| {
            let mut pool: Vec<Venue> = candidates.venue_pools.get(index).cloned().unwrap_or_default();
            pool.retain(|own| !taken.contains(&Location::Place(own.place)));
            pool.retain(|own| context.can_host(Node::at(own.place, Role::Break(index)), day));
            (index, pool)
        };
        let breaks = context.breaks_on(day).map(with_venues).collect();
        Self { context, passages, day, money: money.max(0.0), breaks }
    }

    pub fn time(&self, stops: &[OwnStop], control: &Control) -> Result<TimedDay> {
        // Which departures to look at depends on how late the day starts, and estimates show that.
        let is_open = self.context.query.has_flexible_start && self.context.timetabled.is_some();
        let estimated = is_open.then(|| self.time_with(stops, None, control)).transpose()?;
        self.time_with(stops, Some(estimated.map_or(0.0, |day| day.steps[0].1.arrival)), control)
    }

    /// Without the `delay` to expect, every ride is an estimate.
    fn passages(&self, rivals: &[Label<State>], to: Location, delay: Option<f64>) -> Vec<Passage> {
        let (leg, leaving) = ([rivals[0].state.here, to], Leaving::after(rivals));
        match delay {
            Some(delay) => self.passages.between(
                self.day,
                leg,
                Leaving { best: leaving.best + delay, ..leaving },
                Scope::Wide,
            ),
            None => self.passages.estimated(leg),
        }
    }

    fn time_with(&self, stops: &[OwnStop], delay: Option<f64>, control: &Control) -> Result<TimedDay> {
        let (context, endpoint) = (self.context, |location| Node { location, role: Role::Endpoint });
        let (own, budget) = (&context.query.days[self.day], context.budgets[self.day]);
        let most_delay = if context.query.has_flexible_start { budget } else { 0.0 };
        let timeline = Timeline::new(rates(FREE_TIME), 0.0, most_delay);
        let outset = timeline.outset(0, State { taken: 0, here: own.start, added: [None; limits::BREAKS] });
        let mut ways = Ways { timeline, labels: vec![outset] };
        let nodes = [endpoint(own.start)].into_iter().chain(self.roles(stops)).chain([endpoint(own.end)]);
        let pause_prices = pause_prices(stops);
        for (position, node) in nodes.enumerate() {
            control.check()?;
            if position > 0 {
                self.take_breaks(&mut ways, node.location, pause_prices[position - 1], delay);
            }
            let stay = self.stay(node, position);
            for rivals in rivals_among(&std::mem::take(&mut ways.labels)) {
                for own in (0..self.breaks.len()).filter(|_| node.role == Role::Visit) {
                    self.rest(&mut ways, &rivals, own, (node.location, Spot::OwnStop), delay);
                }
                let mut passages = self.passages(&rivals, node.location, delay);
                if passages.is_empty() {
                    passages.push(Passages::NO_WAY);
                }
                for (label, &passage) in
                    rivals.iter().flat_map(|label| passages.iter().map(move |own| (label, own)))
                {
                    let arrival = passage.leaves.unwrap_or(label.curve.earliest()) + passage.travel;
                    for slot in self.slots(node, &stay, arrival) {
                        ways.advance(
                            label,
                            node,
                            (passage, &stay, &slot),
                            State { here: node.location, ..label.state },
                        );
                    }
                }
            }
        }
        let (Ways { timeline, mut labels }, breaks) = (ways, &context.query.breaks);
        let price =
            |index: usize| if breaks[index].is_optional { MISSED_OPTIONAL_BREAK } else { MISSED_BREAK };
        for label in &mut labels {
            let missed = self.breaks.iter().enumerate().filter(|own| label.state.taken >> own.0 & 1 == 0);
            label.curve = label.curve.shifted(0.0, -missed.map(|own| price(own.1.0)).sum::<f64>());
        }
        let late = timeline.best(labels.iter().copied(), f64::INFINITY).expect("a visit always has a slot");
        let bar = late.curve.worth[IDLE] - OVER_BUDGET;
        let timely = timeline.best(labels, budget).filter(|own| own.curve.worth[IDLE] > bar);
        let is_unhurried = late.curve.time[IDLE] <= budget + 1e-9;
        Ok(TimedDay { steps: timeline.trace(&timely.unwrap_or(late)).rounded().collect(), is_unhurried })
    }

    /// A stop at a booking's location is that booking, the earliest first.
    fn roles(&self, stops: &[OwnStop]) -> Vec<Node> {
        let bookings = &self.context.query.bookings;
        let mut waiting: Vec<usize> =
            (0..bookings.len()).filter(|&index| bookings[index].day == self.day).collect();
        waiting.sort_by(|&a, &b| bookings[a].begins.total_cmp(&bookings[b].begins));
        let node = |&OwnStop { location, .. }: &OwnStop| {
            let booked = waiting.iter().position(|&index| bookings[index].location == location);
            Node { location, role: booked.map_or(Role::Visit, |at| Role::Booking(waiting.remove(at))) }
        };
        stops.iter().map(node).collect()
    }

    fn stay(&self, node: Node, position: usize) -> Curve {
        let (context, is_endpoint) = (self.context, node.role == Role::Endpoint);
        let at_endpoint = context.endpoint_stays[self.day][position.min(1)];
        let least = if is_endpoint { at_endpoint } else { context.stay_of(node) };
        let place = node.place().filter(|_| least > 0.0 && (is_endpoint || node.role == Role::Visit));
        let extra = place.map_or(0.0, |place| context.stay_range(place).usual - least);
        Curve::of_stay(least, &Stretch::of(&[(extra, STAY_RATES[0])]))
    }

    /// The last is for a visit that is made even though it is too late, or the place is closed.
    fn slots(&self, node: Node, stay: &Curve, arrival: f64) -> Vec<Slot> {
        if let Role::Booking(index) = node.role {
            let late = Slot { open: self.context.query.bookings[index].begins, ..Slot::FREE };
            return vec![Slot { last_begin: late.open, ..late }, late.at_price(LATE_FOR_BOOKING)];
        }
        let place = node.place().filter(|_| stay.earliest() > 0.0 || node.role == Role::Visit);
        let hours =
            place.and_then(|place| self.context.hours(place, self.day)).unwrap_or(vec![Window::ALWAYS]);
        let latest = arrival.max(self.context.budgets[self.day].min(arrival + LONGEST_WAIT));
        let open = hours.into_iter().filter(|own| own.open <= latest).map(|own| Slot::FREE.within(own));
        open.chain([Slot::FREE.at_price(CLOSED)]).collect()
    }

    /// Adds the labels that take some of their remaining breaks before `next`.
    fn take_breaks(&self, ways: &mut Ways, next: Location, pause_price: f64, delay: Option<f64>) {
        let (context, leg) = (self.context, [ways.labels[0].state.here, next]);
        let locations = |(index, pool): &(usize, Vec<Venue>)| {
            if context.query.breaks[*index].categories.is_empty() {
                return vec![Location::Anywhere];
            }
            let places = pool.iter().map(|own| own.place).filter(|_| self.money.is_finite());
            let least = places.map(|place| context.places.price(place)).reduce(f64::min);
            let cheapest = least
                .map(|least| venues::best(context, pool, &leg, 1, |own| context.places.price(own) == least));
            let near = venues::best(context, pool, &leg, VENUES_A_LEG, |_| true);
            near.into_iter().chain(cheapest.unwrap_or_default()).map(Location::Place).collect()
        };
        let locations: Vec<Vec<Location>> = self.breaks.iter().map(locations).collect();
        for taken in 0..(1 << self.breaks.len()) - 1 {
            let rested: Vec<_> =
                ways.labels.iter().filter(|label| label.state.taken == taken).copied().collect();
            for (own, locations) in locations.iter().enumerate() {
                for rivals in rivals_among(&rested) {
                    locations.iter().for_each(|&location| {
                        self.rest(ways, &rivals, own, (location, Spot::Between { pause_price }), delay)
                    });
                }
            }
        }
    }

    /// Adds the labels that follow from the day's break `own` at that location, if it can be taken there and then.
    fn rest(
        &self,
        ways: &mut Ways,
        rivals: &[Label<State>],
        own: usize,
        (at, spot): (Location, Spot),
        delay: Option<f64>,
    ) {
        let (context, index, places) = (self.context, self.breaks[own].0, self.context.places);
        let suits = |place| context.query.breaks[index].categories.contains(&places.category(place));
        if rivals[0].state.taken >> own & 1 == 1 || !at.place().map_or(at == Location::Anywhere, suits) {
            return;
        }
        let node = Node { location: at, role: Role::Break(index) };
        let (added, price) = match (spot, at.place()) {
            (Spot::OwnStop, _) => (None, 0.0),
            (Spot::Between { pause_price }, None) => (None, pause_price),
            (Spot::Between { .. }, Some(place)) => {
                (Some(place), ADDED_VENUE + ALL_THE_MONEY * places.price(place) / self.money.max(1e-9))
            }
        };
        let mut windows = context.break_windows(node, self.day);
        windows.retain(|window| rivals.iter().any(|label| label.curve.earliest() <= window.close));
        let passages = if windows.is_empty() { Vec::new() } else { self.passages(rivals, at, delay) };
        for label in
            rivals.iter().filter(|label| at.place().is_none() || !label.state.added.contains(&at.place()))
        {
            let here = at.place().map_or(label.state.here, Location::Place);
            let mut state = State { taken: label.state.taken | 1 << own, here, ..label.state };
            state.added[own] = added;
            let is_affordable = places.total_price(state.added.into_iter().flatten()) <= self.money + 1e-9;
            for &window in windows.iter().filter(|_| is_affordable) {
                let (stay, slot) =
                    (&Curve::fixed(context.stay_of(node)), &Slot::FREE.within(window).at_price(price));
                passages.iter().for_each(|&passage| ways.advance(label, node, (passage, stay, slot), state));
            }
        }
    }
}
