//! Goodness of fit of one dipole at each voxel, for whitened data `b` and lead field `L`:
//!
//! `g = bᵀ L (LᵀL)⁻¹ Lᵀ b / bᵀb`.

use super::{Estimate, Filter, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::math::{Matrix, Vector, small};
use crate::scan::{FormValues, Forms};

/// `LᵀL` of the lead field, whitened for a noise scale of 1, at every voxel. It does not depend on the data, so a new time costs one row.
pub async fn lead_grams(problem: &Problem<'_>) -> Result<Shared<FormValues>> {
    let whitener = &problem.unscaled_whitener;
    let forms =
        problem.cached(Shelf("gram forms", 2), whitener, || Ok(Forms::new(whitener.matrix.clone(), |_| [1.0])))?;
    problem.scanner.scan(&forms).await
}

/// The least-squares moment of a lone dipole at each voxel.
pub fn least_squares(problem: &Problem<'_>) -> impl Fn(usize) -> Filter + use<> {
    let (model, space, whitener) =
        (problem.scanner.model.clone(), problem.scanner.space.clone(), problem.whitener.clone());
    move |voxel| {
        let site = model.site_in(&space, voxel);
        let lead = whitener.apply(&model.site_leads(&[site]));
        Filter::from_local(&site, &(small::inverse_gram(&lead) * whitener.rows_for(&lead)))
    }
}

/// In per cent at each voxel, for a whitened `pattern`.
pub async fn goodness_of_fit(problem: &Problem<'_>, pattern: &Vector) -> Result<Vec<f64>> {
    let unit = Matrix::from_column_slice(pattern.len(), 1, pattern.normalize().as_slice());
    let fingerprint: Vec<u64> = unit.iter().map(|value| value.to_bits()).collect();
    let forms = Shared::new(
        (&problem.unscaled_whitener, fingerprint),
        Forms::new(problem.unscaled_whitener.rows_for(&unit), |_| [1.0]),
    );
    let (grams, matches) = (lead_grams(problem).await?, problem.scanner.scan(&forms).await?);
    let percent = |voxel| 100.0 * matches.at::<1>(voxel)[0].dot(&small::inverse(&grams.at::<1>(voxel)[0])).min(1.0);
    Ok((0..problem.scanner.space.len()).map(percent).collect())
}

pub async fn estimate(problem: &Problem<'_>) -> Result<Estimate> {
    let percents = goodness_of_fit(problem, &problem.pattern()?).await?;
    Ok(Estimate::new(&problem.scanner.space, "Goodness of fit (%)", |voxel| percents[voxel], least_squares(problem)))
}
