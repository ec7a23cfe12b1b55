//! Ongoing brain activity: many small dipoles, whose noise is correlated between sensors and over time.

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::forward::Model;
use crate::core::math::{Eigen, Matrix, Vec3, gram, spiral_cap};
use crate::core::settings;
use crate::core::units::MS;

const DIPOLES: usize = 150;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct BrainNoise {
    /// The rms moment of each of 150 dipoles, in each direction.
    pub amplitude_nam: f64,
    /// The time over which the noise's autocorrelation falls to 1/e.
    pub memory_ms: f64,
    /// Whether the analysis has its covariance, as from a long baseline.
    pub measured: bool,
}

impl Default for BrainNoise {
    fn default() -> Self {
        Self { amplitude_nam: 2.0, memory_ms: 3.0, measured: false }
    }
}

impl BrainNoise {
    pub fn validate(&self) -> Result<()> {
        settings::BRAIN_NOISE.check(self.amplitude_nam)?;
        settings::BRAIN_MEMORY.check(self.memory_ms)
    }

    /// Channels x channels: turns white noise into the readings of the dipoles at 1 A·m. It is the symmetric root of
    /// their covariance, the only one that rounding cannot change.
    pub fn mixing(model: &Model) -> Result<Matrix> {
        let reach = |ray: &Vec3| {
            (1..=80)
                .map(|mm| f64::from(mm) * 1e-3)
                .take_while(|&far| model.contains(&(model.center() + ray * far)))
                .last()
        };
        let place = |(index, ray): (usize, Vec3)| {
            model.center() + ray * reach(&ray).unwrap_or(0.0) * [0.85, 0.7, 0.5][index % 3]
        };
        let places: Vec<Vec3> = spiral_cap(DIPOLES, 120f64.to_radians()).enumerate().map(place).collect();
        let eigen = Eigen::of(gram(&model.leads(&places)))?;
        let rank = eigen.rank(1e-13);
        Ok(eigen.leading(rank) * eigen.scaled_rows(rank, f64::sqrt))
    }

    /// Gives white `draws` (any x samples) the noise's memory, keeping their variance.
    pub fn colored(&self, mut draws: Matrix, sfreq_hz: f64) -> Matrix {
        let kept = (-1.0 / (sfreq_hz * self.memory_ms * MS)).exp();
        for sample in 1..draws.ncols() {
            let (before, mut now) = draws.columns_range_pair_mut(sample - 1, sample);
            now.axpy(kept, &before, (1.0 - kept * kept).sqrt());
        }
        draws
    }
}
