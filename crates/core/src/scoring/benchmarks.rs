//! What a query's ratings are measured against.

#[derive(Debug, Clone, Copy, Default)]
pub struct Benchmarks {
    pub best: f64,
    /// With so many days, the rating of the best stop of the worst day.
    pub best_of_a_day: f64,
    /// A stop is likely if its rating is higher.
    pub likely: f64,
}

impl Benchmarks {
    pub fn new(mut ratings: Vec<f64>, days: usize) -> Self {
        ratings.sort_unstable_by(|a, b| b.total_cmp(a));
        let among_first =
            |count: usize| ratings[..count.min(ratings.len())].last().map_or(1.0, |own| own.max(1e-9));
        Self {
            best: among_first(1),
            best_of_a_day: among_first(days),
            likely: typical_threshold(&ratings, days),
        }
    }
}

/// The probability above which a stop raises the expected F1, `2·Σp / (stops + expected stops)`.
/// That is half of the best F1 that the likeliest places can reach. They come first in `probabilities`.
fn typical_threshold(probabilities: &[f64], days: usize) -> f64 {
    let expected: f64 = probabilities.iter().sum::<f64>();
    let (mut found, mut threshold, mut stops) = (0.0, 0.0, 0);
    for &probability in probabilities {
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
    use super::*;

    #[test]
    fn the_threshold_is_half_of_the_best_expected_f1() {
        // 1.2 stops are expected. One stop gives 0.6 / 2.2, two give 1.0 / 3.2, and 0.1 is below that.
        assert!((typical_threshold(&[0.6, 0.4, 0.1, 0.1], 1) - 1.0 / 3.2).abs() < 1e-12);
    }
}
