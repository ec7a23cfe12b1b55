//! What the first screen needs: the coherent study. Built with `--cfg landing`, the module holds only this and the
//! drawing of charts, and is small enough to show a map at once.

use std::rc::Rc;

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use super::host::JsHost;
use super::{from_js, to_js};
use crate::error::Result;
use crate::figures::Output;
use crate::lab::Lab;
use crate::studies::coherent;

/// A session that runs only the coherent study.
#[wasm_bindgen]
pub struct Landing {
    lab: Rc<Lab>,
    host: JsHost,
}

#[wasm_bindgen]
impl Landing {
    /// A session with nothing computed yet.
    #[wasm_bindgen(constructor)]
    pub fn new(host: JsHost) -> Self {
        Self { lab: Rc::new(Lab::new(host.clone())), host }
    }

    /// Publishes the study's report to the host, part by part. Rejects with a `Failure`.
    pub fn run(&self, settings: JsValue) -> Promise {
        let (lab, host) = (Rc::clone(&self.lab), self.host.clone());
        future_to_promise(async move {
            let output = Output { publish: &|part| host.publish(to_js(&part)), wants_figures: true };
            coherent::run(&lab, &from_js(settings)?, &output).await?;
            Ok(JsValue::UNDEFINED)
        })
    }

    /// Fills in the defaults of the study's settings.
    pub fn complete(settings: JsValue) -> Result<JsValue> {
        Ok(to_js(&from_js::<coherent::Settings>(settings)?))
    }
}
