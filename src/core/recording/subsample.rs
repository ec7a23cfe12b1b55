//! A few thousand samples from all over the trials, to judge the channels by.

use std::ops::Range;

use super::trials::{or_zero, spread};
use crate::core::math::Matrix;

pub struct Subsample {
    /// Sample after sample. Those of each trial are without their mean.
    values: Vec<f64>,
    channels: usize,
    wanted: usize,
    per_trial: usize,
}

impl Subsample {
    pub fn new(channels: usize, n_trials: usize) -> Self {
        let wanted = (4 * channels).max(2000);
        Self { values: vec![], channels, wanted, per_trial: wanted.div_ceil(n_trials).max(20) }
    }

    pub fn add(&mut self, trial: &Matrix, bad_spans: &[Range<usize>]) {
        let is_clean = |sample: &usize| !bad_spans.iter().any(|bad| bad.contains(sample));
        let taken: Vec<usize> = spread(trial.ncols(), self.per_trial).filter(is_clean).collect();
        if taken.len() < 2 || self.values.len() > 2 * self.wanted * self.channels {
            return;
        }
        let sample = |&at: &usize| trial.as_slice()[at * self.channels..][..self.channels].iter().map(or_zero);
        let mut mean = vec![0.0; self.channels];
        for values in taken.iter().map(sample) {
            mean.iter_mut().zip(values).for_each(|(mean, value)| *mean += value);
        }
        mean.iter_mut().for_each(|mean| *mean /= taken.len() as f64);
        self.values.reserve(taken.len() * self.channels);
        // One sample adds nothing once the mean is gone, and would be counted as if it did.
        for values in taken[1..].iter().map(sample) {
            self.values.extend(values.zip(&mean).map(|(value, mean)| value - mean));
        }
    }

    /// Channels x samples.
    pub fn samples(self) -> Matrix {
        Matrix::from_vec(self.channels, self.values.len() / self.channels, self.values)
    }
}
