//! The lead field of a whole source space, for the library's users.

use std::sync::Arc;

use super::{Head, Model};
use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::limits;
use crate::core::math::{Matrix, Vec3};
use crate::core::sensors::{ArrayName, Sensors};
use crate::core::settings::parse;
use crate::core::units::to_mm;

/// Points that are computed at once.
const BATCH: usize = 256;

impl Sensors {
    /// A built-in array, by the name that `dipolab forward --sensors` takes, such as "ctf151" or "eeg1010". It is placed
    /// around the template if `head` has the template's shape, and otherwise around the origin.
    ///
    /// # Errors
    /// If there is no such array. The message lists those that there are.
    pub fn built_in(name: &str, head: &Head) -> Result<Self> {
        #[derive(serde::Deserialize)]
        struct Named {
            sensors: ArrayName,
        }
        let name = parse::<Named>(serde_json::json!({ "sensors": name }))?.sensors;
        Ok(if head.needs_anatomy() { name.on_template() } else { name.centered() })
    }
}

/// What each channel reads for a dipole at each point of a source space.
pub struct LeadField {
    pub(crate) sensors: Arc<Sensors>,
    pub(crate) model: Arc<Model>,
    pub(crate) space: Arc<SourceSpace>,
}

impl LeadField {
    /// Those of the rows.
    pub fn sensors(&self) -> &Sensors {
        &self.sensors
    }

    /// The points, in the sensors' frame.
    pub fn positions_mm(&self) -> Vec<[f64; 3]> {
        self.space.points.iter().map(to_mm).collect()
    }

    /// On the cortex, the one direction of current at each point. `None` on a grid.
    pub fn normals(&self) -> Option<Vec<[f64; 3]>> {
        Some(self.space.normals.as_ref()?.iter().map(|&normal| normal.into()).collect())
    }

    /// Channels x columns: the reading of 1 A·m, in T, T/m or V. A point of a grid has three columns side by side, for
    /// x, y and z; a point of the cortex has one, along its normal. Potentials are referred to their average.
    ///
    /// It is computed at each call. No projector is applied; [`Prepared::whitener`](crate::Prepared::whitener) does that.
    ///
    /// # Errors
    /// If it would have more than 50 million numbers.
    pub fn matrix(&self) -> Result<Matrix> {
        let SourceSpace { points, normals, .. } = &*self.space;
        let dipoles: Vec<(Vec3, Vec3)> = match normals {
            Some(normals) => points.iter().copied().zip(normals.iter().copied()).collect(),
            None => {
                points.iter().flat_map(|&point| [Vec3::x(), Vec3::y(), Vec3::z()].map(|axis| (point, axis))).collect()
            }
        };
        limits::require_room(points.len(), dipoles.len() / points.len() * self.sensors.len())?;
        let mut matrix = Matrix::zeros(self.sensors.len(), dipoles.len());
        for (index, batch) in dipoles.chunks(BATCH).enumerate() {
            matrix.columns_mut(index * BATCH, batch.len()).copy_from(&self.model.readings(batch));
        }
        Ok(matrix)
    }
}
