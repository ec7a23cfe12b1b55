//! The workbench: any recording, simulated or opened, through any analysis, as linked views.

mod both_modalities;
mod scores;
pub mod sensor_views;
pub mod source_views;
#[cfg(target_arch = "wasm32")]
pub mod start;

use serde::{Deserialize, Serialize};

pub use scores::{Scores, estimated_waveform, loudest_channel, visible_direction};

use crate::error::Result;
use crate::figures::{Output, Report};
use crate::inverse::Problem;
use crate::io::{Files, Selection};
use crate::lab::Lab;
use crate::scenario::{Head, Scenario};
use crate::units::{NAM, to_mm};

/// What is being looked at. It changes figures, never results.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// Where the slices cross; the strongest point if not given.
    pub crosshair_mm: Option<[f64; 3]>,
    /// The highlighted channel; the strongest if not given.
    pub channel: Option<String>,
    /// Whether the cortex is shown inflated.
    pub inflated: bool,
    /// Whether to show the simulated sources as both MEG and EEG see them.
    pub both_modalities: bool,
}

/// Data from a file, in place of the scenario's simulation.
pub struct Opened {
    pub files: Files,
    pub selection: Selection,
}

pub async fn problem<'a>(lab: &'a Lab, scenario: &Scenario, opened: Option<&Opened>) -> Result<Problem<'a>> {
    let Some(Opened { files, selection }) = opened else { return lab.simulated_problem(scenario).await };
    let recording = lab.load(files, selection)?;
    lab.problem(&recording, &scenario.analysis, &Head::usual_for(&files.recording.dataset()?.info, &recording.sensors))
        .await
}

pub async fn run(
    lab: &Lab,
    scenario: &Scenario,
    opened: Option<&Opened>,
    view: &View,
    output: &Output<'_>,
) -> Result<()> {
    let problem = problem(lab, scenario, opened).await?;
    let estimate = lab.estimate(&problem, &scenario.analysis.method).await?;

    let mut report = Report::default();
    if output.wants_figures {
        report = source_views::report(lab, &problem, &estimate, view).await?;
        report.figures.extend(sensor_views::figures(&problem, &scenario.analysis, view)?);
    }
    let peak = estimate.strongest();
    for (axis, value) in ["x", "y", "z"].into_iter().zip(to_mm(&estimate.space.points[peak])) {
        report.metric(format!("peak_{axis}_mm"), value);
    }
    report.metric("peak_value", estimate.values[peak]);
    report.metric("rank", problem.whitener.rank() as f64);
    if let Some(scores) = Scores::of(&problem, &estimate, &problem.recording.truth) {
        report.metrics.extend(scores.named().map(|(key, value)| (key.into(), value)));
    }
    if let Some(subspace) = scenario.analysis.method.subspace() {
        report.metric("signal_dimension", subspace.dimension(&*problem.covariance()?)? as f64);
    }
    if let [dipole] = estimate.dipoles[..] {
        ["x", "y", "z"]
            .into_iter()
            .zip(to_mm(&dipole.position))
            .for_each(|(axis, value)| report.metric(format!("fit_{axis}_mm"), value));
        report.metric("fit_amplitude_nam", dipole.moment.norm() / NAM);
        report.metric("fit_gof_percent", dipole.gof_percent);
    }
    report.positions_mm.insert("center".into(), to_mm(&estimate.space.center));
    report.reading("time_ms", problem.recording.clock.time_ms(problem.cursor));
    report.reading("points", estimate.space.len() as f64);
    report.notes = problem.recording.notes.iter().chain(&estimate.notes).cloned().collect();
    output.send(report);
    if view.both_modalities && opened.is_none() {
        output.send(both_modalities::report(lab, &problem, &scenario.simulation).await?);
    }
    Ok(())
}
