//! Bad spans, events, trials and their average.

use std::collections::BTreeSet;
use std::ops::Range;

use super::python::{list, number, rounded};
use super::{Opened, Writer};
use crate::core::error::Result;
use crate::core::recording::{Event, Form, Recording};
use crate::core::sensors::Kind;
use crate::core::units::MS;

/// MNE-Python's name for it.
pub fn channel_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Magnetometer | Kind::AxialGradiometer => "mag",
        Kind::PlanarGradiometer => "grad",
        Kind::Electrode => "eeg",
    }
}

/// The entries of a `dict` call that gives each kind of sensor a value.
pub fn by_kind(kinds: &[Kind], value: impl Fn(Kind) -> f64) -> String {
    let entry = |&kind: &Kind| format!("{}={}", channel_type(kind), number(value(kind)));
    kinds.iter().map(entry).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ")
}

impl Writer<'_> {
    /// Expressions for the annotations and the triggers of one name. Their code there is `code`.
    fn events_named(&mut self, recording: &Recording, events: &[Event], name: &str, code: usize) -> Vec<String> {
        let named: Vec<&Event> = events.iter().filter(|event| event.name == name).collect();
        let mut parts = vec![];
        if named.iter().any(|event| !event.is_trigger) {
            parts.push(format!(
                "mne.events_from_annotations(raw, {{{}: {code}}}, regexp=None)[0]",
                self.name(name, "raw.annotations.description")
            ));
        }
        if named.iter().any(|event| event.is_trigger) {
            let first = &recording.info.channels[recording.trigger_rows()[0]].name;
            let (channel, value) = name.rsplit_once(": ").unwrap_or((first, name));
            let value: u64 = value.parse().unwrap_or_default();
            let is_status = channel.eq_ignore_ascii_case("status");
            let channel = self.name(channel, "raw.ch_names");
            let mask = if is_status { ", mask=0xFFFF" } else { "" };
            let unsigned = if (0x8000..0x1_0000).contains(&value) { ", uint_cast=True" } else { "" };
            self.code.add(format!("rises_{code} = mne.find_events(raw, {channel}, shortest_event=1{mask}{unsigned})"));
            parts.push(format!(
                "np.array([[sample, 0, {code}] for sample, _, value in rises_{code} if value == {value}])"
            ));
        }
        parts
    }

    /// Bad spans and events, while the recording still has its trigger channels.
    pub(super) fn mark(&mut self, opened: &Opened<'_>, events: &[Event]) -> Result<()> {
        let selection = &self.plan.selection;
        let Some(raw) = opened.subject.recording.continuous() else { return Ok(()) };
        for span in selection.bad_spans(raw, &[])? {
            let [start, length] = [span.start, span.len()].map(|count| rounded(count as f64 / raw.clock.sfreq_hz, 6));
            self.code.add(format!("raw.annotations.append(raw.first_time + {start}, {length}, \"BAD\")"));
        }
        let (joins, spans): (Vec<_>, Vec<_>) = selection.bad_spans(raw, events)?.into_iter().partition(Range::is_empty);
        if !joins.is_empty() {
            self.code.step("MNE-Python's filters fail where two marks without length meet, so each join gets one.");
            self.code.add(
                r#"marks = raw.annotations
is_join = [own["duration"] * raw.info["sfreq"] < 0.5 and own["description"].lower().startswith(("bad", "edge")) for own in marks]
marks.delete(np.flatnonzero(is_join))"#,
            );
        }
        let is_apart = |&at: &usize| at > 0 && spans.iter().all(|span| at < span.start || at > span.end);
        let joins: BTreeSet<usize> = joins.iter().map(|join| join.start).filter(is_apart).collect();
        if !joins.is_empty() {
            let joins = list(joins.iter().map(usize::to_string));
            self.code.add(format!("joins = {joins}  # No trial or filter may cross these samples."));
            self.code.add("marks.append(raw.first_time + np.divide(joins, raw.info[\"sfreq\"]), 0, \"BAD join\")");
        }
        let Some(epochs) = &selection.epochs else { return Ok(()) };
        self.code.step("Find the events.");
        let names = [&epochs.event].into_iter().chain(&selection.minus);
        let found: Vec<String> = names
            .zip(1..)
            .flat_map(|(name, code)| self.events_named(&opened.subject.recording, events, name, code))
            .collect();
        self.code.add(match &found[..] {
            [only] => format!("events = {only}"),
            _ => format!("events = np.unique(np.vstack({}), axis=0)", list(found)),
        });
        if events.iter().any(|event| event.stepped) {
            self.code.differs("Some triggers rise in steps. Dipolab counts such a rise once, at its start; MNE-Python counts each step.");
        }
        Ok(())
    }

    /// Leaves the trials of the conditions that are used, and defines the data's `info`.
    pub(super) fn cut(&mut self, opened: &Opened<'_>) -> Result<()> {
        let plan = self.plan;
        let (selection, data) = (&plan.selection, &plan.problem.recording);
        let recording = &opened.subject.recording;
        if selection.epochs.is_some() {
            let [first, last] = data.clock.span_ms().map(|time| rounded(time * MS, 6));
            self.code.step("Cut out the trials.");
            self.code.add(format!("epochs = mne.Epochs(raw, events, tmin={first}, tmax={last}, baseline=None, event_repeated=\"drop\", preload=True)"));
            if selection.minus.is_some() {
                self.code.add("codes = [1, 2]");
            }
            self.form = Form::Trials;
        } else if self.form == Form::Trials {
            self.code.step("Choose the trials.");
            if recording.conditions.len() > 1 {
                let codes = self
                    .conditions(recording)
                    .into_iter()
                    .map(|name| format!("epochs.event_id[{}]", self.name(&name, "epochs.event_id")));
                let codes = list(codes);
                self.code.add(format!("codes = {codes}\nepochs = epochs[np.isin(epochs.events[:, 2], codes)]"));
            }
        }
        if self.form == Form::Trials {
            self.reject(recording)?;
        }
        if self.form == Form::Continuous {
            self.code.step("The samples between two times, outside any bad span.");
            self.code.add("def stretch(tmin, tmax):\n    return mne.EvokedArray(raw.copy().crop(tmin, tmax).get_data(reject_by_annotation=\"omit\"), raw.info)");
        }
        Ok(())
    }

    fn reject(&mut self, recording: &Recording) -> Result<()> {
        let (selection, data) = (&self.plan.selection, &self.plan.problem.recording);
        if let Some(limits) = &selection.reject {
            let limits = by_kind(&data.sensors.kinds(), |kind| limits.limit(kind) * kind.unit().in_si());
            if selection.epochs.is_none() && selection.span_ms.is_some() {
                let clock = &recording.condition(selection.condition.as_deref())?.clock;
                let ends = self.ends(clock, &clock.samples_in("span_ms", "part to read", selection.span_ms)?);
                self.code.add(format!("calm = epochs.copy().crop({ends}).drop_bad(dict({limits}))"));
                self.code.add("epochs = epochs[np.isin(epochs.selection, calm.selection)]");
            } else {
                self.code.add(format!("epochs.drop_bad(reject=dict({limits}))"));
            }
        }
        let kept =
            if selection.minus.is_none() { format!("; Dipolab kept {}", data.averaging.count) } else { String::new() };
        self.code.add(format!("log.warning(f\"Trials kept: {{len(epochs)}}{kept}.\")"));
        Ok(())
    }

    /// Defines `evoked`, unless the data are continuous.
    pub(super) fn average(&mut self) {
        if self.form != Form::Trials {
            return;
        }
        if self.plan.selection.minus.is_some() {
            self.code.add("averages = [epochs[epochs.events[:, 2] == code].average() for code in codes]");
            self.code.add("evoked = mne.combine_evoked(averages, weights=[1, -1])");
        } else {
            self.code.add("evoked = epochs.average()");
        }
        if !self.plan.problem.recording.pools_trials() {
            self.form = Form::Average;
        }
    }
}
