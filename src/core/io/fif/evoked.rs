//! Averages.

use std::ops::Range;

use super::codes::{STANDARD_ERROR, block, kind};
use super::damage::damaged;
use super::info::{Header, read_channel, sampling_rate};
use super::tag::Tag;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::math::{Matrix, transposed};
use crate::core::recording::{Condition, Samples};
use crate::core::signal::Clock;

/// Where a channel's samples start, and their gain to SI.
struct Row {
    tag: Tag,
    first: usize,
    gain: f64,
}

struct Average(Vec<Row>);

impl Samples for Average {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut rows = Vec::with_capacity(channels.len() * samples.len());
        for row in channels.iter().map(|&channel| &self.0[channel]) {
            let stored = row.tag.numbers(row.first + samples.start, samples.len())?;
            rows.extend(stored.iter().map(|value| value * row.gain));
        }
        Ok(transposed(&Matrix::from_vec(samples.len(), channels.len(), rows)))
    }
}

pub fn read(measurement: &Block, header: &Header) -> Result<Vec<Condition>> {
    let mut conditions: Vec<Condition> = vec![];
    for evoked in measurement.find_all(block::EVOKED) {
        for aspect in
            evoked.children.iter().filter(|child| [block::ASPECT, block::SHIELDED_ASPECT].contains(&child.kind))
        {
            if aspect.int(kind::ASPECT_KIND)? == Some(STANDARD_ERROR) {
                continue;
            }
            let comment = aspect.tag(kind::COMMENT).or(evoked.tag(kind::COMMENT)).map(Tag::text).transpose()?;
            let mut name = comment.filter(|text| !text.is_empty()).unwrap_or_else(|| "No comment".into());
            if conditions.iter().any(|earlier| earlier.name.as_ref() == Some(&name)) {
                name = format!("{name} ({})", conditions.len() + 1);
            }
            conditions.push(read_aspect(evoked, aspect, header, name)?);
        }
    }
    Ok(conditions)
}

fn read_aspect(evoked: &Block, aspect: &Block, header: &Header, name: String) -> Result<Condition> {
    // An average may restate the sampling rate and the channels.
    let sfreq_hz = evoked.tag(kind::SFREQ).map_or(Ok(header.sfreq_hz), sampling_rate)?;
    let channels = evoked.tags(kind::CHANNEL).map(|tag| Ok(read_channel(tag)?.1)).collect::<Result<Vec<_>>>()?;
    let calibrations = if channels.is_empty() { &header.calibrations } else { &channels };
    let count = header.calibrations.len();
    let tags = aspect.tags(kind::EPOCH).collect::<Vec<_>>();
    let mismatch = || damaged(format!("the average \"{name}\" does not match the list of channels"));

    // Either one matrix, or (in older files) one tag a channel.
    let shape = tags.first().ok_or_else(mismatch)?.shape()?;
    let n_samples = shape[shape.len() - 1];
    let whole = tags.len() == 1 && shape.iter().product::<usize>() / n_samples.max(1) == count;
    if n_samples == 0 || calibrations.len() != count || !(whole || tags.len() == count) {
        return Err(mismatch());
    }
    let row = |channel: usize| {
        let (tag, first) = if whole { (tags[0], channel * n_samples) } else { (tags[channel], 0) };
        Row { tag: tag.clone(), first, gain: calibrations[channel].processed }
    };
    let start = match (evoked.tag(kind::FIRST_TIME), evoked.int(kind::FIRST_SAMPLE)?) {
        (Some(time), _) => time.number()?,
        (None, first) => f64::from(first.unwrap_or(0)) / sfreq_hz,
    };
    let n_averaged = aspect.int(kind::N_AVERAGED)?.unwrap_or(1).max(1) as usize;
    let samples = Average((0..count).map(row).collect());
    Ok(Condition::average(name, Clock { sfreq_hz, start, n_samples }, samples, n_averaged))
}
