//! Which part of a recording is analysed, and how it is prepared.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Companion, Condition, Epochs, Event, Recording, Rejection, Unmixing};
use crate::core::error::{Error, Result};
use crate::core::sensors::{Modality, Sensors};

/// Which part of a recording to use, and how to prepare it.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    /// The first if not given.
    pub(crate) condition: Option<String>,
    /// Another condition, or with `epochs` another event, whose average is subtracted.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(crate) minus: Option<String>,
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
    /// The frequency of the mains, to take out with its harmonics.
    pub(crate) notch_hz: Option<f64>,
    /// The times around each event that a stimulator's pulse spoils. A straight line takes their place, before any filter.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional = nullable))]
    pub(crate) pulse_ms: Option<[f64; 2]>,
    /// The times of a continuous recording at which offsets jump. Each part is moved to the level of the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional = nullable))]
    pub(crate) joins_ms: Option<Vec<f64>>,
    pub(crate) ica: Option<Unmixing>,
    pub(crate) epochs: Option<Epochs>,
    pub(crate) reject: Option<Rejection>,
    /// Whether the data's covariance is that of the trials' average, and not that of the single trials.
    pub(crate) average_first: bool,
    /// The times to estimate the noise from, in each trial, in place of a covariance file.
    pub(crate) noise_window_ms: Option<[f64; 2]>,
    /// The files that must come with the recording, because the result would be another without them.
    pub(crate) needs: Vec<Companion>,
}

impl Selection {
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

    /// The names of the channels that the selection or any of the files marks bad, and of those whose noise is not known.
    pub(super) fn marked_bad<'a>(&'a self, recording: &'a Recording, sensors: &Sensors) -> Vec<&'a String> {
        let lacking = recording.without_noise(sensors).into_iter().filter(|_| self.noise_window_ms.is_none());
        let lacking = lacking.filter_map(|at| recording.info.find(&sensors.channels[at].name));
        let lacking = lacking.map(|row| &recording.info.channels[row].name);
        let in_covariance = recording.noise.iter().flat_map(|noise| &noise.bads);
        let in_room = recording.empty_room_for(sensors).into_iter().flat_map(|room| &room.info.bads);
        recording.info.bads.iter().chain(&self.bads).chain(in_covariance).chain(in_room).chain(lacking).collect()
    }

    /// Whether it takes the recording's triggers, which are slow to find, and not only its annotations.
    pub(crate) fn needs_triggers(&self) -> bool {
        self.epochs.is_some() || self.ica.is_some()
    }
}
