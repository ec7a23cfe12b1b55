//! Prepared data with keys to their parts, so that what depends on one part outlives a change to another.

use std::fmt::Debug;
use std::ops::Deref;

use crate::core::recording::Prepared;
use crate::core::sensors::Sensors;
use crate::lab::cache::{Shared, fingerprint};

#[derive(Clone)]
pub struct Keyed {
    pub prepared: Prepared,
    /// The same as in `prepared`, with its key.
    pub sensors: Shared<Sensors>,
    /// Equal where the noise's covariance is.
    pub noise_key: u64,
    /// Equal where all that mixes channels is: bad channels, projectors and operators.
    pub mixing_key: u64,
}

impl Keyed {
    /// With `prepared` in place of the data. `mixed_by` tells apart whatever has mixed their channels since.
    pub fn after(&self, prepared: Prepared, mixed_by: impl Debug) -> Self {
        Self {
            prepared,
            sensors: self.sensors.clone(),
            noise_key: self.noise_key,
            mixing_key: fingerprint(&(self.mixing_key, &mixed_by as &dyn Debug)),
        }
    }
}

impl Deref for Keyed {
    type Target = Prepared;

    fn deref(&self) -> &Prepared {
        &self.prepared
    }
}
