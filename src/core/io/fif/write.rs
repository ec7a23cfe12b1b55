//! Writes recordings that MNE-Python opens: f32 samples, a buffer or a trial at a time, so that length costs no memory.

use std::collections::BTreeSet;

use super::annotations;
use super::codes::{AVERAGE, block, encoding, kind};
use super::encode::{Tags, reals, words};
use super::info::Calibration;
use super::tag::Words;
use super::write_info::{channel_records, write_info};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, spans, streamed};
use crate::core::recording::{Condition, Content, Event, Info, Onset, Samples};

const BUFFER_SAMPLES: usize = 1000;
/// Changed at once, so that they stay in the cache.
const PIECE_SAMPLES: usize = 126;

/// What to write.
pub struct FifCopy<'a> {
    pub info: &'a Info,
    pub conditions: &'a [&'a Condition],
    /// The annotations of continuous data.
    pub marks: &'a [Event],
    /// Whether trials are written one by one, and not as their average.
    pub as_trials: bool,
    /// What happens to all channels x some samples on their way.
    pub change: &'a (dyn Fn(Matrix) -> Result<Matrix> + Sync),
}

struct Writer<'a> {
    copy: &'a FifCopy<'a>,
    calibrations: Vec<Calibration>,
    tags: Tags,
    put: &'a mut dyn FnMut(&[u8]) -> Result<()>,
}

fn first_sample(condition: &Condition) -> i32 {
    (condition.clock.start * condition.clock.sfreq_hz).round() as i32
}

fn write_times(tags: &mut Tags, condition: &Condition) {
    let first = first_sample(condition);
    tags.ints(kind::FIRST_SAMPLE, &[first]);
    tags.ints(kind::LAST_SAMPLE, &[first.saturating_add(condition.clock.n_samples as i32 - 1)]);
}

fn trials_of(condition: &Condition) -> Vec<&dyn Samples> {
    match &condition.content {
        Content::Trials(trials) => trials.iter().map(|trial| &**trial).collect(),
        _ => vec![&*condition.samples],
    }
}

/// Of each condition's trials. MNE-Python needs every one at a sample of its own, so where the file does not give that,
/// they are put end to end.
fn onsets_of(conditions: &[&Condition]) -> Vec<Vec<Onset>> {
    let samples: BTreeSet<i32> =
        conditions.iter().flat_map(|condition| &condition.onsets).map(|onset| onset.sample).collect();
    if samples.len() == conditions.iter().map(|condition| trials_of(condition).len()).sum::<usize>() {
        return conditions.iter().map(|condition| condition.onsets.clone()).collect();
    }
    let sample = |order: usize| {
        ((order * conditions[0].clock.n_samples) as i32).saturating_sub(first_sample(conditions[0]).min(0))
    };
    let mut orders = 0..;
    let in_turn = |(code, condition): (i32, &&Condition)| {
        orders
            .by_ref()
            .take(trials_of(condition).len())
            .map(|order| Onset { order, sample: sample(order), code })
            .collect()
    };
    (1..).zip(conditions).map(in_turn).collect()
}

impl<'a> Writer<'a> {
    fn flush(&mut self) -> Result<()> {
        (self.put)(&std::mem::take(&mut self.tags.0))
    }

    /// Changes channels x samples, and divides each channel by its `gain`.
    fn to_stored(&self, gain: fn(&Calibration) -> f64) -> impl Fn(Matrix) -> Result<Matrix> + Sync + use<'a> {
        let inverse = |gain: f64| if gain == 0.0 { 0.0 } else { gain.recip() };
        let (change, factors) = (self.copy.change, Vec::from_iter(self.calibrations.iter().map(gain).map(inverse)));
        move |data| {
            let mut data = change(data)?;
            for sample in data.as_mut_slice().chunks_exact_mut(factors.len()) {
                sample
                    .iter_mut()
                    .zip(&factors)
                    .for_each(|(value, &factor)| *value = if factor == 0.0 { 0.0 } else { *value * factor });
            }
            Ok(data)
        }
    }

    fn processed(&self, from: &dyn Samples, length: usize) -> Result<Matrix> {
        self.to_stored(|calibration| calibration.processed)(
            from.read(&Vec::from_iter(0..self.calibrations.len()), 0..length)?,
        )
    }

    fn continuous(&mut self, raw: &Condition) -> Result<()> {
        let info = self.copy.info;
        let total = raw.clock.n_samples;
        let kind = if info.is_shielded { block::SHIELDED_RAW } else { block::RAW };
        annotations::write(&mut self.tags, self.copy.marks, &raw.clock, info);
        self.tags.start(kind);
        self.tags.ints(kind::FIRST_SAMPLE, &[info.first_sample]);
        let to_stored = self.to_stored(|calibration| calibration.raw);
        let channels = Vec::from_iter(0..self.calibrations.len());
        let read = |samples| raw.samples.read(&channels, samples);
        let encode = |data: Matrix| {
            let mut bytes = Vec::with_capacity(4 * data.len());
            for piece in data.as_slice().chunks(PIECE_SAMPLES * channels.len()) {
                let piece = to_stored(Matrix::from_column_slice(channels.len(), piece.len() / channels.len(), piece))?;
                bytes.extend(reals(piece.as_slice().iter().copied()));
            }
            Ok(bytes)
        };
        streamed(spans(total, BUFFER_SAMPLES).map(read), encode, |bytes| {
            self.tags.raw(kind::BUFFER, encoding::FLOAT, &bytes);
            self.flush()
        })?;
        self.tags.end(kind);
        Ok(())
    }

    fn average(&mut self, condition: &Condition) -> Result<()> {
        let data = self.processed(&*condition.samples, condition.clock.n_samples)?;
        let aspect = if self.copy.info.is_shielded { block::SHIELDED_ASPECT } else { block::ASPECT };
        self.tags.block(block::EVOKED, |tags| {
            tags.text(kind::COMMENT, condition.name.as_deref().unwrap_or_default());
            tags.floats(kind::FIRST_TIME, [condition.clock.start]);
            write_times(tags, condition);
            tags.block(aspect, |tags| {
                tags.ints(kind::ASPECT_KIND, &[AVERAGE]);
                tags.ints(kind::N_AVERAGED, &[condition.n_averaged() as i32]);
                tags.matrix(kind::EPOCH, data.nrows(), data.ncols(), data.transpose().iter().copied());
            });
        });
        Ok(())
    }

    fn trials(&mut self) -> Result<()> {
        let conditions = self.copy.conditions;
        let length = conditions[0].clock.n_samples;
        let onsets = onsets_of(conditions);
        let each =
            conditions.iter().zip(&onsets).flat_map(|(condition, onsets)| onsets.iter().zip(trials_of(condition)));
        let mut all: Vec<(&Onset, &dyn Samples)> = each.collect();
        all.sort_by_key(|(onset, _)| onset.order);
        let name = |condition: &Condition| condition.name.as_deref().unwrap_or_default().replace(';', ",");
        let legend: Vec<String> = conditions
            .iter()
            .zip(&onsets)
            .map(|(condition, onsets)| format!("{}:{}", name(condition), onsets[0].code))
            .collect();
        let events: Vec<i32> = all.iter().flat_map(|(onset, _)| [onset.sample, 0, onset.code]).collect();
        self.tags.start(block::EPOCHS[0]);
        self.tags.block(block::EVENTS, |tags| {
            tags.ints(kind::EVENT_LIST, &events);
            tags.text(kind::COMMENT, &legend.join(";"));
        });
        write_times(&mut self.tags, conditions[0]);
        let shape = [length, self.calibrations.len(), all.len()].map(|size| size as i32);
        let size = 4 * shape.iter().product::<i32>() + 16;
        self.tags.0.extend(words(&[kind::EPOCH, encoding::MATRIX | encoding::FLOAT, size, 0]));
        for (_, trial) in all {
            let data = self.processed(trial, length)?;
            self.tags.0.extend(reals(data.transpose().iter().copied()));
            self.flush()?;
        }
        self.tags.0.extend(words(&[shape[0], shape[1], shape[2], 3]));
        self.tags.end(block::EPOCHS[0]);
        Ok(())
    }
}

impl FifCopy<'_> {
    /// `put` takes the bytes in order.
    pub fn write(&self, put: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let runs = |condition: &Condition| if self.as_trials { trials_of(condition).len() as u64 } else { 1 };
        let samples: u64 =
            self.conditions.iter().map(|condition| condition.clock.n_samples as u64 * runs(condition)).sum();
        if 4 * samples * self.info.channels.len() as u64 > 2_000_000_000 {
            return Err(Error::data("A FIF file holds at most 2 GB. Write a shorter part, or use CSV."));
        }
        let records = channel_records(self.info);
        let calibrations =
            records.iter().map(|record| Ok(Calibration::of(&Words::new(record)?))).collect::<Result<_>>()?;
        let mut writer = Writer { copy: self, calibrations, tags: Tags::of_new_file(), put };
        writer.tags.start(block::MEASUREMENT);
        writer.tags.id(kind::BLOCK_ID);
        write_info(&mut writer.tags, self.info, &records, self.conditions[0].clock.sfreq_hz);
        if let [raw @ Condition { name: None, .. }] = self.conditions {
            writer.continuous(raw)?;
        } else {
            writer.tags.start(block::PROCESSED);
            if self.as_trials {
                writer.trials()?
            } else {
                self.conditions.iter().try_for_each(|condition| writer.average(condition))?
            }
            writer.tags.end(block::PROCESSED);
        }
        writer.tags.end(block::MEASUREMENT);
        (writer.put)(&writer.tags.finish())
    }
}
