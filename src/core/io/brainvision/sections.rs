//! The text of a header or a marker file: `[Section]`, then lines of `key=value`.

use std::collections::HashMap;

use crate::core::error::{Error, Result};
use crate::core::io::table::simplified;

pub fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The BrainVision header is damaged: {what}. Export the recording again from its source."))
}

/// A decimal comma is taken too.
pub fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

/// The parts of a value. A comma inside one is written as `\1`.
pub fn fields<const N: usize>(value: &str) -> [String; N] {
    let mut parts = value.split(',');
    [(); N].map(|()| parts.next().unwrap_or_default().trim().replace("\\1", ","))
}

/// Sections and keys are in lower case, without spaces.
pub struct Sections<'a>(HashMap<String, Vec<(String, &'a str)>>);

impl<'a> Sections<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut sections = HashMap::<String, Vec<_>>::new();
        let mut section = String::new();
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with(';')) {
            if line.starts_with('[') && line.ends_with(']') {
                section = simplified(line);
            } else if let Some((key, value)) = line.split_once('=') {
                sections.entry(section.clone()).or_default().push((simplified(key), value.trim()));
            }
        }
        Self(sections)
    }

    pub fn entries(&self, section: &str) -> &[(String, &'a str)] {
        self.0.get(section).map_or(&[], |entries| entries)
    }

    pub fn get(&self, section: &str, key: &str) -> Option<&'a str> {
        let key = simplified(key);
        self.entries(section)
            .iter()
            .find(|(name, _)| *name == key)
            .map(|(_, value)| *value)
            .filter(|value| !value.is_empty())
    }

    /// In upper case.
    pub fn word(&self, section: &str, key: &str) -> String {
        self.get(section, key).unwrap_or_default().to_uppercase()
    }

    pub fn number(&self, section: &str, key: &str) -> Result<Option<f64>> {
        let parse = |text: &str| number(text).ok_or_else(|| damaged(format!("{key} is \"{text}\"")));
        self.get(section, key).map(parse).transpose()
    }

    pub fn require(&self, section: &str, key: &str) -> Result<f64> {
        self.number(section, key)?.ok_or_else(|| damaged(format!("it lacks {key}")))
    }
}
