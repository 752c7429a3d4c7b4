//! What is wrong with a traveller's own stops.

use crate::planning::context::Context;
use crate::planning::node::Role;
use crate::planning::stop::Stop;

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

impl FaultKind {
    /// How much a traveller minds it, where a day that overruns counts 1.
    pub(super) fn badness(self) -> u32 {
        match self {
            Self::MissedBooking(_) => 8,
            Self::MissedBreak(_) => 2,
            _ => 4,
        }
    }
}

impl Fault {
    pub(super) fn on(day: usize, kind: FaultKind) -> Self {
        Self { kind, day: Some(day), stop: None, amount: 0.0 }
    }
}

/// `stops` are one day's.
pub(super) fn of_budget(context: &Context, stops: &[Stop]) -> Option<Fault> {
    let last = stops.last()?;
    let amount = last.timing.departure() - context.budgets[last.day];
    (amount > 1e-9).then(|| Fault { amount, ..Fault::on(last.day, FaultKind::OverBudget) })
}

/// The faults that no timing could mend.
pub(super) fn of_choice(context: &Context, stops: &[Stop]) -> Vec<Fault> {
    let (query, places, mut faults) = (context.query, context.places, Vec::new());
    let whole = |kind, amount| Fault { kind, day: None, stop: None, amount };
    for (index, booking) in query.bookings.iter().enumerate() {
        let is_missing = stops.iter().all(|stop| stop.role != Role::Booking(index));
        faults.extend(is_missing.then(|| Fault::on(booking.day, FaultKind::MissedBooking(index))));
    }
    let of_days = query
        .days
        .iter()
        .enumerate()
        .flat_map(|(day, own)| own.must_visit.iter().map(move |&place| (place, Some(day))));
    for (place, day) in query.must_visit.iter().map(|&place| (place, None)).chain(of_days) {
        let is_there = |stop: &Stop| stop.place() == Some(place) && day.is_none_or(|day| day == stop.day);
        faults.extend(
            (!stops.iter().any(is_there)).then(|| Fault { day, ..whole(FaultKind::Missing(place), 0.0) }),
        );
    }

    let (required, order, mut furthest) = (context.required_places(), context.ordered_places(), None);
    let counts = |stop: &Stop| matches!(stop.role, Role::Visit | Role::Booking(_));
    for (index, stop) in stops.iter().enumerate().filter(|stop| stop.1.role != Role::Endpoint) {
        let Some(place) = stop.place() else { continue };
        let mut add = |is_so: bool, kind, amount| {
            faults.extend(is_so.then(|| Fault { stop: Some(index), amount, ..Fault::on(stop.day, kind) }));
        };
        let category = places.category(place);
        add(
            context.is_avoided(place) || query.days[stop.day].avoids(place, category),
            FaultKind::Avoided,
            0.0,
        );
        add(context.is_visited(place) && !required.contains(&place), FaultKind::Visited, 0.0);
        let is_earlier = |other: &Stop| other.place() == Some(place) && other.timing.stay > 0.0;
        let is_again = stops[..index].iter().any(is_earlier);
        add(stop.role == Role::Visit && is_again, FaultKind::Repeated, 0.0);
        let rank = order.iter().position(|&own| own == place).filter(|_| !is_again);
        add(rank.is_some() && rank < furthest, FaultKind::OutOfOrder, 0.0);
        furthest = furthest.max(rank);
        for cap in query.category_caps.iter().filter(|cap| counts(stop) && cap.categories.contains(&category))
        {
            let earlier = stops[..index].iter().filter(|stop| counts(stop)).filter_map(Stop::place);
            let alike = earlier.filter(|&other| cap.categories.contains(&places.category(other))).count();
            add(alike >= cap.most, FaultKind::OverCap, cap.most as f64);
        }
    }

    let count = stops.iter().filter(|stop| counts(stop)).count();
    faults.extend(
        query.stop_count.filter(|&own| own != count).map(|_| whole(FaultKind::StopCount, count as f64)),
    );
    let excess = query.max_spend.map(|most| places.total_price(stops.iter().filter_map(Stop::paid)) - most);
    faults.extend(excess.filter(|&excess| excess > 1e-9).map(|excess| whole(FaultKind::OverSpend, excess)));
    faults
}
