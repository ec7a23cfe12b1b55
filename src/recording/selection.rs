//! From a [`Recording`] to the data that are analysed.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::copy::Source;
use super::noise_estimate::NoiseEstimate;
use super::trials::{Cut, Reader, Trials, inside};
use super::{Companion, Condition, Content, Epochs, Event, Info, Prepared, Recording, screening};
use crate::error::{Error, Result};
use crate::math::Matrix;
use crate::progress::Progress;
use crate::sensors::Modality;
use crate::settings::parse_text;
use crate::signal::{Band, Projector, SensorNoise};

/// Which part of a recording to use, and how to prepare it.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    /// The first if not given.
    pub(crate) condition: Option<String>,
    /// MEG if not given, where the file has it.
    pub(crate) channels: Option<Modality>,
    /// The times to read; all if not given. With `epochs` it is not used.
    pub(crate) span_ms: Option<[f64; 2]>,
    /// Bad channels besides the file's own.
    pub(crate) bads: Vec<String>,
    /// Bad times of a continuous recording, besides the file's own. Trials that touch one are left out.
    pub(crate) bad_spans_ms: Vec<[f64; 2]>,
    /// A lower edge of 0 keeps the slow end.
    pub(crate) band_hz: Option<[f64; 2]>,
    pub(crate) epochs: Option<Epochs>,
    /// Whether the data's covariance is that of the trials' average, and not that of the single trials.
    pub(crate) average_first: bool,
    /// The times to estimate the noise from, in each trial, in place of a covariance file.
    pub(crate) noise_window_ms: Option<[f64; 2]>,
    /// The files that must come with the recording, because the result would be another without them.
    pub(crate) needs: Vec<Companion>,
}

/// What one pass over the trials gives.
struct Averaged {
    trials: Trials,
    mean: Matrix,
    noise: Option<NoiseEstimate>,
    /// In the samples of `mean`.
    bad_spans: Vec<Range<usize>>,
    note: Option<String>,
}

impl Selection {
    /// Reads a scenario's `data`, such as `{ "condition": "Right visual", "channels": "eeg" }`.
    ///
    /// # Errors
    /// If a key is unknown, or a value is not one that it can have.
    pub fn from_json(text: &str) -> Result<Self> {
        parse_text(text)
    }

    /// Those among `events`, and its own.
    pub(crate) fn bad_spans(&self, condition: &Condition, events: &[Event]) -> Result<Vec<Range<usize>>> {
        if condition.name.is_some() && !self.bad_spans_ms.is_empty() {
            let message =
                "Bad spans are times of a continuous recording, and this one is cut up already. Leave them out.";
            return Err(Error::setting("bad_spans_ms", message));
        }
        let marked =
            self.bad_spans_ms.iter().map(|&span| condition.clock.samples_in("bad_spans_ms", "bad span", Some(span)));
        events.iter().filter(|_| condition.name.is_none()).filter_map(Event::barrier).map(Ok).chain(marked).collect()
    }

    /// The annotations, with the bad spans that it adds to them.
    pub(crate) fn marks(&self, condition: &Condition, annotations: &[Event]) -> Result<Vec<Event>> {
        let added = self.bad_spans(condition, &[])?.into_iter().map(|span| Event::new(span.start, span.len(), "BAD"));
        Ok(annotations.iter().cloned().chain(added).collect())
    }

    fn source(&self, info: &Info, condition: &Condition, events: &[Event], trials: Rc<Trials>) -> Result<Source> {
        let name = self.epochs.as_ref().map(|own| own.event.clone()).or(condition.name.clone());
        let first = trials.cuts[0].start;
        let end = first + trials.clock.n_samples;
        let moved = |mark: Event| {
            let (start, last) = (mark.sample.max(first), mark.sample.saturating_add(mark.length).min(end));
            (start <= last && start < end).then(|| Event::new(start - first, last - start, mark.name))
        };
        let marks = self.marks(condition, events)?.into_iter().filter_map(moved).collect();
        let mut info = info.clone();
        if let Some([low, high]) = self.band_hz {
            let [stored_low, stored_high] = info.band_hz;
            info.band_hz = [Some(stored_low.unwrap_or(low).max(low)), Some(stored_high.unwrap_or(high).min(high))];
        }
        Ok(Source { info, name, trials, marks })
    }

    async fn around_events(
        &self,
        epochs: &Epochs,
        reader: Reader,
        condition: &Condition,
        events: &[Event],
        progress: &dyn Progress,
    ) -> Result<Averaged> {
        epochs.validate()?;
        let (trials, note) = epochs.cut(reader, condition, events)?;
        let quiet = trials.clock.samples_in("noise_window_ms", "noise window", self.noise_window_ms)?;
        let mut noise = self.noise_window_ms.map(|_| NoiseEstimate::new(trials.reader.rows.len()));
        let add_noise = |trial: &Matrix| {
            noise.iter_mut().for_each(|noise| noise.add(trial.columns_range(quiet.clone()).into_owned()));
        };
        let mean = trials.mean(progress, add_noise).await?;
        Ok(Averaged { trials, mean, noise, bad_spans: vec![], note: Some(note) })
    }

    /// The same span of each stored trial, or of the one run of samples that there is.
    async fn in_span(&self, reader: Reader, condition: &Condition, progress: &dyn Progress) -> Result<Averaged> {
        let span = condition.clock.samples_in("span_ms", "part to read", self.span_ms)?;
        let sources = match &condition.content {
            Content::Trials(trials) if !self.average_first => trials.clone(),
            _ => vec![condition.samples.clone()],
        };

        // The noise window may lie outside the span, so it is read apart.
        let mut noise = self.noise_window_ms.map(|_| NoiseEstimate::new(reader.rows.len()));
        if let Some(noise) = &mut noise {
            let quiet = condition.clock.samples_in("noise_window_ms", "noise window", self.noise_window_ms)?;
            let spoilt = inside(&reader.bad_spans, &quiet);
            let clean: Vec<usize> = (0..quiet.len()).filter(|at| !spoilt.iter().any(|bad| bad.contains(at))).collect();
            for (index, source) in sources.iter().enumerate() {
                progress.reached("Estimating the noise", index as f64 / sources.len() as f64).await?;
                noise.add(reader.read("noise_window_ms", &**source, quiet.clone())?.select_columns(&clean));
            }
        }

        let cuts = sources.into_iter().map(|samples| Cut { samples, start: span.start }).collect();
        let trials = Trials { reader, cuts, clock: condition.clock.part(&span), field: "span_ms" };
        let mean = trials.mean(progress, |_| {}).await?;
        let bad_spans = inside(&trials.reader.bad_spans, &span);
        let note = (!bad_spans.is_empty())
            .then(|| format!("Bad spans, left out of means and covariances: {}.", bad_spans.len()));
        Ok(Averaged { trials, mean, noise, bad_spans, note })
    }

    /// The data before anything that mixes channels. `events` are the recording's annotations, and for `epochs` its
    /// triggers too.
    pub(crate) async fn load(
        &self,
        recording: &Recording,
        events: &[Event],
        progress: &dyn Progress,
    ) -> Result<Prepared> {
        self.needs.iter().try_for_each(|&companion| recording.require(companion))?;
        let info = &recording.info;
        let condition = recording.condition(self.condition.as_deref())?;
        let (rows, sensors) = info.sensors(self.channels)?;
        if let Some(unknown) = self.bads.iter().find(|name| info.find(name).is_none()) {
            let message = format!("There is no channel \"{unknown}\" to mark bad. Check its spelling.");
            return Err(Error::setting("bads", message));
        }

        // 1. Read, filter and average.
        let band = self.band_hz.map(|edges| Band::new(edges, condition.clock.sfreq_hz)).transpose()?;
        let reader = Reader { rows, band, stored: condition.clock, bad_spans: self.bad_spans(condition, events)? };
        let Averaged { trials, mut mean, noise, bad_spans, note } = match &self.epochs {
            Some(epochs) => self.around_events(epochs, reader, condition, events, progress).await?,
            None => self.in_span(reader, condition, progress).await?,
        };
        let mut notes: Vec<String> = note.into_iter().chain(info.notes_for(&sensors)).collect();

        // 2. Leave out the channels that cannot be used.
        let stored_noise = recording.noise.as_ref();
        let marked: Vec<&String> =
            info.bads.iter().chain(&self.bads).chain(stored_noise.iter().flat_map(|noise| &noise.bads)).collect();
        let good = screening::usable_channels(&sensors, &mut mean, &marked, &mut notes)?;
        screening::require_placed_well(&sensors, &good)?;

        // 3. Find the noise. An estimate describes one trial, and averaging divides that by the root of their number.
        let noise_scale = if noise.is_some() { (trials.cuts.len() as f64).sqrt().recip() } else { 1.0 };
        let noise = match (noise, stored_noise) {
            (Some(estimate), _) => estimate.covariance(&good, &mut notes)?,
            (None, Some(stored)) => stored.select(&sensors, &good)?,
            (None, None) => SensorNoise::default().covariance(&sensors),
        };
        let from_covariance = stored_noise.iter().flat_map(|noise| &noise.projectors);
        let from_covariance = from_covariance.map(|own| Projector { applied: false, ..own.clone() });

        let mut data = Prepared::new(Rc::new(sensors), trials.clock, mean, Rc::new(noise));
        data.noise_scale = noise_scale;
        data.n_averaged = condition.n_averaged().max(trials.cuts.len());
        let trials = Rc::new(trials);
        data.trials = (trials.cuts.len() > 1 && !self.average_first).then(|| trials.clone());
        data.source = Some(Rc::new(self.source(info, condition, events, trials)?));
        data.bad_spans = bad_spans;
        data.good = good;
        data.projectors = info.projectors.iter().cloned().chain(from_covariance).collect();
        data.surfaces.clone_from(&recording.surfaces);
        data.mri = recording.mri;
        data.notes = notes;
        data.history = recording.history();
        data.history.extend(self.band_hz.map(|[low, high]| format!("Band-passed from {low} to {high} Hz.")));
        data.history.extend((data.n_averaged > 1).then(|| format!("Averaged over {} trials.", data.n_averaged)));
        if let Some(sss) = info.sss.as_ref().filter(|_| data.sensors.modality() == Modality::Meg) {
            let rank = sss.inner_used.iter().filter(|&&used| used).count();
            data.subspace = screening::filled_subspace(&mut data, rank)?.map(Rc::new);
        }
        Ok(data)
    }
}
