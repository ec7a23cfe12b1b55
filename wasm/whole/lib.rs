//! The whole module: the names by which JavaScript calls `dipolab::web`, where each function is described.

#![cfg(target_arch = "wasm32")]

use dipolab::Error;
use dipolab::web::{self, JsHost};
use js_sys::Promise;
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, Error>;

#[wasm_bindgen]
pub struct Session(web::Session);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(host: JsHost) -> Self {
        Self(web::Session::new(host))
    }

    pub fn run(&self, request: JsValue) -> Promise {
        self.0.run(request)
    }

    pub fn study(&self, id: String, seed: u32) -> Promise {
        self.0.study(id, seed)
    }

    pub fn scenario(&self, json: String) -> Promise {
        self.0.scenario(json)
    }

    pub fn inspect(&self, key: &str) -> Result<JsValue> {
        self.0.inspect(key)
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct ScanWorker(web::ScanWorker);

#[wasm_bindgen]
impl ScanWorker {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn prepare(&mut self, geometry_id: &str, geometry: &[u8]) -> Result<()> {
        self.0.prepare(geometry_id, geometry)
    }

    pub fn anticipate(&self, block: usize) {
        self.0.anticipate(block);
    }

    pub fn ask(&mut self, kernel: &[u8]) -> Result<()> {
        self.0.ask(kernel)
    }

    pub fn scan(&self, blocks: &[u32]) -> Result<Vec<f64>> {
        self.0.scan(blocks)
    }
}

macro_rules! export {
    ($($js:ident = $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[wasm_bindgen(js_name = $js)]
        pub fn $name($($argument: $kind),*) -> Result<$result> {
            web::$name($($argument),*)
        }
    )*};
}

export! {
    chartSvg = chart_svg(chart: &[u8], title: &str) -> String;
    chartCsv = chart_csv(chart: &[u8]) -> String;
    parseScenario = parse_scenario(text: &str) -> JsValue;
    completeScenario = complete_scenario(scenario: JsValue) -> JsValue;
    completeStudy = complete_study(id: &str, settings: JsValue) -> JsValue;
    completeView = complete_view(view: JsValue) -> JsValue;
    describeMethod = describe_method(method: JsValue) -> JsValue;
    scenarioNumbers = scenario_numbers(scenario: JsValue) -> JsValue;
    kernelRates = kernel_rates() -> Vec<f64>;
}
