//! The paper's set-up, as far as our copy gives it.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::Cortex;
use crate::core::error::{Result, near_head, within};
use crate::core::forward::{Head, Space, Tissues};
use crate::core::frames::In;
use crate::core::inverse::{Method, MinimumNorm, Prior, Standardization};
use crate::core::math::{Vec3, stats};
use crate::core::sensors::ArrayName;
use crate::core::signal::{Series, Waveform};
use crate::core::units::{from_mm, to_mm};
use crate::fronts::plot::Ink;
use crate::lab::Lab;
use crate::lab::key::settings_are_keys;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};

const INSULAE_MNI_MM: [[f64; 3]; 2] = [[-36.0, -8.0, 6.0], [37.0, -8.0, 6.0]];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "WienerVariant"))]
#[serde(rename_all = "snake_case")]
pub enum Variant {
    Identity,
    Weighted,
    Similarity,
    Sloreta,
    Distance,
    Dspm,
    Eloreta,
    Cosine,
    Geodesic,
}

impl Variant {
    /// The paper's, with both readings of its own, come first. The first [`Self::SCORED`] have metrics.
    pub const ALL: [Self; 9] = [
        Self::Identity,
        Self::Weighted,
        Self::Similarity,
        Self::Cosine,
        Self::Sloreta,
        Self::Geodesic,
        Self::Distance,
        Self::Dspm,
        Self::Eloreta,
    ];
    pub const SCORED: usize = 6;

    pub fn key(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn name(self) -> &'static str {
        ["Identity", "Weighted", "Similarity", "sLORETA", "Distance", "dSPM", "eLORETA", "Cosine", "Geodesic"]
            [self as usize]
    }

    pub fn ink(self) -> Ink {
        Ink::Series(match self {
            Self::Similarity | Self::Cosine => 1,
            Self::Identity | Self::Weighted | Self::Distance | Self::Geodesic => 0,
            Self::Sloreta | Self::Dspm | Self::Eloreta => 2,
        })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "WienerSettings"))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u32,
    /// Whether the simulation has the flaws of a real recording, and waveforms are read where they are found.
    pub realistic: bool,
    /// In the head frame; each moves to the nearest point of the source space. The insulae if not given.
    pub sources_mm: [Option<[f64; 3]>; 2],
    /// 20,484 sources instead of 5124.
    pub fine: bool,
    /// Whether the data come from boundary elements instead of the inverse's own overlapping spheres.
    pub boundary_data: bool,
    pub snr_db: f64,
    /// How strongly y drives x.
    pub coupling: f64,
    pub reg: f64,
    /// For sLORETA and eLORETA.
    pub standardized_reg: f64,
    pub cosine_reg: f64,
    pub reach_mm: f64,
    pub exponent: f64,
    pub inflated: bool,
    /// The method in the 3-D view, the point spread and the time series.
    pub shown: Variant,
    /// Whose prior and point spread are shown; source 1's if not given.
    pub probe_mm: Option<[f64; 3]>,
}

settings_are_keys!(Settings, Variant);

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 1,
            realistic: false,
            sources_mm: [None; 2],
            fine: false,
            boundary_data: false,
            snr_db: 10.0,
            coupling: 0.65,
            reg: 0.1,
            standardized_reg: 0.01,
            cosine_reg: 1.0,
            reach_mm: 35.0,
            exponent: 2.0,
            inflated: true,
            shown: Variant::Similarity,
            probe_mm: None,
        }
    }
}

impl Settings {
    pub fn method(&self, variant: Variant) -> MinimumNorm {
        let plain = MinimumNorm { reg: self.reg, magnitude: true, ..MinimumNorm::default() };
        let reach_mm = self.reach_mm;
        let standardized = |standardization| MinimumNorm { standardization, reg: self.standardized_reg, ..plain };
        match variant {
            Variant::Identity => plain,
            Variant::Weighted => MinimumNorm { prior: Prior::Weighted {}, ..plain },
            Variant::Similarity => {
                MinimumNorm { prior: Prior::Similarity { reach_mm, exponent: self.exponent }, ..plain }
            }
            Variant::Distance => MinimumNorm { prior: Prior::Distance { reach_mm }, ..plain },
            Variant::Cosine => MinimumNorm { prior: Prior::Cosine {}, reg: self.cosine_reg, ..plain },
            Variant::Geodesic => MinimumNorm { prior: Prior::Geodesic { reach_mm }, ..plain },
            Variant::Dspm => MinimumNorm { standardization: Standardization::Dspm, ..plain },
            Variant::Sloreta => standardized(Standardization::Sloreta),
            Variant::Eloreta => standardized(Standardization::Eloreta),
        }
    }

    /// The vertices of the source space.
    pub fn candidates(&self, cortex: &Cortex) -> impl Iterator<Item = usize> {
        (0..cortex.normals.len()).filter(|&vertex| self.fine || Cortex::is_coarse(vertex))
    }

    pub async fn vertices(&self, lab: &Lab) -> Result<[usize; 2]> {
        self.sources_mm.iter().flatten().try_for_each(|&position| near_head("sources_mm", "a source", position))?;
        let cortex = lab.cortex().await?;
        let mni = lab.template().await?.mni;
        let nearest = |position: Vec3| {
            stats::best(self.candidates(&cortex), |vertex| -(cortex.white.vertices[vertex] - position).norm())
                .unwrap_or(0)
        };
        Ok([0, 1].map(|index| {
            nearest(self.sources_mm[index].map_or(mni.point(In::new(from_mm(INSULAE_MNI_MM[index]))), from_mm))
        }))
    }

    pub async fn scenario(&self, lab: &Lab, vertices: [usize; 2]) -> Result<Scenario> {
        within("snr_db", "The signal-to-noise ratio", self.snr_db, -30.0..=60.0, "dB")?;
        let cortex = lab.cortex().await?;
        let source = |(vertex, series): (usize, Series)| {
            let waveform = Waveform::Autoregressive { series, coupling: self.coupling };
            // Off the grid is the next vertex of the fine mesh, or on that mesh halfway to it.
            let next = cortex.neighbours(vertex)[0];
            let share = if !self.realistic {
                0.0
            } else if self.fine {
                0.5
            } else {
                1.0
            };
            let between = |all: &[Vec3]| all[vertex].lerp(&all[next], share);
            Source::new(to_mm(&between(&cortex.white.vertices)), between(&cortex.normals).into(), 10.0, waveform)
        };
        let spheres = Head::OverlappingSpheres(Tissues::default());
        let simulation = Simulation {
            sensors: ArrayName::Ctf151,
            head: if self.boundary_data { Head::BoundaryElements(Tissues::default()) } else { spheres.clone() },
            sampling: Sampling { sfreq_hz: 250.0, n_samples: 1000, start_ms: 0.0 },
            sources: vertices.into_iter().zip([Series::X, Series::Y]).map(source).collect(),
            snr: Some(10f64.powf(self.snr_db / 20.0)),
            ..Simulation::default()
        };
        let method = Method::MinimumNorm(self.method(self.shown));
        let analysis =
            Analysis { head: Some(spheres), space: Space::Cortex { fine: self.fine }, method, ..Analysis::default() };
        Ok(Scenario::new(self.seed, simulation.flawed_if(self.realistic), analysis))
    }
}
