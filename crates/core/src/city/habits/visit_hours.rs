//! The hours at which a place is visited. A log's clock may be UTC, local or plain wrong, so the city's night is
//! found in the log itself.

use crate::city::City;
use crate::city::kind::HourSet;

/// With fewer visits the night cannot be found, and each kind keeps its customary hours.
const FEWEST_VISITS: f32 = 200.0;
/// The quietest hours of a city are taken to be these.
const NIGHT: std::ops::Range<usize> = 1..8;
/// A place's hours are shrunk to its category's, and those to its kind's, as if by this many visits.
const SHRINKAGE: f32 = 20.0;
/// An hour is one of a place's own if it has this share of the busiest hour's visits.
const LEAST_SHARE_OF_PEAK: f32 = 0.3;

type Counts = [f32; 24];

pub fn learn(city: &City, trips: &[usize]) -> Vec<HourSet> {
    let places = &city.places;
    let (mut by_place, mut by_category, mut overall) =
        (vec![[0.0; 24]; places.count()], vec![[0.0; 24]; places.category_count], [0.0; 24]);
    for visit in trips.iter().flat_map(|&trip| &city.visits[trip]) {
        let (place, hour) = (visit.place as usize, ((visit.arrival / 3600.0).floor() as i64).rem_euclid(24));
        for counts in [&mut by_place[place], &mut by_category[places.category(place)], &mut overall] {
            counts[hour as usize] += 1.0;
        }
    }
    let offset = clock_offset(&overall);
    let of_place = |place: usize| {
        let custom = places.kind(place).custom();
        let Some(offset) = offset else { return custom.hours };
        let customary =
            std::array::from_fn(|hour| (custom.hours >> hour & 1) as f32 / custom.hours.count_ones() as f32);
        let shares = shrunk(
            &by_place[place],
            offset,
            &shrunk(&by_category[places.category(place)], offset, &customary),
        );
        let least = LEAST_SHARE_OF_PEAK * shares.iter().copied().fold(0.0, f32::max);
        let own: HourSet = (0..24).filter(|&hour| shares[hour] >= least).map(|hour| 1 << hour).sum();
        Some(own & !custom.wrong_hours).filter(|&own| own != 0).unwrap_or(custom.hours) | custom.sure_hours
    };
    (0..places.count()).map(of_place).collect()
}

/// The hours by which the log's clock is ahead of the local one. None if the log has no clear night.
fn clock_offset(counts: &Counts) -> Option<usize> {
    let at_night = |offset: &usize| NIGHT.map(|hour| counts[(hour + offset) % 24]).sum::<f32>();
    let total: f32 = counts.iter().sum();
    // A log of dates alone, or of a few fixed times, has no hours to learn.
    let has_hours = total >= FEWEST_VISITS && counts.iter().filter(|&&count| count > 0.0).count() >= 12;
    let quietest = (0..24).min_by(|a, b| at_night(a).total_cmp(&at_night(b)));
    quietest.filter(|offset| has_hours && at_night(offset) < 0.7 * total * NIGHT.len() as f32 / 24.0)
}

/// The share of each local hour, smoothed over its neighbours.
fn shrunk(counts: &Counts, offset: usize, prior: &Counts) -> Counts {
    let total: f32 = counts.iter().sum();
    std::array::from_fn(|hour| {
        let [before, own, after] = [23, 0, 1].map(|step| counts[(hour + offset + step) % 24]);
        ((before + 2.0 * own + after) / 4.0 + SHRINKAGE * prior[hour]) / (total + SHRINKAGE)
    })
}
