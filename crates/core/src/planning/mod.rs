//! From a model and a query to a trip: select candidates, build one problem, solve it, and explain the result.

mod candidates;
mod context;
mod explain;
mod layout;
mod passages;
mod plan;
mod query;
mod repair;
mod rules;
mod schedule;
mod search;
mod trip;
mod weights;

pub use self::plan::Plan;
pub use self::query::{Booking, Break, Cap, Day, Pace, PlanOptions, Query};
pub use self::schedule::{OwnStop, schedule};
pub use self::trip::{Absence, EarlyEnd, Fault, FaultKind, Lapse, Remark, RemarkKind, Role, Stop, Trip};
