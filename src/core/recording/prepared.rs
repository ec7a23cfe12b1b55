//! Simulated and opened data in the one shape that methods work on.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::mixing::Mixing;
use super::prepared_parts::{Averaging, Faults, Noise, Origin, Temporal};
use super::trials::zero_if_broken;
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, gram, product};
use crate::core::notes::Notes;
use crate::core::progress::Progress;
use crate::core::sensors::{Kind, Sensors};
use crate::core::signal::{Clock, Products, Projector, Whitener};

/// The samples of one condition, with their noise: what a method works on.
#[derive(Clone)]
pub struct Prepared {
    pub(crate) sensors: Arc<Sensors>,
    pub(crate) clock: Clock,
    /// Channels x samples, in SI, before the mixing's operator. Of trials, their mean.
    pub(crate) data: Arc<Matrix>,
    pub(crate) averaging: Averaging,
    pub(crate) temporal: Temporal,
    pub(crate) mixing: Mixing,
    pub(crate) noise: Noise,
    pub(crate) faults: Faults,
    pub(crate) origin: Origin,
    pub(crate) notes: Notes,
    /// What has been done to the samples, in order.
    pub(crate) history: Vec<String>,
    cleaned: OnceLock<Arc<Matrix>>,
}

/// Some samples of every channel, borrowed where they lie side by side.
pub struct Window<'a> {
    values: Cow<'a, [f64]>,
    channels: usize,
}

impl Window<'_> {
    pub fn view(&self) -> nalgebra::DMatrixView<'_, f64> {
        nalgebra::DMatrixView::from_slice(&self.values, self.channels, self.values.len() / self.channels)
    }
}

fn subtract_mean(data: &mut Matrix, mean: Vector) {
    data.column_iter_mut().for_each(|mut sample| sample -= &mean);
}

impl Prepared {
    /// The name of the condition or the event, if they were opened and have one.
    pub(crate) fn condition(&self) -> Option<&str> {
        self.origin.source.as_ref()?.name.as_deref().filter(|name| !name.is_empty())
    }

    pub(crate) fn new(sensors: Arc<Sensors>, clock: Clock, data: Matrix, noise: Arc<Matrix>) -> Self {
        Self {
            mixing: Mixing { good: (0..sensors.len()).collect(), ..Mixing::default() },
            sensors,
            clock,
            data: Arc::new(data),
            averaging: Averaging { count: 1, trials: None, average_first: false, is_difference: false },
            temporal: Temporal::default(),
            noise: Noise {
                covariance: noise,
                scale: 1.0,
                shrinkage: 0.0,
                is_assumed: false,
                is_exact: false,
                n_samples: None,
            },
            faults: Faults::default(),
            origin: Origin::default(),
            notes: Notes::default(),
            history: vec![],
            cleaned: OnceLock::new(),
        }
    }

    /// The data after `operator`: what the figures show.
    pub(crate) fn cleaned(&self) -> &Matrix {
        match &self.mixing.operator {
            Some(operator) => self.cleaned.get_or_init(|| Arc::new(product(&**operator, &*self.data))),
            None => &self.data,
        }
    }

    pub(crate) fn good_of_kind(&self, kind: Kind) -> Vec<usize> {
        self.mixing.good.iter().copied().filter(|&at| self.sensors.channels[at].kind == kind).collect()
    }

    pub(crate) fn has_trials(&self) -> bool {
        self.averaging.trials.is_some()
    }

    /// Whether covariances and cross-spectra of the data are pooled over the single trials.
    pub(crate) fn pools_trials(&self) -> bool {
        self.has_trials() && !self.averaging.average_first
    }

    /// The samples of `window` that are in no bad span.
    pub(crate) fn usable(&self, window: &Range<usize>) -> impl Iterator<Item = usize> {
        window.clone().filter(|sample| !self.temporal.bad_spans.iter().any(|bad| bad.contains(sample)))
    }

    /// The data at those samples. `field` is the setting to blame if there are none.
    pub(crate) fn window(&self, field: &str, window: &Range<usize>) -> Result<Window<'_>> {
        let channels = self.data.nrows();
        let at = |samples: Range<usize>| &self.data.as_slice()[samples.start * channels..samples.end * channels];
        if self.temporal.bad_spans.is_empty() {
            return Ok(Window { values: at(window.clone()).into(), channels });
        }
        let values: Vec<f64> = self.usable(window).flat_map(|sample| at(sample..sample + 1)).copied().collect();
        if values.is_empty() {
            return Err(Error::setting(field, "Every sample at these times is in a bad span. Choose other times."));
        }
        Ok(Window { values: values.into(), channels })
    }

    /// `X Xᵀ / n` of `data` in the window.
    pub(crate) fn average_products(&self, field: &str, window: &Range<usize>) -> Result<Products> {
        let window = self.window(field, window)?;
        let n_samples = window.view().ncols();
        Ok(Products { mean: gram(window.view()) / n_samples as f64, n_samples })
    }

    /// A single trial, after what `data` have been through.
    pub(super) fn as_prepared(&self, mut trial: Matrix) -> Matrix {
        // Such a channel has been left out, but its weight of zero would not hide a NaN.
        trial.apply(zero_if_broken);
        if let Some(baseline) = &self.temporal.baseline {
            let mean = trial.columns_range(baseline.clone()).column_mean();
            subtract_mean(&mut trial, mean);
        }
        trial
    }

    /// Calls `visit` with each single trial, if there are any.
    pub(crate) async fn each_trial(
        &self,
        stage: &str,
        progress: &dyn Progress,
        mut visit: impl FnMut(Matrix),
    ) -> Result<()> {
        let Some(trials) = &self.averaging.trials else { return Ok(()) };
        trials.stream(stage, progress, |trial| visit(self.as_prepared(trial))).await
    }

    /// `X Xᵀ / n` as the data's covariance has it.
    pub(crate) async fn products(
        &self,
        field: &str,
        window: &Range<usize>,
        progress: &dyn Progress,
    ) -> Result<Products> {
        if self.pools_trials() {
            self.trial_products(field, window, progress).await
        } else {
            self.average_products(field, window)
        }
    }

    /// `X Xᵀ / n` over the single trials, if there are any. What is not locked to their start survives only here.
    pub(crate) async fn trial_products(
        &self,
        field: &str,
        window: &Range<usize>,
        progress: &dyn Progress,
    ) -> Result<Products> {
        let Some(trials) = &self.averaging.trials else { return self.average_products(field, window) };
        let mut sum = Matrix::zeros(self.data.nrows(), self.data.nrows());
        let add = |trial: Matrix| sum += gram(trial.columns_range(window.clone()));
        self.each_trial("Covariance of single trials", progress, add).await?;
        let n_samples = window.len() * trials.cuts.len();
        Ok(Products { mean: sum / n_samples as f64, n_samples })
    }

    /// For a noise scale of 1.
    pub(crate) fn unscaled_whitener(&self) -> Result<Whitener> {
        self.mixing.whitener(&self.sensors, &self.noise.covariance)
    }

    pub(crate) fn plain_whitener(&self) -> Result<Whitener> {
        self.mixing.plain_whitener(&self.sensors)
    }

    pub(crate) fn with_operator(self, operator: Option<Arc<Matrix>>) -> Self {
        let mixing = Mixing { operator, noise_operator: None, ..self.mixing };
        Self { mixing, cleaned: OnceLock::new(), ..self }
    }

    /// Subtracts from each channel, in each trial, its mean from one time to another.
    ///
    /// # Errors
    /// If those times hold no sample.
    pub fn without_baseline(mut self, span_ms: [f64; 2]) -> Result<Self> {
        let samples = self.clock.samples_in("baseline_ms", "baseline", Some(span_ms))?;
        let mean = self.window("baseline_ms", &samples)?.view().column_mean();
        subtract_mean(Arc::make_mut(&mut self.data), mean);
        // As much of those times as the data have, to within a sample.
        let ([first, last], step_ms) = (self.clock.span_ms(), 1000.0 / self.clock.sfreq_hz);
        let from = if span_ms[0] < first - step_ms { first.round() } else { span_ms[0] };
        let to = if span_ms[1] > last + step_ms { last.round() } else { span_ms[1] };
        self.history.push(format!("Baseline from {from} to {to} ms subtracted."));
        self.temporal.baseline = Some(samples);
        self.faults.has_offsets = false;
        Ok(Self { cleaned: OnceLock::new(), ..self })
    }

    /// Without the projectors' patterns and the bad channels. EEG is referred to the electrode `reference`, or else to
    /// the average.
    pub(crate) fn projected(mut self, reference: Option<&str>) -> Result<Self> {
        let Some(mut operator) = self.mixing.projection(&self.sensors, |_| true)? else { return Ok(self) };
        let electrodes = self.good_of_kind(Kind::Electrode);
        let is_eeg = !electrodes.is_empty() && self.sensors.derivation.is_none();
        if let Some(name) = reference.filter(|_| is_eeg) {
            let channel = self.sensors.find(name).filter(|channel| electrodes.contains(channel)).ok_or_else(|| {
                let message = format!(
                    "There is no good electrode \"{name}\" to use as the reference. Choose another, or the average."
                );
                Error::setting("reference", message)
            })?;
            let row = operator.row(channel).into_owned();
            for &channel in &electrodes {
                operator.row_mut(channel).zip_apply(&row, |weight, reference| *weight -= reference);
            }
        }
        let is_own = |projector: &&Projector| projector.names.iter().any(|name| self.sensors.find(name).is_some());
        if self.mixing.projectors.iter().filter(is_own).any(|projector| !projector.applied) {
            self.history.push("The files' projectors applied.".into());
        }
        self.history.extend(is_eeg.then(|| format!("Referred to {}.", reference.unwrap_or("the average"))));
        Ok(self.with_operator(Some(Arc::new(operator))))
    }
}
