//! Several methods on the same data, with one crosshair and one time cursor.

use super::source_views::{PLANES, crosshair, slice};
use crate::cache::Shared;
use crate::error::Result;
use crate::figures::backdrop::Backdrop;
use crate::figures::{Figure, Report, rounded, traces};
use crate::lab::{Lab, Problem, Solution};
use crate::math::{Vec3, stats};
use crate::plot::{Axis, Chart, Ink};
use crate::units::describe_mm;

/// The first estimate has its own slices already, so theirs are numbered from 2.
pub async fn report(
    lab: &Lab,
    problem: &Problem<'_>,
    estimates: &[Shared<Solution>],
    through: &Vec3,
) -> Result<Report> {
    let backdrop = Backdrop::of(lab, problem).await?;
    let recording = &problem.recording;
    let voxel = problem.scanner.space.nearest(through);
    let mut report = Report::default();
    for (number, estimate) in (1..).zip(estimates).skip(1) {
        let summary = format!(
            "{} at the crosshair; the peak is at {}.",
            rounded(estimate.values[voxel]),
            describe_mm(&estimate.space.points[estimate.strongest()])
        );
        report.figures.extend(PLANES.map(|(plane, id, title)| {
            let chart = slice(problem, estimate, backdrop.as_ref(), &plane, through).with([crosshair(&plane, through)]);
            Figure::new(
                format!("{id}-{number}"),
                format!("Method {number}: {}", title.to_lowercase().split(',').next().unwrap_or_default()),
                &summary,
                chart,
            )
        }));
    }

    // Methods differ in scale by orders of magnitude, and a scanned dipole's sign is arbitrary.
    let series: Vec<Vec<f64>> =
        estimates.iter().map(|estimate| (estimate.weights)(voxel).principal_series(recording)).collect();
    let line = |(index, own): (usize, &Vec<f64>)| {
        let unit = stats::peak(own).max(1e-300) * stats::correlation(own, &series[0]).signum();
        traces::line(&recording.clock, own, unit, Ink::Series(index)).sized(1.0).named(format!("Method {}", index + 1))
    };
    let mut chart = Chart::new(traces::time_axis(&recording.clock), Axis::new("Moment over its peak", [-1.1, 1.1]))
        .with(series.iter().enumerate().map(line));
    chart.layers.push(traces::rule(&chart, problem.time_ms(), Ink::Text));
    let likeness: Vec<String> =
        series[1..].iter().map(|own| format!("{:.2}", stats::correlation(own, &series[0]).abs())).collect();
    let summary = format!("Correlations with method 1: {}.", likeness.join(", "));
    report.figures.push(Figure::new("waveforms", format!("All methods at {}", describe_mm(through)), summary, chart));
    Ok(report)
}
