//! What to take out of the data: drift, bad channels, the mains, artefacts and spoilt epochs.

use super::{LEAST_TRIALS, Planner, Step};
use crate::core::error::{Error, Result};
use crate::core::recording::{Content, Event, Rejection, Selection, Unmixing, Verdict, usual_band};
use crate::core::sensors::Modality;
use crate::core::sss::Sss;
use crate::lab::cache::Shelf;
use crate::lab::scenario::Analysis;

/// At a lower rate, a pulse cannot be told from an early response.
const LEAST_PULSE_RATE_HZ: f64 = 400.0;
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

    /// A pulse is sharpest before any filter.
    pub async fn pulse(&mut self) -> Result<()> {
        if !self.may(Step::Pulse) || !self.is_locked_to_event() || self.condition.clock.sfreq_hz < LEAST_PULSE_RATE_HZ {
            return Ok(());
        }
        let Selection { condition, epochs, span_ms, .. } = self.selection.clone();
        let inputs = (self.lab, self.recording, &Selection { condition, epochs, span_ms, ..self.marks() });
        let pulse = self.lab.cache.get_async(Shelf("pulse", 4), inputs, |(lab, recording, unfiltered)| async move {
            or_nothing(lab.load(recording, unfiltered).await.map(|data| data.pulse_ms()))
        });
        self.selection.pulse_ms = *pulse.await?;
        if self.selection.pulse_ms.is_some() {
            self.chose(Step::Pulse, "It is far steeper than any response, and a filter would spread it.");
        }
        Ok(())
    }

    pub async fn joins(&mut self) -> Result<()> {
        if !self.may(Step::Joins) || self.is_locked_to_event() || self.is_high_passed() {
            return Ok(());
        }
        let clock = &self.condition.clock;
        let read = clock.samples_in("span_ms", "part to read", self.selection.span_ms)?;
        let barriers =
            self.lab.annotations(self.recording).await?.iter().filter_map(Event::barrier).collect::<Vec<_>>();
        let joins = barriers.iter().filter(|span| span.is_empty() && span.start > read.start && span.start < read.end);
        let mut joins_ms: Vec<f64> = joins.map(|join| (1000.0 * clock.time_ms(join.start)).round() / 1000.0).collect();
        joins_ms.dedup();
        if !joins_ms.is_empty() {
            self.selection.joins_ms = Some(joins_ms);
            self.chose(Step::Joins, "Each channel's offset may jump between them.");
        }
        Ok(())
    }

    /// If the array allows it. Otherwise the reader's warning stands.
    pub async fn shielding(&mut self) -> Result<()> {
        if !self.may(Step::Sss) || !self.recording.info.is_shielded || self.selection.channels != Some(Modality::Meg) {
            return Ok(());
        }
        let separated = Analysis { sss: Some(Sss::default()), ..self.analysis.clone() };
        if or_nothing(self.lab.recorded_problem(self.subject, &self.selection, &separated).await.map(|_| true))? {
            self.analysis = separated;
            self.chose(Step::Sss, "Active shielding was on, and the fields of its coils are in the data.");
        }
        Ok(())
    }

    /// One that is broken only in the times that are mapped passes a look through the whole recording.
    pub async fn channels_bad_here(&mut self) -> Result<()> {
        if self.may(Step::Bads) {
            let unrejected = Selection { reject: None, ..self.selection.clone() };
            let odd = self.lab.load(self.recording, &unrejected).await?.faults.odd.clone();
            self.leave_out(odd);
        }
        Ok(())
    }

    pub fn leave_out_miswired(&mut self, names: &[String]) {
        self.leave_out(names.to_vec());
        if !names.is_empty() {
            self.chose(Step::Bads, "No source explains its part of the response: its gain or polarity is wrong.");
        }
    }

    fn leave_out(&mut self, odd: Vec<String>) {
        if !odd.is_empty() {
            self.selection.bads.extend(odd.iter().cloned());
            self.found_bad.extend(odd);
            let reason = "Far noisier or quieter than the rest, and unlike the neighbours.";
            self.reasons
                .entry(Step::Bads)
                .and_modify(|said| *said = "Unlike the neighbours.".into())
                .or_insert(reason.into());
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
        let found = found.await?.to_vec();
        self.leave_out(found);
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
