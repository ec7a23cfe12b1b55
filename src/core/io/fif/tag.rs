//! One tag, and the values in it. Every size is checked against the file before it is believed.

use std::sync::Arc;

use super::codes::encoding;
use super::damage::damaged;
use crate::core::error::{Error, Result};
use crate::core::io::Bytes;
use crate::core::io::table::decode_label;
use crate::core::limits;
use crate::core::math::Matrix;

#[derive(Clone)]
pub struct Tag {
    pub kind: i32,
    pub encoding: i32,
    /// Where the value starts, and its length. Both lie within the file.
    pub offset: u64,
    pub size: usize,
    pub file: Arc<dyn Bytes>,
}

/// The big-endian 32-bit words of a fixed-size record.
pub struct Words<const N: usize>([[u8; 4]; N]);

impl<const N: usize> Words<N> {
    pub fn new(bytes: &[u8]) -> Result<Self> {
        bytes.as_chunks().0.first_chunk().map(|words| Self(*words)).ok_or_else(|| damaged("a record is too short"))
    }

    pub fn int(&self, index: usize) -> i32 {
        i32::from_be_bytes(self.0[index])
    }

    pub fn float(&self, index: usize) -> f64 {
        f32::from_be_bytes(self.0[index]).into()
    }
}

impl Tag {
    pub fn bytes(&self) -> Result<Vec<u8>> {
        if self.size > 4 * limits::VALUES_IN_MEMORY {
            return Err(damaged(format!("tag {} is too large", self.kind)));
        }
        self.file.read(self.offset, self.size)
    }

    pub fn int(&self) -> Result<i32> {
        Ok(Words::<1>::new(&self.file.read(self.offset, self.size.min(4))?)?.int(0))
    }

    pub fn number(&self) -> Result<f64> {
        let first = self.numbers(0, 1)?[0];
        if first.is_finite() { Ok(first) } else { Err(damaged(format!("tag {} is not a number", self.kind))) }
    }

    pub fn text(&self) -> Result<String> {
        Ok(decode_label(&self.bytes()?))
    }

    pub fn names(&self) -> Result<Vec<String>> {
        Ok(self.text()?.split(':').filter(|name| !name.is_empty()).map(|name| name.replace("{COLON}", ":")).collect())
    }

    fn element_size(&self) -> Result<usize> {
        match self.encoding & !encoding::MATRIX {
            encoding::SHORT | encoding::UNSIGNED_SHORT | encoding::PACKED_16 | encoding::SCALED_SHORTS => Ok(2),
            encoding::INT | encoding::UNSIGNED_INT | encoding::FLOAT => Ok(4),
            encoding::DOUBLE => Ok(8),
            encoding::COMPLEX_FLOAT | encoding::COMPLEX_DOUBLE => {
                Err(Error::data("The file holds complex samples. Save their real part, and open that."))
            }
            other => Err(damaged(format!("tag {} has the unknown number format {other}", self.kind))),
        }
    }

    /// How many bytes come before the elements.
    fn preamble(&self) -> usize {
        if self.encoding == encoding::SCALED_SHORTS { 8 } else { 0 }
    }

    /// The sizes of an array, the slowest first. A plain list has one.
    pub fn shape(&self) -> Result<Vec<usize>> {
        let element = self.element_size()?;
        if self.encoding & encoding::MATRIX == 0 {
            return Ok(vec![self.size.saturating_sub(self.preamble()) / element]);
        }
        // A matrix ends with its sizes, the fastest first, and then their number.
        let wrong = || damaged(format!("the sizes of tag {} do not match its length", self.kind));
        let from_end = |words: usize| -> Result<usize> {
            let start = self.size.checked_sub(4 * words).ok_or_else(wrong)?;
            usize::try_from(Words::<1>::new(&self.file.read(self.offset + start as u64, 4)?)?.int(0))
                .map_err(|_| wrong())
        };
        let dimensions = Some(from_end(1)?).filter(|count| (1..=3).contains(count)).ok_or_else(wrong)?;
        let shape = (0..dimensions).map(|axis| from_end(2 + axis)).collect::<Result<Vec<_>>>()?;
        let bytes = shape.iter().try_fold(element, |bytes, &size| bytes.checked_mul(size));
        if bytes != Some(self.size - 4 * (dimensions + 1)) || shape.contains(&0) {
            return Err(wrong());
        }
        Ok(shape)
    }

    /// `count` elements from element `first` on.
    pub fn numbers(&self, first: usize, count: usize) -> Result<Vec<f64>> {
        fn decode<const N: usize>(bytes: &[u8], one: impl Fn([u8; N]) -> f64) -> Vec<f64> {
            bytes.as_chunks().0.iter().map(|&chunk| one(chunk)).collect()
        }
        let element = self.element_size()?;
        if first + count > self.size.saturating_sub(self.preamble()) / element || count > limits::VALUES_IN_MEMORY {
            return Err(damaged(format!("tag {} has the wrong length", self.kind)));
        }
        let bytes = self.file.read(self.offset + (self.preamble() + first * element) as u64, count * element)?;
        Ok(match self.encoding & !encoding::MATRIX {
            encoding::SHORT | encoding::PACKED_16 => decode(&bytes, |chunk| i16::from_be_bytes(chunk).into()),
            encoding::SCALED_SHORTS => {
                let words = Words::<2>::new(&self.file.read(self.offset, 8)?)?;
                decode(&bytes, |chunk| words.float(0) + words.float(1) * f64::from(i16::from_be_bytes(chunk)))
            }
            encoding::UNSIGNED_SHORT => decode(&bytes, |chunk| u16::from_be_bytes(chunk).into()),
            encoding::INT => decode(&bytes, |chunk| i32::from_be_bytes(chunk).into()),
            encoding::UNSIGNED_INT => decode(&bytes, |chunk| u32::from_be_bytes(chunk).into()),
            encoding::FLOAT => decode(&bytes, |chunk| f32::from_be_bytes(chunk).into()),
            _ => decode(&bytes, f64::from_be_bytes),
        })
    }

    /// All elements, which must be finite, as rows of `columns`.
    pub fn matrix(&self, columns: usize) -> Result<Matrix> {
        let values = self.numbers(0, self.shape()?.iter().product())?;
        if columns == 0 || values.len() % columns != 0 || values.iter().any(|value| !value.is_finite()) {
            return Err(damaged(format!("the matrix in tag {} has the wrong size or is not finite", self.kind)));
        }
        Ok(Matrix::from_row_slice(values.len() / columns, columns, &values))
    }
}
