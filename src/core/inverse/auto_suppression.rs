//! Finds a correlated pair without being told where it is. Kim proposes the idea; the schedule is ours.
//!
//! 1. Scan each hemisphere with the other suppressed, and take the two peaks.
//! 2. Suppress a ball around each peak while scanning for the other. Repeat with smaller balls, then with points.
//! 3. Stop when both peaks, and the phase between their waveforms, stay as they were.
//! 4. A null a little beside its source hardly works, so move both off the grid, to where two dipoles fit best.

use super::suppression::side;
use crate::core::anatomy::{Region, Side, SourceSpace};
use crate::core::error::{Error, Result};
use crate::core::forward::Model;
use crate::core::math::fit::least_squares;
use crate::core::math::{Vec3, Vector, orthonormal_span, stats};
use crate::core::signal::Covariance;
use crate::core::signal::connectivity::{dominant_frequency, phase_lead_deg};
use crate::core::units::{MM, to_mm};

const RADII_MM: [f64; 10] = [30.0, 20.0, 15.0, 10.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0];
const SETTLED_DEG: f64 = 2.0;
/// A third source must not draw a null away from its peak.
const FARTHEST_MOVE: f64 = 12.0 * MM;

#[derive(Debug, Clone)]
pub struct SearchStep {
    pub regions: [Region; 2],
    /// `peaks[i]` was found with `regions[i]` suppressed.
    pub peaks: [Vec3; 2],
    /// Between the two waveforms, 0 to 90 degrees: the sign of a scanned dipole is arbitrary.
    pub phase_deg: f64,
}

impl SearchStep {
    /// From the map made with `regions` suppressed. `waveform` reads the same filter at a position.
    pub fn new(
        regions: [Region; 2],
        space: &SourceSpace,
        values: &[f64],
        waveform: impl Fn(&Vec3) -> Vec<f64>,
    ) -> Result<Self> {
        let peak = |wanted: usize| {
            let on_side =
                (0..space.len()).filter(|&voxel| side(&regions, &space.points[voxel], &space.center) == wanted);
            let message = "Automatic suppression needs source points in both hemispheres. Use a larger grid.";
            let found = stats::best(on_side, |voxel| values[voxel]);
            found.map(|voxel| space.points[voxel]).ok_or_else(|| Error::setting("suppression", message))
        };
        Ok(Self::with_peaks(regions, [peak(0)?, peak(1)?], waveform))
    }

    pub fn with_peaks(regions: [Region; 2], peaks: [Vec3; 2], waveform: impl Fn(&Vec3) -> Vec<f64>) -> Self {
        let [first, second] = peaks.each_ref().map(waveform);
        let lead = phase_lead_deg(&second, &first, dominant_frequency(&first)).abs();
        Self { regions, peaks, phase_deg: lead.min(180.0 - lead) }
    }

    /// The places near the peaks whose lead fields together leave the least of the two leading eigenvectors, each
    /// weighted by its amplitude.
    pub fn refined_peaks(&self, model: &Model, covariance: &Covariance) -> [Vec3; 2] {
        let values = &covariance.eigen.values;
        let amplitudes = [0, 1].map(|at| (values[at] - values[2]).sqrt());
        let places = |both: &Vector| [0, 3].map(|first| Vec3::from_row_slice(&both.as_slice()[first..first + 3]));
        let residual = |both: &Vector| {
            let places = places(both);
            let is_allowed =
                |at: usize| model.contains(&places[at]) && (places[at] - self.peaks[at]).norm() < FARTHEST_MOVE;
            (is_allowed(0) && is_allowed(1)).then_some(())?;
            // In the eigenvectors' coordinates, each of them is a unit vector.
            let span = orthonormal_span(&(&covariance.basis * model.leads(&places)), 1e-6).ok()?;
            let left = |at: usize| {
                let mut explained = &span * span.row(at).transpose();
                explained[at] -= 1.0;
                Vec::from((explained * amplitudes[at]).data)
            };
            Some(Vector::from([left(0), left(1)].concat()))
        };
        let start = Vector::from_iterator(6, self.peaks.iter().flatten().copied());
        places(&least_squares(start, 1e-6, |candidates| candidates.iter().map(residual).collect()))
    }
}

/// For each peak, a null on the other.
pub fn nulls_for(peaks: &[Vec3; 2]) -> [Region; 2] {
    [1, 0].map(|other| Region::Point { position_mm: to_mm(&peaks[other]) })
}

/// What to suppress after these steps; `None` when the search is over.
pub fn next_regions(steps: &[SearchStep]) -> Option<[Region; 2]> {
    let Some(last) = steps.last() else { return Some([Side::Right, Side::Left].map(|side| Region::Half { side })) };
    if let [.., before, SearchStep { regions: [Region::Point { .. }, _], peaks, phase_deg }] = steps
        && *peaks == before.peaks
        && (phase_deg - before.phase_deg).abs() < SETTLED_DEG
    {
        return None;
    }
    // A ball must stay clear of the source that it is meant to uncover.
    let radius_mm = RADII_MM.get(steps.len() - 1)?.min((last.peaks[0] - last.peaks[1]).norm() / MM / 2.0);
    let around = |peak: Vec3| match to_mm(&peak) {
        position_mm if radius_mm > 0.0 => Region::Ball { position_mm, radius_mm },
        position_mm => Region::Point { position_mm },
    };
    Some([around(last.peaks[1]), around(last.peaks[0])])
}
