//! A coil's output is a weighted sum of the field over a few points: `Σ weighted_normal · B(position)`.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{Channel, Kind, asset_rows};
use crate::core::frames::{Device, In, Transform};
use crate::core::math::{Mat3, Vec3};
use crate::core::units::MM;

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct CoilPoint {
    pub position: Vec3,
    /// No unit, or 1/m for a planar gradiometer.
    pub weighted_normal: Vec3,
}

/// Where a coil is, and the directions of its own x, y and z (its axis).
pub struct Pose<F> {
    pub position: In<F>,
    pub axes: [In<F>; 3],
}

impl<F> Pose<F> {
    pub fn new(position: Vec3, axes: [Vec3; 3]) -> Self {
        Self { position: In::new(position), axes: axes.map(In::new) }
    }
}

/// Integration points in the coil's own frame.
#[derive(Debug, Clone)]
pub struct CoilShape {
    kind: Kind,
    coil_type: Option<i32>,
    points: Vec<CoilPoint>,
}

static KNOWN: LazyLock<BTreeMap<i32, CoilShape>> = LazyLock::new(|| {
    let mut shapes = BTreeMap::new();
    for (coil_type, row) in asset_rows(include_str!("../../../assets/coils.csv")) {
        let kind = match row[0] as u8 {
            1 => Kind::Magnetometer,
            3 => Kind::PlanarGradiometer,
            _ => Kind::AxialGradiometer,
        };
        let code = coil_type.parse().unwrap_or(0);
        let shape = shapes.entry(code).or_insert(CoilShape { kind, coil_type: Some(code), points: vec![] });
        let (position, normal) = (Vec3::from_row_slice(&row[2..5]), Vec3::from_row_slice(&row[5..8]));
        shape.points.push(CoilPoint { position: position * MM, weighted_normal: normal.normalize() * row[1] });
    }
    shapes
});

impl CoilShape {
    /// By FIF coil type.
    pub fn known(coil_type: i32) -> Option<&'static Self> {
        KNOWN.get(&coil_type)
    }

    /// Two round loops wound against each other. Each uses the seven-point rule for a disc, exact to degree five
    /// (Abramowitz and Stegun, 25.4.61).
    pub fn axial_gradiometer(diameter: f64, baseline: f64) -> Self {
        let ring = diameter / 2.0 * (2.0f64 / 3.0).sqrt();
        let mut points = vec![];
        for (z, sign) in [(0.0, 1.0), (baseline, -1.0)] {
            points.push(CoilPoint { position: Vec3::z() * z, weighted_normal: Vec3::z() * sign / 4.0 });
            points.extend((0..6).map(|step| {
                let (sin, cos) = (TAU * f64::from(step) / 6.0).sin_cos();
                CoilPoint { position: Vec3::new(ring * cos, ring * sin, z), weighted_normal: Vec3::z() * sign / 8.0 }
            }));
        }
        // FIF's type 9001 is this coil with a 20 mm loop and a 50 mm baseline.
        let coil_type = ((diameter - 20.0 * MM).abs() + (baseline - 50.0 * MM).abs() < 1e-9).then_some(9001);
        Self { kind: Kind::AxialGradiometer, coil_type, points }
    }

    pub fn place(&self, name: &str, pose: Pose<Device>, to_head: &Transform<Device>) -> Channel {
        let position = to_head.point(pose.position);
        let axes = Mat3::from_columns(&pose.axes.map(|axis| to_head.direction(axis)));
        let points = self.points.iter().map(|point| CoilPoint {
            position: position + axes * point.position,
            weighted_normal: axes * point.weighted_normal,
        });
        let [x, y, z] = pose.axes.map(In::coordinates);
        let coil = self.coil_type.map(|coil_type| (coil_type, [pose.position.coordinates(), x, y, z]));
        Channel {
            name: name.into(),
            kind: self.kind,
            position,
            normal: axes * Vec3::z(),
            points: points.collect(),
            coil,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn only_magnetometers_see_a_uniform_field() {
        for coil_type in [3012, 3024, 4001, 5001, 6001] {
            let shape = CoilShape::known(coil_type).unwrap();
            let response: Vec3 = shape.points.iter().map(|point| point.weighted_normal).sum();
            let expected = if shape.kind == Kind::Magnetometer { 1.0 } else { 0.0 };
            assert!((response.z - expected).abs() < 1e-3, "{coil_type}");
        }
    }

    #[test]
    fn the_disc_rule_gives_the_mean_of_a_quartic() {
        let shape = CoilShape::axial_gradiometer(2.0, 1.0);
        let lower = shape.points.iter().filter(|point| point.position.z == 0.0);
        let mean: f64 = lower.map(|point| point.weighted_normal.z * point.position.x.powi(4)).sum();
        assert!((mean - 1.0 / 8.0).abs() < 1e-12);
    }
}
