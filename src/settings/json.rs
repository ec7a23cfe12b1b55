//! Settings as JSON.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::{Error, Result};

/// Reads settings from JSON; an error names the key.
pub fn parse<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let path = error.path().to_string();
        Error::setting(&path, format!("The setting `{path}` cannot be read: {}.", error.inner()))
    })
}
