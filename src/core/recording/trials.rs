//! Trials of equal length, read one at a time, so that memory does not grow with their number.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::repairs::Repairs;
use super::{Onset, Samples};
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::progress::Progress;
use crate::core::signal::{Band, Clock};

/// Filtered trials are kept if they have no more values than this in all.
const KEPT_VALUES: usize = 4_000_000;

/// Which channels to read, and through what filter.
#[derive(Clone)]
pub struct Reader {
    pub rows: Vec<usize>,
    pub band: Option<Band>,
    /// Of the stored samples that trials are cut from.
    pub stored: Clock,
    /// Of those samples. What is in them must not reach the others. An empty one is a join.
    pub bad_spans: Vec<Range<usize>>,
    pub repairs: Repairs,
}

/// The parts of `spans` inside `part`, counted from its start.
pub fn inside(spans: &[Range<usize>], part: &Range<usize>) -> Vec<Range<usize>> {
    let clip = |sample: usize| sample.clamp(part.start, part.end) - part.start;
    spans.iter().map(|span| clip(span.start)..clip(span.end)).filter(|span| !span.is_empty()).collect()
}

/// Up to `most` of the numbers below `count`, evenly spaced.
pub fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let taken = count.min(most);
    (0..taken).map(move |index| (index as u64 * count as u64 / taken as u64) as usize)
}

/// NaN, or larger than any measurement and too large to square.
pub fn is_broken(value: &f64) -> bool {
    value.is_nan() || value.abs() > 1e30
}

pub fn or_zero(value: &f64) -> f64 {
    if is_broken(value) { 0.0 } else { *value }
}

pub fn zero_if_broken(value: &mut f64) {
    *value = or_zero(value);
}

impl Reader {
    pub fn new(rows: Vec<usize>, band: Option<Band>, stored: Clock, bad_spans: Vec<Range<usize>>) -> Self {
        Self { rows, band, stored, bad_spans, repairs: Repairs::default() }
    }

    /// The most samples that can be read at once.
    pub fn capacity(&self) -> usize {
        (limits::VALUES_IN_MEMORY / self.rows.len()).saturating_sub(2 * self.settling())
    }

    fn settling(&self) -> usize {
        self.band.as_ref().map_or(0, |band| band.settling)
    }

    /// Up to `most` runs of at most `seconds` that touch no bad span, spread evenly over the samples.
    pub fn stretches(&self, seconds: f64, most: usize) -> Vec<Range<usize>> {
        let length = ((seconds * self.stored.sfreq_hz) as usize).min(self.capacity()).max(1);
        let mut barriers = self.bad_spans.clone();
        barriers.sort_by_key(|span| span.start);
        let total = self.stored.n_samples;
        let mut all = vec![];
        let mut start = 0;
        for barrier in barriers.into_iter().chain(std::iter::once(total..total)) {
            let end = barrier.start.min(total);
            all.extend((start..end).step_by(length).map(|first| first..end.min(first + length)));
            start = start.max(barrier.end);
        }
        let longest = all.iter().map(Range::len).max().unwrap_or(0);
        all.retain(|stretch| stretch.len() >= longest / 10);
        spread(all.len(), most).map(|index| all[index].clone()).collect()
    }

    /// `field` is the setting to blame if the samples are too many.
    pub fn read(&self, field: &str, from: &dyn Samples, samples: Range<usize>) -> Result<Matrix> {
        // A filter needs time to settle, so it is given samples on both sides where there are any.
        let settling = self.settling();
        let padded = samples.start.saturating_sub(settling)..self.stored.n_samples.min(samples.end + settling);
        if padded.len() > limits::VALUES_IN_MEMORY / self.rows.len() {
            let seconds = (self.capacity() as f64 / self.stored.sfreq_hz).floor();
            let message = format!(
                "That is too much data to hold at once. Choose a window of at most {seconds} s, or average around events."
            );
            return Err(Error::setting(field, message));
        }
        let mut data = from.read(&self.rows, padded.clone())?;
        let bad_spans = inside(&self.bad_spans, &padded);
        bad_spans.iter().for_each(|span| data.columns_range_mut(span.clone()).apply(zero_if_broken));
        self.repairs.apply(&mut data, &padded);
        let Some(band) = &self.band else { return Ok(data) };
        let edges = self.bad_spans.iter().flat_map(|span| [span.start, span.end]).filter(|edge| padded.contains(edge));
        let edges: Vec<usize> = edges.map(|edge| edge - padded.start).collect();
        band.apply(&mut data, &edges);
        Ok(data.columns(samples.start - padded.start, samples.len()).into_owned())
    }
}

/// Where a trial is: in which samples, and from which of them on.
#[derive(Clone)]
pub struct Cut {
    pub samples: Arc<dyn Samples>,
    pub start: usize,
    pub onset: Option<Onset>,
    /// The trial as it was read, where filtering it again would take long and there is room.
    kept: Arc<OnceLock<Matrix>>,
}

impl Cut {
    pub fn new(samples: Arc<dyn Samples>, start: usize, onset: Option<Onset>) -> Self {
        Self { samples, start, onset, kept: Arc::default() }
    }
}

pub struct Trials {
    pub reader: Reader,
    /// At least one.
    pub cuts: Vec<Cut>,
    /// Of each trial.
    pub clock: Clock,
    /// The setting that decides their length.
    pub field: &'static str,
}

impl Trials {
    /// As channels x samples.
    pub fn read(&self, index: usize) -> Result<Matrix> {
        let cut = &self.cuts[index];
        if let Some(trial) = cut.kept.get() {
            return Ok(trial.clone());
        }
        let trial = self.reader.read(self.field, &*cut.samples, cut.start..cut.start + self.clock.n_samples)?;
        if self.reader.band.is_some() && self.cuts.len() > 1 && self.cuts.len() <= KEPT_VALUES / trial.len() {
            cut.kept.get_or_init(|| trial.clone());
        }
        Ok(trial)
    }

    /// Calls `visit` with each trial in turn, as channels x samples.
    pub async fn stream(&self, stage: &str, progress: &dyn Progress, mut visit: impl FnMut(Matrix)) -> Result<()> {
        for index in 0..self.cuts.len() {
            if self.cuts.len() > 1 {
                progress.reached(stage, index as f64 / self.cuts.len() as f64).await?;
            }
            visit(self.read(index)?);
        }
        Ok(())
    }

    /// The mean of those that `keep` passes, which sees each in turn. Of none, it has no samples.
    pub async fn mean(&self, progress: &dyn Progress, mut keep: impl FnMut(&Matrix) -> bool) -> Result<Matrix> {
        let mut sum = Matrix::zeros(0, 0);
        let mut count = 0;
        let add = |trial: Matrix| {
            if keep(&trial) {
                count += 1;
                if sum.is_empty() { sum = trial } else { sum += trial }
            }
        };
        self.stream("Averaging trials", progress, add).await?;
        Ok(if count > 1 { sum / f64::from(count) } else { sum })
    }
}
