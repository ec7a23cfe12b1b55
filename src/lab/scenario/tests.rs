//! The table of settings against the scenarios that it describes.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::Scenario;
use crate::core::inverse::Entry;

/// Between them they have every optional part switched on, every waveform and every method.
fn full_scenarios() -> Vec<Scenario> {
    let waveforms = [
        json!({ "kind": "burst", "frequency_hz": 9, "phase_deg": 0, "center_ms": 1, "width_ms": 9 }),
        json!({ "kind": "induced", "frequency_hz": 9, "center_ms": 1, "width_ms": 9, "lag_deg": 0 }),
        json!({ "kind": "pulse", "center_ms": 1, "duration_ms": 9 }),
        json!({ "kind": "autoregressive", "series": "x", "coupling": 0.5 }),
    ];
    let source = |waveform: Value| {
        let (patch_mm, cells) = match waveform["kind"] == "pulse" {
            true => (None, Some(json!({ "count": 9, "scatter_deg": 9 }))),
            false => (Some(1), None),
        };
        json!({ "position_mm": [0, 0, 9], "orientation": [1, 1, 1], "amplitude_nam": 1, "waveform": waveform, "patch_mm": patch_mm, "cells": cells })
    };
    let head =
        json!({ "kind": "sphere", "origin_mm": [0, 0, 0], "shells": { "radii_mm": [90], "conductivities_s_m": [1] } });
    let simulation = json!({ "head": head, "sources": waveforms.map(source), "brain_noise": {}, "snr": 1, "interference": {}, "opm": {} });
    let ball = json!({ "kind": "ball", "position_mm": [0, 0, 0], "radius_mm": 9 });
    let cube = json!({ "kind": "box", "min_mm": [0, 0, 0], "max_mm": [9, 9, 9] });
    let suppressing =
        json!({ "kind": "lcmv", "suppression": { "kind": "regions", "regions": [ball, cube], "share": 0.9 } });
    let spaces = [
        json!({ "kind": "ball", "step_mm": 9, "radius_mm": 9 }),
        json!({ "kind": "box", "step_mm": 9, "min_mm": [0, 0, 0], "max_mm": [9, 9, 9] }),
    ];
    let scenario = |(entry, space): (Entry, &Value)| {
        let analysis = json!({
            "head": { "kind": "fitted_sphere" }, "space": space, "baseline_ms": [0, 9], "window_ms": [0, 9], "time_ms": 1,
            "sss": { "origin_mm": [0, 0, 0], "depth": { "keep": "adaptive_deep" } }, "beamspace": { "region": ball },
            "search": { "region": cube }, "method": entry.method, "compare_with": [suppressing],
        });
        Scenario::from_json(&json!({ "version": 1, "simulation": simulation, "analysis": analysis }).to_string())
            .unwrap()
    };
    Entry::all().into_iter().zip(spaces.iter().cycle()).map(scenario).collect()
}

#[test]
fn every_number_has_a_name_of_its_own_and_is_refused_outside_its_range() {
    for scenario in full_scenarios() {
        let numbers = scenario.numbers();
        assert_eq!(numbers.iter().map(|number| &number.name).collect::<BTreeSet<_>>().len(), numbers.len());
        for number in numbers {
            let setting = scenario.setting_at(&number.path).unwrap_or_else(|| panic!("{} has no entry", number.path));
            for outside in [setting.range[0] - 1.0, setting.range[1] + 1.0].into_iter().filter(|end| end.abs() < 1e300)
            {
                let mut edited = json!(scenario);
                let pointer = format!("/{}", number.path.replace(['.', '['], "/").replace(']', ""));
                *edited.pointer_mut(&pointer).unwrap() =
                    if setting.whole { json!(outside as i64) } else { json!(outside) };
                assert!(Scenario::from_json(&edited.to_string()).is_err(), "{} = {outside}", number.path);
            }
        }
    }
}

#[test]
fn a_name_says_whose_setting_it_is_and_its_unit() {
    let scenario = &full_scenarios()[0];
    assert_eq!(scenario.name_of("simulation.sources[1].position_mm[2]"), "Source 2: position, z (mm)");
    assert_eq!(
        scenario.name_of("analysis.compare_with[0].reg"),
        format!("{}: regularisation", scenario.analysis.method_names()[1])
    );
}
