//! A place's usual stay. The time from a visit's first check-in to its last (Eq. 2) is only about half of it: the
//! rest lies in the gaps between visits that the walk does not explain.

use crate::city::{City, Location, Visit};

const LONGEST_SPAN: f64 = 300.0;
const LONGEST_GAP: f64 = 120.0;
/// A place's mean is shrunk to its category's, and that to the city's, as if by this many visits.
const SHRINKAGE: f64 = 5.0;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn shrunk_to(self, prior: f64) -> f64 {
        (self.sum + SHRINKAGE * prior) / (self.count + SHRINKAGE)
    }
}

/// Minutes, for each place.
pub fn usual(city: &City, trips: &[usize]) -> Vec<f64> {
    let places = &city.places;
    // Means are taken of a stay against its kind's, so that a city's cafés are not shrunk towards its museums.
    let (mut by_place, mut by_category, mut overall) = (
        vec![Mean::default(); places.count()],
        vec![Mean::default(); places.category_count],
        Mean::default(),
    );
    for visits in trips.iter().map(|&trip| &city.visits[trip]) {
        for (index, visit) in visits.iter().enumerate() {
            let place = visit.place as usize;
            let Some(minutes) = length(city, visits, index) else { continue };
            for mean in [&mut by_place[place], &mut by_category[places.category(place)], &mut overall] {
                mean.sum += minutes / city.expected_stay(place);
                mean.count += 1.0;
            }
        }
    }
    let of_place = |place: usize| {
        let (expected, (least, most)) = (city.expected_stay(place), places.kind(place).custom().usual_stays);
        let prior = by_category[places.category(place)].shrunk_to(overall.shrunk_to(1.0));
        (expected * by_place[place].shrunk_to(prior)).clamp(least.min(expected), most.max(expected))
    };
    (0..places.count()).map(of_place).collect()
}

/// None where the log says nothing of it.
fn length(city: &City, visits: &[Visit], index: usize) -> Option<f64> {
    let walk = |from: &Visit, to: &Visit| {
        city.places.minutes(Location::Place(from.place as usize), Location::Place(to.place as usize))
    };
    let gap = |from: &Visit, to: &Visit| {
        let walk = Some(walk(from, to)).filter(|minutes| minutes.is_finite()).unwrap_or(0.0);
        ((to.arrival - from.departure) / 60.0 - walk).clamp(0.0, LONGEST_GAP)
    };
    let (visit, next) = (&visits[index], visits.get(index + 1));
    let span = (visit.departure - visit.arrival) / 60.0;
    // Some logs end a visit when the next begins, so its span has the way there in it, and all that came between.
    if let Some(next) = next.filter(|next| span > 0.0 && next.arrival == visit.departure) {
        return Some((span - walk(visit, next)).clamp(0.0, LONGEST_GAP));
    }
    let before =
        index.checked_sub(1).map(|before| &visits[before]).filter(|before| before.departure < visit.arrival);
    let gaps = [before.map(|before| gap(before, visit)), next.map(|next| gap(visit, next))];
    match gaps {
        [Some(before), Some(after)] => Some(span.min(LONGEST_SPAN) + (before + after) / 2.0),
        [Some(gap), None] | [None, Some(gap)] => Some(span.min(LONGEST_SPAN) + gap),
        // A trip's only visit is often one photo in passing, but a long one is a stay.
        [None, None] => (span >= city.places.kind(visit.place as usize).custom().usual_stays.0)
            .then_some(span.min(LONGEST_SPAN)),
    }
}
