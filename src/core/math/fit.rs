//! Small nonlinear least-squares problems, and large linear ones.

use super::{Mat3, Matrix, Vec3, Vector, add_product, product};
use crate::core::error::{Error, Result};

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
pub async fn solve_in_blocks(mut a: Matrix, b: &Matrix, progress: impl AsyncFn(f64) -> Result<()>) -> Result<Matrix> {
    let size = a.nrows();
    // A pivot is inverted slowly, and a product is fast only if it is deep.
    let length = (size / 16).clamp(24, 128);
    let mut solution = b.clone();
    let blocks: Vec<_> = (0..size).step_by(length).map(|start| start..size.min(start + length)).collect();
    for block in &blocks {
        progress(1.0 - (1.0 - block.start as f64 / size as f64).powi(3)).await?;
        let pivot = a.view_range(block.clone(), block.clone()).into_owned().try_inverse();
        let pivot = pivot.ok_or_else(|| {
            Error::data("The head's surfaces give no solution. Check that they are closed and do not touch.")
        })?;
        let less_below = -a.view_range(block.end.., block.clone());
        for (matrix, first) in [(&mut a, block.end), (&mut solution, 0)] {
            let rows = product(&pivot, matrix.view_range(block.clone(), first..));
            add_product(matrix, [block.end, first], less_below.as_view(), rows.as_view());
            matrix.view_range_mut(block.clone(), first..).copy_from(&rows);
        }
    }
    for block in blocks.iter().rev() {
        let less_known = -solution.rows_range(block.clone());
        add_product(&mut solution, [0, 0], a.view_range(..block.start, block.clone()), less_known.as_view());
    }
    Ok(solution)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream, spiral_cap};
    use crate::testing::test;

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
