//! Finds a correlated pair without being told where it is. Kim proposes the idea; the schedule is ours.
//!
//! 1. Scan each hemisphere with the other suppressed, and take the two peaks.
//! 2. Suppress a ball around each peak while scanning for the other. Repeat with smaller balls, then with points.
//! 3. Stop when both peaks, and the phase between their waveforms, stay as they were.

use super::{LcmvFilters, Normalization, Orientation, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::head::{Region, Side};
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

pub async fn search(problem: &Problem<'_>, reg: f64, share: f64) -> Result<Shared<Vec<SearchStep>>> {
    let scanner = &problem.scanner;
    let key = (problem.covariance()?, &scanner.model, &scanner.space, reg, share);
    let run = async {
        let mut last = step(problem, reg, share, [Side::Right, Side::Left].map(|side| Region::Half { side })).await?;
        let mut steps = vec![last.clone()];
        for radius_mm in RADII_MM {
            // A ball must stay clear of the source that it is meant to uncover.
            let radius_mm = radius_mm.min((last.peaks[0] - last.peaks[1]).norm() / MM / 2.0);
            let around = |peak: Vec3| match to_mm(&peak) {
                position_mm if radius_mm > 0.0 => Region::Ball { position_mm, radius_mm },
                position_mm => Region::Point { position_mm },
            };
            let next = step(problem, reg, share, [around(last.peaks[1]), around(last.peaks[0])]).await?;
            let settled = next.peaks == last.peaks && (next.phase_deg - last.phase_deg).abs() < SETTLED_DEG;
            steps.push(next.clone());
            last = next;
            if settled && radius_mm == 0.0 {
                break;
            }
        }
        Ok(steps)
    };
    scanner.cache.get_async(Shelf("auto suppression", 20), key, run).await
}

async fn step(problem: &Problem<'_>, reg: f64, share: f64, regions: [Region; 2]) -> Result<SearchStep> {
    let (points, recording) = (&problem.scanner.space.points, &problem.recording);
    let filters = LcmvFilters::new(problem, reg, &regions, share)?;
    let values = filters.map(problem, Orientation::Scalar, Normalization::UnitNoiseGain, false).await?;
    let peak = |side: usize| {
        let found =
            stats::best((0..points.len()).filter(|&voxel| filters.side(&points[voxel]) == side), |voxel| values[voxel]);
        let message = "Automatic suppression needs source points in both hemispheres. Use a larger grid.";
        found.map(|voxel| points[voxel]).ok_or_else(|| Error::setting("suppression", message))
    };
    let peaks = [peak(0)?, peak(1)?];
    let [first, second] = peaks
        .map(|peak| filters.at(&problem.scanner.model.site(&peak), Orientation::Scalar).principal_series(recording));
    let lead = phase_lead_deg(&second, &first, dominant_frequency(&first)).abs();
    Ok(SearchStep { regions, peaks, phase_deg: lead.min(180.0 - lead) })
}
