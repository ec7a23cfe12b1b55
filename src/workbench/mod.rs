//! The workbench: any recording, simulated or opened, through any analysis, as linked views.

mod both_modalities;
mod compare;
#[cfg(any(test, target_arch = "wasm32"))]
#[cfg_attr(test, allow(dead_code, reason = "only the page plays it"))]
pub mod hidden;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod preview;
mod scores;
pub mod sweep;
pub mod sensor_views;
pub mod source_views;
#[cfg(target_arch = "wasm32")]
pub mod start;

use serde::{Deserialize, Serialize};

pub use scores::{Scores, estimated_waveform, loudest_channel, visible_direction};

use crate::cache::Shared;
use crate::error::Result;
use crate::figures::{Output, Report};
use crate::forward::Head;
use crate::lab::{Lab, Problem, Solution};
use crate::recording::{Recording, Selection};
use crate::scenario::{Analysis, Scenario};
use crate::units::{from_mm, to_mm};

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
    pub recording: Shared<Recording>,
    pub selection: Selection,
}

pub async fn problem<'a>(lab: &'a Lab, scenario: &Scenario, opened: Option<&Opened>) -> Result<Problem<'a>> {
    let Some(Opened { recording, selection }) = opened else { return lab.simulated_problem(scenario).await };
    let recording = lab.load(recording, selection).await?;
    lab.problem(&recording, &scenario.analysis, &Head::usual_for(&recording.sensors)).await
}

/// The estimate of each of the analysis's methods, and their metrics. Those of the second method on start with
/// `method_2_` and so on.
async fn measure(lab: &Lab, problem: &Problem<'_>, analysis: &Analysis) -> Result<(Vec<Shared<Solution>>, Report)> {
    let (mut estimates, mut report) = (vec![], Report::default());
    for (number, method) in (1..).zip([&analysis.method].into_iter().chain(&analysis.compare_with)) {
        let estimate = lab.estimate(problem, method).await?;
        let prefix = if number == 1 { String::new() } else { format!("method_{number}_") };
        scores::all(problem, method, &estimate)
            .await?
            .into_iter()
            .for_each(|(key, value)| report.metric(format!("{prefix}{key}"), value));
        report.reading(format!("{prefix}elapsed_ms"), estimate.elapsed_ms);
        report.notes.extend(estimate.notes.iter().cloned());
        estimates.push(estimate);
    }
    report.metric("rank", problem.whitener.rank() as f64);
    if let Some(correlation) = scores::sensor_correlation(problem) {
        report.metric("sensor_correlation", correlation);
    }
    report.notes.splice(..0, problem.recording.notes.iter().cloned());
    Ok((estimates, report))
}

pub async fn run(
    lab: &Lab,
    scenario: &Scenario,
    opened: Option<&Opened>,
    view: &View,
    output: &Output<'_>,
) -> Result<()> {
    let (problem, analysis) = (problem(lab, scenario, opened).await?, &scenario.analysis);
    let (estimates, mut report) = measure(lab, &problem, analysis).await?;
    if output.wants_figures {
        report.merge(source_views::report(lab, &problem, &estimates[0], view).await?);
        if let (Some(&through), 2..) = (report.positions_mm.get("crosshair"), estimates.len()) {
            report.merge(compare::report(lab, &problem, &estimates, &from_mm(through)).await?);
        }
        report.figures.extend(sensor_views::figures(&problem, analysis, view)?);
    }
    report.positions_mm.insert("center".into(), to_mm(&problem.scanner.space.center));
    report.reading("time_ms", problem.time_ms());
    output.send(report);
    if view.both_modalities && opened.is_none() {
        output.send(both_modalities::report(lab, &problem, &scenario.simulation).await?);
    }
    Ok(())
}
