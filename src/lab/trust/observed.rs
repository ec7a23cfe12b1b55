//! The field that a source was found in, with the noise that it has in these very data.

use crate::core::error::Result;
use crate::core::inverse::{Method, Observed};
use crate::core::math::{Eigen, Matrix, inverse_factor, local, orthonormal_span, product, stats};
use crate::core::recording::spread;
use crate::core::signal::Whitener;
use crate::lab::Problem;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::fast::dics;

/// Of an average, so many samples stand for its noise; with fewer than the least, the stated noise does.
const MOST_SAMPLES: usize = 240;
const LEAST_SAMPLES: usize = 16;
/// At most so many of a window's patterns are taken for sources.
const MOST_PATTERNS: usize = 4;
/// Of filtered data, about so many samples make an independent one.
const MEMORY: f64 = 4.0;

/// Times white noise, it gives whitened noise that had this `covariance` in the channels. The root is taken there,
/// because rounding can turn a whitener's axes, and the draws must not depend on that.
fn root(whitener: &Whitener, covariance: &Matrix) -> Matrix {
    let loading = covariance.diagonal().map(|power| if power > 0.0 { 1e-8 * power } else { 1e-60 });
    let loaded = covariance + Matrix::from_diagonal(&loading);
    let root = inverse_factor(&loaded).map(|rows| product(&loaded, &rows.transpose()));
    whitener
        .apply(&root.unwrap_or_else(|| Matrix::from_diagonal(&loaded.diagonal().map(|power| power.max(0.0).sqrt()))))
}

/// A window's covariance, or a band's, parted into sources and noise.
pub struct Patterns {
    pub whitener: Shared<Whitener>,
    /// The sources' orthonormal fields, and each one's power over the background's.
    fields: Matrix,
    powers: Vec<f64>,
    /// A root of the whole covariance.
    noise: Matrix,
    /// How many independent samples that is from; `None` if no number of them would part sources from the background.
    count: Option<f64>,
}

impl Patterns {
    /// The sources' field that is most like this whitened `lead`.
    pub fn observed(&self, lead: &Matrix) -> Result<Observed> {
        let shared = self.fields.tr_mul(lead);
        let weights =
            (&shared * local::top_ratio(&shared.tr_mul(&shared), &lead.tr_mul(lead)).1).column(0).into_owned();
        let weights = weights.try_normalize(0.0).unwrap_or(weights.add_scalar(1.0).normalize());
        // An eigenvector's sign is left to rounding.
        let along = lead.tr_mul(&(&self.fields * &weights));
        let weights = weights * along[along.iamax()].signum();
        let field = &self.fields * &weights;
        let power =
            weights.iter().zip(&self.powers).map(|(weight, power)| weight * weight / power).sum::<f64>().recip();
        // An eigenvector's error falls with the root of the samples. An unknown background tilts it whatever their number.
        let total = self.noise.tr_mul(&field).norm_squared();
        let count = self.count.unwrap_or(power / (total - power).max(1e-6 * total));
        let others = &self.fields - &field * weights.transpose();
        let others = if weights.len() > 1 { orthonormal_span(&others, 1e-3)? } else { others.remove_column(0) };
        Ok(Observed { field: field * power * stats::ratio(count, total).sqrt(), others, noise: self.noise.clone() })
    }
}

impl Problem<'_> {
    /// What the single trials' scatter leaves in their average, as a root of its covariance.
    async fn noise_of_trials(&self) -> Result<Shared<Matrix>> {
        let (samples, window) = (self.samples(), &self.times.window);
        let (of_trials, of_mean) =
            (samples.trial_products("window_ms", window).await?, samples.average_products("window_ms", window)?);
        let inputs = (of_trials, of_mean, &self.unscaled_whitener, self.recording.n_trials());
        self.cached(Shelf("noise of trials", 2), inputs, |(of_trials, of_mean, whitener, count)| {
            Ok(root(whitener, &((&of_trials.mean - &of_mean.mean) / (count - 1) as f64)))
        })
    }

    /// The same for one trial of the noise that is stated.
    fn stated_noise(&self) -> Result<Shared<Matrix>> {
        self.cached(Shelf("stated noise", 2), (&self.recording, &self.unscaled_whitener), |(data, whitener)| {
            Ok(root(whitener, &data.noise.covariance))
        })
    }

    /// The same from the average's quieter samples, outside its baseline and without the `field` that is explained.
    fn noise_of_average(&self, field: &Matrix) -> Option<Matrix> {
        let data = &self.recording;
        let is_fitted = |sample: &usize| {
            data.temporal
                .baseline
                .as_ref()
                .is_some_and(|baseline| 2 * baseline.len() < data.clock.n_samples && baseline.contains(sample))
        };
        let usable: Vec<usize> = data.usable(&(0..data.clock.n_samples)).filter(|sample| !is_fitted(sample)).collect();
        let chosen: Vec<usize> = spread(usable.len(), MOST_SAMPLES).map(|at| usable[at]).collect();
        if chosen.len() < LEAST_SAMPLES {
            return None;
        }
        let (samples, along) = (self.unscaled_whitener.apply(&data.data.select_columns(&chosen)), field.normalize());
        let samples = &samples - &along * along.tr_mul(&samples);
        let powers: Vec<f64> = samples.column_iter().map(|sample| sample.norm_squared()).collect();
        let quieter = samples.select_columns(&stats::ranked(0..powers.len(), |at| -powers[at])[..powers.len() / 2]);
        Some(&quieter * stats::ratio(stats::median(&powers), quieter.norm_squared()).sqrt())
    }

    /// The data at the cursor, whitened for a noise scale of 1.
    pub(super) async fn observed(&self) -> Result<Observed> {
        let data = &self.recording;
        self.pattern()?;
        let (field, rank) = (self.unscaled_whitener.apply(&self.at_cursor()), self.whitener.rank());
        let own = match () {
            () if data.noise.is_exact => None,
            () if data.n_trials() >= 3 => Some(Matrix::clone(&*self.noise_of_trials().await?)),
            () => self.noise_of_average(&field),
        };
        let noise = match own {
            Some(own) => own,
            None => &*self.stated_noise()? * data.noise.scale,
        };
        Ok(Observed { field: field.column(0).into_owned(), others: Matrix::zeros(rank, 0), noise })
    }

    /// Of what `method` maps over the window.
    pub(super) async fn window_patterns(&self, method: &Method) -> Result<Patterns> {
        let (data, samples, window) = (&self.recording, self.samples(), &self.times.window);
        let (mut states, memory) = match method {
            Method::Dics(settings) => {
                let spectra = dics::cross_spectra(self, settings).await?;
                ([&spectra.active].into_iter().chain(&spectra.control).cloned().collect(), 1.0)
            }
            _ if method.abilities().uses_trials => (vec![samples.products("window_ms", window).await?], MEMORY),
            _ => (vec![samples.average_products("window_ms", window)?], MEMORY),
        };
        if matches!(method, Method::Dics(settings) if settings.decrease) {
            states.reverse();
        }
        let whitener = match method.sets_noise_aside(data) {
            true => self.plain_whitener()?,
            false => self.unscaled_whitener.clone(),
        };
        let whole = whitener.covariance(&states[0]);
        let control = states.get(1).map(|control| whitener.covariance(control));
        let eigen = Eigen::of(control.iter().fold(whole.clone(), |excess, control| excess - control))?;
        // Sources are what lies above the widest gap.
        let level = |at: usize| eigen.values[at].max(1e-12 * whole.trace());
        let size =
            1 + stats::best(0..MOST_PATTERNS.min(whitener.rank() / 4), |at| level(at) / level(at + 1)).unwrap_or(0);
        let powers = (0..size).map(|at| (level(at) - level(size)).max(1e-3 * level(at))).collect();
        let is_parted = control.is_some() || !data.noise.is_assumed;
        let count = is_parted.then(|| (states[0].n_samples as f64 / memory / states.len() as f64).max(1.0));
        Ok(Patterns { fields: eigen.leading(size), powers, noise: root(&whitener, &states[0].mean), count, whitener })
    }
}
