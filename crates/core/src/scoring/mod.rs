//! A model's opinion of places: the [`Scorer`] trait, and every scorer.

mod baselines;
mod benchmarks;
pub mod ctq;
mod knowledge;
mod newton;
pub mod ranker;
mod registry;
mod renown;
mod scorer;
mod shortlist;
mod situation;
mod tastes;

pub use self::benchmarks::Benchmarks;
pub use self::knowledge::{Fitted, Knowledge, Lesson};
pub use self::registry::{SCORERS, Source};
pub use self::renown::{Renown, novelty};
pub use self::scorer::{Forecast, PlacePairs, Rating, Reason, Scorer};
pub use self::shortlist::{SHORTLIST, Shortlist};
pub use self::situation::{Situation, Traveller};
pub use self::tastes::Tastes;
