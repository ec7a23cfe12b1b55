//! Samples that lie in a file as one plain array.

use std::ops::Range;
use std::sync::Arc;

use super::Bytes;
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::notes::Notes;
use crate::core::recording::Samples;

const BYTES_AT_ONCE: usize = 4 << 20;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

/// How numbers are written.
#[derive(Debug, Clone, Copy)]
pub struct Encoding {
    pub number: Number,
    pub big_endian: bool,
}

impl Encoding {
    /// In bytes; at most 8.
    pub fn width(self) -> usize {
        match self.number {
            Number::Signed(width) | Number::Unsigned(width) => width,
            Number::Single => 4,
            Number::Double => 8,
        }
    }

    /// The number that `bytes` start with.
    pub fn decode(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let word = bytes[..self.width()].iter();
        let bits = if self.big_endian { word.fold(0, append) } else { word.rev().fold(0, append) };
        match self.number {
            Number::Signed(width) => ((bits << (64 - 8 * width)) as i64 >> (64 - 8 * width)) as f64,
            Number::Unsigned(_) => bits as f64,
            Number::Single => f32::from_bits(bits as u32).into(),
            Number::Double => f64::from_bits(bits),
        }
    }
}

/// Blocks one after another, each with `block` samples of the first channel, then of the second, and so on.
#[derive(Clone)]
pub struct Flat {
    pub file: Arc<dyn Bytes>,
    pub start: u64,
    pub encoding: Encoding,
    /// From each stored channel to SI.
    pub gains: Arc<[f64]>,
    pub block: usize,
}

impl Flat {
    /// The size of one sample of all channels.
    pub fn sample_bytes(&self) -> usize {
        self.gains.len() * self.encoding.width()
    }

    /// How many samples the whole blocks up to the byte `end` hold.
    pub fn count_up_to(&self, end: u64) -> Result<usize> {
        let blocks = end.saturating_sub(self.start) / (self.sample_bytes() as u64 * self.block as u64);
        require_length((blocks * self.block as u64) as f64)
    }

    fn read_interleaved(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let (size, width) = (self.sample_bytes(), self.encoding.width());
        let mut values = Vec::with_capacity(channels.len() * samples.len());
        let at_once = BYTES_AT_ONCE.div_ceil(size);
        for first in samples.clone().step_by(at_once) {
            let bytes =
                self.file.read(self.start + first as u64 * size as u64, at_once.min(samples.end - first) * size)?;
            for sample in bytes.chunks_exact(size) {
                values.extend(channels.iter().map(|&at| self.encoding.decode(&sample[at * width..]) * self.gains[at]));
            }
        }
        Ok(Matrix::from_vec(channels.len(), samples.len(), values))
    }
}

impl Samples for Flat {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        if self.block == 1 {
            return self.read_interleaved(channels, samples);
        }
        let width = self.encoding.width();
        let mut data = Matrix::zeros(channels.len(), samples.len());
        for block in samples.start / self.block..samples.end.div_ceil(self.block) {
            let first = samples.start.max(block * self.block);
            let count = samples.end.min((block + 1) * self.block) - first;
            for (row, &channel) in channels.iter().enumerate() {
                let run = block as u64 * self.gains.len() as u64 + channel as u64;
                let element = run * self.block as u64 + (first % self.block) as u64;
                let bytes = self.file.read(self.start + element * width as u64, count * width)?;
                for (column, number) in (first - samples.start..).zip(bytes.chunks_exact(width)) {
                    data[(row, column)] = self.encoding.decode(number) * self.gains[channel];
                }
            }
        }
        Ok(data)
    }
}

pub fn require_length(samples: f64) -> Result<usize> {
    match samples {
        1.0..=1e9 if samples.fract() == 0.0 => Ok(samples as usize),
        ..1.0 => Err(super::bytes::cut_short()),
        _ => Err(Error::data(format!(
            "The file claims {samples} samples; the limit is a billion. Export a shorter part."
        ))),
    }
}

pub fn require_channels(count: f64) -> Result<usize> {
    if (1.0..=limits::CHANNELS as f64).contains(&count) && count.fract() == 0.0 {
        return Ok(count as usize);
    }
    let most = limits::CHANNELS;
    Err(Error::data(format!(
        "The file claims {count} channels; Dipolab reads 1 to {most}. Export it again with fewer."
    )))
}

pub fn require_rate(sfreq_hz: f64) -> Result<f64> {
    let message = format!("The file claims a sampling rate of {sfreq_hz} Hz. Export it again from its source.");
    if (1e-3..1e7).contains(&sfreq_hz) { Ok(sfreq_hz) } else { Err(Error::data(message)) }
}

/// How many of the `stated` samples or trials there are to use, with a note if that is fewer.
pub fn usable(stated: usize, present: usize, what: &str, notes: &mut Notes) -> usize {
    if present < stated {
        notes.push(format!("The file is cut short: it has {present} of its {stated} {what}. Those are used."));
    }
    stated.min(present)
}
