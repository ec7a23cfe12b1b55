//! MATLAB's level 5 files, as far as EEGLAB uses them: structures, numbers and text. An array is read only when asked for.
//!
//! The `matfile` crate reads no structures. MathWorks, "MAT-File Format" (R2024a).

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use crate::core::error::{Error, Result};
use crate::core::io::Bytes;
use crate::core::io::bytes::{Paged, cut_short};
use crate::core::io::flat::{Encoding, Number};
use crate::core::io::table::decode_label;
use crate::core::limits;

const HEADER: u64 = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const STRUCTURE: u8 = 2;
const TEXT: u8 = 4;
const MOST_ELEMENTS: usize = 5_000_000;
const LONGEST_TEXT: u64 = 1 << 20;

pub fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The EEGLAB file is damaged: {what}. Copy it again, or save it again from EEGLAB."))
}

/// A run of bytes, with the code of what it holds.
#[derive(Clone)]
pub struct Element {
    pub file: Arc<dyn Bytes>,
    pub bytes: Range<u64>,
    code: u32,
    big_endian: bool,
}

impl Element {
    /// The elements inside this one, in order.
    fn children(&self) -> impl Iterator<Item = Result<Self>> {
        let mut position = self.bytes.start;
        std::iter::from_fn(move || {
            let child = (position + 8 <= self.bytes.end).then(|| self.child_at(position))?;
            position = child.as_ref().map_or(self.bytes.end, |(_, next)| *next);
            Some(child.map(|(child, _)| child))
        })
    }

    /// With where the next one starts.
    fn child_at(&self, position: u64) -> Result<(Self, u64)> {
        let tag = self.file.read(position, 8)?;
        let word = Encoding { number: Number::Unsigned(4), big_endian: self.big_endian };
        let [first, size] = [0, 4].map(|at| word.decode(&tag[at..]) as u64);
        // Up to four bytes share a word with their size. All but compressed elements are padded to eight.
        let (code, bytes, next) = match first >> 16 {
            0 if first == u64::from(COMPRESSED) => (first, position + 8..position + 8 + size, position + 8 + size),
            0 => (first, position + 8..position + 8 + size, position + 8 + size.next_multiple_of(8)),
            small => (first & 0xffff, position + 4..position + 4 + small.min(4), position + 8),
        };
        if bytes.end > self.bytes.end {
            return Err(cut_short());
        }
        Ok((Self { bytes, code: code as u32, ..self.clone() }, next))
    }

    pub fn encoding(&self) -> Result<Encoding> {
        let number = match self.code {
            1 => Number::Signed(1),
            2 | 16 => Number::Unsigned(1),
            3 => Number::Signed(2),
            4 | 17 => Number::Unsigned(2),
            5 => Number::Signed(4),
            6 | 18 => Number::Unsigned(4),
            7 => Number::Single,
            9 => Number::Double,
            12 => Number::Signed(8),
            13 => Number::Unsigned(8),
            other => return Err(damaged(format!("the number format {other} is not known"))),
        };
        Ok(Encoding { number, big_endian: self.big_endian })
    }

    fn start(&self, most: u64) -> Result<Vec<u8>> {
        self.file.read(self.bytes.start, (self.bytes.end - self.bytes.start).min(most) as usize)
    }

    /// Those in its first `most` bytes.
    fn numbers(&self, most: u64) -> Result<Vec<f64>> {
        let encoding = self.encoding()?;
        Ok(self.start(most)?.chunks_exact(encoding.width()).map(|bytes| encoding.decode(bytes)).collect())
    }

    /// `room` is how many more bytes the file may unpack to.
    fn inflated(&self, room: &mut u64) -> Result<Self> {
        let mut bytes = vec![];
        let packed = self.start(*room)?;
        flate2::read::ZlibDecoder::new(&packed[..]).take(*room).read_to_end(&mut bytes).map_err(|_| cut_short())?;
        *room -= bytes.size();
        if *room == 0 {
            return Err(Error::data(
                "The file unpacks to more than 1 GB. Save it from EEGLAB as two files, .set and .fdt.",
            ));
        }
        Ok(Self { bytes: 0..bytes.size(), file: Arc::new(bytes), ..self.clone() }.child_at(0)?.0)
    }
}

/// A value of any class. An empty one has no parts.
#[derive(Clone)]
pub struct Array(Element);

/// One entry of an array of structures, or the variables of a file.
#[derive(Default)]
pub struct Record {
    names: Arc<[String]>,
    values: Vec<Array>,
}

impl Array {
    /// Its parts are the flags, the shape, the name, and then what its class has.
    fn part(&self, index: usize) -> Result<Option<Element>> {
        self.0.children().nth(index).transpose()
    }

    fn class(&self) -> Result<u8> {
        let flags = self.part(0)?.map(|flags| flags.numbers(4)).transpose()?.unwrap_or_default();
        Ok(flags.first().map_or(0, |&word| word as u32 as u8))
    }

    /// Its elements, if they are numbers. MATLAB's first index runs fastest.
    pub fn elements(&self) -> Result<Option<Element>> {
        if (6..=15).contains(&self.class()?) { self.part(3) } else { Ok(None) }
    }

    pub fn number(&self) -> Result<Option<f64>> {
        let first = self.elements()?.map(|elements| elements.numbers(8)).transpose()?;
        Ok(first.and_then(|numbers| numbers.first().copied()).filter(|number| number.is_finite()))
    }

    pub fn text(&self) -> Result<Option<String>> {
        let Some(letters) = (self.class()? == TEXT).then(|| self.part(3)).transpose()?.flatten() else {
            return Ok(None);
        };
        let codes = || letters.numbers(LONGEST_TEXT);
        let text = match letters.encoding()?.width() {
            1 => decode_label(&letters.start(LONGEST_TEXT)?),
            2 => String::from_utf16_lossy(&codes()?.iter().map(|&code| code as u16).collect::<Vec<_>>()),
            _ => codes()?.iter().filter_map(|&code| char::from_u32(code as u32)).collect(),
        };
        Ok(Some(text.trim_matches([' ', '\0']).into()))
    }

    /// None unless it is an array of structures.
    pub fn records(&self) -> Result<Vec<Record>> {
        let (STRUCTURE, Some(width), Some(names)) = (self.class()?, self.part(3)?, self.part(4)?) else {
            return Ok(vec![]);
        };
        let width = width.numbers(4)?.first().map_or(1, |&width| (width as usize).max(1));
        let names: Arc<[String]> = names.start(LONGEST_TEXT)?.chunks(width).map(decode_label).collect();
        let values = self
            .0
            .children()
            .skip(5)
            .take(MOST_ELEMENTS + 1)
            .map(|child| child.map(Array))
            .collect::<Result<Vec<_>>>()?;
        if values.len() > MOST_ELEMENTS {
            return Err(Error::data("The file has too many events. Save it again with fewer."));
        }
        let record = |values: &[Array]| Record { names: names.clone(), values: values.into() };
        Ok(values.chunks_exact(names.len().max(1)).map(record).collect())
    }
}

impl Record {
    pub fn get(&self, name: &str) -> Option<&Array> {
        self.values.get(self.names.iter().position(|field| field == name)?)
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.get(name).map_or(Ok(None), Array::number)
    }

    /// A number is given as its digits.
    pub fn text(&self, name: &str) -> Result<Option<String>> {
        let text = self.get(name).map_or(Ok(None), Array::text)?.filter(|text| !text.is_empty());
        Ok(text.or(self.number(name)?.map(|number| number.to_string())))
    }

    pub fn records(&self, name: &str) -> Result<Vec<Record>> {
        self.get(name).map_or(Ok(vec![]), Array::records)
    }
}

pub fn variables(file: Arc<dyn Bytes>) -> Result<Record> {
    let big_endian = file.read(HEADER - 2, 2)? == b"MI";
    let whole = Element { bytes: HEADER..file.size(), file: Arc::new(Paged::new(file)), code: 0, big_endian };
    let mut room = limits::UNPACKED_BYTES;
    let mut names = vec![];
    let mut values = vec![];
    for element in whole.children().take(1000) {
        let element = element?;
        let array = Array(if element.code == COMPRESSED { element.inflated(&mut room)? } else { element });
        if array.0.code == MATRIX {
            names.push(
                array
                    .part(2)?
                    .map(|name| name.start(64))
                    .transpose()?
                    .map_or(String::new(), |name| decode_label(&name)),
            );
            values.push(array);
        }
    }
    Ok(Record { names: names.into(), values })
}
