//! The wasm-bindgen surface: the only module that knows the browser. Not part of the library's interface.

mod canvas;
mod files;
mod host;
mod rates;
mod scan_worker;
mod session;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

pub use canvas::{chart_csv, chart_svg, draw_chart};
pub use scan_worker::ScanWorker;
pub use session::Session;

use crate::error::{Error, Result};
use crate::request::Failure;
use crate::scenario::{self, Scenario};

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
    scenario::parse(
        serde_wasm_bindgen::from_value(value)
            .map_err(|error| Error::data(format!("The request is not JSON: {error}.")))?,
    )
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| Error::data("Parts of the page are from different versions. Reload it."))
}

/// Checks a scenario's text and fills in its defaults.
#[wasm_bindgen(js_name = parseScenario)]
pub fn parse_scenario(text: &str) -> Result<JsValue> {
    Ok(to_js(&Scenario::from_json(text)?))
}

/// Fills in a scenario's defaults without judging its numbers, so that work in progress can be restored.
#[wasm_bindgen(js_name = completeScenario)]
pub fn complete_scenario(scenario: JsValue) -> Result<JsValue> {
    Ok(to_js(&Scenario::from_value(from_js(scenario)?)?))
}

/// The same for a study's settings.
#[wasm_bindgen(js_name = completeStudy)]
pub fn complete_study(id: &str, settings: JsValue) -> Result<JsValue> {
    Ok(to_js(&crate::studies::complete(id, from_js(settings)?)?))
}

/// The same for the workbench's view.
#[wasm_bindgen(js_name = completeView)]
pub fn complete_view(view: JsValue) -> Result<JsValue> {
    Ok(to_js(&from_js::<crate::workbench::View>(view)?))
}
