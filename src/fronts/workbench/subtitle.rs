//! The line under a figure's title: which method, which data, and when.

use crate::core::inverse::{Axis, Method};
use crate::core::sensors::Modality;
use crate::fronts::figures::rounded;
use crate::lab::{Problem, Solution};

/// Such as "Simulated MEG" or "EEG, “Left auditory”".
pub fn data(problem: &Problem<'_>) -> String {
    let recording = &problem.recording;
    let modality = match recording.sensors.modality() {
        Modality::Meg => "MEG",
        Modality::Eeg => "EEG",
        Modality::Both => "MEG and EEG",
    };
    match recording.condition() {
        Some(name) => format!("{modality}, “{name}”"),
        None if recording.is_opened() => format!("Recorded {modality}"),
        None => format!("Simulated {modality}"),
    }
}

/// `name` is the method's.
pub fn method(problem: &Problem<'_>, method: &Method, name: &str) -> String {
    let band = match method {
        Method::Dics(settings) => {
            format!(", {} to {} Hz", rounded(settings.frequencies_hz[0]), rounded(settings.frequencies_hz[1]))
        }
        _ => String::new(),
    };
    format!("{name}{band} · {}", data(problem))
}

/// The same, with the times that the map covers.
pub fn map(problem: &Problem<'_>, method: &Method, name: &str, estimate: &Solution) -> String {
    let (spans, unit) = match &estimate.axis {
        Axis::TimesMs(spans) => (spans, "ms"),
        Axis::FrequenciesHz(spans) => (spans, "Hz"),
    };
    let [from, to] = spans[0].map(|end| end.round() + 0.0);
    let span = if from == to { format!("at {from}") } else { format!("{from} to {to}") };
    format!("{} · {span} {unit}", self::method(problem, method, name))
}
