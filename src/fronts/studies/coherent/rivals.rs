//! The paper says that PCA, ICA and MUSIC cannot part coherent sources: two of them make one pattern, which no one
//! dipole has.

use super::maps::PLANE;
use super::settings::Settings;
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::inverse::methods::ica::Ica;
use crate::core::inverse::methods::music::Music;
use crate::core::math::Vec3;
use crate::fronts::figures::slice::power_scale;
use crate::fronts::figures::{Figure, Report};
use crate::lab::scores::{matched_error_mm, matched_peaks, positions};
use crate::lab::{Lab, Problem, Solution};

const NAMES: [(&str, &str); 3] =
    [("pca", "PCA, then a dipole scan"), ("ica", "ICA, then dipole scans"), ("music", "MUSIC")];

/// ICA and MUSIC are told that there are two sources.
async fn maps(problem: &Problem<'_>) -> Result<[Solution; 3]> {
    let dimension = Some(2);
    let principal = problem.average_covariance()?.eigen.vectors.column(0).into_owned();
    Ok([
        problem.scan_for(&principal).await?,
        problem.solve(&Method::Ica(Ica { dimension })).await?,
        problem.solve(&Method::Music(Music { dimension })).await?,
    ])
}

/// The map through its strongest point, with its two strongest peaks.
pub fn figure(id: &str, title: &str, problem: &Problem<'_>, map: &Solution) -> Figure {
    let (space, truth) = (&map.space, &problem.recording.origin.truth);
    let sources = positions(truth);
    let peaks: Vec<Vec3> = matched_peaks(map, &sources).into_iter().flatten().map(|peak| space.points[peak]).collect();
    let summary = match peaks.len() {
        2 => format!("Its two strongest peaks miss by up to {:.0} mm.", matched_error_mm(map, &sources)),
        _ => "It has one peak for two sources.".into(),
    };
    // The grid is a thin slab, so each column shows its strongest point.
    let column = |point: &Vec3| {
        space
            .points
            .iter()
            .zip(&map.values)
            .filter(|(other, _)| other.xy() == point.xy())
            .map(|(_, value)| *value)
            .fold(0.0, f64::max)
    };
    let values: Vec<f64> = space.points.iter().map(column).collect();
    let chart = PLANE.map(space, &values, &space.points[0], power_scale(&map.quantity.label(), &values));
    Figure::new(
        format!("map-{id}"),
        title,
        format!("{summary} All slices at once."),
        chart.with(PLANE.sources(truth)).with([PLANE.peaks(&peaks)]),
    )
}

/// The metrics are with the sources in phase; the figures follow the phase that is set.
pub async fn report(lab: &Lab, settings: &Settings) -> Result<Report> {
    let mut report = Report::default();
    lab.host.reached("Trying other methods", 0.0).await?;
    let in_phase = lab.simulated_problem(&settings.at_phase(0.0).scenario()).await?;
    let mut found = maps(&in_phase).await?;
    for ((key, _), map) in NAMES.iter().zip(&found) {
        report.metric(format!("error_{key}_mm"), matched_error_mm(map, &positions(&in_phase.recording.origin.truth)));
    }
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    if settings.phase_deg != 0.0 {
        found = maps(&problem).await?;
    }
    report.figures.extend(NAMES.iter().zip(&found).map(|((key, title), map)| figure(key, title, &problem, map)));
    Ok(report)
}
