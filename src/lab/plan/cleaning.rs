//! What to take out of the data: drift, bad channels, the mains, artefacts and spoilt epochs.

use super::{LEAST_TRIALS, Planner, Step};
use crate::core::error::{Error, Result};
use crate::core::recording::{Content, Rejection, Selection, Unmixing, Verdict, usual_band};
use crate::lab::cache::Shelf;

const LEAST_UNMIXED_S: f64 = 20.0;
const LEAST_UNMIXED_CHANNELS: usize = 12;

/// A search that fails has found nothing. If the data that are mapped share its fault, reading them reports that.
fn or_nothing<T: Default>(searched: Result<T>) -> Result<T> {
    match searched {
        Err(error) if error != Error::Cancelled => Ok(T::default()),
        found => found,
    }
}

impl Planner<'_> {
    /// Which channels and times count, and nothing else: all that a look through the whole recording depends on.
    fn marks(&self) -> Selection {
        let Selection { channels, bads, bad_spans_ms, .. } = self.selection.clone();
        Selection { channels, bads, bad_spans_ms, ..Selection::default() }
    }

    pub fn band(&mut self) {
        let sfreq_hz = self.condition.clock.sfreq_hz;
        // A rhythm that is asked for is kept, with the frequencies beside it.
        let widened = |[low, high]: [f64; 2], [from, to]: [f64; 2]| {
            [low.min(from / 2.0), high.max((1.5 * to).ceil().min((0.49 * sfreq_hz).floor()))]
        };
        let band = usual_band(sfreq_hz).map(|usual| self.analysis.bands_hz().fold(usual, widened));
        if band.is_some() && self.may(Step::Band) && self.is_long_and_continuous() {
            self.selection.band_hz = band;
            self.chose(Step::Band, "Drift and muscles lie outside. Slow and very early responses need a wider band.");
        }
    }

    /// Of a recording that has no excerpt, the data themselves are judged.
    pub async fn bad_channels(&mut self) -> Result<()> {
        if !self.may(Step::Bads) {
            return Ok(());
        }
        let (lab, recording, is_long) = (self.lab, self.recording, self.is_long_and_continuous());
        let selection = &match is_long {
            true => self.marks(),
            false => Selection { ica: None, reject: None, noise_window_ms: None, ..self.selection.clone() },
        };
        let inputs = (lab, recording, selection, is_long);
        let found =
            lab.cache.get_async(Shelf("bad channels", 4), inputs, |(lab, recording, selection, is_long)| async move {
                match is_long {
                    true => or_nothing(lab.excerpt(recording, selection).await?.odd_channels(recording, selection)),
                    false => Ok(lab.load(recording, selection).await?.faults.odd.clone()),
                }
            });
        self.found_bad = found.await?.to_vec();
        if !self.found_bad.is_empty() {
            self.selection.bads.extend(self.found_bad.iter().cloned());
            self.chose(Step::Bads, "Far noisier or quieter than the rest, and unlike the neighbours.");
        }
        Ok(())
    }

    pub async fn notch(&mut self) -> Result<()> {
        if !self.may(Step::Notch) || !self.is_long_and_continuous() {
            return Ok(());
        }
        let inputs = (self.lab, self.recording, &self.marks());
        let hum = self.lab.cache.get_async(Shelf("mains", 4), inputs, |(lab, recording, marks)| async move {
            or_nothing(recording.hum_hz(marks, &lab.annotations(recording).await?))
        });
        self.selection.notch_hz = *hum.await?;
        if self.selection.notch_hz.is_some() {
            self.chose(Step::Notch, "The mains hum there.");
        }
        Ok(())
    }

    pub async fn ica(&mut self) -> Result<()> {
        let has_trials = matches!(self.condition.content, Content::Trials(_));
        if !self.may(Step::Ica) || !(has_trials || self.is_long_and_continuous()) {
            return Ok(());
        }
        let excerpt = self.lab.excerpt(self.recording, &self.selection).await?;
        if excerpt.seconds() < LEAST_UNMIXED_S || excerpt.sensors.len() < LEAST_UNMIXED_CHANNELS {
            return Ok(());
        }
        let unmixed = Selection { ica: Some(Unmixing::default()), ..self.selection.clone() };
        // Data without noise have too few dimensions for ICA, and need none.
        let Some(components) = or_nothing(self.lab.components(self.recording, &unmixed).await)? else { return Ok(()) };
        let unwanted = components.unwanted(&Unmixing::default())?;
        if !unwanted.is_empty() {
            let kinds = [(Verdict::Eyes, "blinks"), (Verdict::Heart, "the heartbeat")];
            self.artefacts = kinds
                .into_iter()
                .filter(|(kind, _)| components.verdicts.contains(kind))
                .map(|(_, name)| name)
                .collect();
            self.chose(Step::Ica, format!("By independent components: {}.", components.describe(&unwanted)));
            self.selection = unmixed;
        }
        Ok(())
    }

    pub async fn rejection(&mut self) -> Result<()> {
        if !self.may(Step::Reject) {
            return Ok(());
        }
        let (lab, recording, selection) = (self.lab, self.recording, &self.selection);
        // A difference has no single trials, so the limits are those of its first part.
        let first = &Selection { minus: None, ..selection.clone() };
        let limits = lab.cache.get_async(
            Shelf("rejection limits", 4),
            (lab, recording, first),
            |(lab, recording, first)| async move {
                let data = lab.load(recording, first).await?;
                Ok(Rejection::suited_to(&data, &*lab.host).await?.filter(|_| data.averaging.count >= LEAST_TRIALS))
            },
        );
        self.selection.reject = *limits.await?;
        if self.selection.reject.is_some() {
            self.chose(Step::Reject, "That is far more than their usual amplitude.");
        }
        Ok(())
    }
}
