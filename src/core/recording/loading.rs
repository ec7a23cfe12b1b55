//! From a [`Recording`] and a [`Selection`] to the data that are analysed.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::copy::Source;
use super::noise_estimate::{self, NoiseEstimate};
use super::repairs::Repairs;
use super::subsample::Subsample;
use super::trials::{Cut, Reader, Trials, inside, zero_if_broken};
use super::{
    Components, Condition, Content, Event, Info, Prepared, Recording, Rejection, Selection, empty_room, rank,
    rejection, screening,
};
use crate::core::error::{Error, Result, listed};
use crate::core::math::Matrix;
use crate::core::notes::Notes;
use crate::core::progress::Progress;
use crate::core::sensors::Sensors;
use crate::core::signal::{Band, SensorNoise};

/// One selection on its way.
struct Loading<'a> {
    selection: &'a Selection,
    recording: &'a Recording,
    condition: &'a Condition,
    progress: &'a dyn Progress,
}

impl Loading<'_> {
    /// Around the events; or else the same span of each stored trial, or of the one run of samples that there is. With
    /// them come the bad spans that are inside, and what there is to say of any epochs.
    fn cut(&self, reader: Reader, events: &[Event]) -> Result<(Trials, Vec<Range<usize>>, Option<String>)> {
        let Self { selection, condition, .. } = self;
        if let Some(epochs) = &selection.epochs {
            epochs.validate()?;
            let (trials, note) = epochs.cut(reader, condition, events, self.recording.info.first_sample)?;
            return Ok((trials, vec![], Some(note)));
        }
        let span = condition.clock.samples_in("span_ms", "part to read", selection.span_ms)?;
        let sources = match &condition.content {
            Content::Trials(trials) => trials.clone(),
            _ => vec![condition.samples.clone()],
        };
        let cut = |(index, samples)| Cut::new(samples, span.start, condition.onsets.get(index).copied());
        let cuts = sources.into_iter().enumerate().map(cut).collect();
        let bad_spans = inside(&reader.bad_spans, &span);
        Ok((Trials { reader, cuts, clock: condition.clock.part(&span), field: "span_ms" }, bad_spans, None))
    }

    /// The mean of the trials that `keep` passes, and the noise in them if there is a noise window.
    async fn average(
        &self,
        trials: &Trials,
        mut keep: impl FnMut(&Matrix) -> bool,
    ) -> Result<(Matrix, Vec<Cut>, Option<NoiseEstimate>)> {
        const FIELD: &str = "noise_window_ms";
        let Trials { reader, cuts, .. } = trials;
        let window_ms = self.selection.noise_window_ms;
        // Without epochs the noise window may lie outside the span, so it is read apart.
        let is_apart = self.selection.epochs.is_none();
        let clock = if is_apart { &self.condition.clock } else { &trials.clock };
        let quiet = clock.samples_in(FIELD, "noise window", window_ms)?;
        let mut noise = window_ms.map(|_| NoiseEstimate::new(reader.rows.len(), cuts.len()));

        let mut kept = vec![];
        let mut next = cuts.iter();
        let visit = |trial: &Matrix| {
            let Some(cut) = next.next().filter(|_| keep(trial)) else { return false };
            kept.push(cut.clone());
            if let Some(noise) = noise.as_mut().filter(|_| !is_apart) {
                noise.add(trial.columns_range(quiet.clone()).into_owned());
            }
            true
        };
        let mean = trials.mean(self.progress, visit).await?;

        if let Some(noise) = noise.as_mut().filter(|_| is_apart) {
            let spoilt = inside(&reader.bad_spans, &quiet);
            let clean: Vec<usize> = (0..quiet.len()).filter(|at| !spoilt.iter().any(|bad| bad.contains(at))).collect();
            for (index, cut) in kept.iter().enumerate() {
                self.progress.reached("Estimating the noise", index as f64 / kept.len() as f64).await?;
                noise.add(reader.read(FIELD, &*cut.samples, quiet.clone())?.select_columns(&clean));
            }
        }
        Ok((mean, kept, noise))
    }

    /// Leaves out the channels that cannot be used, and warns of those that look broken.
    fn screen(&self, sensors: Sensors, trials: &Trials, mut mean: Matrix, seen: &Matrix) -> Result<Prepared> {
        let mut notes = self.recording.info.notes_for(&sensors);
        let marked = self.selection.marked_bad(self.recording, &sensors);
        if self.selection.noise_window_ms.is_none() {
            notes.remark(screening::note_on_unknown_noise(
                &sensors,
                &self.recording.without_noise(&sensors),
                &self.recording.info.bads,
            )?);
        }
        let good = screening::usable_channels(&sensors, &mut mean, &marked, &mut notes)?;
        screening::require_placed_well(&sensors, &good)?;
        let odd = screening::odd_channels(&sensors, seen, &good);
        notes.extend((!odd.is_empty()).then(|| {

            format!(
                "Far noisier or quieter than the rest, and unlike their neighbours: {}. A broken channel pulls the map to itself; mark these bad.",
                listed(&odd.iter().map(String::as_str).collect::<Vec<_>>())
            )
        }));

        let assumed = Arc::new(SensorNoise::default().covariance(&sensors));
        let mut data = Prepared::new(Arc::new(sensors), trials.clock, mean, assumed);
        data.mixing.good = good;
        data.faults.odd = odd;
        data.faults.has_offsets = screening::has_offsets(&data.sensors, &data.data, &data.mixing.good);
        data.notes = notes;
        data.mixing.projectors = self.recording.projectors(&data.sensors);
        let stated = self.recording.info.stated_rank(&data.sensors);
        let mut filled = rank::filled_subspace(&data, seen, stated)?;
        // An average may be too short to show which dimensions MaxFilter left, but its covariance has the same.
        if let (None, Some(_), Some(noise)) = (&filled, stated, &self.recording.noise) {
            filled = rank::filled_by_noise(&data, noise, stated)?;
        }
        if let Some((projection, note)) = filled {
            data.mixing.subspace = Some(Arc::new(projection));
            data.notes.remark([note]);
        }
        Ok(data)
    }

    /// Averages again, without the trials that exceed the limits.
    async fn reject(
        &self,
        limits: &Rejection,
        trials: &mut Trials,
        data: &mut Prepared,
    ) -> Result<Option<NoiseEstimate>> {
        let operator = data.mixing.projection(&data.sensors, |_| true)?;
        let mut blame = BTreeMap::<usize, usize>::new();
        let keep = |trial: &Matrix| {
            let culprit = limits.culprit(data, &rejection::peak_to_peak(data, operator.as_ref(), trial));
            culprit.inspect(|&channel| *blame.entry(channel).or_default() += 1).is_none()
        };
        let (mut mean, kept, noise) = self.average(trials, keep).await?;

        let total = trials.cuts.len();
        let limits = limits.describe(&data.sensors);
        let worst = blame.into_iter().max_by_key(|&(_, count)| count);
        let worst =
            worst.map_or(String::new(), |(at, count)| format!(", {count} through {}", data.sensors.channels[at].name));
        if kept.is_empty() {
            let message = format!(
                "All {total} trials exceed {limits} peak-to-peak{worst}. Raise the limit, filter out drift, or mark that channel bad."
            );
            return Err(Error::setting("reject", message));
        }
        let step =
            format!("Rejected for exceeding {limits} peak-to-peak: {} of {total} trials{worst}.", total - kept.len());
        data.notes.remark([step.clone()]);
        data.history.push(step);
        mean.apply(zero_if_broken);
        data.data = Arc::new(mean);
        trials.cuts = kept;
        Ok(noise)
    }

    /// From the noise window, else from a covariance's file, else from an empty room. Each describes one trial, and
    /// averaging divides that by the root of their number. Without any, the data keep the assumed levels.
    async fn find_noise(&self, data: &mut Prepared, estimate: Option<NoiseEstimate>, source: &Source) -> Result<()> {
        let recording = self.recording;
        let room = recording.empty_room_for(&data.sensors);
        let unused = match () {
            () if estimate.is_some() && (recording.noise.is_some() || room.is_some()) => {
                "the noise window is used instead"
            }
            () if recording.noise.is_some() && room.is_some() => "the covariance is used instead of the empty room",
            () if recording.empty_room.is_some() && room.is_none() => "an empty room says nothing of EEG",
            () => "",
        };
        data.notes.extend((!unused.is_empty()).then(|| format!("A file of noise is not used: {unused}.")));
        let (noise, count) = match (estimate, &recording.noise, room) {
            (Some(estimate), ..) => {
                data.noise.n_samples = Some(estimate.degrees_of_freedom());
                (estimate.of_window(data)?, source.trials.cuts.len())
            }
            (None, Some(stored), _) => (noise_estimate::from_file(stored, data)?, data.averaging.count),
            (None, None, Some(room)) => {
                let notch_hz = self.selection.notch_hz;
                (empty_room::covariance(room, data, &source.info, notch_hz, self.progress).await?, data.averaging.count)
            }
            (None, None, None) => {
                data.noise.is_assumed = true;
                return Ok(());
            }
        };
        data.noise.covariance = Arc::new(noise.covariance);
        data.noise.shrinkage = noise.shrinkage;
        data.noise.scale = (count.max(1) as f64).sqrt().recip();
        data.notes.remark(noise.note);
        Ok(())
    }

    /// What may surprise about the part that was read.
    fn warnings_on(&self, trials: &Trials) -> Vec<String> {
        let Self { selection, condition, .. } = self;
        let first = trials.cuts[0].start;
        let is_inside =
            |span: &&Range<usize>| span.is_empty() && (first + 1..first + trials.clock.n_samples).contains(&span.start);
        let join = trials
            .reader
            .bad_spans
            .iter()
            .find(is_inside)
            .filter(|_| selection.band_hz.is_none_or(|[low, _]| low == 0.0) && selection.joins_ms.is_none());

        let notes = [
            join.map(|join| {
                let time_ms = condition.clock.time_ms(join.start);
                format!("Two runs are joined at {time_ms:.0} ms, where each channel's offset may jump. Keep the baseline and the window on one side, or high-pass.")
            }),
            selection.epochs.as_ref().filter(|_| trials.clock.n_samples < 4).map(|_| {
                "The epoch has under four samples. Its times are in ms, not in s.".into()
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    fn source(&self, events: &[Event], trials: Trials) -> Result<Source> {
        let Self { selection, condition, .. } = self;
        let name = selection.epochs.as_ref().map(|epochs| epochs.event.clone()).or(condition.name.clone());
        let first = trials.cuts[0].start;
        let end = first + trials.clock.n_samples;
        let moved = |mark: Event| {
            let (start, last) = (mark.sample.max(first), mark.sample.saturating_add(mark.length).min(end));
            (start <= last && start < end).then(|| Event::new(start - first, last - start, mark.name))
        };
        let annotations: Vec<Event> = events.iter().filter(|event| !event.is_trigger).cloned().collect();
        let marks = selection.marks(condition, &annotations)?.into_iter().filter_map(moved).collect();
        let mut info: Info = self.recording.info.clone();
        if let Some([low, high]) = selection.band_hz {
            let [stored_low, stored_high] = info.band_hz;
            info.band_hz = [Some(stored_low.unwrap_or(low).max(low)), Some(stored_high.unwrap_or(high).min(high))];
        }
        Ok(Source { info, name, trials: Arc::new(trials), marks })
    }
}

impl Selection {
    /// The data before projectors. `events` are the recording's annotations, and its triggers too if those are needed.
    /// `components` are those that `ica` asks for.
    pub(crate) async fn load(
        &self,
        recording: &Recording,
        events: &[Event],
        components: Option<&Components>,
        progress: &dyn Progress,
    ) -> Result<Prepared> {
        let data = self.load_one(recording, events, components, progress).await?;
        let Some(other) = self.subtrahend(recording)? else { return Ok(data) };
        data.minus(other.load_one(recording, events, components, progress).await?)
    }

    async fn load_one(
        &self,
        recording: &Recording,
        events: &[Event],
        components: Option<&Components>,
        progress: &dyn Progress,
    ) -> Result<Prepared> {
        self.reject.iter().try_for_each(Rejection::validate)?;
        let condition = recording.condition(self.condition.as_deref())?;
        let (rows, sensors) = recording.info.sensors(self.channels)?;
        if let Some(unknown) = self.bads.iter().find(|name| recording.info.find(name).is_none()) {
            let message = format!("There is no channel \"{unknown}\" to mark bad. Check its spelling.");
            return Err(Error::setting("bads", message));
        }
        let loading = Loading { selection: self, recording, condition, progress };

        // 1. Read, filter and average.
        let band = Band::of(self.band_hz, self.notch_hz, condition.clock.sfreq_hz)?;
        let reader = Reader::new(rows, band, condition.clock, self.bad_spans(condition, events)?);
        let reader = Reader { repairs: Repairs::new(self, condition, events)?, ..reader };
        let (mut trials, bad_spans, of_epochs) = loading.cut(reader, events)?;
        let mut subsample = Subsample::new(sensors.len(), trials.cuts.len());
        let see = |trial: &Matrix| {
            subsample.add(trial, &bad_spans);
            true
        };
        let (mean, _, mut estimate) = loading.average(&trials, see).await?;

        // 2. Find the channels and the dimensions that can be used.
        let mut data = loading.screen(sensors, &trials, mean, &subsample.samples())?;
        data.temporal.bad_spans = bad_spans;

        data.temporal.band_hz = self.band_hz;
        data.history = recording.history();
        data.history
            .extend(self.pulse_ms.map(|[from, to]| format!("A pulse from {from} to {to} ms bridged by a line.")));
        data.history.extend(self.joins_ms.as_ref().map(|_| "Joined runs moved to the level of the first.".into()));
        data.history.extend(self.band_hz.map(|[low, high]| format!("Band-passed from {low} to {high} Hz.")));
        data.history.extend(self.notch_hz.map(|hz| format!("Notched at {hz} Hz and its harmonics.")));

        // 3. Take out artefacts, then the trials that are still spoilt.
        if let Some((components, ica)) = components.zip(self.ica.as_ref()) {
            components.remove_from(&mut data, ica)?;
        }
        let has_trials = self.epochs.is_some() || matches!(condition.content, Content::Trials(_));
        match &self.reject {
            Some(limits) if has_trials => estimate = loading.reject(limits, &mut trials, &mut data).await?,
            Some(_) => data.notes.push("Nothing is rejected by amplitude: that needs single trials.".into()),
            None => {}
        }
        let count = trials.cuts.len();
        data.averaging.count =
            if count > 1 || (has_trials && self.reject.is_some()) { count } else { condition.n_averaged() };
        data.history
            .extend((data.averaging.count > 1).then(|| format!("Averaged over {} trials.", data.averaging.count)));

        let mut first_notes = Notes::remarks(of_epochs.map(|rest| format!("Averaged {count} {rest}")));
        let n_bad_spans = data.temporal.bad_spans.len();
        first_notes
            .remark((n_bad_spans > 0).then(|| format!("Bad spans, left out of means and covariances: {n_bad_spans}.")));
        first_notes.extend(loading.warnings_on(&trials));
        data.notes.prepend(first_notes);

        // 4. Find the noise.
        let source = loading.source(events, trials)?;
        loading.find_noise(&mut data, estimate, &source).await?;
        data.averaging.trials = (count > 1).then(|| source.trials.clone());
        data.averaging.average_first = self.average_first;
        data.origin.source = Some(Arc::new(source));
        Ok(data)
    }
}
