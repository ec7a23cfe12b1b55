//! Runs the relative phase from 0° to 180° and measures the reconstructed waveform of source 1 (Figs. 3 and 4).

use super::connectivity::{Lags, lag_figure};
use super::settings::{Settings, Variant};
use crate::cache::Shelf;
use crate::error::Result;
use crate::figures::{Figure, Output, Report, traces};
use crate::head::Region;
use crate::inverse::Orientation;
use crate::lab::fast::lcmv;
use crate::lab::fast::lcmv::LcmvFilters;
use crate::lab::{Lab, Problem};
use crate::math::stats;
use crate::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::signal::connectivity::{phase_lead_deg, phasor};
use crate::workbench::visible_direction;

pub const PHASES_DEG: [f64; 13] = [0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0, 105.0, 120.0, 135.0, 150.0, 165.0, 180.0];
const RADII_MM: [f64; 9] = [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0];

pub struct Reconstruction {
    /// In A·m.
    pub series: Vec<f64>,
    /// As a share of the visible amplitude.
    pub amplitude: f64,
    pub phase_error_deg: f64,
}

/// The paper's equation 5 at a source's true position, along the part of it that can be seen.
pub fn reconstruct(problem: &Problem<'_>, filters: &LcmvFilters, source: usize, frequency: f64) -> Reconstruction {
    let source = &problem.recording.truth[source];
    let visible = visible_direction(&problem.scanner.model, source);
    let direction = visible.try_normalize(1e-9).unwrap_or_default();
    let series = filters
        .at(&problem.scanner.model.site(&source.position), Orientation::Vector)
        .series_along(&direction, &problem.recording);
    let size = |series: &[f64]| phasor(series, frequency).norm_sqr().sqrt();
    let amplitude = stats::ratio(size(&series), size(&source.moment) * visible.norm());
    Reconstruction { amplitude, phase_error_deg: phase_lead_deg(&series, &source.moment, frequency), series }
}

/// What one relative phase gives.
struct Trial {
    fixed: Vec<Reconstruction>,
    /// The phase error with a ball of each radius suppressed around source 2; `None` where it reaches source 1.
    by_radius: Vec<Option<f64>>,
    lags: Lags,
}

async fn trial(lab: &Lab, settings: &Settings) -> Result<Trial> {
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    let measure = |filters: &LcmvFilters| reconstruct(&problem, filters, 0, settings.frequency());
    let mut filters = vec![];
    for variant in Variant::FIXED {
        filters.push(lcmv::filters(&problem, &settings.lcmv(variant)).await?);
    }
    let (position_mm, first) = (settings.head_position_mm(1), &problem.recording.truth[0].position);
    let covariance = problem.covariance().await?;
    let with_ball = |radius_mm: f64| {
        let region =
            if radius_mm > 0.0 { Region::Ball { position_mm, radius_mm } } else { Region::Point { position_mm } };
        let filters = LcmvFilters::new(&problem, &covariance, settings.reg, &[region], settings.share).ok()?;
        (!region.contains(first, &problem.scanner.space.center)).then(|| measure(&filters).phase_error_deg)
    };
    Ok(Trial {
        fixed: filters.iter().map(measure).collect(),
        by_radius: RADII_MM.map(with_ball).to_vec(),
        lags: Lags::measure(&problem, &filters, settings.frequency()),
    })
}

async fn automatic_trial(lab: &Lab, settings: &Settings) -> Result<Reconstruction> {
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    Ok(reconstruct(&problem, &lcmv::filters(&problem, &settings.lcmv(Variant::Auto)).await?, 0, settings.frequency()))
}

async fn over_phases<T>(
    lab: &Lab,
    settings: &Settings,
    stage: &str,
    one: impl AsyncFn(&Lab, &Settings) -> Result<T>,
) -> Result<Vec<T>> {
    let mut results = vec![];
    for phase_deg in PHASES_DEG {
        lab.host.reached(stage, phase_deg / 180.0).await?;
        results.push(one(lab, &settings.at_phase(phase_deg)).await?);
    }
    Ok(results)
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let key = settings.at_phase(0.0);
    let trials = lab
        .cache
        .get_async(Shelf("phase sweep", 2), &key, over_phases(lab, settings, "Sweeping the phase", trial))
        .await?;
    let mut curves: Vec<(Variant, Vec<&Reconstruction>)> = Variant::FIXED
        .iter()
        .enumerate()
        .map(|(index, &variant)| (variant, trials.iter().map(|trial| &trial.fixed[index]).collect()))
        .collect();

    let mut report = Report::default();
    for (variant, curve) in &curves {
        report.metric(format!("phase_error_{}_deg", variant.key()), worst_phase_error(curve));
        report.metric(format!("amplitude_{}", variant.key()), curve[0].amplitude);
    }
    if !output.wants_figures {
        output.send(report);
        return Ok(());
    }
    let lags: Vec<&Lags> = trials.iter().map(|trial| &trial.lags).collect();
    report.figures = vec![size_figure(&trials, worst_phase_error(&curves[2].1)), lag_figure(&lags)];
    if lab.cache.known::<Vec<Reconstruction>>(AUTOMATIC, &key).is_none() {
        report.figures.extend(distortion_figures(&curves, settings));
    }
    output.send(report);

    let automatic = lab
        .cache
        .get_async(AUTOMATIC, &key, over_phases(lab, settings, "Searching at each phase", automatic_trial))
        .await?;
    curves.push((Variant::Auto, automatic.iter().collect()));
    output.send(Report::of(distortion_figures(&curves, settings)));
    Ok(())
}

const AUTOMATIC: Shelf = Shelf("automatic phase sweep", 2);

fn worst_phase_error(curve: &[&Reconstruction]) -> f64 {
    curve.iter().map(|found| found.phase_error_deg.abs()).fold(0.0, f64::max)
}

pub fn phase_axis() -> Axis {
    Axis::new("Phase of source 2 (°)", [0.0, 180.0]).every(30.0)
}

fn distortion_figures(curves: &[(Variant, Vec<&Reconstruction>)], settings: &Settings) -> [Figure; 2] {
    let chart = |label: &str, value: fn(&Reconstruction) -> f64| {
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
    let list = |describe: &dyn Fn(&[&Reconstruction]) -> String| {
        curves
            .iter()
            .map(|(variant, curve)| format!("{} {}", variant.key(), describe(curve)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let worst = list(&|curve| format!("{:.0}°", worst_phase_error(curve)));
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
    let worst = |index: usize| trials.iter().filter_map(|trial| trial.by_radius[index]).map(f64::abs).reduce(f64::max);
    let points: Vec<[f64; 2]> =
        RADII_MM.iter().enumerate().filter_map(|(index, &radius)| Some([radius, worst(index)?])).collect();
    let reach = RADII_MM[RADII_MM.len() - 1];
    let layers = vec![
        Layer::line(points.clone(), Variant::Point.ink()).named("Ball around source 2"),
        Layer::points(points.clone(), Shape::Dot, Variant::Point.ink()),
        Layer::dashed([[0.0, cluster_error], [reach, cluster_error]], Variant::Cluster.ink()).named("Cluster"),
    ];
    let summary = match (points.first(), points.last()) {
        (Some([_, first]), Some([radius, last])) => {
            format!("From {first:.0}° with a point to {last:.0}° at {radius} mm.")
        }
        _ => String::new(),
    };
    let chart =
        Chart::around(Axis::new("Radius of the suppressed region (mm)", [0.0, reach]), "Worst phase error (°)", layers);
    Figure::new("region-size", "The price of a large region", summary, chart)
}
