//! The data file: binary or text, sample by sample or channel by channel.

use std::sync::Arc;

use super::sections::{Sections, damaged, number};
use crate::core::error::{Error, Result};
use crate::core::io::NamedFile;
use crate::core::io::flat::{self, Encoding, Flat, Number};
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::notes::Notes;
use crate::core::recording::Samples;

/// The samples, and how many there are.
type Found = (Arc<dyn Samples>, usize);

fn binary(
    header: &Sections<'_>,
    file: &NamedFile,
    gains: &[f64],
    by_channel: bool,
    notes: &mut Notes,
) -> Result<Found> {
    let number = match header.word("binaryinfos", "BinaryFormat").as_str() {
        "INT_16" | "" => Number::Signed(2),
        "UINT_16" => Number::Unsigned(2),
        "INT_32" => Number::Signed(4),
        "IEEE_FLOAT_32" => Number::Single,
        "IEEE_FLOAT_64" => Number::Double,
        other => return Err(damaged(format!("its BinaryFormat {other} is not known"))),
    };
    let size = |key: &str| Ok::<_, Error>(header.number("binaryinfos", key)?.unwrap_or(0.0) as u64);
    if size("ChannelOffset")? > 0 || size("SegmentHeaderSize")? > 0 {
        return Err(Error::data("The data file has headers between its samples. Export it again without them."));
    }
    let encoding = Encoding { number, big_endian: header.word("binaryinfos", "UseBigEndianOrder") == "YES" };
    // Samples can look like gzip's first bytes, so they are never unpacked.
    let flat = Flat { file: file.bytes.clone(), start: size("DataOffset")?, encoding, gains: gains.into(), block: 1 };
    let present = flat.count_up_to(file.bytes.size().saturating_sub(size("TrailerSize")?))?;
    let stated = header
        .number("commoninfos", "DataPoints")?
        .filter(|&count| count > 0.0)
        .map(flat::require_length)
        .transpose()?;
    if by_channel && stated.is_some_and(|stated| stated != present) {
        return Err(Error::data(
            "The data file's size is not what the header says, so its channels cannot be told apart. Copy or download it again.",
        ));
    }
    if let Some(stated) = stated {
        flat::usable(stated, present, "samples", notes);
    }
    Ok((Arc::new(Flat { block: if by_channel { present } else { 1 }, ..flat }), present))
}

fn ascii(header: &Sections<'_>, file: &NamedFile, gains: &[f64], by_channel: bool) -> Result<Found> {
    let skipped = |key: &str| Ok::<_, Error>(header.number("asciiinfos", key)?.unwrap_or(0.0) as usize);
    let has_decimal_comma = header.get("asciiinfos", "DecimalSymbol") == Some(",");
    let parts_cells = |letter: char| letter.is_whitespace() || letter == ';' || (letter == ',' && !has_decimal_comma);
    let text = file.text()?;
    let columns = skipped("SkipColumns")?;
    let wrong =
        |line: usize, fault: &str| Error::data(format!("Line {line} of {} {fault}. Export it again.", file.name));
    let mut values = vec![];
    let mut width = (!by_channel).then_some(gains.len());
    for (line, content) in
        (1..).zip(text.lines()).skip(skipped("SkipLines")?).filter(|(_, content)| !content.trim().is_empty())
    {
        let before = values.len();
        for cell in content.split(parts_cells).filter(|cell| !cell.is_empty()).skip(columns) {
            values.push(number(cell).ok_or_else(|| wrong(line, &format!("has \"{cell}\", which is not a number")))?);
        }
        if *width.get_or_insert(values.len() - before) != values.len() - before {
            return Err(wrong(line, "has too few or too many numbers"));
        }
        if values.len() > limits::VALUES_IN_MEMORY {
            return Err(Error::data("The text has too many samples to hold. Export it in the binary format."));
        }
    }
    let count = flat::require_length((values.len() / gains.len()) as f64)?;
    if values.len() != count * gains.len() || (by_channel && width != Some(count)) {
        return Err(damaged("its number of channels is not that of the data file"));
    }
    let at = |channel: usize, sample: usize| {
        if by_channel { channel * count + sample } else { sample * gains.len() + channel }
    };
    Ok((
        Arc::new(Matrix::from_fn(gains.len(), count, |channel, sample| values[at(channel, sample)] * gains[channel])),
        count,
    ))
}

pub fn read(header: &Sections<'_>, file: &NamedFile, gains: &[f64], notes: &mut Notes) -> Result<Found> {
    let by_channel = match header.word("commoninfos", "DataOrientation").as_str() {
        "MULTIPLEXED" | "" => false,
        "VECTORIZED" => true,
        other => return Err(damaged(format!("its DataOrientation {other} is not known"))),
    };
    match header.word("commoninfos", "DataFormat").as_str() {
        "BINARY" => binary(header, file, gains, by_channel, notes),
        "ASCII" | "" => ascii(header, file, gains, by_channel),
        other => Err(damaged(format!("its DataFormat {other} is not known"))),
    }
}
