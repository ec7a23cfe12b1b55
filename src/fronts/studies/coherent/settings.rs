//! The paper's set-up, in the paper's frame (x to the nose, y to the left), and the scenario that it stands for.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::{Region, Side};
use crate::core::error::{Error, Result, within};
use crate::core::forward::{Head, Space};
use crate::core::inverse::{Lcmv, Method, Suppression};
use crate::core::math::Vec3;
use crate::core::sensors::ArrayName;
use crate::core::signal::{SensorNoise, Waveform};
use crate::core::units::from_mm;
use crate::fronts::plot::Ink;
use crate::fronts::studies::realism;
use crate::lab::key::settings_are_keys;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};

const SFREQ_HZ: f64 = 500.0;
const GRID_STEP_MM: f64 = 5.0;
const GRID_Z_MM: [f64; 2] = [40.0, 60.0];
const GRID_MM: [[f64; 3]; 2] = [[-40.0, -40.0, GRID_Z_MM[0]], [40.0, 40.0, GRID_Z_MM[1]]];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "CoherentDipole"))]
#[serde(deny_unknown_fields)]
pub struct Dipole {
    pub position_mm: [f64; 3],
    pub orientation: [f64; 3],
    pub amplitude_nam: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "CoherentSettings"))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u32,
    /// Whether the simulation has the flaws of a real recording, and waveforms are read where they are found.
    pub realistic: bool,
    /// How far source 2 leads source 1.
    pub phase_deg: f64,
    pub sources: [Dipole; 2],
    pub frequency_hz: f64,
    pub noise_ft: f64,
    pub n_samples: u32,
    pub reg: f64,
    /// Whether maps show the paper's equation 3. Peaks always come from the unit-noise-gain map.
    pub paper_map: bool,
    /// Where the point null is; on source 2 if not given.
    pub point_mm: Option<[f64; 3]>,
    /// Two corners (x, y) of the suppressed cluster; source 2's hemisphere if not given.
    pub region_mm: Option<[[f64; 2]; 2]>,
    pub share: f64,
    /// For the experiments that move the sources off the grid, and leave all else as it is.
    #[serde(skip)]
    pub is_off_grid: bool,
}

settings_are_keys!(Settings);

impl Default for Settings {
    fn default() -> Self {
        let dipole = |position_mm, orientation| Dipole { position_mm, orientation, amplitude_nam: 100.0 };
        Self {
            seed: 1,
            realistic: false,
            phase_deg: 0.0,
            sources: [dipole([-10.0, 30.0, 50.0], [0.0, 1.0, 1.0]), dipole([10.0, -30.0, 50.0], [0.0, -1.0, 1.0])],
            frequency_hz: 10.0,
            noise_ft: 40.0,
            n_samples: 1000,
            // The paper gives none. At 0.01, noise in the covariance outweighs the cluster map on 3 % of seeds.
            reg: 0.2,
            paper_map: false,
            point_mm: None,
            region_mm: None,
            share: 0.95,
            is_off_grid: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Variant {
    None,
    Point,
    Cluster,
    Auto,
}

impl Variant {
    pub const ALL: [Self; 4] = [Self::None, Self::Point, Self::Cluster, Self::Auto];
    /// Those that need no search.
    pub const FIXED: [Self; 3] = [Self::None, Self::Point, Self::Cluster];

    pub fn key(self) -> &'static str {
        ["none", "point", "cluster", "auto"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["No suppression", "Point suppression", "Cluster suppression", "Automatic suppression"][self as usize]
    }

    pub fn short_name(self) -> &'static str {
        ["None", "Point", "Cluster", "Automatic"][self as usize]
    }

    pub fn ink(self) -> Ink {
        Ink::Series([1, 0, 2, 3][self as usize])
    }
}

fn to_head([x, y, z]: [f64; 3]) -> [f64; 3] {
    [0.0 - y, x, z]
}

impl Settings {
    pub fn validate(&self) -> Result<()> {
        within("frequency_hz", "The frequency", self.frequency_hz, 2.0..=100.0, "Hz")?;
        within("n_samples", "The number of samples", self.n_samples.into(), 100.0..=10_000.0, "")?;
        for (index, source) in self.sources.iter().enumerate() {
            let field = format!("sources[{index}].amplitude_nam");
            within(&field, &format!("The strength of source {}", index + 1), source.amplitude_nam, 1.0..=1e4, "nA·m")?;
        }
        if self.sources[0].position_mm == self.sources[1].position_mm {
            return Err(Error::setting(
                "sources[1].position_mm",
                "The two sources are in the same place. Move one of them.",
            ));
        }
        Ok(())
    }

    /// The same experiment at another phase, without what only changes its display.
    pub fn at_phase(&self, phase_deg: f64) -> Self {
        Self { phase_deg, paper_map: false, ..self.clone() }
    }

    /// Cycles per sample.
    pub fn frequency(&self) -> f64 {
        self.frequency_hz / SFREQ_HZ
    }

    pub fn head_position_mm(&self, source: usize) -> [f64; 3] {
        let given = to_head(self.sources[source].position_mm);
        if self.leaves_grid() { realism::off_grid(given, GRID_STEP_MM, self.seed, source) } else { given }
    }

    /// Waveforms are then read where they are found.
    pub fn leaves_grid(&self) -> bool {
        self.realistic || self.is_off_grid
    }

    pub fn off_grid(&self) -> Self {
        Self { is_off_grid: true, ..self.clone() }
    }

    /// The part of a source's unit orientation that the true sphere lets out.
    pub fn visible_direction(&self, source: usize) -> Vec3 {
        let outward = from_mm(self.head_position_mm(source)) - true_center(&self.scenario().simulation);
        let outward = outward.try_normalize(0.0).unwrap_or_default();
        let direction = Vec3::from(to_head(self.sources[source].orientation)).normalize();
        direction - outward * outward.dot(&direction)
    }

    /// The hemisphere of source 1, then the other.
    pub fn hemispheres(&self) -> [Region; 2] {
        let sides =
            if self.sources[0].position_mm[1] >= 0.0 { [Side::Left, Side::Right] } else { [Side::Right, Side::Left] };
        sides.map(|side| Region::Half { side })
    }

    pub fn lcmv(&self, variant: Variant) -> Lcmv {
        let ([side, other], share) = (self.hemispheres(), self.share);
        let suppression = match variant {
            Variant::None => Suppression::None {},
            Variant::Point => {
                let on = |source: usize| Region::Point { position_mm: self.head_position_mm(source) };
                let placed = |point_mm| vec![Region::Point { position_mm: to_head(point_mm) }];
                Suppression::Regions { regions: self.point_mm.map_or(vec![on(1), on(0)], placed), share }
            }
            Variant::Cluster => {
                Suppression::Regions { regions: vec![self.region_mm.map_or(other, drawn_region), side], share }
            }
            Variant::Auto => Suppression::Auto { share, refine: true },
        };
        Lcmv { reg: self.reg, suppression, ..Lcmv::default() }
    }

    pub fn scenario(&self) -> Scenario {
        let source = |(index, phase_deg): (usize, f64)| {
            let dipole = &self.sources[index];
            let waveform = Waveform::Sine { frequency_hz: self.frequency_hz, phase_deg };
            Source::new(self.head_position_mm(index), to_head(dipole.orientation), dipole.amplitude_nam, waveform)
        };
        let simulation = Simulation {
            sensors: ArrayName::Kriss152,
            head: Head::sphere([0.0; 3]),
            sampling: Sampling { sfreq_hz: SFREQ_HZ, n_samples: self.n_samples, start_ms: 0.0 },
            sources: [(0, 0.0), (1, self.phase_deg)].map(source).to_vec(),
            sensor_noise: SensorNoise { field_ft: self.noise_ft, ..SensorNoise::default() },
            ..Simulation::default()
        };
        let space = Space::Box { step_mm: GRID_STEP_MM, min_mm: GRID_MM[0], max_mm: GRID_MM[1] };
        let analysis = Analysis {
            head: self.realistic.then(|| simulation.head.clone()),
            space,
            method: Method::Lcmv(self.lcmv(Variant::Point)),
            ..Analysis::default()
        };
        Scenario::new(self.seed, simulation.flawed_if(self.realistic), analysis)
    }
}

fn true_center(simulation: &Simulation) -> Vec3 {
    if let Head::Sphere { origin_mm, .. } = simulation.head { from_mm(origin_mm) } else { Vec3::zeros() }
}

fn drawn_region(corners: [[f64; 2]; 2]) -> Region {
    let [a, b] = [0, 1].map(|corner| to_head([corners[corner][0], corners[corner][1], GRID_Z_MM[corner]]));
    Region::Box {
        min_mm: [0, 1, 2].map(|axis| a[axis].min(b[axis])),
        max_mm: [0, 1, 2].map(|axis| a[axis].max(b[axis])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_that_is_placed_by_hand_is_the_only_null() {
        let settings = Settings { point_mm: Some([0.0, -20.0, 50.0]), ..Settings::default() };
        let regions = vec![Region::Point { position_mm: [20.0, 0.0, 50.0] }];
        assert_eq!(settings.lcmv(Variant::Point).suppression, Suppression::Regions { regions, share: settings.share });
    }
}
