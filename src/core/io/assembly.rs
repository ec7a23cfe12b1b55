//! How several files make one recording.

use std::sync::Arc;

use super::Contents;
use crate::core::anatomy::{Anatomy, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::frames::{In, Transform};
use crate::core::recording::{Companion, Recording};

/// Continuous data, trials or averages, with their MEG and EEG channels together, and whatever was opened with them.
///
/// The samples stay in their file until they are selected.
#[derive(Clone)]
pub struct Dataset {
    pub(crate) recording: Arc<Recording>,
    pub(crate) anatomy: Arc<Anatomy>,
}

impl Dataset {
    /// The kinds of file that the recording was opened with.
    pub(crate) fn companions(&self) -> Vec<Companion> {
        let all = [
            (self.recording.noise.is_some(), Companion::Covariance),
            (self.anatomy.surfaces.is_some(), Companion::Surfaces),
            (self.recording.placed_by_table, Companion::Sensors),
            (self.recording.empty_room.is_some(), Companion::EmptyRoom),
        ];
        all.into_iter().filter_map(|(is_open, companion)| is_open.then_some(companion)).collect()
    }
}

/// A recording's file and the others that go with it, each by what it is used for.
#[derive(Clone, Copy)]
pub struct Roles<'a> {
    pub recording: &'a Contents,
    pub covariance: Option<&'a Contents>,
    pub empty_room: Option<&'a Contents>,
    pub surfaces: Option<&'a Contents>,
    pub transform: Option<&'a Contents>,
    pub sensors: Option<&'a Contents>,
}

impl<'a> Roles<'a> {
    pub fn alone(recording: &'a Contents) -> Self {
        Self { recording, covariance: None, empty_room: None, surfaces: None, transform: None, sensors: None }
    }

    /// Gives each file the role of what it holds. The order of the files does not matter.
    pub fn of(files: &[&'a Contents]) -> Result<Self> {
        let recordings: Vec<&Contents> = files.iter().copied().filter(|file| file.recording.is_some()).collect();
        let empty_room = match recordings[..] {
            [first, second] if first.room_likeness() != second.room_likeness() => {
                Some(std::cmp::max_by_key(first, second, |file| file.room_likeness()))
            }
            _ => None,
        };
        let is_room = |file: &Contents| empty_room.is_some_and(|room| std::ptr::eq(room, file));
        let files: Vec<&Contents> = files.iter().copied().filter(|file| !is_room(file)).collect();
        let only = |kind: &str| match files.iter().filter(|file| file.kind() == Some(kind)).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [file] => Ok(Some(*file)),
            [first, second, ..] => Err(Error::data(format!(
                "{} and {} are each a {kind}. Give only one of them.",
                first.name, second.name
            ))),
        };
        if let Some(table) = only("table of dipoles")? {
            let message = "A table of dipoles is no part of a recording. Leave it out.";
            return Err(Error::data(message).in_file(&table.name));
        }
        let missing = || {
            let held: Vec<String> =
                files.iter().filter_map(|file| Some(format!(" {} is a {}.", file.name, file.kind()?))).collect();
            Error::data(format!("There is no recording among the files.{} Add its file.", held.concat()))
        };
        Ok(Self {
            recording: only("recording")?.ok_or_else(missing)?,
            covariance: only("covariance")?,
            empty_room,
            surfaces: only("set of surfaces")?,
            transform: only("transform")?,
            sensors: only("table of sensors")?,
        })
    }

    pub fn assemble(&self) -> Result<Dataset> {
        Ok(Dataset { recording: Arc::new(self.placed_recording()?), anatomy: Arc::new(self.anatomy()?) })
    }

    fn anatomy(&self) -> Result<Anatomy> {
        Ok(Anatomy {
            surfaces: self.surfaces.map(|file| self.in_head_frame(file).map(Arc::new)).transpose()?,
            mri: self.transform.map(|file| file.require("transform", |file| &file.transform)).transpose()?.copied(),
            ..Anatomy::default()
        })
    }

    /// Channels are placed by the table of sensors if there is one, and otherwise by their standard names.
    fn placed_recording(&self) -> Result<Recording> {
        let mut recording = self.recording.require("recording", |file| &file.recording)?.clone();
        match self.sensors {
            Some(file) => {
                recording
                    .place_by_table(file.require("table of sensors", |file| &file.sensors)?)
                    .map_err(|error| error.in_file(&file.name))?;
                recording.info.notes.merge(&file.notes);
            }
            None => recording.info.place_standard_names(),
        }
        if let Some(file) = self.covariance {
            recording.noise = Some(file.require("covariance", |file| &file.covariance)?.clone());
        }
        if let Some(file) = self.empty_room {
            let room = file.require("recording", |file| &file.recording)?;
            if !file.is_continuous_meg() {
                let message = "This is not continuous MEG, so it is no empty room. Give the raw file of one.";
                return Err(Error::data(message).in_file(&file.name));
            }
            recording.empty_room = Some(Arc::new(room.clone()));
        }
        Ok(recording)
    }

    pub fn in_head_frame(&self, surfaces: &Contents) -> Result<Surfaces> {
        let stored = surfaces.require("set of surfaces", |file| &file.surfaces)?;
        let to_head = match self.transform {
            _ if stored.in_head_frame => Transform::identity(),
            Some(file) => *file.require("transform", |file| &file.transform)?,
            None => {
                return Err(Error::data(
                    "The surfaces are in the MRI's frame. Add the subject's -trans.fif file, which places them.",
                ));
            }
        };
        let shells = stored.shells.iter().map(|mesh| mesh.moved(|vertex| to_head.point(In::new(*vertex))));
        Surfaces::new(shells.collect(), stored.conductivities)
    }
}
