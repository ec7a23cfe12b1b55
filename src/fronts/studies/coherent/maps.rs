//! The figures that follow the sources and the phase at once: maps, waveforms, helmet and the automatic search.

use super::measures::{Reader, peaks};
use super::settings::{Settings, Variant};
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::inverse::{Lcmv, Normalization, Orientation};
use crate::core::math::Vec3;
use crate::core::units::{MM, NAM};
use crate::fronts::figures::slice::{Plane, power_scale};
use crate::fronts::figures::{Figure, Output, Report, helmet, rounded, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape, Values};
use crate::lab::scores::miss_mm;
use crate::lab::{Lab, Problem, Solution};

pub const PLANE: Plane = Plane::AXIAL_Y_LEFT;

/// Each map is sent at once, so that the page draws it while the next is scanned.
pub async fn live(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let scenario = settings.scenario();
    let problem = lab.simulated_problem(&scenario).await?;
    for variant in Variant::FIXED {
        output.send(Report { continued: true, ..Report::of([map(lab, &problem, settings, variant).await?]) });
    }
    output.send(Report { scenario: Some(scenario), ..Report::of([waveforms(lab, &problem, settings).await?]) });
    Ok(())
}

pub async fn automatic(lab: &Lab, settings: &Settings) -> Result<Report> {
    lab.host.reached("Searching for the sources", 0.0).await?;
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    let estimate = lab.beamform(&problem, &settings.lcmv(Variant::Auto)).await?;
    Ok(Report::of([
        map(lab, &problem, settings, Variant::Auto).await?,
        search_steps(&problem, &estimate),
        helmet(&problem, settings),
    ]))
}

async fn map(lab: &Lab, problem: &Problem<'_>, settings: &Settings, variant: Variant) -> Result<Figure> {
    let plain = settings.lcmv(variant);
    let truth = &problem.recording.origin.truth;
    let mut estimate = lab.beamform(problem, &plain).await?;
    let peaks = peaks(settings, &estimate);
    if settings.paper_map {
        let equation_3 = Lcmv { normalization: Normalization::ArrayGain, orientation: Orientation::Vector, ..plain };
        estimate = lab.beamform(problem, &equation_3).await?;
    }
    let space = &estimate.space;
    let through = space.points[space.nearest(&truth[0].position)];
    let chart = PLANE
        .map(space, &estimate.values, &through, power_scale(&estimate.quantity.label(), &estimate.values))
        .with(PLANE.sources(truth))
        .with([PLANE.peaks(&peaks[..if estimate.suppressed.len() == 1 { 1 } else { 2 }])])
        .with(estimate.suppressed.first().map(|region| PLANE.region(region, space)));
    let miss = |source: usize| miss_mm(&peaks[source], &truth[source].position);
    let misses = match estimate.suppressed.len() {
        1 => format!("With your null alone, source 1 is missed by {:.0} mm.", miss(0)),
        _ => format!("Peaks miss by {:.0} and {:.0} mm.", miss(0), miss(1)),
    };
    let summary = format!("{misses} Slice at z = {:.0} mm.", through.z / MM);
    Ok(Figure::new(format!("map-{}", variant.key()), variant.name(), summary, chart))
}

async fn waveforms(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<Figure> {
    let recording = &problem.recording;
    let source = &problem.recording.origin.truth[0];
    let shown = 0..((3.0 / settings.frequency()) as usize + 1).min(recording.clock.n_samples);
    let clock = recording.clock.part(&shown);
    let visible = settings.visible_direction(0).norm();
    let true_part: Vec<f64> = source.moment[shown.clone()].iter().map(|moment| moment * visible).collect();
    let mut layers = vec![traces::line(&clock, &true_part, NAM, Ink::Faint).sized(7.0).named("True, visible part")];
    let mut kept = vec![];
    for variant in Variant::FIXED {
        let found = Reader::new(lab, problem, settings, &settings.lcmv(variant)).await?.read(problem, settings, 0);
        layers.push(
            traces::line(&clock, &found.series[shown.clone()], NAM, variant.ink())
                .sized(1.6)
                .named(variant.short_name()),
        );
        kept.push(format!("{} {:.0} %", variant.key(), 100.0 * found.amplitude));
    }
    let summary = format!("Amplitude kept: {}.", kept.join(", "));
    Ok(Figure::new(
        "waveforms",
        "Waveform of source 1",
        summary,
        Chart::around(traces::time_axis(&clock), "Moment (nA·m)", layers),
    ))
}

fn helmet(problem: &Problem<'_>, settings: &Settings) -> Figure {
    let recording = &problem.recording;
    let plane = Plane::CORONAL_Y_LEFT;
    let mut chart = helmet::chart(
        &plane,
        &recording.sensors,
        &recording.origin.truth,
        &Vec3::zeros(),
        &problem.scanner.space.points,
    );
    let visible = |index: usize| settings.visible_direction(index);
    for (index, source) in recording.origin.truth.iter().enumerate() {
        let ends = [source.position, source.position + visible(index) * 60.0 * MM].map(|end| plane.project(&end));
        chart.layers.push(Layer::line(ends, Ink::Series(1)).sized(2.5).named("Visible part"));
    }
    let strength = settings.sources[0].amplitude_nam;
    let summary = format!(
        "A sphere hides radial current: {} of source 1's {} nA·m reach the {} gradiometers.",
        rounded(strength * visible(0).norm()),
        rounded(strength),
        recording.sensors.len()
    );
    Figure::new("helmet", "Helmet, from behind", summary, chart)
}

fn search_steps(problem: &Problem<'_>, estimate: &Solution) -> Figure {
    let steps = &estimate.steps;
    let truth = &problem.recording.origin.truth;
    let names = steps.iter().enumerate().map(|(at, step)| match step.regions[0] {
        _ if at + 1 == steps.len() => "fit".into(),
        Region::Ball { radius_mm, .. } => format!("{radius_mm:.0}"),
        Region::Point { .. } => "0".into(),
        _ => "half".into(),
    });
    let names: Vec<String> = names.collect();
    let mut table = Values::new(["series", "Radius suppressed (mm)", "Step", "value"]);
    let mut series = |name: String, ink: Ink, values: Vec<f64>| {
        for (step, (radius, &value)) in names.iter().zip(&values).enumerate() {
            table.add(&[&name, radius], [[step as f64 + 1.0, value]]);
        }
        let points = || values.iter().enumerate().map(|(step, &value)| [step as f64, value]);
        [Layer::line(points(), ink).named(name), Layer::points(points(), Shape::Dot, ink)]
    };
    let mut layers = vec![];
    for (index, source) in truth.iter().enumerate() {
        let misses = steps
            .iter()
            .map(|step| step.peaks.iter().map(|peak| miss_mm(peak, &source.position)).fold(f64::MAX, f64::min));
        layers.extend(series(format!("Miss of source {} (mm)", index + 1), Ink::Series(index), misses.collect()));
    }
    layers.extend(series(
        "Phase between them (°)".into(),
        Ink::Series(3),
        steps.iter().map(|step| step.phase_deg).collect(),
    ));
    let chart = Chart::around(Axis::named("Radius suppressed (mm), by step", names), "mm, or degrees", layers);
    let summary = format!(
        "It stopped after {} steps, without being told where the sources are. A fit then frees the nulls from the grid.",
        steps.len() - 1
    );
    Figure::new("search", "The automatic search", summary, chart.showing(table))
}
