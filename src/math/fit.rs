//! Small nonlinear least-squares problems, and large linear ones.

use nalgebra::{DMatrixView, DMatrixViewMut};

use super::{Mat3, Matrix, Vec3, Vector, product};
use crate::error::{Error, Result};

/// Levenberg–Marquardt with forward differences of size `step`; it stops when a move is smaller than that.
/// `residuals` gets several candidates at once, and gives `None` for one that is not allowed.
pub fn least_squares(mut best: Vector, step: f64, residuals: impl Fn(&[Vector]) -> Vec<Option<Vector>>) -> Vector {
    let size = best.len();
    let one = |candidate: &Vector| residuals(std::slice::from_ref(candidate)).pop().flatten();
    let Some(mut current) = one(&best) else { return best };
    let mut damping = 1e-3;
    for _ in 0..100 {
        let nudged: Vec<Vector> =
            (0..size).map(|at| &best + Vector::from_fn(size, |row, _| if row == at { step } else { 0.0 })).collect();
        // A parameter at the edge of what is allowed can only be probed backwards.
        let slope = |(forward, at): (Option<Vector>, &Vector)| match forward {
            Some(forward) => (forward - &current) / step,
            None => one(&(&best * 2.0 - at)).map_or(&current * 0.0, |backward| (&current - backward) / step),
        };
        let jacobian =
            Matrix::from_columns(&residuals(&nudged).into_iter().zip(&nudged).map(slope).collect::<Vec<_>>());
        let (normal, gradient) = (jacobian.tr_mul(&jacobian), jacobian.tr_mul(&current));
        loop {
            let damped = &normal + Matrix::identity(size, size) * damping * normal.trace();
            let Some(change) = damped.lu().solve(&gradient).filter(|change| change.norm() > step) else { return best };
            let candidate = &best - change;
            if let Some(better) = one(&candidate).filter(|residual| residual.norm_squared() < current.norm_squared()) {
                (best, current, damping) = (candidate, better, (damping / 10.0).max(1e-12));
                break;
            }
            damping *= 5.0;
        }
    }
    best
}

/// The centre and radius that minimise `Σ weight · (‖point − centre‖ − radius)²`. `None` if the points are flat or few.
pub fn fit_sphere(points: &[Vec3], weights: &[f64]) -> Option<(Vec3, f64)> {
    type Normal = (nalgebra::Matrix4<f64>, nalgebra::Vector4<f64>);
    let solve = |row: &dyn Fn(&Vec3) -> (nalgebra::Vector4<f64>, f64)| {
        let (normal, right) =
            points.iter().zip(weights).fold(Normal::default(), |(normal, right), (point, &weight)| {
                let (row, value) = row(point);
                (normal + row * row.transpose() * weight, right + row * value * weight)
            });
        normal.lu().solve(&right)
    };
    // The algebraic fit is linear, and starts Gauss–Newton close enough.
    let mut sphere = solve(&|point| ((point * 2.0).push(1.0), point.norm_squared()))?;
    for _ in 0..8 {
        let center = sphere.xyz();
        sphere = solve(&|point| {
            let outward = (point - center).normalize();
            (outward.push(1.0), outward.dot(point))
        })?;
    }
    (points.len() >= 4 && sphere.norm() < 1.0).then(|| (sphere.xyz(), sphere.w))
}

/// The rotation `R` that minimises `Σ ‖R · from − to‖²`. Kabsch, Acta Crystallogr. A 32 (1976) 922.
pub fn best_rotation(from: &[Vec3], to: &[Vec3]) -> Mat3 {
    let products: Mat3 = from.iter().zip(to).map(|(from, to)| to * from.transpose()).sum();
    let found = products.try_svd(true, true, f64::EPSILON, 200);
    let Some((left, right)) = found.and_then(|found| found.u.zip(found.v_t)) else { return Mat3::identity() };
    left * Mat3::from_diagonal(&Vec3::new(1.0, 1.0, (left * right).determinant().signum())) * right
}

/// Solves `A X = B` by block elimination, so that nearly all the work is matrix products and `progress` is heard often.
/// It pivots only within blocks, which suits matrices with a strong diagonal.
pub async fn solve_in_blocks(a: Matrix, b: &Matrix, progress: impl AsyncFn(f64) -> Result<()>) -> Result<Matrix> {
    const BLOCK: usize = 96;
    let size = a.nrows();
    let mut both = a.insert_columns(size, b.ncols(), 0.0);
    both.columns_range_mut(size..).copy_from(b);
    let blocks: Vec<_> = (0..size).step_by(BLOCK).map(|start| start..size.min(start + BLOCK)).collect();
    for block in &blocks {
        progress(1.0 - (1.0 - block.start as f64 / size as f64).powi(3)).await?;
        let pivot = both.view_range(block.clone(), block.clone()).into_owned().try_inverse();
        let pivot = pivot.ok_or_else(|| {
            Error::data("The head's surfaces give no solution. Check that they are closed and do not touch.")
        })?;
        let (rows, below) = (
            product(&pivot, both.view_range(block.clone(), block.end..)),
            both.view_range(block.end.., block.clone()).into_owned(),
        );
        subtract_product(both.view_range_mut(block.end.., block.end..), below.as_view(), &rows);
        both.view_range_mut(block.clone(), block.end..).copy_from(&rows);
    }
    let mut solution = both.columns_range(size..).into_owned();
    for block in blocks.iter().rev() {
        let known = solution.rows_range(block.clone()).into_owned();
        let above = both.view_range(..block.start, block.clone());
        subtract_product(solution.rows_range_mut(..block.start), above, &known);
    }
    Ok(solution)
}

/// A band of columns at a time, so that the product is never held whole.
fn subtract_product(mut from: DMatrixViewMut<'_, f64>, left: DMatrixView<'_, f64>, right: &Matrix) {
    const BAND: usize = 256;
    for start in (0..right.ncols()).step_by(BAND) {
        let width = BAND.min(right.ncols() - start);
        let mut band = from.columns_mut(start, width);
        band -= product(left, right.columns(start, width));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream, spiral_cap};

    #[test]
    fn least_squares_goes_down_rosenbrocks_valley() {
        let residual = |at: &Vector| Some(Vector::from(vec![10.0 * (at[1] - at[0] * at[0]), 1.0 - at[0]]));
        let found =
            least_squares(Vector::from(vec![-1.2, 1.0]), 1e-8, |candidates| candidates.iter().map(residual).collect());
        assert!(found.add_scalar(-1.0).amax() < 1e-5);
    }

    #[test]
    fn a_cap_gives_back_its_sphere_and_a_plane_none() {
        let center = Vec3::new(0.01, -0.02, 0.04);
        let (found, radius) =
            fit_sphere(&spiral_cap(30, 1.0).map(|unit| center + unit * 0.09).collect::<Vec<_>>(), &[1.0; 30]).unwrap();
        assert!((found - center).norm() < 1e-12 && (radius - 0.09).abs() < 1e-12);
        assert!(
            fit_sphere(&spiral_cap(30, 1.0).map(|unit| unit.xy().push(0.0)).collect::<Vec<_>>(), &[1.0; 30]).is_none()
        );
    }

    #[test]
    fn block_elimination_solves() {
        let mut random = Random::new(1, Stream::Trial);
        let (a, x) = (random.normal_matrix(250, 250) + Matrix::identity(250, 250) * 30.0, random.normal_matrix(250, 7));
        let found = pollster::block_on(solve_in_blocks(a.clone(), &(a * &x), async |_| Ok(()))).unwrap();
        assert!((found - x).amax() < 1e-10);
    }
}
