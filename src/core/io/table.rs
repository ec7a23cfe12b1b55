//! Text tables as people and spreadsheets save them. Encoding and separator are settled here, once, for every reader.

use std::collections::HashMap;

use csv::StringRecord;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::numbers::DecimalMark;
use crate::core::error::{Error, Result};

/// The headings of a column of channels' names.
pub const NAME_HEADINGS: [&str; 8] = ["name", "label", "labels", "channel", "electrode", "sensor", "chname", "site"];

pub struct Row {
    pub line: u64,
    pub cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim_matches(is_blank)
    }

    pub fn number(&self, column: usize, mark: DecimalMark) -> Result<f64> {
        let text = self.cell(column);
        mark.parse(text).filter(|value| value.is_finite()).ok_or_else(|| {
            let fault =
                if text.is_empty() { "is empty".into() } else { format!("has \"{text}\", which is not a number") };
            Error::data(format!(
                "Line {}, column {} {fault}. Put a number there, or remove the line.",
                self.line,
                column + 1
            ))
        })
    }

    /// The numbers in `columns`. A row with more cells than `header` has probably been split at a decimal comma.
    pub fn numbers(&self, columns: &[usize], mark: DecimalMark, header: &Row) -> Result<Vec<f64>> {
        self.require_no_wider_than(header)?;
        columns.iter().map(|&column| self.number(column, mark)).collect()
    }

    pub fn require_no_wider_than(&self, header: &Row) -> Result<()> {
        if (header.cells.len()..self.cells.len()).all(|column| self.cell(column).is_empty()) {
            return Ok(());
        }
        let (line, found, expected) = (self.line, self.cells.len(), header.cells.len());
        Err(Error::data(format!(
            "Line {line} has {found} cells, not {expected}. If the numbers have decimal commas, separate the cells with semicolons or tabs."
        )))
    }

    /// The first column whose heading is one of `names`, ignoring case, spaces and punctuation.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.cells.iter().position(|cell| names.contains(&simplified(cell).as_str()))
    }
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// "X (mm)" becomes "xmm".
pub fn simplified(heading: &str) -> String {
    heading.replace(['µ', 'μ'], "u").to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// That of bytes with no byte-order mark.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
}

/// A name from a binary file, up to the first NUL.
pub fn decode_label(bytes: &[u8]) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    unmarked_encoding(bytes).decode_without_bom_handling(bytes).0.into()
}

/// A warning for a file that does not say which code page it is in.
pub fn encoding_note(bytes: &[u8]) -> Option<String> {
    (Encoding::for_bom(bytes).is_none() && unmarked_encoding(bytes) != UTF_8).then(|| {
        "The file is not in UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.".into()
    })
}

/// Whether the start of a file reads as text.
pub fn is_text(start: &[u8]) -> bool {
    decode(start).is_ok_and(|text| !text.chars().any(|letter| letter < ' ' && !letter.is_whitespace()))
}

/// In the encoding of any byte-order mark; else UTF-8, or Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, ..) = unmarked_encoding(bytes).decode(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(Error::data(
            "This is not a text file, or it is UTF-16 without a byte-order mark. Save it as CSV in UTF-8.",
        ));
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() })
}

/// The rows that have something in them. A space as `separator` stands for any run of blanks.
pub(super) fn split(text: &str, separator: u8) -> Box<dyn Iterator<Item = Row> + '_> {
    if separator == b' ' {
        let row = |(line, text): (u64, &str)| Row {
            line,
            cells: text.split_whitespace().map(|cell| cell.trim_matches('"')).collect(),
        };
        return Box::new((1..).zip(text.lines()).map(row).filter(|row| !row.cells.is_empty()));
    }
    let reader =
        csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let rows = reader.into_records().flatten().map(move |cells| {
        // A record's position is before the empty lines that precede it.
        let position = cells.position().map_or((0, 0), |at| (at.line(), at.byte() as usize));
        let empty_lines = text.as_bytes()[position.1..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { line: position.0 + empty_lines as u64, cells }
    });
    Box::new(rows.filter(|row| row.cells.iter().any(|cell| !cell.chars().all(is_blank))))
}

/// The non-empty rows, split by whichever separator gives the most rows of one width.
pub fn rows(text: &str) -> Vec<Row> {
    let agreement = |separator: u8| {
        let mut widths = HashMap::new();
        for row in split(text, separator)
            .take(200)
            .filter(|row| row.cells.len() > 2 || (row.cells.len() == 2 && separator != b' '))
        {
            *widths.entry(row.cells.len()).or_insert(0) += 1;
        }
        widths.into_values().max().unwrap_or(0)
    };
    // The last of equals wins, so the least ambiguous separators come last.
    let separator =
        [b' ', b',', b'|', b';', b'\t'].into_iter().max_by_key(|&separator| agreement(separator)).unwrap_or(b',');
    split(text, separator).filter(|row| !is_comment(row.cell(0))).collect()
}

/// A spreadsheet's errors, such as #DIV/0! and #N/A, start like comments but stand for numbers.
fn is_comment(first_cell: &str) -> bool {
    let is_error = first_cell == "#N/A" || (first_cell.ends_with(['!', '?']) && !first_cell.contains(' '));
    first_cell.starts_with('#') && !is_error
}

/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn inert(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}") } else { text.into() }
}

/// CSV text. Pass names from files or users through [`inert`].
pub fn write<R: IntoIterator<Item = String>>(
    header: impl IntoIterator<Item = String>,
    rows: impl IntoIterator<Item = R>,
) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(vec![]);
    // Writing to memory cannot fail.
    _ = writer.write_record(header);
    rows.into_iter().for_each(|row| _ = writer.write_record(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_has_its_own_letters() {
        assert_eq!(decode(b"\x8aum \x96 5 \x80, \xb5V").unwrap(), "Šum – 5 €, µV");
        assert_eq!(decode_label(b"C\x9cur\0rest"), "Cœur");
        assert_eq!(decode("Šum".as_bytes()).unwrap(), "Šum");
    }
}
