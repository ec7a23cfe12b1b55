//! Prepared data with keys to their parts, so that what depends on one part outlives a change to another.

use std::ops::Deref;

use crate::core::math::Matrix;
use crate::core::recording::{Mixing, Prepared};
use crate::core::sensors::Sensors;
use crate::lab::cache::Shared;
use crate::lab::key::Key;

/// Its other fields are the same as in `prepared`.
#[derive(Clone)]
pub struct LabData {
    pub prepared: Prepared,
    pub sensors: Shared<Sensors>,
    pub noise_covariance: Shared<Matrix>,
    pub mixing: Shared<Mixing>,
}

impl LabData {
    /// With `prepared` in place of the data. `mixed_by` tells apart whatever has mixed their channels since.
    pub fn after(&self, prepared: Prepared, mixed_by: impl Key) -> Self {
        let mixing = Shared::new((&self.mixing, mixed_by), prepared.mixing.clone());
        Self { prepared, sensors: self.sensors.clone(), noise_covariance: self.noise_covariance.clone(), mixing }
    }
}

impl Deref for LabData {
    type Target = Prepared;

    fn deref(&self) -> &Prepared {
        &self.prepared
    }
}
