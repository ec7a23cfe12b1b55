//! Prepared data in segments of one length, as spectra need them.

use std::ops::Range;

use super::Prepared;
use crate::error::{Error, Result};
use crate::math::{Matrix, gram};
use crate::progress::Progress;
use crate::signal::{BandMeter, Products, Rhythm};

impl Prepared {
    /// The parts of `window` between its bad spans.
    fn clean_runs(&self, window: &Range<usize>) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = vec![];
        for sample in self.usable(window) {
            match runs.last_mut().filter(|run| run.end == sample) {
                Some(run) => run.end += 1,
                None => runs.push(sample..sample + 1),
            }
        }
        runs
    }

    /// How many samples of `window` follow each other without a bad span.
    pub(crate) fn longest_run(&self, window: &Range<usize>) -> usize {
        self.clean_runs(window).iter().map(Range::len).max().unwrap_or(0)
    }

    /// Segments of `length` that cover the window, overlap as little as they can, and touch no bad span.
    pub(crate) fn segments(&self, window: &Range<usize>, length: usize) -> Vec<Range<usize>> {
        let cover = |run: Range<usize>| {
            // A few samples left over are not worth a segment.
            let count = (run.len() - length / 10).div_ceil(length);
            let start = move |index: usize| run.start + (run.len() - length) * index / (count - 1).max(1);
            (0..count).map(start).map(move |start| start..start + length)
        };
        self.clean_runs(window).into_iter().filter(|run| run.len() >= length).flat_map(cover).collect()
    }

    pub(crate) fn n_trials(&self) -> usize {
        self.trials.as_ref().map_or(1, |trials| trials.cuts.len())
    }

    /// Calls `visit` with each single trial, or where there are none with the data.
    pub(crate) async fn each_trial_or_all(
        &self,
        stage: &str,
        progress: &dyn Progress,
        mut visit: impl FnMut(&Matrix),
    ) -> Result<()> {
        if !self.has_trials() {
            visit(&self.data);
        }
        self.each_trial(stage, progress, |trial| visit(&trial)).await
    }

    /// Both windows get segments of one length, so that the same frequencies leak into the band.
    pub(crate) fn band_meter(
        &self,
        rhythm: &Rhythm,
        window: &Range<usize>,
        control: Option<&Range<usize>>,
    ) -> Result<BandMeter> {
        let active = (self.longest_run(window), "window_ms", "window");
        let control = control.map(|own| (self.longest_run(own), "control_ms", "control window"));
        let (available, field, what) = control.filter(|own| own.0 < active.0).unwrap_or(active);
        if available == 0 {
            return Err(Error::setting(field, "Every sample at these times is in a bad span. Choose other times."));
        }
        rhythm.meter(self.clock.sfreq_hz, available, field, what)
    }

    /// The real part of the cross-spectrum in the meter's band, and in its flanks if it has any; over the single trials if
    /// there are any.
    pub(crate) async fn band_products(
        &self,
        meter: &BandMeter,
        window: &Range<usize>,
        progress: &dyn Progress,
    ) -> Result<(Products, Option<Products>)> {
        const STAGE: &str = "Cross-spectra";
        let segments = self.segments(window, meter.multitaper.length());
        let bands = [std::slice::from_ref(&meter.bins), &meter.flanks].concat();
        let mut sums = vec![Matrix::zeros(self.data.nrows(), self.data.nrows()); bands.len()];
        let mut add = |samples: &Matrix, segment: &Range<usize>| {
            let roots = meter.roots(&samples.columns_range(segment.clone()).transpose(), &bands);
            sums.iter_mut().zip(&roots).for_each(|(sum, root)| *sum += gram(root));
        };
        for (index, segment) in segments.iter().enumerate().filter(|_| !self.has_trials()) {
            progress.reached(STAGE, index as f64 / segments.len() as f64).await?;
            add(&self.data, segment);
        }
        self.each_trial(STAGE, progress, |trial| segments.iter().for_each(|segment| add(&trial, segment))).await?;
        let count = segments.len() * self.n_trials();
        let mean = |(sum, bins): (Matrix, &Range<usize>)| Products {
            mean: sum / count as f64,
            n_samples: count * meter.degrees_of_freedom(bins),
        };
        let mut all: Vec<Products> = sums.into_iter().zip(&bands).map(mean).collect();
        Ok((all.remove(0), all.into_iter().reduce(|below, above| below.pooled(&above))))
    }
}
