//! Which model of the head to use.

use serde::{Deserialize, Serialize};

use crate::error::{Result, near_head};
use crate::io::Dataset;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Head {
    /// A spherically symmetric conductor.
    Sphere { origin_mm: [f64; 3] },
}

impl Head {
    pub fn sphere(origin_mm: [f64; 3]) -> Self {
        Self::Sphere { origin_mm }
    }

    /// The usual sphere in a measured head frame, or in the helmet's own where the file has no head position.
    pub fn usual_for(dataset: &Dataset) -> Self {
        Self::sphere([0.0, 0.0, if dataset.info.device.is_some() { 40.0 } else { 0.0 }])
    }

    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Sphere { origin_mm } => near_head("head.origin_mm", "the sphere's centre", *origin_mm),
        }
    }
}
