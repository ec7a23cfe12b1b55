//! Three slices through the map, the cortex, and the waveform where the slices cross.

use super::View;
use crate::error::Result;
use crate::figures::backdrop::Backdrop;
use crate::figures::cortex::CortexView;
use crate::figures::slice::{Plane, power_scale};
use crate::figures::{Figure, Report, head_fit, rounded, traces};
use crate::lab::scores::visible_direction;
use crate::lab::{Lab, Problem, Solution};
use crate::math::{Vec3, stats};
use crate::plot::{Chart, Ink, Layer, Shape};
use crate::units::{MM, NAM, describe_mm, from_mm, to_mm};

/// A true source within this distance of the crosshair is drawn with its waveform, in metres.
const NEARBY: f64 = 0.015;

pub const PLANES: [(Plane, &str, &str); 3] = [
    (Plane::AXIAL, "axial", "From above, z"),
    (Plane::CORONAL, "coronal", "From behind, y"),
    (Plane::SAGITTAL, "sagittal", "From the right, x"),
];

pub fn crosshair_voxel(estimate: &Solution, view: &View) -> usize {
    view.crosshair_mm.map_or_else(|| estimate.strongest(), |position| estimate.space.nearest(&from_mm(position)))
}

pub async fn report(lab: &Lab, problem: &Problem<'_>, estimate: &Solution, view: &View) -> Result<Report> {
    let voxel = crosshair_voxel(estimate, view);
    let backdrop = Backdrop::of(lab, problem).await?;
    let mut report = slices(problem, estimate, backdrop.as_ref(), voxel);
    report.figures.push(waveform(problem, estimate, voxel));
    if backdrop.is_some_and(|backdrop| backdrop.t1.is_some()) {
        let summary = format!("The map peaks at {}.", describe_mm(&estimate.space.points[estimate.strongest()]));
        let view = CortexView::inside(lab, problem.surfaces.as_ref(), view.inflated).await?;
        report.figures.push(cortex("cortex", "On the cortex", summary, problem, estimate, &view));
    }
    if let Some((surfaces, fit)) = problem.surfaces.as_ref().and_then(|own| Some((own, own.fit()?))) {
        report.figures.push(head_fit::figure(&lab.template().await?.skin, surfaces, fit));
    }
    if let Some(atlas) = lab.registration(problem).await? {
        let on_map = [("peak", estimate.strongest()), ("crosshair", voxel)];
        let on_map = on_map.map(|(key, point)| (key.into(), atlas.address_in(&estimate.space, point).describe()));
        report.addresses.extend(on_map);
        if let [dipole] = estimate.dipoles[..] {
            report.addresses.insert("fit".into(), atlas.address(&dipole.position).describe());
        }
    }
    report.positions_mm.insert("crosshair".into(), to_mm(&estimate.space.points[voxel]));
    report.positions_mm.insert("peak".into(), to_mm(&estimate.space.points[estimate.strongest()]));
    Ok(report)
}

pub fn slices(problem: &Problem<'_>, estimate: &Solution, backdrop: Option<&Backdrop>, voxel: usize) -> Report {
    let through = &estimate.space.points[voxel];
    let summary =
        format!("{} is {} at {}.", estimate.quantity.label(), rounded(estimate.values[voxel]), describe_mm(through));
    Report::of(PLANES.map(|(plane, id, title)| {
        let chart = slice(problem, estimate, backdrop, &plane, through).with([crosshair(&plane, through)]);
        Figure::new(id, format!("{title} = {} mm", rounded(plane.normal().dot(through) / MM)), &summary, chart)
    }))
}

pub fn crosshair(plane: &Plane, through: &Vec3) -> Layer {
    Layer::points([plane.project(through)], Shape::Cross, Ink::OverMap).sized(13.0).named("Crosshair")
}

/// The map with its anatomy, suppressed regions, fitted dipoles and true sources.
pub fn slice(
    problem: &Problem<'_>,
    estimate: &Solution,
    backdrop: Option<&Backdrop>,
    plane: &Plane,
    through: &Vec3,
) -> Chart {
    let map = plane.map(
        &estimate.space,
        &estimate.values,
        through,
        power_scale(&estimate.quantity.label(), &estimate.values),
    );
    match backdrop {
        Some(backdrop) => backdrop.behind(map, plane, through),
        None => map,
    }
    .with(estimate.suppressed.iter().map(|region| plane.region(region, &estimate.space)))
    .with(estimate.dipoles.iter().map(|dipole| plane.fitted(dipole)))
    .with(plane.sources(&problem.recording.truth))
}

/// The flat views, with the 3-D scene for pages that can show it.
pub fn cortex(
    id: &str,
    title: &str,
    summary: String,
    problem: &Problem<'_>,
    estimate: &Solution,
    view: &CortexView,
) -> Figure {
    let space = &estimate.space;
    let scale = power_scale(&estimate.quantity.label(), &estimate.values);
    let marks: Vec<_> =
        problem.recording.truth.iter().take(20).map(|source| (source.position, "True source", Ink::Truth)).collect();
    let figure = Figure::new(id, title, summary, view.chart(space, &estimate.values, &scale, &marks));
    Figure { scene: Some(view.scene(space, &estimate.values, &scale, &problem.recording)), ..view.clickable(figure) }
}

fn waveform(problem: &Problem<'_>, estimate: &Solution, voxel: usize) -> Figure {
    let recording = &problem.recording;
    let position = estimate.space.points[voxel];
    let clock = &recording.clock;
    let filter = (estimate.weights)(voxel);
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
    chart.layers.push(traces::rule(&chart, problem.time_ms(), Ink::Text));
    let summary = format!("The estimate peaks at {} nA·m.", rounded(stats::peak(&series) / NAM));
    Figure::new("waveform", format!("Waveform at {}", describe_mm(&position)), summary, chart)
}
