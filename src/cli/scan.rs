//! `dipolab scan` and `dipolab fit`.

use std::path::Path;

use serde_json::json;

use super::arguments::{Fit, Scan, SpaceName};
use super::options::{DataOptions, HeadOptions};
use super::{files, ignored, results, terminal};
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::forward::Space;
use crate::inverse::methods::dipole::Dipole;
use crate::inverse::{Method, Search};
use crate::lab::fast::dipoles;
use crate::lab::findings::{self, Findings};
use crate::lab::proposal::Step;
use crate::lab::{Lab, Problem, clarity};
use crate::recording::{Recording, Selection};
use crate::scenario::{Analysis, Scenario};
use crate::sensors::Modality;
use crate::sss::Sss;

/// A recording, and what the options say of it.
struct Job {
    opened: Shared<Recording>,
    selection: Selection,
    analysis: Analysis,
}

impl Job {
    /// `analysis` gives the source space and the method.
    fn new(file: &Path, data: &DataOptions, head: &HeadOptions, analysis: Analysis) -> Result<Self> {
        let opened = files::to_analyse(file, data, head)?;
        let mut selection = data.selection();
        selection.channels = selection.channels.or(head.shells.is_some().then_some(Modality::Eeg));
        let sensors = opened.info.sensors(selection.channels)?.1;
        let analysis = Analysis {
            head: head.head_for(&opened.info, &sensors, opened.surfaces.as_deref())?,
            sss: data.sss.map(|[inner_order, outer_order]| Sss { inner_order, outer_order, ..Sss::default() }),
            baseline_ms: data.baseline,
            window_ms: data.window,
            time_ms: data.time,
            ..analysis
        };
        Ok(Self { opened, selection, analysis })
    }

    /// A long file is read only where it is needed.
    fn narrowed(mut self) -> Result<Self> {
        if self.selection.epochs.is_none() {
            let clock = &self.opened.condition(self.selection.condition.as_deref())?.clock;
            self.selection.span_ms = self.analysis.needed_span(clock)?;
        }
        Ok(self)
    }

    async fn problem<'a>(&self, lab: &'a Lab) -> Result<Problem<'a>> {
        lab.problem(&lab.load(&self.opened, &self.selection).await?, &self.analysis, None).await
    }

    fn scenario(&self) -> Scenario {
        let data = Selection { needs: self.opened.companions().collect(), ..self.selection.clone() };
        Scenario { data: Some(data), analysis: self.analysis.clone(), ..Scenario::default() }
    }
}

/// Opens `file` and whitens it. `analysis` gives the source space and the method.
pub async fn open<'a>(
    lab: &'a Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    analysis: Analysis,
) -> Result<Problem<'a>> {
    data.require_event(data.event.is_some())?;
    let problem = Job::new(file, data, head, analysis)?.narrowed()?.problem(lab).await?;
    terminal::warn(&problem.notes());
    Ok(problem)
}

fn space(arguments: &Scan) -> Space {
    let step_mm = arguments.grid.unwrap_or(5.0);
    match arguments.space.unwrap_or(SpaceName::Ball) {
        SpaceName::Ball => Space::Ball { step_mm, radius_mm: arguments.radius.unwrap_or(80.0) },
        SpaceName::Brain => Space::Brain { step_mm },
        SpaceName::Cortex => Space::Cortex { fine: false },
        SpaceName::FineCortex => Space::Cortex { fine: true },
    }
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let Scan { data, auto, .. } = arguments;
    let named = arguments.method.named()?;
    let search = arguments.levels.map(|levels| Search { levels, ..Search::default() });
    let analysis = Analysis { space: space(arguments), search, ..Analysis::default() };
    if let Some(method) = named.as_ref().filter(|own| !auto && !own.abilities().maps_window && data.time.is_none()) {
        let message = format!("A {} looks at one moment. Add --time MS.", method.label().to_lowercase());
        return Err(Error::setting("time_ms", message));
    }

    let mut job = Job::new(&arguments.file, data, &arguments.head, analysis)?;
    let mut advice = vec![];
    if *auto {
        let has_space = arguments.space.is_some() || arguments.radius.is_some();
        let given = [has_space.then_some(Step::Space), named.is_some().then_some(Step::Method)];
        let left: Vec<Step> = arguments.without.iter().copied().chain(given.into_iter().flatten()).collect();
        let proposal = lab.propose(&job.opened, job.selection, job.analysis, data.epoch_ms(), &left).await?;
        (job.selection, job.analysis, advice) = (proposal.selection, proposal.analysis, proposal.advice);
    }
    data.require_event(job.selection.epochs.is_some())?;
    if let Some(method) = named {
        // A beamformer's map stays that of the window that its covariance is from.
        let can = method.abilities();
        job.analysis.instant = data.time.is_some() && can.maps_instant && !can.uses_trials;
        job.analysis.method = method;
    }
    job.analysis.method = arguments.method.adjusted(job.analysis.method, job.analysis.baseline_ms)?;
    let job = if *auto { job } else { job.narrowed()? };

    let method = &job.analysis.method;
    let problem = job.problem(lab).await?;
    let estimate = lab.estimate(&problem, method).await?;
    let mut findings = Findings::new(lab, &problem, &estimate, method).await?;
    findings.notes.extend(ignored::by_scan(arguments, &job.analysis, &problem));
    terminal::warn(&findings.notes);
    if let Some(path) = &arguments.map {
        results::write_map(path, &problem, &estimate)?;
    }
    let mut printed = results::to_print(findings);
    if *auto {
        printed["proposed"] = json!(advice);
        printed["scenario"] = json!(job.scenario());
    }
    Ok(format!("{printed:#}"))
}

pub async fn fit(lab: &Lab, arguments: &Fit) -> Result<String> {
    if arguments.data.time.is_none() {
        return Err(Error::setting("time_ms", "A dipole is fitted at one moment. Add --time MS."));
    }
    let method = Method::Dipole(Dipole {});
    let analysis = Analysis { space: Space::FIT_GUESSES, method: method.clone(), ..Analysis::default() };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis.clone()).await?;
    let dipole = dipoles::fit(&problem, &problem.pattern()?).await?;
    let mut result = json!(findings::Dipole::of(&dipole, lab.registration(&problem).await?.as_deref()));
    result["time_ms"] = json!(findings::thousandths(problem.time_ms()));
    result["frame"] = json!(problem.recording.sensors.frame);
    let clear = clarity::is_clear_at(&problem, &problem.scanner.model.site(&dipole.position), &method).await?;
    let mut notes = ignored::by_all(&arguments.data, &arguments.head, &analysis, &problem);
    notes.extend((!clear).then(|| clarity::note(&problem)));
    notes.extend(clarity::note_on_fit(&problem, &dipole)?);
    terminal::warn(&notes);
    result["clear"] = json!(clear);
    result["notes"] = json!([problem.notes(), notes].concat());
    Ok(format!("{result:#}"))
}
