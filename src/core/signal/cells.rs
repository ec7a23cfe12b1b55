//! A source that is many small dipoles at one place.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::math::{Random, Vec3};
use crate::core::settings;

/// They share the source's amplitude, and their directions are spread evenly over a cone around its orientation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Cells {
    pub count: u32,
    /// From the cone's axis to its side. At 180, every direction is as likely.
    pub scatter_deg: f64,
}

impl Cells {
    /// `field` is the path of this setting.
    pub fn validate(&self, field: &str) -> Result<()> {
        settings::CELL_COUNT.check_as(&format!("{field}.count"), "The number of cells", f64::from(self.count))?;
        settings::CELL_SCATTER.check_as(&format!("{field}.scatter_deg"), "The cells' scatter", self.scatter_deg)
    }

    /// Each one's share of a unit moment, around the unit vector `axis`.
    pub fn moments(&self, axis: &Vec3, mut random: Random) -> Vec<Vec3> {
        let across = axis.cross(&Vec3::ith(axis.iamin(), 1.0)).normalize();
        let one = |_| {
            // A sphere's area is spread evenly along its axis.
            let along = 1.0 - random.uniform() * (1.0 - self.scatter_deg.to_radians().cos());
            let (sin, cos) = (TAU * random.uniform()).sin_cos();
            let aside = (across * cos + axis.cross(&across) * sin) * (1.0 - along * along).max(0.0).sqrt();
            (axis * along + aside) / f64::from(self.count)
        };
        (0..self.count).map(one).collect()
    }
}
