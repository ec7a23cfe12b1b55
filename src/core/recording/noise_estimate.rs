//! The noise covariance of one trial: from quiet windows, or from a file. Either is shrunk inside the data's rank.

use super::Prepared;
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, gram, product, stats};
use crate::core::signal::shrinkage::{self, Fold};
use crate::core::signal::{NamedCovariance, Products, SensorNoise, Whitener};

const FOLDS: usize = 3;

/// Sums of products of noise samples, each window without its own mean.
pub struct NoiseEstimate {
    folds: Vec<Fold>,
    /// Whether windows are so few that each is shared among the folds.
    splits_windows: bool,
    added: usize,
}

/// The noise of one trial.
pub struct Noise {
    pub covariance: Matrix,
    /// The share of it that is uncorrelated noise, mixed in.
    pub shrinkage: f64,
    /// How it was made.
    pub note: Option<String>,
}

/// Uncorrelated noise at the median level that each kind of sensor has in `covariance`, after the projectors.
struct Target {
    covariance: Matrix,
    /// Its rows span the data's rank.
    whitener: Whitener,
}

impl Target {
    fn new(covariance: &Matrix, data: &Prepared) -> Result<Self> {
        let operator = data.mixing.projection(&data.sensors, |_| true)?;
        let variances = |of: &Matrix| match &operator {
            Some(operator) => product(operator, of).component_mul(operator).column_sum(),
            None => of.diagonal(),
        };
        let usual = SensorNoise::default().covariance(&data.sensors);
        let (found, of_usual) = (variances(covariance), variances(&usual));
        let mut levels = Vector::zeros(found.len());
        for kind in data.sensors.kinds() {
            let of_kind = data.good_of_kind(kind);
            let ratio =
                stats::median(&of_kind.iter().map(|&at| stats::ratio(found[at], of_usual[at])).collect::<Vec<_>>());
            of_kind.iter().for_each(|&at| levels[at] = ratio * usual[(at, at)]);
        }
        let covariance = Matrix::from_diagonal(&levels);
        Ok(Self { whitener: Whitener::new(&data.sensors, &covariance, operator.as_ref(), None)?, covariance })
    }

    fn whitened(&self, products: &Matrix) -> Matrix {
        self.whitener.covariance(&Products { mean: products.clone(), n_samples: 1 })
    }

    fn mixed_into(self, covariance: Matrix, amount: f64, note: String) -> Noise {
        Noise {
            covariance: covariance * (1.0 - amount) + self.covariance * amount,
            shrinkage: amount,
            note: Some(note),
        }
    }
}

fn percent(share: f64) -> String {
    format!("{:.*}", if share < 0.01 { 2 } else { 0 }, 100.0 * share)
}

impl NoiseEstimate {
    pub fn new(channels: usize, n_windows: usize) -> Self {
        let fold = Fold { products: Matrix::zeros(channels, channels), degrees_of_freedom: 0 };
        Self { folds: vec![fold; FOLDS], splits_windows: n_windows < FOLDS, added: 0 }
    }

    pub fn add(&mut self, mut window: Matrix) {
        let count = window.ncols();
        let mean = window.column_mean();
        window.column_iter_mut().for_each(|mut sample| sample -= &mean);
        let parts = if self.splits_windows { FOLDS } else { 1 };
        for part in 0..parts {
            let samples = part * count / parts..(part + 1) * count / parts;
            let fold = &mut self.folds[self.added % FOLDS];
            self.added += 1;
            if !samples.is_empty() {
                fold.degrees_of_freedom += samples.len() - usize::from(samples.start == 0);
                fold.products += gram(window.columns_range(samples));
            }
        }
    }

    pub fn degrees_of_freedom(&self) -> usize {
        self.folds.iter().map(|fold| fold.degrees_of_freedom).sum()
    }

    /// `None` if the samples are too few, or a good channel is flat or NaN in them.
    pub fn covariance(mut self, data: &Prepared, origin: &str) -> Result<Option<Noise>> {
        for bad in (0..data.sensors.len()).filter(|channel| !data.mixing.good.contains(channel)) {
            for Fold { products, .. } in &mut self.folds {
                products.row_mut(bad).fill(0.0);
                products.column_mut(bad).fill(0.0);
            }
        }
        let count = self.degrees_of_freedom();
        let covariance = self.folds.iter().map(|fold| &fold.products).sum::<Matrix>() / count as f64;
        let mut variances = data.mixing.good.iter().map(|&channel| covariance[(channel, channel)]);
        if count < 5 || !variances.all(|variance| variance > 0.0 && variance.is_finite()) {
            return Ok(None);
        }
        let target = Target::new(&covariance, data)?;
        self.folds.iter_mut().for_each(|fold| fold.products = target.whitened(&fold.products));
        let amount = shrinkage::cross_validated(&self.folds)?;
        let note = format!(
            "The noise is estimated from {origin}, with {count} degrees of freedom in {} dimensions, and shrunk by {} %.",
            target.whitener.rank(),
            percent(amount)
        );
        Ok(Some(target.mixed_into(covariance, amount, note)))
    }

    pub fn of_window(self, data: &Prepared) -> Result<Noise> {
        let message = "The noise window is too short, or a channel is flat or NaN in it. Widen or move it.";
        self.covariance(data, "the noise window")?.ok_or_else(|| Error::setting("noise_window_ms", message))
    }
}

/// As it is, unless it is from so few samples that it must be shrunk; then with a note.
pub fn from_file(stored: &NamedCovariance, data: &Prepared) -> Result<Noise> {
    let covariance = stored.select(&data.sensors, &data.mixing.good);
    let is_diagonal = covariance.iter().filter(|&&value| value != 0.0).count() == data.mixing.good.len();
    let Some(count) = stored.degrees_of_freedom.filter(|&count| count < 5 * data.mixing.good.len() && !is_diagonal)
    else {
        return Ok(Noise { covariance, shrinkage: 0.0, note: None });
    };
    let target = Target::new(&covariance, data)?;
    let amount = shrinkage::approximated(&target.whitened(&covariance), count);
    let note = format!(
        "The noise covariance has only {count} degrees of freedom for {} channels, so it is shrunk by {} %.",
        data.mixing.good.len(),
        percent(amount)
    );
    Ok(target.mixed_into(covariance, amount, note))
}
