//! The symmetric eigenproblem. Householder's reflections make the matrix tridiagonal (Golub and Van Loan, Matrix
//! Computations, section 8.3), and `secular` solves that. docs/performance.md says why no library does it.

use super::lanewise::dot;
use super::secular::{self, NOTHING};
use super::{Matrix, Vector, add_product, product, widest};

/// Reflections that are undone at once, by products.
const BLOCK: usize = 32;

/// The values, unsorted, and their vectors. Only the lower triangle is used.
pub fn eigen(mut matrix: Matrix) -> (Vector, Matrix) {
    let size = matrix.nrows();
    let scale = matrix.amax().max(f64::MIN_POSITIVE);
    matrix /= scale;
    let (mut diagonal, beside) = widest(
        #[inline(always)]
        || reduce(matrix.as_mut_slice(), size),
    );
    let mut vectors = secular::solve(&mut diagonal, &beside);
    for first in (0..size.saturating_sub(1)).step_by(BLOCK).rev() {
        let mut reflections = matrix.view_range(first + 1.., first..(first + BLOCK).min(size - 1)).into_owned();
        reflections.fill_upper_triangle(0.0, 1);
        // One after another they are I − V T Vᵀ, where T⁻¹ is the upper triangle of VᵀV with a diagonal of ones.
        let rows = reflections.transpose();
        let mut overlaps = product(&rows, &reflections);
        overlaps.fill_diagonal(1.0);
        let mixing = overlaps.solve_upper_triangular_unchecked(&-Matrix::identity(rows.nrows(), rows.nrows()));
        let along = product(&product(&mixing, &rows), vectors.rows_range(first + 1..));
        add_product(&mut vectors, [first + 1, 0], reflections.as_view(), along.as_view());
    }
    (Vector::from(diagonal) * scale, vectors)
}

/// The tridiagonal's diagonal, and the entries beside it. Under the matrix's own diagonal, each column is left with the
/// `v` of its reflection `I − vvᵀ`.
#[inline(always)]
fn reduce(matrix: &mut [f64], size: usize) -> (Vec<f64>, Vec<f64>) {
    let (mut diagonal, mut beside) = (vec![0.0; size], vec![0.0; size]);
    for done in 0..size {
        let (column, rest) = matrix[done * size..].split_at_mut(size);
        diagonal[done] = column[done];
        let v = &mut column[done + 1..];
        let length = dot(v, v).sqrt();
        if length < NOTHING {
            v.fill(0.0);
            continue;
        }
        beside[done] = -length.copysign(v[0]);
        v[0] -= beside[done];
        let factor = (length * v[0].abs()).sqrt().recip();
        v.iter_mut().for_each(|value| *value *= factor);

        // The rest A becomes A − vwᵀ − wvᵀ, with w = Av − (vᵀAv / 2) v.
        let mut w = vec![0.0; v.len()];
        for (at, column) in rest.chunks_exact(size).enumerate() {
            let (lower, along) = (&column[done + 1 + at..], v[at]);
            w[at] += dot(lower, &v[at..]);
            w[at + 1..].iter_mut().zip(&lower[1..]).for_each(|(w, entry)| *w += entry * along);
        }
        let half = dot(v, &w) / 2.0;
        w.iter_mut().zip(&*v).for_each(|(w, v)| *w -= half * v);
        for (at, column) in rest.chunks_exact_mut(size).enumerate() {
            let (own_v, own_w) = (v[at], w[at]);
            let lower = column[done + 1 + at..].iter_mut();
            lower.zip(v[at..].iter().zip(&w[at..])).for_each(|(entry, (v, w))| *entry -= v * own_w + w * own_v);
        }
    }
    (diagonal, beside)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream, gram};
    use crate::testing::test;

    #[test]
    fn vectors_are_orthonormal_and_rebuild_low_rank_graded_and_clustered_matrices() {
        let mut random = Random::new(1, Stream::Trial);
        for size in (1..40).chain([65, 70, 150]) {
            let square = random.normal_matrix(size, size);
            let graded = |falling: bool| {
                let levels = Vector::from_fn(size, |at, _| 0.3f64.powi(if falling { at } else { size - at } as i32));
                gram(&(Matrix::from_diagonal(&levels) * &square))
            };
            let wilkinson =
                |a: usize, b: usize| if a == b { a.abs_diff(size / 2) } else { (a.abs_diff(b) == 1).into() };
            let kinds = [
                &square + square.transpose(),
                gram(&random.normal_matrix(size, 2)) * 1e-200,
                gram(&random.normal_matrix(size, 1)) * 1e150 + Matrix::identity(size, size) * 1e150,
                Matrix::from_fn(size, size, |a, b| wilkinson(a, b) as f64),
                Matrix::from_fn(size, size, |a, b| f64::from(a + b == size - 1)),
                Matrix::from_element(size, size, 1.0),
                Matrix::identity(size, size),
                Matrix::zeros(size, size),
                graded(true),
                graded(false),
            ];
            for (kind, matrix) in kinds.into_iter().enumerate() {
                let (values, vectors) = eigen(matrix.clone());
                let bound = 1e-12 * matrix.amax();
                assert!((vectors.tr_mul(&vectors) - Matrix::identity(size, size)).amax() < 1e-13, "{size} {kind}");
                assert!((&vectors * Matrix::from_diagonal(&values) * vectors.transpose() - &matrix).amax() <= bound);
                assert!(values.iter().chain(&vectors).all(|value| value.is_finite()));
            }
        }
    }
}
