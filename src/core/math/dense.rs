//! Decompositions of channel-sized matrices.

use super::{Matrix, Vector, gram, product, stats, tridiagonal};
use crate::core::error::{Error, Result};

/// `A = vectors · diag(values) · vectorsᵀ`, largest value first.
#[derive(Clone)]
pub struct Eigen {
    pub values: Vector,
    pub vectors: Matrix,
}

impl Eigen {
    pub fn of(symmetric: Matrix) -> Result<Self> {
        let size = symmetric.nrows();
        if symmetric.iter().any(|value| !value.is_finite()) {
            return Err(Error::data(
                "The numbers in the data are too large or not finite. Check the units and the channels.",
            ));
        }
        let (values, vectors) = tridiagonal::eigen(symmetric);
        let order = stats::ranked(0..size, |at| values[at]);
        Ok(Self { values: values.select_rows(&order), vectors: vectors.select_columns(&order) })
    }

    /// How many values exceed `tolerance` times the largest.
    pub fn rank(&self, tolerance: f64) -> usize {
        self.values.iter().take_while(|&&value| value > 0.0 && value > tolerance * self.values[0]).count()
    }

    /// How many leading values it takes to hold `share` of their sum.
    pub fn count_holding(&self, share: f64) -> usize {
        let sums_before = self.values.iter().scan(0.0, |sum, value| Some(std::mem::replace(sum, *sum + value)));
        let wanted = share * self.values.sum();
        sums_before.take_while(|&sum| sum < wanted).count()
    }

    /// `(A + loading · I)⁻¹`.
    pub fn loaded_inverse(&self, loading: f64) -> Matrix {
        product(&self.vectors, &self.scaled_rows(self.values.len(), |value| (value.max(0.0) + loading).recip()))
    }

    pub fn leading(&self, count: usize) -> Matrix {
        self.vectors.columns(0, count).into_owned()
    }

    /// The leading `count` vectors as rows, each times `gain(value)`.
    pub fn scaled_rows(&self, count: usize, gain: impl Fn(f64) -> f64) -> Matrix {
        let gains: Vec<f64> = self.values.iter().take(count).map(|&value| gain(value)).collect();
        Matrix::from_fn(count, self.vectors.nrows(), |row, column| self.vectors[(column, row)] * gains[row])
    }
}

/// The lower triangular `X` with `XᵀX = A⁻¹`, which is the inverse of Cholesky's factor. `None` unless `A` is positive
/// definite. It goes by halves, so that nearly all the work is products.
pub fn inverse_factor(positive: &Matrix) -> Option<Matrix> {
    let (size, half) = (positive.nrows(), positive.nrows() / 2);
    if size <= 24 {
        return positive.clone().cholesky()?.unpack().solve_lower_triangular(&Matrix::identity(size, size));
    }
    let first = inverse_factor(&positive.view_range(..half, ..half).into_owned())?;
    let coupling = product(positive.view_range(half.., ..half), &first.transpose());
    let second = inverse_factor(&(positive.view_range(half.., half..) - gram(&coupling)))?;
    let mut factor = Matrix::zeros(size, size);
    factor.view_range_mut(half.., ..half).copy_from(&-product(&second, &product(&coupling, &first)));
    factor.view_range_mut(..half, ..half).copy_from(&first);
    factor.view_range_mut(half.., half..).copy_from(&second);
    Some(factor)
}

/// Orthonormal columns with the span of `columns`, less the directions whose singular value is under `tolerance`
/// times the largest.
pub fn orthonormal_span(columns: &Matrix, tolerance: f64) -> Result<Matrix> {
    let eigen = Eigen::of(columns.tr_mul(columns))?;
    let rank = eigen.rank(tolerance * tolerance);
    Ok(columns * eigen.scaled_rows(rank, |value| value.sqrt().recip()).transpose())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::testing::test;

    #[test]
    fn eigenvalues_are_sorted_and_rebuild_the_matrix() {
        let factor = Random::new(1, Stream::Trial).normal_matrix(150, 20);
        let matrix = gram(&factor);
        assert!((&matrix - &factor * factor.transpose()).amax() < 1e-12);
        let eigen = Eigen::of(matrix.clone()).unwrap();
        assert!(eigen.values.as_slice().is_sorted_by(|a, b| a >= b));
        assert_eq!(eigen.rank(1e-10), 20);
        assert!((gram(&eigen.scaled_rows(20, f64::sqrt).transpose()) - matrix).amax() < 1e-9);
    }

    #[test]
    fn the_inverse_factor_whitens_and_refuses_what_is_not_positive() {
        for size in [1, 24, 25, 101] {
            let mut matrix = gram(&Random::new(1, Stream::Trial).normal_matrix(size, size + 5));
            let factor = inverse_factor(&matrix).unwrap();
            assert!((&factor * &matrix * factor.transpose() - Matrix::identity(size, size)).amax() < 1e-10);
            assert_eq!(factor, factor.lower_triangle());
            matrix[(size - 1, size - 1)] = -1.0;
            assert!(inverse_factor(&matrix).is_none());
        }
    }

    #[test]
    fn a_matrix_with_nan_is_refused() {
        assert!(Eigen::of(Matrix::from_element(3, 3, f64::NAN)).is_err());
    }

    #[test]
    fn a_span_drops_repeated_columns() {
        let columns = Random::new(2, Stream::Trial).normal_matrix(10, 2).select_columns(&[0, 1, 0]);
        let span = orthonormal_span(&columns, 1e-6).unwrap();
        assert_eq!(span.ncols(), 2);
        assert!((&span * span.tr_mul(&columns) - columns).amax() < 1e-12);
    }
}
