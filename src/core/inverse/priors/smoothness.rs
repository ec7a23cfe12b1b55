//! LORETA's prior is `(Ω Δ² Ω)⁻¹`, with `Ω` the lead fields' norms and `Δ` the Laplacian of the source space.
//! Pascual-Marqui, Michel and Lehmann, Int. J. Psychophysiol. 18 (1994) 49.

use super::columns::Columns;
use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::math::lanewise::dot;
use crate::core::progress::Progress;

const TOLERANCE: f64 = 1e-4;
const MOST_STEPS: usize = 500;

/// `target` becomes `own · itself`, less a sixth of each of the `others`. They are taken six at a time, to pass over
/// `target` only once.
fn laplacian(target: &mut [f32], centre_weight: f32, itself: &[f32], others: &[&[f32]], zeros: &[f32]) {
    target.iter_mut().zip(itself).for_each(|(target, value)| *target = centre_weight * value);
    for six in others.chunks(6) {
        let [a, b, c, d, e, f] = std::array::from_fn(|at| &six.get(at).unwrap_or(&zeros)[..target.len()]);
        for at in 0..target.len() {
            target[at] -= (a[at] + b[at] + c[at] + d[at] + e[at] + f[at]) * (1.0 / 6.0);
        }
    }
}

/// `columns · Δ⁻¹` by conjugate gradients, where `Δ` is a point less the mean of its six neighbours. Past the edge of
/// a grid the current is zero. A closed surface has no edge, so there a little of the point itself is added.
pub async fn invert_laplacian(columns: Columns, space: &SourceSpace, progress: &dyn Progress) -> Result<Columns> {
    let neighbours: Vec<Vec<usize>> = (0..space.len()).map(|point| space.closest_neighbours(point)).collect();
    let centre_weight = if space.lattice().is_some() { 1.0 } else { 1.02 };
    let mut solution = columns.zeros();
    let mut direction = columns.clone();
    // `image` is Δ times `direction`.
    let mut image = columns.zeros();
    let mut residual = columns;
    let start: f64 = residual.points_mut().map(|values| f64::from(dot(values, values))).sum();
    let mut left = start;
    let zeros = vec![0.0; residual.point(0).len()];
    for _ in 0..MOST_STEPS {
        let done = (left / start).ln() / (TOLERANCE * TOLERANCE).ln();
        if start == 0.0 || done >= 1.0 {
            break;
        }
        progress.reached("Building the prior", done.max(0.0)).await?;
        // The matrices are larger than the cache, so each pass does all that it can.
        let mut curvature = 0.0;
        let mut others = vec![];
        for (point, target) in image.points_mut().enumerate() {
            others.clear();
            others.extend(neighbours[point].iter().map(|&other| direction.point(other)));
            laplacian(target, centre_weight, direction.point(point), &others, &zeros);
            curvature += f64::from(dot(direction.point(point), target));
        }
        let length = (left / curvature) as f32;
        let before = std::mem::take(&mut left);
        for (point, residual) in residual.points_mut().enumerate() {
            residual.iter_mut().zip(image.point(point)).for_each(|(value, along)| *value -= length * along);
            left += f64::from(dot(residual, residual));
        }
        let kept = (left / before) as f32;
        let both = solution.matrix.as_mut_slice().iter_mut().zip(direction.matrix.as_mut_slice());
        for ((value, along), residual) in both.zip(residual.matrix.as_slice()) {
            (*value, *along) = (*value + length * *along, residual + kept * *along);
        }
    }
    Ok(solution)
}
