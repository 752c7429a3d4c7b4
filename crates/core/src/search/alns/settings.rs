//! The parameters of the search, and their two presets.

use super::build::Build;
use super::destroy::Destroy;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Preset {
    #[default]
    Tuned,
    /// The operators and values of §6.2 and §7.1.
    Paper,
}

#[derive(Debug, Clone, Copy)]
pub enum Removal {
    /// ρ in (0, 1]: remove `⌈ρ · stops⌉`.
    Share(f64),
    /// Remove from 1 to this many, more often few.
    UpTo(usize),
}

/// A tour worse by Δ is accepted with probability `exp(−Δ / temperature)`.
#[derive(Debug, Clone, Copy)]
pub enum Cooling {
    /// Start at τ, in the problem's own units, and multiply by θ in (0, 1) at each iteration.
    Absolute { start: f64, factor: f64 },
    /// Fall geometrically over the run, between two shares of what an average stop earns.
    Relative { start: f64, end: f64 },
}

#[derive(Debug, Clone)]
pub struct Settings {
    /// The pool is merged after each wave. Its size is fixed, so the thread count cannot change the result.
    pub waves: usize,
    pub runs_per_wave: usize,
    pub iterations: usize,
    /// N: how many tours the pool keeps.
    pub pool_size: usize,
    pub destroy: &'static [Destroy],
    pub build: &'static [Build],
    pub removal: Removal,
    /// ψ ≥ 1: how closely removal follows its ranking.
    pub greed: i32,
    /// π, falling: a new best overall, a new best of the run, that best again, accepted, rejected.
    pub rewards: [f64; 5],
    /// κ in [0, 1): `weight ← κ · weight + (1 − κ) · reward`.
    pub memory: f64,
    /// Above zero, so that no operator dies out.
    pub least_weight: f64,
    pub cooling: Cooling,
    /// What saved time counts for in acceptance, as a share of the tour's score per unit of time.
    pub time_value: f64,
    /// Whether to use or-opt, to bar removed stops at times, and to fill the time that reordering frees.
    pub intensify: bool,
}

impl Settings {
    /// A `brisk` search is a few milliseconds long, so it starts cooler.
    pub fn new(preset: Preset, nodes: usize, brisk: bool) -> Self {
        use {Build::*, Destroy::*};
        let paper = Self {
            waves: 2,
            runs_per_wave: 2,
            iterations: 500,
            pool_size: 5,
            destroy: &[Random, LeastProfit, MostCost, Shaw],
            build: &[MostProfit, LeastCost, MostSimilar, HighestPotential],
            removal: Removal::Share(0.2),
            greed: 4,
            rewards: [10.0, 5.0, 3.0, 1.0, 0.0],
            memory: 0.9,
            least_weight: 0.2,
            cooling: Cooling::Absolute { start: 0.3, factor: 0.9995 },
            time_value: 0.0,
            intensify: false,
        };
        match preset {
            Preset::Paper => paper,
            Preset::Tuned => Self {
                waves: if brisk { 1 } else { 2 },
                iterations: if brisk { 130 } else { (10 * nodes).clamp(80, 4000) },
                pool_size: 3,
                destroy: &[Random, LeastProfit, MostCost, Shaw, Stretch],
                build: &[MostProfit, LeastCost, MostSimilar, HighestPotential, NoisyRatio, Swap],
                removal: Removal::UpTo(20),
                memory: 0.95,
                least_weight: 0.1,
                cooling: Cooling::Relative { start: if brisk { 0.3 } else { 1.0 }, end: 0.03 },
                time_value: 0.3,
                intensify: true,
                ..paper
            },
        }
    }
}
