//! Cuts trials out of a continuous recording, around its events.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::trials::{Cut, Reader, Trials};
use super::{Condition, Event, Onset};
use crate::core::error::{Error, Result, listed};
use crate::core::settings::{EPOCH, Setting};
use crate::core::signal::Clock;
use crate::core::units::MS;

/// The trials around one kind of event.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Epochs {
    /// A trigger's number, or an annotation's text.
    pub event: String,
    /// Around each event.
    pub span_ms: [f64; 2],
}

pub struct Starts {
    n_events: usize,
    /// The trials that lie inside the recording.
    n_whole: usize,
    /// The first samples of those that touch no bad span either.
    pub clean: Vec<usize>,
}

impl Epochs {
    pub const USUAL_MS: [f64; 2] = [-200.0, 500.0];

    pub fn validate(&self) -> Result<()> {
        let [from, to] = self.span_ms;
        EPOCH.noun("epoch's start").check(from)?;
        Setting { range: [from, EPOCH.range[1]], ..EPOCH }.noun("epoch's end").check(to)
    }

    /// Of each trial.
    fn clock(&self, stored: &Clock) -> Clock {
        let [first, last] = self.span_ms.map(|time_ms| (time_ms * MS * stored.sfreq_hz).round());
        Clock { start: first / stored.sfreq_hz, n_samples: (last - first) as usize + 1, ..*stored }
    }

    pub fn starts(&self, condition: &Condition, events: &[Event], bad_spans: &[Range<usize>]) -> Starts {
        let Clock { start, n_samples: length, sfreq_hz } = self.clock(&condition.clock);
        let first = (start * sfreq_hz).round() as i64;
        let named: Vec<&Event> = events.iter().filter(|event| event.name == self.event).collect();
        let starts = named.iter().filter_map(|event| usize::try_from(event.sample as i64 + first).ok());
        let whole: Vec<usize> = starts.filter(|start| start + length <= condition.clock.n_samples).collect();
        let is_clean = |start: &usize| bad_spans.iter().all(|bad| bad.end <= *start || bad.start >= start + length);
        Starts { n_events: named.len(), n_whole: whole.len(), clean: whole.into_iter().filter(is_clean).collect() }
    }

    /// The trials that are whole and touch no bad span, and the end of a note on them, to follow their number.
    pub fn cut(
        &self,
        reader: Reader,
        condition: &Condition,
        events: &[Event],
        first_sample: i32,
    ) -> Result<(Trials, String)> {
        let clock = self.clock(&condition.clock);
        let Starts { n_events, n_whole, clean } = self.starts(condition, events, &reader.bad_spans);
        let cut = |(order, start): (usize, usize)| {
            let sample = (f64::from(first_sample) + start as f64 - clock.start * clock.sfreq_hz).round() as i32;
            let onset = Onset { order, sample, code: self.event.parse().unwrap_or(1) };
            Cut::new(condition.samples.clone(), start, Some(onset))
        };
        let cuts: Vec<Cut> = clean.into_iter().enumerate().map(cut).collect();
        if cuts.is_empty() {
            let remedy = match () {
                () if condition.name.is_some() => "The file is cut up already. Choose a condition instead.".into(),
                () if n_events == 0 => choices(events),
                () if n_whole == 0 => "Every one reaches past the recording's ends. Shorten the epoch.".into(),
                () => "Every whole one touches a bad span. Shorten the epoch, or mark less as bad.".into(),
            };
            let message = format!("There is no trial of event \"{}\". {remedy}", self.event);
            return Err(Error::setting("epochs.event", message));
        }

        let left_out: String =
            [(n_events - n_whole, "reach past the recording's ends"), (n_whole - cuts.len(), "touch a bad span")]
                .iter()
                .filter(|(count, _)| *count > 0)
                .map(|(count, why)| format!("; {count} more {why}"))
                .collect();
        let mut note = format!("trials of event \"{}\"{left_out}.", self.event);
        let stepped = events.iter().filter(|event| event.stepped).count();
        if stepped > 0 {
            note += &format!(" Triggers that rose in steps count once, with their last value; there are {stepped}.");
        }
        Ok((Trials { reader, cuts, clock, field: "epochs.span_ms" }, note))
    }
}

fn choices(events: &[Event]) -> String {
    let counts = Event::counts(events);
    if counts.is_empty() {
        return "The file has no triggers or annotations.".into();
    }
    format!("Choose one of: {}.", listed(&counts.keys().map(String::as_str).collect::<Vec<_>>()))
}
