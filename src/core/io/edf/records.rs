//! The samples, and the annotations between them.

use std::ops::Range;
use std::sync::Arc;

use super::header::{Signal, number};
use crate::core::error::Result;
use crate::core::io::Bytes;
use crate::core::io::table::decode_label;
use crate::core::math::Matrix;
use crate::core::recording::{Event, Samples};

const BYTES_AT_ONCE: usize = 4 << 20;

pub struct Records {
    pub file: Arc<dyn Bytes>,
    pub start: u64,
    pub record_bytes: usize,
    /// Two bytes a sample in EDF, three in BDF.
    pub width: usize,
    pub signals: Vec<Signal>,
    pub annotations: Vec<Signal>,
    pub per_record: usize,
    pub n_records: usize,
    /// Whether the records need not follow each other in time (EDF+D).
    pub has_gaps: bool,
    pub sfreq_hz: f64,
}

impl Records {
    /// When a record starts, in seconds from the start of the file.
    fn time_of(&self, record: usize) -> Result<f64> {
        let Some(signal) = self.annotations.first() else { return Ok(0.0) };
        let offset = self.start + record as u64 * self.record_bytes as u64 + signal.offset as u64;
        Ok(lists_in(&self.file.read(offset, signal.count * self.width)?).next().map_or(0.0, |note| note.onset))
    }

    /// The nearest sample to a time, with the records joined end to end. A time in a gap has the sample after it.
    fn sample_at(&self, time: f64) -> Result<f64> {
        // Bisection for the last record that starts no later. Without gaps, the first one serves for every time.
        let mut candidates = 0..if self.has_gaps { self.n_records } else { 1 };
        while candidates.len() > 1 {
            let middle = candidates.start.midpoint(candidates.end);
            if self.time_of(middle)? <= time { candidates.start = middle } else { candidates.end = middle }
        }
        let inside = ((time - self.time_of(candidates.start)?) * self.sfreq_hz).round();
        let inside = if self.has_gaps { inside.min(self.per_record as f64) } else { inside };
        Ok((candidates.start * self.per_record) as f64 + inside)
    }

    /// Calls `visit` with the first sample and the bytes of each of these records.
    fn visit(&self, records: Range<usize>, mut visit: impl FnMut(usize, &[u8])) -> Result<()> {
        let at_once = BYTES_AT_ONCE.div_ceil(self.record_bytes);
        for first in records.clone().step_by(at_once) {
            let bytes = self.file.read(
                self.start + first as u64 * self.record_bytes as u64,
                at_once.min(records.end - first) * self.record_bytes,
            )?;
            (first..)
                .zip(bytes.chunks_exact(self.record_bytes))
                .for_each(|(record, bytes)| visit(record * self.per_record, bytes));
        }
        Ok(())
    }
}

impl Samples for Records {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut data = Matrix::zeros(channels.len(), samples.len());
        self.visit(samples.start / self.per_record..samples.end.div_ceil(self.per_record), |first, record| {
            for (row, signal) in channels.iter().map(|&channel| &self.signals[channel]).enumerate() {
                for sample in first.max(samples.start)..samples.end.min(first + self.per_record) {
                    let stored = match record[signal.offset + (sample - first) * self.width..][..self.width] {
                        [low, middle, high] => i32::from_le_bytes([0, low, middle, high]) >> 8,
                        [low, high] => i16::from_le_bytes([low, high]).into(),
                        _ => 0,
                    };
                    data[(row, sample - samples.start)] = if signal.is_status {
                        f64::from(stored & 0xffff)
                    } else {
                        signal.gain * f64::from(stored) + signal.shift
                    };
                }
            }
        })?;
        Ok(data)
    }

    fn has_annotations(&self) -> bool {
        !self.annotations.is_empty()
    }

    fn annotations(&self, samples: Range<usize>) -> Result<Vec<Event>> {
        let records = samples.start.div_ceil(self.per_record)..samples.end.div_ceil(self.per_record);
        let mut notes = vec![];
        let mut events = vec![];
        let mut expected = records.start.checked_sub(1).map(|before| self.time_of(before)).transpose()?;
        let seconds = self.per_record as f64 / self.sfreq_hz;
        self.visit(records, |first, record| {
            let bytes = self.annotations.iter().map(|signal| &record[signal.offset..][..signal.count * self.width]);
            let lists: Vec<Note> = bytes.flat_map(lists_in).collect();
            // A record's first list gives the record's own time. Where that jumps, no trial may reach across.
            if let Some(timekeeping) = lists.first().filter(|_| self.has_gaps) {
                if expected.is_some_and(|before| (timekeeping.onset - before - seconds).abs() * self.sfreq_hz > 0.5) {
                    events.push(Event::new(first, 0, "BAD boundary"));
                }
                expected = Some(timekeeping.onset);
            }
            notes.extend(lists.into_iter().filter(|note| !note.texts.is_empty()));
        })?;
        for Note { onset, duration, texts } in notes {
            let [start, end] = [self.sample_at(onset)?, self.sample_at(onset + duration)?];
            if end >= 0.0 && start <= f64::from(i32::MAX) {
                let length = (end.min(f64::from(i32::MAX)) - start.max(0.0)) as usize;
                events.extend(texts.into_iter().map(|text| Event::new(start as usize, length, text)));
            }
        }
        Ok(events)
    }
}

/// One list of annotations, with its times in seconds from the start of the file.
struct Note {
    onset: f64,
    duration: f64,
    texts: Vec<String>,
}

/// Each list is `onset[\x15duration]\x14text\x14…\x00`.
fn lists_in(bytes: &[u8]) -> impl Iterator<Item = Note> {
    bytes.split(|&byte| byte == 0).filter_map(|list| {
        let mut parts = list.split(|&byte| byte == 0x14);
        let mut times = parts.next()?.split(|&byte| byte == 0x15).map(|time| number(time, "").ok());
        Some(Note {
            onset: times.next()??,
            duration: times.next().flatten().unwrap_or(0.0).max(0.0),
            texts: parts.filter(|text| !text.is_empty()).map(|text| decode_label(text).trim().into()).collect(),
        })
    })
}
