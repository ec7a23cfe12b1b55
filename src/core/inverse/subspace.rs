//! The signal subspace: the eigenvectors of the data covariance that stand out from the noise.

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::limits;
use crate::core::settings::{Input, Setting};
use crate::core::signal::Covariance;

pub const DIMENSION: Setting = Setting::count("dimension", "Dimension", [1.0, limits::CHANNELS as f64])
    .noun("signal dimension")
    .slider([1.0, 30.0])
    .hint("Otherwise it is estimated.")
    .input(Input::Optional { switch: "Choose the signal dimension", start: 3.0 });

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
        DIMENSION.check_up_to(chosen, covariance.basis.nrows() as f64)?;
        Ok(chosen as usize)
    }
}

/// The eigenvalues that stand out from a noise floor of unknown height, and at least one.
/// Gavish and Donoho, IEEE Trans. Inf. Theory 60 (2014) 5040, equation 5.
pub fn estimated_dimension(covariance: &Covariance) -> usize {
    let values = &covariance.eigen.values;
    let sizes = [covariance.basis.nrows(), covariance.n_samples];
    let smaller = sizes[0].min(sizes[1]);
    let larger = sizes[0].max(sizes[1]);
    let aspect = smaller as f64 / larger as f64;
    let factor = 0.56 * aspect.powi(3) - 0.95 * aspect.powi(2) + 1.82 * aspect + 1.43;
    covariance.eigen.rank((factor * factor * values[smaller / 2] / values[0]).max(1e-10)).max(1)
}
