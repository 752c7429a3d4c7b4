//! The kinds of place, and what holds for each where a city's check-ins say nothing.

use serde::{Deserialize, Serialize};

/// Saved by position, so a new kind goes at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Kind {
    #[default]
    Other,
    Sight,
    Museum,
    Park,
    Entertainment,
    Sport,
    Shop,
    Restaurant,
    Cafe,
    Nightlife,
    Transport,
    Private,
    Lodging,
    Service,
}

/// A set of hours of the day: bit `h` stands for the hour from `h` o'clock.
pub type HourSet = u32;

/// The hours from one o'clock up to another, which may be after midnight.
pub const fn hours(from: u32, to: u32) -> HourSet {
    if from <= to { (1 << to) - (1 << from) } else { hours(from, 24) | hours(0, to) }
}

pub struct Custom {
    /// Minutes: a visit's length with nothing to learn from, and the bounds on a learned usual one.
    pub stay: f64,
    pub usual_stays: (f64, f64),
    /// When visits begin with nothing to learn from; when they always may; and when they never do.
    pub hours: HourSet,
    pub sure_hours: HourSet,
    pub wrong_hours: HourSet,
    /// How many make a varied day of eight hours.
    pub most_a_day: f64,
    /// In [0, 1]: how far people go there for the place itself, and not on their way to another.
    pub draw: f64,
}

impl Kind {
    #[rustfmt::skip]
    pub const ALL: [Self; 14] = [
        Self::Other, Self::Sight, Self::Museum, Self::Park, Self::Entertainment, Self::Sport, Self::Shop,
        Self::Restaurant, Self::Cafe, Self::Nightlife, Self::Transport, Self::Private, Self::Lodging, Self::Service,
    ];

    /// Whether a trip may stop at such a place unasked.
    pub fn is_for_visitors(self) -> bool {
        !matches!(self, Self::Private | Self::Lodging | Self::Service)
    }

    #[rustfmt::skip]
    pub fn custom(self) -> Custom {
        const ANY: f64 = f64::INFINITY;
        let (stay, usual_stays, hours, sure_hours, wrong_hours, most_a_day, draw) = match self {
            Self::Sight         => (30.0, (15.0, 180.0), hours(8, 21),  hours(9, 18),  0,            ANY, 1.0),
            Self::Museum        => (75.0, (30.0, 240.0), hours(9, 17),  hours(9, 17),  hours(17, 8), 3.0, 1.0),
            Self::Park          => (45.0, (20.0, 180.0), hours(7, 20),  hours(8, 18),  hours(22, 5), 3.0, 1.0),
            Self::Entertainment => (75.0, (25.0, 300.0), hours(10, 22), 0,             hours(3, 8),  3.0, 1.0),
            Self::Sport         => (60.0, (20.0, 120.0), hours(9, 21),  0,             hours(0, 6),  1.0, 0.6),
            Self::Shop          => (35.0, (15.0, 75.0),  hours(9, 20),  hours(10, 18), hours(21, 7), 3.0, 0.7),
            Self::Restaurant    => (60.0, (40.0, 80.0),  hours(11, 22), 0,             hours(2, 6),  ANY, 1.0),
            Self::Cafe          => (30.0, (20.0, 45.0),  hours(8, 18),  0,             hours(1, 6),  1.0, 0.7),
            Self::Nightlife     => (75.0, (40.0, 90.0),  hours(18, 1),  0,             hours(4, 15), 2.0, 0.7),
            Self::Transport     => (15.0, (15.0, 25.0),  hours(6, 23),  hours(8, 20),  0,            1.0, 0.3),
            _                   => (30.0, (15.0, 240.0), hours(8, 21),  hours(9, 18),  0,            ANY, 0.8),
        };
        Custom { stay, usual_stays, hours, sure_hours, wrong_hours, most_a_day, draw }
    }
}
