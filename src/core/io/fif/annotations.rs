//! MNE's annotations. Their times count from the start of acquisition, not from the file's first sample.

use super::codes::{block, encoding, kind};
use super::damage::damaged;
use super::encode::Tags;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::recording::{Event, Info};
use crate::core::signal::Clock;

/// Those that touch or follow the first sample. In a split recording, the first part has those of all.
pub fn read(measurement: &Block, sfreq_hz: f64, first_sample: i32) -> Result<Vec<Event>> {
    let Some(list) = measurement.find(block::ANNOTATIONS) else { return Ok(vec![]) };
    let times = |kind| list.tag(kind).filter(|tag| tag.size > 0).map(|tag| tag.matrix(1)).transpose();
    let (Some(onsets), Some(ends)) = (times(kind::ONSETS)?, times(kind::ENDS)?) else { return Ok(vec![]) };
    let texts = list.require(kind::COMMENT, "the annotations' texts")?.text()?;
    let names: Vec<String> = texts.split(':').map(|name| name.replace("{COLON}", ":")).collect();
    if names.len() != onsets.len() || ends.len() != onsets.len() {
        return Err(damaged("its annotations' times and texts do not match"));
    }
    let sample = |time: f64| ((time * sfreq_hz).round() - f64::from(first_sample)).min(f64::from(i32::MAX));
    let event = |((name, &onset), &end): ((String, &f64), &f64)| {
        let start = sample(onset).max(0.0);
        (sample(end) >= 0.0).then(|| Event::new(start as usize, (sample(end) - start) as usize, name))
    };
    Ok(names.into_iter().zip(&onsets).zip(&ends).filter_map(event).collect())
}

pub fn write(tags: &mut Tags, annotations: &[Event], clock: &Clock, info: &Info) {
    if annotations.is_empty() {
        return;
    }
    let time = |sample: usize| (sample as f64 + f64::from(info.first_sample)) / clock.sfreq_hz;
    tags.block(block::ANNOTATIONS, |tags| {
        tags.floats(kind::ONSETS, annotations.iter().map(|annotation| time(annotation.sample)));
        tags.floats(kind::ENDS, annotations.iter().map(|annotation| time(annotation.sample + annotation.length)));
        tags.names(kind::COMMENT, &annotations.iter().map(|annotation| annotation.name.clone()).collect::<Vec<_>>());
        // In a dated file, MNE-Python would count undated annotations from the first sample.
        if let Some(date) = info.date {
            tags.raw(kind::DATE, encoding::DOUBLE, date.map(f64::to_be_bytes).as_flattened());
        }
    });
}
