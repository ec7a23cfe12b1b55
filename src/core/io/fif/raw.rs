//! Continuous data: buffers of samples x channels, read only where a window touches them.

use std::ops::Range;

use super::annotations;
use super::codes::{block, kind};
use super::damage::damaged;
use super::info::Header;
use super::tag::Tag;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::math::{Matrix, Rows};
use crate::core::recording::{Condition, Event, Samples};
use crate::core::signal::Clock;

/// Samples decoded at once, however large a buffer is.
const STRIDE: usize = 4096;

struct Buffers {
    /// In order. Samples between buffers were skipped at acquisition, read as zero, and are bad spans.
    buffers: Vec<(Range<usize>, Tag)>,
    gains: Vec<f64>,
}

impl Samples for Buffers {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut data = Matrix::zeros(channels.len(), samples.len());
        let (width, rows) = (self.gains.len(), Rows::new(channels));
        let first = self.buffers.partition_point(|(held, _)| held.end <= samples.start);
        for (held, tag) in self.buffers[first..].iter().take_while(|(held, _)| held.start < samples.end) {
            let end = held.end.min(samples.end);
            for start in (held.start.max(samples.start)..end).step_by(STRIDE) {
                let stored = tag.numbers((start - held.start) * width, STRIDE.min(end - start) * width)?;
                let targets =
                    data.as_mut_slice()[(start - samples.start) * channels.len()..].chunks_exact_mut(channels.len());
                for (target, sample) in targets.zip(stored.chunks_exact(width)) {
                    rows.scale_into(target, sample, &self.gains);
                }
            }
        }
        Ok(data)
    }
}

pub fn read(measurement: &Block, header: &mut Header) -> Result<Option<Condition>> {
    let Some(raw) =
        [block::RAW, block::CONTINUOUS, block::SHIELDED_RAW].iter().find_map(|&kind| measurement.find(kind))
    else {
        return Ok(None);
    };
    header.info.first_sample = raw.int(kind::FIRST_SAMPLE)?.unwrap_or(0);
    let gains: Vec<f64> = header.calibrations.iter().map(|calibration| calibration.raw).collect();
    let mut buffers: Vec<(Range<usize>, Tag)> = vec![];
    let mut end = 0u64;
    let mut skipped = 0u64;
    for tag in &raw.tags {
        match tag.kind {
            kind::SKIP => skipped = u64::try_from(tag.int()?).map_err(|_| damaged("a skip is negative"))?,
            kind::BUFFER => {
                let values: usize = tag.shape()?.iter().product();
                if !values.is_multiple_of(gains.len()) {
                    return Err(damaged("a buffer does not match the list of channels"));
                }
                let length = (values / gains.len()) as u64;
                // A skip before the first buffer only delays the start, which is time zero.
                if buffers.is_empty() {
                    let delay = i32::try_from(std::mem::take(&mut skipped) * length).ok();
                    let first = delay.and_then(|delay| header.info.first_sample.checked_add(delay));
                    header.info.first_sample = first.ok_or_else(|| damaged("it claims too many samples"))?;
                }
                end += (std::mem::take(&mut skipped) + 1) * length;
                if end > i32::MAX as u64 {
                    return Err(damaged("it claims too many samples"));
                }
                buffers.push(((end - length) as usize..end as usize, tag.clone()));
            }
            _ => {}
        }
    }
    let clock = Clock { sfreq_hz: header.sfreq_hz, start: 0.0, n_samples: end as usize };
    let gaps = buffers.windows(2).map(|pair| pair[0].0.end..pair[1].0.start).filter(|gap| !gap.is_empty());
    let mut marks = annotations::read(measurement, header.sfreq_hz, header.info.first_sample)?;
    // MNE-Python saves a skip both ways.
    let skips: Vec<Event> =
        gaps.map(|gap| Event::new(gap.start, gap.len(), "BAD_ACQ_SKIP")).filter(|skip| !marks.contains(skip)).collect();
    marks.extend(skips);
    Ok((end > 0).then(|| Condition::continuous(clock, Buffers { buffers, gains }, marks)))
}
