//! What a file can hold.

use std::path::PathBuf;

use super::dipoles::StoredDipole;
use crate::core::anatomy::Mesh;
use crate::core::error::{Error, Result};
use crate::core::frames::{Mri, Transform};
use crate::core::notes::Notes;
use crate::core::recording::{Recording, StoredChannel};
use crate::core::sensors::Modality;
use crate::core::signal::NamedCovariance;

pub struct StoredSurfaces {
    /// From the inside out.
    pub shells: Vec<Mesh>,
    /// If not, they are in the MRI frame.
    pub in_head_frame: bool,
    /// Of brain, skull and scalp, in S/m.
    pub conductivities: Option<[f64; 3]>,
}

#[derive(Default)]
pub struct Contents {
    /// Of the file, for messages.
    pub name: String,
    /// The files on disk that it was read from.
    pub paths: Vec<PathBuf>,
    pub recording: Option<Recording>,
    pub covariance: Option<NamedCovariance>,
    pub surfaces: Option<StoredSurfaces>,
    pub transform: Option<Transform<Mri>>,
    /// Positions by name, in the head frame.
    pub sensors: Option<Vec<StoredChannel>>,
    pub dipoles: Option<Vec<StoredDipole>>,
    /// What was inferred while reading, for the parts other than a recording.
    pub notes: Notes,
}

impl Contents {
    /// What the file is, in a word or two; `None` if it holds nothing of use.
    pub fn kind(&self) -> Option<&'static str> {
        let kinds = [
            (self.recording.is_some(), "recording"),
            (self.covariance.is_some(), "covariance"),
            (self.surfaces.is_some(), "set of surfaces"),
            (self.transform.is_some(), "transform"),
            (self.sensors.is_some(), "table of sensors"),
            (self.dipoles.is_some(), "table of dipoles"),
        ];
        kinds.iter().find(|(held, _)| *held).map(|(_, kind)| *kind)
    }

    pub fn is_continuous_meg(&self) -> bool {
        let is_so = |recording: &Recording| {
            recording.continuous().is_some() && !recording.info.of_modality(Modality::Meg).is_empty()
        };
        self.recording.as_ref().is_some_and(is_so)
    }

    /// How much speaks for its being an empty room: 2 for its name, and 1 for having no head position.
    pub fn room_likeness(&self) -> u8 {
        let Some(recording) = self.recording.as_ref().filter(|_| self.is_continuous_meg()) else { return 0 };
        let name = self.name.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or_default().to_lowercase();
        let mut words = name.split(|letter: char| !letter.is_ascii_alphabetic());
        let is_named = words.any(|word| ["empty", "emptyroom", "erm", "ernoise", "noise"].contains(&word));
        2 * u8::from(is_named) + u8::from(recording.info.device.is_none())
    }

    /// The part that the file was opened for.
    pub fn require<'a, T>(&'a self, wanted: &str, part: impl Fn(&'a Self) -> &'a Option<T>) -> Result<&'a T> {
        let kind = self.kind().unwrap_or("file of another kind");
        let mistaken = || Error::data(format!("This is a {kind}, not a {wanted}. Give a {wanted} here."));
        part(self).as_ref().ok_or_else(|| mistaken().in_file(&self.name))
    }
}
