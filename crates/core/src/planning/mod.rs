//! From a model and a query to a trip: query → candidates → objective → problem → trip.

mod absence;
mod balance;
mod candidates;
mod clashes;
mod conflict;
mod context;
mod drafting;
mod early_end;
mod fixed;
mod guidance;
mod layout;
mod legs;
mod limits;
mod narrowing;
mod no_trip;
mod node;
mod objective;
mod pacing;
mod plan;
mod query;
mod schedule;
mod stop;
mod terms;
mod timetable;
mod timing;
mod trip;
mod venues;
mod waits;

pub use self::absence::Absence;
pub use self::early_end::EarlyEnd;
pub use self::node::Role;
pub use self::plan::Plan;
pub use self::query::{Booking, Break, Cap, Day, Pace, PlanOptions, Query};
pub use self::schedule::{Fault, FaultKind, OwnStop, schedule};
pub use self::stop::Stop;
pub use self::trip::Trip;
