//! What only the page gets. tests/python runs the scripts.

use super::*;
use crate::core::io::{self, NamedFile, Roles};
use crate::lab::Subject;
use crate::lab::host::Inline;

fn for_page(scenario: &str, file: Option<NamedFile>) -> (Script, NamedFile) {
    let contents = file.map(|file| io::read_one(&file, &[]).unwrap());
    let roles = contents.as_ref().map(Roles::alone);
    let opened = roles.map(|roles| Opened { roles, subject: Subject::new((), &roles.assemble().unwrap()) });
    let scenario = Scenario::from_json(scenario).unwrap();
    let script = pollster::block_on(Script::write(&Lab::new(Inline), &scenario, opened.as_ref(), Place::Page)).unwrap();
    let export = script.export.as_ref().unwrap();
    let file = NamedFile::new(export.name(), export.bytes().unwrap());
    (script, file)
}

#[test]
fn a_simulation_that_the_script_cannot_make_comes_with_its_trials() {
    let simulation = r#"{ "sensors": "eeg1020", "brain_noise": {}, "trials": 3, "keep_trials": true }"#;
    let (script, file) = for_page(&format!(r#"{{ "version": 1, "simulation": {simulation} }}"#), None);
    assert!(script.text.contains(&format!("mne.read_epochs({:?})", file.name)));
    assert!(script.notes[0].contains("-epo.fif, which is saved with it"));
    assert_eq!(io::open_recording(&[file]).unwrap().recording.conditions[0].n_averaged(), 3);
}

#[test]
fn a_table_comes_as_fif_with_its_samples_and_places() {
    let names = ["Fz", "Cz", "Pz", "Oz", "T7", "T8"].map(|name| format!("{name} (uV)")).join(",");
    let row = |at: usize| {
        format!("{},{}\n", at as f64 / 100.0, [2, 3, 5, 7, 11, 13].map(|prime| (at * at % prime).to_string()).join(","))
    };
    let table = format!("time_s,{names}\n{}", (0..50).map(row).collect::<String>());
    let (script, file) = for_page(r#"{ "version": 1, "data": {} }"#, Some(NamedFile::new("x.csv", table.into_bytes())));
    assert!(script.text.contains(&format!("mne.io.read_raw_fif({:?}", file.name)));
    let copy = io::read_one(&file, &[]).unwrap().recording.unwrap();
    assert!(copy.info.channels.iter().all(|channel| channel.electrode_position().is_some()));
    assert!((copy.conditions[0].samples.read(&[5], 3..4).unwrap()[0] - 9e-6).abs() < 1e-12);
}
