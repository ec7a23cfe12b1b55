//! LORETA's prior is `(Ω Δ² Ω)⁻¹`, with `Ω` the lead fields' norms and `Δ` the Laplacian of the source space.
//! Pascual-Marqui, Michel and Lehmann, Int. J. Psychophysiol. 18 (1994) 49.

use nalgebra::DMatrix;

use super::columns::Columns;
use crate::error::Result;
use crate::head::SourceSpace;
use crate::progress::Progress;

const TOLERANCE: f64 = 1e-4;
const MOST_STEPS: usize = 500;

fn dot(a: &DMatrix<f32>, b: &DMatrix<f32>) -> f64 {
    a.column_iter().zip(b.column_iter()).map(|(a, b)| f64::from(a.dot(&b))).sum()
}

/// `columns · Δ⁻¹` by conjugate gradients, where `Δ` is a point less the mean of its six neighbours. Past the edge of
/// a grid the current is zero. A closed surface has no edge, so there a little of the point itself is added.
pub async fn invert_laplacian(columns: Columns, space: &SourceSpace, progress: &dyn Progress) -> Result<Columns> {
    let neighbours: Vec<Vec<usize>> = (0..space.len()).map(|point| space.closest_neighbours(point)).collect();
    let own = if space.lattice().is_some() { 1.0 } else { 1.02 };
    let mut solution = columns.zeros();
    let mut direction = columns.clone();
    // `image` is Δ times `direction`.
    let mut image = columns.zeros();
    let mut residual = columns.matrix;
    let start = dot(&residual, &residual);
    let mut left = start;
    for _ in 0..MOST_STEPS {
        let done = (left / start).ln() / (TOLERANCE * TOLERANCE).ln();
        if start == 0.0 || done >= 1.0 {
            break;
        }
        progress.reached("Building the prior", done.max(0.0)).await?;
        for (point, target) in image.points_mut().enumerate() {
            target.iter_mut().zip(direction.point(point)).for_each(|(target, value)| *target = own * value);
            for &other in &neighbours[point] {
                target
                    .iter_mut()
                    .zip(direction.point(other))
                    .for_each(|(target, value)| *target -= value * (1.0 / 6.0));
            }
        }
        let length = (left / dot(&direction.matrix, &image.matrix)) as f32;
        solution.matrix.zip_apply(&direction.matrix, |value, along| *value += length * along);
        residual.zip_apply(&image.matrix, |value, along| *value -= length * along);
        let before = std::mem::replace(&mut left, dot(&residual, &residual));
        let kept = (left / before) as f32;
        direction.matrix.zip_apply(&residual, |value, residual| *value = residual + kept * *value);
    }
    Ok(solution)
}
