//! The built-in arrays.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{Channel, CoilShape, Pose, Sensors, asset_rows};
use crate::frames::{Device, Transform};
use crate::math::{Vec3, spiral_cap, tangents};
use crate::units::MM;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ArrayName {
    Kriss152,
    Magnes37,
    Neuromag306,
    Ctf151,
    Ctf275,
}

impl ArrayName {
    pub fn build(self, device: Transform<Device>) -> Sensors {
        let channels = match self {
            // The real positions are not published: an even spread over a cap stands in for them.
            Self::Kriss152 => {
                let coil = CoilShape::axial_gradiometer(20.0 * MM, 40.0 * MM);
                radial("K", spiral_cap(152, 110f64.to_radians()), 115.0 * MM, &coil, &device)
            }
            Self::Magnes37 => {
                let rings = (0..4u8).flat_map(|ring| {
                    (0..(6 * ring).max(1)).map(move |step| (ring, f64::from(step) / f64::from(6 * ring.max(1))))
                });
                let directions = rings.map(|(ring, turn)| {
                    let ((tilt_sin, tilt_cos), (sin, cos)) =
                        ((10.5 * f64::from(ring)).to_radians().sin_cos(), (TAU * turn).sin_cos());
                    Vec3::new(tilt_sin * cos, tilt_sin * sin, tilt_cos)
                });
                radial("A", directions, 120.0 * MM, &CoilShape::axial_gradiometer(20.0 * MM, 50.0 * MM), &device)
            }
            Self::Neuromag306 => measured(include_str!("../../assets/neuromag306.csv"), &device),
            Self::Ctf151 => measured(include_str!("../../assets/ctf151.csv"), &device),
            Self::Ctf275 => measured(include_str!("../../assets/ctf275.csv"), &device),
        };
        Sensors { channels, compensation: None, device }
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

fn measured(table: &str, device: &Transform<Device>) -> Vec<Channel> {
    let place = |(name, row): (&str, Vec<f64>)| {
        let [position, x, y, z] = [1, 4, 7, 10].map(|at| Vec3::from_row_slice(&row[at..at + 3]));
        Some(CoilShape::known(row[0] as i32)?.place(name, Pose::new(position * MM, [x, y, z]), device))
    };
    asset_rows(table).filter_map(place).collect()
}
