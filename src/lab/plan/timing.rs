//! Which times to use: the event, the part to read, the baseline, the window and the noise window.

use std::ops::Range;

use super::{LEAST_TRIALS, Planner, Step};
use crate::core::error::{Error, Result};
use crate::core::inverse::Method;
use crate::core::limits;
use crate::core::math::stats;
use crate::core::recording::{Epochs, Event, Prepared, Selection};
use crate::core::sensors::Modality;
use crate::core::signal::SensorNoise;
use crate::lab::cache::Shelf;

/// A time that is given counts from the event if it is no farther from 0 than this.
const FARTHEST_FROM_EVENT_MS: f64 = 2000.0;
/// Of a recording without events, no more than this is mapped.
const LONGEST_SPAN_MS: f64 = 60_000.0;

/// Whether, `before` the event, the data move 3.5 times as far from their start as in quiet times, and nearly as far
/// as they ever do. Drift goes on after it, and a median over each 10 ms passes over a stimulus artefact.
fn has_response(data: &Prepared, before: Range<usize>) -> Result<bool> {
    let referenced = data.clone().projected(None)?;
    let samples = referenced.cleaned();
    let levels = SensorNoise::default().levels(&data.sensors);
    let start = before.start..before.start + (before.len() / 4).max(1);
    let level_at_start = samples.columns_range(start.clone()).column_mean();
    let size = |sample: usize| {
        let change = |&channel: &usize| (samples[(channel, sample)] - level_at_start[channel]) / levels[channel];
        stats::rms(&Vec::from_iter(data.mixing.good.iter().map(change)))
    };
    let sizes: Vec<f64> = (0..data.clock.n_samples).map(size).collect();
    // Slow noise stays close to its own mean at the start, so the quiet level is from the other samples.
    let quiet = stats::quantile(&sizes[start.end..], 0.25);
    let step = ((0.01 * data.clock.sfreq_hz) as usize).max(3);
    let earlier = sizes[before.clone()].rchunks_exact(step).map(stats::median).fold(0.0, f64::max);
    let later = sizes[before.end..].chunks_exact(step).map(stats::median).fold(0.0, f64::max);
    Ok(earlier > 3.5 * quiet && earlier > 0.8 * later)
}

impl Planner<'_> {
    /// Every time that the user gave.
    fn given_times_ms(&self) -> Vec<f64> {
        let analysis = &self.analysis;
        let control_ms = if let Method::Dics(settings) = analysis.method { settings.control_ms } else { None };
        [analysis.window_ms, analysis.baseline_ms, analysis.moments_ms(), self.selection.noise_window_ms, control_ms]
            .into_iter()
            .flatten()
            .flatten()
            .collect()
    }

    pub fn is_locked_to_event(&self) -> bool {
        self.condition.name.is_some() || self.selection.epochs.is_some()
    }

    /// The usual times of an epoch, widened to hold those that the user gave.
    fn epoch_ms(&self) -> [f64; 2] {
        let near = self.given_times_ms().into_iter().filter(|time| time.abs() <= FARTHEST_FROM_EVENT_MS);
        // A rhythm needs as long before the event as after it, to be compared with.
        let [from, to] = Epochs::USUAL_MS;
        let usual = if self.analysis.method.rhythm().is_some() { [-to, to] } else { [from, to] };
        near.fold(usual, |[from, to], time| [from.min(time), to.max(time)])
    }

    /// Around the commonest event that has enough whole, clean epochs. If epochs are asked for, one is enough.
    pub async fn epochs(&mut self) -> Result<()> {
        let is_span_open = !self.request.data.as_is && self.request.said_within("epochs", "span_ms").is_none();
        let span_ms = match &self.selection.epochs {
            Some(epochs) if !is_span_open => epochs.span_ms,
            _ => self.epoch_ms(),
        };
        self.selection.epochs.iter_mut().for_each(|epochs| epochs.span_ms = span_ms);
        let asked = self.selection.epochs.take_if(|_| !self.request.decides(Step::Epochs));
        // Later times, or a part to read, are meant from the recording's start.
        let is_late = self.given_times_ms().iter().any(|&time| time > span_ms[1]);
        let is_wanted = asked.is_some() || (self.may(Step::Epochs) && self.selection.span_ms.is_none());
        if is_wanted && self.condition.name.is_none() {
            Epochs { event: String::new(), span_ms }.validate()?;
            let events = self.lab.events(self.recording).await?;
            let bad_spans = self.selection.bad_spans(self.condition, &events)?;
            let happened: Vec<Event> = events.iter().filter(|event| event.barrier().is_none()).cloned().collect();
            let kinds =
                Event::counts(&happened).into_keys().filter(|event| Some(event) != self.selection.minus.as_ref());
            let counted = kinds
                .map(|event| Epochs { event, span_ms })
                .map(|epochs| (epochs.starts(self.condition, &events, &bad_spans).clean.len(), epochs));
            let least = if asked.is_some() { 1 } else { LEAST_TRIALS };
            if let Some((count, epochs)) =
                counted.rev().max_by_key(|(count, _)| *count).filter(|(count, _)| *count >= least)
            {
                if is_late && asked.is_none() {
                    self.notes.push(format!("The times that are given count from the recording's start, so its {count} events \"{}\" are not averaged. To count from an event, name it.", epochs.event));
                    return Ok(());
                }
                let other = if self.selection.minus.is_some() { " other" } else { "" };
                self.chose(Step::Epochs, format!("It is the commonest{other} event, with {count} trials."));
                self.selection.epochs = Some(epochs);
            }
        }
        if asked.is_some() && self.selection.epochs.is_none() {
            let message =
                "Epochs are asked for, but no event has a whole, clean one. Shorten the epoch, or leave it out.";
            return Err(Error::setting("epochs.event", message));
        }
        Ok(())
    }

    /// The times of the data that are mapped.
    pub fn span_ms(&self) -> [f64; 2] {
        let [from, to] = self.condition.clock.span_ms();
        let of_epochs = self.selection.epochs.as_ref().map(|epochs| epochs.span_ms);
        of_epochs.or(self.selection.span_ms).unwrap_or([from.floor(), to.ceil()])
    }

    /// The part of the recording to read.
    pub async fn span(&mut self) -> Result<()> {
        if self.selection.epochs.is_some() || self.selection.span_ms.is_some() {
            return Ok(());
        }
        let clock = &self.condition.clock;
        let info = &self.recording.info;
        let room = limits::VALUES_IN_MEMORY / info.of_modality(info.modality(self.selection.channels)).len().max(1);
        if self.request.decides(Step::Span) && clock.n_samples <= room {
            return Ok(());
        }
        if self.request.data.as_is || self.request.decides(Step::Span) {
            self.selection.span_ms = self.analysis.needed_span(clock)?;
            self.chose(Step::Span, "The analysis needs no more.");
        } else if self.condition.name.is_none() {
            let longest_ms = LONGEST_SPAN_MS.min((room / 8) as f64 / clock.sfreq_hz * 1000.0).floor();
            let events = self.lab.annotations(self.recording).await?;
            self.keep_to_one_run(&events, longest_ms);
            self.shorten(longest_ms)?;
        }
        Ok(())
    }

    /// Without a high-pass, offsets jump where runs are joined, so only the run with the given times, or the first, is read.
    fn keep_to_one_run(&mut self, events: &[Event], longest_ms: f64) {
        let clock = &self.condition.clock;
        let joins = events.iter().filter_map(Event::barrier).filter(|span| span.is_empty() && span.start > 0);
        let joins: Vec<usize> = joins.map(|span| span.start).collect();
        let sample = |time: f64| clock.sample_at("", time).unwrap_or(if time < 0.0 { 0 } else { clock.n_samples });
        let given: Vec<usize> = self.given_times_ms().into_iter().map(sample).collect();
        let [first, last] = [given.iter().min(), given.iter().max()].map(|sample| sample.copied().unwrap_or(0));
        let start = joins.iter().copied().filter(|&join| join <= first).max().unwrap_or(0);
        let end = joins.iter().copied().filter(|&join| join > last).min().unwrap_or(clock.n_samples);
        let [from, to] = clock.part(&(start..end)).span_ms();
        if end - start < clock.n_samples && !self.is_high_passed() && to - from <= longest_ms {
            self.selection.span_ms = Some([from, to]);
            self.chose(Step::Span, "One run: offsets may jump where runs are joined.");
        }
    }

    /// The recording falls into parts of one length, so that a cursor that moves within one reads nothing anew.
    fn shorten(&mut self, longest_ms: f64) -> Result<()> {
        let clock = &self.condition.clock;
        let [from, to] = clock.span_ms();
        if self.selection.span_ms.is_some() || to - from <= longest_ms {
            return Ok(());
        }
        self.analysis.needed_span(clock)?;
        let (analysis, first) = (&self.analysis, from.floor());
        let shown = [analysis.moments_ms(), analysis.window_ms, analysis.baseline_ms];
        let part = clock.part(&clock.samples_in("", "", Some([from, from + longest_ms]))?);
        let times: Vec<f64> = shown.into_iter().flatten().chain(analysis.controls_ms(&part)).flatten().collect();
        let earliest = times.iter().copied().reduce(f64::min).unwrap_or(first).max(first);
        let latest = times.iter().copied().fold(earliest, f64::max);
        let start = (first + ((earliest - first) / longest_ms).floor() * longest_ms).min((to - longest_ms).ceil());
        self.selection.span_ms =
            Some(if latest <= start + longest_ms { [start, start + longest_ms] } else { [earliest, latest] });
        self.chose(Step::Span, format!("Without epochs, only a part of the {:.0} s is mapped.", (to - from) / 1000.0));
        Ok(())
    }

    pub fn is_high_passed(&self) -> bool {
        self.selection.band_hz.is_some_and(|[low, _]| low > 0.0)
    }

    /// 0, unless a short recording is one trial or an average that counts its times from its start.
    fn event_ms(&self) -> f64 {
        let is_one_trial = !self.is_locked_to_event() && !self.is_long_and_continuous();
        self.recording.info.trigger_ms.filter(|_| is_one_trial).map_or(0.0, f64::floor)
    }

    /// If they hold eight samples, and no response.
    pub fn before_event_ms(&self) -> Option<[f64; 2]> {
        let ([from, to], event) = (self.span_ms(), self.event_ms());
        let has_enough = (event - from) * self.condition.clock.sfreq_hz >= 8000.0;
        (has_enough && to > event && !self.responds_early).then_some([from, event])
    }

    pub fn baseline_and_window(&mut self) {
        let before_event = self.before_event_ms();
        if self.may(Step::Baseline) {
            if before_event.is_some() {
                self.analysis.baseline_ms = before_event;
                self.chose(Step::Baseline, "The times before the event.");
            } else if !self.is_high_passed() && !self.is_locked_to_event() && self.condition.clock.n_samples >= 20 {
                self.subtract_means();
            }
        }
        if before_event.is_some() && self.may(Step::Window) {
            self.analysis.window_ms = Some([self.event_ms(), self.span_ms()[1]]);
            self.chose(Step::Window, "The times after the event.");
        }
    }

    /// The baseline, or else the times before the event, unless a file gives the noise.
    fn noise_window_to_try(&self) -> Option<[f64; 2]> {
        let is_meg = self.selection.channels == Some(Modality::Meg);
        let has_file = self.recording.noise.is_some() || (self.recording.empty_room.is_some() && is_meg);
        let [from, to] = self.span_ms();
        let baseline = self.analysis.baseline_ms.filter(|&[start, end]| end - start < (to - from) / 2.0);
        baseline.or(self.before_event_ms()).filter(|_| !has_file && self.may(Step::Noise))
    }

    /// Takes back what was chosen for the times before the event, if the response has begun in them.
    pub async fn early_response(&mut self) -> Result<()> {
        let is_relied_on = [Step::Baseline, Step::Window, Step::Noise].into_iter().any(|step| self.may(step));
        let Some(before_ms) = self.before_event_ms().filter(|_| is_relied_on) else { return Ok(()) };
        // The next step loads the same, so this costs no reading.
        let noise_window_ms = self.noise_window_to_try().or(self.selection.noise_window_ms);
        let tried = &Selection { noise_window_ms, reject: None, ..self.selection.clone() };
        let inputs = (self.lab, self.recording, tried, before_ms);
        let rises = self.lab.cache.get_async(
            Shelf("early response", 4),
            inputs,
            |(lab, recording, tried, before_ms)| async move {
                let data = match lab.load(recording, tried).await {
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    Err(_) => lab.load(recording, &Selection { noise_window_ms: None, ..tried.clone() }).await?,
                    Ok(data) => data,
                };
                has_response(&data, data.clock.samples_in("", "", Some(before_ms))?)
            },
        );
        self.responds_early = *rises.await?;
        if self.responds_early {
            if self.reasons.remove(&Step::Baseline).is_some() {
                self.analysis.baseline_ms = None;
            }
            if self.reasons.remove(&Step::Window).is_some() {
                self.analysis.window_ms = None;
            }
            self.notes.push("The data are nearly as large before the event as after it, so those times are not taken to be quiet. If some of them are, give those as the baseline.".into());
        }
        Ok(())
    }

    /// If the data have noise there.
    pub async fn noise(&mut self) -> Result<()> {
        let (lab, recording, noise_window_ms) = (self.lab, self.recording, self.noise_window_to_try());
        if noise_window_ms.is_none() {
            return Ok(());
        }
        let tried = &Selection { noise_window_ms, reject: None, ..self.selection.clone() };
        let is_filled = lab.cache.get_async(
            Shelf("noise window", 4),
            (lab, recording, tried),
            |(lab, recording, tried)| async move {
                match lab.load(recording, tried).await {
                    Ok(data) => {
                        let usual = SensorNoise::default().covariance(&data.sensors);
                        let variances = data.noise.covariance.diagonal().component_div(&usual.diagonal());
                        Ok(stats::median(variances.select_rows(&data.mixing.good).as_slice()) > 1e-8
                            && data.unscaled_whitener().is_ok())
                    }
                    Err(Error::Cancelled) => Err(Error::Cancelled),
                    // If the noise window was not at fault, the error comes again.
                    Err(_) => Ok(false),
                }
            },
        );
        if *is_filled.await? {
            self.selection.noise_window_ms = noise_window_ms;
            self.chose(Step::Noise, "There is no covariance or empty room.");
        }
        Ok(())
    }

    /// For epochs or an average that start with their event.
    pub async fn offsets(&mut self) -> Result<()> {
        if !self.may(Step::Baseline) || self.analysis.baseline_ms.is_some() {
            return Ok(());
        }
        let inputs = (self.lab, self.recording, &Selection { reject: None, ..self.selection.clone() });
        let has_offsets =
            self.lab.cache.get_async(Shelf("offsets", 4), inputs, |(lab, recording, unrejected)| async move {
                Ok(lab.load(recording, unrejected).await?.faults.has_offsets)
            });
        if *has_offsets.await? {
            self.subtract_means();
        }
        Ok(())
    }

    fn subtract_means(&mut self) {
        self.analysis.baseline_ms = Some(self.span_ms());
        self.chose(Step::Baseline, "No time is known to be quiet, so this is each channel's mean.");
    }
}
