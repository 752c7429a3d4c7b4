//! The context-aware trip quality score (Eq. 16 to 19).

use rayon::prelude::*;

use crate::embedding::{Embedding, PlaceColumns, dot};
use crate::planning::{PlacePairs, Scorer};

/// Up to this many places, the denominator of Eq. 18 is summed over all pairs.
const EXACT_ROWS: usize = 4096;
/// Beyond that: over all partners of this many of the longest vectors, and of an even sample of as many others.
const SAMPLED_ROWS: usize = 512;

/// An embedding with the sums that its softmaxes need. They are kept as logarithms, which cannot overflow.
#[derive(Debug)]
pub struct Ctq {
    pub embedding: Embedding,
    pub log_pair_total: f64,
    columns: PlaceColumns,
}

impl Ctq {
    pub fn new(embedding: Embedding) -> Self {
        let mut ctq = Self::restore(embedding, 0.0);
        ctq.log_pair_total = ctq.sum_pairs();
        ctq
    }

    pub fn restore(embedding: Embedding, log_pair_total: f64) -> Self {
        Self { columns: PlaceColumns::new(&embedding), embedding, log_pair_total }
    }

    fn sum_pairs(&self) -> f64 {
        let embedding = &self.embedding;
        let mut rows: Vec<(usize, f64)> = (0..embedding.popularity.len()).map(|place| (place, 1.0)).collect();
        if rows.len() > EXACT_ROWS {
            let length = |place: usize| dot(embedding.place(place), embedding.place(place));
            rows.sort_by(|a, b| length(b.0).total_cmp(&length(a.0)));
            let rest = rows.split_off(SAMPLED_ROWS);
            let share = rest.len() as f64 / SAMPLED_ROWS as f64;
            rows.extend(
                (0..SAMPLED_ROWS).map(|index| (rest[((index as f64 + 0.5) * share) as usize].0, share)),
            );
        }
        let row_total = |&(place, weight): &(usize, f64)| {
            weight.ln() + self.columns.log_sum_exp(embedding.place(place), 0.0, Some(place))
        };
        let totals: Vec<f64> = rows.par_iter().with_min_len(64).map(row_total).collect();
        let largest = totals.iter().copied().fold(f64::MIN, f64::max);
        largest + totals.iter().map(|total| (total - largest).exp()).sum::<f64>().ln()
    }

    /// q: the traveller's vector plus those of the endpoints.
    pub fn context(&self, mut taste: Vec<f32>, endpoints: impl IntoIterator<Item = usize>) -> Vec<f32> {
        for place in endpoints {
            taste.iter_mut().zip(self.embedding.place(place)).for_each(|(sum, value)| *sum += value);
        }
        taste
    }

    /// The logarithm of Eq. 18.
    pub fn log_pair(&self, a: usize, b: usize) -> f64 {
        (f64::from(dot(self.embedding.place(a), self.embedding.place(b))) - self.log_pair_total).min(0.0)
    }
}

/// Closeness as the profit of a place, and Eq. 18 as that of a pair.
pub struct CtqScorer<'a> {
    ctq: &'a Ctq,
    context: Vec<f32>,
    log_total: f64,
}

impl<'a> CtqScorer<'a> {
    pub fn new(ctq: &'a Ctq, taste: Vec<f32>, endpoints: impl IntoIterator<Item = usize>) -> Self {
        let context = ctq.context(taste, endpoints);
        Self { ctq, log_total: ctq.columns.log_sum_exp(&context, 1.0, None), context }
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn embedding(places: usize, spread: f64) -> Embedding {
        let mut random = Random::new(1, 0);
        let mut values = |count: usize| (0..count).map(|_| ((random.unit() - 0.5) * spread) as f32).collect();
        Embedding { dimensions: 3, places: values(places * 3), users: Vec::new(), popularity: values(places) }
    }

    fn all_pairs(ctq: &Ctq, places: usize) -> f64 {
        (0..places).flat_map(|a| (0..a).map(move |b| 2.0 * ctq.log_pair(a, b).exp())).sum()
    }

    #[test]
    fn matches_the_equations_on_a_worked_example() {
        let places = vec![1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
        let ctq =
            Ctq::new(Embedding { dimensions: 2, places, users: Vec::new(), popularity: vec![0.0, 0.5, 0.0] });
        // q = (0, 1) + (1, 0), so the exponents are 1, 1.5 and 2; the dot products of pairs are 0, 1 and 1.
        let scorer = CtqScorer::new(&ctq, vec![0.0, 1.0], [0]);
        assert!((scorer.appeal(1) - 1.5f64.exp() / (1f64.exp() + 1.5f64.exp() + 2f64.exp())).abs() < 1e-5);
        assert!((ctq.log_pair(0, 2).exp() - 1f64.exp() / (2.0 * (1.0 + 2.0 * 1f64.exp()))).abs() < 1e-5);
    }

    #[test]
    fn both_softmaxes_sum_to_one_even_where_exp_would_overflow() {
        for spread in [1.0, 100.0] {
            let ctq = Ctq::new(embedding(37, spread));
            let scorer = CtqScorer::new(&ctq, vec![0.0; 3], [1, 2]);
            assert!(((0..37).map(|place| scorer.appeal(place)).sum::<f64>() - 1.0).abs() < 2e-3);
            assert!((all_pairs(&ctq, 37) - 1.0).abs() < 2e-3);
        }
    }

    #[test]
    fn the_sampled_denominator_is_close() {
        assert!((all_pairs(&Ctq::new(embedding(4200, 2.0)), 4200) - 1.0).abs() < 0.01);
    }
}
