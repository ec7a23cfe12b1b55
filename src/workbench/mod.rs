//! The workbench: any recording, simulated or opened, through any analysis, as linked views.

mod scores;
pub mod sensor_views;
mod source_views;
#[cfg(target_arch = "wasm32")]
pub mod start;

use serde::{Deserialize, Serialize};

pub use scores::{Scores, visible_direction};

use crate::cache::Shared;
use crate::error::Result;
use crate::figures::{Output, Report};
use crate::inverse::{Lcmv, Method, Problem};
use crate::io::{Dataset, Selection};
use crate::lab::Lab;
use crate::scenario::{Head, Scenario};
use crate::signal::NamedCovariance;
use crate::units::to_mm;

/// What is being looked at. It changes figures, never results.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// Where the slices cross; the strongest point if not given.
    pub crosshair_mm: Option<[f64; 3]>,
    /// The highlighted channel; the strongest if not given.
    pub channel: Option<String>,
}

/// Data from a file, in place of the scenario's simulation.
pub struct Opened {
    pub dataset: Shared<Dataset>,
    pub covariance: Option<Shared<NamedCovariance>>,
    pub selection: Selection,
}

pub async fn problem<'a>(lab: &'a Lab, scenario: &Scenario, opened: Option<&Opened>) -> Result<Problem<'a>> {
    let Some(Opened { dataset, covariance, selection }) = opened else { return lab.simulated_problem(scenario).await };
    let recording = lab.load(dataset, covariance.as_ref(), selection)?;
    lab.problem(&recording, &scenario.analysis, &Head::usual_for(dataset)).await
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
        report = source_views::report(&problem, &estimate, view);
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
    if let Method::Lcmv(Lcmv { eigenspace: Some(subspace), .. }) | Method::Music(subspace) = &scenario.analysis.method {
        report.metric("signal_dimension", subspace.dimension(&*problem.covariance()?)? as f64);
    }
    report.reading("time_ms", problem.recording.clock.time_ms(problem.cursor));
    report.reading("points", estimate.space.len() as f64);
    report.notes = problem.recording.notes.iter().chain(&estimate.notes).cloned().collect();
    output.send(report);
    Ok(())
}
