//! The list of methods. A new one adds a variant here and a module beside this one.

use serde::{Deserialize, Serialize};

use super::{Estimate, Lcmv, MinimumNorm, Problem, Subspace, dipole_scan};
use crate::error::Result;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Method {
    /// Minimum-variance beamformer.
    Lcmv(Lcmv),
    /// Goodness of fit of one dipole at each voxel, at the time cursor.
    Dipole {},
    /// How nearly each voxel's lead field lies in the signal subspace.
    Music(Subspace),
    MinimumNorm(MinimumNorm),
}

impl Method {
    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Lcmv(settings) => settings.validate(),
            Self::MinimumNorm(settings) => settings.validate(),
            Self::Dipole {} | Self::Music(_) => Ok(()),
        }
    }

    /// Whether the map changes with the time cursor. `instant` is the analysis's own flag.
    pub fn follows_cursor(&self, instant: bool) -> bool {
        match self {
            Self::Dipole {} => true,
            Self::Music(_) => false,
            _ => instant,
        }
    }

    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        match self {
            Self::Lcmv(settings) => settings.estimate(problem).await,
            Self::Dipole {} => dipole_scan::estimate(problem).await,
            Self::Music(subspace) => subspace.music(problem).await,
            Self::MinimumNorm(settings) => settings.estimate(problem).await,
        }
    }
}
