//! Sizes beyond which input is refused. `docs/errors.md` lists them.

pub const PLACES: usize = 1_000_000;
pub const VISITS: usize = 50_000_000;
pub const TABLE_ENTRIES: usize = 50_000_000;
/// Places in one problem, and so the side of its matrices.
pub const PROBLEM_PLACES: usize = 2_000;
pub const ILP_PLACES: usize = 300;
pub const DIMENSIONS: usize = 256;
/// Numbers in one embedding: (places + users) × dimensions.
pub const PARAMETERS: usize = 250_000_000;
pub const EPOCHS: usize = 100_000;
pub const NEGATIVES: usize = 256;
pub const BATCH: usize = 100_000;
pub const DAYS: usize = 30;
pub const MUST_VISIT: usize = 200;
pub const BOOKINGS: usize = 100;
/// Breaks in one day. The work of timing a route doubles with each.
pub const BREAKS: usize = 4;
pub const WINDOWS: usize = 1_000;
pub const HOURS_LENGTH: usize = 1_000;
pub const EXTRACT_BYTES: u64 = 2_000_000_000;
/// Within the area that is read of an extract.
pub const EXTRACT_NODES: usize = 50_000_000;
pub const FEEDS: usize = 64;
/// Of all feeds together, unpacked: the tables of stop times and of shapes, and all the others.
pub const FEED_STREAMED_BYTES: u64 = 16_000_000_000;
pub const FEED_HELD_BYTES: u64 = 1_000_000_000;
pub const FEED_ROW_BYTES: u64 = 1_000_000;
/// In any table but those of stop times and shapes. It also bounds the departures, and the transfers.
pub const FEED_ROWS: usize = 10_000_000;
/// Stop times of the trips that come near the city, and points of their shapes.
pub const FEED_POINTS: usize = 50_000_000;
pub const STOP_WALKS: usize = 100_000_000;
pub const MODEL_BYTES: usize = 2_000_000_000;
/// Sums of times or profits up to this size cannot overflow.
pub const MAGNITUDE: f64 = 1e100;
/// About 24 days: the longest that a JavaScript timer can wait.
pub const TIME_LIMIT_MS: f64 = 2e9;
