//! Morlet's wavelets: the amplitude and phase of each frequency at each moment.

use std::f64::consts::TAU;

use super::fourier::{Complex, Fourier};
use crate::core::math::stats;

const CYCLES: f64 = 5.0;

pub struct Wavelets {
    /// In cycles per sample, ascending.
    frequencies: Vec<f64>,
    fourier: Fourier,
}

/// The standard deviation of a wavelet's envelope, in samples.
pub fn deviation(frequency: f64) -> f64 {
    CYCLES / (TAU * frequency)
}

impl Wavelets {
    pub fn new(frequencies: Vec<f64>, n_samples: usize) -> Self {
        // Zeros keep the end of a series from its start.
        let size = n_samples + (5.0 * deviation(frequencies[0])) as usize;
        Self { frequencies, fourier: Fourier::new(size.next_power_of_two()) }
    }

    /// For each frequency, a coefficient for each sample. A sinusoid at that frequency gives its own amplitude.
    pub fn transform(&self, series: &[f64]) -> impl Iterator<Item = Vec<Complex>> {
        let mean = stats::mean(series);
        let spectrum = self.fourier.forward(series.iter().map(|value| value - mean));
        self.frequencies.iter().map(move |center| {
            let mut all = self
                .fourier
                .analytic(&spectrum, |frequency| (-0.5 * (CYCLES * (frequency / center - 1.0)).powi(2)).exp());
            all.truncate(series.len());
            all
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn a_gaussian_burst_is_widened_and_lowered_as_two_gaussians_are() {
        let (frequency, width) = (0.05, 30.0);
        let envelope = |at: usize, width: f64| (-0.5 * ((at as f64 - 200.0) / width).powi(2)).exp();
        let burst: Vec<f64> =
            (0..400).map(|at| 3.0 * envelope(at, width) * (TAU * frequency * at as f64 + 1.0).cos()).collect();
        let found = Wavelets::new(vec![frequency], 400).transform(&burst).next().unwrap();
        let both = width.hypot(deviation(frequency));
        for at in [150, 200, 230] {
            let expected =
                Complex::from_polar(3.0 * width / both * envelope(at, both), TAU * frequency * at as f64 + 1.0);
            assert!((found[at] - expected).norm() < 1e-3, "{} for {expected}", found[at]);
        }
    }
}
