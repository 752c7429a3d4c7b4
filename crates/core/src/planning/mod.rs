//! From a model and a query to a trip: query → candidates → objective → problem → trip.

mod absence;
mod candidates;
mod context;
mod layout;
mod limits;
mod narrowing;
mod no_trip;
mod objective;
mod plan;
mod query;
mod trip;

pub use self::absence::Absence;
pub use self::plan::{Plan, PlanOptions};
pub use self::query::{Cap, Day, Pace, Query};
pub use self::trip::{Stop, Trip};
