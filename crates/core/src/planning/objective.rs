//! Turns ratings into the profits that the solver adds up.

use super::candidates::Candidates;
use super::query::{Pace, Query};
use crate::scoring::Rating;

#[derive(Debug, Clone, Copy)]
pub struct Objective {
    pace: Pace,
    /// What is taken off every rating, so that only a better one pays.
    threshold: f64,
}

impl Objective {
    /// From the shortlists alone, so that a wider search has the same objective.
    pub fn new(query: &Query, candidates: &Candidates) -> Self {
        let mut threshold = 0.0;
        if query.pace == Pace::Typical && query.stop_count.is_none() {
            let best = |index: usize| {
                candidates.outings.iter().map(|outing| outing.ratings[index].profit).fold(0.0, f64::max)
            };
            threshold = typical_threshold((0..candidates.places.len()).map(best).collect(), query.days.len());
        }
        Self { pace: query.pace, threshold }
    }

    pub fn profit(&self, rating: &Rating) -> f64 {
        match self.pace {
            // Squared, so that a likely stop is not given up for a handful of brief, unlikely ones.
            Pace::Full if rating.forecast.is_some() => rating.profit * rating.profit,
            _ => rating.profit - self.threshold,
        }
    }

    pub fn has_threshold(&self) -> bool {
        self.threshold > 0.0
    }
}

/// The probability above which a stop raises the expected F1, `2·Σp / (stops + expected stops)`.
/// That is half of the best F1 that the likeliest places can reach.
fn typical_threshold(mut probabilities: Vec<f64>, days: usize) -> f64 {
    probabilities.sort_unstable_by(|a, b| b.total_cmp(a));
    let expected: f64 = probabilities.iter().sum::<f64>();
    let (mut found, mut threshold, mut stops) = (0.0, 0.0, 0);
    for &probability in &probabilities {
        if probability <= threshold {
            break;
        }
        (found, stops) = (found + probability, stops + 1);
        threshold = found / (stops as f64 + expected);
    }
    // Several days call for as many times the stops.
    if days > 1 { probabilities.get(stops * days).map_or(0.0, |next| next.min(threshold)) } else { threshold }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_threshold_is_half_of_the_best_expected_f1() {
        // 1.2 stops are expected. One stop gives 0.6 / 2.2, two give 1.0 / 3.2, and 0.1 is below that.
        assert!((super::typical_threshold(vec![0.1, 0.6, 0.1, 0.4], 1) - 1.0 / 3.2).abs() < 1e-12);
    }
}
