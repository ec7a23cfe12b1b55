//! The worker's TypeScript side, as a [`Host`].

use js_sys::{Float64Array, Promise, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::core::anatomy::Asset;
use crate::core::error::{Error, Result};
use crate::core::progress::{Pending, Progress};
use crate::lab::host::{Host, Pool, PoolJob};

#[wasm_bindgen(typescript_custom_section)]
const HOST: &str = r#"
export interface Host {
  readonly hasPool: boolean;
  /** Gives false if the run should stop. */
  progress(stage: string, fraction: number): boolean | Promise<boolean>;
  /** Resolves to null if the run should stop. */
  scan(geometryId: string, geometry: Uint8Array, kernel: Uint8Array, blocks: Uint32Array): Promise<Float64Array | null>;
  anticipate(geometryId: string, geometry: Uint8Array, blocks: number): void;
  asset(name: string): Promise<Uint8Array>;
  publish(report: unknown): void;
  file(key: string): File | undefined;
}
"#;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Host")]
    pub type JsHost;

    #[wasm_bindgen(method, getter, js_name = hasPool)]
    fn has_pool(this: &JsHost) -> bool;

    #[wasm_bindgen(method, js_name = progress)]
    fn js_progress(this: &JsHost, stage: &str, fraction: f64) -> JsValue;

    #[wasm_bindgen(method, js_name = scan)]
    fn js_scan(this: &JsHost, id: &str, geometry: Uint8Array, kernel: Uint8Array, blocks: Uint32Array) -> Promise;

    #[wasm_bindgen(method, js_name = anticipate)]
    fn js_anticipate(this: &JsHost, id: &str, geometry: Uint8Array, blocks: usize);
    #[wasm_bindgen(method, js_name = asset)]
    fn js_asset(this: &JsHost, name: &str) -> Promise;

    #[wasm_bindgen(method)]
    pub fn publish(this: &JsHost, report: JsValue);

    #[wasm_bindgen(method)]
    pub fn file(this: &JsHost, key: &str) -> Option<web_sys::File>;
}

/// A rejection's own message is written for the user.
async fn settle(promise: Promise) -> Result<JsValue> {
    let describe = |thrown: JsValue| {
        thrown.dyn_ref::<js_sys::Error>().map_or_else(|| format!("{thrown:?}"), |error| error.message().into())
    };
    JsFuture::from(promise).await.map_err(|thrown| Error::data(describe(thrown)))
}

impl Progress for JsHost {
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()> {
        let answer = self.js_progress(stage, fraction);
        Box::pin(async {
            // Most calls are answered at once, which spares a trip through the event loop.
            let proceed = match answer.as_bool() {
                Some(proceed) => proceed,
                None => settle(answer.unchecked_into()).await?.is_truthy(),
            };
            if proceed { Ok(()) } else { Err(Error::Cancelled) }
        })
    }
}

impl Host for JsHost {
    fn asset(&self, asset: Asset) -> Pending<'_, Vec<u8>> {
        let promise = self.js_asset(&format!("{asset:?}").to_ascii_lowercase());
        Box::pin(async { Ok(Uint8Array::new(&settle(promise).await?).to_vec()) })
    }

    fn now_ms(&self) -> f64 {
        js_sys::Date::now()
    }

    fn pool(&self) -> Option<&dyn Pool> {
        self.has_pool().then_some(self)
    }
}

impl Pool for JsHost {
    fn anticipate(&self, geometry_id: u64, geometry: &[u8], blocks: usize) {
        self.js_anticipate(&geometry_id.to_string(), geometry.into(), blocks);
    }

    fn scan(&self, job: PoolJob<'_>) -> Pending<'_, Vec<f64>> {
        let promise =
            self.js_scan(&job.geometry_id.to_string(), job.geometry.into(), job.kernel.into(), job.blocks.into());
        Box::pin(async { settle(promise).await?.dyn_ref().map(Float64Array::to_vec).ok_or(Error::Cancelled) })
    }
}
