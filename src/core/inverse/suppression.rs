//! Null vectors that hide a region from a beamformer, so that a source there cannot cancel a correlated one.
//!
//! K. Kim, "Source-space Waveform Reconstruction for Coherent Brain Signals", equations 1 to 5.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::{Region, SourceSpace};
use crate::core::error::{Error, Result, within};
use crate::core::forward::Model;
use crate::core::math::{Eigen, Matrix, Vec3, gram, orthonormal_span};
use crate::core::settings::Setting;
use crate::core::signal::Whitener;
use crate::core::units::from_mm;

/// A larger region is sampled: its leading singular vectors are smooth.
const MOST_POINTS: usize = 700;

pub const SHARE: Setting =
    Setting::new("suppression.share", "Share suppressed", "", [0.1, 0.9999]).noun("suppressed share");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Suppression {
    None {},
    /// One region is suppressed everywhere. Of two, each voxel suppresses the one farther from it, so that both
    /// sources of a pair show in one map.
    Regions {
        regions: Vec<Region>,
        /// The share of a region's squared singular values that its null vectors hold.
        share: f64,
    },
    /// Two regions, found from the data and shrunk to points.
    Auto {
        share: f64,
        /// Whether the points then leave the grid, for where two dipoles fit the data best.
        #[serde(default)]
        refine: bool,
    },
}

impl Suppression {
    pub fn validate(&self) -> Result<()> {
        if let Self::Regions { regions, .. } = self {
            within("suppression.regions", "The number of suppressed regions", regions.len() as f64, 1.0..=2.0, "")?;
            regions.iter().try_for_each(|region| region.validate("suppression.regions"))?;
        }
        match self {
            Self::None {} => Ok(()),
            Self::Regions { share, .. } | Self::Auto { share, .. } => SHARE.check(*share),
        }
    }
}

/// Which of the regions is suppressed at a position: of two, the farther.
pub fn side(regions: &[Region], position: &Vec3, center: &Vec3) -> usize {
    let distance = |region: &Region| region.distance(position, center);
    usize::from(matches!(regions, [first, second] if distance(second) > distance(first)))
}

/// Rank x nulls, whitened. A point gives its whole lead field; a cluster its leading left singular vectors.
pub fn null_vectors(
    model: &Model,
    space: &SourceSpace,
    whitener: &Whitener,
    region: &Region,
    share: f64,
) -> Result<Matrix> {
    if let Region::Point { position_mm } = *region {
        model.require_inside("suppression.regions", "The suppressed point", &from_mm(position_mm))?;
        return Ok(whitener.apply(&model.lead(&from_mm(position_mm))));
    }
    let inside: Vec<Vec3> =
        space.points.iter().filter(|point| region.contains(point, &space.center)).copied().collect();
    if inside.is_empty() {
        let message = "The suppressed region holds no point of the source space. Move it or make it larger.";
        return Err(Error::setting("suppression.regions", message));
    }
    let count = inside.len().min(MOST_POINTS);
    let sampled: Vec<Vec3> = (0..count).map(|index| inside[index * inside.len() / count]).collect();
    let mut leads = whitener.apply(&model.leads(&sampled));
    leads.column_iter_mut().for_each(|mut column| _ = column.try_normalize_mut(0.0));
    leading_patterns(&leads, share)
}

/// Orthonormal columns with the span of the null vectors, if they leave room for a source.
pub fn span_of(nulls: &Matrix) -> Result<Matrix> {
    let span = orthonormal_span(nulls, 1e-6)?;
    let (rank, taken) = span.shape();
    if taken + 3 > rank {
        let message = format!(
            "Suppression takes {taken} of the data's {rank} dimensions. Use a smaller region or a lower share."
        );
        return Err(Error::setting("suppression", message));
    }
    Ok(span)
}

fn leading_patterns(columns: &Matrix, share: f64) -> Result<Matrix> {
    let wide = columns.ncols() >= columns.nrows();
    let eigen = Eigen::of(if wide { gram(columns) } else { gram(&columns.transpose()) })?;
    let leading = eigen.leading(eigen.count_holding(share));
    Ok(if wide { leading } else { columns * leading })
}
