//! What planning produces and solvers consume: a team orienteering problem with windows and side constraints.

mod breaks;
mod check;
mod cost;
pub mod curve;
mod frozen;
mod graph;
mod itinerary;
mod limit;
mod paths;
mod statement;
mod timeline;
mod timetable;
mod validate;
mod worth;

pub use breaks::{BreakSet, Clocks, GraphBreak};
pub use check::Violation;
pub use cost::{MEALS, Meals, Prices, Quota, Slot};
pub use curve::{Curve, Rates, Stretch};
pub use graph::{EPSILON, Graph, GraphDay, Span};
pub use limit::{Bounds, Counters, Limit, Scope, Tally};
pub use statement::{Break, Day, Problem, Window};
pub use timeline::{Label, Leaving, Passage, Step, Timeline, Trace};
pub use timetable::{Itinerary, Pause, Route, Timing};
pub use worth::Worth;
