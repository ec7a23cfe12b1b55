//! How well an estimate matches the truth of a simulation.

use crate::forward::Model;
use crate::inverse::{Estimate, Problem};
use crate::math::{Vec3, stats};
use crate::signal::TrueSource;
use crate::units::MM;

pub struct Scores {
    /// Of the sources, the largest distance to the nearest of the map's strongest peaks (as many as there are sources).
    pub error_mm: f64,
    /// The rms distance to the nearest source, over the points in the upper half of the map's range.
    pub spread_mm: f64,
    /// The mean over sources of the absolute correlation between true and estimated waveform, at the nearest point.
    pub correlation: f64,
}

/// The part of a source's unit orientation that the sensors can see.
pub fn visible_direction(model: &Model, source: &TrueSource) -> Vec3 {
    model.site(&source.position).directions().iter().map(|along| along * along.dot(&source.direction)).sum()
}

/// The estimate's waveform at the point nearest to a source, along the visible part of that source, in A·m.
pub fn estimated_waveform(problem: &Problem<'_>, estimate: &Estimate, source: &TrueSource) -> Vec<f64> {
    let direction = visible_direction(&problem.scanner.model, source).try_normalize(1e-9).unwrap_or_default();
    (estimate.filter)(estimate.space.nearest(&source.position)).series_along(&direction, &problem.recording)
}

/// The trace of the sensor that a source reaches most strongly, signed to follow it.
pub fn loudest_channel(problem: &Problem<'_>, source: &TrueSource) -> Vec<f64> {
    let field = problem.scanner.model.fields(&source.dipoles).column_sum();
    let channel = field.iamax();
    problem.recording.data.row(channel).iter().map(|value| value * field[channel].signum()).collect()
}

impl Scores {
    /// `None` without an active true source.
    pub fn of(problem: &Problem<'_>, estimate: &Estimate, truth: &[TrueSource]) -> Option<Self> {
        let points = &estimate.space.points;
        let sources: Vec<&TrueSource> = truth.iter().filter(|source| stats::peak(&source.moment) > 0.0).collect();
        sources.first()?;
        let mut peaks = estimate.peaks();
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
            stats::correlation(&estimated_waveform(problem, estimate, source), &source.moment).abs()
        };
        Some(Self {
            error_mm: sources.iter().map(miss).fold(0.0, f64::max) / MM,
            spread_mm: stats::mean(&bright).sqrt() / MM,
            correlation: stats::mean(&sources.iter().map(match_of).collect::<Vec<_>>()),
        })
    }

    pub fn named(&self) -> [(&'static str, f64); 3] {
        [("error_mm", self.error_mm), ("spread_mm", self.spread_mm), ("correlation", self.correlation)]
    }
}
