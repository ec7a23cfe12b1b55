//! What a file can hold, and how several files make one recording.

use super::dataset::{Role, StoredChannel};
use super::dipoles::StoredDipole;
use super::{Dataset, Info};
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::frames::{In, Mri, Transform};
use crate::head::{Mesh, Surfaces};
use crate::signal::NamedCovariance;

pub struct StoredSurfaces {
    /// From the inside out.
    pub shells: Vec<Mesh>,
    /// If not, they are in the MRI frame.
    pub in_head_frame: bool,
}

#[derive(Default)]
pub struct Contents {
    pub dataset: Option<Dataset>,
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
            (self.dataset.is_some(), "recording"),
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
        part(self)
            .as_ref()
            .ok_or_else(|| Error::data(format!("This is a {kind}, not a {wanted}. Give a {wanted} here.")))
    }

    pub fn dataset(&self) -> Result<&Dataset> {
        self.require("recording", |contents| &contents.dataset)
    }
}

/// A recording's file, and the others that go with it.
#[derive(Debug, Clone)]
pub struct Files {
    pub recording: Shared<Contents>,
    pub covariance: Option<Shared<Contents>>,
    pub surfaces: Option<Shared<Contents>>,
    pub transform: Option<Shared<Contents>>,
    pub sensors: Option<Shared<Contents>>,
}

impl Files {
    pub fn alone(recording: Shared<Contents>) -> Self {
        Self { recording, covariance: None, surfaces: None, transform: None, sensors: None }
    }

    /// The recording's channels, placed by the table of sensors if there is one, and otherwise by standard names.
    pub fn info(&self) -> Result<Info> {
        let mut info = self.recording.dataset()?.info.clone();
        let Some(file) = &self.sensors else {
            info.place_standard_names();
            return Ok(info);
        };
        let known = file.require("table of sensors", |contents| &contents.sensors)?;
        // The table's frame need not be the file's, so no electrode keeps its old position.
        info.channels
            .iter_mut()
            .filter(|channel| matches!(channel.role, Role::Eeg(_)))
            .for_each(|channel| channel.role = Role::Eeg(None));
        if info.place_by_name(known, |role| matches!(role, Role::Eeg(_))) == 0 {
            return Err(Error::data(
                "No name in the table of sensors is that of a channel without a position. Use the table that belongs to this recording.",
            ));
        }
        info.notes.extend(file.notes.iter().cloned());
        Ok(info)
    }

    pub fn covariance(&self) -> Result<Option<&NamedCovariance>> {
        self.covariance.as_ref().map(|file| file.require("covariance", |contents| &contents.covariance)).transpose()
    }

    /// The subject's own surfaces, in the head frame.
    pub fn surfaces(&self) -> Result<Option<Shared<Surfaces>>> {
        let Some(file) = &self.surfaces else { return Ok(None) };
        let stored = file.require("set of surfaces", |contents| &contents.surfaces)?;
        let to_head = match &self.transform {
            _ if stored.in_head_frame => Transform::identity(),
            Some(file) => *file.require("transform", |contents| &contents.transform)?,
            None => {
                return Err(Error::data(
                    "The surfaces are in the MRI's frame. Add the subject's -trans.fif file, which places them.",
                ));
            }
        };
        let shells = stored.shells.iter().map(|mesh| mesh.moved(|vertex| to_head.point(In::new(*vertex)))).collect();
        Ok(Some(Shared::new((file, &self.transform), Surfaces::new(shells)?)))
    }
}
