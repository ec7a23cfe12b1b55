//! The workbench: any recording, simulated or opened, through any analysis, as linked views.

mod both_modalities;
mod compare;
#[cfg(any(test, target_arch = "wasm32"))]
#[cfg_attr(test, allow(dead_code, reason = "only the page plays it"))]
pub mod hidden;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod preview;
pub mod sweep;
pub mod sensor_views;
pub mod source_views;
#[cfg(target_arch = "wasm32")]
pub mod start;
mod view;

pub use view::View;

use crate::cache::Shared;
use crate::error::Result;
use crate::figures::{Output, Report};
use crate::forward::Head;
use crate::lab::metrics::prefix;
use crate::lab::{Lab, Problem};
use crate::recording::{Recording, Selection};
use crate::scenario::Scenario;
use crate::units::{from_mm, to_mm};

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

pub async fn run(
    lab: &Lab,
    scenario: &Scenario,
    opened: Option<&Opened>,
    view: &View,
    output: &Output<'_>,
) -> Result<()> {
    let analysis = &scenario.analysis;
    let problem = problem(lab, scenario, opened).await?;
    let (estimates, metrics) = lab.measure(&problem, analysis).await?;
    let mut report = Report { metrics, notes: problem.recording.notes.clone(), ..Report::default() };
    for (index, estimate) in estimates.iter().enumerate() {
        report.reading(prefix(index) + "elapsed_ms", estimate.elapsed_ms);
        report.notes.extend(estimate.notes.iter().cloned());
    }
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
