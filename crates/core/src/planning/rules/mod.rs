//! The rules of a trip. A rule is hard or has a price, and all that is known of it is in its file.

mod bookings;
mod breaks;
mod choice;
pub mod counts;
mod districts;
pub mod hours;
mod meals;
mod required;
pub mod rides;
mod spend;
mod time;
pub mod variety;
pub mod walking;

use super::context::{Context, MEAL_TIMES};
use super::query::{self, Booking, Cap, Pace, Query};
use super::trip::{Absence, FaultKind, Findings, Node, RemarkKind, Role, Stop, walks};
use super::weights::*;
use crate::city::kind::{HourSet, Kind};
use crate::city::{Leg, Location, Mode};
use crate::problem::{Bounds, Break, Limit, MEALS, Meals, Prices, Problem, Quota, Scope, Slot, Window};
use crate::{Cause, Demand, Matrix, NoRoute, limits};

/// In the order in which they are asked why a place is left out.
pub const RULES: &[&dyn Rule] = &[
    &choice::Choice,
    &required::Required,
    &time::Time,
    &bookings::Bookings,
    &hours::OpeningHours,
    &counts::Counts,
    &spend::Spend,
    &breaks::Breaks,
    &walking::Walking,
    &rides::Rides,
    &meals::MealTimes,
    &variety::Variety,
    &hours::CustomaryHours,
    &districts::Districts,
];

pub trait Rule {
    /// Adds what is hard about it to a problem.
    fn constrain(&self, _: &Context, _: &mut Sheet) {}

    /// Adds its prices to the problem of a real day.
    fn price(&self, _: &Context, _: &mut Sheet) {}

    /// Lists what a timed trip breaks of it, and anything else that its traveller should know.
    fn review(&self, _: &Context, _: &[Stop], _: &mut Findings) {}

    /// Lists where a planned real day has paid its price.
    fn bends(&self, _: &Context, _: &[Stop], _: &mut Findings) {}

    /// Whether it keeps a place out of the trip with these stops.
    fn excludes(&self, _: &Context, _: &[Stop], _place: usize) -> Option<Absence> {
        None
    }

    /// Fails if the query contradicts it so plainly that no search is needed.
    fn check(&self, _: &Context) -> Result<(), NoRoute> {
        Ok(())
    }

    /// Offers each thing that the query asks of it to `keep`, and drops those that are refused.
    fn sift(&self, _: &mut Query, _keep: &mut Sieve) {}
}

/// Is told of a demand, and whether a problem's own diagnosis could name it.
pub type Sieve<'a> = dyn FnMut(Demand, bool) -> bool + 'a;

/// For a demand that is a whole field of the query.
fn sift_field<T: Default + PartialEq>(name: &'static str, nameable: bool, field: &mut T, keep: &mut Sieve) {
    if *field != T::default() && !keep(Demand::Named(name), nameable) {
        *field = T::default();
    }
}

/// A problem as the rules write it.
pub struct Sheet<'a> {
    /// The problem's places: each day's start and end, the bookings, the visits with the required ones first, and
    /// then the places for breaks.
    pub nodes: &'a [Node],
    /// So many of them come before the visits that the planner may choose.
    pub anchors: usize,
    /// What each is worth at its usual stay, on its best day.
    pub worth: Vec<f64>,
    pub problem: Problem,
    pub prices: Prices,
    /// For each day: nodes and their slots, the cheapest first.
    pub slots: Vec<Vec<(usize, Slot)>>,
}

impl<'a> Sheet<'a> {
    /// The index and the place of each ordinary visit.
    fn visits(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<'a> {
        self.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.visited()?)))
    }

    /// The index and the place of each node but the endpoints.
    fn stops(&self) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let stops = self.nodes.iter().enumerate().skip(2 * self.slots.len());
        stops.filter_map(|(index, node)| Some((index, node.place()?)))
    }

    fn limit(&mut self, name: &'static str, nodes: impl IntoIterator<Item = usize>, bounds: Bounds) {
        self.problem.limits.push(Limit::count(name, nodes, Scope::Trip(bounds)));
    }

    /// A node that is closed stays so.
    fn set_windows(&mut self, day: usize, index: usize, windows: Vec<Window>) {
        let all = self.problem.days[day]
            .windows
            .get_or_insert_with(|| vec![vec![Window::ALWAYS]; self.nodes.len()]);
        if !all[index].is_empty() {
            all[index] = windows;
        }
    }
}
