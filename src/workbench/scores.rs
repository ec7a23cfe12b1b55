//! How well an estimate matches the truth of a simulation.

use crate::error::Result;
use crate::figures::traces;
use crate::forward::Model;
use crate::inverse::Method;
use crate::lab::{Problem, Solution};
use crate::math::{Vec3, stats};
use crate::signal::TrueSource;
use crate::units::{MM, NAM, to_mm};

pub struct Scores {
    /// Of the sources, the largest distance to the nearest of the map's strongest peaks (as many as there are sources).
    pub error_mm: f64,
    /// The rms distance to the nearest source, over the points in the upper half of the map's range.
    pub spread_mm: f64,
    /// The mean over sources of the absolute correlation between true and estimated waveform, at the nearest point.
    pub correlation: f64,
    /// The mean over sources of how much of the true visible waveform that estimate holds.
    pub amplitude_ratio: f64,
}

/// The part of a source's unit orientation that the sensors can see.
pub fn visible_direction(model: &Model, source: &TrueSource) -> Vec3 {
    model.site(&source.position).directions().iter().map(|along| along * along.dot(&source.direction)).sum()
}

/// The estimate's waveform at the point nearest to a source, along the visible part of that source, in A·m.
pub fn estimated_waveform(problem: &Problem<'_>, estimate: &Solution, source: &TrueSource) -> Vec<f64> {
    let direction = visible_direction(&problem.scanner.model, source).try_normalize(1e-9).unwrap_or_default();
    (estimate.weights)(estimate.space.nearest(&source.position)).series_along(&direction, &problem.recording)
}

/// The trace of the sensor that a source reaches most strongly, signed to follow it.
pub fn loudest_channel(problem: &Problem<'_>, source: &TrueSource) -> Vec<f64> {
    let field = problem.scanner.model.fields(&source.dipoles).column_sum();
    let channel = field.iamax();
    problem.recording.data.row(channel).iter().map(|value| value * field[channel].signum()).collect()
}

impl Scores {
    /// `None` without an active true source.
    pub fn of(problem: &Problem<'_>, estimate: &Solution, truth: &[TrueSource]) -> Option<Self> {
        let points = &estimate.space.points;
        let sources: Vec<&TrueSource> = truth.iter().filter(|source| stats::peak(&source.moment) > 0.0).collect();
        sources.first()?;
        let mut peaks = estimate.peak_points();
        peaks.truncate(sources.len());
        peaks.push(estimate.strongest());
        let miss = |source: &&TrueSource| {
            peaks.iter().map(|&peak| (points[peak] - source.position).norm()).fold(f64::INFINITY, f64::min)
        };
        let nearest = |point: &Vec3| {
            sources.iter().map(|source| (point - source.position).norm_squared()).fold(f64::INFINITY, f64::min)
        };
        let half =
            (stats::peak(&estimate.values) + estimate.values.iter().copied().fold(f64::INFINITY, f64::min)) / 2.0;
        let bright: Vec<f64> = points
            .iter()
            .zip(&estimate.values)
            .filter(|(_, value)| **value >= half)
            .map(|(point, _)| nearest(point))
            .collect();
        let match_of = |source: &&TrueSource| {
            let (series, visible) = (
                estimated_waveform(problem, estimate, source),
                visible_direction(&problem.scanner.model, source).norm(),
            );
            let correlation = stats::correlation(&series, &source.moment).abs();
            (
                correlation,
                correlation * stats::ratio(stats::deviation(&series), visible * stats::deviation(&source.moment)),
            )
        };
        let (correlations, ratios): (Vec<f64>, Vec<f64>) = sources.iter().map(match_of).unzip();
        Some(Self {
            error_mm: sources.iter().map(miss).fold(0.0, f64::max) / MM,
            spread_mm: stats::mean(&bright).sqrt() / MM,
            correlation: stats::mean(&correlations),
            amplitude_ratio: stats::mean(&ratios),
        })
    }

    pub fn named(&self) -> [(&'static str, f64); 4] {
        [
            ("error_mm", self.error_mm),
            ("spread_mm", self.spread_mm),
            ("correlation", self.correlation),
            ("amplitude_ratio", self.amplitude_ratio),
        ]
    }
}

/// Every metric of one method.
pub async fn all(problem: &Problem<'_>, method: &Method, estimate: &Solution) -> Result<Vec<(&'static str, f64)>> {
    let peak = estimate.strongest();
    let mut metrics: Vec<_> =
        ["peak_x_mm", "peak_y_mm", "peak_z_mm"].into_iter().zip(to_mm(&estimate.space.points[peak])).collect();
    metrics.push(("peak_value", estimate.values[peak]));
    metrics.extend(Scores::of(problem, estimate, &problem.recording.truth).iter().flat_map(Scores::named));
    if let Some(subspace) = method.subspace() {
        let covariance =
            if method.abilities().uses_trials { problem.covariance().await? } else { problem.average_covariance()? };
        metrics.push(("signal_dimension", subspace.dimension(&covariance)? as f64));
    }
    if let [dipole] = estimate.dipoles[..] {
        metrics.extend(["fit_x_mm", "fit_y_mm", "fit_z_mm"].into_iter().zip(to_mm(&dipole.position)));
        metrics.extend([("fit_amplitude_nam", dipole.moment.norm() / NAM), ("fit_gof_percent", dipole.gof_percent)]);
    }
    if !estimate.levels.is_empty() {
        metrics.push(("scanned_percent", 100.0 * estimate.n_scanned() as f64 / estimate.space.len() as f64));
    }
    Ok(metrics)
}

/// How well the first source shows, after cleaning, in the sensor that it reaches most strongly among those of the
/// field map.
pub fn sensor_correlation(problem: &Problem<'_>) -> Option<f64> {
    let (recording, sensors) = (&problem.recording, &problem.recording.sensors);
    let source = recording.truth.first()?;
    let field = problem.scanner.model.fields(&source.dipoles).column_sum();
    let channel = stats::best(sensors.of_kind(sensors.kinds()[0]), |channel| field[channel].abs())?;
    Some(stats::correlation(&traces::row(recording.cleaned(), channel), &source.moment).abs())
}
