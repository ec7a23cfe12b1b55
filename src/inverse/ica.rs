//! Independent components of the signal subspace, and one dipole for each. Symmetric FastICA with `g = tanh`:
//! A. Hyvärinen, IEEE Trans. Neural Netw. 10 (1999) 626.

use wide::f64x4;

use super::dipole_fit::fit;
use super::{Estimate, Filter, Problem, Subspace};
use crate::error::{Result, within};
use crate::math::{Eigen, Matrix, gram, product, stats};

const MOST_COMPONENTS: usize = 20;

/// Of every element, four at a time: one by one it takes most of the method's time.
fn tanh(mut values: Matrix) -> Matrix {
    let (fours, rest) = values.as_mut_slice().as_chunks_mut::<4>();
    fours.iter_mut().for_each(|four| *four = f64x4::from(*four).tanh().to_array());
    rest.iter_mut().for_each(|value| *value = value.tanh());
    values
}

/// The rotation that makes the rows of `white` (components x samples, uncorrelated, of unit power) independent.
fn rotation(white: &Matrix) -> Result<Matrix> {
    let (count, samples) = (white.nrows(), white.ncols() as f64);
    // The principal components are the start, so no random numbers are needed.
    let (mut rotation, transposed) = (Matrix::identity(count, count), white.transpose());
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

/// The map is the best goodness of fit over the components.
pub async fn estimate(problem: &Problem<'_>, subspace: &Subspace) -> Result<Estimate> {
    let (covariance, space) = (problem.covariance()?, &problem.scanner.space);
    let count = subspace.dimension(&covariance)?.min(covariance.eigen.rank(1e-12));
    let count = if subspace.dimension.is_none() { count.min(MOST_COMPONENTS) } else { count };
    within("dimension", "The number of components", count as f64, 1.0..=MOST_COMPONENTS as f64, "")?;
    let sphering = covariance.eigen.scaled_rows(count, |value| value.sqrt().recip()) * &problem.whitener.matrix;
    let rotation = rotation(&(&sphering * problem.recording.data.columns_range(problem.window.clone())))?;
    // Components x channels, and components x rank.
    let (unmixing, patterns) = (&rotation * sphering, rotation * covariance.eigen.scaled_rows(count, f64::sqrt));

    let (mut dipoles, mut scans) = (vec![], vec![]);
    for pattern in patterns.row_iter() {
        let (dipole, scan) = fit(problem, &pattern.transpose()).await?;
        dipoles.push(dipole);
        scans.push(scan);
    }
    let owners: Vec<usize> =
        (0..space.len()).map(|point| stats::best(0..count, |component| scans[component][point]).unwrap_or(0)).collect();
    let (moments, filter_owners): (Vec<_>, _) = (dipoles.iter().map(|dipole| dipole.moment).collect(), owners.clone());
    let filter = move |point: usize| {
        let component = filter_owners[point];
        Filter { weights: Matrix::from_column_slice(3, 1, moments[component].as_slice()) * unmixing.rows(component, 1) }
    };
    Ok(Estimate {
        dipoles,
        ..Estimate::new(space, "Best fit of a component (%)", |point| scans[owners[point]][point], filter)
    })
}
