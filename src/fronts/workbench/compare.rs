//! Several methods on the same data, with one crosshair and one time cursor.

use super::source_views::{MapView, PLANES, crosshair};
use super::subtitle;
use crate::core::math::{Vec3, stats};
use crate::core::units::describe_mm;
use crate::fronts::figures::{Figure, Report, rounded, traces};
use crate::fronts::plot::{Axis, Chart, Ink};
use crate::lab::Solution;
use crate::lab::cache::Shared;
use crate::lab::scenario::Analysis;

/// The `first` estimate has its own slices already, so the ids of the others are numbered from 2.
pub fn report(first: MapView<'_>, analysis: &Analysis, estimates: &[Shared<Solution>], through: &Vec3) -> Report {
    let problem = first.problem;
    let recording = &problem.recording;
    let voxel = problem.scanner.space.nearest(through);
    let names = analysis.method_names();
    let mut report = Report::default();
    for (index, (method, estimate)) in analysis.methods().zip(estimates).enumerate().skip(1) {
        let summary = format!(
            "{} at the crosshair; the peak is at {}.",
            rounded(estimate.values[voxel]),
            describe_mm(&estimate.space.points[estimate.strongest()])
        );
        report.figures.extend(PLANES.map(|(plane, id, title)| {
            let chart = MapView { estimate, ..first }.slice(&plane, through).with([crosshair(&plane, through)]);
            let title = format!("{}, {}", names[index], title.to_lowercase().split(',').next().unwrap_or_default());
            Figure::new(format!("{id}-{}", index + 1), title, &summary, chart).about(subtitle::map(
                problem,
                method,
                &names[index],
                estimate,
            ))
        }));
    }

    // Methods differ in scale by orders of magnitude, and a scanned dipole's sign is arbitrary.
    let series: Vec<Vec<f64>> = analysis
        .methods()
        .zip(estimates)
        .map(|(method, estimate)| problem.moment_weights(method, estimate, voxel).principal_series(recording))
        .collect();
    let line = |(index, course): (usize, &Vec<f64>)| {
        let unit = stats::peak(course).max(1e-300) * stats::correlation(course, &series[0]).signum();
        traces::line(&recording.clock, course, unit, Ink::Series(index)).sized(1.0).named(&names[index])
    };
    let mut chart = Chart::new(traces::time_axis(&recording.clock), Axis::new("Moment (peak = 1)", [-1.1, 1.1]))
        .with(series.iter().enumerate().map(line));
    chart.layers.push(traces::rule(&chart, problem.time_ms(), Ink::Text));
    let likeness: Vec<String> =
        series[1..].iter().map(|course| format!("{:.2}", stats::correlation(course, &series[0]).abs())).collect();
    let summary = format!("Correlations with {}: {}.", names[0], likeness.join(", "));
    let waveforms = Figure::new("waveforms", format!("All methods at {}", describe_mm(through)), summary, chart);
    report.figures.push(waveforms.about(subtitle::data(problem)));
    report
}
