//! Optically pumped magnetometers (OPM), which sit on the scalp and not in a helmet.

use serde::{Deserialize, Serialize};

use super::arrays::CAP_CENTER_MM;
use super::{ArrayName, Channel, CoilShape, Pose, Sensors};
use crate::core::error::Result;
use crate::core::frames::Transform;
use crate::core::math::{Mat3, Vec3, small, spiral_cap, stats, tangents};
use crate::core::settings;
use crate::core::units::{MM, from_mm};

/// The FIF type of a QuSpin Gen-2 vapour cell.
const CELL: i32 = 8002;
/// Of the scalp of a plain sphere.
const SCALP_RADIUS: f64 = 90.0 * MM;

/// An array of magnetometers on the scalp. Their noise is the simulation's `sensor_noise.field_ft`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Opm {
    /// How many sensors, spread evenly.
    pub count: u32,
    /// Whether each measures along the scalp too, which makes three channels.
    pub three_axes: bool,
    /// From the scalp to the middle of a cell.
    pub distance_mm: f64,
}

impl Default for Opm {
    fn default() -> Self {
        Self { count: 64, three_axes: false, distance_mm: 6.5 }
    }
}

/// Places of the 10-05 system with the scalp's normal there: from the top, each as far as can be from those before it.
fn on_template_scalp(count: usize) -> Vec<(Vec3, Vec3)> {
    let all: Vec<Vec3> = ArrayName::Eeg1005.on_template().channels.iter().map(|electrode| electrode.position).collect();
    let mut room: Vec<f64> = all.iter().map(|place| 1.0 + place.z).collect();
    let next = |_| {
        let place = all[stats::best(0..all.len(), |at| room[at])?];
        room.iter_mut().zip(&all).for_each(|(room, other)| *room = room.min((other - place).norm()));
        // The normal is the direction in which the places around it spread least.
        let near = stats::ranked(0..all.len(), |at| -(all[at] - place).norm());
        let middle = near[..12].iter().map(|&at| all[at]).sum::<Vec3>() / 12.0;
        let scatter: Mat3 = near[..12].iter().map(|&at| (all[at] - middle) * (all[at] - middle).transpose()).sum();
        let normal = small::top(&(Mat3::identity() * scatter.trace() - scatter)).1;
        Some((place, normal * normal.dot(&(place - from_mm(CAP_CENTER_MM))).signum()))
    };
    (0..count).filter_map(next).collect()
}

impl Opm {
    pub fn validate(&self) -> Result<()> {
        settings::OPM_COUNT.check(self.count)?;
        settings::OPM_DISTANCE.check(self.distance_mm)
    }

    /// On the template's scalp, or else on a sphere around the origin.
    pub fn sensors(&self, on_template: bool) -> Sensors {
        let count = self.count as usize;
        let sites = match on_template {
            true => on_template_scalp(count),
            false => spiral_cap(count, 110f64.to_radians()).map(|outward| (outward * SCALP_RADIUS, outward)).collect(),
        };
        let device = Transform::new(Mat3::identity(), from_mm(CAP_CENTER_MM) * f64::from(on_template));
        let mut channels: Vec<Channel> = vec![];
        for (index, (place, z)) in sites.into_iter().enumerate() {
            let [x, y] = tangents(&z);
            let position = place + z * self.distance_mm * MM - device.shift;
            let all = [('Z', [x, y, z]), ('X', [y, z, x]), ('Y', [z, x, y])];
            for (axis, axes) in all.into_iter().take(if self.three_axes { 3 } else { 1 }) {
                let name = format!("OPM{:03}{axis}", index + 1);
                channels
                    .extend(CoilShape::known(CELL).map(|cell| cell.place(&name, Pose::new(position, axes), &device)));
            }
        }
        Sensors::of_array(channels, device, on_template)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::forward::Model;
    use crate::core::units::MAGNETIC;
    use crate::testing::test;

    #[test]
    fn the_radial_axis_reads_the_primary_current_alone_and_three_axes_are_at_right_angles() {
        let sensors = Opm { count: 40, three_axes: true, distance_mm: 10.0 }.sensors(false);
        let (place, moment) = (from_mm([20.0, -10.0, 50.0]), Vec3::new(1e-8, 2e-8, 0.0));
        let fields = Model::meg_sphere(&sensors, Vec3::zeros()).unwrap().fields(&[(place, moment)]);
        assert_eq!(sensors.len(), 120);
        for (site, axes) in sensors.channels.chunks(3).enumerate() {
            let apart = axes[0].position - place;
            let biot_savart = MAGNETIC * moment.cross(&apart).dot(&axes[0].normal) / apart.norm().powi(3);
            assert!((fields[3 * site] - biot_savart).abs() < 5e-3 * fields.amax());
            assert!((axes[0].position.norm() - 0.1).abs() < 1e-9);
            assert!((axes[1].normal.cross(&axes[2].normal) - axes[0].normal).norm() < 1e-9);
        }
    }
}
