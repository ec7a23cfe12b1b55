//! Goodness of fit of one dipole at each voxel, for whitened data `b` and lead field `L`:
//!
//! `g = bᵀ L (LᵀL)⁻¹ Lᵀ b / bᵀb`.

use super::{Estimate, Filter, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::math::{Mat3, Matrix, small};
use crate::scan::{FormValues, Forms};

/// `LᵀL` of the whitened lead field at every voxel. It does not depend on the data, so a new time costs one row.
pub async fn lead_grams(problem: &Problem<'_>) -> Result<Shared<FormValues>> {
    let whitener = &problem.whitener;
    let forms =
        problem.cached(Shelf("gram forms", 2), whitener, || Ok(Forms::new(whitener.matrix.clone(), |_| [1.0])))?;
    problem.scanner.scan(&forms).await
}

/// The least-squares moment of a lone dipole at each voxel.
pub fn least_squares(problem: &Problem<'_>) -> impl Fn(usize) -> Filter + use<> {
    let (model, space, whitener) =
        (problem.scanner.model.clone(), problem.scanner.space.clone(), problem.whitener.clone());
    move |voxel| {
        let position = &space.points[voxel];
        let lead = whitener.apply(&model.lead(position));
        let (gram, size) = (lead.tr_mul(&lead), lead.ncols());
        let inverse = small::inverse(&Mat3::from_fn(|a, b| gram.get((a, b)).copied().unwrap_or(0.0)));
        Filter::from_local(
            &model,
            position,
            &(Matrix::from_fn(size, size, |a, b| inverse[(a, b)]) * whitener.rows_for(&lead)),
        )
    }
}

pub async fn estimate(problem: &Problem<'_>) -> Result<Estimate> {
    let pattern = problem.cached(Shelf("sample forms", 2), (&problem.recording, problem.cursor), || {
        let unit = problem.whitener.apply(&problem.sample()).try_normalize(1e-15).ok_or_else(|| {
            Error::setting("time_ms", "The data are zero at this time, so no dipole fits. Move the time cursor.")
        })?;
        Ok(Forms::new(problem.whitener.rows_for(&unit), |_| [1.0]))
    })?;
    let (grams, matches) = (lead_grams(problem).await?, problem.scanner.scan(&pattern).await?);
    let percent = |voxel| 100.0 * small::top_ratio(&matches.at::<1>(voxel)[0], &grams.at::<1>(voxel)[0]).0.min(1.0);
    Ok(Estimate::new(&problem.scanner.space, "Goodness of fit (%)", percent, least_squares(problem)))
}
