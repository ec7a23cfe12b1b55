//! Finds a correlated pair without being told where it is. Kim proposes the idea; the schedule is ours.
//!
//! 1. Scan each hemisphere with the other suppressed, and take the two peaks.
//! 2. Suppress a ball around each peak while scanning for the other. Repeat with smaller balls, then with points.
//! 3. Stop when both peaks, and the phase between their waveforms, stay as they were.

use super::suppression::side;
use crate::error::{Error, Result};
use crate::head::{Region, Side, SourceSpace};
use crate::math::{Vec3, stats};
use crate::signal::connectivity::{dominant_frequency, phase_lead_deg};
use crate::units::{MM, to_mm};

const RADII_MM: [f64; 10] = [30.0, 20.0, 15.0, 10.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0];
const SETTLED_DEG: f64 = 2.0;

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
            let own = (0..space.len()).filter(|&voxel| side(&regions, &space.points[voxel], &space.center) == wanted);
            let message = "Automatic suppression needs source points in both hemispheres. Use a larger grid.";
            let found = stats::best(own, |voxel| values[voxel]);
            found.map(|voxel| space.points[voxel]).ok_or_else(|| Error::setting("suppression", message))
        };
        let peaks = [peak(0)?, peak(1)?];
        let [first, second] = peaks.each_ref().map(waveform);
        let lead = phase_lead_deg(&second, &first, dominant_frequency(&first)).abs();
        Ok(Self { regions, peaks, phase_deg: lead.min(180.0 - lead) })
    }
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
