//! Magnetic fields from outside the head.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::Clock;
use crate::core::error::Result;
use crate::core::math::{Matrix, Vec3};
use crate::core::sensors::Sensors;
use crate::core::settings;
use crate::core::units::{FT, MM, MS};

/// A uniform field (the mains) and a distant magnetic dipole (a machine), each a sine. Electrodes see neither.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Interference {
    pub uniform_ft: f64,
    pub uniform_hz: f64,
    /// The dipole's field at the origin.
    pub dipole_ft: f64,
    pub dipole_hz: f64,
    pub dipole_distance_mm: f64,
}

impl Default for Interference {
    fn default() -> Self {
        Self { uniform_ft: 2000.0, uniform_hz: 50.0, dipole_ft: 1000.0, dipole_hz: 7.0, dipole_distance_mm: 3000.0 }
    }
}

impl Interference {
    pub fn validate(&self) -> Result<()> {
        settings::UNIFORM_FIELD.check(self.uniform_ft)?;
        settings::DISTANT_FIELD.check(self.dipole_ft)?;
        settings::UNIFORM_FREQUENCY.check(self.uniform_hz)?;
        settings::DISTANT_FREQUENCY.check(self.dipole_hz)?;
        settings::DISTANCE.check(self.dipole_distance_mm)
    }

    /// Channels x samples.
    pub fn readings(&self, sensors: &Sensors, clock: &Clock) -> Matrix {
        // Oblique directions, so that no axis of an array is special.
        let uniform = Vec3::new(2.0, -1.0, 2.0) / 3.0;
        let moment = Vec3::z();
        let place = Vec3::new(2.0, 6.0, -3.0) / 7.0 * self.dipole_distance_mm * MM;
        let dipole = |at: &Vec3| {
            let away = at - place;
            (away * (3.0 * moment.dot(&away) / away.norm_squared()) - moment) / away.norm().powi(3)
        };
        let strength = self.dipole_ft * FT / dipole(&Vec3::zeros()).norm();
        let patterns = sensors.respond(2, |at| vec![uniform * self.uniform_ft * FT, dipole(at) * strength]);
        let frequencies = [self.uniform_hz, self.dipole_hz];
        patterns
            * Matrix::from_fn(2, clock.n_samples, |which, sample| {
                (TAU * frequencies[which] * clock.time_ms(sample) * MS).sin()
            })
    }
}
