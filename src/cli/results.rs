//! Writes and prints what an analysis gives.

use std::path::Path;

use serde_json::{Value, json};

use super::files;
use super::terminal;
use crate::error::Result;
use crate::figures::Figure;
use crate::inverse::Estimate;
use crate::io::Format;
use crate::lab::Problem;
use crate::lab::findings::Findings;
use crate::recording::Prepared;

/// All but the map itself, which goes to a file if it is wanted.
pub fn to_print(findings: Findings) -> Value {
    let Findings { peaks, quantity, axis, frame, dipoles, history, notes, .. } = findings;
    json!({
        "peaks": peaks, "quantity": quantity, "axis": axis, "frame": frame, "dipoles": dipoles,
        "history": history, "notes": notes,
    })
}

pub const SPANS_UNMARKED: &str = "The samples in bad spans are written without a mark. Only a whole FIF copy marks them, so give the spans again when you analyse this file.";
pub const TRIALS_AVERAGED: &str =
    "The trials' average is written, not the single trials. A beamformer's map of it will be another.";

pub fn write_recording(path: &Path, data: &Prepared) -> Result<()> {
    let losses = [(!data.bad_spans.is_empty(), SPANS_UNMARKED), (data.has_trials(), TRIALS_AVERAGED)];
    losses.iter().filter(|(is_lost, _)| *is_lost).for_each(|&(_, warning)| terminal::warn(&[warning.into()]));
    let as_fif = files::extension(path, &["csv", "fif"])? == "fif";
    files::write(path, &if as_fif { Format::RecordingFif } else { Format::RecordingCsv }.write_recording(data)?)
}

pub fn write_figures(figures: &[Figure], out: Option<&Path>) -> Result<()> {
    let Some(folder) = out else { return Ok(()) };
    files::make_folder(folder)?;
    figures.iter().try_for_each(|figure| {
        files::write(&folder.join(format!("{}.svg", figure.id)), figure.chart.to_svg(&figure.title).as_bytes())?;
        files::write(&folder.join(format!("{}.csv", figure.id)), Figure::csv(&figure.chart).as_bytes())
    })
}

/// An .stc file's name must end in -vl, -lh or -rh, which is added where it does not.
pub fn write_map(path: &Path, problem: &Problem<'_>, estimate: &Estimate) -> Result<()> {
    let extension = files::extension(path, &["nii", "nii.gz", "stc"]).unwrap_or("csv");
    let format = match extension {
        "csv" => Format::MapCsv,
        "stc" => Format::MapStc,
        _ => Format::MapNifti,
    };
    for (ending, bytes) in format.write(&problem.recording, estimate, problem.time_ms())? {
        match extension {
            "stc" => {
                let stem = path.with_extension("").to_string_lossy().into_owned();
                let stem = ["-vl", "-lh", "-rh"].iter().find_map(|own| stem.strip_suffix(own)).unwrap_or(&stem);
                eprintln!("Writing {stem}{ending}");
                files::write(Path::new(&format!("{stem}{ending}")), &bytes)?;
            }
            "nii.gz" => files::write(path, &files::gzipped(&bytes))?,
            _ => files::write(path, &bytes)?,
        }
    }
    Ok(())
}
