//! Which times to use: the event, the baseline, the window and the noise window.

use super::{Adviser, LEAST_TRIALS, Proposal, Step};
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::math::stats;
use crate::core::recording::{Epochs, Event, Selection};
use crate::core::sensors::Modality;
use crate::core::signal::SensorNoise;
use crate::lab::scenario::Analysis;

/// Of a recording without events, no more than this is mapped.
const LONGEST_SPAN_MS: f64 = 60_000.0;

impl Adviser<'_> {
    /// Around the commonest event that has enough whole, clean trials.
    pub fn epochs(&mut self, events: &[Event], span_ms: [f64; 2]) -> Result<()> {
        Epochs { event: String::new(), span_ms }.validate()?;
        let bad_spans = self.so_far.selection.bad_spans(self.condition, events)?;
        let happened: Vec<Event> = events.iter().filter(|event| event.barrier().is_none()).cloned().collect();
        let kinds = Event::counts(&happened).into_keys().map(|event| Epochs { event, span_ms });
        let counted = kinds.map(|epochs| (epochs.starts(self.condition, events, &bad_spans).clean.len(), epochs));
        if let Some((count, epochs)) = counted.rev().max_by_key(|(count, _)| *count).filter(|own| own.0 >= LEAST_TRIALS)
        {
            let reason = format!("It is the commonest event, with {count} trials.");
            self.advise(Step::Epochs, format!("Average around \"{}\"", epochs.event), reason);
            self.so_far.selection.epochs = Some(epochs);
        }
        Ok(())
    }

    /// Whether the times that the user gave can be meant from an event, and not from the recording's start.
    pub fn has_times_of_an_epoch(&self, epoch_ms: [f64; 2]) -> bool {
        let Analysis { time_ms, window_ms, baseline_ms, .. } = self.so_far.analysis;
        let spans = [window_ms, baseline_ms, self.so_far.selection.noise_window_ms];
        spans.into_iter().flatten().flatten().chain(time_ms).all(|time| time <= epoch_ms[1])
    }

    /// The times of the data that are mapped.
    fn span_ms(&self) -> [f64; 2] {
        let selection = &self.so_far.selection;
        let [from, to] = self.condition.clock.span_ms();
        selection.epochs.as_ref().map(|own| own.span_ms).or(selection.span_ms).unwrap_or([from.floor(), to.ceil()])
    }

    pub fn is_locked_to_event(&self) -> bool {
        self.condition.name.is_some() || self.so_far.selection.epochs.is_some()
    }

    /// Without a high-pass, offsets jump where runs are joined, so only the run with the given times, or the first, is read.
    pub fn keep_to_one_run(&mut self, events: &[Event]) {
        let Proposal { selection, analysis, .. } = &self.so_far;
        let clock = &self.condition.clock;
        let joins = events.iter().filter_map(Event::barrier).filter(|span| span.is_empty() && span.start > 0);
        let joins: Vec<usize> = joins.map(|span| span.start).collect();
        let times = [analysis.window_ms, analysis.baseline_ms].into_iter().flatten().flatten().chain(analysis.time_ms);
        let given: Vec<usize> = times.filter_map(|time| clock.sample_at("", time).ok()).collect();
        let [first, last] = [given.iter().min(), given.iter().max()].map(|sample| sample.copied().unwrap_or(0));
        let start = joins.iter().copied().filter(|&join| join <= first).max().unwrap_or(0);
        let end = joins.iter().copied().filter(|&join| join > last).min().unwrap_or(clock.n_samples);
        if end - start < clock.n_samples
            && selection.band_hz.is_none_or(|[low, _]| low == 0.0)
            && !self.is_too_long(end - start)
        {
            self.so_far.selection.span_ms = Some(clock.part(&(start..end)).span_ms());
        }
    }

    fn is_too_long(&self, n_samples: usize) -> bool {
        n_samples as f64 / self.condition.clock.sfreq_hz * 1000.0 > self.longest_ms()
    }

    fn longest_ms(&self) -> f64 {
        let info = &self.recording.info;
        let channels = info.of_modality(info.modality(self.so_far.selection.channels)).len();
        let room_ms = (limits::VALUES_IN_MEMORY / 8 / channels.max(1)) as f64 / self.condition.clock.sfreq_hz * 1000.0;
        LONGEST_SPAN_MS.min(room_ms).floor()
    }

    pub fn shorten(&mut self) -> Result<()> {
        let longest = self.longest_ms();
        let Proposal { selection, analysis, .. } = &mut self.so_far;
        let clock = &self.condition.clock;
        let [from, to] = clock.span_ms();
        if selection.span_ms.is_none() && to - from > longest {
            let around = |time: f64| [(time - longest / 2.0).max(from).floor(), (time + longest / 2.0).min(to).ceil()];
            let widened = |[a, b]: [f64; 2]| analysis.baseline_ms.map_or([a, b], |[c, d]| [a.min(c), b.max(d)]);
            let asked = analysis.needed_span(clock)?.filter(|_| analysis.window_ms.is_some());
            let asked = asked.or(analysis.time_ms.map(around));
            selection.span_ms = Some(widened(asked.unwrap_or([from.floor(), from.floor() + longest])));
        }
        Ok(())
    }

    pub fn times(&mut self) {
        let [from, to] = self.span_ms();
        let has_before = from * self.condition.clock.sfreq_hz <= -8000.0 && to > 0.0;
        let is_high_passed = self.so_far.selection.band_hz.is_some_and(|[low, _]| low > 0.0);
        if self.may(Step::Baseline) && self.so_far.analysis.baseline_ms.is_none() {
            if has_before {
                self.so_far.analysis.baseline_ms = Some([from, 0.0]);
                self.advise(Step::Baseline, "Subtract the baseline", format!("From {from} to 0 ms, before the event."));
            } else if !is_high_passed && !self.is_locked_to_event() && self.condition.clock.n_samples >= 20 {
                self.subtract_means();
            }
        }
        if has_before && self.so_far.analysis.window_ms.is_none() {
            self.so_far.analysis.window_ms = Some([0.0, to]);
        }

        let selection = &self.so_far.selection;
        let is_meg = self.recording.info.modality(selection.channels) == Modality::Meg;
        let has_file = self.recording.noise.is_some() || (self.recording.empty_room.is_some() && is_meg);
        let quiet = self.so_far.analysis.baseline_ms.filter(|&[start, end]| end - start < (to - from) / 2.0);
        let quiet = quiet.or(has_before.then_some([from, 0.0]));
        if let Some([start, end]) =
            quiet.filter(|_| self.may(Step::Noise) && !has_file && selection.noise_window_ms.is_none())
        {
            self.so_far.selection.noise_window_ms = quiet;
            self.advise(
                Step::Noise,
                "Estimate the noise",
                format!("From {start} to {end} ms, as there is no covariance."),
            );
        }
    }

    /// Takes back a noise window that these data cannot fill, as when they have no noise.
    pub async fn check_noise(&mut self) -> Result<()> {
        if self.so_far.advice.iter().all(|own| own.step != Step::Noise) {
            return Ok(());
        }
        let unrejected = Selection { reject: None, ..self.so_far.selection.clone() };
        let is_filled = match self.lab.load(self.recording, &unrejected).await {
            Ok(data) => {
                let variances =
                    data.noise.diagonal().component_div(&SensorNoise::default().covariance(&data.sensors).diagonal());
                stats::median(variances.select_rows(&data.good).as_slice()) > 1e-8 && data.unscaled_whitener().is_ok()
            }
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // If the noise window was not at fault, the error comes again.
            Err(_) => false,
        };
        if !is_filled {
            self.so_far.selection.noise_window_ms = None;
            self.so_far.advice.retain(|own| own.step != Step::Noise);
        }
        Ok(())
    }

    /// For trials or an average that start with their event.
    pub async fn offsets(&mut self) -> Result<()> {
        let unrejected = Selection { reject: None, ..self.so_far.selection.clone() };
        if self.so_far.analysis.baseline_ms.is_none() && self.lab.load(self.recording, &unrejected).await?.has_offsets {
            self.subtract_means();
        }
        Ok(())
    }

    fn subtract_means(&mut self) {
        self.so_far.analysis.baseline_ms = Some(self.span_ms());
        self.advise(Step::Baseline, "Subtract each channel's mean", "No time is known to be quiet.");
    }
}
