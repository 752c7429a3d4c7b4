//! A day's visits and breaks with their times. Spare time goes to the stays: first up to their usual length, and then
//! more to the better places. What is left of the waits may go to a later start.

use super::context::Context;
use super::node::{Node, Role};
use super::query::Pace;
use super::stop::Stop;
use crate::city::Location;
use crate::problem::{Timing, Window};
use crate::scoring::Forecast;

/// In [0, 1]: how much of the way to its longest stay even an unknown place may go.
const LEAST_LINGERING: f64 = 0.5;
const STEPS: usize = 12;

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    /// A break that is taken where the traveller is has the location `Anywhere`.
    pub node: Node,
    pub timing: Timing,
    /// The span that it must stay within.
    pub window: Window,
    pub forecast: Option<Forecast>,
}

pub struct Timetable {
    pub day: usize,
    pub entries: Vec<Entry>,
    /// When the day must have ended.
    pub budget: f64,
}

impl Timetable {
    /// Gives each stay as much of its usual length as there is time for.
    pub fn relax(&mut self, context: &Context) {
        self.lengthen_to(context, |_| 0.0);
    }

    /// Gives the better places more than their usual stay, at the pace `full`.
    pub fn linger(&mut self, context: &Context) {
        if context.query.pace == Pace::Full && context.query.days.iter().all(|day| day.budget.is_finite()) {
            let renown = &context.model.knowledge.renown;
            self.lengthen_to(context, |place| {
                LEAST_LINGERING + (1.0 - LEAST_LINGERING) * renown.standing(place)
            });
        }
    }

    /// `share` says how much of the way from its usual stay to its longest a place is to go.
    fn lengthen_to(&mut self, context: &Context, share: impl Fn(usize) -> f64) {
        if context.model.knowledge.habits.is_none() {
            return;
        }
        let wanted = |&Entry { node, timing, .. }: &Entry| match node.place() {
            Some(place) if timing.stay > 0.0 && matches!(node.role, Role::Endpoint | Role::Visit) => {
                let stay = context.stay_range(place);
                (stay.usual + share(place) * (stay.most - stay.usual)).floor().max(timing.stay)
            }
            _ => timing.stay,
        };
        let wanted: Vec<f64> = self.entries.iter().map(wanted).collect();
        // In small even steps, so that the first stop cannot take all the time before a later one closes.
        for steps_left in (1..=STEPS).rev() {
            self.lengthen(&wanted, 1.0 / steps_left as f64);
        }
    }

    /// Takes each stay `share` of the way to the one that is wanted, in whole minutes, as far as all later ones still fit.
    fn lengthen(&mut self, wanted: &[f64], share: f64) {
        let (mut latest_departures, mut latest) = (vec![0.0; self.entries.len()], self.budget);
        for (index, Entry { timing, window, .. }) in self.entries.iter().enumerate().rev() {
            latest_departures[index] = latest.min(window.close);
            latest = latest_departures[index] - timing.stay - timing.travel;
        }
        let mut clock = 0.0;
        for (index, entry) in self.entries.iter_mut().enumerate() {
            let room = latest_departures[index] - entry.retime(clock) - 1e-6;
            entry.timing.stay += (share * (wanted[index] - entry.timing.stay)).min(room).floor().max(0.0);
            clock = entry.timing.departure();
        }
    }

    /// Starts as much later as the day would wait, as far as nothing then closes first.
    fn start_later(&mut self) {
        let (mut waited, mut delay) = (0.0, f64::INFINITY);
        for Entry { timing, window, .. } in &self.entries {
            waited += timing.wait;
            delay = delay.min(waited + (window.close - timing.departure()).max(0.0));
        }
        self.entries.iter_mut().fold(delay.min(waited), |clock, entry| entry.retime(clock));
    }

    /// A walk of over `max_walk` is marked as too long.
    pub fn into_stops(mut self, context: &Context, max_walk: f64) -> impl Iterator<Item = Stop> {
        if context.query.has_flexible_start {
            self.start_later();
        }
        for entry in &mut self.entries {
            if let Role::Booking(index) = entry.node.role {
                // Its margin is a wait.
                let booking = &context.query.bookings[index];
                entry.timing.stay = context.booked_minutes(booking);
                entry.timing.wait = (booking.begins - entry.timing.arrival).max(0.0);
            }
        }
        let (day, mut from) = (self.day, self.entries[0].node.location);
        let is_open_end = |node: Node| node == Node { location: Location::Anywhere, role: Role::Endpoint };
        let entries = self.entries.into_iter().filter(move |entry| !is_open_end(entry.node));
        entries.map(move |Entry { node: Node { location, role }, timing, forecast, .. }| {
            let is_ride = location != Location::Anywhere
                && context.legs.leg(std::mem::replace(&mut from, location), location).1;
            let is_long_walk = !is_ride && timing.travel > max_walk;
            Stop { location, role, day, timing, is_ride, is_long_walk, forecast }
        })
    }
}

impl Entry {
    /// Follows an entry that ends at `clock`, and returns its own end.
    fn retime(&mut self, clock: f64) -> f64 {
        self.timing.arrival = clock + self.timing.travel;
        self.timing.wait = (self.window.open - self.timing.arrival).max(0.0);
        self.timing.departure()
    }
}
