//! How well an estimate matches the truth of a simulation. `metrics` has each score's definition.

use super::{Problem, Solution};
use crate::core::anatomy::{Region, SourceSpace};
use crate::core::forward::Model;
use crate::core::inverse::{Estimate, Weights};
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::signal::connectivity::{phase_lead_deg, phasor};
use crate::core::units::MM;

/// Rounded to a nanometre, so that a source on the grid is missed by exactly 0.
pub fn miss_mm(found: &Vec3, truth: &Vec3) -> f64 {
    ((found - truth).norm() * 1e9).round() / 1e6
}

/// What a source counts as if no peak is left for it, or none is nearer.
pub const LOST_MM: f64 = 100.0;

/// Gives each source one of the map's strongest peaks, which are as many as the sources. The nearest pair goes first.
pub fn matched_peaks(solution: &Solution, sources: &[Vec3]) -> Vec<Option<usize>> {
    let mut peaks = solution.peak_points();
    peaks.truncate(sources.len());
    let count = peaks.len();
    let nearness = |pair: usize| -(solution.space.points[peaks[pair % count]] - sources[pair / count]).norm();
    let mut matched = vec![None; sources.len()];
    for pair in stats::ranked(0..count * sources.len(), nearness) {
        let peak = Some(peaks[pair % count]);
        if !matched.contains(&peak) {
            matched[pair / count] = matched[pair / count].or(peak);
        }
    }
    matched
}

/// The miss of the source that is served worst by [`matched_peaks`].
pub fn matched_error_mm(solution: &Solution, sources: &[Vec3]) -> f64 {
    let miss = |(peak, source): (Option<usize>, &Vec3)| {
        peak.map_or(LOST_MM, |peak| miss_mm(&solution.space.points[peak], source).min(LOST_MM))
    };
    matched_peaks(solution, sources).into_iter().zip(sources).map(miss).fold(0.0, f64::max)
}

pub fn positions(sources: &[TrueSource]) -> Vec<Vec3> {
    sources.iter().map(|source| source.position).collect()
}

/// What `weights` read along their own strongest direction, in A·m. Only the sign is taken from the truth.
pub fn found_waveform(problem: &Problem<'_>, weights: &Weights, source: &TrueSource) -> Vec<f64> {
    let direction = weights.principal_direction(&problem.recording);
    let sign = direction.dot(&visible_direction(&problem.scanner.model, source)).signum();
    weights.series_along(&(direction * sign), &problem.recording)
}

/// The strongest point of a map inside a region.
pub fn peak_within(map: &Estimate, region: &Region) -> Vec3 {
    map.space.points[map.strongest_where(|point| region.contains(point, &map.space.center)).unwrap_or(0)]
}

/// The part of a source's unit orientation that the sensors can see.
pub fn visible_direction(model: &Model, source: &TrueSource) -> Vec3 {
    model.site(&source.position).directions().iter().map(|along| along * along.dot(&source.direction)).sum()
}

/// What `weights` read along the visible part of a source, in A·m. The direction is taken from the truth.
pub fn visible_waveform(problem: &Problem<'_>, weights: &Weights, source: &TrueSource) -> Vec<f64> {
    let direction = visible_direction(&problem.scanner.model, source).try_normalize(1e-9).unwrap_or_default();
    weights.series_along(&direction, &problem.recording)
}

/// The same for the solution's point nearest to the source.
pub fn estimated_waveform(problem: &Problem<'_>, solution: &Solution, source: &TrueSource) -> Vec<f64> {
    visible_waveform(problem, &(solution.weights)(solution.space.nearest(&source.position)), source)
}

/// Without its sign, which a scanned dipole does not fix.
pub fn waveform_correlation(series: &[f64], source: &TrueSource) -> f64 {
    stats::correlation(series, &source.moment).abs()
}

/// The trace of the sensor that a source reaches most strongly, signed to follow it.
pub fn loudest_channel(problem: &Problem<'_>, source: &TrueSource) -> Vec<f64> {
    let field = problem.scanner.model.fields(&source.dipoles).column_sum();
    let channel = field.iamax();
    problem.recording.data.row(channel).iter().map(|value| value * field[channel].signum()).collect()
}

/// Every source at once, against a map.
pub struct Scores {
    pub error_mm: f64,
    pub matched_error_mm: f64,
    pub half_maximum_spread_mm: f64,
    pub correlation: f64,
    pub amplitude_ratio: f64,
}

/// The rms distance to the nearest source, over the points in the upper half of the map's range.
fn half_maximum_spread(map: &Estimate, sources: &[&TrueSource]) -> f64 {
    let half = (stats::peak(&map.values) + map.values.iter().copied().fold(f64::INFINITY, f64::min)) / 2.0;
    let nearest = |point: &Vec3| {
        sources.iter().map(|source| (point - source.position).norm_squared()).fold(f64::INFINITY, f64::min)
    };
    let bright = map.space.points.iter().zip(&map.values).filter(|(_, value)| **value >= half);
    stats::mean(&bright.map(|(point, _)| nearest(point)).collect::<Vec<_>>()).sqrt()
}

impl Scores {
    /// `None` without an active true source.
    pub fn of(problem: &Problem<'_>, solution: &Solution, truth: &[TrueSource]) -> Option<Self> {
        let sources: Vec<&TrueSource> = truth.iter().filter(|source| stats::peak(&source.moment) > 0.0).collect();
        sources.first()?;
        let mut peaks = solution.peak_points();
        peaks.truncate(sources.len());
        peaks.push(solution.strongest());
        let miss = |source: &&TrueSource| {
            let misses = peaks.iter().map(|&peak| miss_mm(&solution.space.points[peak], &source.position));
            misses.fold(f64::INFINITY, f64::min)
        };
        let match_of = |source: &&TrueSource| {
            let series = estimated_waveform(problem, solution, source);
            let visible = visible_direction(&problem.scanner.model, source).norm() * stats::deviation(&source.moment);
            let correlation = waveform_correlation(&series, source);
            // Only the part of the estimate that follows the source counts as kept.
            (correlation, correlation * stats::ratio(stats::deviation(&series), visible))
        };
        let (correlations, ratios): (Vec<f64>, Vec<f64>) = sources.iter().map(match_of).unzip();
        Some(Self {
            error_mm: sources.iter().map(miss).fold(0.0, f64::max),
            matched_error_mm: matched_error_mm(solution, &Vec::from_iter(sources.iter().map(|source| source.position))),
            half_maximum_spread_mm: half_maximum_spread(solution, &sources) / MM,
            correlation: stats::mean(&correlations),
            amplitude_ratio: stats::mean(&ratios),
        })
    }

    pub fn named(&self) -> [(&'static str, f64); 5] {
        [
            ("error_mm", self.error_mm),
            ("matched_error_mm", self.matched_error_mm),
            ("spread_mm", self.half_maximum_spread_mm),
            ("correlation", self.correlation),
            ("amplitude_ratio", self.amplitude_ratio),
        ]
    }
}

/// One source against a map of magnitudes on the cortex, within the source's own hemisphere.
pub struct HemisphereScore {
    /// The strongest point that is cortex, not medial wall.
    pub peak: Vec3,
    pub error_mm: f64,
    /// The rms distance from the source, weighted by power.
    pub weighted_spread_mm: f64,
}

impl HemisphereScore {
    pub fn of(space: &SourceSpace, magnitudes: &[f64], source: &Vec3) -> Self {
        // The left hemisphere's points come first.
        let half = space.len() / 2;
        let hemisphere = if space.nearest(source) < half { 0..half } else { half..space.len() };
        let is_cortex = |&point: &usize| !space.on_medial_wall(point);
        let peak =
            space.points[stats::best(hemisphere.clone().filter(is_cortex), |point| magnitudes[point]).unwrap_or(0)];
        let weighted = |weight: &dyn Fn(usize) -> f64| {
            hemisphere.clone().map(|point| magnitudes[point].powi(2) * weight(point)).sum::<f64>()
        };
        let spread =
            stats::ratio(weighted(&|point| (space.points[point] - source).norm_squared()), weighted(&|_| 1.0)).sqrt();
        Self { peak, error_mm: miss_mm(&peak, source), weighted_spread_mm: spread / MM }
    }
}

/// One source of one frequency, against the waveform that was read for it.
pub struct ToneScore {
    /// In A·m.
    pub series: Vec<f64>,
    /// As a share of the visible amplitude.
    pub amplitude: f64,
    pub phase_error_deg: f64,
}

impl ToneScore {
    /// `frequency` is in cycles per sample, and `visible` is the share of the source that the sensors can see.
    pub fn of(series: Vec<f64>, source: &TrueSource, visible: f64, frequency: f64) -> Self {
        let size = |series: &[f64]| phasor(series, frequency).norm_sqr().sqrt();
        let visible = size(&source.moment) * visible;
        Self {
            amplitude: stats::ratio(size(&series), visible),
            phase_error_deg: phase_lead_deg(&series, &source.moment, frequency),
            series,
        }
    }
}
