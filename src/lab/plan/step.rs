//! The steps of a plan, and what it says of each.

use serde::{Deserialize, Serialize};

/// One thing that a plan decides. They are in the order in which the data meet them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Step {
    /// Which average, or kind of trial.
    Condition,
    /// MEG, EEG or both.
    Channels,
    /// The part of a continuous recording that is read.
    Span,
    /// The channels that the user marked bad.
    Marked,
    /// Finding more bad channels.
    Bads,
    /// Bridging a stimulator's pulse.
    Pulse,
    /// Levelling the offsets of runs that are joined.
    Joins,
    /// The band-pass.
    Band,
    /// The notch at the mains.
    Notch,
    /// Removing independent components.
    Ica,
    /// Cutting epochs around an event.
    Epochs,
    /// Rejecting epochs by their peak-to-peak amplitude.
    Reject,
    /// Signal space separation.
    Sss,
    /// Subtracting a baseline.
    Baseline,
    /// Estimating the noise from the data.
    Noise,
    /// The head model.
    Head,
    /// The source space.
    Space,
    /// The times that covariances and mean maps are taken over.
    Window,
    /// The inverse method.
    Method,
    /// The moment that is mapped.
    Time,
    /// The control window of a contrast.
    Control,
    /// The regularisation of a beamformer, or of sLORETA.
    Loading,
}

impl Step {
    /// Those that can be left out.
    pub(crate) const OPTIONAL: [Self; 14] = [
        Self::Bads,
        Self::Pulse,
        Self::Joins,
        Self::Band,
        Self::Notch,
        Self::Ica,
        Self::Epochs,
        Self::Reject,
        Self::Sss,
        Self::Baseline,
        Self::Noise,
        Self::Space,
        Self::Window,
        Self::Method,
    ];

    pub(crate) fn is_optional(self) -> bool {
        Self::OPTIONAL.contains(&self)
    }

    /// The key of `data` or `analysis` that it sets.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Condition => "condition",
            Self::Channels => "channels",
            Self::Span => "span_ms",
            Self::Marked | Self::Bads => "bads",
            Self::Pulse => "pulse_ms",
            Self::Joins => "joins_ms",
            Self::Sss => "sss",
            Self::Band => "band_hz",
            Self::Notch => "notch_hz",
            Self::Ica => "ica",
            Self::Epochs => "epochs",
            Self::Reject => "reject",
            Self::Baseline => "baseline_ms",
            Self::Noise => "noise_window_ms",
            Self::Head => "head",
            Self::Space => "space",
            Self::Window => "window_ms",
            Self::Method | Self::Control | Self::Loading => "method",
            Self::Time => "time_ms",
        }
    }
}

/// Who made a choice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Chooser {
    /// The request did.
    User,
    /// The request left it open.
    Dipolab,
}

/// What a plan does at one step, and why.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Choice {
    /// The step.
    pub step: Step,
    /// A few words, in the imperative.
    pub action: String,
    /// Why Dipolab chose so. Of a step that is off, what stands in for it, if anything does.
    pub reason: String,
    /// Who chose.
    pub by: Chooser,
    /// If not, the user has switched the step off.
    pub is_on: bool,
}

/// A key of the request that changes nothing. Each front names it in its own way.
#[derive(Debug, Clone)]
pub struct Unused {
    /// Its path in `data` or `analysis`.
    pub key: String,
    pub why: &'static str,
}
