//! Against fixtures that MNE-Python wrote.

use serde_json::json;

use crate::support::*;

#[test]
fn fields_are_within_half_a_per_cent_of_mne_for_each_dipole_and_sensor_type() {
    for array in ["neuromag306", "ctf151", "ctf275"] {
        let ours = numbers(run("forward --sensors {} --dipoles dipoles.csv", &[array]));
        let theirs = numbers(fixture(&format!("forward-{array}.csv")));
        assert_eq!(ours.len(), theirs.len());
        for dipole in 0..theirs[0].len() {
            // Every third Neuromag channel is a magnetometer.
            for third in 0..3 {
                let pairs = ours.iter().zip(&theirs).skip(third).step_by(3).map(|(a, b)| (a[dipole], b[dipole]));
                let error = relative_error(pairs);
                assert!(error < 0.005, "{array}, dipole {dipole}: {error}");
            }
        }
    }
}

#[test]
fn the_lcmv_map_matches_mne_with_projectors_a_bad_channel_and_mixed_sensors() {
    let scratch = Scratch::new();
    let map = scratch.path("map.csv");
    let words = "scan small-ave.fif.gz --as-is --method lcmv --condition Tone --cov small-cov.fif.gz --baseline -100,0 --grid 10 --radius 70 --map {}";
    assert_eq!(json(words, &[&map])["peaks"][0]["position_mm"], json!([-40.0, 10.0, 80.0]));
    let difference = map_difference(&read_numbers(&map), &numbers(fixture("small-lcmv.csv")));
    assert!(difference < 0.01, "{difference}");
}

#[test]
fn the_dipole_scan_finds_the_simulated_source() {
    let peaks = json(
        "scan small-ave.fif.gz --method dipole --time 100 --condition tone --cov small-cov.fif.gz --baseline -100,0",
        &[],
    );
    assert!(distance(&peaks["peaks"][0]["position_mm"], &json!([-40, 10, 80])) <= 5.0);
    assert!((80.0..100.0).contains(&peaks["peaks"][0]["value"].as_f64().unwrap()));
}

#[test]
fn info_describes_an_average() {
    let info = json("info small-ave.fif.gz", &[]);
    assert_eq!((&info["sfreq_hz"], &info["n_samples"]), (&json!(500.0), &json!(200)));
    assert_eq!(info["channels"], json!({ "meg": 102, "eeg": 0 }));
    assert_eq!(info["conditions"], json!(["Reversed", "Tone"]));
    assert_eq!(info["bads"].as_array().unwrap().len(), 1);
}

#[test]
fn sss_written_as_fif_reads_back_with_its_bad_channel_rebuilt() {
    let scratch = Scratch::new();
    let [fif, direct, again] = ["sss-ave.fif", "direct.csv", "again.csv"].map(|name| scratch.path(name));
    run("sss small-ave.fif.gz --origin 0,0,40 --orders 5,2 --out {}", &[&fif]);
    run("sss small-ave.fif.gz --origin 0,0,40 --orders 5,2 --condition Tone --out {}", &[&direct]);
    assert_eq!(json("info {}", &[&fif])["bads"], json!([]));
    // The inner part of an inner part is itself.
    run("sss {} --origin 0,0,40 --orders 5,2 --condition Tone --out {}", &[&fif, &again]);
    let values = |path: &str| read_numbers(path).into_iter().flat_map(|row| row[1..].to_vec());
    assert!(relative_error(values(&again).zip(values(&direct))) < 1e-5);
}

#[test]
fn boundary_elements_are_within_two_per_cent_of_mne_on_the_same_meshes() {
    for array in ["ctf151", "eeg1020"] {
        let ours = numbers(run("forward --sensors {} --head bem --dipoles dipoles-template.csv", &[array]));
        let theirs = numbers(fixture(&format!("bem-{array}.csv")));
        let error = |dipole: usize| relative_error(ours.iter().zip(&theirs).map(|(a, b)| (a[dipole], b[dipole])));
        let middle = median((0..theirs[0].len()).map(error).collect());
        println!("{array}: median difference {:.3} %", 100.0 * middle);
        assert!(middle < 0.02);
    }
}
