//! Only sources near the sensors reach the high degrees. So the leading time courses `z = F α` of those degrees belong
//! to superficial sources, and their share of all coefficients is found by regression: `⟨α zᵀ⟩ ⟨z zᵀ⟩⁻¹ z`.
//! A deep source that is correlated with `z` is taken along.

use super::Basis;
use super::harmonics::n_terms;
use crate::core::error::Result;
use crate::core::math::{Eigen, Matrix, gram};

/// The superficial share of `coefficients` (terms x any), by a regression learnt from `recorded` (terms x samples).
pub fn superficial_part(
    basis: &Basis,
    recorded: &Matrix,
    from_degree: usize,
    components: usize,
    coefficients: &Matrix,
) -> Result<Matrix> {
    let high = n_terms(from_degree - 1)..;
    // The fit amplifies noise far more in some terms than in others, so they are whitened before they compete.
    let noise = Eigen::of(gram(&basis.noise_pickup().rows_range(high.clone()).into_owned()))?;
    let whiten = noise.scaled_rows(noise.rank(1e-12), |value| value.sqrt().recip());

    let courses = Eigen::of(gram(&(&whiten * recorded.rows_range(high.clone()))))?;
    // Scaled so that the time courses are orthonormal, which makes the regression a plain product.
    let extract = courses.scaled_rows(components.min(courses.rank(1e-12)), |value| value.sqrt().recip()) * whiten;
    let patterns = recorded * (&extract * recorded.rows_range(high.clone())).transpose();
    Ok(patterns * (extract * coefficients.rows_range(high)))
}
