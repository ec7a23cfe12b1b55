//! From a file's [`Dataset`] to the [`Recording`] that is analysed.

use serde::{Deserialize, Serialize};

use super::Files;
use super::dataset::{Info, Role, StoredChannel};
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::frames::Transform;
use crate::limits;
use crate::math::Matrix;
use crate::sensors::{Channel, CoilShape, Compensation, Modality, Pose, Sensors};
use crate::signal::{Recording, SensorNoise};

/// Which part of a file to use.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    /// The first if not given.
    pub condition: Option<String>,
    /// MEG if not given, where the file has it.
    pub channels: Option<Modality>,
    /// The times to read; all if not given.
    pub span_ms: Option<[f64; 2]>,
    /// Bad channels besides the file's own.
    pub bads: Vec<String>,
}

impl Info {
    /// The channels of one modality: their indices in the file, and where they are.
    pub fn sensors(&self, modality: Option<Modality>) -> Result<(Vec<usize>, Sensors)> {
        let modality = self.modality(modality);
        let (mut rows, mut channels) = (vec![], vec![]);
        for row in self.of_modality(modality) {
            if let Some(channel) = self.place(&self.channels[row])? {
                rows.push(row);
                channels.push(channel);
            }
        }
        if channels.is_empty() {
            let name = if modality == Modality::Meg { "MEG" } else { "EEG" };
            let message =
                format!("The file has no {name} channel with a position. Choose other channels or another file.");
            return Err(Error::setting("channels", message));
        }
        let compensation = if modality == Modality::Meg { self.compensation_of(&channels)? } else { None };
        Ok((rows, Sensors { channels, compensation, device: self.device.unwrap_or(Transform::identity()) }))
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

impl Selection {
    pub fn load(&self, files: &Files) -> Result<Recording> {
        let (dataset, covariance) = (files.recording.dataset()?, files.covariance()?);
        let (info, condition) = (&dataset.info, dataset.condition(self.condition.as_deref())?);
        let (rows, sensors) = info.sensors(self.channels)?;
        let samples = condition.clock.samples_in("span_ms", "span", self.span_ms)?;
        if samples.len() > limits::VALUES_IN_MEMORY / rows.len() {
            let seconds = (limits::VALUES_IN_MEMORY / rows.len()) as f64 / condition.clock.sfreq_hz;
            let message =
                format!("That is too much data to hold at once. Choose a window of at most {:.0} s.", seconds.floor());
            return Err(Error::setting("span_ms", message));
        }
        if let Some(unknown) = self.bads.iter().find(|name| info.find(name).is_none()) {
            return Err(Error::setting(
                "bads",
                format!("There is no channel \"{unknown}\" to mark bad. Check its spelling."),
            ));
        }
        let mut data = condition.samples.read(&rows, samples.clone())?;

        let mut notes = info.notes.clone();
        if info.device.is_none() && sensors.modality() == Modality::Meg {
            notes.push("The file has no head position, so the helmet's own frame stands in for the head frame.".into());
        }
        let marked: Vec<&String> =
            info.bads.iter().chain(&self.bads).chain(covariance.iter().flat_map(|noise| &noise.bads)).collect();
        let good = usable_channels(&sensors, &mut data, &marked, &mut notes)?;

        let noise = match covariance {
            Some(covariance) => covariance.select(&sensors, &good)?,
            None => SensorNoise::default().covariance(&sensors),
        };
        let sensors = Shared::new((&files.recording, sensors.modality()), sensors);
        let noise = Shared::new((&sensors, &files.covariance, &good), noise);
        let mut recording = Recording::new(sensors, condition.clock.part(&samples), data, noise);
        recording.projectors.clone_from(&info.projectors);
        for projector in covariance.iter().flat_map(|noise| &noise.projectors) {
            recording.projectors.push(crate::signal::Projector { applied: false, ..projector.clone() });
        }
        (recording.good, recording.notes, recording.surfaces) = (good, notes, files.surfaces()?);
        Ok(recording)
    }
}

/// Leaves out channels that are marked, flat or not finite, and zeroes the last kind.
fn usable_channels(
    sensors: &Sensors,
    data: &mut Matrix,
    marked: &[&String],
    notes: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let (mut broken, mut varies) = (vec![false; sensors.len()], vec![data.ncols() == 1; sensors.len()]);
    for column in data.column_iter() {
        for (channel, value) in column.iter().enumerate() {
            broken[channel] |= !value.is_finite();
            varies[channel] |= *value != data[(channel, 0)];
        }
    }
    let (mut good, mut not_finite, mut flat) = (vec![], vec![], vec![]);
    for (index, channel) in sensors.channels.iter().enumerate() {
        if broken[index] {
            data.row_mut(index).fill(0.0);
        }
        match () {
            () if marked.contains(&&channel.name) => {}
            () if broken[index] => not_finite.push(channel.name.as_str()),
            () if !varies[index] => flat.push(channel.name.as_str()),
            () => good.push(index),
        }
    }
    if good.is_empty() {
        return Err(Error::data(format!(
            "No channel is usable here: {} have NaN or infinite samples, {} are flat and the rest are marked bad. Choose other times or repair the file.",
            not_finite.len(),
            flat.len()
        )));
    }
    for (names, fault) in [(not_finite, "with NaN or infinite samples"), (flat, "flat")] {
        if !names.is_empty() {
            notes.push(format!("Left out, {fault}: {}.", names.join(", ")));
        }
    }
    Ok(good)
}
