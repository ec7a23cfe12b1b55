//! The first screen's module: the front door, and the drawing of charts that every module has.
//! It is linked from the same library as the whole one. The linker keeps only what these functions reach.

#![cfg(target_arch = "wasm32")]

use dipolab::web::{self, JsHost};
use js_sys::Promise;
use wasm_bindgen::prelude::*;

/// A session that answers only the front door.
#[wasm_bindgen]
pub struct Landing(web::Landing);

#[wasm_bindgen]
impl Landing {
    #[wasm_bindgen(constructor)]
    pub fn new(host: JsHost) -> Self {
        Self(web::Landing::new(host))
    }

    pub fn run(&self, asked: JsValue) -> Promise {
        self.0.run(asked)
    }
}
