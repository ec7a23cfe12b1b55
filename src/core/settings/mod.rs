//! What each setting is called, its unit and its range. Validation, the schema, the page and sweeps all read this.

mod json;
mod setting;
mod table;

pub use json::{parse, parse_text};
pub use setting::{Input, Setting};
pub use table::*;

/// Such as "Strength (nA·m)".
pub fn with_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}
