//! The algebra of `small` on plain matrices of one, two or three rows: a point's own directions.

use super::Matrix;
use super::small::{self, padded};

/// Zero along any direction where the matrix is.
pub fn inverse(matrix: &Matrix) -> Matrix {
    small::corner(&small::inverse(&padded(matrix)), matrix.nrows())
}

pub fn root(matrix: &Matrix) -> Matrix {
    small::corner(&small::root(&padded(matrix)), matrix.nrows())
}

pub fn inverse_root(matrix: &Matrix) -> Matrix {
    small::corner(&small::inverse_root(&padded(matrix)), matrix.nrows())
}

/// The greatest `ηᵀAη / ηᵀBη`, and its `η` as a column of length 1.
pub fn top_ratio(numerator: &Matrix, denominator: &Matrix) -> (f64, Matrix) {
    let (ratio, direction) = small::top_ratio(&padded(numerator), &padded(denominator));
    let unit = direction.try_normalize(0.0).unwrap_or_default();
    (ratio, Matrix::from_column_slice(numerator.nrows(), 1, &unit.as_slice()[..numerator.nrows()]))
}
