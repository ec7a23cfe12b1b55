//! The slides give no numbers, so all of these are ours.

use serde::{Deserialize, Serialize};

use crate::core::error::{Result, near_head, within};
use crate::core::forward::{Head, Space};
use crate::core::inverse::{Lcmv, Method, MinimumNorm, Normalization, Orientation, Standardization, Subspace};
use crate::core::math::{Random, Stream, Vec3, tangents};
use crate::core::sensors::ArrayName;
use crate::core::signal::Waveform;
use crate::fronts::studies::realism;
use crate::lab::key::settings_are_keys;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};

pub const STEP_MM: f64 = 2.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EigenspaceSettings"))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u32,
    /// Whether the simulation has the flaws of a real recording, and waveforms are read where they are found.
    pub realistic: bool,
    pub sensors: ArrayName,
    pub sampling: Sampling,
    pub sources: Vec<Source>,
    /// The maps show the plane through source 1, between these (y, z) corners.
    pub plane_mm: [[f64; 2]; 2],
    pub snr: f64,
    pub gain_error_percent: f64,
    /// How far the analysis's sphere is from the true one.
    pub center_shift_mm: [f64; 3],
    /// Between source 1 and each of the others.
    pub correlation: f64,
    /// Weaker sources with noise for waveforms, strewn under the array.
    pub extra_sources: u32,
    pub reg: f64,
    pub normalization: Normalization,
    pub orientation: Orientation,
    pub subspace: Subspace,
    pub time_ms: f64,
    /// The (y, z) whose filter's sensitivity is shown; source 1's if not given.
    pub probe_mm: Option<[f64; 2]>,
}

settings_are_keys!(Settings);

fn burst(position_mm: [f64; 3], orientation: [f64; 3], frequency_hz: f64, center_ms: f64, width_ms: f64) -> Source {
    Source::new(position_mm, orientation, 20.0, Waveform::Burst { frequency_hz, phase_deg: 0.0, center_ms, width_ms })
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 1,
            realistic: false,
            sensors: ArrayName::Magnes37,
            sampling: Sampling { sfreq_hz: 1000.0, n_samples: 400, start_ms: 0.0 },
            sources: vec![
                burst([0.0, -10.0, 60.0], [1.0, 0.0, 0.0], 7.0, 220.0, 35.0),
                burst([0.0, 10.0, 60.0], [1.0, 1.0, 0.0], 17.0, 270.0, 50.0),
                burst([0.0, 16.0, 48.0], [1.0, 0.0, 0.0], 29.0, 300.0, 50.0),
            ],
            plane_mm: [[-36.0, 24.0], [36.0, 84.0]],
            snr: 18.0,
            gain_error_percent: 1.0,
            center_shift_mm: [0.0; 3],
            correlation: 0.0,
            extra_sources: 0,
            reg: 0.0,
            normalization: Normalization::ArrayGain,
            orientation: Orientation::Scalar,
            subspace: Subspace::default(),
            time_ms: 220.0,
            probe_mm: None,
        }
    }
}

/// The page's presets, in the spirit of the slides' recordings.
#[cfg(test)]
impl Settings {
    /// A touch response near 50 ms and an auditory one near 100 ms, under one small array.
    pub fn auditory_and_touch() -> Self {
        let sources = vec![
            burst([0.0, 16.0, 66.0], [1.0, 0.4, 0.0], 14.0, 50.0, 22.0),
            burst([0.0, -14.0, 54.0], [1.0, -0.5, 0.0], 6.0, 105.0, 35.0),
        ];
        let sampling = Sampling { sfreq_hz: 1000.0, n_samples: 400, start_ms: -100.0 };
        Self { sources, sampling, snr: 8.0, time_ms: 105.0, ..Self::default() }
    }

    /// The right tibial nerve, under the small array: the foot's area on the midline, then areas beside it, whose
    /// currents point other ways.
    pub fn tibial_nerve() -> Self {
        let sources = vec![
            burst([-4.0, -4.0, 64.0], [1.0, 0.1, 0.0], 30.0, 37.0, 7.0),
            burst([-4.0, 12.0, 62.0], [0.4, -1.0, 0.2], 22.0, 50.0, 9.0),
            burst([-4.0, -20.0, 54.0], [0.7, 0.7, 0.3], 12.0, 72.0, 13.0),
        ];
        let sampling = Sampling { sfreq_hz: 4000.0, n_samples: 600, start_ms: -20.0 };
        Self { sources, sampling, snr: 8.0, time_ms: 37.0, ..Self::default() }
    }

    /// The right median nerve: an early response, and later ones in front of it and behind it.
    pub fn median_nerve() -> Self {
        let sources = vec![
            burst([-40.0, 0.0, 52.0], [0.0, 1.0, 0.0], 45.0, 20.0, 5.0),
            burst([-40.0, 14.0, 46.0], [0.5, -1.0, 0.6], 20.0, 54.0, 10.0),
            burst([-40.0, -22.0, 36.0], [0.4, 0.5, 1.0], 10.0, 80.0, 14.0),
        ];
        let sampling = Sampling { sfreq_hz: 5000.0, n_samples: 1000, start_ms: -50.0 };
        let plane_mm = [[-40.0, 14.0], [36.0, 70.0]];
        Self { sensors: ArrayName::Ctf151, sources, sampling, plane_mm, snr: 5.0, time_ms: 20.0, ..Self::default() }
    }
}

impl Settings {
    pub fn validate(&self) -> Result<()> {
        within("sources", "The number of sources", self.sources.len() as f64, 1.0..=6.0, "")?;
        within("correlation", "The correlation", self.correlation, 0.0..=1.0, "")?;
        within("extra_sources", "The number of extra sources", self.extra_sources.into(), 0.0..=190.0, "")?;
        near_head("center_shift_mm", "the shift", self.center_shift_mm)
    }

    pub fn lcmv(&self, projected: bool) -> Lcmv {
        let reg = self.reg;
        let normalization = self.normalization;
        let orientation = self.orientation;
        Lcmv { reg, normalization, orientation, eigenspace: projected.then_some(self.subspace), ..Lcmv::default() }
    }

    /// Plain minimum norm is drawn to the sensors, and with depth weights to the far edge of the plane. Standardised,
    /// and loaded only as much as the noise asks, it is at its best.
    pub fn minimum_norm(&self) -> Method {
        let reg = self.snr.powi(-2).clamp(1e-4, 100.0);
        Method::MinimumNorm(MinimumNorm { standardization: Standardization::Sloreta, reg, ..MinimumNorm::default() })
    }

    pub fn plane_x_mm(&self) -> f64 {
        self.sources[0].position_mm[0]
    }

    pub fn scenario(&self) -> Scenario {
        let mut random = Random::new(self.seed, Stream::Trial);
        let extra = (0..self.extra_sources).map(|_| {
            let outward = (Vec3::from(self.sources[0].position_mm).normalize() + random.direction() * 0.75).normalize();
            let [first, second] = tangents(&outward);
            let orientation = first * random.normal() + second * random.normal();
            Source::new((outward * 75.0).into(), orientation.into(), 3.0, Waveform::Noise {})
        });
        let placed = self.sources.iter().enumerate().map(|(index, source)| {
            let moved = realism::off_grid(source.position_mm, STEP_MM, self.seed, index);
            let position_mm = if self.realistic { moved } else { source.position_mm };
            Source { position_mm, correlation: self.correlation, ..source.clone() }
        });
        let simulation = Simulation {
            sensors: self.sensors,
            sampling: self.sampling,
            sources: placed.chain(extra).collect(),
            snr: Some(self.snr),
            gain_error_percent: self.gain_error_percent,
            ..Simulation::default()
        };
        let [min_mm, max_mm] = self.plane_mm.map(|[y, z]| [self.plane_x_mm(), y, z]);
        let analysis = Analysis {
            head: Some(Head::sphere(self.center_shift_mm)),
            space: Space::Box { step_mm: STEP_MM, min_mm, max_mm },
            time_ms: Some(self.time_ms),
            method: Method::Lcmv(self.lcmv(true)),
            ..Analysis::default()
        };
        Scenario::new(self.seed, simulation.flawed_if(self.realistic), analysis)
    }
}
