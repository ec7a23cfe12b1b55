//! Listens for the hum of the mains.

use std::f64::consts::TAU;

use super::trials::{Reader, is_broken, spread};
use super::{Event, Recording, Selection};
use crate::core::error::Result;
use crate::core::math::stats;
use crate::core::signal::connectivity::phasor;

const STRETCH_S: f64 = 2.0;
/// Of the power at the mains' frequency to that a few hertz below.
const AUDIBLE: f64 = 4.0;

impl Recording {
    /// 50 or 60 Hz, if a quarter of the channels of a continuous recording hum at it.
    pub(crate) fn hum_hz(&self, selection: &Selection, events: &[Event]) -> Result<Option<f64>> {
        let Some(raw) = self.continuous() else { return Ok(None) };
        let sfreq_hz = raw.clock.sfreq_hz;
        let all = self.info.sensors(selection.channels)?.0;
        let rows: Vec<usize> = spread(all.len(), 32).map(|at| all[at]).collect();
        let reader = Reader::new(rows, None, raw.clock, selection.bad_spans(raw, events)?);
        let candidates: Vec<f64> = [50.0, 60.0].into_iter().filter(|hz| 2.0 * (hz + 1.0) <= sfreq_hz).collect();

        // For each candidate and channel: the power at it, and beside it.
        let mut powers = vec![vec![[0.0; 2]; reader.rows.len()]; candidates.len()];
        for stretch in reader.stretches(STRETCH_S, 12).into_iter().filter(|stretch| stretch.len() as f64 >= sfreq_hz) {
            let hann = |at: usize| 1.0 - (TAU * at as f64 / stretch.len() as f64).cos();
            for (channel, row) in reader.read("notch_hz", &*raw.samples, stretch.clone())?.row_iter().enumerate() {
                let mean = row.mean();
                let tapered: Vec<f64> = row.iter().enumerate().map(|(at, value)| (value - mean) * hann(at)).collect();
                let power = |hz: f64| phasor(&tapered, hz / sfreq_hz).norm_sqr();
                for (hz, sums) in candidates.iter().zip(&mut powers).filter(|_| !is_broken(&mean)) {
                    sums[channel][0] += power(*hz);
                    sums[channel][1] += (3..7).map(|below| power(hz - f64::from(below))).sum::<f64>() / 4.0;
                }
            }
        }
        let loudness = |at: usize| {
            stats::quantile(
                &powers[at].iter().map(|&[at_mains, beside]| stats::ratio(at_mains, beside)).collect::<Vec<_>>(),
                0.75,
            )
        };
        Ok(stats::best(0..candidates.len(), loudness).filter(|&at| loudness(at) > AUDIBLE).map(|at| candidates[at]))
    }
}
