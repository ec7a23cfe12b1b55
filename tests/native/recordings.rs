//! Real recordings, against what MNE-Python finds in them.

use serde_json::json;

use crate::support::*;

#[test]
fn the_lcmv_map_of_a_visual_response_matches_mne() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    let (scratch, cov) = (Scratch::new(), recording("audvis-cov.fif.gz").unwrap());
    let map = scratch.path("map.csv");
    let found = json(
        "scan {} --as-is --method lcmv --condition {} --cov {} --baseline -200,0 --origin 0,0,40 --map {}",
        &[&file, "Right visual", &cov, &map],
    );
    assert_eq!(found["peaks"][0]["position_mm"], json!([10.0, -75.0, 25.0]));
    let difference =
        map_difference(&read_numbers(&map), &read_numbers(&recording("audvis-right-visual-lcmv.csv").unwrap()));
    assert!(difference < 0.01, "{difference}");
}

#[test]
fn the_dipole_scan_of_a_visual_response_peaks_at_mnes_fit() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    let cov = recording("audvis-cov.fif.gz").unwrap();
    let found = json(
        "scan {} --method dipole --time 90 --condition {} --cov {} --baseline -200,0 --origin 0,0,40",
        &[&file, "Right visual", &cov],
    );
    assert!(distance(&found["peaks"][0]["position_mm"], &json!([-22, -56, 66.5])) < 5.0);
}

#[test]
fn info_counts_bad_channels_but_not_reference_coils() {
    let Some(file) = recording("somatosensory-ctf_raw.fif") else { return };
    let info = json("info {}", &[&file]);
    assert_eq!((&info["channels"], &info["n_samples"]), (&json!({ "meg": 151, "eeg": 0 }), &json!(313)));
    assert_eq!(info["bads"].as_array().unwrap().len(), 7);
}

#[test]
fn sss_matches_maxfilter_within_one_per_cent_for_each_sensor_type() {
    let Some(file) = recording("empty-room_raw.fif") else { return };
    let scratch = Scratch::new();
    run("sss {} --origin 0,13,-6 --frame device --out {}", &[&file, &scratch.path("ours.csv")]);
    let ours = read_numbers(&scratch.path("ours.csv"));
    run(
        "export {} --channels meg --out {}",
        &[&recording("empty-room-maxfilter_raw.fif").unwrap(), &scratch.path("vendor.csv")],
    );
    let vendor = read_numbers(&scratch.path("vendor.csv"));
    let header = std::fs::read_to_string(scratch.path("ours.csv")).unwrap();
    let names: Vec<&str> = header.lines().next().unwrap().split(',').collect();
    assert_eq!((ours.len(), names.len(), names[0]), (1201, 307, "time_s"));
    for magnetometers in [true, false] {
        let columns = (1..307).filter(|&column| names[column].ends_with('1') == magnetometers);
        let error = relative_error(
            columns.flat_map(|column| ours.iter().zip(&vendor).map(move |(a, b)| (a[column], b[column]))),
        );
        assert!(error < 0.01, "{error}");
    }
}

#[test]
fn sss_then_an_eigenspace_beamformer_finds_the_visual_cortex() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    let cov = recording("audvis-cov.fif.gz").unwrap();
    let words =
        "scan {} --method eigenspace --sss 8,3 --condition {} --cov {} --baseline -200,0 --window 60,120 --dimension 1";
    assert!(
        distance(&json(words, &[&file, "Right visual", &cov])["peaks"][0]["position_mm"], &json!([-22, -56, 66.5]))
            < 20.0
    );
}

#[test]
fn dipole_fits_agree_with_mne() {
    let Some(expected) = recording("expected.json") else { return };
    let expected: serde_json::Value = serde_json::from_slice(&std::fs::read(expected).unwrap()).unwrap();
    for fit in expected["dipole_fits"].as_array().unwrap() {
        let (file, cov) = (recording(fit["file"].as_str().unwrap()).unwrap(), recording("audvis-cov.fif.gz").unwrap());
        let (options, allowed_mm) = match (fit["condition"].is_string(), fit["channels"] == "eeg") {
            (false, _) => ("--baseline 0,40 --origin 0,0,40", 2.0),
            (true, false) => ("--condition {} --cov {} --baseline -200,0 --origin 0,0,40", 2.0),
            (true, true) => (
                "--condition {} --cov {} --baseline -200,0 --channels eeg --origin -4,16,52 --shells 81.9,83.72,88.27,91 --conductivities 0.33,1,0.004,0.33",
                3.0,
            ),
        };
        let found = json(
            &format!("fit {{}} --as-is --time {} {options}", fit["time_ms"]),
            &[&file, fit["condition"].as_str().unwrap_or_default(), &cov],
        );
        let miss = distance(&found["position_mm"], &fit["position_mm"]);
        println!("{} {}: {miss:.2} mm", fit["condition"], fit["channels"]);
        assert!(miss < allowed_mm);
        for key in ["amplitude_nam", "gof_percent"] {
            assert!((found[key].as_f64().unwrap() / fit[key].as_f64().unwrap() - 1.0).abs() < 0.02, "{found} {fit}");
        }
    }
}

#[test]
fn maxfiltered_data_keep_their_rank() {
    let Some(file) = recording("empty-room-maxfilter_raw.fif") else { return };
    // Without regularisation, a covariance of any higher rank would be singular.
    let (_, warnings) = run_with_warnings("scan {} --method lcmv --reg 0 --grid 20 --baseline 0,1000", &[&file]);
    assert!(warnings.contains("80 dimensions") && warnings.contains("no head position"), "{warnings}");
}

#[test]
fn the_head_shape_gives_mnes_sphere() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    assert!(distance(&json("info {}", &[&file])["head_shape_center_mm"], &json!([-4, 16, 52])) < 4.0);
}

#[test]
fn an_export_keeps_bad_spans_or_says_what_it_loses() {
    let scratch = Scratch::new();
    let (fif, csv) = (scratch.path("copy_raw.fif"), scratch.path("copy.csv"));
    run("export visual.edf --bad-span 1000,2000 --out {}", &[&fif]);
    let scan =
        |words: &str| json(&format!("scan {words} --as-is --method lcmv --grid 20"), &[&fif])["peaks"][0].clone();
    let (copied, marked) = (scan("{}"), scan("visual.edf --bad-span 1000,2000"));
    assert!((copied["value"].as_f64().unwrap() / marked["value"].as_f64().unwrap() - 1.0).abs() < 1e-4);
    assert_eq!(json("info {}", &[&fif])["bad_spans_ms"].as_array().unwrap().len(), 1);
    for (words, expected) in [
        ("visual.edf --bad-span 1000,2000", "without a mark"),
        ("visual.edf --bad-span 1000,2000 --band 1,20", "without a mark"),
        ("small-epo.fif.gz", "not the single trials"),
    ] {
        assert!(run_with_warnings(&format!("export {words} --out {{}}"), &[&csv]).1.contains(expected), "{words}");
    }
}

#[test]
fn a_scenario_warns_of_a_file_that_it_was_not_made_with() {
    let scratch = Scratch::new();
    let warnings = |needs: &str| {
        let text = format!(
            r#"{{ "version": 1, "data": {{ "needs": [{needs}] }}, "analysis": {{ "space": {{ "kind": "ball", "step_mm": 20 }} }} }}"#
        );
        run_with_warnings("run {} --data small-ave.fif.gz small-cov.fif.gz", &[&scratch.file("own.json", text)]).1
    };
    assert!(warnings("").contains("does not list a noise covariance"));
    assert!(!warnings("\"covariance\"").contains("does not list"));
}
