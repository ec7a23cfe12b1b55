//! The built-in arrays.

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
