//! What a problem states.

use serde::{Deserialize, Serialize};

use super::cost::Prices;
use super::curve::{Curve, ENDLESS, Rates, Stretch, rates};
use super::limit::Limit;
use crate::Matrix;

/// A span of time in which a whole visit must fit, counted from the start of its day.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub open: f64,
    pub close: f64,
}

impl Window {
    pub const ALWAYS: Self = Self { open: 0.0, close: f64::INFINITY };

    pub fn overlaps(self, other: Self) -> bool {
        self.open < other.close && other.open < self.close
    }

    /// What the two have in common. It ends before it begins if that is nothing.
    pub fn within(self, other: Self) -> Self {
        Self { open: self.open.max(other.open), close: self.close.min(other.close) }
    }

    pub fn length(self) -> f64 {
        self.close - self.open
    }
}

/// Time that a day spends where it is, after the stay at its start or at any one stop.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Break {
    pub window: Window,
    pub length: f64,
}

/// One route of a trip, on its own clock.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Day {
    pub start: usize,
    /// Equal to `start` for a round trip, whose stay and windows then apply once, at the outset.
    pub end: usize,
    pub budget: f64,
    /// What each place earns as a stop of this day.
    pub profit: Vec<f64>,
    /// For each place, its windows by rising time. An empty list means closed.
    pub windows: Option<Vec<Vec<Window>>>,
    pub breaks: Vec<Break>,
}

impl Day {
    pub fn windows_of(&self, place: usize) -> &[Window] {
        self.windows.as_ref().map_or(&[Window::ALWAYS], |windows| &windows[place])
    }
}

/// Each day's route runs from its start to its end. The places between are its stops: no place is a stop twice,
/// and no day's endpoint is one.
///
/// The best routes have the highest score; of those, the least travel; and of those, the least total time.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// May be asymmetric, non-metric or infinite. The diagonal is ignored.
    pub travel: Matrix,
    /// The least stay at each place.
    pub stay: Vec<f64>,
    /// For each place, how its stay may grow; or empty. Without `prices`, that only shapes the timetable.
    pub stretch: Vec<Stretch>,
    /// A day starts later rather than wait.
    pub may_start_later: bool,
    pub days: Vec<Day>,
    /// Earned once for each unordered pair of stops, on whichever days. Symmetric.
    pub pair_profit: Option<Matrix>,
    /// Earned for going directly from one place to another.
    pub leg_profit: Option<Matrix>,
    /// What a unit of travel time takes off the score. Zero or more.
    pub travel_price: f64,
    pub required: Vec<usize>,
    /// Further required stops, which must come in this order.
    pub order: Vec<usize>,
    pub limits: Vec<Limit>,
    /// With these, no place is an endpoint twice, pairs earn nothing, and ties are not broken.
    pub prices: Option<Prices>,
}

impl Problem {
    pub fn size(&self) -> usize {
        self.travel.side()
    }

    /// The time from one place to another, which is zero from a place to itself.
    pub fn leg(&self, from: usize, to: usize) -> f64 {
        if from == to { 0.0 } else { self.travel[from][to] }
    }

    pub fn stretch_of(&self, place: usize) -> Stretch {
        self.stretch.get(place).copied().unwrap_or_default()
    }

    pub fn stay_curve(&self, place: usize) -> Curve {
        let least = self.stay[place];
        self.stretch.get(place).map_or(Curve::fixed(least), |stretch| Curve::of_stay(least, stretch))
    }

    pub fn rates(&self) -> Rates {
        rates(self.prices.as_ref().map_or(0.0, |prices| prices.wait))
    }

    /// How late the day may start.
    pub fn most_delay(&self, day: usize) -> f64 {
        if self.may_start_later { self.days[day].budget.min(ENDLESS) } else { 0.0 }
    }

    /// The constraints alone. The same routes are feasible, and none earns or costs anything.
    pub fn constraints(&self) -> Self {
        let day = |day: &Day| Day { profit: vec![0.0; self.size()], ..day.clone() };
        Self {
            travel: self.travel.clone(),
            stay: self.stay.clone(),
            days: self.days.iter().map(day).collect(),
            required: self.required.clone(),
            order: self.order.clone(),
            limits: self.limits.clone(),
            ..Self::default()
        }
    }

    /// No day's route takes longer. It is only worked out where a budget could be far above it.
    pub fn longest_route(&self) -> f64 {
        let longest_leg = |place: usize| {
            let legs = self.travel[place].iter().copied();
            legs.filter(|&time| time <= crate::limits::MAGNITUDE).fold(0.0, f64::max)
        };
        let growth = |place| if self.prices.is_some() { self.stretch_of(place).most() } else { 0.0 };
        let budget = self.days.iter().map(|day| day.budget).fold(0.0, f64::max);
        let windows = self.days.iter().filter_map(|day| day.windows.as_ref()).flatten().flatten();
        let mut longest = windows.map(|window| window.open).fold(0.0, f64::max);
        let slots = self.prices.iter().flat_map(|prices| &prices.slots).flat_map(|slots| slots.items());
        let margins: f64 = slots.clone().map(|slot| slot.margin).sum();
        longest = slots.map(|slot| slot.open).fold(longest, f64::max) + margins;
        for Break { window, length } in self.days.iter().flat_map(|day| &day.breaks) {
            longest = longest.max(window.open) + length;
        }
        for place in 0..self.size() {
            longest += self.stay[place] + growth(place) + longest_leg(place);
            if longest >= budget {
                break;
            }
        }
        longest
    }

    pub fn is_endpoint(&self, place: usize) -> bool {
        self.days.iter().any(|day| day.start == place || day.end == place)
    }

    /// Whether some day has no time for the stay at its start or its end, whatever its route.
    pub fn has_closed_endpoint(&self) -> bool {
        self.days.iter().any(|day| {
            let fits = |place: usize, window: &Window| {
                window.open + self.stay[place] <= window.close.min(day.budget) * (1.0 + 1e-6) + 1e-6
            };
            [day.start, day.end]
                .into_iter()
                .any(|place| !day.windows_of(place).iter().any(|window| fits(place, window)))
        })
    }

    /// The places that every trip stops at, each once.
    pub fn required_stops(&self) -> Vec<usize> {
        let free =
            self.required.iter().filter(|&&place| !self.is_endpoint(place) && !self.order.contains(&place));
        self.order.iter().chain(free).copied().collect()
    }
}
