//! Project and whiten once, data and lead field alike, into `rank` dimensions.

use nalgebra::DMatrixView;

use super::SensorNoise;
use crate::core::error::{Error, Result};
use crate::core::math::{Eigen, Matrix, Vector, product, spans, transposed};
use crate::core::sensors::Sensors;

const CACHED_SAMPLES: usize = 192;

/// `W` (rank x channels), with `W N Wᵀ = I` for the noise `N`. It includes the recording's operator.
pub struct Whitener {
    pub matrix: Matrix,
    /// The diagonal of `matrix`, if that is all of it.
    diagonal: Option<Vector>,
}

impl Whitener {
    /// The data pass through `operator`. So does the noise, unless it has a `noise_operator` of its own.
    pub fn new(
        sensors: &Sensors,
        noise: &Matrix,
        operator: Option<&Matrix>,
        noise_operator: Option<&Matrix>,
    ) -> Result<Self> {
        let uncorrelated = noise.iter().filter(|&&value| value != 0.0).count() == noise.nrows();
        if operator.is_none() && uncorrelated && noise.diagonal().min() > 0.0 {
            require_enough(noise.nrows())?;
            let diagonal = noise.diagonal().map(|variance| variance.sqrt().recip());
            return Ok(Self { matrix: Matrix::from_diagonal(&diagonal), diagonal: Some(diagonal) });
        }
        // Sensor types differ by orders of magnitude in SI, so the rank is judged in units of their usual noise.
        let usual = SensorNoise::default().levels(sensors);
        let in_usual_units = |operator: Option<&Matrix>| {
            let mut scaled = operator.map_or_else(|| Matrix::identity(usual.len(), usual.len()), Matrix::clone);
            scaled.column_iter_mut().for_each(|mut column| column.component_div_assign(&usual));
            scaled
        };
        let scaled = in_usual_units(operator);
        let for_noise = in_usual_units(noise_operator.or(operator));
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

    /// The squared length of each whitened column. They are taken a few at a time, so that they stay in the cache.
    pub fn powers(&self, columns: DMatrixView<'_, f64>) -> Vec<f64> {
        let mut powers = vec![];
        for some in spans(columns.ncols(), CACHED_SAMPLES) {
            let whitened = self.apply(columns.columns_range(some));
            powers.extend(whitened.column_iter().map(|column| column.norm_squared()));
        }
        powers
    }

    /// `W C Wᵀ`.
    pub fn covariance(&self, products: &Products) -> Matrix {
        self.apply(&transposed(&self.apply(&products.mean)))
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
    let rank = eigen.rank(1e-11);
    let values = &eigen.values;
    (1..rank).find(|&at| values[at] < 1e-6 * values[0] && values[at] < 1e-3 * values[at - 1]).unwrap_or(rank)
}

/// `X Xᵀ / n` for `n` samples of the channels, in SI.
#[derive(Clone)]
pub struct Products {
    pub mean: Matrix,
    pub n_samples: usize,
}

impl Products {
    /// The mean of the two, whatever their numbers of samples.
    pub fn pooled(&self, other: &Self) -> Self {
        Self { mean: (&self.mean + &other.mean) / 2.0, n_samples: self.n_samples + other.n_samples }
    }
}

/// The same for whitened data, as `E Λ Eᵀ`.
pub struct Covariance {
    pub eigen: Eigen,
    /// `Eᵀ W` (rank x channels): from channels to the eigenvectors' coordinates.
    pub basis: Matrix,
    pub n_samples: usize,
}

impl Covariance {
    pub fn new(products: &Products, whitener: &Whitener) -> Result<Self> {
        let mut eigen = Eigen::of(whitener.covariance(products))?;
        eigen.values.apply(|value| *value = value.max(0.0));
        if eigen.values[0] < 1e-30 {
            return Err(Error::setting(
                "window_ms",
                "The data are zero throughout the window. Choose another window, or add a source or noise.",
            ));
        }
        Ok(Self { basis: whitener.rows_for(&eigen.vectors), eigen, n_samples: products.n_samples })
    }
}
