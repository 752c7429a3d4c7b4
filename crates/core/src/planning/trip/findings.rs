//! What can be said about a trip: the rules that it breaks or bends, and why it is not longer.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FaultKind {
    Closed,
    NoWay,
    /// With the index in the query. A booking is reached too late, or without a stop, not at all.
    MissedBooking(usize),
    MissedBreak(usize),
    OverBudget,
    /// With the required place.
    Missing(usize),
    Avoided,
    Visited,
    Repeated,
    OutOfOrder,
    OverCap,
    OverSpend,
    StopCount,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fault {
    pub kind: FaultKind,
    pub day: Option<usize>,
    /// The index of the stop at fault.
    pub stop: Option<usize>,
    /// The minutes or the money by which a bound is missed; a cap; or the number of stops.
    pub amount: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RemarkKind {
    LongWalk,
    LongWait,
    /// The stop starts a day, away from where the last one ended.
    MovedOvernight,
    BookedWhileClosed,
    ShutGate,
    LastRide,
    WaitForRide,
    /// The others are rules that are bent at a price.
    OffHours,
    NoMealTime,
    RepeatedMeal,
    TooAlike,
    Crowded,
    TightBooking,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Remark {
    pub kind: RemarkKind,
    /// The index of the stop that it is about.
    pub stop: usize,
    /// Where the kind has any.
    pub minutes: f64,
}

#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Fault>,
    pub remarks: Vec<Remark>,
}

impl Findings {
    pub fn fault(&mut self, kind: FaultKind, day: Option<usize>, stop: Option<usize>, amount: f64) {
        self.faults.push(Fault { kind, day, stop, amount });
    }

    pub fn remark(&mut self, kind: RemarkKind, stop: usize, minutes: f64) {
        self.remarks.push(Remark { kind, stop, minutes });
    }
}

/// Why a place is not in a trip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Absence {
    Avoided,
    NoPosition,
    /// Even as the only stop it does not fit the budget.
    TooFar,
    /// It would fit, but not within its opening hours.
    Closed,
    /// Its category's cap is used up.
    Capped,
    Outscored,
    /// It is a home, an office, lodging or a service.
    NotForVisitors,
    FewVisitors,
    /// People do not go there at the hours of the trip.
    WrongHour,
    /// It lies beyond the longest walk from every stop.
    LongWalk,
    /// The days have their meals, or enough of its kind.
    Variety,
    Visited,
    /// Its price is more than the trip leaves of `max_spend`.
    TooDear,
    /// No way leads there from any stop.
    NoWay,
    /// It is seen in passing.
    Passed,
}

/// Why a real day leaves much of its budget unused.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EarlyEnd {
    /// The pace is `typical`.
    Pace,
    /// Every place that the trip could have is on it.
    NothingLeft,
    /// Most of the places that are left are closed, or not visited at that hour.
    Closed,
    /// The places that are left are too alike, or too far for what they offer.
    NotWorthTheWay,
    TooFar,
    /// Most of the places that are left cost more than is left to spend.
    Money,
}
