//! Up to a few minutes from all over a recording, between 1 and 40 Hz: where blinks, heartbeats and bad channels show.

use std::collections::BTreeMap;
use std::ops::Range;

use super::trials::{Reader, spread};
use super::{Content, Event, Recording, Role, Samples, Selection};
use crate::core::error::{Error, Result};
use crate::core::math::Matrix;
use crate::core::progress::Progress;
use crate::core::sensors::Sensors;
use crate::core::signal::Band;

const STRETCH_S: f64 = 10.0;
const MOST_SECONDS: f64 = 240.0;
/// A recording with many channels is read for less long, but not for under a quarter of that.
const MOST_VALUES_READ: f64 = 3e7;
/// Samples are skipped down to this rate.
const LEAST_RATE_HZ: f64 = 100.0;

pub struct Excerpt {
    pub sensors: Sensors,
    /// The sensors x samples.
    pub samples: Matrix,
    /// The same samples of each EOG or ECG channel.
    pub witnesses: Vec<(Role, Vec<f64>)>,
    pub sfreq_hz: f64,
    /// The runs of samples that followed each other.
    pub stretches: Vec<Range<usize>>,
    /// For each kind of event or trial, the samples at which it happened.
    pub onsets: BTreeMap<String, Vec<usize>>,
}

/// A run of stored samples, with the events in it, counted from its start.
struct Piece<'a> {
    from: &'a dyn Samples,
    samples: Range<usize>,
    onsets: Vec<(&'a str, usize)>,
}

/// The band that slow drift and muscles are outside of, as far as the sampling rate allows.
pub fn usual_band(sfreq_hz: f64) -> Option<[f64; 2]> {
    (sfreq_hz >= 20.0).then(|| [1.0, (0.4 * sfreq_hz).floor().min(40.0)])
}

fn pieces<'a>(recording: &'a Recording, reader: &Reader, events: &'a [Event], seconds: f64) -> Vec<Piece<'a>> {
    if let Some(raw) = recording.continuous() {
        let piece = |samples: Range<usize>| {
            let inside = events.iter().filter(|event| event.barrier().is_none() && samples.contains(&event.sample));
            let onsets = inside.map(|event| (event.name.as_str(), event.sample - samples.start)).collect();
            Piece { from: &*raw.samples, samples, onsets }
        };
        return reader.stretches(STRETCH_S, (seconds / STRETCH_S) as usize).into_iter().map(piece).collect();
    }
    // The trials of all conditions, so that each is cleaned alike.
    let length = reader.stored.n_samples;
    let mut all = vec![];
    for condition in recording.conditions.iter().filter(|condition| condition.clock == reader.stored) {
        let Content::Trials(trials) = &condition.content else { continue };
        let name = condition.name.as_deref().unwrap_or_default();
        let onset = condition.clock.sample_at("", 0.0).unwrap_or(0);
        all.extend(trials.iter().map(|trial| (&**trial, name, onset)));
    }
    let most = ((seconds * reader.stored.sfreq_hz) as usize / length).max(1);
    let piece = |(from, name, onset)| Piece { from, samples: 0..length, onsets: vec![(name, onset)] };
    spread(all.len(), most).map(|index| piece(all[index])).collect()
}

impl Excerpt {
    /// Of the selection, only its channels and bad spans count.
    pub async fn read(
        recording: &Recording,
        selection: &Selection,
        events: &[Event],
        progress: &dyn Progress,
    ) -> Result<Self> {
        let channels = &recording.info.channels;
        let first = &recording.conditions[0];
        let sfreq_hz = first.clock.sfreq_hz;
        let (mut rows, sensors) = recording.info.sensors(selection.channels)?;
        rows.extend((0..channels.len()).filter(|&at| matches!(channels[at].role, Role::Eog | Role::Ecg)));
        let band = Band::of(usual_band(sfreq_hz), None, sfreq_hz)?;
        let reader = Reader::new(rows, band, first.clock, selection.bad_spans(first, events)?);

        let seconds = (MOST_VALUES_READ / sfreq_hz / reader.rows.len() as f64).clamp(MOST_SECONDS / 4.0, MOST_SECONDS);
        let pieces = pieces(recording, &reader, events, seconds);
        if pieces.is_empty() {
            let message = "ICA needs continuous data or single trials, and these are an average, or all marked bad. Switch it off.";
            return Err(Error::setting("ica", message));
        }
        let step = ((sfreq_hz / LEAST_RATE_HZ) as usize).max(1);
        let mut values = vec![];
        let mut stretches: Vec<Range<usize>> = vec![];
        let mut onsets = BTreeMap::<String, Vec<usize>>::new();
        for (index, piece) in pieces.iter().enumerate() {
            progress.reached("Looking through the recording", index as f64 / pieces.len() as f64).await?;
            let data = reader.read("ica", piece.from, piece.samples.clone())?;
            let mean = data.column_mean();
            data.column_iter().step_by(step).for_each(|sample| values.extend((sample - &mean).iter()));
            let start = stretches.last().map_or(0, |last| last.end);
            stretches.push(start..values.len() / reader.rows.len());
            for &(name, sample) in &piece.onsets {
                onsets.entry(name.into()).or_default().push(start + sample / step);
            }
        }

        let all = Matrix::from_vec(reader.rows.len(), values.len() / reader.rows.len(), values);
        let witness = |at: usize| (channels[reader.rows[at]].role.clone(), all.row(at).iter().copied().collect());
        Ok(Self {
            samples: all.rows(0, sensors.len()).into_owned(),
            witnesses: (sensors.len()..all.nrows()).map(witness).collect(),
            sensors,
            sfreq_hz: sfreq_hz / step as f64,
            stretches,
            onsets,
        })
    }

    pub fn seconds(&self) -> f64 {
        self.samples.ncols() as f64 / self.sfreq_hz
    }
}
