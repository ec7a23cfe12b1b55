//! All that mixes channels: bad channels, SSP projectors, ICA and SSS. Data, noise and lead fields pass through the one
//! operator that these make, which is how they share one rank.

use std::collections::HashMap;
use std::sync::Arc;

use super::SssRecord;
use crate::core::error::Result;
use crate::core::math::{Matrix, orthonormal_span};
use crate::core::sensors::Sensors;
use crate::core::signal::{Projector, SensorNoise, Whitener};

/// The same projector often comes with both data and covariance, differing by this much through rounding.
const ALIKE: f64 = 1e-2;

#[derive(Clone, Default)]
pub struct Mixing {
    /// The channels that are not marked bad, ascending.
    pub good: Vec<usize>,
    pub projectors: Vec<Projector>,
    /// The patterns of the independent components that `subspace` takes out.
    pub removed: Vec<Projector>,
    /// The separation that `operator` makes, if it does.
    pub sss: Option<SssRecord>,
    /// Channels x channels: the projection onto the dimensions that earlier processing and ICA left, if not all.
    pub subspace: Option<Arc<Matrix>>,
    /// Channels x channels.
    pub operator: Option<Arc<Matrix>>,
    /// What the noise is taken to pass through, if not `operator`. Whitening would undo a mere weighting.
    pub noise_operator: Option<Arc<Matrix>>,
}

impl Mixing {
    pub fn whitener(&self, sensors: &Sensors, noise: &Matrix) -> Result<Whitener> {
        Whitener::new(sensors, noise, self.operator.as_deref(), self.noise_operator.as_deref())
    }

    /// For the usual levels of noise, whatever was measured.
    pub fn plain_whitener(&self, sensors: &Sensors) -> Result<Whitener> {
        self.whitener(sensors, &SensorNoise::default().covariance(sensors))
    }

    /// Channels x the projectors that pass `include`: their patterns on the good channels, each of unit length or zero.
    pub fn patterns(&self, sensors: &Sensors, include: impl Fn(&Projector) -> bool) -> Matrix {
        let size = sensors.len();
        let good: HashMap<&str, usize> = self.good.iter().map(|&at| (sensors.channels[at].name.as_str(), at)).collect();
        let mut patterns = Matrix::zeros(size, self.projectors.len());
        for (projector, mut column) in self.projectors.iter().zip(patterns.column_iter_mut()) {
            for (name, &value) in projector.names.iter().zip(&projector.pattern).filter(|_| include(projector)) {
                if let Some(&channel) = good.get(name.as_str()) {
                    column[channel] = value;
                }
            }
            column.try_normalize_mut(0.0);
        }
        patterns
    }

    /// `I − UUᵀ` on the good channels and zero on the bad, where `U` spans the projectors that pass `include`.
    /// `None` stands for the identity.
    pub fn projection(&self, sensors: &Sensors, include: impl Fn(&Projector) -> bool) -> Result<Option<Matrix>> {
        let size = sensors.len();
        let mut patterns = self.patterns(sensors, include);
        // Potentials have no zero of their own, so data and lead fields are both referred to the good channels' mean.
        for group in sensors.floating() {
            patterns = patterns.insert_column(0, 0.0);
            group.iter().filter(|channel| self.good.contains(channel)).for_each(|&at| patterns[(at, 0)] = 1.0);
            patterns.column_mut(0).try_normalize_mut(0.0);
        }
        let span = orthonormal_span(&patterns, ALIKE)?;
        if span.is_empty() && self.good.len() == size {
            return Ok(self.subspace.as_deref().cloned());
        }
        let mut projection = -(&span * span.transpose());
        self.good.iter().for_each(|&channel| projection[(channel, channel)] += 1.0);
        Ok(Some(self.subspace.iter().fold(projection, |projection, subspace| projection * &**subspace)))
    }
}
