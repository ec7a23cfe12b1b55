//! The built-in arrays.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{Channel, CoilShape, Digitised, Opm, Pose, Sensors, asset_rows};
use crate::core::frames::{Device, Frame, Transform};
use crate::core::math::{Mat3, Vec3, spiral_cap, tangents};
use crate::core::units::MM;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ArrayName {
    Kriss152,
    Magnes37,
    Neuromag306,
    Ctf151,
    Ctf275,
    /// The 21 electrodes of the 10-20 system.
    Eeg1020,
    /// 64 electrodes of the 10-10 system.
    Eeg1010,
    /// The 335 electrodes of the 10-05 system.
    Eeg1005,
    /// A geodesic net.
    Eeg256,
    /// Magnetometers on the scalp, as the simulation's `opm` describes them.
    Opm,
}

/// The middle of the template's electrodes.
pub const CAP_CENTER_MM: [f64; 3] = [0.0, 15.0, 45.0];

const TEN_TWENTY: &str = "Fp1 Fpz Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 Oz O2";
const TEN_TEN_EXTRA: &str = "AF7 AF3 AFz AF4 AF8 F5 F1 F2 F6 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 C5 C1 C2 C6 \
    TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P9 P5 P1 P2 P6 P10 PO7 PO3 POz PO4 PO8 Iz";

/// Where an array's sensors come from.
enum Layout {
    /// A table with each coil's FIF type, position and axes.
    Coils(&'static str),
    /// Coils that a rule places, where no positions are published.
    Radial(fn(&Transform<Device>) -> Vec<Channel>),
    /// A table of electrodes, and the lists of those to take; with no list, all.
    Montage(&'static str, &'static [&'static str]),
    OnScalp,
}

/// All that there is to know of a built-in array. The page's menus are made from it.
pub struct Array {
    #[cfg_attr(not(test), allow(dead_code, reason = "only the page's generated table has it"))]
    pub label: &'static str,
    layout: Layout,
    /// Forward and up. Each helmet sits as low as leaves 17 mm over the template's scalp, or for kriss152 what it can.
    over_template_mm: [f64; 2],
}

const TEN_FIVE: &str = include_str!("../../../assets/eeg1005.csv");

impl ArrayName {
    /// In the order of the page's menus.
    #[cfg(test)]
    pub const ALL: [Self; 10] = {
        use ArrayName::*;
        [Neuromag306, Ctf151, Ctf275, Kriss152, Magnes37, Opm, Eeg1020, Eeg1010, Eeg1005, Eeg256]
    };

    // Inlined, like all that calls it, so that the front door links only the tables of the arrays that it names.
    #[inline(always)]
    pub fn array(self) -> Array {
        use Layout::{Coils, Montage, OnScalp, Radial};
        let (label, layout, over_template_mm) = match self {
            Self::Neuromag306 => ("Neuromag 306", Coils(include_str!("../../../assets/neuromag306.csv")), [-4.0, 48.0]),
            Self::Ctf151 => ("CTF 151", Coils(include_str!("../../../assets/ctf151.csv")), [16.0, 62.0]),
            Self::Ctf275 => ("CTF 275", Coils(include_str!("../../../assets/ctf275.csv")), [18.0, 58.0]),
            Self::Kriss152 => ("KRISS 152", Radial(kriss), [14.0, 40.0]),
            Self::Magnes37 => ("Magnes 37", Radial(magnes), [10.0, 42.0]),
            Self::Opm => ("On-scalp magnetometers (OPM)", OnScalp, [0.0; 2]),
            Self::Eeg1020 => ("EEG 10-20, 21 electrodes", Montage(TEN_FIVE, &[TEN_TWENTY]), [0.0; 2]),
            Self::Eeg1010 => ("EEG 10-10, 64 electrodes", Montage(TEN_FIVE, &[TEN_TWENTY, TEN_TEN_EXTRA]), [0.0; 2]),
            Self::Eeg1005 => ("EEG 10-05, 335 electrodes", Montage(TEN_FIVE, &[]), [0.0; 2]),
            Self::Eeg256 => {
                ("EEG net, 256 electrodes", Montage(include_str!("../../../assets/eeg256.csv"), &[]), [0.0; 2])
            }
        };
        Array { label, layout, over_template_mm }
    }

    /// Around the template head.
    #[inline(always)]
    pub fn on_template(self) -> Sensors {
        let array = self.array();
        let [forward, up] = array.over_template_mm;
        array.sensors(Transform::new(Mat3::identity(), Vec3::new(0.0, forward, up) * MM), true)
    }

    /// Around the origin: a helmet in its own frame, and a cap moved by the middle of the template.
    pub fn centered(self) -> Sensors {
        let mut sensors = self.array().sensors(Transform::identity(), false);
        for electrode in sensors.channels.iter_mut().filter(|channel| channel.points.is_empty()) {
            electrode.position -= Vec3::from(CAP_CENTER_MM) * MM;
        }
        sensors
    }
}

impl Array {
    #[inline(always)]
    fn sensors(&self, device: Transform<Device>, on_template: bool) -> Sensors {
        let channels = match self.layout {
            Layout::Coils(table) => measured(table, &device),
            Layout::Radial(place) => place(&device),
            Layout::Montage(table, lists) => electrodes(table, lists),
            Layout::OnScalp => return Opm::default().sensors(on_template),
        };
        Sensors::of_array(channels, device, on_template)
    }
}

/// An even spread over a cap stands in for the real positions.
fn kriss(device: &Transform<Device>) -> Vec<Channel> {
    let coil = CoilShape::axial_gradiometer(20.0 * MM, 40.0 * MM);
    radial("K", spiral_cap(152, 110f64.to_radians()), 115.0 * MM, &coil, device)
}

/// Three rings around one coil.
fn magnes(device: &Transform<Device>) -> Vec<Channel> {
    let rings = (0..4u8)
        .flat_map(|ring| (0..(6 * ring).max(1)).map(move |step| (ring, f64::from(step) / f64::from(6 * ring.max(1)))));
    let directions = rings.map(|(ring, turn)| {
        let ((tilt_sin, tilt_cos), (sin, cos)) =
            ((10.5 * f64::from(ring)).to_radians().sin_cos(), (TAU * turn).sin_cos());
        Vec3::new(tilt_sin * cos, tilt_sin * sin, tilt_cos)
    });
    radial("A", directions, 120.0 * MM, &CoilShape::axial_gradiometer(20.0 * MM, 50.0 * MM), device)
}

impl Sensors {
    pub(super) fn of_array(channels: Vec<Channel>, device: Transform<Device>, is_template: bool) -> Self {
        let digitised = Digitised { is_template, ..Digitised::default() };
        Self { channels, compensation: None, derivation: None, digitised, device, frame: Frame::Head }
    }
}

/// Coils that face the device's origin from one distance.
fn radial(
    prefix: &str,
    directions: impl Iterator<Item = Vec3>,
    radius: f64,
    coil: &CoilShape,
    device: &Transform<Device>,
) -> Vec<Channel> {
    let place = |(index, direction): (usize, Vec3)| {
        let [x, y] = tangents(&direction);
        coil.place(&format!("{prefix}{:03}", index + 1), Pose::new(direction * radius, [x, y, direction]), device)
    };
    directions.enumerate().map(place).collect()
}

fn electrodes(table: &str, lists: &[&str]) -> Vec<Channel> {
    asset_rows(table)
        .filter(|(name, _)| {
            lists.is_empty() || lists.iter().flat_map(|list| list.split_whitespace()).any(|listed| listed == *name)
        })
        .map(|(name, row)| Channel::electrode(name, Vec3::from_row_slice(&row) * MM))
        .collect()
}

fn measured(table: &str, device: &Transform<Device>) -> Vec<Channel> {
    let place = |(name, row): (&str, Vec<f64>)| {
        let [position, x, y, z] = [1, 4, 7, 10].map(|at| Vec3::from_row_slice(&row[at..at + 3]));
        Some(CoilShape::known(row[0] as i32)?.place(name, Pose::new(position * MM, [x, y, z]), device))
    };
    asset_rows(table).filter_map(place).collect()
}
