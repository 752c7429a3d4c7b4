//! Newton's method for the convex losses of the ranker and of the rankSVM baseline.

use multiversion::multiversion;
use nalgebra::{DMatrix, DVector};

use crate::{Control, Result};

const MOST_STEPS: usize = 25;
/// Stop when a step would gain less than this much loss, summed over all examples.
const TOLERANCE: f64 = 0.01;

/// A loss with its gradient and Hessian at one point.
pub struct Expansion {
    pub loss: f64,
    pub gradient: Vec<f64>,
    hessian: Vec<f64>,
    /// Recent terms of the Hessian. Single precision is quick, and is emptied before it loses digits.
    recent: Vec<f32>,
    terms: usize,
}

impl Expansion {
    fn new(width: usize) -> Self {
        Self {
            loss: 0.0,
            gradient: vec![0.0; width],
            hessian: vec![0.0; width * width],
            recent: vec![0.0; width * width],
            terms: 0,
        }
    }

    /// Adds `slope · row` to the gradient, and `curvature · row · rowᵀ` to the Hessian.
    #[inline]
    pub fn add(&mut self, row: &[f32], slope: f64, curvature: f64) {
        accumulate(&mut self.gradient, &mut self.recent, row, slope, curvature as f32);
        self.terms += 1;
        if self.terms.is_multiple_of(512) {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.hessian
            .iter_mut()
            .zip(&mut self.recent)
            .for_each(|(sum, recent)| *sum += f64::from(std::mem::take(recent)));
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn accumulate(gradient: &mut [f64], hessian: &mut [f32], row: &[f32], slope: f64, curvature: f32) {
    gradient.iter_mut().zip(row).for_each(|(sum, &value)| *sum += slope * f64::from(value));
    for (sums, &value) in hessian.chunks_exact_mut(row.len()).zip(row) {
        sums.iter_mut().zip(row).for_each(|(sum, other)| *sum += curvature * value * other);
    }
}

/// Minimises the loss that `expand` adds up, plus `ridge / 2 · ‖weights − prior‖²`.
pub fn minimise(
    prior: &[f32],
    ridge: f64,
    control: &Control,
    expand: impl Fn(&[f32], &mut Expansion),
) -> Result<Vec<f32>> {
    let width = prior.len();
    let (mut best, mut best_loss) = (prior.to_vec(), f64::INFINITY);
    let mut weights = best.clone();
    for _ in 0..MOST_STEPS {
        control.check()?;
        let mut expansion = Expansion::new(width);
        expand(&weights, &mut expansion);
        expansion.flush();
        let offset = DVector::from_fn(width, |index, _| f64::from(weights[index] - prior[index]));
        let loss = expansion.loss + ridge / 2.0 * offset.norm_squared();
        if loss > best_loss || loss.is_nan() {
            // The step overshot: go back half of the way.
            weights.iter_mut().zip(&best).for_each(|(weight, best)| *weight = (*weight + best) / 2.0);
            continue;
        }
        (best, best_loss) = (weights.clone(), loss);
        let gradient = DVector::from_vec(expansion.gradient) + offset * ridge;
        let hessian =
            DMatrix::from_vec(width, width, expansion.hessian) + DMatrix::identity(width, width) * ridge;
        let Some(step) = hessian.cholesky().map(|factor| factor.solve(&gradient)) else { break };
        if step.dot(&gradient) < 2.0 * TOLERANCE {
            break;
        }
        weights.iter_mut().zip(step.iter()).for_each(|(weight, &step)| *weight -= step as f32);
    }
    Ok(best)
}
