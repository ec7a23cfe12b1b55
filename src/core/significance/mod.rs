//! Tests of whether data hold anything but noise. Each gives a p-value: how often noise alone gives as much, anywhere
//! in the head and at any of the times that were searched. docs/trust.md says which data get which test.

mod flips;
mod patterns;
mod power;
mod response;
mod spectrum;
#[cfg(test)]
mod tests;

pub use patterns::BrainPatterns;
pub use power::PowerChanges;
pub use response::{Bins, Response};
pub use spectrum::{Background, dominance};

use crate::core::error::Result;
use crate::core::math::{Eigen, Matrix, stats};

/// An answer is `clear` under this p-value.
pub const CLEAR: f64 = 0.01;

/// Under this one, a moment is worth looking at, though it may not be clear.
pub const HINT: f64 = 0.1;

/// With fewer parts, even the one in which all signs agree is too likely.
pub const LEAST_PARTS: usize = 12;

/// More parts than this are summed in groups, so that memory does not grow with them.
const MOST_PARTS: usize = 256;

/// The p-value of the best of several tests, by Šidák's correction.
pub fn best_of(p_values: &[f64]) -> f64 {
    stats::in_any_of(p_values.len().max(1) as f64, p_values.iter().copied().fold(1.0, f64::min))
}

/// `(C + εI)^(−1/2)` as rows, where `loading` gives `ε` from the eigenvalues of `C`.
pub fn whitening(covariance: Matrix, loading: impl Fn(&Eigen) -> f64) -> Result<Matrix> {
    let eigen = Eigen::of(covariance)?;
    let loading = loading(&eigen);
    Ok(eigen.scaled_rows(eigen.values.len(), |value| stats::ratio(1.0, (value.max(0.0) + loading).sqrt())))
}
