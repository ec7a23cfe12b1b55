//! What the study's figures and metrics share.

use super::settings::Settings;
use crate::inverse::{Estimate, Orientation};
use crate::lab::Problem;
use crate::lab::fast::lcmv::LcmvFilters;
use crate::lab::scores::{ToneScore, peak_within};
use crate::math::Vec3;
use crate::plot::Axis;

pub const PHASES_DEG: [f64; 13] = [0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0, 105.0, 120.0, 135.0, 150.0, 165.0, 180.0];

pub fn phase_axis() -> Axis {
    Axis::new("Phase of source 2 (°)", [0.0, 180.0]).every(30.0)
}

/// The strongest point in the hemisphere of source 1, and in the other.
pub fn peaks(settings: &Settings, map: &Estimate) -> [Vec3; 2] {
    settings.hemispheres().map(|half| peak_within(map, &half))
}

/// The paper's equation 5 at a source's true position.
pub fn reconstruct(problem: &Problem<'_>, filters: &LcmvFilters, source: usize, frequency: f64) -> ToneScore {
    let source = &problem.recording.truth[source];
    let weights = filters.at(&problem.scanner.model.site(&source.position), Orientation::Vector);
    ToneScore::of(problem, &weights, source, frequency)
}
