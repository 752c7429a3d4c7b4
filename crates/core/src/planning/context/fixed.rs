//! What a query fixes before any search: bookings, breaks, the places of a day, their order, and money.

use super::Context;
use crate::city::Location;
use crate::city::kind::{HourSet, Kind, hours};
use crate::planning::query::{Booking, Break};
use crate::planning::trip::{Node, Role};
use crate::problem::{MEALS, Meals, Window};

/// Lunch and dinner begin in these hours, which keeps them apart.
pub const MEAL_TIMES: [HourSet; MEALS] = [hours(12, 14), hours(18, 21)];
/// A break of this many minutes at a meal time is that meal; and so is a table within that many minutes of one.
const SHORTEST_MEAL: f64 = 30.0;
const APPETITE: f64 = 120.0;
/// On a day as long as this, a restaurant at an endpoint is only the meal next to it.
const DAY_OF_TWO_MEALS: f64 = 480.0;
/// Minutes, for a booking at a position that gives no length.
const USUAL_BOOKING: f64 = 60.0;

impl Context<'_> {
    pub(super) fn required_places(&self) -> Vec<usize> {
        let query = self.query;
        let of_trip = query.must_visit.iter().copied().filter(|&place| !self.is_endpoint(place));
        let of_days = query.days.iter().flat_map(|day| day.required_stops());
        let booked = query.bookings.iter().filter_map(|booking| booking.location.place());
        let mut places = Vec::new();
        for place in of_trip.chain(of_days).chain(booked) {
            places.extend((!places.contains(&place)).then_some(place));
        }
        places
    }

    /// The places whose order is fixed.
    pub fn ordered_places(&self) -> Vec<usize> {
        let query = self.query;
        let of_trip = query.must_visit.iter().copied().filter(|&place| !self.is_endpoint(place));
        let of_days =
            query.days.iter().filter(|_| query.must_visit.is_empty()).flat_map(|day| day.required_stops());
        of_trip.chain(of_days).filter(|_| query.keeps_order).collect()
    }

    pub fn is_booked(&self, place: usize) -> bool {
        self.query.bookings.iter().any(|booking| booking.location == Location::Place(place))
    }

    /// False if the day avoids the place, or another day claims it.
    pub fn allows_on(&self, place: usize, day: usize) -> bool {
        let days = &self.query.days;
        let is_claimed = |other: usize| other != day && days[other].required_stops().any(|own| own == place);
        !self.has_day_rules
            || !(days[day].avoids(place, self.places.category(place)) || (0..days.len()).any(is_claimed))
    }

    pub fn booked_minutes(&self, booking: &Booking) -> f64 {
        let usual = || booking.location.place().map_or(USUAL_BOOKING, |place| self.stay_range(place).usual);
        booking.minutes.unwrap_or_else(usual)
    }

    /// The time that a booking takes up on its day.
    pub fn booked_span(&self, booking: &Booking) -> Window {
        Window { open: booking.begins, close: booking.begins + self.booked_minutes(booking) }
    }

    pub fn bookings_on(&self, day: usize) -> impl Iterator<Item = &Booking> {
        self.query.bookings.iter().filter(move |booking| booking.day == day)
    }

    /// The span in which the day takes a break, if it does. A table that is booked for then is the break.
    pub fn break_span(&self, wanted: &Break, day: usize) -> Option<Window> {
        let span = wanted.spans[day].filter(|_| self.terms.has_optional_breaks || !wanted.is_optional)?;
        let is_table = |place: usize| match self.places.kind(place) {
            Kind::Restaurant if wanted.categories.is_empty() => wanted.minutes >= SHORTEST_MEAL,
            Kind::Restaurant | Kind::Cafe => wanted.categories.contains(&self.places.category(place)),
            _ => false,
        };
        let is_the_break = |booking: &Booking| {
            self.booked_span(booking).overlaps(span) && booking.location.place().is_some_and(is_table)
        };
        (!self.bookings_on(day).any(is_the_break)).then_some(span)
    }

    /// The day's breaks, each with its index and its span.
    pub fn breaks_on(&self, day: usize) -> impl Iterator<Item = (usize, &Break, Window)> {
        let breaks = self.query.breaks.iter().enumerate();
        breaks.filter_map(move |(index, wanted)| Some((index, wanted, self.break_span(wanted, day)?)))
    }

    /// Those of them that need no place of their own.
    pub fn floating_breaks(&self, day: usize) -> impl Iterator<Item = (usize, &Break, Window)> {
        self.breaks_on(day).filter(|own| own.1.categories.is_empty())
    }

    /// For each of the query's breaks, the places of its categories that the query allows.
    pub fn venue_pools(&self) -> Vec<Vec<usize>> {
        let (places, breaks) = (self.places, &self.query.breaks);
        if breaks.iter().all(|wanted| wanted.categories.is_empty()) {
            return Vec::new();
        }
        let (required, ordered) = (&self.required, self.ordered_places());
        let may_host = |&place: &usize| {
            let is_free = !self.is_booked(place) && !ordered.contains(&place);
            places.is_located(place) && is_free && (required.contains(&place) || self.may_be_chosen(place))
        };
        let pool = |categories: &[usize]| {
            let mut is_wanted = vec![false; places.category_count];
            categories.iter().for_each(|&category| is_wanted[category] = true);
            (0..places.count()).filter(|&place| is_wanted[places.category(place)]).filter(may_host).collect()
        };
        let mut pools: Vec<Vec<usize>> = breaks.iter().map(|wanted| pool(&wanted.categories)).collect();
        let mut hosted = vec![0; breaks.len()];
        for &place in ordered.iter().filter(|&&own| self.terms.has_ordered_venues && !self.is_booked(own)) {
            let suits = |&index: &usize| {
                breaks[index].categories.contains(&places.category(place))
                    && hosted[index] < breaks[index].spans.iter().flatten().count()
                    && self.days().any(|day| self.can_host(Node::at(place, Role::Break(index)), day))
            };
            if let Some(index) = (0..breaks.len()).filter(suits).min_by_key(|&index| hosted[index]) {
                hosted[index] += 1;
                pools[index].push(place);
            }
        }
        pools
    }

    /// Whether the place is open for long enough during the break.
    pub fn can_host(&self, node: Node, day: usize) -> bool {
        self.break_windows(node, day).iter().any(|span| span.length() >= self.stay_of(node) - 1e-9)
    }

    /// The minutes that the day's bookings and breaks take.
    pub fn fixed_minutes(&self, day: usize) -> f64 {
        let booked = self.bookings_on(day).map(|booking| self.booked_minutes(booking));
        let lengths = booked.chain(self.breaks_on(day).map(|own| own.1.minutes));
        lengths.fold(0.0, |sum, minutes| sum + minutes)
    }

    /// The way that a day takes whatever its stops: from its start by its bookings to its end.
    pub fn outline(&self, day: usize) -> Vec<Location> {
        let mut booked: Vec<&Booking> = self.bookings_on(day).collect();
        booked.sort_by(|a, b| a.begins.total_cmp(&b.begins));
        let (day, booked) = (&self.query.days[day], booked.iter().map(|booking| booking.location));
        [day.start].into_iter().chain(booked).chain([day.end]).collect()
    }

    /// Those of its breaks and its booked tables, and of a restaurant at which it starts or ends.
    pub(super) fn meals_of(&self, day: usize) -> Meals {
        let is_table = |at: Location| at.place().is_some_and(|place| self.is_restaurant(place));
        let tables =
            self.bookings_on(day).filter(|own| is_table(own.location)).map(|own| self.booked_span(own));
        let tables = tables.map(|own| Window { open: own.open - APPETITE, close: own.close + APPETITE });
        let rests = self.breaks_on(day).filter(|own| own.1.minutes >= SHORTEST_MEAL).map(|own| own.2);
        let meals = |span: Window| {
            let hours = self.day_hours[day].as_ref().map_or(!0, |own| own.during(span));
            (0..MEALS).fold(0, |meals, meal| meals | Meals::from(MEAL_TIMES[meal] & hours != 0) << meal)
        };
        let ends = [self.query.days[day].start, self.query.days[day].end];
        let eaten = (0..2).filter(|&side| self.endpoint_stays[day][side] > 0.0 && is_table(ends[side]));
        let is_long = self.budgets[day] >= DAY_OF_TWO_MEALS;
        let at_ends = eaten.map(|side| if is_long { 1 << side } else { (1 << MEALS) - 1 });
        tables.chain(rests).map(meals).chain(at_ends).fold(0, |all, meals| all | meals)
    }

    /// The stay of any node but an endpoint.
    pub fn stay_of(&self, node: Node) -> f64 {
        let given = node.place().and_then(|place| self.given_stay(place));
        match node.role {
            Role::Booking(index) => self.booked_minutes(&self.query.bookings[index]),
            Role::Break(index) => given.unwrap_or(self.query.breaks[index].minutes),
            _ => node.place().map_or(0.0, |place| self.stay(place)),
        }
    }

    /// When the node can be its break on that day.
    pub fn break_windows(&self, node: Node, day: usize) -> Vec<Window> {
        let Role::Break(index) = node.role else { return Vec::new() };
        // A longer stay that the query gives is kept, and only the break within it must lie in the span.
        let (wanted, place) = (&self.query.breaks[index], node.place());
        let extra = self.stay_of(node) - wanted.minutes;
        let is_allowed = extra >= 0.0 && place.is_none_or(|place| self.allows_on(place, day));
        let Some(span) = self.break_span(wanted, day).filter(|_| is_allowed) else { return Vec::new() };
        let span = Window { open: (span.open - extra).max(0.0), close: span.close + extra };
        let Some(open) = place.and_then(|place| self.hours(place, day)) else { return vec![span] };
        open.iter().filter(|own| own.overlaps(span)).map(|own| own.within(span)).collect()
    }

    /// The places among the endpoints that are stayed at, and so paid for.
    pub fn visited_endpoints(&self) -> impl Iterator<Item = usize> {
        let endpoints = self.query.days.iter().flat_map(|day| [day.start, day.end]);
        let stays = self.endpoint_stays.iter().flatten();
        endpoints.zip(stays).filter(|visit| *visit.1 > 0.0).filter_map(|visit| visit.0.place())
    }

    /// The places that every trip pays for, once for each visit.
    pub fn paid_anyway(&self) -> Vec<usize> {
        let booked = self.query.bookings.iter().filter_map(|booking| booking.location.place());
        let listed = self.required.iter().copied().filter(|&place| !self.is_booked(place));
        listed.chain(booked).chain(self.visited_endpoints()).collect()
    }

    /// The money that is left for the stops that the planner chooses.
    pub(super) fn money_to_spare(&self) -> f64 {
        self.query.max_spend.map_or(f64::INFINITY, |most| most - self.places.total_price(self.paid_anyway()))
    }

    pub fn can_afford(&self, place: usize) -> bool {
        self.spare_money == f64::INFINITY || self.places.price(place) <= self.spare_money.max(0.0) + 1e-9
    }

    /// In [0, 1]: the share of the money to spare that the place would take.
    pub fn share_of_money(&self, place: usize) -> f64 {
        (self.places.price(place) / self.spare_money.max(1e-9)).min(1.0)
    }
}
