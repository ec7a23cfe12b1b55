//! The channels of a recording, as its file describes them, whatever the format.

use super::names;
use crate::core::anatomy::cranium_center;
use crate::core::frames::{Device, Transform};
use crate::core::math::{Matrix, Vec3};
use crate::core::notes::Notes;
use crate::core::sensors::{Modality, Sensors};
use crate::core::signal::Projector;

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
    /// A magnetic sensor whose place and axis are not known.
    Coil,
    /// EEG that has been turned into current source density.
    Laplacian,
    Eog,
    Ecg,
    Trigger,
    Other,
}

/// The electrode that an EEG channel is measured against.
#[derive(Debug, Clone)]
pub struct Against {
    pub name: String,
    pub position: Option<Vec3>,
}

#[derive(Debug, Clone)]
pub struct StoredChannel {
    pub name: String,
    pub role: Role,
    /// If the file or the name says.
    pub against: Option<Against>,
    /// The 96 bytes that described it, if it came from a FIF file.
    pub fif_record: Option<Vec<u8>>,
}

impl StoredChannel {
    pub fn new(name: impl Into<String>, role: Role) -> Self {
        let name = name.into();
        let against = names::reference_in(&name).map(|name| Against { name, position: None });
        Self { name, role, against, fif_record: None }
    }

    pub fn electrode_position(&self) -> Option<Vec3> {
        if let Role::Eeg(position) = self.role { position } else { None }
    }

    pub fn modality(&self) -> Option<Modality> {
        match self.role {
            Role::Meg(_) | Role::Coil => Some(Modality::Meg),
            Role::Eeg(_) => Some(Modality::Eeg),
            _ => None,
        }
    }
}

/// The reference weights that were subtracted from the stored samples.
#[derive(Clone)]
pub struct StoredCompensation {
    /// The order of the synthetic gradiometers.
    pub grade: i32,
    pub channels: Vec<String>,
    pub references: Vec<String>,
    pub weights: Matrix,
}

impl StoredCompensation {
    /// CTF's own codes for the grades spell "G1BR" to "G3BR".
    pub fn code(grade: i32) -> i32 {
        i32::from_be_bytes([b'G', b'0'.wrapping_add(grade as u8), b'B', b'R'])
    }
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
    /// Whether it is among the records of `Info::fif_history`.
    pub is_on_record: bool,
}

impl SssRecord {
    /// Of a separation that is made here, and keeps every inner term.
    pub fn new(origin: Vec3, in_head_frame: bool, orders: [usize; 2]) -> Self {
        Self { origin, in_head_frame, orders, inner_used: vec![true; orders[0] * (orders[0] + 2)], is_on_record: false }
    }
}

#[derive(Clone, Default)]
pub struct Info {
    pub channels: Vec<StoredChannel>,
    pub bads: Vec<String>,
    pub projectors: Vec<Projector>,
    pub device: Option<Transform<Device>>,
    pub compensation: Option<StoredCompensation>,
    /// Those of every grade, where `fif_extras` does not hold them.
    pub compensation_tables: Vec<StoredCompensation>,
    pub sss: Option<SssRecord>,
    /// Digitised points of the scalp.
    pub head_shape: Vec<Vec3>,
    /// The nasion, and the points before the left and the right ear.
    pub fiducials: Option<[Vec3; 3]>,
    /// Whether the electrodes have the template's positions, and not measured ones.
    pub has_standard_positions: bool,
    /// Whether the EEG has been referred to something of the user's choice.
    pub has_custom_reference: bool,
    /// Whether active shielding was on, and its fields are still in the samples.
    pub is_shielded: bool,
    /// Whether an EDF file has a unit of potential other than V, mV and µV as usually spelt. Other readers take that for volts.
    pub has_rare_unit: bool,
    /// The time of the first trial's trigger, if the file has its trials end to end.
    pub trigger_ms: Option<f64>,
    /// The frequency of the mains, if the file says.
    pub mains_hz: Option<f64>,
    /// The band that has been kept, as far as the file says.
    pub band_hz: [Option<f64>; 2],
    /// The number of the first continuous sample, counted from the start of acquisition.
    pub first_sample: i32,
    /// When acquisition started, if the file says: seconds since 1970, and microseconds.
    pub date: Option<[f64; 2]>,
    /// Tags that are not read here but belong in a FIF file written from this one.
    pub fif_extras: Vec<u8>,
    /// Likewise the digitised points, for as long as they go with the electrodes.
    pub fif_digitised: Vec<u8>,
    /// Likewise the records of earlier processing, the latest first.
    pub fif_history: Vec<u8>,
    pub notes: Notes,
}

impl Info {
    /// Of the reference compensation that the samples have been through.
    pub fn grade(&self) -> i32 {
        self.compensation.as_ref().map_or(0, |compensation| compensation.grade)
    }

    pub fn of_modality(&self, modality: Modality) -> Vec<usize> {
        let is_wanted = |of_channel: Modality| of_channel == modality || modality == Modality::Both;
        (0..self.channels.len()).filter(|&at| self.channels[at].modality().is_some_and(is_wanted)).collect()
    }

    /// Without a choice, MEG if there is any.
    pub fn modality(&self, chosen: Option<Modality>) -> Modality {
        chosen.unwrap_or(if self.of_modality(Modality::Meg).is_empty() { Modality::Eeg } else { Modality::Meg })
    }

    /// The dimensions that MaxFilter left the coils among these sensors, if it has been at them.
    pub fn stated_rank(&self, sensors: &Sensors) -> Option<usize> {
        let sss = self.sss.as_ref().filter(|_| sensors.modality() != Modality::Eeg)?;
        Some(sss.inner_used.iter().filter(|&&used| used).count())
    }

    pub fn head_shape_center(&self) -> Option<Vec3> {
        cranium_center(&self.head_shape)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.channels.iter().position(|channel| channel.name == name)
    }
}
