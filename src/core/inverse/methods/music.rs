//! MUSIC: how nearly a point's lead field `L`, along its best direction `η`, lies in the signal subspace `E`,
//!
//! `cos² = max_η ‖Eᵀ L η‖² / ‖L η‖²`, and the map is `1 / (1 − cos²)`.
//!
//! Mosher, Lewis and Leahy, IEEE TBME 39 (1992) 541.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::inverse::{Abilities, DIMENSION, Filter, Inputs, PointFilter, Preset, Quantity, Solver, Subspace};
use crate::core::math::{Matrix, local};
use crate::core::settings::Setting;

pub const QUANTITY: Quantity = Quantity::new("MUSIC, 1 / (1 − cos²)", "");

/// How nearly each voxel's lead field lies in the signal subspace.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Music {
    /// Of the signal subspace; estimated from the eigenvalues if not given.
    pub dimension: Option<u32>,
}

/// `cos²`, and the direction `η` that gives it.
pub fn best_match(lead: &Matrix, signal: &Matrix) -> (f64, Matrix) {
    let inside = signal.tr_mul(lead);
    local::top_ratio(&inside.tr_mul(&inside), &lead.tr_mul(lead))
}

/// The map's value. Its ceiling is set by the precision of f32 lead fields.
pub fn sharpened(cos_squared: f64) -> f64 {
    (1.0 - cos_squared).clamp(1e-6, 1.0).recip()
}

impl Solver for Music {
    const SETTINGS: &'static [Setting] = &[DIMENSION];

    fn presets() -> Vec<Preset<Self>> {
        let help = "How nearly each lead field lies in the signal subspace";
        vec![Preset { name: "music", label: "MUSIC", help, settings: Self::default() }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, point_by_point: true, uses_trials: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn subspace(&self) -> Option<Subspace> {
        Some(Subspace { dimension: self.dimension })
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let covariance = inputs.spectrum()?;
        let signal = covariance.eigen.leading(Subspace { dimension: self.dimension }.dimension(&covariance)?);
        let score = |point: usize| sharpened(best_match(&inputs.leads.at(point), &signal).0);
        let scores = (0..inputs.leads.n_points()).map(score).collect();
        Ok(Filter::new(inputs, QUANTITY, PointFilter::least_squares).mapping_scores(scores))
    }
}
