//! The two softmaxes over an embedding (Eq. 16 and 18).

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Embedding, PlaceColumns, dot};
use crate::simd::{self, LANES, Lanes};

/// Up to this many places, the denominator of Eq. 18 is summed over all pairs.
const EXACT_ROWS: usize = 4096;
/// Beyond that: over all partners of this many of the longest vectors, and of an even sample of as many others.
const SAMPLED_ROWS: usize = 512;

/// An embedding with the sums that its softmaxes need. They are kept as logarithms, which cannot overflow.
#[derive(Debug)]
pub struct Softmaxes {
    pub embedding: Embedding,
    pub log_pair_total: f64,
    columns: PlaceColumns,
}

impl Softmaxes {
    pub fn new(embedding: Embedding) -> Self {
        let mut softmaxes = Self::restore(embedding, 0.0);
        softmaxes.log_pair_total = softmaxes.sum_pairs();
        softmaxes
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

    /// The logarithm of the denominator of Eq. 16, with the popularity term.
    pub fn log_total(&self, context: &[f32]) -> f64 {
        self.columns.log_sum_exp(context, 1.0, None)
    }

    /// For each of `places`, the sum of Eq. 18 over `partners`, in single precision.
    pub fn pair_sums(&self, places: &[usize], partners: &[usize]) -> Vec<f64> {
        sum_exponentials(&self.embedding, places, partners, self.log_pair_total as f32)
    }

    /// The logarithm of Eq. 18.
    pub fn log_pair(&self, a: usize, b: usize) -> f64 {
        (f64::from(dot(self.embedding.place(a), self.embedding.place(b))) - self.log_pair_total).min(0.0)
    }
}

/// With places as the vector lanes.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn sum_exponentials(embedding: &Embedding, places: &[usize], partners: &[usize], log_total: f32) -> Vec<f64> {
    let (mut sums, mut columns): (_, Vec<Lanes>) =
        (Vec::with_capacity(places.len()), vec![simd::ZERO; embedding.dimensions]);
    for chunk in places.chunks(LANES) {
        for (lane, &place) in chunk.iter().enumerate() {
            columns.iter_mut().zip(embedding.place(place)).for_each(|(column, &value)| column[lane] = value);
        }
        let mut total = simd::ZERO;
        for &partner in partners {
            let mut exponents = [-log_total; LANES];
            for (&column, &value) in columns.iter().zip(embedding.place(partner)) {
                exponents = simd::add_scaled(exponents, value, column);
            }
            total = simd::zip(total, exponents, |sum, exponent| sum + simd::exp(exponent));
        }
        sums.extend(total[..chunk.len()].iter().copied().map(f64::from));
    }
    sums
}
