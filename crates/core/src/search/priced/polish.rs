//! Small improvements to one day: untangling it, moving visits to better slots, and dropping stops that lose.

use super::tables::Visit;
use super::tour::{LEAST_GAIN, Tour};

/// Tells whether it changed anything. None if the day no longer fits, which only rounding can cause.
pub fn polish(tour: &mut Tour, day: usize) -> Option<bool> {
    let mut has_changed = false;
    while untangle(tour, day) || reslot(tour, day) || prune(tour, day) {
        tour.routes[day].retime(tour.tables).then_some(())?;
        has_changed = true;
    }
    Some(has_changed)
}

/// Reverses a stretch, if that shortens its two end legs and gains (2-opt).
fn untangle(tour: &mut Tour, day: usize) -> bool {
    let (tables, route) = (tour.tables, &mut tour.routes[day]);
    let (travel, sites) = (&tables.problem.travel, &route.at[1..]);
    for first in route.inner().filter(|_| tables.problem.order.len() < 2) {
        let (from_before, from_first) = (&travel[sites[first - 1]], &travel[sites[first]]);
        for last in first + 1..sites.len() - 1 {
            let saved = from_before[sites[first]] + travel[sites[last]][sites[last + 1]];
            if from_before[sites[last]] + from_first[sites[last + 1]] < saved - LEAST_GAIN {
                let reversed: Vec<Visit> = route.visits[first..=last].iter().rev().copied().collect();
                if route.gain(tables, first..last + 1, &reversed).is_some_and(|gain| gain > LEAST_GAIN) {
                    route.visits[first..=last].reverse();
                    route.outdate(tables, first..last + 1);
                    return true;
                }
            }
        }
    }
    false
}

fn reslot(tour: &mut Tour, day: usize) -> bool {
    let (tables, route) = (tour.tables, &tour.routes[day]);
    for (position, own) in route.visits.iter().enumerate() {
        let repeats = tables.prices.of_meals(route.meals_had(2), own.slot.meals);
        let had = route.meals_had(2) | route.meals_had(1) & !own.slot.meals;
        let is_rival = |other: &Visit| {
            !std::ptr::eq(other.slot, own.slot) && other.slot.price <= own.slot.price + repeats
        };
        let gains = |other: &Visit| {
            let timed = route.gain(tables, position..position + 1, &[*other]);
            timed.is_some_and(|timed| {
                timed + repeats - tables.prices.of_meals(had, other.slot.meals) > LEAST_GAIN
            })
        };
        if let Some(other) = tables.visits(day, own.node).filter(is_rival).find(gains) {
            tour.take(day, position);
            tour.put(day, position, other);
            return true;
        }
    }
    false
}

fn prune(tour: &mut Tour, day: usize) -> bool {
    let gains = tour.routes[day].inner().filter_map(|at| Some((at, tour.gain_of_removal(day, at)?)));
    let worst = gains.filter(|own| own.1 > LEAST_GAIN).max_by(|a, b| a.1.total_cmp(&b.1));
    worst.map(|(position, _)| tour.take(day, position)).is_some()
}
