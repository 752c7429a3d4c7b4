//! The context-aware trip quality score (Eq. 16 to 19).

use super::{Knowledge, PlacePairs, Scorer, Situation};
use crate::embedding::Softmaxes;

pub fn scorer<'a>(knowledge: &'a Knowledge, situation: Situation<'a>, _: u64) -> Box<dyn Scorer + 'a> {
    let taste = knowledge.taste_with_interests(situation.traveller);
    Box::new(CtqScorer::new(&knowledge.ctq, taste, situation.endpoints()))
}

/// Closeness as the profit of a place, and Eq. 18 as that of a pair.
pub struct CtqScorer<'a> {
    ctq: &'a Softmaxes,
    context: Vec<f32>,
    log_total: f64,
}

impl<'a> CtqScorer<'a> {
    pub fn new(ctq: &'a Softmaxes, taste: Vec<f32>, endpoints: impl IntoIterator<Item = usize>) -> Self {
        let context = ctq.context(taste, endpoints);
        Self { ctq, log_total: ctq.log_total(&context), context }
    }
}

impl Scorer for CtqScorer<'_> {
    /// Eq. 16, with the popularity term.
    fn appeal(&self, place: usize) -> f64 {
        (f64::from(self.ctq.embedding.affinity(place, &self.context)) - self.log_total).min(0.0).exp()
    }

    fn pair_profit(&self) -> Option<PlacePairs<'_>> {
        Some(Box::new(|a, b| self.ctq.log_pair(a, b).exp()))
    }

    fn pair_sums(&self, places: &[usize], partners: &[usize]) -> Vec<f64> {
        self.ctq.pair_sums(places, partners)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::embedding::Embedding;
    use crate::random::Random;

    fn embedding(places: usize, spread: f64) -> Embedding {
        let mut random = Random::new(1, 0);
        let mut values = |count: usize| (0..count).map(|_| ((random.unit() - 0.5) * spread) as f32).collect();
        Embedding { dimensions: 3, places: values(places * 3), users: Vec::new(), popularity: values(places) }
    }

    fn all_pairs(ctq: &Softmaxes, places: usize) -> f64 {
        (0..places).flat_map(|a| (0..a).map(move |b| 2.0 * ctq.log_pair(a, b).exp())).sum()
    }

    #[test]
    fn matches_the_equations_on_a_worked_example() {
        let places = vec![1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        let ctq = Softmaxes::new(Embedding {
            dimensions: 2,
            places,
            users: Vec::new(),
            popularity: vec![0.0, 0.5, 0.0],
        });
        // q = (0, 1) + (1, 0), so the exponents are 1, 1.5 and 2; the dot products of pairs are 0, 1 and 1.
        let scorer = CtqScorer::new(&ctq, vec![0.0, 1.0], [0]);
        assert!((scorer.appeal(1) - 1.5f64.exp() / (1f64.exp() + 1.5f64.exp() + 2f64.exp())).abs() < 1e-5);
        assert!((ctq.log_pair(0, 2).exp() - 1f64.exp() / (2.0 * (1.0 + 2.0 * 1f64.exp()))).abs() < 1e-5);
    }

    #[test]
    fn both_softmaxes_sum_to_one_even_where_exp_would_overflow() {
        for spread in [1.0, 100.0] {
            let ctq = Softmaxes::new(embedding(37, spread));
            let scorer = CtqScorer::new(&ctq, vec![0.0; 3], [1, 2]);
            assert!(((0..37).map(|place| scorer.appeal(place)).sum::<f64>() - 1.0).abs() < 2e-3);
            assert!((all_pairs(&ctq, 37) - 1.0).abs() < 2e-3);
        }
    }

    #[test]
    fn the_sampled_denominator_is_close() {
        assert!((all_pairs(&Softmaxes::new(embedding(4200, 2.0)), 4200) - 1.0).abs() < 0.01);
    }
}
