//! Greedy filling, which most repair operators share. They differ in which node they take next.

use super::insertion::Insertion;
use super::openings::{Offer, Openings, SCREENING_ERROR};
use super::step::Step;
use super::tour::{Days, Tour, each};

/// A node for a day, and its merit against the other days' choices.
pub type Choice = Option<(usize, f32)>;

impl Step<'_> {
    /// Puts in the required stops that the tour lacks, in random order, as far as they fit.
    pub fn restore_required(&mut self) {
        let tour = &mut self.tour;
        self.nodes.clear();
        self.nodes.extend(tour.graph.required.iter().filter(|&&node| !tour.has(node)));
        self.random.shuffle(&mut self.nodes);
        for &node in &self.nodes {
            // Now and then any day will do, or a stop would never leave the day on which it adds least.
            let any_day = tour.routes().len() > 1 && self.random.chance(0.2);
            let mut merit = |insertion: Insertion| match any_day {
                true => self.random.unit(),
                false => {
                    tour.gain(node, insertion.day) + insertion.leg_gain
                        - self.time_value.max(1e-9) * insertion.detour
                }
            };
            let days = each(tour.all_days()).filter(|&day| tour.tally.admits(node, day));
            let options = days
                .filter_map(|day| tour.best_insertion(node, day))
                .map(|insertion| (merit(insertion), insertion));
            if let Some((_, Insertion { day, after, .. })) = options.max_by(|a, b| a.0.total_cmp(&b.0)) {
                tour.insert(node, day, after);
            }
        }
    }

    /// Fills by the highest `merit`, whose offers have a random `bias` from 0 to 1.
    #[inline]
    pub fn fill_by(&mut self, merit: impl Fn(Offer) -> f32 + Copy) {
        let (tables, noise) = (self.tables, std::mem::take(&mut self.noise));
        let bias = &noise[self.random.below(tables.stride)..];
        self.fill(&mut |openings, _| openings.best_by(tables, bias, merit));
        self.noise = noise;
    }

    /// Adds the stops that the limits need, and then others until nothing that pays fits.
    pub fn fill(&mut self, choose: &mut dyn FnMut(&Openings, &Tour) -> Choice) {
        let counters = &self.tour.graph.counters;
        for &counter in &counters.demanding {
            if self.tour.tally.deficit(counter) > 0.0 {
                let days = counters.list[counter].day.map_or(self.tour.all_days(), |day| 1 << day);
                self.fill_days(days, Some(counter), choose);
            }
        }
        if self.tour.stop_count() < self.tour.graph.most_stops {
            self.fill_days(self.days_with_room(), None, choose);
        }
    }

    /// A day that has not changed was full, so it can only have room for a stop that another day has lost.
    fn days_with_room(&self) -> Days {
        let tour = &self.tour;
        let changed = tour.changed | self.loosened;
        let takes = |day: usize, node: usize| {
            !tour.has(node)
                && tour.graph.stay[node] <= tour.slack(day)
                && tour.best_insertion(node, day).is_some()
        };
        let others = each(tour.all_days() & !changed).filter(|_| !self.bars_removed);
        others
            .filter(|&day| self.removed.iter().any(|&node| takes(day, node)))
            .fold(changed, |days, day| days | 1 << day)
    }

    /// With `needed`, fills only until that counter has its least.
    fn fill_days(
        &mut self,
        days: Days,
        needed: Option<usize>,
        choose: &mut dyn FnMut(&Openings, &Tour) -> Choice,
    ) {
        let (tables, graph) = (self.tables, self.tour.graph);
        let mut choices: [Choice; Days::BITS as usize] = [None; _];
        for day in each(days) {
            let openings = &mut self.openings[day];
            match needed {
                Some(counter) => openings.list_needed(&self.tour, day, graph.counters.members(counter)),
                None => openings.list(&self.tour, tables, day),
            }
            if self.bars_removed && needed.is_none() {
                self.removed.iter().for_each(|&node| openings.rule_out(node));
            }
            openings.scan(&self.tour, tables, day);
            choices[day] = choose(openings, &self.tour);
        }
        while needed.is_none_or(|counter| self.tour.tally.deficit(counter) > 0.0) {
            let offers = each(days).filter_map(|day| choices[day].map(|(node, merit)| (day, node, merit)));
            let Some((day, node, _)) = offers.reduce(|best, next| if next.2 > best.2 { next } else { best })
            else {
                return;
            };
            let is_taken = self.take(node, day, needed.is_some());
            for other in each(if is_taken { days & !(1 << day) } else { 0 }) {
                self.openings[other].rule_out(node);
                if choices[other].is_some_and(|choice| choice.0 == node) {
                    choices[other] = choose(&self.openings[other], &self.tour);
                }
            }
            choices[day] = choose(&self.openings[day], &self.tour);
        }
    }

    /// Inserts the node. If its opening was too hopeful, corrects or drops that instead.
    fn take(&mut self, node: usize, day: usize, is_needed: bool) -> bool {
        let (tour, openings) = (&mut self.tour, &mut self.openings[day]);
        if let Some(counter) = tour.tally.obstacle(node, day) {
            let (members, room) = (tour.graph.counters.members(counter), tour.tally.room(counter));
            members.iter().filter(|member| member.1 > room).for_each(|member| openings.rule_out(member.0));
            return false;
        }
        let pays = |insertion: &Insertion| is_needed || tour.gain(node, day) + insertion.leg_gain > 0.0;
        let Some(Insertion { after, detour, .. }) = tour.best_insertion(node, day).filter(pays) else {
            openings.rule_out(node);
            return false;
        };
        if detour as f32 > openings.detour[node] + 10.0 * SCREENING_ERROR {
            openings.detour[node] = detour as f32;
            return false;
        }
        tour.insert(node, day, after);
        openings.rule_out(node);
        if !is_needed {
            openings.follow_pairs(tour, self.tables, day);
        }
        openings.follow_insertion(tour, self.tables, day, after);
        true
    }
}
