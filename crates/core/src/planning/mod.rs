//! From a model and a query to a trip: query → candidates → objective → problem → trip.

mod absence;
mod balance;
mod candidates;
mod context;
mod drafting;
mod early_end;
mod guidance;
mod layout;
mod legs;
mod limits;
mod lingering;
mod narrowing;
mod no_trip;
mod objective;
mod pacing;
mod plan;
mod query;
mod terms;
mod timing;
mod trip;
mod waits;

pub use self::absence::Absence;
pub use self::early_end::EarlyEnd;
pub use self::plan::Plan;
pub use self::query::{Cap, Day, Pace, PlanOptions, Query};
pub use self::trip::{Stop, Trip};
