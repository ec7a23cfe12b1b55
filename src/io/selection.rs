//! From a file's [`Dataset`](super::Dataset) to the [`Recording`] that is analysed.

use serde::{Deserialize, Serialize};

use super::excerpt::{Excerpt, Reader};
use super::{Event, Files, screening};
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::sensors::Modality;
use crate::signal::{Band, Projector, Recording, SensorNoise};

/// Averages a continuous recording around its events.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Epochs {
    /// A trigger's number, or an annotation's text.
    pub event: String,
    /// Around each event.
    pub span_ms: [f64; 2],
}

/// Which part of a file to use, and how to prepare it.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    /// The first if not given.
    pub condition: Option<String>,
    /// MEG if not given, where the file has it.
    pub channels: Option<Modality>,
    /// The times to read; all if not given. With `epochs` it is not used.
    pub span_ms: Option<[f64; 2]>,
    /// Bad channels besides the file's own.
    pub bads: Vec<String>,
    pub band_hz: Option<[f64; 2]>,
    pub epochs: Option<Epochs>,
    /// The times to estimate the noise from, in place of a covariance file. With `epochs`, in each trial.
    pub noise_window_ms: Option<[f64; 2]>,
}

impl Selection {
    /// `events` are the file's; they are needed only with `epochs`.
    pub async fn load(&self, files: &Files, events: &[Event], progress: &dyn Progress) -> Result<Recording> {
        let (dataset, covariance, info) = (files.recording.dataset()?, files.covariance()?, files.info()?);
        let (condition, (rows, sensors)) =
            (dataset.condition(self.condition.as_deref())?, info.sensors(self.channels)?);
        if let Some(unknown) = self.bads.iter().find(|name| info.find(name).is_none()) {
            return Err(Error::setting(
                "bads",
                format!("There is no channel \"{unknown}\" to mark bad. Check its spelling."),
            ));
        }
        let band = self.band_hz.map(|edges| Band::new(edges, condition.clock.sfreq_hz)).transpose()?;
        let reader = Reader { condition, rows: &rows, band };
        let Excerpt { mut data, clock, noise, mut notes } = match &self.epochs {
            Some(epochs) => reader.average(events, epochs, self.noise_window_ms, progress).await?,
            None => reader.span(self.span_ms, self.noise_window_ms)?,
        };
        notes.extend(info.notes_for(&sensors));
        let marked: Vec<&String> =
            info.bads.iter().chain(&self.bads).chain(covariance.iter().flat_map(|noise| &noise.bads)).collect();
        let good = screening::usable_channels(&sensors, &mut data, &marked, &mut notes)?;

        let noise = match (noise, covariance) {
            (Some(estimate), _) => estimate.covariance(&good, &mut notes)?,
            (None, Some(covariance)) => covariance.select(&sensors, &good)?,
            (None, None) => SensorNoise::default().covariance(&sensors),
        };
        let sensors = Shared::new((&files.recording, &files.sensors, sensors.modality()), sensors);
        let noise = Shared::new((&sensors, &files.covariance, &good, self.noise_window_ms.map(|_| self)), noise);
        let mut recording = Recording::new(sensors, clock, data, noise);
        let from_covariance = covariance
            .iter()
            .flat_map(|noise| &noise.projectors)
            .map(|own| Projector { applied: false, ..own.clone() });
        recording.projectors = info.projectors.iter().cloned().chain(from_covariance).collect();
        (recording.good, recording.notes, recording.surfaces) = (good, notes, files.surfaces()?);
        if let Some(sss) = info.sss.as_ref().filter(|_| recording.sensors.modality() == Modality::Meg) {
            let subspace =
                screening::filled_subspace(&mut recording, sss.inner_used.iter().filter(|&&used| used).count())?;
            recording.subspace = subspace.map(|subspace| Shared::new((files, self), subspace));
        }
        Ok(recording)
    }
}
