//! The .res4 file: the sampling, each channel's coils and gain, and the compensation weights. All is big-endian.

use crate::core::error::{Error, Result};
use crate::core::io::bytes::cut_short;
use crate::core::io::flat::{self, Encoding, Number};
use crate::core::io::table::decode_label;
use crate::core::math::Vec3;

const NAME: usize = 32;
const CHANNEL: usize = 1328;
const COIL: usize = 80;
const WEIGHTS: usize = 1992;
const MOST_WEIGHTS: usize = 50;
pub const CM: f64 = 0.01;

/// Some bytes, read at offsets that are checked.
#[derive(Clone, Copy)]
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn part(self, offset: usize, length: usize) -> Result<Fields<'a>> {
        self.0.get(offset..).and_then(|rest| rest.get(..length)).map(Fields).ok_or_else(cut_short)
    }

    fn number(self, offset: usize, number: Number) -> Result<f64> {
        let encoding = Encoding { number, big_endian: true };
        Ok(encoding.decode(self.part(offset, encoding.width())?.0))
    }

    fn short(self, offset: usize) -> Result<usize> {
        Ok(self.number(offset, Number::Unsigned(2))? as usize)
    }

    fn int(self, offset: usize) -> Result<f64> {
        self.number(offset, Number::Signed(4))
    }

    fn real(self, offset: usize) -> Result<f64> {
        self.number(offset, Number::Double)
    }

    fn triple(self, offset: usize) -> Result<Vec3> {
        Ok(Vec3::new(self.real(offset)?, self.real(offset + 8)?, self.real(offset + 16)?))
    }

    fn text(self, offset: usize, length: usize) -> Result<String> {
        Ok(decode_label(self.part(offset, length)?.0))
    }
}

pub struct Sensor {
    pub name: String,
    pub kind: usize,
    /// Flux quanta for one tesla. Its sign is the way that the coil is wound.
    pub proper_gain: f64,
    /// From stored numbers to SI.
    pub gain: f64,
    pub grade: i32,
    /// Of its first two coils, in metres in the dewar's frame.
    pub positions: [Vec3; 2],
    pub normal: Vec3,
}

/// What one channel takes of the reference coils at one grade, in flux quanta.
pub struct Weights {
    pub channel: String,
    pub code: i32,
    pub references: Vec<(String, f64)>,
}

pub struct Resource {
    pub sfreq_hz: f64,
    /// Of one trial, and before its time zero.
    pub n_samples: usize,
    pub n_before: f64,
    pub n_trials: usize,
    /// The edges of its high-pass and its low-pass.
    pub band_hz: [Option<f64>; 2],
    pub sensors: Vec<Sensor>,
    pub weights: Vec<Weights>,
}

fn sensor(name: String, record: Fields<'_>) -> Result<Sensor> {
    let proper_gain = record.real(8)?;
    let gain = (proper_gain * record.real(16)?).recip();
    Ok(Sensor {
        name,
        kind: record.short(0)?,
        proper_gain,
        gain: if gain.is_finite() { gain } else { 0.0 },
        grade: record.short(42)? as i32,
        positions: [record.triple(48)? * CM, record.triple(48 + COIL)? * CM],
        normal: record.triple(80)?,
    })
}

fn weights(record: Fields<'_>) -> Result<Weights> {
    let reference = |at: usize| Ok((record.text(42 + 31 * at, 31)?, record.real(42 + 31 * MOST_WEIGHTS + 8 * at)?));
    Ok(Weights {
        channel: record.text(0, NAME)?,
        code: record.int(32)? as i32,
        references: (0..record.short(40)?.min(MOST_WEIGHTS)).map(reference).collect::<Result<_>>()?,
    })
}

pub fn read(bytes: &[u8]) -> Result<Resource> {
    let file = Fields(bytes);
    let count = flat::require_channels(file.short(1292)? as f64)?;

    // After the fixed part come a description and the filters, each with a length of its own.
    let description = file.int(1836)?;
    if !(0.0..bytes.len() as f64).contains(&description) {
        return Err(Error::data("The CTF header is damaged. Copy the dataset again."));
    }
    let mut at = 1844 + description as usize + 2;
    let mut band_hz = [None; 2];
    for _ in 0..file.short(at - 2)? {
        match file.int(at + 12)? {
            2.0 => band_hz[0] = Some(file.real(at)?),
            1.0 => band_hz[1] = Some(file.real(at)?),
            _ => {}
        }
        at += 18 + 8 * file.short(at + 16)?;
    }

    let records = at + NAME * count;
    let sensors = (0..count)
        .map(|index| sensor(file.text(at + NAME * index, NAME)?, file.part(records + CHANNEL * index, CHANNEL)?));
    let tables = records + CHANNEL * count;
    let weights = (0..file.short(tables)?).map(|index| weights(file.part(tables + 2 + WEIGHTS * index, WEIGHTS)?));
    Ok(Resource {
        sfreq_hz: flat::require_rate(file.real(1296)?)?,
        n_samples: flat::require_length(file.int(1288)?)?,
        n_before: file.int(1316)?,
        n_trials: file.short(1312)?,
        band_hz,
        sensors: sensors.collect::<Result<_>>()?,
        weights: weights.collect::<Result<_>>()?,
    })
}
