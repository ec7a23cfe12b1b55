//! What measures: coil shapes, channels and arrays. Everything here is in the head frame.

mod arrays;
pub mod montages;
mod coils;
mod combined;
mod on_scalp;

use serde::{Deserialize, Serialize};

pub use arrays::{ArrayName, CAP_CENTER_MM};
pub use coils::{CoilPoint, CoilShape, Pose};
pub use on_scalp::Opm;

use crate::core::error::{Error, Result};
use crate::core::frames::{Device, Frame, Transform};
use crate::core::math::{Matrix, Vec3};
use crate::core::units::{MM, Unit, describe_mm, to_mm};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Modality {
    Meg,
    Eeg,
    /// MEG and EEG in one inverse.
    Both,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SensorKind"))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Magnetometer,
    AxialGradiometer,
    Electrode,
    PlanarGradiometer,
}

impl Kind {
    /// The one shown to people.
    pub fn unit(self) -> Unit {
        match self {
            Self::Magnetometer | Self::AxialGradiometer => Unit::Femtotesla,
            Self::PlanarGradiometer => Unit::FemtoteslaPerCm,
            Self::Electrode => Unit::Microvolt,
        }
    }

    pub fn plural(self) -> &'static str {
        match self {
            Self::Magnetometer => "magnetometers",
            Self::AxialGradiometer => "axial gradiometers",
            Self::PlanarGradiometer => "planar gradiometers",
            Self::Electrode => "electrodes",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Channel {
    pub name: String,
    pub kind: Kind,
    pub position: Vec3,
    /// The coil's axis; zero for an electrode.
    pub normal: Vec3,
    /// Empty for an electrode.
    pub points: Vec<CoilPoint>,
    /// For files: its FIF coil type if it has one, and its position and axes in the device frame.
    pub coil: Option<(i32, [Vec3; 4])>,
}

impl Channel {
    pub fn electrode(name: &str, position: Vec3) -> Self {
        Self { name: name.into(), kind: Kind::Electrode, position, normal: Vec3::zeros(), points: vec![], coil: None }
    }
}

/// Synthetic gradiometers: each channel is its own coil minus `weights` (channels x references) times the references.
#[derive(Debug, Clone)]
pub struct Compensation {
    pub references: Vec<Channel>,
    pub weights: Matrix,
}

/// Measured points of the scalp, which the template is fitted to. A built-in array has none.
#[derive(Debug, Clone, Default)]
pub struct Digitised {
    pub points: Vec<Vec3>,
    /// Places that the template has too, such as the nasion: as measured, and on the template.
    pub anchors: Vec<(Vec3, Vec3)>,
    /// Whether the sensors were not measured but put on the template, so that the head is the template's own.
    pub is_template: bool,
}

/// What each EEG channel is measured against, where that is not one place for all.
#[derive(Debug, Clone, Default)]
pub struct Derivation {
    /// The reference electrodes whose places are known.
    pub references: Vec<Channel>,
    /// Which of those each electrode has.
    pub against: Vec<Option<usize>>,
    /// The other channels, in groups that share a reference.
    pub floating: Vec<Vec<usize>>,
}

/// Channels with their places and shapes: MEG, EEG, or MEG and then EEG. There is at least one.
#[derive(Debug, Clone)]
pub struct Sensors {
    pub(crate) channels: Vec<Channel>,
    pub(crate) compensation: Option<Compensation>,
    pub(crate) derivation: Option<Derivation>,
    pub(crate) digitised: Digitised,
    pub(crate) device: Transform<Device>,
    pub(crate) frame: Frame,
}

impl Sensors {
    /// A built-in array, moved as a whole.
    pub(crate) fn moved(&self, by: &Vec3) -> Self {
        let mut moved = self.clone();
        for channel in &mut moved.channels {
            channel.position += by;
            channel.points.iter_mut().for_each(|point| point.position += by);
        }
        moved
    }

    /// In the order of the rows of data and lead fields.
    pub fn names(&self) -> Vec<&str> {
        self.channels.iter().map(|channel| channel.name.as_str()).collect()
    }

    /// Of each coil's centre, or each electrode.
    pub fn positions_mm(&self) -> Vec<[f64; 3]> {
        self.channels.iter().map(|channel| to_mm(&channel.position)).collect()
    }

    /// The frame of those positions, and of all that is found with these sensors.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    pub(crate) fn len(&self) -> usize {
        self.channels.len()
    }

    pub(crate) fn modality(&self) -> Modality {
        match self.of_kind(Kind::Electrode).len() {
            0 => Modality::Meg,
            count if count == self.len() => Modality::Eeg,
            _ => Modality::Both,
        }
    }

    /// The groups of channels whose shared offset no model gives, as the place of their reference is not known.
    pub(crate) fn floating(&self) -> Vec<Vec<usize>> {
        match &self.derivation {
            Some(derivation) => derivation.floating.clone(),
            None if self.modality() != Modality::Meg => vec![self.of_kind(Kind::Electrode)],
            None => vec![],
        }
    }

    /// The reference electrodes of a derivation, and then the channels.
    pub(crate) fn with_references(&self) -> Self {
        let references = self.derivation.iter().flat_map(|derivation| &derivation.references);
        Self { channels: references.chain(&self.channels).cloned().collect(), derivation: None, ..self.clone() }
    }

    /// The kinds present, the one best suited to a field map first.
    pub(crate) fn kinds(&self) -> Vec<Kind> {
        let mut kinds: Vec<Kind> = self.channels.iter().map(|channel| channel.kind).collect();
        kinds.sort();
        kinds.dedup();
        kinds
    }

    pub(crate) fn of_kind(&self, kind: Kind) -> Vec<usize> {
        (0..self.len()).filter(|&index| self.channels[index].kind == kind).collect()
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.channels.iter().position(|channel| channel.name == name)
    }

    /// Channels x `count`: the readings of `count` magnetic fields, which `fields` gives at a position.
    pub(crate) fn respond(&self, count: usize, fields: impl Fn(&Vec3) -> Vec<Vec3>) -> Matrix {
        let read = |channels: &[Channel]| {
            let mut readings = Matrix::zeros(channels.len(), count);
            for (row, point) in channels
                .iter()
                .enumerate()
                .flat_map(|(row, channel)| channel.points.iter().map(move |point| (row, point)))
            {
                for (column, field) in fields(&point.position).iter().enumerate() {
                    readings[(row, column)] += field.dot(&point.weighted_normal);
                }
            }
            readings
        };
        match &self.compensation {
            Some(compensation) => read(&self.channels) - &compensation.weights * read(&compensation.references),
            None => read(&self.channels),
        }
    }

    /// Each channel's own points, and those of the reference coils with its weights.
    pub(crate) fn points_with_references(&self) -> Vec<Vec<CoilPoint>> {
        let mut coils: Vec<Vec<CoilPoint>> = self.channels.iter().map(|channel| channel.points.clone()).collect();
        if let Some(Compensation { references, weights }) = &self.compensation {
            for (coil, weights) in coils.iter_mut().zip(weights.row_iter()) {
                let points = references
                    .iter()
                    .zip(&weights)
                    .flat_map(|(reference, weight)| reference.points.iter().map(move |point| (point, weight)));
                coil.extend(
                    points.map(|(point, weight)| CoilPoint {
                        weighted_normal: point.weighted_normal * -*weight,
                        ..*point
                    }),
                );
            }
        }
        coils
    }

    /// Refuses a `center` that is outside the helmet, or nearer than `least` metres to a coil. `what` names it.
    pub(crate) fn require_around(&self, field: &str, what: &str, center: &Vec3, least: f64) -> Result<()> {
        let faces_away = self.channels.iter().any(|coil| coil.normal.dot(&(coil.position - center)) < 0.0);
        let middle = self.channels.iter().map(|coil| coil.position).sum::<Vec3>() / self.len() as f64;
        let clearance = self.clearance(center);
        if clearance >= least && clearance < 0.2 && !(faces_away && (middle - center).norm() > 0.1) {
            return Ok(());
        }
        let message = format!(
            "{what} at {} is not inside the helmet with room for the brain: the nearest coil is {:.0} mm away. Move it towards {}.",
            describe_mm(center),
            clearance / MM,
            describe_mm(&self.device.shift),
        );
        Err(Error::setting(field, message))
    }

    /// The distance from `origin` to the nearest point of any coil.
    pub(crate) fn clearance(&self, origin: &Vec3) -> f64 {
        let points = self.channels.iter().flat_map(|channel| &channel.points);
        points.map(|point| (point.position - origin).norm()).fold(f64::INFINITY, f64::min)
    }
}

/// The rows of a built-in table: a name, then numbers.
fn asset_rows(text: &str) -> impl Iterator<Item = (&str, Vec<f64>)> {
    text.lines().filter_map(|line| {
        let (name, numbers) = line.split_once(',')?;
        Some((name, numbers.split(',').filter_map(|number| number.parse().ok()).collect()))
    })
}
