//! A recording as a file describes it, whatever the format. Samples stay in the file until they are asked for.

use std::ops::Range;

use serde::Serialize;

use super::Event;
use crate::error::{Error, Result};
use crate::frames::{Device, Transform};
use crate::math::fit::fit_sphere;
use crate::math::{Matrix, Vec3};
use crate::sensors::Modality;
use crate::signal::{Clock, Projector};
use crate::units::to_mm;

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
    Trigger,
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
    /// Digitised points of the scalp.
    pub head_shape: Vec<Vec3>,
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

    /// The face is left out of the fit, as it is not near the brain.
    pub fn head_shape_center(&self) -> Option<Vec3> {
        let cranium: Vec<Vec3> =
            self.head_shape.iter().copied().filter(|point| point.z > 0.0 || point.y < 0.0).collect();
        let fit = fit_sphere(&cranium, &vec![1.0; cranium.len()])
            .filter(|(_, radius)| cranium.len() >= 10 && (0.04..0.13).contains(radius));
        fit.map(|(center, _)| center)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.channels.iter().position(|channel| channel.name == name)
    }
}

pub trait Samples {
    /// These channels x these samples, in SI.
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix>;

    /// The marks that the file keeps with these samples.
    fn annotations(&self, _samples: Range<usize>) -> Result<Vec<Event>> {
        Ok(vec![])
    }
}

impl Samples for Matrix {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        Ok(self.columns_range(samples).select_rows(channels))
    }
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
    /// The centre of the sphere that fits the digitised head shape, if there is one.
    pub head_shape_center_mm: Option<[f64; 3]>,
    /// EEG channels that neither the file nor a standard name gives a position.
    pub unmatched: Vec<String>,
    /// What is missing, and what was repaired or inferred.
    pub notes: Vec<String>,
}

impl Dataset {
    pub fn summary(&self) -> Summary {
        let mut info = self.info.clone();
        info.place_standard_names();
        let (clock, count) = (self.conditions[0].clock, |modality| info.of_modality(modality).len());
        Summary {
            sfreq_hz: clock.sfreq_hz,
            n_samples: clock.n_samples,
            span_ms: clock.span_ms(),
            channels: ChannelCounts { meg: count(Modality::Meg), eeg: count(Modality::Eeg) },
            bads: self.info.bads.clone(),
            conditions: self.conditions.iter().filter_map(|condition| condition.name.clone()).collect(),
            has_head_position: self.info.device.is_some(),
            head_shape_center_mm: info
                .head_shape_center()
                .map(|center| to_mm(&center).map(|value| (10.0 * value).round() / 10.0)),
            unmatched: info
                .channels
                .iter()
                .filter(|channel| matches!(channel.role, Role::Eeg(None)))
                .map(|channel| channel.name.clone())
                .collect(),
            notes: info.notes.clone(),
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
