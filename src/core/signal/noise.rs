//! Noise levels and noise covariances.

use serde::{Deserialize, Serialize};

use super::Projector;
use crate::core::error::Result;
use crate::core::math::{Matrix, Vector};
use crate::core::sensors::{Kind, Sensors};
use crate::core::settings;

/// White noise, rms in each channel.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct SensorNoise {
    /// Magnetometers and axial gradiometers.
    pub field_ft: f64,
    /// Planar gradiometers.
    pub gradient_ft_cm: f64,
    /// Electrodes.
    pub potential_uv: f64,
}

impl Default for SensorNoise {
    fn default() -> Self {
        Self { field_ft: 20.0, gradient_ft_cm: 5.0, potential_uv: 0.2 }
    }
}

impl SensorNoise {
    pub fn validate(&self) -> Result<()> {
        settings::FIELD_NOISE.check(self.field_ft)?;
        settings::GRADIENT_NOISE.check(self.gradient_ft_cm)?;
        settings::POTENTIAL_NOISE.check(self.potential_uv)
    }

    /// Each channel's level in SI.
    pub fn levels(&self, sensors: &Sensors) -> Vector {
        let level = |kind: Kind| match kind {
            Kind::Magnetometer | Kind::AxialGradiometer => self.field_ft,
            Kind::PlanarGradiometer => self.gradient_ft_cm,
            Kind::Electrode => self.potential_uv,
        };
        Vector::from_iterator(
            sensors.len(),
            sensors.channels.iter().map(|channel| level(channel.kind) * channel.kind.unit().in_si()),
        )
    }

    /// Where a sensor type is all but noiseless, the default levels set the scale instead.
    fn whitening_levels(&self, sensors: &Sensors) -> Vector {
        let levels = self.levels(sensors);
        let usual = Self::default().levels(sensors);
        if levels.component_div(&usual).min() > 1e-3 { levels } else { usual }
    }

    pub fn covariance(&self, sensors: &Sensors) -> Matrix {
        let levels = self.whitening_levels(sensors);
        Matrix::from_diagonal(&levels.component_mul(&levels))
    }
}

/// A noise covariance from a file.
#[derive(Clone)]
pub struct NamedCovariance {
    pub names: Vec<String>,
    pub matrix: Matrix,
    /// About how many samples it is from, if the file says.
    pub degrees_of_freedom: Option<usize>,
    pub bads: Vec<String>,
    pub projectors: Vec<Projector>,
}

impl NamedCovariance {
    fn row_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    /// The channels that it says nothing of. One flat electrode is not among them: it was the reference, and its noise
    /// is in all the others.
    pub fn lacking(&self, sensors: &Sensors) -> Vec<usize> {
        let variance = |at: usize| self.row_of(&sensors.channels[at].name).map(|row| self.matrix[(row, row)]);
        let is_bad = |at: usize| self.bads.contains(&sensors.channels[at].name);
        let flat = sensors.of_kind(Kind::Electrode).into_iter().filter(|&at| variance(at) == Some(0.0) && !is_bad(at));
        let reference = Vec::from_iter(flat).try_into().ok().map(|[only]: [usize; 1]| only);
        (0..sensors.len())
            .filter(|&at| Some(at) != reference && !variance(at).is_some_and(|power| power > 0.0))
            .collect()
    }

    /// In the order of `sensors`. Channels that are not `used`, or that it lacks, are zero.
    pub fn select(&self, sensors: &Sensors, used: &[usize]) -> Matrix {
        let mut rows = vec![None; sensors.len()];
        used.iter().for_each(|&at| rows[at] = self.row_of(&sensors.channels[at].name));
        Matrix::from_fn(rows.len(), rows.len(), |a, b| rows[a].zip(rows[b]).map_or(0.0, |at| self.matrix[at]))
    }
}
