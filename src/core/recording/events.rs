//! When things happened in a continuous recording: its annotations, and the rises of its trigger channels.

use super::{Condition, Event, Recording, Role};
use crate::core::error::Result;
use crate::core::progress::Progress;

const SAMPLES_AT_ONCE: usize = 20_000;
/// The channels that sum all trigger lines, in the order in which they are preferred.
const COMBINED: [&str; 5] = ["STI101", "STI 014", "Status", "UPPT001", "TRIGGER"];
/// The lines of one trigger do not all switch at once. A value held no longer than this, or than one sample, before a
/// higher one is a step on the way. In seconds.
const LONGEST_STEP: f64 = 0.002;

/// Follows one trigger channel.
struct Trigger {
    /// What starts the names of its events.
    prefix: String,
    /// BioSemi's channel, whose higher bits carry the amplifier's status.
    is_status: bool,
    longest_step: usize,
    code: i64,
    events: Vec<Event>,
    /// Whether it has fallen since its last event.
    has_fallen: bool,
}

impl Trigger {
    fn hear(&mut self, sample: usize, value: f64) {
        let code = value.round() as i64;
        // In a channel of signed 16-bit numbers, the highest line makes the value negative.
        let code = if self.is_status || code < 0 { code & 0xffff } else { code };
        let before = std::mem::replace(&mut self.code, code);
        self.has_fallen |= code < before;
        if code <= before {
            return;
        }
        let name = format!("{}{code}", self.prefix);
        match self.events.last_mut().filter(|last| !self.has_fallen && sample - last.sample <= self.longest_step) {
            Some(last) => *last = Event { name, stepped: true, ..*last },
            None => self.events.push(Event { is_trigger: true, ..Event::new(sample, 0, name) }),
        }
        self.has_fallen = false;
    }
}

impl Recording {
    pub(crate) fn continuous(&self) -> Option<&Condition> {
        self.conditions.iter().find(|condition| condition.name.is_none())
    }

    /// Bad spans are among them. Where the format keeps them between the samples, it reads the whole file.
    pub(crate) async fn find_annotations(&self, progress: &dyn Progress) -> Result<Vec<Event>> {
        let Some(raw) = self.continuous() else { return Ok(vec![]) };
        let total = raw.clock.n_samples;
        let mut annotations = raw.known_annotations().to_vec();
        for start in (0..total).step_by(SAMPLES_AT_ONCE).take_while(|_| raw.samples.has_annotations()) {
            progress.reached("Reading annotations", start as f64 / total as f64).await?;
            let found = raw.samples.annotations(start..total.min(start + SAMPLES_AT_ONCE))?;
            annotations.extend(found.into_iter().filter(|event| !self.listed_events.contains(&event.name)));
        }
        Ok(annotations)
    }

    /// The channel that sums all trigger lines, or else each of them.
    pub(crate) fn trigger_rows(&self) -> Vec<usize> {
        let channels = &self.info.channels;
        let all: Vec<usize> = (0..channels.len()).filter(|&at| matches!(channels[at].role, Role::Trigger)).collect();
        let combined =
            COMBINED.iter().find_map(|name| all.iter().find(|&&at| channels[at].name.eq_ignore_ascii_case(name)));
        combined.map_or(all.clone(), |&at| vec![at])
    }

    /// The annotations, and each rise of a trigger channel, named by the new value. It reads the whole file.
    pub(crate) async fn find_events(&self, progress: &dyn Progress) -> Result<Vec<Event>> {
        let mut events = self.find_annotations(progress).await?;
        let channels = &self.info.channels;
        let rows = self.trigger_rows();
        let Some(raw) = self.continuous().filter(|_| !rows.is_empty()) else { return Ok(events) };

        let trigger = |&row: &usize| Trigger {
            prefix: if rows.len() == 1 { String::new() } else { format!("{}: ", channels[row].name) },
            is_status: channels[row].name.eq_ignore_ascii_case("status"),
            longest_step: ((LONGEST_STEP * raw.clock.sfreq_hz) as usize).max(1),
            // A trigger that is already high at the first sample did not rise there.
            code: i64::MAX,
            events: vec![],
            has_fallen: false,
        };
        let mut triggers: Vec<Trigger> = rows.iter().map(trigger).collect();
        let total = raw.clock.n_samples;
        for start in (0..total).step_by(SAMPLES_AT_ONCE) {
            progress.reached("Looking for events", start as f64 / total as f64).await?;
            let samples = start..total.min(start + SAMPLES_AT_ONCE);
            for (sample, values) in samples.clone().zip(raw.samples.read(&rows, samples)?.column_iter()) {
                triggers.iter_mut().zip(&values).for_each(|(trigger, &value)| trigger.hear(sample, value));
            }
        }
        let found = triggers.into_iter().flat_map(|trigger| trigger.events);
        events.extend(found.filter(|event| !self.listed_events.contains(&event.name)));
        Ok(events)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heard(values: &[f64], is_status: bool) -> Vec<(usize, String)> {
        let mut trigger = Trigger {
            prefix: String::new(),
            is_status,
            longest_step: 2,
            code: i64::MAX,
            events: vec![],
            has_fallen: false,
        };
        values.iter().enumerate().for_each(|(sample, &value)| trigger.hear(sample, value));
        trigger.events.into_iter().map(|event| (event.sample, event.name)).collect()
    }

    #[test]
    fn a_rise_in_steps_is_one_event_but_close_pulses_and_held_steps_are_two() {
        let event = |sample: usize, code: &str| (sample, code.to_string());
        assert_eq!(heard(&[0.0, 1.0, 3.0, 7.0, 7.0, 6.0, 0.0], false), [event(1, "7")]);
        assert_eq!(heard(&[0.0, 1.0, 0.0, 3.0, 0.0], false), [event(1, "1"), event(3, "3")]);
        assert_eq!(heard(&[0.0, 1.0, 1.0, 1.0, 3.0], false), [event(1, "1"), event(4, "3")]);
        assert_eq!(heard(&[5.0, 0.0, 65537.0, 0.0, -32768.0], false), [event(2, "65537"), event(4, "32768")]);
        assert_eq!(heard(&[0.0, 65536.0, 65538.0], true), [event(2, "2")]);
    }
}
