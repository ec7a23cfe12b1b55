//! Python source text. A name from a file or a scenario enters it through [`string`], and in no other way.

use crate::core::math::Vec3;

const WIDTH: usize = 116;

/// A literal of printable ASCII alone, so that no encoding, line end or quote in `text` can change its meaning.
pub fn string(text: &str) -> String {
    let escape = |letter: char| match u32::from(letter) {
        0x22 | 0x5c => format!("\\{letter}"),
        0x20..0x7f => letter.into(),
        code @ ..0x1_0000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// To seven digits, without trailing zeros.
pub fn number(value: f64) -> String {
    let value = format!("{value:.6e}").parse().unwrap_or(value) + 0.0;
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

pub fn rounded(value: f64, decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    ((value * scale).round() / scale + 0.0).to_string()
}

pub fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

/// Joins `words` into lines that each start with `lead`.
fn filled<'a>(words: impl IntoIterator<Item = &'a str>, lead: &str) -> String {
    let mut lines: Vec<String> = vec![];
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{lead}{word}")),
        }
    }
    lines.join("\n")
}

fn bracketed([open, close]: [char; 2], items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    let line = items.join(", ");
    if line.len() < WIDTH - 36 {
        return format!("{open}{line}{close}");
    }
    let items: Vec<String> = items.into_iter().map(|item| item + ",").collect();
    format!("{open}\n{}\n{close}", filled(items.iter().map(String::as_str), "    "))
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    bracketed(['[', ']'], items)
}

pub fn strings<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    list(names.into_iter().map(string))
}

pub fn dict<'a>(entries: impl IntoIterator<Item = (&'a str, String)>) -> String {
    bracketed(['{', '}'], entries.into_iter().map(|(name, value)| format!("{}: {value}", string(name))))
}

pub fn triple(point: &Vec3, decimals: i32) -> String {
    list(point.iter().map(|&value| rounded(value, decimals)))
}

/// A script as it grows.
#[derive(Default)]
pub struct Code {
    /// Modules of Python's own, besides those that every script needs.
    imports: Vec<&'static str>,
    body: String,
    /// What the script does otherwise than the lab. They become comments, so they hold no name from a file.
    pub differences: Vec<String>,
}

impl Code {
    pub fn import(&mut self, module: &'static str) {
        self.imports.push(module);
    }

    /// Starts a paragraph.
    pub fn step(&mut self, comment: &'static str) {
        self.body += &format!("\n{}\n", filled(comment.split_whitespace(), "# "));
    }

    pub fn add(&mut self, lines: impl AsRef<str>) {
        self.body += &format!("{}\n", lines.as_ref());
    }

    pub fn differs(&mut self, difference: impl Into<String>) {
        self.differences.push(difference.into());
    }

    /// `needs` says how to get a file that the script reads, if it reads one that is not there yet.
    pub fn finish(&mut self, needs: Option<&str>) -> String {
        let mut text = String::from("# A Dipolab analysis, repeated with MNE-Python 1.13 (pip install mne).\n");
        text.extend(needs.map(|needs| filled(needs.split_whitespace(), "# ") + "\n"));
        text.extend((!self.differences.is_empty()).then_some("#\n# What differs from Dipolab:\n"));
        for difference in &self.differences {
            text += &format!("# -{}\n", &filled(difference.split_whitespace(), "#   ")[3..]);
        }
        self.imports.extend(["json", "logging"]);
        self.imports.sort_unstable();
        self.imports.dedup();
        let imports: String = self.imports.iter().map(|module| format!("import {module}\n")).collect();
        format!(
            r#"{text}
{imports}
import mne
import numpy as np
from scipy.spatial import KDTree

# MNE-Python's messages go to standard error; "INFO" tells of every step.
mne.set_log_level("WARNING")
log = logging.getLogger("mne")
log.handlers = [logging.StreamHandler()]
{}"#,
            self.body
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_is_printable_ascii_and_ends_only_at_its_end() {
        assert_eq!(string("a\"\"\"\\\n\0\u{7f}\u{2028}é𝛼"), r#""a\"\"\"\\\u000a\u0000\u007f\u2028\u00e9\U0001d6fc""#);
    }

    #[test]
    fn numbers_are_short() {
        assert_eq!(
            [0.1 + 0.2, -0.0, 40.0, 150.0 * 1e-6, 20.0 * 1e-15].map(number),
            ["0.3", "0", "40", "0.00015", "2e-14"]
        );
    }
}
