//! The autoregressive sources of the Wiener study, and Granger causality.

use crate::core::math::{Matrix, Random, Vector, gram, stats};

const BURN_IN: usize = 500;

/// `[x, y, z]`, each with unit white innovations:
///
/// `x(t) = 0.6 x(t−1) + coupling · y(t−2)`, `y(t) = 0.5 y(t−1) − 0.3 y(t−2) − 0.3 z(t−4)`, `z(t) = 0.8 z(t−1) − 0.7 z(t−2)`.
pub fn driven_series(coupling: f64, n_samples: usize, random: &mut Random) -> [Vec<f64>; 3] {
    let [mut x, mut y, mut z] = [(); 3].map(|()| vec![0.0; 4]);
    for t in 4..BURN_IN + n_samples {
        x.push(0.6 * x[t - 1] + coupling * y[t - 2] + random.normal());
        y.push(0.5 * y[t - 1] - 0.3 * y[t - 2] - 0.3 * z[t - 4] + random.normal());
        z.push(0.8 * z[t - 1] - 0.7 * z[t - 2] + random.normal());
    }
    [x, y, z].map(|mut series| series.split_off(BURN_IN))
}

/// The products of some series with their own and each other's past, summed over segments.
pub struct Pasts {
    order: usize,
    /// A row and a column for each lag from 0 to `order`, of one series after another.
    products: Matrix,
}

impl Pasts {
    pub fn new(n_series: usize, order: usize) -> Self {
        Self { order, products: Matrix::zeros(n_series * (order + 1), n_series * (order + 1)) }
    }

    /// `segment` is samples x series.
    pub fn add(&mut self, segment: &Matrix) {
        let (lags, means) = (self.order + 1, segment.row_mean());
        let lagged = |row: usize, at: usize| segment[(at + self.order - row % lags, row / lags)] - means[row / lags];
        self.products +=
            gram(&Matrix::from_fn(self.products.nrows(), segment.nrows().saturating_sub(self.order), lagged));
    }

    /// The share of the variance of `to` that the past of the `predictors` leaves.
    fn unexplained(&self, to: usize, predictors: &[usize]) -> f64 {
        let lags = self.order + 1;
        let past: Vec<usize> = predictors.iter().flat_map(|series| series * lags + 1..(series + 1) * lags).collect();
        let alike = |a: usize, b: usize| {
            stats::ratio(self.products[(a, b)], (self.products[(a, a)] * self.products[(b, b)]).sqrt())
        };
        // The ridge only matters when two series are one and the same.
        let normal =
            Matrix::from_fn(past.len(), past.len(), |a, b| alike(past[a], past[b]) + 1e-11 * f64::from(a == b));
        let target = Vector::from_fn(past.len(), |at, _| alike(past[at], to * lags));
        normal.lu().solve(&target).map_or(1.0, |weights| 1.0 - weights.dot(&target)).max(1e-12)
    }

    /// How much the past of `from` helps to predict `to`: the log ratio of the residual variances without it and with it.
    pub fn causality(&self, from: usize, to: usize) -> f64 {
        (self.unexplained(to, &[to]) / self.unexplained(to, &[to, from])).max(1.0).ln()
    }
}

/// The same of two whole series.
pub fn granger(from: &[f64], to: &[f64], order: usize) -> f64 {
    let mut pasts = Pasts::new(2, order);
    pasts.add(&Matrix::from_vec(from.len(), 2, [from, to].concat()));
    pasts.causality(0, 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::Stream;
    use crate::testing::test;

    #[test]
    fn y_drives_x_by_a_half_and_not_the_other_way() {
        let [x, y, _] = driven_series(0.65, 100_000, &mut Random::new(1, Stream::Trial));
        assert!((granger(&y, &x, 4) - 0.50).abs() < 0.015 && granger(&x, &y, 4) < 0.01);
    }

    #[test]
    fn a_delayed_copy_in_noise_matches_the_closed_form() {
        let draws = Random::new(2, Stream::Trial).normal_matrix(50_000, 2);
        let copy: Vec<f64> =
            (0..50_000).map(|t: usize| 2.0 * draws[(t.saturating_sub(1), 0)] + draws[(t, 1)]).collect();
        assert!((granger(draws.column(0).as_slice(), &copy, 4) - 5f64.ln()).abs() < 0.03);
    }
}
