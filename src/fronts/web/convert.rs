//! Values on their way to and from JavaScript.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use crate::core::error::{Error, Result};
use crate::core::settings::parse;
use crate::fronts::protocol::Failure;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&Failure::from(error))
    }
}

pub fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible().serialize_bytes_as_arrays(false);
    value.serialize(&serializer).unwrap_or_else(JsValue::from)
}

/// By way of JSON values, so that each type has one reader in the binary, and errors name their key.
pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    parse(
        serde_wasm_bindgen::from_value(value)
            .map_err(|error| Error::data(format!("The request is not JSON: {error}.")))?,
    )
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| Error::data("Parts of the page are from different versions. Reload it."))
}
