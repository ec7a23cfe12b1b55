//! Symmetric FastICA with `g = tanh`. Sphered data `z` are turned until the rows of `B z` are independent:
//!
//! `B ← E[g(Bz) zᵀ] − diag(E[g′(Bz)]) B`, then `B ← (BBᵀ)^(−1/2) B`.
//!
//! Hyvärinen, IEEE Trans. Neural Netw. 10 (1999) 626.

use crate::core::error::Result;
use crate::core::math::lanewise::dot;
use crate::core::math::{Eigen, Matrix, Vector, gram, product};

/// To 10⁻¹³, without a branch, so that it runs in SIMD: the library's takes most of the method's time. `e²ˣ` is the 64th
/// power of Padé's approximant `p/q`.
fn tanh(x: f64) -> f64 {
    let u = x.clamp(-18.0, 18.0) / 32.0;
    let square = u * u;
    let even = 1.0 + square * (5.0 / 44.0 + square * (1.0 / 792.0 + square * (1.0 / 665_280.0)));
    let odd = u * (0.5 + square * (1.0 / 66.0 + square * (1.0 / 15_840.0)));
    let [p, q] = [even + odd, even - odd].map(|base| (0..6).fold(base, |power, _| power * power));
    (p - q) / (p + q)
}

/// The rotation that makes the rows of `white` (components x samples, uncorrelated, of unit power) independent.
pub fn rotation(white: &Matrix) -> Result<Matrix> {
    let count = white.nrows();
    let samples = white.ncols() as f64;
    let transposed = white.transpose();
    // The principal components are the start, so no random numbers are needed.
    let mut rotation = Matrix::identity(count, count);
    for _ in 0..200 {
        // Samples x components.
        let mut squashed = product(&transposed, &rotation.transpose());
        squashed.as_mut_slice().iter_mut().for_each(|value| *value = tanh(*value));
        let slope = |values: &[f64]| 1.0 - dot(values, values) / samples;
        let slopes = Vector::from_fn(count, |component, _| slope(squashed.column(component).as_slice()));
        let moved = product(white, &squashed).transpose() / samples - Matrix::from_diagonal(&slopes) * &rotation;
        let eigen = Eigen::of(gram(&moved))?;
        if eigen.rank(1e-14) < count {
            break;
        }
        let next = &eigen.vectors * eigen.scaled_rows(count, |value| value.sqrt().recip()) * moved;
        let settled = (&next * rotation.transpose()).diagonal().amin() > 1.0 - 1e-9;
        rotation = next;
        if settled {
            break;
        }
    }
    Ok(rotation)
}

#[cfg(test)]
mod tests {
    use crate::testing::test;
    #[test]
    fn tanh_is_the_librarys() {
        for x in (-4000..4000).map(|step| f64::from(step) / 100.0).chain([1e-9, 1e300, f64::NEG_INFINITY]) {
            assert!((super::tanh(x) - x.tanh()).abs() < 1e-13, "{x}");
        }
    }
}
