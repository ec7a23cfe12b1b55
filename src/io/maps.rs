//! Source maps, for other programs to read.

use serde::Deserialize;

use super::table;
use crate::error::Result;
use crate::inverse::Estimate;
use crate::units::to_mm;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum MapFormat {
    Csv,
}

impl MapFormat {
    pub fn write(self, estimate: &Estimate) -> Result<Vec<u8>> {
        match self {
            Self::Csv => Ok(csv(estimate).into_bytes()),
        }
    }
}

fn csv(estimate: &Estimate) -> String {
    let rows = estimate.space.points.iter().zip(&estimate.values).map(|(point, value)| {
        let [x, y, z] = to_mm(point).map(|coordinate| coordinate.to_string());
        [x, y, z, format!("{value:.7e}")]
    });
    table::write(["x_mm", "y_mm", "z_mm", "value"].map(String::from), rows)
}
