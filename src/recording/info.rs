//! The channels of a recording, as its file describes them, whatever the format.

use crate::frames::{Device, Transform};
use crate::math::fit::fit_sphere;
use crate::math::{Matrix, Vec3};
use crate::sensors::Modality;
use crate::signal::Projector;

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
    /// When acquisition started, if the file says: seconds since 1970, and microseconds.
    pub date: Option<[f64; 2]>,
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
