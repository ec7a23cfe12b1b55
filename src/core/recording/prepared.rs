//! Simulated and opened data in the one shape that methods work on.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::SssRecord;
use super::copy::Source;
use super::trials::{Trials, zero_if_broken};
use crate::core::anatomy::Anatomy;
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, gram, orthonormal_span, product};
use crate::core::notes::Notes;
use crate::core::progress::Progress;
use crate::core::sensors::{Kind, Sensors};
use crate::core::signal::{Clock, Products, Projector, SensorNoise, TrueSource, Whitener};

/// The same projector often comes with both data and covariance, differing by this much through rounding.
const ALIKE: f64 = 1e-2;

/// The samples of one condition, with their noise: what a method works on.
#[derive(Clone)]
pub struct Prepared {
    pub(crate) sensors: Arc<Sensors>,
    pub(crate) clock: Clock,
    /// Channels x samples, in SI, before `operator`. Of trials, their mean.
    pub(crate) data: Arc<Matrix>,
    /// How many trials `data` are the mean of.
    pub(crate) n_averaged: usize,
    /// Those trials, if they can be read one by one.
    pub(super) trials: Option<Arc<Trials>>,
    /// Whether the data's covariance is that of `data`, though there are single trials.
    pub(super) average_first: bool,
    /// For opened data.
    pub(super) source: Option<Arc<Source>>,
    /// The samples whose mean is taken from each trial, as it has been from `data`.
    pub(crate) baseline: Option<Range<usize>>,
    /// The edges of the band-pass that was applied here.
    pub(crate) band_hz: Option<[f64; 2]>,
    /// Whether `data` are one average less another.
    pub(crate) is_difference: bool,
    /// Samples that no mean or covariance may use.
    pub(crate) bad_spans: Vec<Range<usize>>,
    /// The noise's covariance; of trials, that in one of them.
    pub(crate) noise: Arc<Matrix>,
    /// The noise's amplitude in `data` is this times what `noise` says. Kept apart, so that what depends only on the
    /// noise's shape is reused when its level changes.
    pub(crate) noise_scale: f64,
    /// The share of `noise` that is uncorrelated noise, mixed into an estimate.
    pub(crate) noise_shrinkage: f64,
    /// Whether `noise` is only the usual levels, for want of a measurement.
    pub(crate) is_noise_assumed: bool,
    /// How many samples of these very data `noise` is estimated from, if it is.
    pub(crate) noise_samples: Option<usize>,
    /// What was opened with the recording. Only the library's `lead_field` reads it.
    pub(crate) anatomy: Arc<Anatomy>,
    /// The channels that are not marked bad, ascending.
    pub(crate) good: Vec<usize>,
    /// The names of those among them that look broken.
    pub(crate) odd: Vec<String>,
    /// Whether the channels' means dwarf their changes.
    pub(crate) has_offsets: bool,
    pub(crate) projectors: Vec<Projector>,
    /// The patterns of the independent components that `subspace` takes out.
    pub(crate) removed: Vec<Projector>,
    /// The separation that `operator` makes, if it does.
    pub(crate) sss: Option<SssRecord>,
    /// Channels x channels: the projection onto the dimensions that earlier processing and ICA left, if not all.
    pub(crate) subspace: Option<Arc<Matrix>>,
    /// Channels x channels: everything that mixes channels (projectors, dropped bad channels, SSS). Data, noise and lead
    /// fields all pass through it, which is how they share one rank.
    pub(crate) operator: Option<Arc<Matrix>>,
    /// What the noise is taken to pass through, if not `operator`. Whitening would undo a mere weighting.
    pub(crate) noise_operator: Option<Arc<Matrix>>,
    pub(crate) truth: Vec<TrueSource>,
    /// Repairs and assumptions that the user should hear of.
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
        self.source.as_ref()?.name.as_deref().filter(|name| !name.is_empty())
    }

    pub(crate) fn new(sensors: Arc<Sensors>, clock: Clock, data: Matrix, noise: Arc<Matrix>) -> Self {
        Self {
            good: (0..sensors.len()).collect(),
            sensors,
            clock,
            data: Arc::new(data),
            n_averaged: 1,
            trials: None,
            average_first: false,
            source: None,
            removed: vec![],
            sss: None,
            baseline: None,
            band_hz: None,
            is_difference: false,
            bad_spans: vec![],
            noise,
            noise_scale: 1.0,
            noise_shrinkage: 0.0,
            is_noise_assumed: false,
            noise_samples: None,
            anatomy: Arc::default(),
            odd: vec![],
            has_offsets: false,
            projectors: vec![],
            subspace: None,
            operator: None,
            noise_operator: None,
            truth: vec![],
            notes: Notes::default(),
            history: vec![],
            cleaned: OnceLock::new(),
        }
    }

    /// The data after `operator`: what the figures show.
    pub(crate) fn cleaned(&self) -> &Matrix {
        match &self.operator {
            Some(operator) => self.cleaned.get_or_init(|| Arc::new(product(&**operator, &*self.data))),
            None => &self.data,
        }
    }

    pub(crate) fn good_of_kind(&self, kind: Kind) -> Vec<usize> {
        self.good.iter().copied().filter(|&at| self.sensors.channels[at].kind == kind).collect()
    }

    pub(crate) fn has_trials(&self) -> bool {
        self.trials.is_some()
    }

    /// Whether covariances and cross-spectra of the data are pooled over the single trials.
    pub(crate) fn pools_trials(&self) -> bool {
        self.has_trials() && !self.average_first
    }

    /// The samples of `window` that are in no bad span.
    pub(crate) fn usable(&self, window: &Range<usize>) -> impl Iterator<Item = usize> {
        window.clone().filter(|sample| !self.bad_spans.iter().any(|bad| bad.contains(sample)))
    }

    /// The data at those samples. `field` is the setting to blame if there are none.
    pub(crate) fn window(&self, field: &str, window: &Range<usize>) -> Result<Window<'_>> {
        let channels = self.data.nrows();
        let at = |samples: Range<usize>| &self.data.as_slice()[samples.start * channels..samples.end * channels];
        if self.bad_spans.is_empty() {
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
        if let Some(baseline) = &self.baseline {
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
        let Some(trials) = &self.trials else { return Ok(()) };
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
        let Some(trials) = &self.trials else { return self.average_products(field, window) };
        let mut sum = Matrix::zeros(self.data.nrows(), self.data.nrows());
        let add = |trial: Matrix| sum += gram(trial.columns_range(window.clone()));
        self.each_trial("Covariance of single trials", progress, add).await?;
        let n_samples = window.len() * trials.cuts.len();
        Ok(Products { mean: sum / n_samples as f64, n_samples })
    }

    /// For a `noise_scale` of 1.
    pub(crate) fn unscaled_whitener(&self) -> Result<Whitener> {
        Whitener::new(&self.sensors, &self.noise, self.operator.as_deref(), self.noise_operator.as_deref())
    }

    /// The same for the usual levels of noise, whatever was measured.
    pub(crate) fn plain_whitener(&self) -> Result<Whitener> {
        let usual = SensorNoise::default().covariance(&self.sensors);
        Whitener::new(&self.sensors, &usual, self.operator.as_deref(), self.noise_operator.as_deref())
    }

    pub(crate) fn with_operator(self, operator: Option<Arc<Matrix>>) -> Self {
        Self { operator, noise_operator: None, cleaned: OnceLock::new(), ..self }
    }

    /// Subtracts from each channel, in each trial, its mean from one time to another.
    ///
    /// # Errors
    /// If those times hold no sample.
    pub fn without_baseline(mut self, span_ms: [f64; 2]) -> Result<Self> {
        let samples = self.clock.samples_in("baseline_ms", "baseline", Some(span_ms))?;
        let mean = self.window("baseline_ms", &samples)?.view().column_mean();
        subtract_mean(Arc::make_mut(&mut self.data), mean);
        self.history.push(format!("Baseline from {} to {} ms subtracted.", span_ms[0], span_ms[1]));
        Ok(Self { baseline: Some(samples), has_offsets: false, cleaned: OnceLock::new(), ..self })
    }

    /// Without the projectors' patterns and the bad channels. EEG is referred to the electrode `reference`, or else to
    /// the average.
    pub(crate) fn projected(mut self, reference: Option<&str>) -> Result<Self> {
        let Some(mut operator) = self.projection(|_| true)? else { return Ok(self) };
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
                operator.row_mut(channel).zip_apply(&row, |own, reference| *own -= reference);
            }
        }
        let is_own = |projector: &&Projector| projector.names.iter().any(|name| self.sensors.find(name).is_some());
        if self.projectors.iter().filter(is_own).any(|projector| !projector.applied) {
            self.history.push("The files' projectors applied.".into());
        }
        self.history.extend(is_eeg.then(|| format!("Referred to {}.", reference.unwrap_or("the average"))));
        Ok(self.with_operator(Some(Arc::new(operator))))
    }

    /// Channels x the projectors that pass `include`: their patterns on the good channels, each of unit length or zero.
    pub(crate) fn patterns(&self, include: impl Fn(&Projector) -> bool) -> Matrix {
        let size = self.sensors.len();
        let good: HashMap<&str, usize> =
            self.good.iter().map(|&at| (self.sensors.channels[at].name.as_str(), at)).collect();
        let mut patterns = Matrix::zeros(size, self.projectors.len());
        for (projector, mut column) in self.projectors.iter().zip(patterns.column_iter_mut()) {
            for (name, &value) in projector.names.iter().zip(&projector.pattern).filter(|_| include(projector)) {
                if let Some(&channel) = good.get(name.as_str()) {
                    column[channel] = value;
                }
            }
            column.try_normalize_mut(0.0);
        }
        patterns
    }

    /// `I − UUᵀ` on the good channels and zero on the bad, where `U` spans the projectors that pass `include`.
    /// `None` stands for the identity.
    pub(crate) fn projection(&self, include: impl Fn(&Projector) -> bool) -> Result<Option<Matrix>> {
        let size = self.sensors.len();
        let mut patterns = self.patterns(include);
        // Potentials have no zero of their own, so data and lead fields are both referred to the good channels' mean.
        for group in self.sensors.floating() {
            patterns = patterns.insert_column(0, 0.0);
            group.iter().filter(|channel| self.good.contains(channel)).for_each(|&at| patterns[(at, 0)] = 1.0);
            patterns.column_mut(0).try_normalize_mut(0.0);
        }
        let span = orthonormal_span(&patterns, ALIKE)?;
        if span.is_empty() && self.good.len() == size {
            return Ok(self.subspace.as_deref().cloned());
        }
        let mut projection = -(&span * span.transpose());
        self.good.iter().for_each(|&channel| projection[(channel, channel)] += 1.0);
        Ok(Some(self.subspace.iter().fold(projection, |projection, subspace| projection * &**subspace)))
    }
}
