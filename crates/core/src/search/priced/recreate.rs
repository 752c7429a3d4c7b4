//! Makes a ruined trip whole again: first what it must have, then whatever gains, and then small improvements.

use super::chooser::Chooser;
use super::polish::polish;
use super::scan::{NEVER, Scanner};
use super::tables::Tables;
use super::tour::{Insertion, LEAST_GAIN, Tour};
use crate::random::Random;

/// A required stop skips each day with this chance, so that it does not always go back to the same.
const BLINK: f64 = 0.15;

pub struct Builder<'t> {
    tables: &'t Tables<'t>,
    pub chooser: Chooser<'t>,
    /// The days and nodes that were added because the trip must have them, before other stops were.
    forced: Vec<(usize, usize)>,
}

impl<'t> Builder<'t> {
    pub fn new(tables: &'t Tables, scanner: &'t Scanner) -> Self {
        Self { tables, chooser: Chooser::new(tables, scanner), forced: Vec::new() }
    }

    /// For a tour whose days are timed. None if it cannot be made feasible; it is then of no further use.
    pub fn recreate(&mut self, tour: &mut Tour<'t>, random: &mut Random) -> Option<()> {
        self.forced.clear();
        self.restore(tour, random)?;
        let (days, first, mut has_grown) = (tour.routes.len(), random.below(tour.routes.len()), false);
        for day in (first..first + days).map(|day| day % days) {
            if tour.changed >> day & 1 == 1 {
                has_grown |= self.fill(tour, day)?;
            }
        }
        self.forced.retain(|_| has_grown);
        tour.keeps_order().then_some(())
    }

    /// Finer work, for right after [`Self::recreate`].
    pub fn refine(&mut self, tour: &mut Tour<'t>, random: &mut Random) -> Option<()> {
        // They were placed among gaps, which are now filled.
        for index in 0..self.forced.len() {
            let (day, node) = self.forced[index];
            let position = tour.routes[day].visits.iter().position(|visit| visit.node == node)?;
            tour.take(day, position);
            tour.routes[day].retime(self.tables).then_some(())?;
            self.restore(tour, random)?;
        }
        for day in tour.changed_days() {
            if polish(tour, day)? && self.fill(tour, day)? {
                polish(tour, day)?;
            }
        }
        tour.keeps_order().then_some(())
    }

    /// Adds the required stops and the breaks that are missing, and stops for each limit that is below its least.
    fn restore(&mut self, tour: &mut Tour<'t>, random: &mut Random) -> Option<()> {
        let (tables, days) = (self.tables, tour.routes.len());
        let first = random.below(tables.required.len());
        for &place in tables.required[first..].iter().chain(&tables.required[..first]) {
            if tour.day_of[place].is_none() {
                let anywhere = || best((0..days).filter_map(|day| in_order(tour, day, place)));
                let some = (0..days).filter(|_| days == 1 || !random.chance(BLINK));
                let insertion = best(some.filter_map(|day| in_order(tour, day, place))).or_else(anywhere)?;
                self.force(tour, insertion)?;
            }
        }
        for day in tour.changed_days() {
            for node in tables.breaks(day) {
                if tour.routes[day].visits.iter().all(|visit| visit.node != node) {
                    self.force(tour, tour.insertion_on(day, node)?)?;
                }
            }
        }
        // A day's own limits first: what meets those counts towards the trip's too.
        let demanding = |is_daily: bool| {
            let all = tables.counters.demanding.iter().copied();
            all.filter(move |&counter| tables.counters.list[counter].day.is_some() == is_daily)
        };
        for counter in demanding(true).chain(demanding(false)) {
            while tour.tally.deficit(counter) > 0.0 {
                let own = tables.counters.list[counter].day;
                let days = (0..days).filter(|&day| own.is_none_or(|own| own == day));
                let insertion = best(days.filter_map(|day| {
                    self.chooser.begin(tour, day, Some(counter));
                    self.chooser.choose(tour, day, NEVER)
                }))?;
                self.force(tour, insertion)?;
            }
        }
        Some(())
    }

    fn force(&mut self, tour: &mut Tour<'t>, insertion: Insertion<'t>) -> Option<()> {
        self.forced.push((insertion.day, insertion.visit.node));
        tour.insert(insertion).then_some(())
    }

    /// Adds stops for as long as one gains. Tells whether it added any.
    fn fill(&mut self, tour: &mut Tour<'t>, day: usize) -> Option<bool> {
        let before = tour.routes[day].visits.len();
        self.chooser.begin(tour, day, None);
        while let Some(insertion) = self.chooser.choose(tour, day, LEAST_GAIN as f32) {
            tour.insert(insertion).then_some(())?;
        }
        Some(tour.routes[day].visits.len() > before)
    }
}

fn best<'t>(insertions: impl Iterator<Item = Insertion<'t>>) -> Option<Insertion<'t>> {
    insertions.reduce(|best, other| if other.gain > best.gain { other } else { best })
}

/// The best insertion that keeps the fixed order.
fn in_order<'t>(tour: &Tour<'t>, day: usize, place: usize) -> Option<Insertion<'t>> {
    let order = &tour.tables.problem.order;
    let Some(rank) = order.iter().position(|&own| own == place) else { return tour.insertion_on(day, place) };
    let previous = order[..rank].iter().rev().find_map(|&own| tour.find(own));
    let next = order[rank..].iter().find_map(|&own| tour.find(own));
    let is_between = |&position: &usize| {
        previous.is_none_or(|own| own < (day, position)) && next.is_none_or(|own| (day, position) <= own)
    };
    tour.insertion_within(day, place, (1..tour.routes[day].visits.len()).filter(is_between))
}
