//! The source covariance `R`, which is only ever applied to the lead field, never stored.

use serde::{Deserialize, Serialize};

use super::leads::Columns;
use crate::math::{Mat3, stats};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Prior {
    /// `R = I`, which favours sources near the sensors.
    Identity {},
    /// `R_jj = 1 / ‖l_j‖²`.
    Weighted {},
}

impl Prior {
    /// `L R`.
    pub fn apply(&self, leads: &Columns) -> Columns {
        match self {
            Self::Identity {} => leads.clone(),
            Self::Weighted {} => {
                let power = |point| leads.inner(leads.point(point), leads.point(point)).trace();
                leads.mixed(
                    &(0..leads.n_points())
                        .map(|point| Mat3::identity() * stats::ratio(1.0, power(point)))
                        .collect::<Vec<_>>(),
                )
            }
        }
    }
}
