//! Prepares and maps a recording, and prints all that was found as JSON, with the plan. The first two arguments say
//! what is not to be left open: `cargo run --example request -- '{"band_hz": [1, 30]}' '{}' x_raw.fif`.

use dipolab::{Analysis, NamedFile, Selection, analyse, open_recording};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut words = std::env::args().skip(1);
    let selection = Selection::from_json(&words.next().unwrap_or_default())?;
    let analysis = Analysis::from_json(&words.next().unwrap_or_default())?;
    let files = words.map(NamedFile::at).collect::<Result<Vec<_>, _>>()?;
    let found = analyse(&open_recording(&files)?, &analysis, &selection)?;
    println!("{}", serde_json::to_string(&found)?);
    Ok(())
}
