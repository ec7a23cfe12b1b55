//! What the first screen needs. Nothing here may reach a function that chooses among all heads or all methods, or the
//! linker would keep them all.

use std::collections::BTreeMap;
use std::rc::Rc;

use js_sys::Promise;
use serde::Serialize;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::future_to_promise;

use super::convert::to_js;
use super::host::JsHost;
use crate::fronts::door::Asked;
use crate::fronts::figures::{Fields, Figure, Meshes, Report};
use crate::lab::Lab;

/// The parts of a [`Report`] that the door fills. Writing the others, scenarios among them, would take 30 kB of code.
#[derive(Serialize)]
struct Answer {
    metrics: BTreeMap<String, f64>,
    readings: BTreeMap<String, f64>,
    positions_mm: BTreeMap<String, [f64; 3]>,
    figures: Vec<Figure>,
    meshes: Option<Meshes>,
    fields: Option<Fields>,
}

/// A session that answers only the front door.
pub struct Landing {
    lab: Rc<Lab>,
    host: JsHost,
}

impl Landing {
    /// A session with nothing computed yet.
    pub fn new(host: JsHost) -> Self {
        Self { lab: Rc::new(Lab::new(host.clone())), host }
    }

    /// Publishes the answer to the host. Rejects with a `Failure`.
    pub fn run(&self, asked: JsValue) -> Promise {
        let lab = Rc::clone(&self.lab);
        let host = self.host.clone();
        future_to_promise(async move {
            let asked: Asked = serde_wasm_bindgen::from_value(asked)?;
            let Report { metrics, readings, positions_mm, figures, meshes, fields, .. } = asked.answer(&lab).await?;
            host.publish(to_js(&Answer { metrics, readings, positions_mm, figures, meshes, fields }));
            Ok(JsValue::UNDEFINED)
        })
    }
}
