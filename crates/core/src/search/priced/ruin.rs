//! The ways to disturb a trip, from dropping a few stops to moving a whole day to another part of town.

use super::tables::Tables;
use super::tour::Tour;
use crate::random::Random;

#[derive(Clone, Copy)]
enum Ruin {
    /// Takes some visits in a row from a day.
    String,
    /// Takes visits from anywhere in a day.
    Scatter,
    /// Takes the stops around a place from whichever days have them, and gives one of the days that place.
    Vicinity,
    /// Empties a day, and begins it again from a good place.
    District,
    /// Takes a day, or a part of it, the other way round.
    Reverse,
    /// Two days trade their ends, or all their stops.
    Trade,
    /// Moves a visit to another of its slots, such as from lunch to dinner.
    Slot,
}

/// Each with how often it is used, on one day and on several.
const RUINS: [(Ruin, [f64; 2]); 7] = [
    (Ruin::String, [4.0, 1.5]),
    (Ruin::Scatter, [1.0, 0.5]),
    (Ruin::Vicinity, [4.0, 7.0]),
    (Ruin::District, [2.0, 3.0]),
    (Ruin::Reverse, [1.0, 0.7]),
    (Ruin::Trade, [0.0, 1.5]),
    (Ruin::Slot, [0.3, 0.2]),
];
const LONGEST_STRING: usize = 5;
const LARGEST_VICINITY: usize = 8;

pub struct Wrecker<'t> {
    tables: &'t Tables<'t>,
    shares: [f64; RUINS.len()],
    /// The stops, the most valuable first.
    ranked: Vec<usize>,
    /// The nodes that this ruin has taken.
    taken: Vec<usize>,
    nearest: Vec<(f64, usize)>,
}

impl<'t> Wrecker<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        let worth = |place: usize| {
            (0..tables.days.len()).map(|day| tables.worth(day, place)).fold(f64::MIN, f64::max)
        };
        let mut ranked: Vec<(f64, usize)> = tables.stops.iter().map(|&place| (worth(place), place)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        Self {
            tables,
            shares: RUINS.map(|ruin| ruin.1[usize::from(tables.days.len() > 1)]),
            ranked: ranked.into_iter().map(|own| own.1).collect(),
            taken: Vec::new(),
            nearest: Vec::new(),
        }
    }

    /// Leaves the days timed. None if they no longer fit.
    pub fn ruin(&mut self, tour: &mut Tour<'t>, random: &mut Random) -> Option<()> {
        let day = random.below(tour.routes.len());
        let count = tour.routes[day].inner().len();
        self.taken.clear();
        tour.changed |= 1 << day;
        match RUINS[random.roulette(&self.shares)].0 {
            Ruin::String => {
                let length = count.min(1 + random.below(LONGEST_STRING));
                let first = 1 + random.below(count - length + 1);
                (0..length).for_each(|_| self.take(tour, day, first));
            }
            Ruin::Scatter => {
                (0..count.min(2 + random.below(3)))
                    .for_each(|gone| self.take(tour, day, 1 + random.below(count - gone)));
            }
            Ruin::Vicinity => {
                tour.changed = 0;
                let centre = self.good_place(random)?;
                self.take_around(tour, centre, 1 + random.below(LARGEST_VICINITY));
                // To a day that passes by, or now and then to any.
                let passing: Vec<usize> = tour.changed_days().collect();
                let near = passing.get(random.below(passing.len())).filter(|_| random.chance(0.8));
                return self.seed(tour, near.copied().unwrap_or(day), centre);
            }
            Ruin::District => {
                (0..count).for_each(|_| self.take(tour, day, 1));
                let centre = self.good_place(random)?;
                if tour.day_of[centre].is_some() {
                    self.take_around(tour, centre, 1 + random.below(LARGEST_VICINITY));
                }
                return self.seed(tour, day, centre);
            }
            Ruin::Reverse => {
                let ends =
                    if random.chance(0.5) { [0, count] } else { [0; 2].map(|_| random.below(count + 1)) };
                let (first, last) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
                (first..count).for_each(|_| self.take(tour, day, first + 1));
                self.taken[..last - first].reverse();
                tour.retime().then_some(())?;
                return append(tour, day, &std::mem::take(&mut self.taken));
            }
            Ruin::Trade => {
                let other = (day + 1 + random.below(tour.routes.len() - 1)) % tour.routes.len();
                let share = if random.chance(0.4) { 0.0 } else { random.unit() };
                let [first, second] = [day, other].map(|day| {
                    let count = tour.routes[day].inner().len();
                    let kept = (share * count as f64).round() as usize;
                    (kept..count).for_each(|_| self.take(tour, day, kept + 1));
                    std::mem::take(&mut self.taken)
                });
                tour.changed |= 1 << other;
                tour.retime().then_some(())?;
                return append(tour, day, &second).and(append(tour, other, &first));
            }
            Ruin::Slot => {
                let position = random.below(count + 2);
                let node = tour.take(day, position).node;
                let slots = self.tables.visits(day, node).count();
                tour.put(day, position, self.tables.visits(day, node).nth(random.below(slots))?);
                while !tour.retime() {
                    let count = Some(tour.routes[day].inner().len()).filter(|&count| count > 0)?;
                    self.take(tour, day, 1 + random.below(count));
                }
            }
        }
        tour.retime().then_some(())
    }

    fn take(&mut self, tour: &mut Tour<'t>, day: usize, position: usize) {
        self.taken.push(tour.take(day, position).node);
    }

    /// Any stop, but more often a valuable one.
    fn good_place(&self, random: &mut Random) -> Option<usize> {
        self.ranked.get((random.unit().powi(2) * self.ranked.len() as f64) as usize).copied()
    }

    fn take_around(&mut self, tour: &mut Tour<'t>, centre: usize, count: usize) {
        let stops = tour.routes.iter().flat_map(|route| &route.visits[route.inner()]).map(|visit| visit.node);
        let away = |stop: usize| (self.tables.problem.leg(centre, stop), stop);
        self.nearest.clear();
        self.nearest.extend(stops.filter(|&node| !self.tables.is_break(node)).map(away));
        if count < self.nearest.len() {
            self.nearest.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        }
        for index in 0..count.min(self.nearest.len()) {
            if let Some((day, position)) = tour.find(self.nearest[index].1) {
                self.take(tour, day, position);
            }
        }
    }

    /// Gives the day that place if it fits, whether or not that gains.
    fn seed(&self, tour: &mut Tour<'t>, day: usize, place: usize) -> Option<()> {
        tour.changed |= 1 << day;
        tour.retime().then_some(())?;
        let insertion = tour.day_of[place].is_none().then(|| tour.insertion_on(day, place)).flatten();
        insertion.is_none_or(|insertion| tour.insert(insertion)).then_some(())
    }
}

/// Ends the day with those of the places that fit, in that order. Breaks are left to be placed afresh.
fn append(tour: &mut Tour, day: usize, nodes: &[usize]) -> Option<()> {
    for &place in nodes.iter().filter(|&&node| !tour.tables.is_break(node)) {
        let last = tour.routes[day].visits.len() - 1;
        if let Some(insertion) = tour.insertion_within(day, place, last..last + 1) {
            tour.insert(insertion).then_some(())?;
        }
    }
    Some(())
}
