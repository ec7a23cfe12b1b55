//! The half of a scenario that makes data.

use serde::{Deserialize, Serialize};

use crate::core::error::{Error, Result, near_head, within};
use crate::core::forward::Head;
use crate::core::limits;
use crate::core::math::Vec3;
use crate::core::sensors::{ArrayName, Opm};
use crate::core::settings;
use crate::core::signal::{BrainNoise, Cells, Clock, Interference, SensorNoise, Waveform};
use crate::core::units::MS;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Sampling {
    pub sfreq_hz: f64,
    pub n_samples: u32,
    pub start_ms: f64,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { sfreq_hz: 1000.0, n_samples: 1000, start_ms: 0.0 }
    }
}

impl Sampling {
    pub fn clock(&self) -> Clock {
        Clock { sfreq_hz: self.sfreq_hz, start: self.start_ms * MS, n_samples: self.n_samples as usize }
    }
}

/// A current dipole.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub position_mm: [f64; 3],
    /// Any length but zero.
    pub orientation: [f64; 3],
    pub amplitude_nam: f64,
    pub waveform: Waveform,
    /// Mixes in the first source's waveform: `ρ · first + √(1 − ρ²) · own`.
    #[serde(default)]
    pub correlation: f64,
    /// If given, the source is the cortex within this distance of the nearest vertex, along its normals, and the
    /// amplitude is shared among the vertices.
    #[serde(default)]
    pub patch_mm: Option<f64>,
    /// If given, the source is many small dipoles at its position. A patch has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub cells: Option<Cells>,
}

impl Source {
    pub fn new(position_mm: [f64; 3], orientation: [f64; 3], amplitude_nam: f64, waveform: Waveform) -> Self {
        Self { position_mm, orientation, amplitude_nam, waveform, correlation: 0.0, patch_mm: None, cells: None }
    }

    fn validate(&self, index: usize, clock: &Clock) -> Result<()> {
        let field = |part: &str| format!("sources[{index}].{part}");
        let name = format!("source {}", index + 1);
        near_head(&field("position_mm"), &name, self.position_mm)?;
        if !(1e-9..1e9).contains(&Vec3::from(self.orientation).norm()) {
            let message = format!("The orientation of {name} has no direction. Give it one, such as (1, 0, 0).");
            return Err(Error::setting(field("orientation"), message));
        }
        settings::STRENGTH.check_as(&field("amplitude_nam"), &format!("The strength of {name}"), self.amplitude_nam)?;
        settings::CORRELATION.check_as(
            &field("correlation"),
            &format!("The correlation of {name}"),
            self.correlation,
        )?;
        if let Some(radius_mm) = self.patch_mm {
            settings::PATCH_RADIUS.check_as(&field("patch_mm"), "The patch's radius", radius_mm)?;
        }
        if self.cells.is_some() && self.patch_mm.is_some() {
            let message =
                format!("A patch takes its directions from the cortex. Give {name} a patch or cells, not both.");
            return Err(Error::setting(field("cells"), message));
        }
        self.cells.iter().try_for_each(|cells| cells.validate(&field("cells")))?;
        self.waveform.validate(&field("waveform"), clock)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Simulation {
    pub sensors: ArrayName,
    /// Used if the sensors are "opm"; 64 with one axis if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub opm: Option<Opm>,
    /// An EEG cap that records together with the MEG sensors.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub electrodes: Option<ArrayName>,
    pub head: Head,
    pub sampling: Sampling,
    pub sources: Vec<Source>,
    pub sensor_noise: SensorNoise,
    pub brain_noise: Option<BrainNoise>,
    /// The recording is the average of this many trials, each with its own noise.
    pub trials: u32,
    /// Whether the single trials are kept, so that a beamformer has their covariance, as it has of a recording.
    pub keep_trials: bool,
    /// If given, the noise is scaled to make this the ratio of the signal's norm to the noise's.
    pub snr: Option<f64>,
    /// Model error: the standard deviation of each channel's gain, which the analysis does not know of.
    pub gain_error_percent: f64,
    /// Model error: how far the head is from where the analysis takes it to be among the sensors.
    pub head_shift_mm: [f64; 3],
    pub interference: Option<Interference>,
}

impl Default for Simulation {
    fn default() -> Self {
        let burst = Waveform::Burst { frequency_hz: 10.0, phase_deg: 0.0, center_ms: 400.0, width_ms: 150.0 };
        Self {
            sensors: ArrayName::Neuromag306,
            opm: None,
            electrodes: None,
            head: Head::sphere([0.0; 3]),
            sampling: Sampling::default(),
            sources: vec![Source::new([-45.0, 10.0, 35.0], [0.0, 1.0, 0.0], 20.0, burst)],
            sensor_noise: SensorNoise::default(),
            brain_noise: None,
            trials: 1,
            keep_trials: false,
            snr: None,
            gain_error_percent: 0.0,
            head_shift_mm: [0.0; 3],
            interference: None,
        }
    }
}

impl Simulation {
    pub fn has_induced(&self) -> bool {
        self.sources.iter().any(|source| source.waveform.is_induced())
    }

    pub fn validate(&self) -> Result<()> {
        let Sampling { sfreq_hz, n_samples, start_ms } = self.sampling;
        settings::SAMPLING_RATE.check(sfreq_hz)?;
        settings::SAMPLES.check(n_samples)?;
        settings::START.check(start_ms)?;
        within("sources", "The number of sources", self.sources.len() as f64, 0.0..=limits::SOURCES as f64, "")?;
        self.sources
            .iter()
            .enumerate()
            .try_for_each(|(index, source)| source.validate(index, &self.sampling.clock()))?;
        self.head.validate()?;
        self.opm.iter().try_for_each(Opm::validate)?;
        self.brain_noise.iter().try_for_each(BrainNoise::validate)?;
        settings::TRIALS.check(self.trials)?;
        self.snr.iter().try_for_each(|&snr| settings::SNR.check(snr))?;
        settings::GAIN_ERROR.check(self.gain_error_percent)?;
        self.head_shift_mm.iter().try_for_each(|&along| settings::HEAD_SHIFT.check(along))?;
        self.interference.iter().try_for_each(Interference::validate)?;
        self.sensor_noise.validate()
    }
}
