//! Three slices through the map, and the waveform where they cross.

use super::{View, visible_direction};
use crate::figures::slice::{Plane, power_scale};
use crate::figures::{Figure, Report, rounded, traces};
use crate::inverse::{Estimate, Problem};
use crate::math::stats;
use crate::plot::{Chart, Ink, Layer, Shape};
use crate::units::{MM, NAM, describe_mm, from_mm, to_mm};

/// A true source within this distance of the crosshair is drawn with its waveform, in metres.
const NEARBY: f64 = 0.015;

pub fn report(problem: &Problem<'_>, estimate: &Estimate, view: &View) -> Report {
    let space = &estimate.space;
    let voxel = view.crosshair_mm.map_or_else(|| estimate.strongest(), |position| space.nearest(&from_mm(position)));
    let mut report = Report::of(slices(problem, estimate, voxel));
    report.figures.push(waveform(problem, estimate, voxel));
    report.positions_mm.insert("crosshair".into(), to_mm(&space.points[voxel]));
    report
}

fn slices(problem: &Problem<'_>, estimate: &Estimate, voxel: usize) -> [Figure; 3] {
    let (space, through) = (&estimate.space, &estimate.space.points[voxel]);
    let scale = power_scale(estimate.quantity, &estimate.values);
    [
        (Plane::AXIAL, "axial", "From above, z"),
        (Plane::CORONAL, "coronal", "From behind, y"),
        (Plane::SAGITTAL, "sagittal", "From the right, x"),
    ]
    .map(|(plane, id, title)| {
        let chart = plane
            .map(space, &estimate.values, through, scale.clone())
            .with(estimate.suppressed.iter().map(|region| plane.region(region, space)))
            .with([Layer::points([plane.project(through)], Shape::Cross, Ink::OverMap).sized(13.0).named("Crosshair")])
            .with(plane.sources(&problem.recording.truth));
        let summary =
            format!("{} is {} at {}.", estimate.quantity, rounded(estimate.values[voxel]), describe_mm(through));
        Figure::new(id, format!("{title} = {} mm", rounded(plane.normal().dot(through) / MM)), summary, chart)
    })
}

fn waveform(problem: &Problem<'_>, estimate: &Estimate, voxel: usize) -> Figure {
    let (recording, position) = (&problem.recording, estimate.space.points[voxel]);
    let (clock, filter) = (&recording.clock, (estimate.filter)(voxel));
    let distance = |index: usize| (recording.truth[index].position - position).norm();
    let nearby =
        stats::best(0..recording.truth.len(), |index| -distance(index)).filter(|&index| distance(index) < NEARBY);

    let mut direction = filter.principal_direction(recording);
    let truth = nearby.map(|index| {
        let source = &recording.truth[index];
        let visible = visible_direction(&problem.scanner.model, source);
        direction *= if direction.dot(&visible) < 0.0 { -1.0 } else { 1.0 };
        let moment: Vec<f64> = source.moment.iter().map(|value| value * visible.norm()).collect();
        traces::line(clock, &moment, NAM, Ink::Text).sized(1.1).named(format!("Source {}, visible part", index + 1))
    });
    let series = filter.series_along(&direction, recording);
    let layers = [traces::line(clock, &series, NAM, Ink::Series(0)).sized(1.2).named("Estimate")]
        .into_iter()
        .chain(truth)
        .collect();
    let mut chart = Chart::around(traces::time_axis(clock), "Moment (nA·m)", layers);
    chart.layers.push(traces::rule(&chart, clock.time_ms(problem.cursor), Ink::Text));
    let summary = format!("The estimate peaks at {} nA·m.", rounded(stats::peak(&series) / NAM));
    Figure::new("waveform", format!("Waveform at {}", describe_mm(&position)), summary, chart)
}
