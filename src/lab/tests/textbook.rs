//! Each fast form against the formula in its method's own file.

use pollster::block_on;
use serde_json::json;

use super::methods::{burst, on_template};
use crate::core::forward::{Head, Space};
use crate::core::inverse::{Entry, Method};
use crate::core::io::{NamedFile, open_recording};
use crate::core::math::stats;
use crate::core::recording::{Epochs, Selection};
use crate::core::sensors::ArrayName;
use crate::lab::cache::Shared;
use crate::lab::host::Inline;
use crate::lab::scenario::{Analysis, Scenario};
use crate::lab::{Lab, Problem, solve};
use crate::testing::fixture;
use crate::testing::test;

/// Every entry, and the settings that no entry starts with.
fn methods() -> Vec<Method> {
    let mut all: Vec<Method> = Entry::all().into_iter().map(|entry| entry.method).collect();
    let halves = json!([{ "kind": "half", "side": "left" }, { "kind": "half", "side": "right" }]);
    let point = json!([{ "kind": "point", "position_mm": [33, -20, 70] }]);
    let suppressions = [point, halves].map(|regions| json!({ "kind": "regions", "regions": regions, "share": 0.8 }));
    for name in ["lcmv", "eigenspace"] {
        let plain = Method::named(name).unwrap();
        for (orientation, normalization) in ["scalar", "vector"].into_iter().flat_map(|orientation| {
            ["unit_gain", "array_gain", "unit_noise_gain"].map(|normalization| (orientation, normalization))
        }) {
            let changed = plain.with("orientation", json!(orientation)).unwrap();
            all.push(changed.with("normalization", json!(normalization)).unwrap());
        }
        let automatic = json!({ "kind": "auto", "share": 0.8 });
        all.extend(
            suppressions
                .iter()
                .chain([&automatic])
                .map(|suppression| plain.with("suppression", suppression.clone()).unwrap()),
        );
    }
    all.push(
        Method::from_json(r#"{ "kind": "lcmv", "suppression": { "kind": "auto", "share": 0.8, "refine": true } }"#)
            .unwrap(),
    );
    for against in ["noise", "flanks"] {
        all.push(Method::named("dics").unwrap().with("against", json!(against)).unwrap());
    }
    for decrease in [false, true] {
        let given = json!({ "kind": "dics", "frequencies_hz": [9, 25], "control_ms": [-300, 0], "decrease": decrease });
        all.push(Method::from_json(&given.to_string()).unwrap());
    }
    for name in ["mne", "dspm", "sloreta"] {
        let plain = Method::named(name).unwrap();
        all.push(plain.with("magnitude", json!(true)).unwrap());
        all.push(plain.with("prior", json!({ "kind": "weighted" })).unwrap());
    }
    all
}

fn assert_all_agree(lab: &Lab, problem: &Problem<'_>) {
    for method in methods() {
        let can = method.abilities();
        for instant in [(can.maps_window, false), (can.maps_instant, true)]
            .iter()
            .filter_map(|&(can, instant)| can.then_some(instant))
        {
            let problem = problem.mapping_instant(instant);
            let fast = block_on(lab.estimate(&problem, &method)).unwrap();
            let plain = block_on(solve::by_textbook(&problem, &method)).unwrap();
            assert_eq!((fast.quantity, &fast.axis, &fast.suppressed), (plain.quantity, &plain.axis, &plain.suppressed));

            let peak = stats::peak(&plain.values);
            let misses = fast.values.iter().zip(&plain.values).map(|(a, b)| (a - b).abs() / (b + 1e-3 * peak));
            let worst = misses.fold(0.0, f64::max);
            assert!(peak > 0.0 && worst < 5e-3, "{method:?}, instant {instant}: {worst}");

            let [ours, theirs] = [&*fast, &plain]
                .map(|solution| (solution.weights)(plain.strongest()).matrix * &*problem.recording.data);
            assert!((ours - &theirs).amax() < 5e-3 * theirs.amax(), "{method:?}: the waveform");
            assert_eq!(fast.dipoles.len(), plain.dipoles.len());
            assert!(fast.dipoles.iter().zip(&plain.dipoles).all(|(a, b)| (a.position - b.position).norm() < 1e-4));
        }
    }
}

#[test]
fn on_a_simulated_average_with_meg_and_with_eeg() {
    let sources = vec![burst([-40.0, 0.0, 80.0], 10.0, 200.0), burst([36.0, -20.0, 66.0], 23.0, 400.0)];
    for (sensors, head) in [(ArrayName::Ctf151, Some(Head::sphere([0.0, 10.0, 45.0]))), (ArrayName::Eeg1010, None)] {
        let lab = Lab::new(Inline);
        let mut scenario = on_template(sensors, Space::Brain { step_mm: 20.0 }, sources.clone());
        scenario.simulation.snr = Some(2.0);
        scenario.analysis.head = head;
        assert_all_agree(&lab, &block_on(lab.simulated_problem(&scenario)).unwrap());
    }
}

#[test]
fn on_single_trials_with_an_estimated_noise() {
    let lab = Lab::new(Inline);
    let recording =
        Shared::adopt((), open_recording(&[NamedFile::new("visual.edf", fixture("visual.edf"))]).unwrap().recording);
    let epochs = Some(Epochs { event: "Flash".into(), span_ms: [-300.0, 400.0] });
    let selection = Selection { epochs, noise_window_ms: Some([-300.0, 0.0]), ..Selection::default() };
    let data = block_on(lab.load(&recording, &selection)).unwrap();
    let analysis = Analysis {
        space: Space::Ball { step_mm: 18.0, radius_mm: 80.0 },
        baseline_ms: Some([-300.0, 0.0]),
        window_ms: Some([0.0, 400.0]),
        ..Analysis::default()
    };
    let problem =
        block_on(lab.problem(&data, &crate::lab::no_anatomy(), &analysis, &Head::usual_for(&data.sensors))).unwrap();
    assert!(problem.recording.has_trials() && problem.recording.noise.scale < 0.5);
    assert_all_agree(&lab, &problem);
}

#[test]
fn a_sharp_music_peak_keeps_its_digits() {
    let lab = Lab::new(Inline);
    let text = r#"{ "version": 1, "simulation": { "sensors": "magnes37", "trials": 4 } }"#;
    let (scenario, method) = (Scenario::from_json(text).unwrap(), Method::named("music").unwrap());
    let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
    let fast = stats::peak(&block_on(lab.estimate(&problem, &method)).unwrap().values);
    let plain = stats::peak(&block_on(solve::by_textbook(&problem, &method)).unwrap().values);
    assert!(plain > 1000.0 && (fast / plain - 1.0).abs() < 1e-8, "{fast} against {plain}");
}
