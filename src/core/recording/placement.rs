//! From the channels that a file lists to sensors in the head frame.

use super::derivation;
use super::info::{Info, Role, StoredChannel};
use super::montage;
use crate::core::anatomy::template_fiducials;
use crate::core::error::{Error, Result};
use crate::core::frames::{Frame, Transform};
use crate::core::math::Matrix;
use crate::core::math::Vec3;
use crate::core::notes::{Notes, Topic};
use crate::core::sensors::{Channel, CoilShape, Compensation, Digitised, Modality, Pose, Sensors};

impl Info {
    /// The channels of one modality, or of both: their indices in the file, and where they are.
    pub fn sensors(&self, modality: Option<Modality>) -> Result<(Vec<usize>, Sensors)> {
        let modality = self.modality(modality);
        if modality == Modality::Both {
            return self.coils_and_electrodes();
        }
        let mut rows = vec![];
        let mut channels = vec![];
        for row in self.of_modality(modality) {
            if let Some(channel) = self.place(&self.channels[row])? {
                rows.push(row);
                channels.push(channel);
            }
        }
        if channels.is_empty() {
            let name = if modality == Modality::Meg { "MEG" } else { "EEG" };
            let message = match self.unplaced_note().filter(|_| modality == Modality::Eeg) {
                _ if modality == Modality::Eeg && self.laplacian_note().is_some() => {
                    "The EEG has been turned into a surface Laplacian (current source density), which no head model here describes. Open the potentials that it was made from.".into()
                }
                _ if modality == Modality::Meg && !self.of_modality(modality).is_empty() => {
                    "No MEG channel has a position and an axis. Add a table of sensors with the columns name, x, y, z, nx, ny and nz.".into()
                }
                Some(note) => format!(
                    "No electrode has a position or a standard name. {note} Add a file of positions (TSV, .locs, .elc or .sfp) with these names."
                ),
                None => {
                    format!("The file has no {name} channel with a position. Choose other channels or another file.")
                }
            };
            return Err(Error::setting("channels", message));
        }
        let compensation = if modality == Modality::Meg { self.compensation_of(&channels)? } else { None };
        let frame = if modality == Modality::Meg && self.device.is_none() { Frame::Device } else { Frame::Head };
        let derivation = if modality == Modality::Eeg { self.derivation(&rows) } else { None };
        let digitised = if frame == Frame::Head { self.digitised(modality) } else { Digitised::default() };
        let device = self.device.unwrap_or(Transform::identity());
        Ok((rows, Sensors { channels, compensation, derivation, digitised, device, frame }))
    }

    fn coils_and_electrodes(&self) -> Result<(Vec<usize>, Sensors)> {
        let (coil_rows, coils) = self.sensors(Some(Modality::Meg))?;
        let (electrode_rows, electrodes) = self.sensors(Some(Modality::Eeg))?;
        if coils.frame != Frame::Head {
            let message = "The file has no head position, so nothing tells where the electrodes are among the coils. Choose MEG or EEG.";
            return Err(Error::setting("channels", message));
        }
        Ok(([coil_rows, electrode_rows].concat(), coils.joined(electrodes)))
    }

    /// The measured points that describe the head for one modality.
    fn digitised(&self, modality: Modality) -> Digitised {
        let usable =
            self.channels.iter().filter(|channel| !self.has_standard_positions && !self.bads.contains(&channel.name));
        let electrodes: Vec<_> =
            usable.filter_map(|channel| Some((&*channel.name, channel.electrode_position()?))).collect();
        // The head shape goes with electrodes only if it was measured with them.
        let is_in_shape =
            |(_, electrode): &(&str, Vec3)| self.head_shape.iter().any(|point| (point - electrode).norm() < 1e-4);
        let fiducials = self.fiducials.into_iter().flatten().zip(template_fiducials());
        if modality == Modality::Meg {
            return Digitised { points: self.head_shape.clone(), anchors: fiducials.collect(), is_template: false };
        }
        let anchors = montage::with_standard_places(&electrodes).into_iter().map(|(_, pair)| pair);
        if !electrodes.is_empty() && electrodes.iter().all(is_in_shape) {
            return Digitised {
                points: self.head_shape.clone(),
                anchors: anchors.chain(fiducials).collect(),
                is_template: false,
            };
        }
        Digitised {
            points: electrodes.iter().map(|(_, position)| *position).collect(),
            anchors: anchors.collect(),
            is_template: self.has_standard_positions,
        }
    }

    fn laplacian_note(&self) -> Option<String> {
        let names = self.listing(|role| matches!(role, Role::Laplacian))?;
        Some(format!("Left out, as they hold a surface Laplacian: {names}."))
    }

    /// What is missing or was assumed, as far as it concerns these sensors.
    pub fn notes_for(&self, sensors: &Sensors) -> Notes {
        if sensors.modality() == Modality::Both {
            let [mut notes, of_electrodes] = sensors.split().map(|part| self.notes_for(&part));
            notes.merge(&of_electrodes);
            return notes;
        }
        let mut notes = self.notes.clone();
        if sensors.modality() == Modality::Meg {
            notes.remove(Topic::StandardMontage);
            if self.device.is_none() {
                let text = "The file has no head position, so the sensors' own frame stands in for the head frame.";
                notes.push_on(Topic::NoHeadPosition, text);
            }
            let unplaced = self.of_modality(Modality::Meg).len().saturating_sub(sensors.len());
            notes.extend((unplaced > 0).then(|| format!("Left out, with no position: {unplaced} MEG channels.")));
        } else {
            notes.extend(self.unplaced_note().into_iter().chain(self.laplacian_note()));
        }
        notes.extend(derivation::notes(sensors));
        notes
    }

    /// `None` for a channel whose position is not known.
    fn place(&self, stored: &StoredChannel) -> Result<Option<Channel>> {
        let name = &stored.name;
        match &stored.role {
            Role::Meg(coil) | Role::Reference(coil) => {
                let shape = CoilShape::known(coil.coil_type).ok_or_else(|| {
                    Error::data(format!(
                        "Channel {name} has coil type {}, whose shape is not known. Set the right coil type, or drop the channel.",
                        coil.coil_type
                    ))
                })?;
                let [position, axes @ ..] = coil.pose;
                let plausible =
                    position.norm() < 2.0 && axes.iter().all(|axis| axis.norm() < 1.1) && axes[2].norm() > 0.9;
                let device = self.device.unwrap_or(Transform::identity());
                Ok(plausible.then(|| shape.place(name, Pose::new(position, axes), &device)))
            }
            Role::Eeg(Some(position)) => Ok(Some(Channel::electrode(name, *position))),
            _ => Ok(None),
        }
    }

    fn compensation_of(&self, channels: &[Channel]) -> Result<Option<Compensation>> {
        let Some(stored) = &self.compensation else { return Ok(None) };
        let reference = |name: &String| {
            let placed = self.find(name).map(|at| self.place(&self.channels[at])).transpose()?.flatten();
            placed.ok_or_else(|| {
                Error::data(format!(
                    "The data are compensated with reference coil {name}, which the file lacks. Save it again with its reference channels."
                ))
            })
        };
        let references = stored.references.iter().map(reference).collect::<Result<Vec<_>>>()?;
        let rows: Vec<_> =
            channels.iter().map(|channel| stored.channels.iter().position(|name| *name == channel.name)).collect();
        let weights = Matrix::from_fn(rows.len(), references.len(), |at, column| {
            rows[at].map_or(0.0, |row| stored.weights[(row, column)])
        });
        Ok(Some(Compensation { references, weights }))
    }
}
