//! What to take out of the data: bad channels, drift, hum, artefacts and spoilt trials.

use super::{Adviser, LEAST_TRIALS, Step};
use crate::core::error::{Error, Result, listed};
use crate::core::recording::{Content, Event, Rejection, Selection, Unmixing, Verdict, usual_band};

const LEAST_UNMIXED_S: f64 = 20.0;
const LEAST_UNMIXED_CHANNELS: usize = 12;

impl Adviser<'_> {
    pub fn filters(&mut self, events: &[Event]) -> Result<()> {
        if !self.is_long_and_continuous() {
            return Ok(());
        }
        let sfreq_hz = self.condition.clock.sfreq_hz;
        // A rhythm that is asked for is kept, with the frequencies beside it.
        let widened = |[low, high]: [f64; 2], [from, to]: [f64; 2]| {
            [low.min(from / 2.0), high.max((1.5 * to).ceil().min((0.49 * sfreq_hz).floor()))]
        };
        let band = usual_band(sfreq_hz).map(|usual| self.so_far.analysis.bands_hz().fold(usual, widened));
        if let Some([low, high]) = band.filter(|_| self.may(Step::Band) && self.so_far.selection.band_hz.is_none()) {
            self.so_far.selection.band_hz = band;
            let reason = "Drift and muscles lie outside. Slow and very early responses need a wider band.";
            self.advise(Step::Band, format!("Keep {low} to {high} Hz"), reason);
        }
        if self.may(Step::Notch)
            && self.so_far.selection.notch_hz.is_none()
            && let Some(hz) = self.recording.hum_hz(&self.so_far.selection, events)?
        {
            self.so_far.selection.notch_hz = Some(hz);
            self.advise(Step::Notch, format!("Notch {hz} Hz"), "The mains hum there.");
        }
        Ok(())
    }

    /// Of a recording that has no excerpt, the data themselves are judged.
    pub async fn bad_channels(&mut self) -> Result<()> {
        let selection = &self.so_far.selection;
        let odd = if self.is_long_and_continuous() {
            self.lab.excerpt(self.recording, selection).await?.odd_channels(self.recording, selection)?
        } else {
            self.lab
                .load(self.recording, &Selection { ica: None, reject: None, ..selection.clone() })
                .await?
                .odd
                .clone()
        };
        if !odd.is_empty() {
            let action = format!("Leave out {}", listed(&odd.iter().map(String::as_str).collect::<Vec<_>>()));
            self.advise(Step::Bads, action, "Far noisier or quieter than the rest, and unlike the neighbours.");
            self.so_far.selection.bads.extend(odd.iter().cloned());
            self.so_far.found_bad = odd;
        }
        Ok(())
    }

    pub async fn artefacts(&mut self) -> Result<()> {
        let has_trials = matches!(self.condition.content, Content::Trials(_));
        if !(has_trials || self.is_long_and_continuous()) {
            return Ok(());
        }
        let excerpt = self.lab.excerpt(self.recording, &self.so_far.selection).await?;
        if excerpt.seconds() < LEAST_UNMIXED_S || excerpt.sensors.len() < LEAST_UNMIXED_CHANNELS {
            return Ok(());
        }
        let unmixed = Selection { ica: Some(Unmixing::default()), ..self.so_far.selection.clone() };
        let components = match self.lab.components(self.recording, &unmixed).await {
            Ok(Some(components)) => components,
            // Data without noise have too few dimensions for ICA, and need none.
            Ok(None) | Err(Error::Setting { .. }) => return Ok(()),
            Err(error) => return Err(error),
        };
        let unwanted = components.unwanted(&Unmixing::default())?;
        if !unwanted.is_empty() {
            let has = |verdict: Verdict| components.verdicts.contains(&verdict);
            let found = [(has(Verdict::Eyes), "blinks"), (has(Verdict::Heart), "the heartbeat")];
            let names: Vec<&str> = found.into_iter().filter_map(|(is_found, name)| is_found.then_some(name)).collect();
            let reason = format!("By independent components: {}.", components.describe(&unwanted));
            self.advise(Step::Ica, format!("Remove {}", names.join(" and ")), reason);
            self.so_far.selection = unmixed;
        }
        Ok(())
    }

    pub async fn rejection(&mut self) -> Result<()> {
        let data = self.lab.load(self.recording, &self.so_far.selection).await?;
        if let Some(limits) =
            Rejection::suited_to(&data, &*self.lab.host).await?.filter(|_| data.n_averaged >= LEAST_TRIALS)
        {
            self.so_far.selection.reject = Some(limits);
            self.advise(
                Step::Reject,
                format!("Reject trials over {}", limits.describe(&data)),
                "Far more than they usually span.",
            );
        }
        Ok(())
    }
}
