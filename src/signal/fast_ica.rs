//! Symmetric FastICA with `g = tanh`. Sphered data `z` are turned until the rows of `B z` are independent:
//!
//! `B ← E[g(Bz) zᵀ] − diag(E[g′(Bz)]) B`, then `B ← (BBᵀ)^(−1/2) B`.
//!
//! Hyvärinen, IEEE Trans. Neural Netw. 10 (1999) 626.

use wide::f64x4;

use crate::error::Result;
use crate::math::{Eigen, Matrix, gram, product};

/// Of every element, four at a time: one by one it takes most of the method's time.
fn tanh(mut values: Matrix) -> Matrix {
    let (fours, rest) = values.as_mut_slice().as_chunks_mut::<4>();
    fours.iter_mut().for_each(|four| *four = f64x4::from(*four).tanh().to_array());
    rest.iter_mut().for_each(|value| *value = value.tanh());
    values
}

/// The rotation that makes the rows of `white` (components x samples, uncorrelated, of unit power) independent.
pub fn rotation(white: &Matrix) -> Result<Matrix> {
    let count = white.nrows();
    let samples = white.ncols() as f64;
    let transposed = white.transpose();
    // The principal components are the start, so no random numbers are needed.
    let mut rotation = Matrix::identity(count, count);
    for _ in 0..200 {
        let squashed = tanh(product(&rotation, white));
        let slopes = squashed.map(|value| 1.0 - value * value).column_mean();
        let moved = product(&squashed, &transposed) / samples - Matrix::from_diagonal(&slopes) * &rotation;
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
