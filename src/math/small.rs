//! Symmetric 3 x 3 algebra, run once a voxel. A voxel with fewer directions pads with zeros.

use super::{Mat3, Matrix, Vec3};

/// Eigenvalues under this share of the largest are the squared rounding error of an f32 lead field.
const SILENT: f64 = 1e-13;

/// Eigenvalues (unsorted) and vectors by Jacobi rotations, which finish a padded 2 x 2 in one step.
fn eigen(matrix: &Mat3) -> (Vec3, Mat3) {
    let mut a = *matrix;
    let mut vectors = Mat3::identity();
    for _ in 0..12 {
        let mut rotated = false;
        for (p, q, r) in [(0, 1, 2), (0, 2, 1), (1, 2, 0)] {
            let off = a[(p, q)];
            if off * off <= 1e-30 * (a[(p, p)] * a[(q, q)]).abs() {
                continue;
            }
            rotated = true;
            let theta = (a[(q, q)] - a[(p, p)]) / (2.0 * off);
            let tan = theta.signum() / (theta.abs() + (theta * theta + 1.0).sqrt());
            let cos = (tan * tan + 1.0).sqrt().recip();
            let turn = |x: f64, y: f64| (cos * (x - tan * y), cos * (y + tan * x));
            a[(p, p)] -= tan * off;
            a[(q, q)] += tan * off;
            (a[(p, q)], a[(q, p)]) = (0.0, 0.0);
            (a[(r, p)], a[(r, q)]) = turn(a[(r, p)], a[(r, q)]);
            (a[(p, r)], a[(q, r)]) = (a[(r, p)], a[(r, q)]);
            for row in 0..3 {
                (vectors[(row, p)], vectors[(row, q)]) = turn(vectors[(row, p)], vectors[(row, q)]);
            }
        }
        if !rotated {
            break;
        }
    }
    (a.diagonal(), vectors)
}

/// `function` of a positive semi-definite matrix, zero on its null space.
fn apply(matrix: &Mat3, function: impl Fn(f64) -> f64) -> Mat3 {
    let (values, vectors) = eigen(matrix);
    let floor = SILENT * values.max().max(0.0);
    let mapped = values.map(|value| if value > floor { function(value) } else { 0.0 });
    vectors * Mat3::from_diagonal(&mapped) * vectors.transpose()
}

pub fn inverse(matrix: &Mat3) -> Mat3 {
    apply(matrix, f64::recip)
}

/// Filled up with zeros.
pub fn padded(matrix: &Matrix) -> Mat3 {
    Mat3::from_fn(|row, column| matrix.get((row, column)).copied().unwrap_or(0.0))
}

/// Without its padding.
pub fn corner(matrix: &Mat3, size: usize) -> Matrix {
    Matrix::from_fn(size, size, |a, b| matrix[(a, b)])
}

pub fn inverse_root(matrix: &Mat3) -> Mat3 {
    apply(matrix, |value| value.sqrt().recip())
}

pub fn root(matrix: &Mat3) -> Mat3 {
    apply(matrix, f64::sqrt)
}

/// The largest eigenvalue and its unit vector.
pub fn top(matrix: &Mat3) -> (f64, Vec3) {
    let (values, vectors) = eigen(matrix);
    let (index, value) = values.argmax();
    (value, vectors.column(index).into_owned())
}

/// The unit vector, of either sign, along which `columns` (3 x any) have most power.
pub fn main_direction(columns: &Matrix) -> Vec3 {
    top(&Mat3::from_fn(|a, b| columns.row(a).dot(&columns.row(b)))).1
}

/// The greatest `ηᵀAη / ηᵀBη` and its `η`, scaled so that `ηᵀBη = 1`. Zero where `B` is.
pub fn top_ratio(numerator: &Mat3, denominator: &Mat3) -> (f64, Vec3) {
    let scale = inverse_root(denominator);
    let (value, direction) = top(&(scale * numerator * scale));
    (value.max(0.0), scale * direction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    fn positive(random: &mut Random, rank: usize) -> Mat3 {
        let factor = Mat3::from_fn(|row, _| if row < rank { random.normal() } else { 0.0 });
        factor * factor.transpose()
    }

    #[test]
    fn jacobi_agrees_with_nalgebra() {
        let mut random = Random::new(3, Stream::Trial);
        for trial in 0..300 {
            let matrix = positive(&mut random, 1 + trial % 3);
            assert!((top(&matrix).0 - matrix.symmetric_eigenvalues().max()).abs() < 1e-12 * matrix.amax());
            assert!((matrix * inverse(&matrix) * matrix - matrix).amax() < 1e-8 * matrix.amax());
        }
    }

    #[test]
    fn no_direction_beats_the_top_ratio() {
        let mut random = Random::new(4, Stream::Trial);
        let (a, b) = (positive(&mut random, 3), positive(&mut random, 3));
        let ratio = |eta: Vec3| eta.dot(&(a * eta)) / eta.dot(&(b * eta));
        let (best, direction) = top_ratio(&a, &b);
        assert!((ratio(direction) - best).abs() < 1e-9 * best);
        assert!((0..1000).all(|_| ratio(random.direction()) <= best));
        assert_eq!(top_ratio(&a, &Mat3::zeros()).0, 0.0);
    }
}
