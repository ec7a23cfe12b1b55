//! The noise covariance of one trial, from a quiet window in each.

use crate::error::{Error, Result};
use crate::math::{Matrix, gram};

/// Sums of products of noise samples, each window without its own mean.
pub struct NoiseEstimate {
    products: Matrix,
    degrees_of_freedom: usize,
}

impl NoiseEstimate {
    pub fn new(channels: usize) -> Self {
        Self { products: Matrix::zeros(channels, channels), degrees_of_freedom: 0 }
    }

    pub fn add(&mut self, mut window: Matrix) {
        let mean = window.column_mean();
        window.column_iter_mut().for_each(|mut sample| sample -= &mean);
        self.products += gram(&window);
        self.degrees_of_freedom += window.ncols().saturating_sub(1);
    }

    /// Correlations are shrunk by a tenth, or dropped where there are too few samples to know them.
    pub fn covariance(self, good: &[usize], notes: &mut Vec<String>) -> Result<Matrix> {
        let mut variances = good.iter().map(|&channel| self.products[(channel, channel)]);
        if self.degrees_of_freedom < 5 || !variances.all(|variance| variance > 0.0 && variance.is_finite()) {
            return Err(Error::setting(
                "noise_window_ms",
                "The noise window is too short, or a channel is flat or NaN in it. Widen or move it.",
            ));
        }
        let kept = if self.degrees_of_freedom >= 5 * good.len() { 0.9 } else { 0.0 };
        if kept == 0.0 {
            notes.push(format!(
                "The noise window has {} samples, too few for correlations between {} channels, so only their variances are used.",
                self.degrees_of_freedom + 1,
                good.len()
            ));
        }
        let mut covariance = Matrix::zeros(self.products.nrows(), self.products.nrows());
        for (a, b) in good.iter().flat_map(|&a| good.iter().map(move |&b| (a, b))) {
            let share = if a == b { 1.0 } else { kept };
            covariance[(a, b)] = self.products[(a, b)] / self.degrees_of_freedom as f64 * share;
        }
        Ok(covariance)
    }
}
