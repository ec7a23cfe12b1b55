//! The wasm-bindgen surface: the only module that knows the browser. Not part of the library's interface.

mod canvas;
mod host;
mod landing;

// The landing module leaves these out, and with them all that only they reach.
#[cfg(not(landing))]
mod export;
#[cfg(not(landing))]
mod files;
#[cfg(not(landing))]
mod rates;
#[cfg(not(landing))]
mod scan_worker;
#[cfg(not(landing))]
mod session;
#[cfg(not(landing))]
mod settings;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

pub use canvas::draw_chart;
#[cfg(not(landing))]
pub use {
    export::{chart_csv, chart_svg},
    scan_worker::ScanWorker,
    session::Session,
    settings::{complete_scenario, complete_study, complete_view, parse_scenario},
};

use crate::error::{Error, Result};
use crate::request::Failure;
use crate::settings::parse;

/// A panic becomes a JavaScript error with its message, which the page shows.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("Dipolab has a bug: {panic}"))));
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&Failure::from(error))
    }
}

fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible().serialize_bytes_as_arrays(false);
    value.serialize(&serializer).unwrap_or_else(JsValue::from)
}

/// By way of JSON values, so that each type has one reader in the binary, and errors name their key.
fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    parse(
        serde_wasm_bindgen::from_value(value)
            .map_err(|error| Error::data(format!("The request is not JSON: {error}.")))?,
    )
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| Error::data("Parts of the page are from different versions. Reload it."))
}
