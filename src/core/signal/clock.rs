//! When each sample was taken.

use std::ops::Range;

use crate::core::error::{Error, Result};
use crate::core::units::MS;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    pub sfreq_hz: f64,
    /// The time of the first sample, in seconds.
    pub start: f64,
    pub n_samples: usize,
}

impl Clock {
    pub fn time_ms(&self, sample: usize) -> f64 {
        (self.start + sample as f64 / self.sfreq_hz) / MS
    }

    pub fn span_ms(&self) -> [f64; 2] {
        [self.time_ms(0), self.time_ms(self.n_samples.saturating_sub(1))]
    }

    fn position(&self, time_ms: f64) -> f64 {
        (time_ms * MS - self.start) * self.sfreq_hz
    }

    fn outside(&self, field: &str, what: String) -> Error {
        let [first, last] = self.span_ms();
        Error::setting(field, format!("{what}. Choose times between {first:.1} and {last:.1} ms."))
    }

    /// The nearest sample.
    pub fn sample_at(&self, field: &str, time_ms: f64) -> Result<usize> {
        let sample = self.position(time_ms).round();
        if (0.0..self.n_samples as f64).contains(&sample) {
            return Ok(sample as usize);
        }
        Err(self.outside(field, format!("The time {time_ms} ms is outside the recording")))
    }

    /// The samples from one time to another, both included; all of them for `None`. `what` names the span.
    pub fn samples_in(&self, field: &str, what: &str, span_ms: Option<[f64; 2]>) -> Result<Range<usize>> {
        const ROUNDING: f64 = 1e-4;
        let Some([from, to]) = span_ms else { return Ok(0..self.n_samples) };
        if from > to {
            return Err(Error::setting(field, format!("The {what} ends before it starts. Swap {from} and {to} ms.")));
        }
        let first = (self.position(from) - ROUNDING).ceil().max(0.0);
        let end = ((self.position(to) + ROUNDING).floor() + 1.0).min(self.n_samples as f64);
        if first < end && !from.is_nan() && !to.is_nan() {
            return Ok(first as usize..end as usize);
        }
        Err(self.outside(field, format!("The {what} from {from} to {to} ms holds no sample")))
    }

    /// The clock of a part of the recording.
    pub fn part(&self, samples: &Range<usize>) -> Self {
        Self { start: self.time_ms(samples.start) * MS, n_samples: samples.len(), ..*self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    const CLOCK: Clock = Clock { sfreq_hz: 1000.0, start: -0.1, n_samples: 300 };

    #[test]
    fn a_span_includes_both_ends_and_is_clipped_to_the_recording() {
        let samples = |span| CLOCK.samples_in("", "window", Some(span));
        assert_eq!(samples([-200.0, 0.0]).unwrap(), 0..101);
        assert_eq!(samples([10.2, 12.0]).unwrap(), 111..113);
        for empty in [[10.2, 10.4], [500.0, 600.0], [5.0, 1.0], [f64::NAN, 1.0]] {
            assert!(samples(empty).is_err());
        }
    }

    #[test]
    fn a_time_takes_the_nearest_sample() {
        assert_eq!(CLOCK.sample_at("", 199.4).unwrap(), 299);
        assert!(CLOCK.sample_at("", 199.6).unwrap_err().to_string().contains("between -100.0 and 199.0 ms"));
    }
}
