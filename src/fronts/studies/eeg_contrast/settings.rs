//! The report's experiment (513 trials, one every 300 ms, peaks at 109, 153 and 238 ms), with sources of our own.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::Region;
use crate::core::error::{Error, Result, within};
use crate::core::forward::{Head, Space, Tissues};
use crate::core::inverse::{MaxContrast, Method, Search};
use crate::core::sensors::{ArrayName, Modality};
use crate::core::signal::{BrainNoise, SensorNoise, Waveform};
use crate::fronts::studies::realism;
use crate::lab::key::settings_are_keys;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EegContrastSettings"))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u32,
    /// Whether the simulation has the flaws of a real recording, and waveforms are read where they are found.
    pub realistic: bool,
    pub cap: ArrayName,
    /// For the simulation and the spheres alike.
    pub tissues: Tissues,
    /// Whether the evoked potential is inverted with overlapping spheres, or with one.
    pub overlapping: bool,
    pub trials: u32,
    /// In a single trial.
    pub brain_noise: BrainNoise,
    pub sources: [Source; 3],
    pub active_ms: [[f64; 2]; 3],
    pub control_ms: [f64; 2],
    pub reg: f64,
    pub search: Search,
    pub reference: Option<String>,
    /// Whose sphere and trace are shown.
    pub electrode: String,
    /// Which peak's search and orientation are shown, from 0.
    pub peak: u32,
    /// Whether to check the search against full 2 mm scans, which takes a while.
    pub full_scans: bool,
}

settings_are_keys!(Settings);

impl Default for Settings {
    fn default() -> Self {
        let source = |position_mm, orientation, amplitude_nam, center_ms, duration_ms| {
            Source::new(position_mm, orientation, amplitude_nam, Waveform::Pulse { center_ms, duration_ms })
        };
        Self {
            seed: 1,
            realistic: false,
            cap: ArrayName::Eeg1010,
            tissues: Tissues::default(),
            overlapping: true,
            trials: 513,
            brain_noise: BrainNoise { amplitude_nam: 6.0, ..BrainNoise::default() },
            sources: [
                source([11.0, -55.0, 47.0], [0.1, -1.0, 0.2], 40.0, 109.0, 60.0),
                source([-31.0, -49.0, 45.0], [0.4, 1.0, -0.1], 45.0, 153.0, 60.0),
                source([23.0, -45.0, 63.0], [-0.2, 1.0, -0.3], 35.0, 238.0, 90.0),
            ],
            active_ms: [[94.0, 124.0], [138.0, 168.0], [218.0, 258.0]],
            control_ms: [0.0, 70.0],
            reg: MaxContrast::USUAL_REG,
            search: Search::default(),
            reference: None,
            electrode: "Oz".into(),
            peak: 0,
            full_scans: true,
        }
    }
}

impl Settings {
    pub fn validate(&self) -> Result<()> {
        if self.cap.centered().modality() != Modality::Eeg {
            return Err(Error::setting("cap", "This study is about EEG. Choose a cap."));
        }
        within("peak", "The peak's number", self.peak.into(), 0.0..=2.0, "")
    }

    pub fn spheres(&self, overlapping: bool) -> Head {
        if overlapping { Head::OverlappingSpheres(self.tissues) } else { Head::FittedSphere(self.tissues) }
    }

    fn placed(&self, source: Source, seed: u32, index: usize) -> Source {
        if self.realistic {
            Source { position_mm: realism::off_grid(source.position_mm, 2.0, seed, index), ..source }
        } else {
            source
        }
    }

    /// The evoked potential, analysed at one of its peaks.
    pub fn evoked(&self, peak: usize) -> Scenario {
        let simulation = Simulation {
            sensors: self.cap,
            head: Head::BoundaryElements(self.tissues),
            sampling: Sampling { sfreq_hz: 1000.0, n_samples: 300, start_ms: 0.0 },
            sources: self
                .sources
                .iter()
                .enumerate()
                .map(|(index, source)| self.placed(source.clone(), self.seed, index))
                .collect(),
            sensor_noise: SensorNoise { potential_uv: 1.0, ..SensorNoise::default() },
            brain_noise: Some(self.brain_noise),
            trials: self.trials,
            ..Simulation::default()
        };
        let [from, to] = self.active_ms[peak];
        let analysis = Analysis {
            head: Some(self.spheres(self.overlapping)),
            space: Space::Brain { step_mm: 2.0 },
            reference: self.reference.clone(),
            window_ms: Some([from, to]),
            time_ms: Some((from + to) / 2.0),
            method: Method::MaxContrast(MaxContrast { control_ms: Some(self.control_ms), reg: self.reg }),
            search: Some(self.search),
            ..Analysis::default()
        };
        Scenario::new(self.seed, simulation.flawed_if(self.realistic), analysis)
    }

    /// One dipole of the phantom: half a second of background, then half a second with as much signal as background.
    pub fn phantom(&self, seed: u32, position_mm: [f64; 3], orientation: [f64; 3], overlapping: bool) -> Scenario {
        let Scenario { simulation, analysis, .. } = self.evoked(0);
        let waveform = Waveform::Burst { frequency_hz: 20.0, phase_deg: 0.0, center_ms: 250.0, width_ms: 120.0 };
        let simulation = Simulation {
            sampling: Sampling { sfreq_hz: 1000.0, n_samples: 1000, start_ms: -500.0 },
            sources: vec![self.placed(Source::new(position_mm, orientation, 20.0, waveform), seed, 0)],
            brain_noise: Some(Self::default().brain_noise),
            trials: 1,
            // The ratio is over both halves.
            snr: Some(0.5f64.sqrt()),
            ..simulation
        };
        let upper_head = Region::Box { min_mm: [-200.0, -200.0, 40.0], max_mm: [200.0; 3] };
        let analysis = Analysis {
            head: Some(self.spheres(overlapping)),
            reference: None,
            window_ms: Some([0.0, 499.0]),
            time_ms: Some(250.0),
            method: Method::MaxContrast(MaxContrast { control_ms: Some([-500.0, -1.0]), reg: self.reg }),
            search: Some(Search { region: Some(upper_head), ..self.search }),
            ..analysis
        };
        Scenario::new(seed, simulation, analysis)
    }
}
