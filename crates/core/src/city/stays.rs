//! How long a visit takes (Eq. 2), with a fallback for places whose visits say nothing of it.

use super::City;
use super::places::Location;

/// A shorter mean is taken for a log that missed the stay, and would make a visit all but free.
const LEAST_USABLE_MINUTES: f64 = 1.0;
const DEFAULT_MINUTES: f64 = 30.0;
/// A longer visit is taken for a wrong clock.
const LONGEST_VISIT_MINUTES: f64 = 7.0 * 1440.0;
/// The bounds on a stay that is inferred from the time until the next check-in.
const INFERRED_MINUTES: (f64, f64) = (10.0, 120.0);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum StayRule {
    /// Eq. 2: the mean length of all visits.
    #[default]
    Mean,
    /// The mean of the visits that last any time, as the paper's experiments have it.
    MeanOfNonZero,
}

#[derive(Debug, Clone, Copy, Default)]
struct Total {
    minutes: f64,
    visits: f64,
}

impl Total {
    fn usable_mean(self) -> Option<f64> {
        Some(self.minutes / self.visits).filter(|&mean| self.visits > 0.5 && mean >= LEAST_USABLE_MINUTES)
    }
}

/// Sums over the training trips. They are sums so that one trip can be taken out again.
#[derive(Clone)]
pub struct Stays<'c> {
    city: &'c City,
    rule: StayRule,
    /// The log has about one check-in a visit, so the gaps between visits stand in for their lengths.
    inferred: bool,
    by_place: Vec<Total>,
    by_category: Vec<Total>,
    overall: Total,
}

impl<'c> Stays<'c> {
    pub fn new(city: &'c City, trips: &[usize], rule: StayRule) -> Self {
        let visits = || trips.iter().flat_map(|&trip| &city.visits[trip]);
        let timed = visits().filter(|visit| visit.departure > visit.arrival).count();
        let mut stays = Self {
            city,
            rule,
            inferred: timed * 10 < visits().count(),
            by_place: vec![Total::default(); city.places.count()],
            by_category: vec![Total::default(); city.places.category_count],
            overall: Total::default(),
        };
        trips.iter().for_each(|&trip| stays.count(trip, 1.0));
        stays
    }

    /// Adds a trip's visits (`sign` 1), or takes them out (−1).
    pub fn count(&mut self, trip: usize, sign: f64) {
        let (places, visits) = (&self.city.places, &self.city.visits[trip]);
        for (index, visit) in visits.iter().enumerate() {
            let place = visit.place as usize;
            let minutes = match visits.get(index + 1) {
                _ if !self.inferred => (visit.departure - visit.arrival) / 60.0,
                Some(next) => {
                    let walk = places.minutes(Location::Place(place), Location::Place(next.place as usize));
                    ((next.arrival - visit.arrival) / 60.0 - walk)
                        .clamp(INFERRED_MINUTES.0, INFERRED_MINUTES.1)
                }
                None => continue,
            };
            if minutes <= LONGEST_VISIT_MINUTES && (minutes > 0.0 || self.rule == StayRule::Mean) {
                for total in [
                    &mut self.by_place[place],
                    &mut self.by_category[places.category(place)],
                    &mut self.overall,
                ] {
                    total.minutes += sign * minutes;
                    total.visits += sign;
                }
            }
        }
    }

    /// The stay given for the place, or else the first usable mean: its own, its category's, the city's.
    pub fn minutes(&self, place: usize) -> f64 {
        let given = Some(self.city.given_stays[place]).filter(|minutes| !minutes.is_nan());
        given
            .or(self.by_place[place].usable_mean())
            .or(self.by_category[self.city.places.category(place)].usable_mean())
            .or(self.overall.usable_mean())
            .unwrap_or(DEFAULT_MINUTES)
    }

    /// Whether the stay is given or comes from the place's own visits.
    pub fn is_own(&self, place: usize) -> bool {
        !self.city.given_stays[place].is_nan() || self.by_place[place].usable_mean().is_some()
    }

    pub fn are_inferred(&self) -> bool {
        self.inferred
    }
}
