//! What "realistic" means, for every study alike. docs/studies/arena.md lists it.

use crate::core::forward::{Head, Tissues};
use crate::core::math::{Random, Stream};
use crate::core::signal::BrainNoise;
use crate::lab::scenario::Simulation;

/// For a study that has none of its own.
const BRAIN_NOISE: BrainNoise = BrainNoise { amplitude_nam: 1.0, memory_ms: 3.0, measured: true };
const HEAD_SHIFT_MM: [f64; 3] = [2.0, -2.0, 1.0];
/// From the sphere that is inverted with to the one that makes the data.
const CENTER_ERROR_MM: [f64; 3] = [1.0, 2.0, -2.0];
/// How much better the skull conducts than the inverse takes it to.
const SKULL_FACTOR: f64 = 1.5;

/// From a point of a grid, 0.3 to 0.5 steps along each axis.
pub fn off_grid(position_mm: [f64; 3], step_mm: f64, seed: u32, source: usize) -> [f64; 3] {
    let mut random = Random::new(seed, Stream::OffGrid(source));
    position_mm.map(|along| {
        let draw = 2.0 * f64::from(random.seed()) / f64::from(u32::MAX) - 1.0;
        along + (10.0 * step_mm * (0.3 * draw.signum() + 0.2 * draw)).round() / 10.0
    })
}

/// The true head, where the inverse supposes this one.
pub fn true_head(supposed: &Head) -> Head {
    if let Head::Sphere { origin_mm, .. } = supposed {
        return Head::sphere([0, 1, 2].map(|axis| origin_mm[axis] + CENTER_ERROR_MM[axis]));
    }
    let [brain, skull, scalp] = supposed.conductivities();
    Head::BoundaryElements(Tissues { conductivities_s_m: [brain, skull * SKULL_FACTOR, scalp] })
}

impl Simulation {
    /// If `realistic`, with brain noise, and a head that is not quite what nor where the inverse supposes.
    pub(super) fn flawed_if(self, realistic: bool) -> Self {
        if !realistic {
            return self;
        }
        let brain_noise = Some(self.brain_noise.unwrap_or(BRAIN_NOISE));
        Self { head: true_head(&self.head), head_shift_mm: HEAD_SHIFT_MM, brain_noise, ..self }
    }
}
