//! `dipolab scan` and `dipolab fit`.

use std::path::Path;

use serde_json::json;

use super::arguments::{Fit, Scan, SpaceName};
use super::options::{DataOptions, HeadOptions};
use super::{files, results, terminal};
use crate::error::{Error, Result};
use crate::forward::Space;
use crate::inverse::methods::dipole::Dipole;
use crate::inverse::{Method, Search};
use crate::lab::fast::dipoles;
use crate::lab::findings::{self, Findings};
use crate::lab::{Lab, Problem};
use crate::scenario::Analysis;
use crate::sensors::Modality;
use crate::sss::Sss;

/// Opens `file` and whitens it. `analysis` gives the source space and the method.
pub async fn open<'a>(
    lab: &'a Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    analysis: Analysis,
) -> Result<Problem<'a>> {
    let opened = files::with_companions(file, data.cov.as_deref(), data.sensors.as_deref(), head)?;
    let sss = data.sss.map(|[inner_order, outer_order]| Sss { inner_order, outer_order, ..Sss::default() });
    let analysis = Analysis { sss, baseline_ms: data.baseline, window_ms: data.window, time_ms: data.time, ..analysis };
    let mut selection = data.selection();
    selection.channels = selection.channels.or(head.shells.is_some().then_some(Modality::Eeg));
    // A long file is read only where it is needed.
    if selection.epochs.is_none() {
        selection.span_ms = analysis.needed_span(&opened.condition(data.condition.as_deref())?.clock)?;
    }
    let recording = lab.load(&opened, &selection).await?;
    let head = head.head_for(&opened.info, &recording.sensors, opened.surfaces.as_deref())?;
    let problem = lab.problem(&recording, &analysis, head.as_ref()).await?;
    terminal::warn(&problem.notes());
    Ok(problem)
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let space = match arguments.space {
        SpaceName::Ball => Space::Ball { step_mm: arguments.grid, radius_mm: arguments.radius },
        SpaceName::Brain => Space::Brain { step_mm: arguments.grid },
        SpaceName::Cortex => Space::Cortex { fine: false },
        SpaceName::FineCortex => Space::Cortex { fine: true },
    };
    let method = arguments.method.method(arguments.data.baseline)?;
    let can = method.abilities();
    if !can.maps_window && arguments.data.time.is_none() {
        let message = format!("A {} looks at one moment. Add --time MS.", method.label().to_lowercase());
        return Err(Error::setting("time_ms", message));
    }
    let analysis = Analysis {
        space,
        search: arguments.levels.map(|levels| Search { levels, ..Search::default() }),
        // A beamformer's map stays that of the window that its covariance is from.
        instant: arguments.data.time.is_some() && can.maps_instant && !can.uses_trials,
        method: method.clone(),
        ..Analysis::default()
    };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let estimate = lab.estimate(&problem, &method).await?;
    terminal::warn(&estimate.notes);
    if let Some(path) = &arguments.map {
        results::write_map(path, &problem, &estimate)?;
    }
    Ok(format!("{:#}", results::to_print(Findings::new(&problem, &estimate))))
}

pub async fn fit(lab: &Lab, arguments: &Fit) -> Result<String> {
    if arguments.data.time.is_none() {
        return Err(Error::setting("time_ms", "A dipole is fitted at one moment. Add --time MS."));
    }
    let analysis = Analysis { space: Space::FIT_GUESSES, method: Method::Dipole(Dipole {}), ..Analysis::default() };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let dipole = dipoles::fit(&problem, &problem.pattern()?).await?;
    let mut result = json!(findings::Dipole::of(&dipole));
    result["time_ms"] = json!(findings::thousandths(problem.time_ms()));
    result["frame"] = json!(problem.recording.sensors.frame);
    result["notes"] = json!(problem.notes());
    Ok(format!("{result:#}"))
}
