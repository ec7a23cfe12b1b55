//! What the first screen needs: the coherent study. Nothing here may reach a function that chooses among all heads or
//! all methods, or the linker would keep them all.

use std::rc::Rc;

use js_sys::Promise;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::future_to_promise;

use super::convert::{from_js, to_js};
use super::host::JsHost;
use super::ideal::Pass;
use crate::error::Result;
use crate::figures::Output;
use crate::lab::Lab;
use crate::settings::parse;
use crate::studies::coherent;

/// A session that runs only the coherent study.
pub struct Landing {
    lab: Rc<Lab>,
    host: JsHost,
}

impl Landing {
    /// A session with nothing computed yet.
    pub fn new(host: JsHost) -> Self {
        Self { lab: Rc::new(Lab::new(host.clone())), host }
    }

    /// Publishes the study's report to the host, part by part. Rejects with a `Failure`.
    pub fn run(&self, settings: JsValue) -> Promise {
        let lab = Rc::clone(&self.lab);
        let host = self.host.clone();
        future_to_promise(async move {
            for pass in Pass::all(from_js(settings)?) {
                let output = Output { publish: &|part| pass.publish(&host, part), wants_figures: pass.is_shown };
                coherent::run(&lab, &parse(pass.settings.clone())?, &output).await?;
            }
            Ok(JsValue::UNDEFINED)
        })
    }

    /// Fills in the defaults of the study's settings.
    pub fn complete(settings: JsValue) -> Result<JsValue> {
        Ok(to_js(&from_js::<coherent::Settings>(settings)?))
    }
}
