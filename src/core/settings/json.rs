//! Settings as JSON.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::core::error::{Error, Result};

/// Reads settings from JSON; an error names the key.
pub fn parse<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        let what = if path == "." { "The settings".into() } else { format!("The setting `{path}`") };
        Error::setting(&path, format!("{what} cannot be read: {}.", error.inner()))
    })
}

/// The same from text.
pub fn parse_text<T: DeserializeOwned>(text: &str) -> Result<T> {
    let value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| Error::data(format!("The settings are not valid JSON ({error}). Mend that place.")))?;
    parse(value)
}
