//! Bad input exits with 2 and one message that names the cause.

use crate::support::*;

#[test]
fn options_out_of_range_are_named() {
    for (options, expected) in [
        ("--method lcmv --grid 0", "grid step"),
        ("--method lcmv --grid 0.2", "larger step"),
        ("--method lcmv --radius -5", "radius"),
        ("--method lcmv --reg NaN", "regularisation"),
        ("--method lcmv --reg 0 --window 0,50", "singular"),
        ("--method lcmv --window 900,1000", "between -100.0 and 298.0 ms"),
        ("--method lcmv --baseline 50,-50", "Swap"),
        ("--method lcmv --origin 0,0", "3 numbers"),
        ("--method lcmv --origin 0,0,400", "not inside the helmet"),
        ("--method lcmv --condition Flash", "\"Reversed\", \"Tone\""),
        ("--method lcmv --channels eeg", "no EEG channel"),
        ("--method lcmv --cov small-ave.fif.gz", "not a covariance"),
        ("--method lcmv --bads Cz", "no channel \"Cz\""),
        ("--method lcmv --grid 20 --map missing/map.csv", "cannot be written"),
        ("--method dipole --time -500", "outside the recording"),
    ] {
        assert_refused(&format!("scan small-ave.fif.gz {options}"), &[], expected);
    }
}

#[test]
fn damaged_files_are_named() {
    let (scratch, raw, packed) = (Scratch::new(), fixture("ramp-single_raw.fif"), fixture("small-ave.fif.gz"));
    for (content, expected) in [
        (&raw[..raw.len() * 3 / 4], "cut short"),
        (&packed[..packed.len() / 2], "cut short"),
        (&[][..], "empty"),
        (&[7; 500][..], "not a FIF file"),
    ] {
        assert_refused("info {}", &[&scratch.file("broken.fif", content)], expected);
    }
    assert_refused("info absent.fif", &[], "absent.fif");
    assert_refused("info small-cov.fif.gz", &[], "not a recording");
}

#[test]
fn a_dipole_outside_the_conductor_is_named() {
    let scratch = Scratch::new();
    let table = scratch.file("far.csv", "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n0,0,50,1,0,0\n\n0,0,150,1,0,0\n");
    assert_refused("forward --sensors ctf151 --dipoles {}", &[&table], "line 4 is outside the conductor");
    assert_refused("forward --sensors ctf999 --dipoles dipoles.csv", &[], "neuromag306");
}

#[test]
fn sss_that_cannot_work_is_explained_and_writes_nothing() {
    let scratch = Scratch::new();
    let out = scratch.file("kept.csv", "good");
    for (options, expected) in [
        ("--origin 0,0,40 --orders 10,3", "need 135 good channels"),
        ("--origin 0,0,40 --orders 8,3", "badly conditioned"),
        ("--origin 0,0,120 --orders 4,2", "not inside the helmet"),
        ("--origin 0,0,40 --orders -1,2", "whole numbers"),
    ] {
        assert_refused(&format!("sss small-ave.fif.gz {options} --out {{}}"), &[&out], expected);
    }
    assert_eq!(std::fs::read(out).unwrap(), b"good");
}

#[test]
fn a_setting_that_is_given_twice_is_refused() {
    assert_refused("scan visual.csv --method lcmv --reg 0.5 --set reg=0.1", &[], "Leave one out");
}
