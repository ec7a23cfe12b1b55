//! What a file can hold.

use super::dipoles::StoredDipole;
use crate::error::{Error, Result};
use crate::frames::{Mri, Transform};
use crate::head::Mesh;
use crate::recording::{Recording, StoredChannel};
use crate::signal::NamedCovariance;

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
    pub recording: Option<Recording>,
    pub covariance: Option<NamedCovariance>,
    pub surfaces: Option<StoredSurfaces>,
    pub transform: Option<Transform<Mri>>,
    /// Positions by name, in the head frame.
    pub sensors: Option<Vec<StoredChannel>>,
    pub dipoles: Option<Vec<StoredDipole>>,
    /// What was inferred while reading, for the parts other than a recording.
    pub notes: Vec<String>,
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

    /// The part that the file was opened for.
    pub fn require<'a, T>(&'a self, wanted: &str, part: impl Fn(&'a Self) -> &'a Option<T>) -> Result<&'a T> {
        let kind = self.kind().unwrap_or("file of another kind");
        let mistaken = || Error::data(format!("This is a {kind}, not a {wanted}. Give a {wanted} here."));
        part(self).as_ref().ok_or_else(|| mistaken().in_file(&self.name))
    }
}
