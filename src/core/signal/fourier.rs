//! Fourier transforms of one size.

use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

pub type Complex = rustfft::num_complex::Complex<f64>;

pub struct Fourier {
    forward: Arc<dyn Fft<f64>>,
    backward: Arc<dyn Fft<f64>>,
}

impl Fourier {
    pub fn new(size: usize) -> Self {
        let mut planner = FftPlanner::new();
        Self { forward: planner.plan_fft_forward(size), backward: planner.plan_fft_inverse(size) }
    }

    pub fn size(&self) -> usize {
        self.forward.len()
    }

    /// A shorter series is followed by zeros.
    pub fn forward(&self, series: impl Iterator<Item = f64>) -> Vec<Complex> {
        let mut values: Vec<Complex> = series.map(Complex::from).collect();
        values.resize(self.size(), Complex::ZERO);
        self.forward.process(&mut values);
        values
    }

    pub fn backward(&self, mut spectrum: Vec<Complex>) -> Vec<Complex> {
        self.backward.process(&mut spectrum);
        spectrum.iter_mut().for_each(|value| *value /= self.size() as f64);
        spectrum
    }

    /// The analytic signal of the series with this `spectrum`, after a filter with a `gain` at each frequency, in cycles
    /// per sample.
    pub fn analytic(&self, spectrum: &[Complex], gain: impl Fn(f64) -> f64) -> Vec<Complex> {
        let size = self.size();
        let kept = |(bin, value): (usize, &Complex)| match bin > 0 && 2 * bin < size {
            true => value * 2.0 * gain(bin as f64 / size as f64),
            false => Complex::ZERO,
        };
        self.backward(spectrum.iter().enumerate().map(kept).collect())
    }
}
