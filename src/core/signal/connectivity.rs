//! Amplitude, phase and coherence at one frequency, given in cycles per sample.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::fourier::Fourier;
use crate::core::math::stats;

fn transform(series: impl Iterator<Item = f64>, frequency: f64) -> Complex<f64> {
    let turn = Complex::new((TAU * frequency).cos(), -(TAU * frequency).sin());
    series
        .fold((Complex::new(0.0, 0.0), Complex::new(1.0, 0.0)), |(sum, unit), value| (sum + unit * value, unit * turn))
        .0
}

/// The series' Fourier coefficient, scaled so that a sinusoid over whole cycles gives its amplitude.
pub fn phasor(series: &[f64], frequency: f64) -> Complex<f64> {
    transform(series.iter().copied(), frequency) * (2.0 / series.len() as f64)
}

/// Degrees by which `later` leads `reference`, from -180 to 180.
pub fn phase_lead_deg(later: &[f64], reference: &[f64], frequency: f64) -> f64 {
    let cross = phasor(later, frequency) * phasor(reference, frequency).conj();
    cross.im.atan2(cross.re).to_degrees()
}

/// The strongest frequency in the first 2048 samples.
pub fn dominant_frequency(series: &[f64]) -> f64 {
    let series = &series[..series.len().min(2048)];
    let spectrum = Fourier::new(series.len()).forward(series.iter().copied());
    stats::best(1..series.len() / 2, |bin| spectrum[bin].norm_sqr()).map_or(0.0, |bin| bin as f64 / series.len() as f64)
}

/// Magnitude-squared coherence by Welch's method: Hann segments of `length` samples that overlap by half.
pub fn coherence(a: &[f64], b: &[f64], frequency: f64, length: usize) -> f64 {
    let tapered = |segment: &[f64]| {
        let hann = |at: usize| (PI * at as f64 / length as f64).sin().powi(2);
        transform(segment.iter().enumerate().map(|(at, value)| value * hann(at)), frequency)
    };
    let (mut cross, mut power_a, mut power_b) = (Complex::new(0.0, 0.0), 0.0, 0.0);
    for (a, b) in a.windows(length).zip(b.windows(length)).step_by(length.div_ceil(2)) {
        let (a, b) = (tapered(a), tapered(b));
        (cross, power_a, power_b) = (cross + a * b.conj(), power_a + a.norm_sqr(), power_b + b.norm_sqr());
    }
    stats::ratio(cross.norm_sqr(), power_a * power_b)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::testing::test;

    fn tone(phase_deg: f64) -> Vec<f64> {
        (0..1000).map(|at| 3.0 * (TAU * 0.02 * f64::from(at) + phase_deg.to_radians()).sin()).collect()
    }

    #[test]
    fn a_tone_gives_back_its_amplitude_phase_and_frequency() {
        assert!((phasor(&tone(10.0), 0.02).norm_sqr() - 9.0).abs() < 1e-9);
        assert!((phase_lead_deg(&tone(130.0), &tone(10.0), 0.02) - 120.0).abs() < 1e-9);
        assert_eq!(dominant_frequency(&tone(0.0)), 0.02);
    }

    #[test]
    fn locked_tones_are_coherent_and_separate_noises_are_not() {
        assert!(coherence(&tone(0.0), &tone(70.0), 0.02, 100) > 0.999);
        let noise = Random::new(1, Stream::Trial).normal_matrix(20_000, 2);
        assert!(coherence(noise.column(0).as_slice(), noise.column(1).as_slice(), 0.02, 100) < 0.02);
    }
}
