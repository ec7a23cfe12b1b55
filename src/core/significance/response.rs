//! Whether the data are larger at some moment than noise makes them. The statistic is their squared length in the
//! brain's patterns, after whitening, and its greatest value over the window is what noise has to match.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use nalgebra::DMatrixView;

use super::flips::Flips;
use super::{BrainPatterns, CLEAR, HINT, MOST_PARTS, whitening};
use crate::core::error::Result;
use crate::core::math::{Matrix, Vector, gram, inverse_factor, product, stats};
use crate::core::progress::Progress;
use crate::core::recording::Prepared;

/// More samples than this are averaged in bins.
const MOST_BINS: usize = 128;
/// A baseline's covariance is from few samples, so it is mixed with this share of uncorrelated noise.
const SHRINKAGE: f64 = 0.5;

/// Chance, and the cosines' excess of slow noise at the data's start, seldom make a draw's baseline so much louder than
/// the data's. Beyond that, it holds a response.
const LOUDER: f64 = 3.0;

/// The moments of a test: runs of usable samples.
pub struct Bins {
    samples: Vec<Vec<usize>>,
    /// Those that are searched, and those that are known to be quiet.
    searched: Vec<usize>,
    quiet: Vec<usize>,
}

impl Bins {
    /// All of the data, at a resolution that can be flipped. A `quiet` span counts only if it has four bins, and the
    /// window has others.
    pub fn coarse(data: &Prepared, window: &Range<usize>, quiet: Option<&Range<usize>>) -> Self {
        let usable: Vec<usize> = data.usable(&(0..data.clock.n_samples)).collect();
        let samples: Vec<_> = usable.chunks_exact(usable.len().div_ceil(MOST_BINS).max(1)).map(Vec::from).collect();
        let all = || 0..samples.len();
        let searched: Vec<usize> = all().filter(|&bin| samples[bin].iter().any(|at| window.contains(at))).collect();
        let is_quiet = |at: &usize| quiet.is_some_and(|quiet| quiet.contains(at));
        let quiet: Vec<usize> = all().filter(|&bin| samples[bin].iter().all(is_quiet)).collect();
        let others: Vec<usize> = searched.iter().copied().filter(|bin| !quiet.contains(bin)).collect();
        match quiet.len() >= 4 && !others.is_empty() {
            true => Self { samples, searched: others, quiet },
            false => Self { samples, searched, quiet: vec![] },
        }
    }

    /// Every usable sample on its own.
    pub fn fine(data: &Prepared, window: &Range<usize>) -> Self {
        let samples: Vec<_> = data.usable(&(0..data.clock.n_samples)).map(|sample| vec![sample]).collect();
        let searched = (0..samples.len()).filter(|&bin| window.contains(&samples[bin][0])).collect();
        Self { samples, searched, quiet: vec![] }
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    pub fn has_quiet(&self) -> bool {
        !self.quiet.is_empty()
    }

    /// Patterns x bins, from channels x samples.
    fn means(&self, patterns: &BrainPatterns, data: &Matrix) -> Matrix {
        let amplitudes = product(&patterns.rows, data);
        Matrix::from_fn(patterns.len(), self.len(), |pattern, bin| {
            let samples = &self.samples[bin];
            samples.iter().map(|&sample| amplitudes[(pattern, sample)]).sum::<f64>() / samples.len() as f64
        })
    }

    fn greatest(&self, heights: &[f64]) -> f64 {
        self.searched.iter().map(|&bin| heights[bin]).fold(0.0, f64::max)
    }
}

/// What noise alone gives for the greatest height.
enum Null {
    Flips(Flips),
    /// The heights are χ². `roughness` is the variance of the noise's change from one bin to the next.
    ChiSquared {
        degrees: f64,
        roughness: f64,
    },
}

pub struct Response {
    bins: Bins,
    /// The statistic in each bin.
    heights: Vec<f64>,
    /// The data's power in each bin, as the patterns' own whitener has it.
    powers: Vec<f64>,
    null: Null,
    /// Whether the heights level off for a strong response, as they do where it is part of what they are whitened by.
    saturates: bool,
}

fn squares(amplitudes: DMatrixView<'_, f64>) -> Vec<f64> {
    amplitudes.column_iter().map(|bin| bin.norm_squared()).collect()
}

impl Response {
    /// Flips whole trials. They are whitened by their own mean square, which no flip changes, so the test is exact.
    pub async fn of_trials(
        data: &Prepared,
        patterns: &BrainPatterns,
        bins: Bins,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (size, count) = (patterns.len(), data.n_trials().min(MOST_PARTS));
        let mut groups = Matrix::zeros(size, bins.len() * count);
        let mut order = (0..count).cycle();
        let add = |trial: Matrix| {
            let mut group = groups.columns_mut(bins.len() * order.next().unwrap_or(0), bins.len());
            group += bins.means(patterns, &trial);
        };
        data.each_trial("Testing against the noise", progress, add).await?;
        let whitened = product(&whitening(gram(&groups), |eigen| 0.01 * eigen.values.mean())?, &groups);
        let parts = Matrix::from_vec(size * bins.len(), count, whitened.data.into());
        Ok(Self {
            saturates: true,
            ..Self::by_flips(data, patterns, Bins { quiet: vec![], ..bins }, parts, progress).await?
        })
    }

    /// Flips the cosines that the data are a sum of. Those of steady noise are all but independent, whatever its
    /// colour in time and space; those of a response add up at its moment.
    pub async fn of_average(
        data: &Prepared,
        patterns: &BrainPatterns,
        bins: Bins,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (size, length) = (patterns.len(), bins.len());
        let cosine = |bin: usize, order: usize| (PI * (bin as f64 + 0.5) * (order + 1) as f64 / length as f64).cos();
        let mut cosines = Matrix::from_fn(length, length - 1, cosine) * (2.0 / length as f64).sqrt();
        let coefficients = product(&bins.means(patterns, &data.data), &cosines);
        if bins.has_quiet() {
            // Each draw has its own baseline taken off, so drift grows in it as it does in the data.
            let levels = cosines.select_rows(&bins.quiet).row_mean();
            cosines.row_iter_mut().for_each(|mut bin| bin -= &levels);
        }
        let part = |at: usize, order: usize| coefficients[(at % size, order)] * cosines[(at / size, order)];
        Self::by_flips(data, patterns, bins, Matrix::from_fn(size * length, length - 1, part), progress).await
    }

    /// Each column of `parts` is patterns x bins.
    async fn by_flips(
        data: &Prepared,
        patterns: &BrainPatterns,
        bins: Bins,
        parts: Matrix,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let size = patterns.len();
        // The mean over all flips. Without it, the bins where the noise is greatest would decide alone.
        let usual: Vec<f64> = (0..bins.len()).map(|bin| parts.rows(bin * size, size).norm_squared()).collect();
        let total = parts.column_sum();
        let quiet = |sum: &[f64]| DMatrixView::from_slice(sum, size, bins.len()).select_columns(&bins.quiet);
        let loudest = LOUDER * quiet(total.as_slice()).norm_squared();
        let heights_of = |sum: &[f64]| -> Vec<f64> {
            // Flips spread a response into the baseline, where it is whitened away. In the data it is not.
            let whitening = bins.has_quiet().then(|| {
                let noise = gram(&quiet(sum));
                let shape = &noise * stats::ratio((1.0 - SHRINKAGE) * size as f64, noise.trace());
                let level = stats::ratio(noise.trace(), loudest).max(1.0);
                inverse_factor(&((shape + Matrix::identity(size, size) * SHRINKAGE) * level))
            });
            let sum = DMatrixView::from_slice(sum, size, bins.len());
            let powers =
                whitening.flatten().map_or_else(|| squares(sum), |rows| squares(product(&rows, sum).as_view()));
            powers.into_iter().zip(&usual).map(|(power, &usual)| stats::ratio(power, usual)).collect()
        };
        let heights = heights_of(total.as_slice());
        let flips =
            Flips::draw(&parts, bins.greatest(&heights), |sum| bins.greatest(&heights_of(sum)), progress).await?;
        let powers = squares(bins.means(patterns, &data.data).as_view());
        Ok(Self { bins, heights, powers, null: Null::Flips(flips), saturates: false })
    }

    /// For Gaussian noise that the patterns' whitener describes; or, in data so long that it is well known, for noise
    /// with the data's own covariance.
    pub fn of_known_noise(data: &Prepared, patterns: &BrainPatterns, bins: Bins, is_own: bool) -> Result<Self> {
        let mut amplitudes = bins.means(patterns, &data.data) / data.noise.scale;
        let powers = squares(amplitudes.as_view());
        if is_own {
            let mean: Vector = amplitudes.column_mean();
            amplitudes.column_iter_mut().for_each(|mut bin| bin -= &mean);
            let covariance = gram(&amplitudes) / bins.len() as f64;
            amplitudes = product(&whitening(covariance, |eigen| 1e-9 * eigen.values[0])?, &amplitudes);
        }
        let steps = bins.len().saturating_sub(1);
        let changes = amplitudes.columns(bins.len() - steps, steps) - amplitudes.columns(0, steps);
        let null = Null::ChiSquared {
            degrees: patterns.len() as f64,
            roughness: stats::ratio(changes.norm_squared(), changes.len() as f64),
        };
        Ok(Self { heights: squares(amplitudes.as_view()), bins, powers, null, saturates: false })
    }

    fn p_value_of(&self, height: f64) -> f64 {
        match self.null {
            Null::Flips(ref flips) => flips.p_value(height),
            Null::ChiSquared { degrees, roughness } => {
                // Smooth noise has fewer tries than samples: as many as Rice's formula has it cross the height.
                let crossings = (roughness * height / TAU).sqrt() * (1.0 - degrees / height).max(0.1);
                let tries = 1.0 + self.bins.searched.len().saturating_sub(1) as f64 * crossings.min(1.0);
                stats::in_any_of(tries, stats::chi_squared_tail(degrees, height))
            }
        }
    }

    /// Of the window's highest moment.
    pub fn p_value(&self) -> f64 {
        self.p_value_of(self.bins.greatest(&self.heights))
    }

    fn bin_of(&self, sample: usize) -> Option<usize> {
        self.bins.samples.partition_point(|samples| samples[0] <= sample).checked_sub(1)
    }

    /// Of one sample. It allows for the whole window, since a moment is chosen by looking at all of them.
    pub fn p_value_at(&self, sample: usize) -> f64 {
        self.bin_of(sample).map_or(1.0, |bin| self.p_value_of(self.heights[bin]))
    }

    /// Whether the data are at least as strong at this sample as they are on average in the window.
    pub fn is_active_at(&self, sample: usize) -> bool {
        let usual = stats::mean(&self.bins.searched.iter().map(|&bin| self.powers[bin]).collect::<Vec<_>>());
        self.bin_of(sample).is_some_and(|bin| self.powers[bin] >= usual)
    }

    /// The samples of the highest moment; or, where heights level off, of the strongest among the clear ones. If the
    /// test finds nothing, its heights say nothing, and the data's power decides.
    pub fn peak(&self) -> &[usize] {
        let searched = || self.bins.searched.iter().copied();
        let is_blind = self.p_value() > HINT;
        let rivals =
            searched().filter(|&bin| is_blind || (self.saturates && self.p_value_of(self.heights[bin]) < CLEAR));
        let best = stats::best(rivals, |bin| self.powers[bin]).or(stats::best(searched(), |bin| self.heights[bin]));
        best.map_or(&[], |bin| &self.bins.samples[bin])
    }
}
