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

/// So many whole steps, and then as many half steps as it takes, up to the most in all.
const WHOLE_STEPS: usize = 200;
const MOST_STEPS: usize = 700;
/// A component whose `E[y g(y)] − E[g′(y)]` is under this many standard errors is Gaussian. Any turn among such
/// components is as good as any other, so they never settle, and need not.
const GAUSSIAN: f64 = 8.0;
/// `1 − cos` of the turn in one step.
const SETTLED: f64 = 1e-4;

pub struct Unmixed {
    /// It makes the rows independent.
    pub rotation: Matrix,
    /// The components that are not Gaussian, and still moved in the last step.
    pub unsettled: Vec<usize>,
}

/// `(BBᵀ)^(−1/2) B`; `None` if the rows have fallen together.
fn orthonormal(rows: &Matrix) -> Result<Option<Matrix>> {
    let (eigen, count) = (Eigen::of(gram(rows))?, rows.nrows());
    Ok((eigen.rank(1e-14) == count)
        .then(|| &eigen.vectors * eigen.scaled_rows(count, |value| value.sqrt().recip()) * rows))
}

/// `white` is components x samples, uncorrelated and of unit power.
pub fn unmix(white: &Matrix) -> Result<Unmixed> {
    let count = white.nrows();
    let samples = white.ncols() as f64;
    let transposed = white.transpose();
    // The principal components are the start, so no random numbers are needed.
    let mut unmixed = Unmixed { rotation: Matrix::identity(count, count), unsettled: vec![] };
    for step in 0..MOST_STEPS {
        let rotation = &unmixed.rotation;
        // Samples x components.
        let mut squashed = product(&transposed, &rotation.transpose());
        squashed.as_mut_slice().iter_mut().for_each(|value| *value = tanh(*value));
        let slope = |values: &[f64]| 1.0 - dot(values, values) / samples;
        let slopes = Vector::from_fn(count, |component, _| slope(squashed.column(component).as_slice()));
        let moved = product(white, &squashed).transpose() / samples - Matrix::from_diagonal(&slopes) * rotation;
        let Some(mut next) = orthonormal(&moved)? else { break };
        let cosines = (&next * rotation.transpose()).diagonal();
        // For a Gaussian component, that difference has a standard deviation of about 0.3 in each sample.
        let is_gaussian = |at: usize| moved.row(at).dot(&rotation.row(at)).abs() < GAUSSIAN * 0.3 / samples.sqrt();
        let unsettled: Vec<usize> =
            (0..count).filter(|&at| cosines[at].abs() < 1.0 - SETTLED && !is_gaussian(at)).collect();
        if step >= WHOLE_STEPS {
            // Whole steps can swing between two rotations for ever.
            let halfway = rotation + Matrix::from_diagonal(&cosines.map(f64::signum)) * &next;
            next = orthonormal(&halfway)?.unwrap_or(next);
        }
        unmixed = Unmixed { rotation: next, unsettled };
        if cosines.amin() > 1.0 - 1e-9 || (step + 1 >= WHOLE_STEPS && unmixed.unsettled.is_empty()) {
            break;
        }
    }
    Ok(unmixed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::testing::test;

    /// Each row of `sources` is found again, if it is among the first `count`.
    fn assert_unmixed(sources: &Matrix, count: usize) {
        let mixed = Random::new(2, Stream::Trial).normal_matrix(sources.nrows(), sources.nrows()) * sources;
        let eigen = Eigen::of(gram(&mixed) / mixed.ncols() as f64).unwrap();
        let white = eigen.scaled_rows(mixed.nrows(), |value| value.sqrt().recip()) * mixed;
        let Unmixed { rotation, unsettled } = unmix(&white).unwrap();
        assert_eq!(unsettled, [0usize; 0]);
        let found = rotation * white / (sources.ncols() as f64).sqrt();
        for source in sources.row_iter().take(count) {
            assert!((&found * source.normalize().transpose()).amax() > 0.98);
        }
    }

    #[test]
    fn gaussian_components_need_not_settle_for_the_others_to_be_found() {
        for seed in 0..3 {
            let mut sources = Random::new(seed, Stream::Trial).normal_matrix(8, 2000);
            sources.rows_mut(0, 3).apply(|value| *value = value.powi(3));
            assert_unmixed(&sources, 3);
        }
    }

    #[test]
    fn tanh_is_the_librarys() {
        for x in (-4000..4000).map(|step| f64::from(step) / 100.0).chain([1e-9, 1e300, f64::NEG_INFINITY]) {
            assert!((super::tanh(x) - x.tanh()).abs() < 1e-13, "{x}");
        }
    }
}
