//! Runs the relative phase from 0° to 180° and measures the reconstructed waveform of source 1 (Figs. 3 and 4).

use super::connectivity::{Lags, lag_figure};
use super::measures::{PHASES_DEG, Reader, phase_axis, worst_phase_error};
use super::settings::{Settings, Variant};
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::fronts::figures::{Figure, Output, Report, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::lab::scores::ToneScore;
use crate::lab::{Lab, Stage};

const AUTOMATIC: Stage = Stage::new("Searching at each phase", 2);
const RADII_MM: [f64; 9] = [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0];
const OFFSETS_MM: [f64; 4] = [0.0, 1.0, HALF_STEP_MM, 5.0];
const HALF_STEP_MM: f64 = 2.5;

/// What one relative phase gives.
struct Trial {
    fixed: Vec<ToneScore>,
    /// The phase error with a ball of each radius suppressed around source 2; `None` where it reaches source 1.
    by_radius: Vec<Option<f64>>,
    /// The same with the point null at each distance from source 2, along the worst of the three axes.
    by_offset: Vec<Option<f64>>,
    lags: Lags,
}

async fn trial(lab: &Lab, settings: &Settings) -> Result<Trial> {
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    let mut readers = vec![];
    for variant in Variant::FIXED {
        readers.push(Reader::new(lab, &problem, settings, &settings.lcmv(variant)).await?);
    }
    let position_mm = settings.head_position_mm(1);
    let first = &problem.recording.origin.truth[0].position;
    let covariance = problem.covariance().await?;
    let hiding = |region: Region| {
        let filters = problem.beamformer_without(region, &covariance, settings.reg, settings.share).ok()?;
        let reader = Reader { filters, places: readers[Variant::Point as usize].places };
        (!region.contains(first, &problem.scanner.space.center))
            .then(|| reader.read(&problem, settings, 0).phase_error_deg)
    };
    let ball = |radius_mm: f64| {
        if radius_mm > 0.0 { Region::Ball { position_mm, radius_mm } } else { Region::Point { position_mm } }
    };
    let beside = |offset_mm: f64| {
        let along =
            |axis: usize| Region::Point { position_mm: (Vec3::from(position_mm) - Vec3::ith(axis, offset_mm)).into() };
        (0..if offset_mm > 0.0 { 3 } else { 1 }).map(along).filter_map(hiding).map(f64::abs).reduce(f64::max)
    };
    Ok(Trial {
        fixed: readers.iter().map(|reader| reader.read(&problem, settings, 0)).collect(),
        by_radius: RADII_MM.map(ball).map(hiding).to_vec(),
        by_offset: OFFSETS_MM.map(beside).to_vec(),
        lags: Lags::measure(&problem, &readers, settings),
    })
}

async fn automatic_trial(lab: &Lab, settings: &Settings) -> Result<ToneScore> {
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    Ok(Reader::new(lab, &problem, settings, &settings.lcmv(Variant::Auto)).await?.read(&problem, settings, 0))
}

/// Each of `places` that has a phase error, with the worst one over the phases.
fn worst_at(trials: &[Trial], places: &[f64], errors: fn(&Trial) -> &[Option<f64>]) -> Vec<[f64; 2]> {
    let worst = |index: usize| trials.iter().filter_map(|trial| errors(trial)[index]).map(f64::abs).reduce(f64::max);
    places.iter().enumerate().filter_map(|(index, &place)| Some([place, worst(index)?])).collect()
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let phases = PHASES_DEG.map(|phase_deg| settings.at_phase(phase_deg));
    let trials =
        lab.sweep(Stage::new("Sweeping the phase", 2), (), &phases, |lab, (), settings| trial(lab, settings)).await?;
    let mut curves: Vec<(Variant, Vec<&ToneScore>)> = Variant::FIXED
        .iter()
        .enumerate()
        .map(|(index, &variant)| (variant, trials.iter().map(|trial| &trial.fixed[index]).collect()))
        .collect();

    let mut report = Report::default();
    curves.iter().for_each(|curve| add_metrics(&mut report, curve));
    let by_offset = worst_at(&trials, &OFFSETS_MM, |trial| &trial.by_offset);
    for [_, error] in by_offset.iter().filter(|[offset, _]| *offset == HALF_STEP_MM) {
        report.metric("phase_error_null_off_deg", *error);
    }
    if output.wants_figures {
        let lags: Vec<&Lags> = trials.iter().map(|trial| &trial.lags).collect();
        let cluster_error = worst_phase_error(curves[Variant::Cluster as usize].1.iter().copied());
        report.figures = vec![size_figure(&trials, cluster_error), offset_figure(by_offset), lag_figure(&lags)];
        if !lab.has_swept::<ToneScore>(AUTOMATIC, (), &phases) {
            report.figures.extend(distortion_figures(&curves, settings));
        }
    }
    output.send(report);

    let automatic = lab.sweep(AUTOMATIC, (), &phases, |lab, (), settings| automatic_trial(lab, settings)).await?;
    curves.push((Variant::Auto, automatic.iter().collect()));
    let mut report = Report::of(distortion_figures(&curves, settings));
    add_metrics(&mut report, &curves[Variant::Auto as usize]);
    output.send(report);
    Ok(())
}

fn add_metrics(report: &mut Report, (variant, curve): &(Variant, Vec<&ToneScore>)) {
    report.metric(format!("phase_error_{}_deg", variant.key()), worst_phase_error(curve.iter().copied()));
    report.metric(format!("amplitude_{}", variant.key()), curve[0].amplitude);
}

fn offset_figure(points: Vec<[f64; 2]>) -> Figure {
    let listed: Vec<String> = points.iter().map(|[offset, error]| format!("{error:.0}° at {offset} mm")).collect();
    let ink = Variant::Point.ink();
    let layers = vec![Layer::line(points.clone(), ink).unlisted("Point"), Layer::points(points, Shape::Dot, ink)];
    let chart = Chart::around(Axis::new("From the null to source 2 (mm)", [0.0, 5.0]), "Worst phase error (°)", layers);
    Figure::new(
        "null-offset",
        "A null that just misses",
        format!("Along the worst axis: {}.", listed.join(", ")),
        chart,
    )
}

fn distortion_figures(curves: &[(Variant, Vec<&ToneScore>)], settings: &Settings) -> [Figure; 2] {
    let chart = |label: &str, value: fn(&ToneScore) -> f64| {
        let lines = curves.iter().map(|(variant, curve)| {
            let points = PHASES_DEG.into_iter().zip(curve).map(|(phase, found)| [phase, value(found)]);
            if *variant == Variant::Auto {
                Layer::dashed(points, variant.ink()).sized(1.8)
            } else {
                Layer::line(points, variant.ink())
            }
            .named(variant.short_name())
        });
        let mut chart = Chart::around(phase_axis(), label, lines.collect());
        chart.layers.push(traces::rule(&chart, settings.phase_deg, Ink::Muted));
        chart
    };
    let list = |describe: &dyn Fn(&[&ToneScore]) -> String| {
        curves
            .iter()
            .map(|(variant, curve)| format!("{} {}", variant.key(), describe(curve)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let worst = list(&|curve| format!("{:.0}°", worst_phase_error(curve.iter().copied())));
    let least = list(&|curve| format!("{:.2}", curve.iter().map(|found| found.amplitude).fold(f64::MAX, f64::min)));
    [
        Figure::new(
            "phase-error",
            "Phase distortion (Fig. 3)",
            format!("Worst: {worst}."),
            chart("Phase error (°)", |found| found.phase_error_deg),
        ),
        Figure::new(
            "amplitude",
            "Amplitude loss (Fig. 4)",
            format!("Least: {least}."),
            chart("Amplitude (visible = 1)", |found| found.amplitude),
        ),
    ]
}

fn size_figure(trials: &[Trial], cluster_error: f64) -> Figure {
    let points = worst_at(trials, &RADII_MM, |trial| &trial.by_radius);
    let reach = RADII_MM[RADII_MM.len() - 1];
    let layers = vec![
        Layer::line(points.clone(), Variant::Point.ink()).named("Ball around source 2"),
        Layer::points(points.clone(), Shape::Dot, Variant::Point.ink()),
        Layer::dashed([[0.0, cluster_error], [reach, cluster_error]], Variant::Cluster.ink()).named("Cluster"),
    ];
    let summary = match (points.first(), points.last()) {
        (Some([_, first]), Some([radius, last])) => {
            let reason =
                if last < first { " A region forgives an error of the model, which a point does not." } else { "" };
            format!("From {first:.0}° with a point to {last:.0}° at {radius} mm.{reason}")
        }
        _ => String::new(),
    };
    let chart =
        Chart::around(Axis::new("Radius of the suppressed region (mm)", [0.0, reach]), "Worst phase error (°)", layers);
    Figure::new("region-size", "The price of a large region", summary, chart)
}
