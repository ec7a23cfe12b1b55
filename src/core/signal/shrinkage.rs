//! A covariance `S` from few samples is too uneven: its small eigenvalues are too small, and whitening blows them up.
//! `(1 − α) S + α T` mends that, where `T` is uncorrelated noise of the same level. Here `T = I`: give `S` whitened by it.

use crate::core::error::Result;
use crate::core::math::{Eigen, Matrix, product, stats};

const LEAST: f64 = 1e-4;
const STEPS: usize = 48;

/// Sums of products of some noise samples.
#[derive(Clone)]
pub struct Fold {
    pub products: Matrix,
    pub degrees_of_freedom: usize,
}

/// The `α` under which each fold is likeliest, given the others. Neighbouring samples of filtered data are alike, which
/// misleads any formula that counts samples, but not this. Engemann and Gramfort, NeuroImage 108 (2015) 328.
pub fn cross_validated(folds: &[Fold]) -> Result<f64> {
    let amount = |step: usize| LEAST.powf(1.0 - step as f64 / STEPS as f64);
    let all: Matrix = folds.iter().map(|fold| &fold.products).sum();
    let total: usize = folds.iter().map(|fold| fold.degrees_of_freedom).sum();
    let mut likelihoods = [0.0; STEPS + 1];
    for fold in folds {
        let eigen = Eigen::of((&all - &fold.products) / (total - fold.degrees_of_freedom).max(1) as f64)?;
        let held_out = product(&fold.products, &eigen.vectors).component_mul(&eigen.vectors).row_sum();
        for (step, likelihood) in likelihoods.iter_mut().enumerate() {
            for (value, power) in eigen.values.iter().zip(&held_out) {
                let variance = (1.0 - amount(step)) * value.max(0.0) + amount(step);
                *likelihood -= power / variance + fold.degrees_of_freedom as f64 * variance.ln();
            }
        }
    }
    Ok(amount(stats::best(0..=STEPS, |step| likelihoods[step]).unwrap_or(STEPS)))
}

/// The oracle approximating `α`, for a covariance whose samples are gone. Chen, Wiesel, Eldar and Hero, IEEE Trans.
/// Signal Process. 58 (2010) 5016, equation 23.
pub fn approximated(covariance: &Matrix, degrees_of_freedom: usize) -> f64 {
    let size = covariance.nrows() as f64;
    let squares = covariance.norm_squared();
    let squared_trace = covariance.trace().powi(2);
    let spread = (degrees_of_freedom as f64 + 1.0 - 2.0 / size) * (squares - squared_trace / size);
    if spread > 0.0 { (((1.0 - 2.0 / size) * squares + squared_trace) / spread).clamp(LEAST, 1.0) } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream, gram};
    use crate::testing::test;

    fn folds(mixing: &Matrix, samples: usize) -> Vec<Fold> {
        let mut random = Random::new(1, Stream::Trial);
        let fold =
            |_| Fold { products: gram(&(mixing * random.normal_matrix(40, samples))), degrees_of_freedom: samples };
        (0..3).map(fold).collect()
    }

    #[test]
    fn white_noise_is_shrunk_whole_and_correlated_noise_less_the_more_samples_there_are() {
        let white = Matrix::identity(40, 40);
        let correlated = Random::new(2, Stream::Trial).normal_matrix(40, 40) / 40f64.sqrt();
        let amounts = |mixing: &Matrix, samples: usize| {
            let folds = folds(mixing, samples);
            let all: Matrix = folds.iter().map(|fold| &fold.products).sum();
            [cross_validated(&folds).unwrap(), approximated(&(all / (3 * samples) as f64), 3 * samples)]
        };
        assert!(amounts(&white, 10).iter().all(|&amount| amount > 0.8));
        assert!(amounts(&correlated, 10).iter().all(|amount| (0.3..0.8).contains(amount)));
        assert!(amounts(&correlated, 1000).iter().all(|&amount| amount < 0.03));
    }
}
