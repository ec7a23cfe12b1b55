//! Prepared data in segments of one length, as spectra need them.

use std::ops::Range;

use super::Prepared;
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, gram};
use crate::core::progress::Progress;
use crate::core::signal::{BandMeter, Products, Rhythm};

/// Nearer than this factor to a filter's edge, a third of the power or more is lost.
const SKIRT: f64 = 1.2;

impl Prepared {
    /// What the filters here, and those that the file tells of, have left.
    fn kept_hz(&self) -> [f64; 2] {
        let [low, high] = self.origin.source.as_ref().map_or([None; 2], |source| source.info.band_hz);
        [low.unwrap_or(0.0), high.filter(|&hz| hz > 0.0).unwrap_or(f64::INFINITY)]
    }

    /// A warning if a filter has taken a part of the band.
    pub(crate) fn note_on_filter(&self, rhythm: &Rhythm) -> Option<String> {
        let ([low, high], [from, to]) = (rhythm.frequencies_hz, self.kept_hz());
        let lost = [(low < from).then(|| format!("under {from:.1}")), (high > to).then(|| format!("over {to:.1}"))];
        let lost: Vec<String> = lost.into_iter().flatten().collect();
        (!lost.is_empty()).then(|| {
            format!(
                "A filter has weakened what is {} Hz, and the band reaches there. Filter less, or move the band.",
                lost.join(" Hz and ")
            )
        })
    }

    /// A remark if these data are a small part of a continuous recording.
    pub(crate) fn note_on_part(&self) -> Option<String> {
        let stored = &self.origin.source.as_ref().filter(|source| source.name.is_none())?.trials.reader.stored;
        let [read, all] = [&self.clock, stored].map(|clock| clock.n_samples as f64 / clock.sfreq_hz);
        (2.0 * read < all && read < 30.0).then(|| {
            format!(
                "Only {read:.1} s of the recording's {all:.0} s are read. An ongoing rhythm is surer from a longer part."
            )
        })
    }

    /// The parts of `window` between its bad spans.
    pub(crate) fn clean_runs(&self, window: &Range<usize>) -> Vec<Range<usize>> {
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
        self.averaging.trials.as_ref().map_or(1, |trials| trials.cuts.len())
    }

    pub(crate) fn n_pooled(&self) -> usize {
        if self.pools_trials() { self.n_trials() } else { 1 }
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

    /// Hum in a flank, or a notch, is no background. If the file does not give the mains, either frequency is avoided
    /// as long as that leaves a flank.
    fn avoid_mains(&self, meter: &mut BandMeter) {
        let Some(source) = &self.origin.source else { return };
        let stated = source.info.mains_hz.filter(|&hz| hz > 0.0);
        let touches = |flank: &Range<usize>, mains: f64| {
            let [low, high] = [flank.start, flank.end - 1].map(|bin| bin as f64 * meter.multitaper.step_hz);
            ((low - meter.bandwidth_hz) / mains).ceil().max(1.0) * mains <= high + meter.bandwidth_hz
        };
        let mains = stated.map_or(vec![50.0, 60.0], |hz| vec![hz]);
        let mut quiet = meter.flanks.clone();
        quiet.retain(|flank| !mains.iter().any(|&hz| touches(flank, hz)));
        if stated.is_some() || !quiet.is_empty() {
            meter.flanks = quiet;
        }
    }

    /// Both windows get segments of one length, so that the same frequencies leak into the band.
    pub(crate) fn band_meter(
        &self,
        rhythm: &Rhythm,
        window: &Range<usize>,
        control: Option<&Range<usize>>,
    ) -> Result<BandMeter> {
        rhythm.require_under_nyquist(self.clock.sfreq_hz)?;
        let [low, high] = rhythm.frequencies_hz;
        if let Some([from, to]) = self.temporal.band_hz.filter(|&[from, to]| low >= to || high <= from) {
            let message = format!(
                "The band-pass keeps {from} to {to} Hz, so it has removed {low} to {high} Hz. Widen it, or switch it off."
            );
            return Err(Error::setting("band_hz", message));
        }
        let is_shorter = |samples: &&Range<usize>| self.longest_run(samples) < self.longest_run(window);
        let (shorter, field, what) = control
            .filter(is_shorter)
            .map_or((window, "window_ms", "window"), |samples| (samples, "control_ms", "control window"));
        let available = self.longest_run(shorter);
        if available == 0 {
            return Err(Error::setting(field, "Every sample at these times is in a bad span. Choose other times."));
        }
        let what = if available < shorter.len() { &format!("{what}'s longest clean part") } else { what };
        let mut meter = rhythm.meter(self.clock.sfreq_hz, available, field, what)?;
        // A flank that a filter has emptied would make any band stand out.
        let [from, to] = self.kept_hz().map(|hz| hz / meter.multitaper.step_hz);
        let (first, end) = ((from * SKIRT).ceil() as usize, (to / SKIRT + 1.0) as usize);
        meter.flanks.iter_mut().for_each(|flank| *flank = flank.start.max(first)..flank.end.min(end));
        meter.flanks.retain(|flank| !flank.is_empty());
        self.avoid_mains(&mut meter);
        Ok(meter)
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
        let roots = meter.roots(&bands);
        let mut add = |samples: &Matrix, segment: &Range<usize>| {
            let roots = roots.of(samples.columns_range(segment.clone()));
            sums.iter_mut().zip(&roots).for_each(|(sum, root)| *sum += gram(root));
        };
        for (index, segment) in segments.iter().enumerate().filter(|_| !self.pools_trials()) {
            progress.reached(STAGE, index as f64 / segments.len() as f64).await?;
            add(&self.data, segment);
        }
        if self.pools_trials() {
            self.each_trial(STAGE, progress, |trial| segments.iter().for_each(|segment| add(&trial, segment))).await?;
        }
        let count = segments.len() * self.n_pooled();
        let mean = |(sum, bins): (Matrix, &Range<usize>)| Products {
            mean: sum / count as f64,
            n_samples: count * meter.degrees_of_freedom(bins),
        };
        let mut all: Vec<Products> = sums.into_iter().zip(&bands).map(mean).collect();
        Ok((all.remove(0), all.into_iter().reduce(|below, above| below.pooled(&above))))
    }
}
