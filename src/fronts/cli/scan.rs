//! `dipolab scan`, and how the commands like it open their data.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::{Mapping, Scan, SpaceName};
use super::options::{DataOptions, HeadOptions};
use super::{files, ignored, results, terminal};
use crate::core::error::{Error, Result};
use crate::core::forward::Space;
use crate::core::inverse::methods::dics::Dics;
use crate::core::inverse::{Method, Search};
use crate::core::recording::Selection;
use crate::core::sensors::Modality;
use crate::core::settings::parse_text;
use crate::core::sss::Sss;
use crate::lab::cache::Shared;
use crate::lab::findings::Findings;
use crate::lab::proposal::Step;
use crate::lab::scenario::{Analysis, Explore, Scenario};
use crate::lab::{Lab, Problem, Solution, Subject};

/// A recording, and what the options say of it.
struct Job {
    opened: Subject,
    selection: Selection,
    analysis: Analysis,
}

impl Job {
    /// `analysis` gives the source space and the method.
    fn new(file: &Path, data: &DataOptions, head: &HeadOptions, analysis: Analysis) -> Result<Self> {
        let opened = files::to_analyse(file, data, head)?;
        let mut selection = data.selection();
        selection.channels = selection.channels.or(head.shells.is_some().then_some(Modality::Eeg));
        let sensors = opened.recording.info.sensors(selection.channels)?.1;
        let analysis = Analysis {
            head: head.head_for(&opened.recording.info, &sensors, &opened.anatomy)?,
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
            let clock = &self.opened.recording.condition(self.selection.condition.as_deref())?.clock;
            self.selection.span_ms = self.analysis.needed_span(clock)?;
        }
        Ok(self)
    }

    async fn problem<'a>(&self, lab: &'a Lab) -> Result<Problem<'a>> {
        lab.opened_problem(&self.opened, &self.selection, &self.analysis).await
    }

    fn scenario(&self) -> Scenario {
        let data = Selection { needs: self.opened.companions.clone(), ..self.selection.clone() };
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

fn space(arguments: &Mapping) -> Space {
    let step_mm = arguments.grid.unwrap_or(5.0);
    match arguments.space.unwrap_or(SpaceName::Ball) {
        SpaceName::Ball => Space::Ball { step_mm, radius_mm: arguments.radius.unwrap_or(80.0) },
        SpaceName::Brain => Space::Brain { step_mm },
        SpaceName::Cortex => Space::Cortex { fine: false },
        SpaceName::FineCortex => Space::Cortex { fine: true },
    }
}

/// A recording with its estimate.
pub struct Mapped<'a> {
    pub problem: Problem<'a>,
    solution: Shared<Solution>,
    method: Method,
    pub findings: Findings,
    /// What `--auto` prints.
    proposal: Option<(Value, Scenario)>,
}

pub async fn map<'a>(lab: &'a Lab, arguments: &Mapping, explore: Option<Explore>) -> Result<Mapped<'a>> {
    let Mapping { data, auto, .. } = arguments;
    let named = arguments.method.named()?;
    let search = arguments.levels.map(|levels| Search { levels, ..Search::default() });
    let analysis = Analysis { space: space(arguments), search, explore, ..Analysis::default() };
    let needs_time = !auto && data.time.is_none() && !matches!(analysis.explore, Some(Explore::Series { .. }));
    if let Some(method) = named.as_ref().filter(|own| needs_time && !own.abilities().maps_window) {
        let message = format!("A {} looks at one moment. Add --time MS.", method.label().to_lowercase());
        return Err(Error::setting("time_ms", message));
    }
    let mut job = Job::new(&arguments.file, data, &arguments.head, analysis)?;
    let mut advice = vec![];
    if *auto {
        let has_space = arguments.space.is_some() || arguments.radius.is_some();
        let given = [has_space.then_some(Step::Space), named.is_some().then_some(Step::Method)];
        let left: Vec<Step> = arguments.without.iter().copied().chain(given.into_iter().flatten()).collect();
        if let Some(Method::Dics(settings)) = named {
            job.analysis.method = Method::Dics(Dics {
                frequencies_hz: arguments.method.frequencies.unwrap_or(settings.frequencies_hz),
                ..settings
            });
        }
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
    job.analysis.method = arguments.method.adjusted(job.analysis.method)?;
    let job = if *auto { job } else { job.narrowed()? };

    let problem = job.problem(lab).await?;
    let solution = lab.estimate(&problem, &job.analysis.method).await?;
    let mut findings = Findings::new(lab, &problem, &solution, &job.analysis).await?;
    findings.notes.extend(ignored::by_scan(arguments, &job.analysis, &problem));
    terminal::warn(&findings.notes);
    Ok(Mapped {
        problem,
        solution,
        findings,
        proposal: auto.then(|| (json!(advice), job.scenario())),
        method: job.analysis.method,
    })
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let film = results::film_asked(&arguments.film)?;
    let explore = arguments.explore.as_deref().map(parse_text).transpose()?;
    let Mapped { problem, solution, findings, proposal, method } =
        map(lab, &arguments.mapping, explore.or(film)).await?;
    let _timed = lab.cache.stopwatch.stage("writing");
    if let Some(path) = &arguments.map {
        results::write_map(path, &problem, &solution)?;
    }
    results::write_film(lab, &arguments.film, &problem, &solution, &method).await?;
    let mut printed = results::to_print(findings);
    if let Some((advice, scenario)) = proposal {
        printed["proposed"] = advice;
        printed["scenario"] = json!(scenario);
    }
    Ok(format!("{printed:#}"))
}
