//! The list of methods. A new one adds a variant here and a module beside this one.

use serde::{Deserialize, Serialize};

use super::{Estimate, Lcmv, MaxContrast, MinimumNorm, Problem, Subspace, Suppression, dipole_scan, ica};
use crate::error::{Result, beyond_landing};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Method {
    /// Minimum-variance beamformer.
    Lcmv(Lcmv),
    /// Goodness of fit of one dipole at each voxel, at the time cursor; and the best dipole off the grid.
    Dipole {},
    /// How nearly each voxel's lead field lies in the signal subspace.
    Music(Subspace),
    /// Minimum norm and its kin: Wiener filters, LORETA, dSPM, sLORETA and eLORETA.
    MinimumNorm(MinimumNorm),
    /// The beamformer with the greatest ratio of active to control power.
    MaxContrast(MaxContrast),
    /// A dipole for each independent component.
    Ica(Subspace),
}

impl Method {
    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Lcmv(settings) => settings.validate(),
            Self::MinimumNorm(settings) => settings.validate(),
            Self::MaxContrast(settings) => settings.validate(),
            Self::Dipole {} | Self::Music(_) | Self::Ica(_) => Ok(()),
        }
    }

    /// Whether the map changes with the time cursor. `instant` is the analysis's own flag.
    pub fn follows_cursor(&self, instant: bool) -> bool {
        match self {
            Self::Dipole {} => true,
            Self::Lcmv(_) | Self::MinimumNorm(_) => instant,
            Self::Music(_) | Self::MaxContrast(_) | Self::Ica(_) => false,
        }
    }

    /// Whether a point's value does not depend on which other points are scanned.
    pub fn scans_point_by_point(&self) -> bool {
        !matches!(
            self,
            Self::MinimumNorm(_) | Self::Ica(_) | Self::Lcmv(Lcmv { suppression: Suppression::Auto { .. }, .. })
        )
    }

    /// The signal subspace, for the methods that use one.
    pub fn subspace(&self) -> Option<&Subspace> {
        match self {
            Self::Lcmv(Lcmv { eigenspace: Some(subspace), .. }) | Self::Music(subspace) | Self::Ica(subspace) => {
                Some(subspace)
            }
            _ => None,
        }
    }

    /// The map over all of the problem's source space.
    pub async fn scan(&self, problem: &Problem<'_>) -> Result<Estimate> {
        if !matches!(self, Self::MinimumNorm(_)) {
            problem.scanner.anticipate()?;
        }

        match self {
            Self::Lcmv(settings) => settings.estimate(problem).await,
            #[cfg(landing)]
            _ => {
                beyond_landing!();
            }
            Self::Dipole {} => dipole_scan::estimate(problem).await,
            Self::Music(subspace) => subspace.music(problem).await,
            Self::MinimumNorm(settings) => settings.estimate(problem).await,
            Self::MaxContrast(settings) => settings.estimate(problem).await,
            Self::Ica(subspace) => ica::estimate(problem, subspace).await,
        }
    }

    /// The map, by the problem's search if it has one.
    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let mut estimate = match &problem.search {
            Some(search) => search.run(problem, self).await?,
            None => self.scan(problem).await?,
        };
        if matches!(self, Self::Dipole {}) {
            beyond_landing!();
            estimate.dipoles = vec![super::dipole_fit::refine(
                problem,
                &problem.pattern()?,
                &estimate.space.points[estimate.strongest()],
            )];
        }
        Ok(estimate)
    }
}
