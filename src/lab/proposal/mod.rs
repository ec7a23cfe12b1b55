//! How to prepare and map a newly opened recording, with a reason for each step.

mod cleaning;
mod mapping;
mod timing;

use serde::Serialize;

use super::{Lab, Subject};
use crate::core::error::Result;
use crate::core::recording::{Condition, Recording, Selection};
use crate::lab::cache::Shared;
use crate::lab::scenario::Analysis;

const LEAST_TRIALS: usize = 5;
/// A shorter recording is too short to filter at 1 Hz.
const LEAST_FILTERED_S: f64 = 5.0;

/// Named as the setting that it changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ProposedStep"))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Bads,
    Band,
    Notch,
    Ica,
    Epochs,
    Reject,
    Baseline,
    Noise,
    Space,
    Method,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Advice {
    pub step: Step,
    /// A few words, in the imperative.
    pub action: String,
    pub reason: String,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Proposal {
    pub selection: Selection,
    pub analysis: Analysis,
    pub advice: Vec<Advice>,
    /// The channels that it adds to the selection's `bads`.
    pub found_bad: Vec<String>,
}

struct Adviser<'a> {
    lab: &'a Lab,
    subject: &'a Subject,
    recording: &'a Shared<Recording>,
    condition: &'a Condition,
    /// The steps that are the user's to decide.
    left: &'a [Step],
    so_far: Proposal,
}

impl Adviser<'_> {
    fn may(&self, step: Step) -> bool {
        !self.left.contains(&step)
    }

    fn advise(&mut self, step: Step, action: impl Into<String>, reason: impl Into<String>) {
        self.so_far.advice.push(Advice { step, action: action.into(), reason: reason.into() });
    }

    fn seconds(&self) -> f64 {
        self.condition.clock.n_samples as f64 / self.condition.clock.sfreq_hz
    }

    fn is_long_and_continuous(&self) -> bool {
        self.condition.name.is_none() && self.seconds() >= LEAST_FILTERED_S
    }
}

impl Lab {
    /// Adds to `selection` and `analysis` whatever they leave open, apart from the steps that are `left` to the user.
    pub async fn propose(
        &self,
        subject: &Subject,
        selection: Selection,
        analysis: Analysis,
        epoch_ms: [f64; 2],
        left: &[Step],
    ) -> Result<Proposal> {
        let recording = &subject.recording;
        let condition = recording.condition(selection.condition.as_deref())?;
        let selection = Selection { condition: condition.name.clone(), ..selection };
        let so_far = Proposal { selection, analysis, advice: vec![], found_bad: vec![] };
        let mut adviser = Adviser { lab: self, subject, recording, condition, left, so_far };
        let events = self.events(recording).await?;

        if adviser.may(Step::Bads) {
            adviser.bad_channels().await?;
        }
        adviser.filters(&events)?;
        if adviser.may(Step::Ica) && adviser.so_far.selection.ica.is_none() {
            adviser.artefacts().await?;
        }
        if adviser.may(Step::Epochs) && !adviser.is_locked_to_event() && adviser.has_times_of_an_epoch(epoch_ms) {
            adviser.epochs(&events, epoch_ms)?;
        }
        if !adviser.is_locked_to_event() {
            adviser.keep_to_one_run(&events);
            adviser.shorten()?;
        }
        adviser.times();
        adviser.check_noise().await?;
        if adviser.may(Step::Baseline) {
            adviser.offsets().await?;
        }
        if adviser.may(Step::Reject) && adviser.so_far.selection.reject.is_none() {
            adviser.rejection().await?;
        }
        if adviser.may(Step::Space) && adviser.so_far.analysis.head.as_ref().is_none_or(|head| head.needs_anatomy()) {
            adviser.space().await?;
        }
        if adviser.may(Step::Method) {
            adviser.method().await?;
        }
        Ok(adviser.so_far)
    }
}
