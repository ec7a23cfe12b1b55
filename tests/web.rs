//! The wasm build, in real browsers.

#![cfg(target_arch = "wasm32")]
#![allow(clippy::unwrap_used, reason = "a failed unwrap is a failed test")]

#[path = "native/targets.rs"]
mod targets;

use dipolab::web::{Session, chart_csv, draw_chart, parse_scenario};
use js_sys::{Array, Function, JSON, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use self::targets::assert_study_meets_targets;

wasm_bindgen_test_configure!(run_in_browser);

const SCENARIO: &str = include_str!("fixtures/scenario-v1.json");

fn script(body: &str) -> JsValue {
    Function::new_no_args(body).call0(&JsValue::NULL).unwrap()
}

fn get(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap()
}

/// Runs the stored scenario in a session whose host answers `proceed`, and gives the reports.
async fn run_workbench(proceed: bool) -> Result<Array, JsValue> {
    let host = script(&format!(
        "return {{ hasPool: false, reports: [], progress: async () => {proceed}, publish(report) {{ this.reports.push(report); }} }}"
    ));
    let request = JSON::parse(&format!(r#"{{"workbench": {{"scenario": {SCENARIO}, "files": null, "view": {{}}}}}}"#))?;
    JsFuture::from(Session::new(host.clone().unchecked_into()).run(request)).await?;
    Ok(get(&host, "reports").unchecked_into())
}

#[wasm_bindgen_test]
fn the_studies_meet_their_targets() {
    for id in ["coherent", "eigenspace", "deep-sss", "wiener"] {
        assert_study_meets_targets(id, 101);
    }
}

#[wasm_bindgen_test]
async fn a_map_is_drawn_brightest_at_its_source() {
    let figures: Array = get(&run_workbench(true).await.unwrap().get(0), "figures").unchecked_into();
    let chart = Uint8Array::new(&get(&figures.get(0), "chart")).to_vec();
    assert_eq!(chart_csv(&chart).unwrap().lines().filter(|line| line.starts_with("Output power")).count(), 81);

    let canvas: HtmlCanvasElement =
        script("return Object.assign(document.createElement('canvas'), { width: 800, height: 700 })").unchecked_into();
    let placement = draw_chart(canvas.clone(), &chart, false, 2.0, None).unwrap();
    let [left, top, width, height] =
        ["left", "top", "width", "height"].map(|key| 2.0 * get(&placement, key).as_f64().unwrap());
    let context: CanvasRenderingContext2d = canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let red_at = |x: f64, y: f64| {
        context
            .get_image_data(left + width * (x + 45.0) / 90.0, top + height * (45.0 - y) / 90.0, 1.0, 1.0)
            .unwrap()
            .data()[0]
    };
    assert!(red_at(-30.0, -10.0) > 240 && red_at(10.0, -40.0) < 100);
}

#[wasm_bindgen_test]
async fn the_host_can_cancel_a_run() {
    assert_eq!(get(&run_workbench(false).await.unwrap_err(), "cancelled"), JsValue::TRUE);
}

#[wasm_bindgen_test]
fn an_error_names_its_setting() {
    let failure: JsValue = parse_scenario(&SCENARIO.replace("\"reg\": 0.1", "\"reg\": -1")).unwrap_err().into();
    assert_eq!(get(&failure, "field"), "reg");
}
