//! The parameters of the search, and their two presets.

use crate::problem::Graph;

/// Above this many stops a day, routes count as long.
const LONG_ROUTE: usize = 60;
/// Steering the price of time takes at least this many iterations for each stop.
const ITERATIONS_TO_STEER: usize = 15;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Preset {
    #[default]
    Tuned,
    /// The operators and values of §6.2 and §7.1.
    Paper,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Paper,
    /// Each step looks at every node, and budgets are walls.
    ShortRoutes,
    /// Each step looks at one neighbourhood, and budgets are priced. See `pricing.rs`.
    LongRoutes,
}

/// What became of a candidate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Better than any trip that the search has seen.
    NewBest,
    BestOfRun,
    /// As good as the run's best, and another trip.
    MatchedBest,
    Accepted,
    Rejected,
}

#[derive(Debug, Clone, Copy)]
pub enum Removal {
    /// ρ in (0, 1]: remove `⌈ρ · stops⌉`.
    Share(f64),
    /// Remove `1 + ⌊x^power · most⌋` for uniform `x`. With a power above 1, that is more often few.
    UpTo { most: usize, power: f64 },
}

/// A trip worse by Δ is accepted with probability `exp(−Δ / temperature)`.
#[derive(Debug, Clone, Copy)]
pub enum Cooling {
    /// Start at τ > 0, in the problem's own units, and multiply by θ in (0, 1) at each iteration.
    Absolute { start: f64, factor: f64 },
    /// Fall geometrically over the run, between two shares above zero of what an average stop earns.
    Relative { start: f64, end: f64 },
}

/// How the operators' weights follow their results: `weight ← κ · weight + (1 − κ) · reward`.
#[derive(Debug, Clone, Copy)]
pub struct Adaptation {
    /// κ in [0, 1].
    pub memory: f64,
    /// Above zero, so that no operator dies out.
    pub least_weight: f64,
}

impl Adaptation {
    /// π of §7.1.
    pub fn reward(&self, verdict: Verdict) -> f64 {
        match verdict {
            Verdict::NewBest => 10.0,
            Verdict::BestOfRun => 5.0,
            Verdict::MatchedBest => 3.0,
            Verdict::Accepted => 1.0,
            Verdict::Rejected => 0.0,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub manner: Manner,
    pub removal: Removal,
    /// ψ ≥ 1: how closely removal follows its ranking.
    pub greed: i32,
    /// In [0, 1]: how often the repair passes the removed stops over at first.
    pub barring: f64,
    /// In average stops, from 0 up: a candidate that misses acceptance by more gets no local search.
    pub local_search_margin: f64,
    pub adaptation: Adaptation,
    pub cooling: Cooling,
    /// In [0, 1]: what saved time counts for in acceptance, as a share of the trip's score for each unit of time.
    pub time_value: f64,
}

impl Settings {
    pub const PAPER: Self = Self {
        manner: Manner::Paper,
        removal: Removal::Share(0.2),
        greed: 4,
        barring: 0.0,
        local_search_margin: f64::INFINITY,
        adaptation: Adaptation { memory: 0.9, least_weight: 0.2 },
        cooling: Cooling::Absolute { start: 0.3, factor: 0.9995 },
        time_value: 0.0,
    };

    /// For a run of about so many iterations, from a trip with so many stops.
    pub fn new(preset: Preset, graph: &Graph, stops: usize, iterations: usize) -> Self {
        let short = Self {
            manner: Manner::ShortRoutes,
            removal: Removal::UpTo { most: (stops / 6).clamp(10, 25).min(4 + stops / 2), power: 2.0 },
            barring: 0.1,
            local_search_margin: 1.0,
            // Rewards favour the operators that change least, and on every benchmark fixed weights did better.
            adaptation: Adaptation { memory: 1.0, least_weight: 1.0 },
            cooling: Cooling::Relative { start: 1.5, end: 0.12 },
            time_value: 0.3,
            ..Self::PAPER
        };
        let has_long_routes = stops > LONG_ROUTE * graph.days.len()
            && iterations >= ITERATIONS_TO_STEER * stops
            && graph.days.iter().all(|day| !day.is_timed)
            && graph.counters.demanding.is_empty();
        match preset {
            Preset::Paper => Self::PAPER,
            Preset::Tuned if has_long_routes => Self {
                manner: Manner::LongRoutes,
                removal: Removal::UpTo { most: 15, power: 1.5 },
                barring: 0.0,
                local_search_margin: 2.0,
                cooling: Cooling::Relative { start: 2.0, end: 0.05 },
                time_value: 0.6,
                ..short
            },
            Preset::Tuned => short,
        }
    }
}
