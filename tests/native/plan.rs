//! What the plan chooses, and what it leaves to the user.

use std::f64::consts::PI;

use dipolab::*;
use serde_json::{Value, json};

use crate::support::*;

fn planned(file: &str, data: &Value, analysis: &Value) -> Findings {
    let recording = open_recording(&[NamedFile::new(file, fixture(file))]).unwrap();
    let mut analysis = analysis.clone();
    analysis["space"] = json!({ "step_mm": 20 });
    let (analysis, data) = (Analysis::from_json(&analysis.to_string()), Selection::from_json(&data.to_string()));
    analyse(&recording, &analysis.unwrap(), &data.unwrap()).unwrap()
}

fn settings(found: &Findings) -> Value {
    json!(found.scenario)
}

#[test]
fn as_is_takes_no_step_that_can_be_left_out() {
    let found = planned("visual.edf", &json!({ "as_is": true }), &json!({}));
    let steps: Vec<Step> = found.plan.iter().map(|choice| choice.step).collect();
    assert_eq!(steps, [Step::Channels, Step::Head]);
    assert_eq!(found.history, ["Referred to the average."]);
}

#[test]
fn a_step_is_off_alike_by_its_name_and_by_null_and_only_then() {
    let usual = settings(&planned("visual.edf", &json!({}), &json!({})));
    for (step, part, key) in [
        ("band", "data", "band_hz"),
        ("epochs", "data", "epochs"),
        ("reject", "data", "reject"),
        ("noise", "data", "noise_window_ms"),
        ("baseline", "analysis", "baseline_ms"),
        ("window", "analysis", "window_ms"),
    ] {
        let mut request = json!({ "data": {}, "analysis": {} });
        request[part][key] = Value::Null;
        let by_null = planned("visual.edf", &request["data"], &request["analysis"]);
        let by_name = planned("visual.edf", &json!({ "without": [step] }), &json!({}));
        assert!(!usual[part][key].is_null() && settings(&by_name)[part][key].is_null(), "{step}");
        assert_eq!((settings(&by_null), &by_null.plan), (settings(&by_name), &by_name.plan));
    }
}

#[test]
fn what_the_user_gives_stands_and_the_rest_follows_it() {
    let data = json!({ "band_hz": [2.0, 20.0], "epochs": { "span_ms": [-300, 400] } });
    let found = planned("visual.edf", &data, &json!({}));
    let band = found.plan.iter().find(|choice| choice.step == Step::Band).unwrap();
    assert_eq!((&*band.action, band.by), ("Keep 2 to 20 Hz", Chooser::User));
    let settings = settings(&found);
    assert_eq!(settings["data"]["epochs"]["event"], "Flash");
    assert_eq!(settings["analysis"]["baseline_ms"], json!([-300.0, 0.0]));
    assert_eq!(settings["analysis"]["window_ms"], json!([0.0, 400.0]));
}

#[test]
fn a_response_keeps_its_strength_whether_or_not_it_begins_before_the_event() {
    let scratch = Scratch::new();
    let dipole = scratch.file("dipole.csv", "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n30,10,40,0,20,0\n");
    let printed = run("forward --sensors eeg1010 --dipoles {}", &[&dipole]);
    let field: Vec<(&str, f64)> = printed
        .lines()
        .skip(1)
        .map(|line| line.split_once(',').map(|(name, value)| (name, value.parse().unwrap())).unwrap())
        .collect();
    let strength = |peak_ms: f64| {
        let names: Vec<&str> = field.iter().map(|(name, _)| *name).collect();
        let row = |step: i32| {
            let time_ms = f64::from(5 * step);
            let size = (PI * ((time_ms - peak_ms) / 200.0).clamp(-0.5, 0.5)).cos().powi(2);
            let values: Vec<String> = field.iter().map(|(_, value)| format!("{:e}", value * size)).collect();
            format!("{},{}\n", time_ms / 1000.0, values.join(","))
        };
        let rows: String = (-20..=40).map(row).collect();
        let file = scratch.file("response.csv", format!("time_s,{}\n{rows}", names.join(",")));
        json(&format!("fit {{}} --time {peak_ms}"), &[&file])["amplitude_nam"].as_f64().unwrap()
    };
    let late = strength(100.0);
    for early in [-20.0, 0.0].map(strength) {
        assert!((early / late - 1.0).abs() < 0.01, "{early} and {late}");
    }
}

#[test]
fn an_epoch_grows_to_hold_the_times_that_are_given() {
    let found = planned("visual.edf", &json!({}), &json!({ "window_ms": [300, 600], "baseline_ms": [-300, 0] }));
    assert_eq!(settings(&found)["data"]["epochs"], json!({ "event": "Flash", "span_ms": [-300.0, 600.0] }));

    let late = planned("visual.edf", &json!({}), &json!({ "window_ms": [3000, 9000] }));
    assert!(settings(&late)["data"]["epochs"].is_null() && late.notes.concat().contains("are not averaged"));

    let asked = planned("visual.edf", &json!({ "as_is": true, "epochs": { "span_ms": [-100, 300] } }), &json!({}));
    assert_eq!(settings(&asked)["data"]["epochs"]["event"], "Flash");
}

#[test]
fn the_plan_has_the_channels_that_were_named_and_only_the_times_that_there_are() {
    let found = planned("visual.csv", &json!({ "bads": ["Fz"] }), &json!({ "baseline_ms": [-900, 0] }));
    let actions: Vec<&str> = found.plan.iter().map(|choice| &*choice.action).collect();
    assert!(
        actions.contains(&"Leave out Fz") && actions.contains(&"Subtract the baseline, -125 to 0 ms"),
        "{actions:?}"
    );
    assert!(found.history.contains(&"Baseline from -125 to 0 ms subtracted.".into()));
}

#[test]
fn noisy_real_averages_keep_their_baseline() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    for condition in ["Left Auditory", "Right Auditory", "Left visual", "Right visual"] {
        for channels in ["meg", "eeg"] {
            let found =
                json("scan {} --condition {} --channels {} --method lcmv --grid 20", &[&file, condition, channels]);
            assert_eq!(found["scenario"]["analysis"]["baseline_ms"], json!([-200.0, 0.0]), "{condition}, {channels}");
        }
    }
}
