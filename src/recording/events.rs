//! When things happened in a continuous recording.

use super::{Event, Recording, Role};
use crate::error::Result;
use crate::progress::Progress;

const SAMPLES_AT_ONCE: usize = 20_000;
/// The channels that sum all trigger lines, in the order in which they are preferred.
const COMBINED: [&str; 5] = ["STI101", "STI 014", "Status", "UPPT001", "TRIGGER"];

impl Recording {
    /// The file's annotations, and each rise of its trigger channel, named by the new value. It reads the whole file.
    pub(crate) async fn find_events(&self, progress: &dyn Progress) -> Result<Vec<Event>> {
        let Some(raw) = self.conditions.iter().find(|condition| condition.name.is_none()) else { return Ok(vec![]) };
        let triggers: Vec<usize> =
            (0..self.info.channels.len()).filter(|&at| matches!(self.info.channels[at].role, Role::Trigger)).collect();
        let combined = COMBINED
            .iter()
            .find_map(|name| triggers.iter().find(|&&at| self.info.channels[at].name.eq_ignore_ascii_case(name)));
        let triggers = combined.map_or(triggers.clone(), |&at| vec![at]);

        let total = raw.clock.n_samples;
        let mut events = vec![];
        // A trigger that is already high at the first sample did not rise there.
        let mut last = vec![i64::MAX; triggers.len()];
        for start in (0..total).step_by(SAMPLES_AT_ONCE) {
            progress.reached("Looking for events", start as f64 / total as f64).await?;
            let samples = start..total.min(start + SAMPLES_AT_ONCE);
            events.extend(raw.samples.annotations(samples.clone())?);
            if triggers.is_empty() {
                continue;
            }
            for (sample, values) in samples.clone().zip(raw.samples.read(&triggers, samples)?.column_iter()) {
                for ((value, last), &channel) in values.iter().zip(&mut last).zip(&triggers) {
                    // The higher bits carry the amplifier's status, not triggers.
                    let code = value.round() as i64 & 0xffff;
                    if code > std::mem::replace(last, code) {
                        let name = if triggers.len() == 1 {
                            code.to_string()
                        } else {
                            format!("{}: {code}", self.info.channels[channel].name)
                        };
                        events.push(Event { sample, name });
                    }
                }
            }
        }
        Ok(events)
    }
}
