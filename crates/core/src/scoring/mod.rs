//! A model's opinion of places: the [`Scorer`] trait, and every scorer.

mod baselines;
mod benchmarks;
pub mod ctq;
mod knowledge;
mod likings;
mod newton;
mod past;
pub mod ranker;
mod registry;
mod renown;
mod scorer;
mod shortlist;
mod situation;
mod tastes;
mod traveller;

pub use self::benchmarks::Benchmarks;
pub use self::knowledge::{Fitted, Knowledge, Lesson};
pub use self::likings::{Liking, Likings};
pub use self::past::Past;
pub use self::registry::{SCORERS, Source};
pub use self::renown::{Renown, novelty};
pub use self::scorer::{Forecast, PlacePairs, Rating, Reason, Scorer};
pub use self::shortlist::{SHORTLIST, Shortlist};
pub use self::situation::Situation;
pub use self::tastes::Tastes;
pub use self::traveller::{Interest, PlaceSet, Traveller};
