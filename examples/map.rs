//! Maps a recording with a beamformer, and prints its peaks: `cargo run --example map -- x-ave.fif x-cov.fif`.

use dipolab::{Analysis, NamedFile, Selection, analyse, open_recording};

fn main() -> Result<(), dipolab::Error> {
    let files = std::env::args().skip(1).map(NamedFile::at).collect::<Result<Vec<_>, _>>()?;
    let recording = open_recording(&files)?;
    let analysis = Analysis::from_json(r#"{ "method": { "kind": "lcmv" } }"#)?;
    let found = analyse(&recording, &analysis, &Selection::default())?;
    found.notes.iter().for_each(|note| eprintln!("{note}"));
    println!("x_mm,y_mm,z_mm,value");
    for peak in found.peaks {
        let [x, y, z] = peak.position_mm;
        println!("{x},{y},{z},{}", peak.value);
    }
    Ok(())
}
