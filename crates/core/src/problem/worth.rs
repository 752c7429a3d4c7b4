//! How solvers compare routes.

use super::{Graph, Tally};

/// Times within this share of each other are equal.
const TIME_ROUNDING: f64 = 1e-12;

/// How good a trip is: by its score, then by its travel, and then by the sum of its days' finishing times.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Worth {
    pub score: f64,
    pub travel: f64,
    pub finish: f64,
    /// Scores closer than this are equal. See [`Graph::tolerance`].
    pub tolerance: f64,
}

impl Worth {
    pub const NONE: Self =
        Self { score: f64::NEG_INFINITY, travel: f64::INFINITY, finish: f64::INFINITY, tolerance: 0.0 };

    #[inline]
    pub fn beats(self, other: Self) -> bool {
        let tolerance = self.tolerance.max(other.tolerance);
        let is_less = |a: f64, b: f64| a < b * (1.0 - TIME_ROUNDING);
        let wins_tie = || {
            is_less(self.travel, other.travel)
                || (!is_less(other.travel, self.travel) && is_less(self.finish, other.finish))
        };
        self.score > other.score + tolerance || (self.score >= other.score - tolerance && wins_tie())
    }
}

impl Graph {
    /// For a trip whose terms add up to `magnitude` without their signs, so that a huge profit which it does not
    /// earn blurs nothing. It is more than rounding, and as far as that allows, less than any one profit.
    #[inline]
    pub fn tolerance(&self, magnitude: f64) -> f64 {
        (self.finest_profit / 1000.0).max(2e-15 * magnitude).min(1e-12 * magnitude)
    }

    /// Whether the largest profit can wipe out the digits of the smallest in a sum.
    pub fn mixes_scales(&self) -> bool {
        self.finest_profit < 1e-8
    }

    /// When a day along these nodes ends. Infinite if it finds a place closed, or misses a break.
    pub fn finish(&self, day: usize, nodes: &[usize]) -> f64 {
        if !self.days[day].breaks.is_empty() {
            return self.finish_with_breaks(day, nodes);
        }
        let leave =
            |time: f64, leg: &[usize]| self.departure(day, leg[1], time + self.travel[leg[0]][leg[1]]);
        nodes.windows(2).fold(self.days[day].outset, leave)
    }

    /// Sums a trip afresh. Its constraints are not looked at.
    pub fn worth<R: AsRef<[usize]>>(&self, routes: &[R]) -> Worth {
        let (mut score, mut magnitude, mut travel, mut finish) = (0.0, 0.0, 0.0, 0.0);
        let mut add = |term: f64| (score, magnitude) = (score + term, magnitude + term.abs());
        for (day, nodes) in routes.iter().map(R::as_ref).enumerate() {
            for (position, leg) in nodes.windows(2).enumerate() {
                add(self.days[day].profit[leg[1]]);
                add(self.leg_gain(leg[0], leg[1]));
                travel += self.travel[leg[0]][leg[1]];
                if let Some(pairs) = &self.pair_profit {
                    let (row, earlier) = (&pairs[leg[1]], routes[..day].iter().map(R::as_ref));
                    earlier.chain([&nodes[..=position]]).flatten().for_each(|&other| add(row[other]));
                }
            }
            finish += self.finish(day, nodes);
        }
        add(-self.travel_price * travel);
        Worth { score, travel: self.tie_travel(travel), finish, tolerance: self.tolerance(magnitude) }
    }

    /// Whether a trip keeps its budgets, windows and limits, and has the required stops.
    pub fn is_feasible<R: AsRef<[usize]>>(&self, routes: &[R], tally: &mut Tally) -> bool {
        let mut required = 0;
        tally.clear();
        for (day, nodes) in routes.iter().map(R::as_ref).enumerate() {
            if self.finish(day, nodes) > self.days[day].horizon {
                return false;
            }
            nodes.iter().for_each(|&node| tally.count(node, day, 1.0));
            required += nodes.iter().filter(|&&node| self.is_required[node]).count();
        }
        let ordered = routes.iter().flat_map(R::as_ref).filter(|&&node| self.rank[node].is_some());
        required == self.required.len()
            && ordered.eq(&self.order)
            && tally.is_within_mosts()
            && tally.shortfall() == 0.0
    }
}
