//! The scenario format, and properties that hold for any scenario.

use dipolab::{Scenario, run_scenario};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::support::*;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Whether everything in `old` is still in `new`.
fn is_kept(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(members) => members.iter().all(|(key, value)| is_kept(value, &new[key])),
        Value::Array(items) => items.iter().enumerate().all(|(index, value)| is_kept(value, &new[index])),
        Value::Number(number) => number.as_f64() == new.as_f64(),
        _ => old == new,
    }
}

#[test]
fn a_stored_version_1_scenario_opens_whole_and_gives_its_old_result() {
    for name in ["scenario-v1.json", "scenario-v1-eeg.json"] {
        let text = String::from_utf8(fixture(name)).unwrap();
        let reopened: Value = serde_json::from_str(&Scenario::from_json(&text).unwrap().to_json()).unwrap();
        assert!(is_kept(&serde_json::from_str(&text).unwrap(), &reopened), "{name}");
    }
    let metrics = &json("run scenario-v1.json", &[])["metrics"];
    assert_eq!(
        [&metrics["peak_x_mm"], &metrics["peak_y_mm"], &metrics["peak_z_mm"]],
        [&json!(-30), &json!(-10), &json!(50)]
    );
    assert!((metrics["peak_value"].as_f64().unwrap() / PEAK_VALUE - 1.0).abs() < 1e-3, "{metrics}");
}

/// Pins the random numbers: a saved seed must keep giving the same noise.
const PEAK_VALUE: f64 = 2.192;

#[test]
fn what_is_not_a_usable_scenario_says_why() {
    for (text, expected) in [
        (r#"{"version": 1, "seed""#, "cut short"),
        (r#"{"version": 9}"#, "Update Dipolab"),
        ("[1, 2]", "not a Dipolab scenario"),
        (r#"{"version": 1, "simulation": {"sensor": "ctf151"}}"#, "unknown field `sensor`"),
        (r#"{"version": 1, "simulation": {"sampling": {"n_samples": 4000000000}}}"#, "number of samples"),
        (r#"{"version": 1, "analysis": {"method": {"kind": "lcmv", "reg": -1}}}"#, "use 0 to 100"),
    ] {
        let message = Scenario::from_json(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

fn one_source(position: [f64; 3], orientation: [f64; 3], amplitude: f64, noise: f64, method: &Value) -> Scenario {
    let waveform = json!({ "kind": "sine", "frequency_hz": 10, "phase_deg": 0 });
    let source = json!({ "position_mm": position, "orientation": orientation, "amplitude_nam": amplitude, "waveform": waveform });
    let simulation = json!({ "sensors": "kriss152", "sampling": { "n_samples": 300 }, "sources": [source], "sensor_noise": { "field_ft": noise } });
    let analysis = json!({ "space": { "kind": "ball", "step_mm": 10, "radius_mm": 70 }, "method": method });
    Scenario::from_json(&json!({ "version": 1, "simulation": simulation, "analysis": analysis }).to_string()).unwrap()
}

/// Every number of a JSON value, by its pointer.
fn numeric_places(value: &Value, place: &str) -> Vec<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(key, inner)| numeric_places(inner, &format!("{place}/{key}"))).collect()
        }
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(at, inner)| numeric_places(inner, &format!("{place}/{at}"))).collect()
        }
        Value::Number(_) => vec![place.into()],
        _ => vec![],
    }
}

/// Puts an awkward number in each place of a scenario in turn.
fn assert_no_number_breaks(scenario: &Value) {
    for place in numeric_places(scenario, "") {
        for number in [json!(0), json!(-1), json!(1e-300), json!(1e300)] {
            let mut edited = scenario.clone();
            *edited.pointer_mut(&place).unwrap() = number.clone();
            match Scenario::from_json(&edited.to_string()).and_then(|scenario| run_scenario(&scenario)) {
                Ok(outcome) => assert!(outcome.metrics().values().all(|value| value.is_finite()), "{place} = {number}"),
                Err(error) => assert!(error.to_string().ends_with('.'), "{error}"),
            }
        }
    }
}

#[test]
fn no_number_in_a_scenario_gives_a_panic_or_a_nan() {
    assert_no_number_breaks(&serde_json::from_slice(&fixture("scenario-v1.json")).unwrap());
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_noiseless_source_on_the_grid_is_found_exactly(
        cell in prop::array::uniform3(-4..=4i32).prop_filter("off the z axis", |cell| cell[0] != 0 || cell[1] != 0),
        amplitude in 0.01..1000.0,
        method in prop::sample::select(vec![json!({ "kind": "lcmv" }), json!({ "kind": "dipole" })]),
    ) {
        let position = cell.map(|index| 10.0 * f64::from(index));
        let outcome = run_scenario(&one_source(position, [-position[1], position[0], 5.0], amplitude, 0.0, &method)).unwrap();
        prop_assert!(outcome.metrics()["error_mm"] < 1e-6);
        prop_assert!(outcome.metrics()["correlation"] > 0.9999);
    }

    #[test]
    fn scaling_signal_and_noise_together_changes_nothing(scale in 0.01..100.0) {
        let peak = |scale: f64| {
            let scenario = one_source([20.0, 10.0, 50.0], [0.0, 1.0, 0.0], 10.0 * scale, 20.0 * scale, &json!({ "kind": "lcmv" }));
            run_scenario(&scenario).unwrap().metrics()["peak_value"]
        };
        prop_assert!((peak(scale) / peak(1.0) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_sweep_gives_each_metric_over_values_and_seeds() {
    let scratch = Scratch::new();
    let words = "sweep scenario-v1.json --setting simulation.sensor_noise.field_ft --values 40,400 --seeds 3 --metric peak_value --out {}";
    let points = json(words, &[&scratch.path("out")])["points"].clone();
    let [quiet, loud] = [0, 1].map(|at| points[at]["metrics"]["peak_value"].clone());
    assert_eq!(quiet["values"][0], json("run scenario-v1.json", &[])["metrics"]["peak_value"]);
    assert!(quiet["sd"].as_f64().unwrap() > 0.0 && quiet["mean"].as_f64() > loud["mean"].as_f64());
    assert!(std::fs::read_to_string(scratch.path("out/sweep.svg")).unwrap().contains("Mean ± standard deviation"));

    assert_eq!(
        json(
            "sweep scenario-v1.json --setting simulation.sampling.n_samples --from 400 --to 501 --steps 3 --seeds 1",
            &[]
        )["points"][1]["value"],
        450.5
    );
    assert_refused(
        "sweep scenario-v1.json --setting simulation.noise --values 1",
        &[],
        "simulation.sources[0].amplitude_nam",
    );
    assert_refused(
        "sweep scenario-v1.json --setting analysis.method.reg --values 1,-1 --seeds 1",
        &[],
        "Regularisation at -1",
    );
}

#[test]
fn no_number_in_any_stage_gives_a_panic_or_a_nan() {
    assert_no_number_breaks(&serde_json::from_slice(&fixture("scenario-v1-eeg.json")).unwrap());
}

#[test]
fn a_scenario_of_a_recording_repeats_the_scan_with_its_files_in_any_order() {
    let scratch = Scratch::new();
    let data = json!({
        "band_hz": [1, 30], "epochs": { "event": "1", "span_ms": [-300, 400] }, "noise_window_ms": [-300, 0],
        "bads": ["Fp1"], "bad_spans_ms": [[3000, 3100]], "needs": ["sensors"],
    });
    let analysis = json!({ "baseline_ms": [-300, 0], "window_ms": [50, 200], "method": { "kind": "lcmv", "orientation": "vector" } });
    let scenario = scratch.file("saved.json", json!({ "version": 1, "data": data, "analysis": analysis }).to_string());
    let options = "--band 1,30 --event 1 --epoch -300,400 --noise-window -300,0 --bads Fp1 --bad-span 3000,3100 --baseline -300,0 --window 50,200 --sensors electrodes.elc";
    let [map, samples] = ["map.csv", "samples.csv"].map(|name| scratch.path(name));
    let scanned = json(
        &format!("scan visual_raw.fif.gz {options} --as-is --method lcmv --set orientation=vector --map {{}}"),
        &[&map],
    );
    run(&format!("export visual_raw.fif.gz {options} --out {{}}"), &[&samples]);
    let expected = [&map, &samples].map(|path| std::fs::read(path).unwrap());
    assert!(scanned["notes"].to_string().contains("single trials"));

    for files in ["visual_raw.fif.gz electrodes.elc", "electrodes.elc visual_raw.fif.gz"] {
        let [map, samples] = ["again-map.csv", "again-samples.csv"].map(|name| scratch.path(name));
        let repeated = json(&format!("run {{}} --data {files} --map {{}} --export {{}}"), &[&scenario, &map, &samples]);
        assert_eq!((&repeated["peaks"], &repeated["notes"]), (&scanned["peaks"], &scanned["notes"]));
        assert_eq!(repeated["metrics"]["peak_value"], scanned["peaks"][0]["value"]);
        assert!([&map, &samples].map(|path| std::fs::read(path).unwrap()) == expected);
    }
    assert_refused("run {} --data visual_raw.fif.gz", &[&scenario], "made with a table of sensors");
    assert_refused("run {}", &[&scenario], "--data FILE");
    assert_refused("sweep {} --setting analysis.method.reg --values 1", &[&scenario], "--data FILE");
    assert_refused("scan visual.csv --method music --set reg=1", &[], "Choose one of: dimension");
}
