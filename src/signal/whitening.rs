//! Project and whiten once, data and lead field alike, into `rank` dimensions.

use std::ops::Range;

use nalgebra::DMatrixView;

use super::{Recording, SensorNoise};
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::math::{Eigen, Matrix, Vector, gram, product};

/// `W` (rank x channels), with `W N Wᵀ = I` for the noise `N`. It includes the recording's operator.
pub struct Whitener {
    pub matrix: Matrix,
    /// The diagonal of `matrix`, if that is all of it.
    diagonal: Option<Vector>,
}

impl Whitener {
    pub fn new(recording: &Recording) -> Result<Self> {
        let noise = &*recording.noise;
        let uncorrelated = noise.iter().filter(|&&value| value != 0.0).count() == noise.nrows();
        if recording.operator.is_none() && uncorrelated && noise.diagonal().min() > 0.0 {
            require_enough(noise.nrows())?;
            let diagonal = noise.diagonal().map(|variance| variance.sqrt().recip());
            return Ok(Self { matrix: Matrix::from_diagonal(&diagonal), diagonal: Some(diagonal) });
        }
        // Sensor types differ by orders of magnitude in SI, so the rank is judged in units of their usual noise.
        let usual = SensorNoise::default().levels(&recording.sensors);
        let in_usual_units = |operator: Option<&Shared<Matrix>>| {
            let mut scaled =
                operator.map_or_else(|| Matrix::identity(usual.len(), usual.len()), |operator| Matrix::clone(operator));
            scaled.column_iter_mut().for_each(|mut column| column.component_div_assign(&usual));
            scaled
        };
        let (scaled, for_noise) = (
            in_usual_units(recording.operator.as_ref()),
            in_usual_units(recording.noise_operator.as_ref().or(recording.operator.as_ref())),
        );
        let eigen = Eigen::of(product(&product(&for_noise, noise), &for_noise.transpose()))?;
        let rank = noise_rank(&eigen);
        require_enough(rank)?;
        Ok(Self { matrix: product(&eigen.scaled_rows(rank, |value| value.sqrt().recip()), &scaled), diagonal: None })
    }

    /// For noise `scale` times as strong.
    pub fn for_scale(&self, scale: f64) -> Self {
        Self { matrix: &self.matrix / scale, diagonal: self.diagonal.as_ref().map(|diagonal| diagonal / scale) }
    }

    pub fn rank(&self) -> usize {
        self.matrix.nrows()
    }

    /// `W · columns`.
    pub fn apply<'a>(&'a self, columns: impl Into<DMatrixView<'a, f64>>) -> Matrix {
        let columns = columns.into();
        let Some(gains) = &self.diagonal else { return product(&self.matrix, columns) };
        let mut whitened = Vec::with_capacity(columns.len());
        for column in columns.column_iter() {
            whitened.extend(column.as_slice().iter().zip(gains.as_slice()).map(|(value, gain)| value * gain));
        }
        Matrix::from_vec(columns.nrows(), columns.ncols(), whitened)
    }

    /// `(vectors)ᵀ W`: whitened patterns as rows that act on channels.
    pub fn rows_for(&self, vectors: &Matrix) -> Matrix {
        match &self.diagonal {
            Some(gains) => {
                Matrix::from_fn(vectors.ncols(), gains.len(), |row, column| vectors[(column, row)] * gains[column])
            }
            None => product(&vectors.transpose(), &self.matrix),
        }
    }
}

/// A dipole of free moment explains any three readings, wherever it is.
fn require_enough(rank: usize) -> Result<()> {
    if rank > 3 {
        return Ok(());
    }
    Err(Error::data(format!(
        "There are only {rank} independent channels, too few to locate a source. Use more channels, fewer projectors or another covariance."
    )))
}

/// Stops at rounding level, or earlier at the cliff that projection leaves in a covariance of stored f32 samples.
fn noise_rank(eigen: &Eigen) -> usize {
    let (rank, values) = (eigen.rank(1e-11), &eigen.values);
    (1..rank).find(|&at| values[at] < 1e-6 * values[0] && values[at] < 1e-3 * values[at - 1]).unwrap_or(rank)
}

/// `X Xᵀ / n = E Λ Eᵀ` for a window of whitened data.
pub struct Covariance {
    pub eigen: Eigen,
    /// `Eᵀ W` (rank x channels): from channels to the eigenvectors' coordinates.
    pub basis: Matrix,
    pub n_samples: usize,
}

impl Covariance {
    pub fn new(recording: &Recording, whitener: &Whitener, window: Range<usize>) -> Result<Self> {
        let n_samples = window.len();
        let channels = gram(recording.data.columns_range(window)) / n_samples as f64;
        let mut eigen = Eigen::of(whitener.apply(&whitener.apply(&channels).transpose()))?;
        eigen.values.apply(|value| *value = value.max(0.0));
        if eigen.values[0] < 1e-30 {
            return Err(Error::setting(
                "window_ms",
                "The data are zero throughout the window. Choose another window, or add a source or noise.",
            ));
        }
        Ok(Self { basis: whitener.rows_for(&eigen.vectors), eigen, n_samples })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};
    use crate::sensors::{ArrayName, Kind};
    use crate::signal::{Clock, Projector};

    fn recording(noise: impl Fn(&Vector) -> Matrix) -> Recording {
        let sensors = Shared::new(0, ArrayName::Neuromag306.centered());
        let noise = Shared::new(0, noise(&SensorNoise::default().levels(&sensors)));
        Recording::new(sensors, Clock { sfreq_hz: 1.0, start: 0.0, n_samples: 1 }, Matrix::zeros(306, 1), noise)
    }

    fn mixed(levels: &Vector, rank: usize) -> Matrix {
        gram(&(Matrix::from_diagonal(levels) * Random::new(1, Stream::Trial).normal_matrix(306, rank)))
    }

    #[test]
    fn projectors_and_bad_channels_each_cost_a_rank_and_the_rest_is_white() {
        let mut recording = recording(|levels| mixed(levels, 900));
        let magnetometers = recording.sensors.of_kind(Kind::Magnetometer);
        let names: Vec<String> = magnetometers.iter().map(|&at| recording.sensors.channels[at].name.clone()).collect();
        let projector = Projector { pattern: vec![1.0; names.len()], names, applied: false };
        recording.projectors = vec![projector.clone(), projector];
        recording.good.drain(..3);
        let operator = recording.projection(|_| true).unwrap().map(|operator| Shared::new(0, operator));
        let recording = recording.with_operator(operator);

        let whitener = Whitener::new(&recording).unwrap().matrix;
        assert_eq!(whitener.nrows(), 306 - 3 - 1);
        assert!((&whitener * &*recording.noise * whitener.transpose() - Matrix::identity(302, 302)).amax() < 1e-9);
        let uniform = Vector::from_fn(306, |at, _| if magnetometers.contains(&at) { 1e-12 } else { 0.0 });
        assert!((&whitener * uniform).amax() < 1e-9);
        assert_eq!(whitener.columns(0, 3).amax(), 0.0);
    }

    #[test]
    fn a_low_rank_covariance_stored_as_f32_keeps_its_rank() {
        let recording = recording(|levels| mixed(levels, 70).map(|value| f64::from(value as f32)));
        assert_eq!(Whitener::new(&recording).unwrap().rank(), 70);
    }
}
