//! Spectra and cross-spectra by Thomson's method: the mean over a few orthogonal tapers. Proc. IEEE 70 (1982) 1055.

use std::f64::consts::TAU;
use std::ops::Range;

use nalgebra::DMatrixView;

use super::fourier::{Complex, Fourier};
use super::slepian;
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, product, stats};
use crate::core::units::MS;

pub const FREQUENCIES: &str = "frequencies_hz";
/// A longer window is taken in segments of this many seconds, or of four cycles if that is more.
const SEGMENT_S: f64 = 2.0;
const LEAST_CYCLES: f64 = 2.0;
/// So many are found sooner by a product than by a whole transform.
const FEW_BINS: usize = 40;

pub struct Multitaper {
    /// Weighted by their concentration, with a total energy of 1: white noise of variance 1 has power 1 in every bin.
    tapers: Vec<Vec<f64>>,
    fourier: Fourier,
    /// Between two bins.
    pub step_hz: f64,
}

impl Multitaper {
    /// For segments of `length` samples, in a transform of `size`. `bandwidth_hz` is the full width of the smoothing.
    pub fn new(length: usize, size: usize, bandwidth_hz: f64, sfreq_hz: f64) -> Self {
        let plain = slepian::tapers(length, (bandwidth_hz / sfreq_hz).min(0.5) * length as f64);
        let total: f64 = plain.iter().map(|(_, share)| share).sum();
        let weighted =
            |(taper, share): &(Vec<f64>, f64)| taper.iter().map(|value| value * (share / total).sqrt()).collect();
        Self {
            tapers: plain.iter().map(weighted).collect(),
            fourier: Fourier::new(size),
            step_hz: sfreq_hz / size as f64,
        }
    }

    pub fn length(&self) -> usize {
        self.tapers[0].len()
    }

    pub fn n_tapers(&self) -> usize {
        self.tapers.len()
    }

    /// Those from one frequency to another, both included; or else the nearest one.
    pub fn bins(&self, [low, high]: [f64; 2]) -> Range<usize> {
        let (first, last) = ((low / self.step_hz - 1e-6).ceil() as usize, (high / self.step_hz + 1e-6) as usize);
        let nearest = ((low + high) / 2.0 / self.step_hz).round() as usize;
        if first <= last { first..last + 1 } else { nearest..nearest + 1 }
    }

    /// Of a segment less its mean, for each taper.
    fn transforms(&self, segment: &[f64]) -> impl Iterator<Item = Vec<Complex>> {
        let mean = stats::mean(segment);
        self.tapers.iter().map(move |taper| {
            self.fourier.forward(segment.iter().zip(taper).map(|(value, weight)| (value - mean) * weight))
        })
    }

    /// Samples x (tapers · bins · 2): the tapered cosines and sines that give the same as those, by a product.
    fn waves(&self, bins: &Range<usize>) -> Matrix {
        let size = self.fourier.size();
        let turns: Vec<(f64, f64)> = (0..size).map(|at| (-TAU * at as f64 / size as f64).sin_cos()).collect();
        let mut waves = Matrix::from_fn(self.length(), 2 * bins.len() * self.n_tapers(), |at, column| {
            let (taper, bin) = (column / 2 / bins.len(), bins.start + column / 2 % bins.len());
            let (sin, cos) = turns[(at as u64 * bin as u64 % size as u64) as usize];
            self.tapers[taper][at] * if column % 2 == 0 { cos } else { sin }
        });
        // A wave without a mean is blind to the segment's.
        waves.column_iter_mut().for_each(|mut wave| wave.add_scalar_mut(-wave.mean()));
        waves
    }

    /// Those in `bins`, for one taper after another.
    pub fn coefficients(&self, segment: &[f64], bins: &Range<usize>) -> Vec<Complex> {
        self.transforms(segment).flat_map(|spectrum| spectrum[bins.clone()].to_vec()).collect()
    }

    /// The cross-spectrum in each bin, from two segments' coefficients.
    pub fn cross(&self, first: &[Complex], second: &[Complex]) -> Vec<Complex> {
        let n_bins = first.len() / self.n_tapers();
        let in_bin = |bin: usize| (bin..first.len()).step_by(n_bins).map(|at| first[at] * second[at].conj()).sum();
        (0..n_bins).map(in_bin).collect()
    }
}

/// A band of frequencies, and how widely each is smoothed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rhythm {
    pub frequencies_hz: [f64; 2],
    /// If not given: 4 Hz, or in a window under 500 ms what one good taper needs.
    pub bandwidth_hz: Option<f64>,
}

/// Measures one band in segments of one length.
pub struct BandMeter {
    pub multitaper: Multitaper,
    pub bins: Range<usize>,
    /// Those just below and just above, beyond the smoothing, as far as there are any. Each side is half as wide.
    pub flanks: Vec<Range<usize>>,
    pub bandwidth_hz: f64,
}

impl Rhythm {
    pub fn of(frequencies_hz: [f64; 2]) -> Self {
        Self { frequencies_hz, bandwidth_hz: None }
    }

    pub fn validate(&self) -> Result<()> {
        let [low, high] = self.frequencies_hz;
        if low >= 0.1 && high >= low && high <= 5e4 {
            return Ok(());
        }
        let message = format!(
            "The band from {low} to {high} Hz cannot be measured. Give its lower edge first, from 0.1 Hz, such as 8 to 12."
        );
        Err(Error::setting(FREQUENCIES, message))
    }

    pub fn require_under_nyquist(&self, sfreq_hz: f64) -> Result<()> {
        let (high, limit) = (self.frequencies_hz[1], sfreq_hz / 2.0);
        if high < limit {
            return Ok(());
        }
        let message = format!(
            "The band reaches {high} Hz, and these samples hold only what is under {limit:.1} Hz, the Nyquist frequency. Lower the band."
        );
        Err(Error::setting(FREQUENCIES, message))
    }

    /// How many samples a segment has, if the window is long enough.
    pub fn longest_segment(&self, sfreq_hz: f64) -> usize {
        (SEGMENT_S.max(4.0 / self.frequencies_hz[0]) * sfreq_hz).round() as usize + 1
    }

    /// For a window of `available` samples. `field` is its setting, and `what` its name.
    pub fn meter(&self, sfreq_hz: f64, available: usize, field: &str, what: &str) -> Result<BandMeter> {
        self.require_under_nyquist(sfreq_hz)?;
        let low = self.frequencies_hz[0];
        let length = available.min(self.longest_segment(sfreq_hz));
        let seconds = length as f64 / sfreq_hz;
        // Its ends need not fall on samples.
        if (length + 1) as f64 / sfreq_hz * low < LEAST_CYCLES {
            let message = format!(
                "The {what} of {:.0} ms is too short for {low} Hz: two cycles take {:.0} ms. Lengthen it, with the epoch if need be, or start the band at {} Hz.",
                seconds / MS,
                (LEAST_CYCLES / low / MS).ceil(),
                (LEAST_CYCLES / seconds).ceil()
            );
            return Err(Error::setting(field, message));
        }
        let bandwidth_hz = self.bandwidth_hz.unwrap_or((2.0 / seconds).max(4.0));
        if bandwidth_hz * seconds < 1.0 - 1e-9 {
            let message = format!(
                "Segments of {:.0} ms cannot tell frequencies {bandwidth_hz} Hz apart. Smooth by at least {} Hz.",
                seconds / MS,
                (10.0 / seconds).ceil() / 10.0
            );
            return Err(Error::setting("bandwidth_hz", message));
        }
        let multitaper = Multitaper::new(length, length, bandwidth_hz, sfreq_hz);
        let bins = multitaper.bins(self.frequencies_hz);
        let (gap, width) = ((bandwidth_hz / 2.0 * seconds - 1e-6).ceil() as usize, bins.len().div_ceil(2));
        // The lowest bins hold drift.
        let below = bins.start.saturating_sub(gap + width).max(2)..bins.start.saturating_sub(gap);
        let above = bins.end + gap..(bins.end + gap + width).min(length / 2);
        let flanks = [below, above].into_iter().filter(|flank| !flank.is_empty()).collect();
        Ok(BandMeter { bins, flanks, multitaper, bandwidth_hz })
    }
}

impl BandMeter {
    /// For these `bands` of bins.
    pub fn roots<'a>(&'a self, bands: &'a [Range<usize>]) -> Roots<'a> {
        let is_narrow = bands.iter().map(Range::len).sum::<usize>() <= FEW_BINS;
        let waves = is_narrow.then(|| bands.iter().map(|bins| self.multitaper.waves(bins)).collect());
        Roots { multitaper: &self.multitaper, bands, waves }
    }

    /// About how many independent numbers one channel has in these bins, in one segment.
    pub fn degrees_of_freedom(&self, bins: &Range<usize>) -> usize {
        2 * (self.multitaper.n_tapers() + bins.len() - 1)
    }
}

/// Takes segments to their cross-spectra in some bands.
pub struct Roots<'a> {
    multitaper: &'a Multitaper,
    bands: &'a [Range<usize>],
    /// Each band's, if they have few bins.
    waves: Option<Vec<Matrix>>,
}

impl Roots<'_> {
    /// For each band, `Y` (channels x any) such that `Y Yᵀ` is the real part of the cross-spectrum of a `segment`
    /// (channels x samples), as a mean over the band's bins.
    pub fn of(&self, segment: DMatrixView<'_, f64>) -> Vec<Matrix> {
        let sums = match &self.waves {
            Some(waves) => waves.iter().map(|waves| product(segment, waves)).collect(),
            None => self.by_transforms(&segment.transpose()),
        };
        sums.into_iter().zip(self.bands).map(|(sum, bins)| sum / (bins.len() as f64).sqrt()).collect()
    }

    fn by_transforms(&self, samples_by_channels: &Matrix) -> Vec<Matrix> {
        let mut parts = vec![vec![]; self.bands.len()];
        for segment in samples_by_channels.as_slice().chunks_exact(self.multitaper.length()) {
            for spectrum in self.multitaper.transforms(segment) {
                for (parts, bins) in parts.iter_mut().zip(self.bands) {
                    parts
                        .extend(spectrum[bins.clone()].iter().flat_map(|coefficient| [coefficient.re, coefficient.im]));
                }
            }
        }
        let channels = samples_by_channels.ncols();
        parts.iter().map(|parts| Matrix::from_row_slice(channels, parts.len() / channels, parts)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream, gram};
    use crate::testing::test;

    #[test]
    fn a_product_gives_what_the_transforms_do() {
        let meter = Rhythm::of([8.0, 12.0]).meter(250.0, 301, "", "").unwrap();
        let bands = [std::slice::from_ref(&meter.bins), &meter.flanks].concat();
        let segment = Random::new(1, Stream::Trial).normal_matrix(5, 301).add_scalar(1000.0);
        let quick = meter.roots(&bands);
        assert!(quick.waves.is_some() && bands.len() == 3);
        let slow = Roots { waves: None, ..quick }.of(segment.as_view());
        assert!(quick.of(segment.as_view()).iter().zip(slow).all(|(quick, slow)| (quick - slow).amax() < 1e-10));
    }

    #[test]
    fn white_noise_has_its_variance_in_any_band_and_a_tone_its_power_in_its_own() {
        let meter = Rhythm::of([20.0, 60.0]).meter(250.0, 400, "", "").unwrap();
        let cross = |samples: &Matrix| {
            gram(&meter.roots(std::slice::from_ref(&meter.bins)).of(samples.transpose().as_view())[0])
        };
        let noise = Random::new(1, Stream::Trial).normal_matrix(400, 300) * 3.0;
        assert!((cross(&noise).trace() / 300.0 / 9.0 - 1.0).abs() < 0.02);

        let tone = |hz: f64| Matrix::from_fn(400, 1, |at, _| 5.0 + 2.0 * (TAU * hz * at as f64 / 250.0).cos());
        // Parseval: the mean square, 2, is shared by the 400 bins of both signs.
        let mean_square = |hz: f64| cross(&tone(hz))[0] * 2.0 * meter.bins.len() as f64 / 400.0;
        assert!((mean_square(41.3) / 2.0 - 1.0).abs() < 0.01 && mean_square(80.0) < 0.005);
    }
}
