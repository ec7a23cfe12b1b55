//! Runs the relative phase from 0° to 180° and measures the reconstructed waveform of source 1 (Figs. 3 and 4).

use super::connectivity::{Lags, lag_figure};
use super::measures::{PHASES_DEG, phase_axis, reconstruct};
use super::settings::{self, Settings, Variant};
use crate::error::Result;
use crate::figures::{Figure, Output, Report, traces};
use crate::head::Region;
use crate::lab::fast::lcmv;
use crate::lab::fast::lcmv::LcmvFilters;
use crate::lab::scores::ToneScore;
use crate::lab::{Lab, Stage};
use crate::plot::{Axis, Chart, Ink, Layer, Shape};

const AUTOMATIC: Stage = Stage::new("Searching at each phase", 2);
const RADII_MM: [f64; 9] = [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0];

/// What one relative phase gives.
struct Trial {
    fixed: Vec<ToneScore>,
    /// The phase error with a ball of each radius suppressed around source 2; `None` where it reaches source 1.
    by_radius: Vec<Option<f64>>,
    lags: Lags,
}

async fn trial(lab: &Lab, settings: &Settings) -> Result<Trial> {
    let problem = settings::problem(lab, &settings.scenario()).await?;
    let measure = |filters: &LcmvFilters| reconstruct(&problem, filters, 0, settings.frequency());
    let mut filters = vec![];
    for variant in Variant::FIXED {
        filters.push(lcmv::filters(&problem, &settings.lcmv(variant)).await?);
    }
    let position_mm = settings.head_position_mm(1);
    let first = &problem.recording.truth[0].position;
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

async fn automatic_trial(lab: &Lab, settings: &Settings) -> Result<ToneScore> {
    let problem = settings::problem(lab, &settings.scenario()).await?;
    Ok(reconstruct(&problem, &lcmv::filters(&problem, &settings.lcmv(Variant::Auto)).await?, 0, settings.frequency()))
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let key = settings.at_phase(0.0);
    let phases = PHASES_DEG.map(|phase_deg| settings.at_phase(phase_deg));
    let trials =
        lab.sweep(Stage::new("Sweeping the phase", 2), &key, &phases, async |own| trial(lab, own).await).await?;
    let mut curves: Vec<(Variant, Vec<&ToneScore>)> = Variant::FIXED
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
    if lab.cache.known::<Vec<ToneScore>>(AUTOMATIC.shelf(), &key).is_none() {
        report.figures.extend(distortion_figures(&curves, settings));
    }
    output.send(report);

    let automatic = lab.sweep(AUTOMATIC, &key, &phases, async |own| automatic_trial(lab, own).await).await?;
    curves.push((Variant::Auto, automatic.iter().collect()));
    output.send(Report::of(distortion_figures(&curves, settings)));
    Ok(())
}

fn worst_phase_error(curve: &[&ToneScore]) -> f64 {
    curve.iter().map(|found| found.phase_error_deg.abs()).fold(0.0, f64::max)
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
