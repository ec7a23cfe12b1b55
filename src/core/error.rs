//! The one error type. Every message names the cause and the remedy.

use std::ops::RangeInclusive;

/// Why a run did not finish.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or does not go with the others.
    #[error("{message}")]
    #[non_exhaustive]
    Setting {
        /// The JSON path of the setting, or its last parts, such as `sources[0].position_mm`.
        field: String,
        /// What is wrong and what to change.
        message: String,
    },
    /// A file or the data in it cannot be used.
    #[error("{0}")]
    Data(String),
    /// The user stopped the run, or a newer request replaced it.
    #[error("The run was cancelled.")]
    Cancelled,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn setting(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Setting { field: field.into(), message: message.into() }
    }

    pub(crate) fn data(message: impl Into<String>) -> Self {
        Self::Data(message.into())
    }

    /// Says which file the error is about.
    pub(crate) fn in_file(self, name: &str) -> Self {
        match self {
            Self::Cancelled => self,
            _ => Self::Data(format!("{name}: {self}")),
        }
    }
}

/// Up to a dozen names, and how many more there are.
pub fn listed(names: &[&str]) -> String {
    let more = if names.len() > 12 { format!(" and {} more", names.len() - 12) } else { String::new() };
    format!("{}{more}", names[..names.len().min(12)].join(", "))
}

/// Refuses a number outside `range`, NaN included. `what` starts the sentence.
pub fn within(field: &str, what: &str, value: f64, range: RangeInclusive<f64>, unit: &str) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let unit = if unit.is_empty() { String::new() } else { format!(" {unit}") };
    let shown = if value.abs() < 1e12 { value.to_string() } else { format!("{value:e}") };
    Err(Error::setting(field, format!("{what} is {shown}{unit}; use {} to {}{unit}.", range.start(), range.end())))
}

/// Refuses a position that is not finite or lies more than a metre out.
pub fn near_head(field: &str, what: &str, position_mm: [f64; 3]) -> Result<()> {
    let what = format!("A coordinate of {what}");
    position_mm.iter().try_for_each(|&value| within(field, &what, value, -1000.0..=1000.0, "mm"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_holds_its_ends_and_nothing_beyond() {
        let check = |value| within("step_mm", "The step", value, 1.0..=50.0, "mm");
        assert!(check(1.0).is_ok() && check(50.0).is_ok());
        assert!(check(50.01).is_err() && check(f64::NAN).is_err());
        assert_eq!(check(0.5).unwrap_err().to_string(), "The step is 0.5 mm; use 1 to 50 mm.");
    }
}
