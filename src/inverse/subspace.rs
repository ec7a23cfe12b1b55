//! The signal subspace of the data covariance, and MUSIC: how much of a voxel's best lead field lies in it,
//!
//! `max_η ‖E_sᵀ L η‖² / ‖L η‖²`. Mosher, Lewis and Leahy, IEEE TBME 39 (1992) 541.

use serde::{Deserialize, Serialize};

use super::dipole_scan::{lead_grams, least_squares};
use super::{Estimate, Problem};
use crate::cache::Shelf;
use crate::error::{Result, within};
use crate::math::small;
use crate::scan::Forms;
use crate::signal::Covariance;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Subspace {
    /// Estimated from the eigenvalues if not given.
    pub dimension: Option<u32>,
}

impl Subspace {
    pub fn dimension(&self, covariance: &Covariance) -> Result<usize> {
        let Some(chosen) = self.dimension else { return Ok(estimated_dimension(covariance)) };
        within("dimension", "The signal dimension", chosen.into(), 1.0..=covariance.basis.nrows() as f64, "")?;
        Ok(chosen as usize)
    }

    pub async fn music(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let covariance = problem.covariance()?;
        let dimension = self.dimension(&covariance)?;
        let forms = problem.cached(Shelf("subspace forms", 2), (&covariance, dimension), || {
            Ok(Forms::new(problem.unscaled_whitener.rows_for(&covariance.eigen.leading(dimension)), |_| [1.0]))
        })?;
        let (grams, inside) = (lead_grams(problem).await?, problem.scanner.scan(&forms).await?);
        // The floor is the precision of f32 lead fields.
        let metric =
            |voxel| (1.0 - small::top_ratio(&inside.at::<1>(voxel)[0], &grams.at::<1>(voxel)[0]).0).max(1e-6).recip();
        Ok(Estimate::new(&problem.scanner.space, "MUSIC, 1 / (1 − cos²)", metric, least_squares(problem)))
    }
}

/// The eigenvalues that stand out from a noise floor of unknown height, and at least one.
/// Gavish and Donoho, IEEE Trans. Inf. Theory 60 (2014) 5040, equation 5.
pub fn estimated_dimension(covariance: &Covariance) -> usize {
    let (values, sizes) = (&covariance.eigen.values, [covariance.basis.nrows(), covariance.n_samples]);
    let (smaller, larger) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    let aspect = smaller as f64 / larger as f64;
    let factor = 0.56 * aspect.powi(3) - 0.95 * aspect.powi(2) + 1.82 * aspect + 1.43;
    covariance.eigen.rank((factor * factor * values[smaller / 2] / values[0]).max(1e-10)).max(1)
}
