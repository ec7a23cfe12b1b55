//! Real recordings, against what MNE-Python finds in them.

use serde_json::json;

use crate::support::*;

#[test]
fn the_lcmv_map_of_a_visual_response_matches_mne() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    let (scratch, cov) = (Scratch::new(), recording("audvis-cov.fif.gz").unwrap());
    let map = scratch.path("map.csv");
    let found = json(
        "scan {} --method lcmv --condition {} --cov {} --baseline -200,0 --map {}",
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
        "scan {} --method dipole --time 90 --condition {} --cov {} --baseline -200,0",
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
