//! One experiment, in every format. Its source is at (-30, -35, 65) mm, and peaks 100 ms after each flash.

use serde_json::json;

use crate::support::*;

const FIT: &str = "--time 100 --baseline -125,0 --origin 0,15,45 --shells 85.5,87.4,92.15,95";

fn edited(name: &str, edit: impl FnOnce(String) -> String) -> String {
    edit(String::from_utf8(fixture(name)).unwrap())
}

#[test]
fn every_format_gives_the_same_dipole() {
    let reference = json(&format!("fit visual.csv --as-is {FIT}"), &[])["position_mm"].clone();
    assert!(distance(&reference, &json!([-30, -35, 65])) < 10.0, "{reference}");
    for input in [
        "visual_raw.fif.gz --event 1",
        "visual.edf --event Flash",
        "visual.bdf --event 1",
        "small-epo.fif.gz --condition Flash",
        "visual.csv --sensors electrodes.tsv",
        "visual.edf --event Flash --sensors electrodes.elc",
        "visual.bdf --event 1 --sensors electrodes.sfp",
    ] {
        assert!(
            distance(&json(&format!("fit {input} --as-is {FIT}"), &[])["position_mm"], &reference) < 0.2,
            "{input}"
        );
    }
}

#[test]
fn a_band_and_a_noise_window_prepare_a_raw_file_for_a_map() {
    let words =
        "scan visual.edf --method dipole --time 100 --event Flash --epoch -300,400 --band 1,30 --noise-window -300,0";
    let (printed, warnings) = run_with_warnings(words, &[]);
    assert!(warnings.contains("Averaged 11 trials") && warnings.contains("another sampling rate: Resp"), "{warnings}");
    assert!(
        distance(
            &serde_json::from_str::<serde_json::Value>(&printed).unwrap()["peaks"][0]["position_mm"],
            &json!([-30, -35, 65])
        ) < 12.0
    );
    assert_eq!(json("info visual.bdf --events", &[])["events"], json!({ "1": 11, "2": 3 }));
    assert_refused("scan visual.bdf --method lcmv --event 7", &[], "Choose one of: 1, 2");
    assert_refused("scan visual.bdf --method lcmv --band 1,90", &[], "below 64.0 Hz");
}

#[test]
fn faulty_channels_are_left_out_and_named() {
    let scratch = Scratch::new();
    let add = |(at, line): (usize, &str)| {
        let first = line.split(',').nth(1).unwrap();
        if at == 0 {
            format!("{line},AF3,AF4,PO3,Widget,Cz\n")
        } else {
            format!("{line},0,{},{first},{at},{at}.5\n", if at == 7 { "NaN" } else { first })
        }
    };
    let file = scratch.file("faults.csv", edited("visual.csv", |text| text.lines().enumerate().map(add).collect()));
    let (_, warnings) = run_with_warnings(&format!("fit {{}} {FIT}"), &[&file]);
    for expected in [
        "flat: AF3",
        "infinite samples: AF4",
        "another channel: PO3",
        "position: Widget",
        "duplicate name",
        "they are in µV",
    ] {
        assert!(warnings.contains(expected), "{expected}: {warnings}");
    }
}

#[test]
fn a_column_of_remarks_and_an_old_code_page_are_read_with_a_warning() {
    let scratch = Scratch::new();
    let file = scratch.file("old.csv", b"time_s,Cz (\xb5V),Pz (\xb5V),Remark\n0,1,3,seen\n0.01,4,1,\n");
    let (printed, warnings) = run_with_warnings("info {}", &[&file]);
    assert!(printed.contains("\"eeg\": 2"), "{printed}");
    assert!(warnings.contains("Windows-1252") && warnings.contains("\"Remark\" holds no numbers"), "{warnings}");
}

#[test]
fn a_cut_edf_file_gives_its_whole_records_and_says_so() {
    let (scratch, whole) = (Scratch::new(), fixture("visual.edf"));
    let (printed, warnings) = run_with_warnings("info {}", &[&scratch.file("cut.edf", &whole[..whole.len() / 2])]);
    assert!(warnings.contains("5 of its 13 records") && printed.contains("\"n_samples\": 640"), "{warnings}");
    assert_refused("info {}", &[&scratch.file("stub.edf", &whole[..1000])], "cut short");
}

#[test]
fn what_is_ambiguous_is_refused_by_name() {
    let scratch = Scratch::new();
    for (command, content, expected) in [
        ("info {}", "time_s,Cz,Pz\n0,0.01,0.03\n0.01,0.04,0.01\n".into(), "mV or µV"),
        ("info {}", edited("visual.csv", |text| text.replacen("\n-109.3750", "\n-100", 1)), "near line 4"),
        ("info {}", edited("visual.csv", |text| text.replacen("-125.0000", "#DIV/0!", 1)), "#DIV/0!"),
        ("info {}", "Cz,Pz,Oz\n1,2,3\n4,5,6\n".into(), "time_s"),
        (
            "forward --sensors ctf151 --dipoles {}",
            "x,y,z,qx,qy,qz\n0,0.5,0.5,1,0,0\n".into(),
            "does not tell m, cm and mm apart",
        ),
        (
            "forward --sensors ctf151 --dipoles {}",
            "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n1,5,2,5,50,1,0,0\n".into(),
            "decimal commas",
        ),
        (
            "forward --sensors {} --dipoles dipoles.csv",
            edited("electrodes.tsv", |text| text.replace("\tx\ty\tz", "\tx_mm\ty_mm\tz_mm")),
            "Check the unit",
        ),
    ] {
        assert_refused(command, &[&scratch.file("table.csv", content)], expected);
    }
}

#[test]
fn tables_of_sensors_give_the_fields_of_the_built_in_arrays() {
    let fields = |sensors: &str, options: &str| {
        numbers(run(&format!("forward --sensors {sensors} --dipoles dipoles.csv {options}"), &[]))
    };
    let error =
        |ours: Vec<Vec<f64>>, theirs: Vec<Vec<f64>>| relative_error(ours.concat().into_iter().zip(theirs.concat()));
    assert!(error(fields("coils.csv", ""), fields("neuromag306", "")) < 1e-3);
    let sphere = "--origin 0,0,0 --shells 80,85,90";
    for file in ["electrodes.elc", "electrodes.sfp"] {
        assert!(error(fields(file, sphere), fields("electrodes.tsv", sphere)) < 1e-4, "{file}");
    }
}

#[test]
fn a_failed_export_leaves_the_good_file() {
    let (scratch, mut raw) = (Scratch::new(), vec![]);
    std::io::Read::read_to_end(&mut flate2::read::GzDecoder::new(&fixture("small-ave.fif.gz")[..]), &mut raw).unwrap();
    let out = scratch.file("map.nii", "good");
    assert_refused("scan visual.csv --method mne --head fitted --space cortex --map {}", &[&out], "on the cortex");
    assert_eq!(std::fs::read(&out).unwrap(), b"good");

    // This one fails after writing has begun: only the second average has a NaN.
    let last_sample = raw.windows(8).rposition(|tag| tag == [0, 0, 1, 46, 64, 0, 0, 4]).unwrap() + 16;
    raw[last_sample..last_sample + 4].copy_from_slice(&f32::NAN.to_be_bytes());
    let files = [scratch.file("bad-ave.fif", raw), scratch.file("kept.fif", "good")];
    assert_refused("sss {} --origin 0,0,40 --orders 4,2 --out {}", &[&files[0], &files[1]], "not numbers");
    assert_eq!(std::fs::read(scratch.path("kept.fif")).unwrap(), b"good");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn the_program_carries_every_licence_of_its_data() {
    let printed = crate::support::run("licences", &[]);
    let assets = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets")).unwrap().map(Result::unwrap);
    let licences: Vec<_> = assets.filter(|file| file.file_name().to_string_lossy().starts_with("LICENSE")).collect();
    assert_eq!(licences.len(), 4);
    assert!(licences.iter().all(|file| printed.contains(std::fs::read_to_string(file.path()).unwrap().trim_end())));
}
