//! The time course of a source, with a peak of about 1; for noise, an rms (or innovations) of 1.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use super::Clock;
use super::granger::driven_series;
use crate::core::error::{Error, Result};
use crate::core::math::{Random, Stream};
use crate::core::settings::{self, Setting};
use crate::core::units::MS;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Waveform {
    /// `sin(2πft + φ)`.
    Sine { frequency_hz: f64, phase_deg: f64 },
    /// `cos(2πf(t − t₀) + φ) · exp(−((t − t₀)/width)²)`.
    Burst { frequency_hz: f64, phase_deg: f64, center_ms: f64, width_ms: f64 },
    /// A burst whose phase is another in each trial, so that it vanishes in the average.
    Induced {
        frequency_hz: f64,
        center_ms: f64,
        width_ms: f64,
        /// If given, it follows by this much a phase that all such sources share.
        #[serde(default)]
        lag_deg: Option<f64>,
    },
    /// One cosine-squared hump.
    Pulse { center_ms: f64, duration_ms: f64 },
    /// White Gaussian noise.
    Noise {},
    /// A sum of Gaussian waves: positive at `center_ms`, and negative on either side.
    Evoked { center_ms: f64, width_ms: f64 },
    /// One series of a system that all such sources share, in which y drives x with weight `coupling`.
    Autoregressive { series: Series, coupling: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Series {
    X,
    Y,
    Z,
}

impl Waveform {
    pub fn validate(&self, field: &str, clock: &Clock) -> Result<()> {
        let check = |setting: Setting, value: f64| {
            let path = format!("{field}.{}", setting.key.trim_start_matches("waveform."));
            setting.check_as(&path, &format!("The {}", setting.name()), value)
        };
        let tone = |frequency_hz: f64, phase_deg: f64| {
            check(settings::PHASE, phase_deg)?;
            let limit = clock.sfreq_hz / 2.0;
            if frequency_hz >= limit {
                let message =
                    format!("{frequency_hz} Hz is too fast to sample. Use less than {limit} Hz, or sample faster.");
                return Err(Error::setting(format!("{field}.frequency_hz"), message));
            }
            check(Setting { range: [0.0, limit], ..settings::FREQUENCY }, frequency_hz)
        };
        let hump = |center_ms: f64, length: Setting, length_ms: f64| {
            check(settings::CENTER, center_ms).and(check(length, length_ms))
        };
        match *self {
            Self::Sine { frequency_hz, phase_deg } => tone(frequency_hz, phase_deg),
            Self::Burst { frequency_hz, phase_deg, center_ms, width_ms } => {
                tone(frequency_hz, phase_deg).and(hump(center_ms, settings::WIDTH, width_ms))
            }
            Self::Induced { frequency_hz, center_ms, width_ms, lag_deg } => {
                check(settings::LAG, lag_deg.unwrap_or(0.0))?;
                tone(frequency_hz, 0.0).and(hump(center_ms, settings::WIDTH, width_ms))
            }
            Self::Pulse { center_ms, duration_ms } => hump(center_ms, settings::DURATION, duration_ms),
            Self::Evoked { center_ms, width_ms } => hump(center_ms, settings::WIDTH, width_ms),
            Self::Autoregressive { coupling, .. } => check(settings::COUPLING, coupling),
            Self::Noise {} => Ok(()),
        }
    }

    pub fn is_induced(&self) -> bool {
        matches!(self, Self::Induced { .. })
    }

    /// `index` is the source's place in its scenario. Only an induced rhythm depends on the `trial`.
    pub fn sample(&self, clock: &Clock, seed: u32, index: usize, trial: u32) -> Vec<f64> {
        if let Self::Induced { frequency_hz, center_ms, width_ms, lag_deg } = *self {
            let source = if lag_deg.is_some() { 0 } else { index + 1 };
            let phase_deg =
                360.0 * Random::new(seed, Stream::Phase { source, trial }).uniform() - lag_deg.unwrap_or(0.0);
            return Self::Burst { frequency_hz, phase_deg, center_ms, width_ms }.sample(clock, seed, index, trial);
        }
        if let Self::Autoregressive { series, coupling } = *self {
            let mut all = driven_series(coupling, clock.n_samples, &mut Random::new(seed, Stream::Autoregression));
            return std::mem::take(&mut all[series as usize]);
        }
        let mut random = Random::new(seed, Stream::Waveform(index));
        let mut at = |time_ms: f64| match *self {
            Self::Sine { frequency_hz, phase_deg } => {
                (TAU * frequency_hz * time_ms * MS + phase_deg.to_radians()).sin()
            }
            Self::Burst { frequency_hz, phase_deg, center_ms, width_ms } => {
                let since = time_ms - center_ms;
                (TAU * frequency_hz * since * MS + phase_deg.to_radians()).cos() * (-(since / width_ms).powi(2)).exp()
            }
            Self::Pulse { center_ms, duration_ms } => {
                let part = (time_ms - center_ms) / duration_ms;
                if part.abs() < 0.5 { (PI * part).cos().powi(2) } else { 0.0 }
            }
            Self::Evoked { center_ms, width_ms } => {
                let wave =
                    |delay: f64, stretch: f64| (-(((time_ms - center_ms) / width_ms - delay) / stretch).powi(2)).exp();
                wave(0.0, 1.0) - 0.3 * wave(-2.0, 0.8) - 0.45 * wave(3.0, 1.4)
            }
            Self::Noise {} | Self::Autoregressive { .. } | Self::Induced { .. } => random.normal(),
        };
        (0..clock.n_samples).map(|sample| at(clock.time_ms(sample))).collect()
    }
}
