//! Signal space separation and the filters built on it. All of them are channels x channels operators, so data, noise
//! and lead fields pass through them alike.

mod adaptive;
mod basis;
mod beamspace;
mod depth;
mod harmonics;

use serde::{Deserialize, Serialize};

pub use basis::Basis;
pub use beamspace::Beamspace;
pub use depth::{DepthFilter, Part};

use crate::core::error::{Error, Result, near_head};
use crate::core::math::Vec3;
use crate::core::sensors::Sensors;
use crate::core::settings;
use crate::core::signal::TrueSource;
use crate::core::units::{MM, describe_mm, from_mm};

/// For real data. Simulated sensors have no such faults.
pub const UNCALIBRATED: &str = "This SSS applies no fine calibration and no cross-talk correction, so it removes less interference than MaxFilter does with a site's files.";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Sss {
    /// The origin of the expansion; the head's centre if not given.
    pub origin_mm: Option<[f64; 3]>,
    /// The highest degree for sources inside the array.
    pub inner_order: u32,
    /// The highest degree for sources outside it.
    pub outer_order: u32,
    pub depth: Option<DepthFilter>,
}

impl Default for Sss {
    fn default() -> Self {
        Self { origin_mm: None, inner_order: 8, outer_order: 3, depth: None }
    }
}

impl Sss {
    pub fn validate(&self) -> Result<()> {
        self.origin_mm.iter().try_for_each(|&origin| near_head("sss.origin_mm", "the expansion's origin", origin))?;
        settings::INNER_ORDER.check(self.inner_order)?;
        settings::OUTER_ORDER.check(self.outer_order)?;
        self.depth.iter().try_for_each(|depth| depth.validate(self.inner_order))
    }

    pub fn origin(&self, head_center: &Vec3) -> Vec3 {
        self.origin_mm.map_or(*head_center, from_mm)
    }
}

/// The inner series converges only for sources nearer to the origin than every coil.
pub fn require_sources_inside(sensors: &Sensors, truth: &[TrueSource], origin: &Vec3) -> Result<()> {
    let clearance = sensors.clearance(origin);
    match truth.iter().position(|source| (source.position - origin).norm() >= clearance) {
        None => Ok(()),
        Some(index) => Err(Error::setting(
            "sss.origin_mm",
            format!(
                "Source {} is farther from the SSS origin at {} than the nearest sensor ({:.0} mm), so it is not inside the array. Move the origin towards the middle of the helmet.",
                index + 1,
                describe_mm(origin),
                clearance / MM
            ),
        )),
    }
}
