//! Reads only the samples that are needed: one span, or the trials around events, one at a time.

use std::ops::Range;

use super::selection::Epochs;
use super::{Condition, Event};
use crate::error::{Error, Result, within};
use crate::limits;
use crate::math::{Matrix, gram};
use crate::progress::Progress;
use crate::signal::{Band, Clock};
use crate::units::MS;

/// Sums of products of noise samples, each window without its own mean.
pub struct NoiseEstimate {
    products: Matrix,
    degrees_of_freedom: usize,
    /// How many trials the data are the average of.
    trials: usize,
}

impl NoiseEstimate {
    fn new(channels: usize) -> Self {
        Self { products: Matrix::zeros(channels, channels), degrees_of_freedom: 0, trials: 0 }
    }

    fn add(&mut self, mut window: Matrix) {
        let mean = window.column_mean();
        window.column_iter_mut().for_each(|mut sample| sample -= &mean);
        self.products += gram(&window);
        self.degrees_of_freedom += window.ncols() - 1;
        self.trials += 1;
    }

    /// Correlations are shrunk by a tenth, or dropped where there are too few samples to know them.
    pub fn covariance(self, good: &[usize], notes: &mut Vec<String>) -> Result<Matrix> {
        let variance_of = |channel: &usize| self.products[(*channel, *channel)];
        if self.degrees_of_freedom < 5
            || !good.iter().map(variance_of).all(|variance| variance > 0.0 && variance.is_finite())
        {
            return Err(Error::setting(
                "noise_window_ms",
                "The noise window is too short, or a channel is flat or NaN in it. Widen or move it.",
            ));
        }
        let kept = if self.degrees_of_freedom >= 5 * good.len() { 0.9 } else { 0.0 };
        if kept == 0.0 {
            notes.push(format!("The noise window has {} samples, too few for correlations between {} channels, so only their variances are used.", self.degrees_of_freedom + 1, good.len()));
        }
        let (size, mut covariance) = (
            (self.degrees_of_freedom * self.trials) as f64,
            Matrix::zeros(self.products.nrows(), self.products.nrows()),
        );
        for (a, b) in good.iter().flat_map(|&a| good.iter().map(move |&b| (a, b))) {
            covariance[(a, b)] = self.products[(a, b)] / size * if a == b { 1.0 } else { kept };
        }
        Ok(covariance)
    }
}

pub struct Excerpt {
    pub data: Matrix,
    pub clock: Clock,
    pub noise: Option<NoiseEstimate>,
    pub notes: Vec<String>,
}

pub struct Reader<'a> {
    pub condition: &'a Condition,
    pub rows: &'a [usize],
    pub band: Option<Band>,
}

impl Reader<'_> {
    /// Filtered, if there is a band. `field` is the setting to blame if it is too much.
    fn read(&self, field: &str, samples: Range<usize>) -> Result<Matrix> {
        let (clock, settling) = (&self.condition.clock, self.band.as_ref().map_or(0, |band| band.settling));
        let padded = samples.start.saturating_sub(settling)..clock.n_samples.min(samples.end + settling);
        if padded.len() > limits::VALUES_IN_MEMORY / self.rows.len() {
            let seconds = ((limits::VALUES_IN_MEMORY / self.rows.len()).saturating_sub(2 * settling) as f64
                / clock.sfreq_hz)
                .floor();
            return Err(Error::setting(
                field,
                format!(
                    "That is too much data to hold at once. Choose a window of at most {seconds} s, or average around events."
                ),
            ));
        }
        let mut data = self.condition.samples.read(self.rows, padded.clone())?;
        let Some(band) = &self.band else { return Ok(data) };
        band.apply(&mut data);
        Ok(data.columns(samples.start - padded.start, samples.len()).into_owned())
    }

    pub fn span(&self, span_ms: Option<[f64; 2]>, noise_window_ms: Option<[f64; 2]>) -> Result<Excerpt> {
        let clock = &self.condition.clock;
        let samples = clock.samples_in("span_ms", "part to read", span_ms)?;
        let mut noise = noise_window_ms.map(|_| NoiseEstimate::new(self.rows.len()));
        if let Some(noise) = &mut noise {
            noise.add(
                self.read("noise_window_ms", clock.samples_in("noise_window_ms", "noise window", noise_window_ms)?)?,
            );
        }
        Ok(Excerpt { clock: clock.part(&samples), data: self.read("span_ms", samples)?, noise, notes: vec![] })
    }

    pub async fn average(
        &self,
        events: &[Event],
        epochs: &Epochs,
        noise_window_ms: Option<[f64; 2]>,
        progress: &dyn Progress,
    ) -> Result<Excerpt> {
        let (whole, [from, to]) = (&self.condition.clock, epochs.span_ms);
        within("epochs.span_ms", "The epoch's start", from, -1e5..=1e5, "ms")?;
        within("epochs.span_ms", "The epoch's end", to, from..=1e5, "ms")?;
        let [first, last] = [from, to].map(|time_ms| (time_ms * MS * whole.sfreq_hz).round() as i64);
        let clock = Clock { start: first as f64 / whole.sfreq_hz, n_samples: (last - first + 1) as usize, ..*whole };
        let noise_samples = noise_window_ms
            .map(|window| clock.samples_in("noise_window_ms", "noise window", Some(window)))
            .transpose()?;

        let onsets: Vec<i64> =
            events.iter().filter(|event| event.name == epochs.event).map(|event| event.sample as i64).collect();
        let fitting: Vec<i64> = onsets
            .iter()
            .copied()
            .filter(|onset| onset + first >= 0 && onset + last < whole.n_samples as i64)
            .collect();
        let (mut sum, mut noise) =
            (None::<Matrix>, NoiseEstimate::new(if noise_samples.is_some() { self.rows.len() } else { 0 }));
        for (index, onset) in fitting.iter().enumerate() {
            progress.reached("Averaging trials", index as f64 / fitting.len() as f64).await?;
            let trial = self.read("epochs.span_ms", (onset + first) as usize..(onset + last + 1) as usize)?;
            noise_samples.iter().for_each(|samples| noise.add(trial.columns_range(samples.clone()).into_owned()));
            sum = Some(match sum {
                Some(sum) => sum + trial,
                None => trial,
            });
        }
        let Some(sum) = sum else { return Err(no_trials(events, epochs, onsets.len())) };
        let left_out = Some(onsets.len() - fitting.len())
            .filter(|&count| count > 0)
            .map_or(String::new(), |count| format!("; {count} more reach past the recording's ends"));
        let notes = vec![format!("Averaged {} trials of event \"{}\"{left_out}.", fitting.len(), epochs.event)];
        Ok(Excerpt { data: sum / fitting.len() as f64, clock, noise: noise_samples.map(|_| noise), notes })
    }
}

fn no_trials(events: &[Event], epochs: &Epochs, found: usize) -> Error {
    let counts = Event::counts(events);
    let remedy = match (found, super::screening::listed(&counts.keys().map(String::as_str).collect::<Vec<_>>())) {
        (0, names) if names.is_empty() => "The file has no triggers or annotations.".into(),
        (0, names) => format!("Choose one of: {names}."),
        _ => "Every one reaches past the recording's ends. Shorten the epoch.".into(),
    };
    Error::setting("epochs.event", format!("There is no trial of event \"{}\". {remedy}", epochs.event))
}
