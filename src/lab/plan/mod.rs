//! From a recording, its anatomy and a request to a [`Plan`]. Every choice that a user leaves open is made here, for
//! every front. docs/preparing.md has the rules.

mod cleaning;
mod mapping;
mod request;
mod step;
mod timing;
mod unused;
mod wording;

use std::collections::BTreeMap;

use serde::Serialize;

pub use self::request::{AnalysisRequest, DataRequest, Request};
pub use self::step::{Choice, Chooser, Step, Unused};
use super::cache::Shared;
use super::scenario::{Analysis, Scenario};
use super::{Lab, Problem, Subject};
use crate::core::error::{Error, Result};
use crate::core::recording::{Condition, Recording, Selection};

const LEAST_TRIALS: usize = 5;
/// A shorter recording is too short to filter at 1 Hz.
const LEAST_FILTERED_S: f64 = 5.0;

/// Every choice of one analysis.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Plan {
    pub selection: Selection,
    pub analysis: Analysis,
    /// In the order of their steps.
    pub choices: Vec<Choice>,
    /// Those among the selection's `bads` that the user did not name.
    pub found_bad: Vec<String>,
    #[serde(skip)]
    pub unused: Vec<Unused>,
    #[serde(skip)]
    pub notes: Vec<String>,
}

impl Plan {
    /// `name_of` gives a key of the request as the user wrote it.
    pub fn notes_on_unused(&self, name_of: fn(&str) -> String) -> impl Iterator<Item = String> {
        self.unused.iter().map(move |Unused { key, why }| format!("{} is not used: {why}.", name_of(key)))
    }

    /// It repeats the run on the same files.
    pub fn scenario(&self) -> Scenario {
        Scenario { data: Some(self.selection.clone()), analysis: self.analysis.clone(), ..Scenario::default() }
    }
}

const MOST_MISWIRED: usize = 3;

/// A plan on its way.
struct Planner<'a> {
    lab: &'a Lab,
    subject: &'a Subject,
    recording: &'a Shared<Recording>,
    condition: &'a Condition,
    request: &'a Request,
    selection: Selection,
    analysis: Analysis,
    /// For each step that was chosen here.
    reasons: BTreeMap<Step, String>,
    found_bad: Vec<String>,
    /// Such as "blinks", for the independent components that were found to remove.
    artefacts: Vec<&'static str>,
    /// Whether the times before the event hold a part of the response.
    responds_early: bool,
    unused: Vec<Unused>,
    notes: Vec<String>,
}

impl<'a> Planner<'a> {
    /// With what the request says, and the choices that no analysis can do without.
    fn new(lab: &'a Lab, subject: &'a Subject, request: &'a Request) -> Result<Self> {
        let recording = &subject.recording;
        let (mut selection, analysis, _) =
            request.settings(&recording.info, recording.usual_modality(), &subject.anatomy)?;

        let condition = recording.condition(selection.condition.as_deref())?;
        let count = recording.conditions.len();
        let of_first = condition.name.as_ref().filter(|_| count > 1 && selection.condition.is_none());
        let mut notes =
            Vec::from_iter(of_first.map(|name| format!("Of the {count} conditions, the first is used: \"{name}\".")));
        selection.condition.clone_from(&condition.name);

        if let Some(missing) = selection.needs.iter().find(|kind| !subject.companions.contains(kind)) {
            let message = format!(
                "The scenario was made with {}. Add that file, or take it out of `data.needs`.",
                missing.name()
            );
            return Err(Error::setting("needs", message));
        }
        let unlisted =
            subject.companions.iter().filter(|kind| request.gives("needs") && !selection.needs.contains(kind));
        notes.extend(unlisted.map(|kind| {
            format!("The scenario's `data.needs` does not list {}. With that file, the result may be another than when it was saved.", kind.name())
        }));
        selection.needs.clone_from(&subject.companions);

        let (reasons, found_bad, artefacts, unused) = Default::default();
        Ok(Self {
            lab,
            subject,
            recording,
            condition,
            request,
            selection,
            analysis,
            reasons,
            found_bad,
            artefacts,
            responds_early: false,
            unused,
            notes,
        })
    }

    fn may(&self, step: Step) -> bool {
        self.request.leaves_open(step)
    }

    fn chose(&mut self, step: Step, reason: impl Into<String>) {
        self.reasons.insert(step, reason.into());
    }

    fn is_long_and_continuous(&self) -> bool {
        let clock = &self.condition.clock;
        self.condition.name.is_none() && clock.n_samples as f64 / clock.sfreq_hz >= LEAST_FILTERED_S
    }

    /// What needs no samples comes first, so that a plan that fails on them still has its times. It stops at a
    /// miswired channel, if it `seeks_miswired`, and gives its name.
    async fn choose(&mut self, seeks_miswired: bool) -> Result<Option<String>> {
        self.amplitude();
        self.band();
        self.epochs().await?;
        self.instant();
        self.span().await?;
        self.baseline_and_window();
        self.joins().await?;
        self.pulse().await?;
        self.bad_channels().await?;
        self.notch().await?;
        self.ica().await?;
        self.early_response().await?;
        self.noise().await?;
        self.channels_bad_here().await?;
        self.offsets().await?;
        self.rejection().await?;
        self.shielding().await?;
        self.space().await?;
        if seeks_miswired && let Some(name) = self.miswired().await? {
            return Ok(Some(name));
        }
        self.time().await?;
        self.method().await?;
        self.control().await?;
        self.loading().await?;
        self.apply_method_settings().map(|()| None)
    }

    fn finish(mut self) -> Plan {
        self.find_unused();
        let choices = self.choices();
        let Self { selection, analysis, found_bad, unused, notes, .. } = self;
        Plan { selection, analysis, choices, found_bad, unused, notes }
    }
}

impl Lab {
    pub async fn plan(&self, subject: &Subject, request: &Request) -> Result<Plan> {
        let (plan, outcome) = self.plan_as_far_as_possible(subject, request).await?;
        outcome.map(|()| plan)
    }

    /// For a front that shows the settings beside an error, so that the user can mend them.
    pub async fn plan_as_far_as_possible(&self, subject: &Subject, request: &Request) -> Result<(Plan, Result<()>)> {
        let mut miswired = vec![];
        // Every step after the channels depends on them, so one that is found late starts the plan again.
        loop {
            let mut planner = Planner::new(self, subject, request)?;
            planner.leave_out_miswired(&miswired);
            match planner.choose(miswired.len() < MOST_MISWIRED).await {
                Ok(Some(name)) => miswired.push(name),
                outcome => return Ok((planner.finish(), outcome.map(|_| ()))),
            }
        }
    }

    pub async fn planned_problem(&self, subject: &Subject, plan: &Plan) -> Result<Problem<'_>> {
        let mut problem = self.recorded_problem(subject, &plan.selection, &plan.analysis).await?;
        problem.notes_on_setup.prepend(plan.notes.iter().cloned().collect());
        Ok(problem)
    }

    /// The scenario's analysis of the subject's recording, or without one of its own simulation.
    pub async fn problem_of(&self, scenario: &Scenario, subject: Option<&Subject>) -> Result<Problem<'_>> {
        let Some(subject) = subject else { return self.simulated_problem(scenario).await };
        self.planned_problem(subject, &self.plan(subject, &Request::repeating(scenario)).await?).await
    }
}
