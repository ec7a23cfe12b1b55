//! MNE's epochs: trials x channels x samples. Each kind of event becomes a condition.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::codes::{block, kind};
use super::damage::damaged;
use super::info::Header;
use super::tag::Tag;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::math::{Matrix, transposed};
use crate::core::recording::{Condition, Onset, Samples};
use crate::core::signal::Clock;

struct Trial {
    tag: Tag,
    index: usize,
    n_samples: usize,
    gains: Arc<[f64]>,
}

impl Samples for Trial {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let size = self.gains.len() * self.n_samples;
        let stored = self.tag.numbers(self.index * size, size)?;
        let mut rows = Vec::with_capacity(channels.len() * samples.len());
        for &channel in channels {
            let gain = self.gains[channel];
            rows.extend(stored[channel * self.n_samples..][samples.clone()].iter().map(|value| value * gain));
        }
        Ok(transposed(&Matrix::from_vec(samples.len(), channels.len(), rows)))
    }
}

pub fn read(measurement: &Block, header: &Header) -> Result<Vec<Condition>> {
    let Some(epochs) = block::EPOCHS.iter().find_map(|&kind| measurement.find(kind)) else { return Ok(vec![]) };
    let tag = epochs.require(kind::EPOCH, "the epochs' samples")?;
    let gains: Arc<[f64]> = header.calibrations.iter().map(|calibration| calibration.processed).collect();
    let [count, channels, n_samples] = tag.shape()?[..] else {
        return Err(damaged("its epochs are not trials x channels x samples"));
    };
    let events = epochs.find(block::EVENTS).ok_or_else(|| damaged("its epochs have no events"))?;
    // Sample, value before, value after.
    let list = events.require(kind::EVENT_LIST, "the list of events")?.matrix(3)?;
    if channels != gains.len() || list.nrows() != count {
        return Err(damaged("its epochs do not match its channels and events"));
    }
    // "name:code;name:code"
    let legend = events.tag(kind::COMMENT).map(Tag::text).transpose()?.unwrap_or_default();
    let names: BTreeMap<&str, &str> =
        legend.split(';').filter_map(|entry| entry.rsplit_once(':')).map(|(name, code)| (code, name)).collect();
    let mut by_code = BTreeMap::<i64, Vec<usize>>::new();
    (0..count).for_each(|trial| by_code.entry(list[(trial, 2)] as i64).or_default().push(trial));

    let clock = Clock {
        sfreq_hz: header.sfreq_hz,
        start: f64::from(epochs.int(kind::FIRST_SAMPLE)?.unwrap_or(0)) / header.sfreq_hz,
        n_samples,
    };
    let trial =
        |index| Arc::new(Trial { tag: tag.clone(), index, n_samples, gains: gains.clone() }) as Arc<dyn Samples>;
    let condition = |(code, indices): (i64, Vec<usize>)| {
        let name = names.get(code.to_string().as_str()).map_or(code.to_string(), |name| (*name).into());
        let onset = |&order: &usize| Onset { order, sample: list[(order, 0)] as i32, code: code as i32 };
        let onsets = indices.iter().map(onset).collect();
        Condition { onsets, ..Condition::trials(name, clock, indices.into_iter().map(trial).collect()) }
    };
    Ok(by_code.into_iter().take(1000).map(condition).collect())
}
