//! Numbers as different countries write them.

use super::table::Row;
use crate::core::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Whether `text` could be a whole number with `mark` between thousands, such as 12,345.
fn could_group(text: &str, mark: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let mut parts = text.trim_start_matches(['-', '+', '−']).split(mark);
    let first = parts.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && parts.all(|part| part.len() == 3 && digits(part))
}

impl DecimalMark {
    /// Decides from all the cells of `columns`. Fails if the only commas might be either kind.
    pub fn of(rows: &[Row], columns: &[usize]) -> Result<Self> {
        let mut doubtful = None;
        for (row, text) in rows.iter().flat_map(|row| columns.iter().map(move |&column| (row, row.cell(column)))) {
            let Some(last) = text.rfind(['.', ',']) else { continue };
            let (mark, letter, other) = if text[last..].starts_with('.') {
                (Self::Point, '.', Self::Comma)
            } else {
                (Self::Comma, ',', Self::Point)
            };
            match could_group(text, letter) {
                false if mark.parse(text).is_some() => return Ok(mark),
                true if text.matches(letter).count() > 1 => return Ok(other),
                true if mark == Self::Comma => doubtful = doubtful.or(Some((row.line, text))),
                _ => {}
            }
        }
        match doubtful {
            None => Ok(Self::Point),
            Some((line, text)) => Err(Error::data(format!(
                "Line {line}: \"{text}\" could have a decimal comma or a thousands separator. Save the numbers with a decimal point and no grouping."
            ))),
        }
    }

    pub fn could_be_number(text: &str) -> bool {
        [Self::Point, Self::Comma].iter().any(|mark| mark.parse(text).is_some())
    }

    pub fn parse(self, text: &str) -> Option<f64> {
        if let (Self::Point, Ok(value)) = (self, text.parse()) {
            return Some(value);
        }
        let (decimal, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text = text.replace(['−', '–'], "-").replace([' ', '\u{a0}', '\u{202f}', '\'', '’'], &grouping.to_string());
        let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
        if whole.contains(grouping) && !could_group(whole, grouping) {
            return None;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        format!("{}{point}{fraction}", whole.replace(grouping, "")).parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::io::table;

    fn read(cells: &str) -> Result<Vec<f64>> {
        let rows = table::rows(&format!("a;b\n{cells}"));
        let mark = DecimalMark::of(&rows[1..], &[0, 1])?;
        [0, 1].iter().map(|&column| rows[1].number(column, mark)).collect()
    }

    #[test]
    fn one_clear_number_settles_the_others() {
        assert_eq!(read("1,250;0,5").unwrap(), [1.25, 0.5]);
        assert_eq!(read("1,250;0.5").unwrap(), [1250.0, 0.5]);
        assert_eq!(read("1.250,5;−2e-3").unwrap(), [1250.5, -0.002]);
        assert_eq!(read("1 250,5;1,5E-3").unwrap(), [1250.5, 0.0015]);
    }

    #[test]
    fn doubt_and_mixed_marks_are_reported() {
        assert!(read("1,250;3").unwrap_err().to_string().contains("thousands"));
        assert!(read("1,5;2.5").unwrap_err().to_string().contains("Line 2, column 2"));
    }
}
