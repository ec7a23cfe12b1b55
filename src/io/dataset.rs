//! A recording as a file describes it, whatever the format. Samples stay in the file until they are asked for.

use std::ops::Range;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::frames::{Device, Transform};
use crate::math::{Matrix, Vec3};
use crate::sensors::Modality;
use crate::signal::{Clock, Projector};

#[derive(Debug, Clone)]
pub struct StoredCoil {
    /// FIF coil type.
    pub coil_type: i32,
    /// In the device frame: the position, then the coil's x, y and z axes.
    pub pose: [Vec3; 4],
}

#[derive(Debug, Clone)]
pub enum Role {
    Meg(StoredCoil),
    /// A coil away from the head, for compensation.
    Reference(StoredCoil),
    /// With its position in the head frame, if known.
    Eeg(Option<Vec3>),
    Other,
}

#[derive(Debug, Clone)]
pub struct StoredChannel {
    pub name: String,
    pub role: Role,
    /// The 96 bytes that described it, if it came from a FIF file.
    pub fif_record: Option<Vec<u8>>,
}

impl StoredChannel {
    pub fn modality(&self) -> Option<Modality> {
        match self.role {
            Role::Meg(_) => Some(Modality::Meg),
            Role::Eeg(_) => Some(Modality::Eeg),
            _ => None,
        }
    }
}

/// The reference weights that were subtracted from the stored samples.
#[derive(Clone)]
pub struct StoredCompensation {
    pub channels: Vec<String>,
    pub references: Vec<String>,
    pub weights: Matrix,
}

/// Signal space separation that the stored samples have been through.
#[derive(Debug, Clone)]
pub struct SssRecord {
    pub origin: Vec3,
    /// If not, `origin` is in the device frame.
    pub in_head_frame: bool,
    pub orders: [usize; 2],
    /// For each inner term, whether it was kept.
    pub inner_used: Vec<bool>,
}

#[derive(Clone, Default)]
pub struct Info {
    pub channels: Vec<StoredChannel>,
    pub bads: Vec<String>,
    pub projectors: Vec<Projector>,
    pub device: Option<Transform<Device>>,
    pub compensation: Option<StoredCompensation>,
    pub sss: Option<SssRecord>,
    /// The number of the first continuous sample, counted from the start of acquisition.
    pub first_sample: i32,
    /// Tags that are not read here but belong in a FIF file written from this one.
    pub fif_extras: Vec<u8>,
    pub notes: Vec<String>,
}

impl Info {
    pub fn of_modality(&self, modality: Modality) -> Vec<usize> {
        (0..self.channels.len()).filter(|&at| self.channels[at].modality() == Some(modality)).collect()
    }

    /// Without a choice, MEG if there is any.
    pub fn modality(&self, chosen: Option<Modality>) -> Modality {
        chosen.unwrap_or(if self.of_modality(Modality::Meg).is_empty() { Modality::Eeg } else { Modality::Meg })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.channels.iter().position(|channel| channel.name == name)
    }
}

pub trait Samples {
    /// These channels x these samples, in SI.
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix>;
}

/// One average, or the whole of a continuous recording.
pub struct Condition {
    /// `None` for continuous data.
    pub name: Option<String>,
    pub clock: Clock,
    pub n_averaged: usize,
    pub samples: Box<dyn Samples>,
}

pub struct Dataset {
    pub info: Info,
    /// At least one.
    pub conditions: Vec<Condition>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ChannelCounts {
    pub meg: usize,
    pub eeg: usize,
}

/// What `dipolab info` prints.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Summary {
    pub sfreq_hz: f64,
    pub n_samples: usize,
    pub span_ms: [f64; 2],
    pub channels: ChannelCounts,
    pub bads: Vec<String>,
    pub conditions: Vec<String>,
    pub has_head_position: bool,
}

impl Dataset {
    pub fn summary(&self) -> Summary {
        let (clock, count) = (self.conditions[0].clock, |modality| self.info.of_modality(modality).len());
        Summary {
            sfreq_hz: clock.sfreq_hz,
            n_samples: clock.n_samples,
            span_ms: clock.span_ms(),
            channels: ChannelCounts { meg: count(Modality::Meg), eeg: count(Modality::Eeg) },
            bads: self.info.bads.clone(),
            conditions: self.conditions.iter().filter_map(|condition| condition.name.clone()).collect(),
            has_head_position: self.info.device.is_some(),
        }
    }

    pub fn named_or_all(&self, name: Option<&str>) -> Result<Vec<&Condition>> {
        Ok(if name.is_some() { vec![self.condition(name)?] } else { self.conditions.iter().collect() })
    }

    /// The first without a `name`. Letter case counts only where two names differ by nothing else.
    pub fn condition(&self, name: Option<&str>) -> Result<&Condition> {
        let Some(name) = name else { return Ok(&self.conditions[0]) };
        let find = |same: fn(&str, &str) -> bool| {
            self.conditions.iter().find(|condition| condition.name.as_deref().is_some_and(|own| same(own, name)))
        };
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case)).ok_or_else(|| {
            let remedy = match self.summary().conditions.join("\", \"") {
                names if names.is_empty() => "The file is one continuous recording: leave the condition out.".into(),
                names => format!("Choose one of \"{names}\"."),
            };
            Error::setting("condition", format!("There is no condition \"{name}\". {remedy}"))
        })
    }
}
