//! A recording in a few numbers and names.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Content, Recording, Role};
use crate::core::sensors::Modality;
use crate::core::units::to_mm;

/// Bad channels count; reference coils do not.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ChannelCounts {
    /// Magnetometers and gradiometers.
    pub meg: usize,
    /// Electrodes.
    pub eeg: usize,
}

/// What a recording holds, as `dipolab info` prints it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Summary {
    /// "continuous", "trials" or "average".
    #[cfg_attr(test, ts(type = r#""continuous" | "trials" | "average""#))]
    pub content: &'static str,
    /// Samples a second.
    pub sfreq_hz: f64,
    /// Of the first condition.
    pub n_samples: usize,
    /// The times of its first and last sample.
    pub span_ms: [f64; 2],
    /// How many channels there are of each modality.
    pub channels: ChannelCounts,
    /// The channels that the file marks bad.
    pub bads: Vec<String>,
    /// The first and last time of each span that the file marks bad. Those between an EDF file's samples are not here.
    pub bad_spans_ms: Vec<[f64; 2]>,
    /// The names of the averages, or of the kinds of trial.
    pub conditions: Vec<String>,
    /// How many trials each condition has, or is the average of.
    pub trials: BTreeMap<String, usize>,
    /// Without one, MEG positions are in the device frame.
    pub has_head_position: bool,
    /// The centre of the sphere that fits the digitised head shape, if there is one.
    pub head_shape_center_mm: Option<[f64; 3]>,
    /// EEG channels that neither a file nor a standard name gives a position.
    pub unmatched: Vec<String>,
    /// What was done to the samples before they were saved.
    pub history: Vec<String>,
    /// What is missing, and what was repaired or inferred.
    pub notes: Vec<String>,
}

impl Recording {
    /// Describes the recording without reading its samples.
    pub fn summary(&self) -> Summary {
        let info = &self.info;
        let first = &self.conditions[0];
        let count = |modality| info.of_modality(modality).len();
        let unplaced = info.channels.iter().filter(|channel| matches!(channel.role, Role::Eeg(None)));
        Summary {
            content: match first.content {
                Content::Continuous { .. } => "continuous",
                Content::Trials(_) => "trials",
                Content::Average { .. } => "average",
            },
            sfreq_hz: first.clock.sfreq_hz,
            n_samples: first.clock.n_samples,
            span_ms: first.clock.span_ms(),
            channels: ChannelCounts { meg: count(Modality::Meg), eeg: count(Modality::Eeg) },
            bads: info.bads.clone(),
            bad_spans_ms: first.bad_spans_ms(first.known_annotations()),
            conditions: self.condition_names(),
            trials: self
                .conditions
                .iter()
                .filter_map(|condition| Some((condition.name.clone()?, condition.n_averaged())))
                .collect(),
            has_head_position: info.device.is_some(),
            head_shape_center_mm: info
                .head_shape_center()
                .map(|center| to_mm(&center).map(|value| (10.0 * value).round() / 10.0)),
            unmatched: unplaced.map(|channel| channel.name.clone()).collect(),
            history: self.history(),
            notes: info.notes.to_vec(),
        }
    }
}
