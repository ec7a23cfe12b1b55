//! Writes and prints what an analysis gives.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments::FilmOptions;
use super::{outputs, terminal};
use crate::core::error::Result;
use crate::core::inverse::{Estimate, Method};
use crate::core::io::{self, Format};
use crate::core::recording::{Form, Prepared, names};
use crate::core::sensors::Sensors;
use crate::fronts::figures::Figure;
use crate::lab::explore::Labels;
use crate::lab::findings::Findings;
use crate::lab::scenario::Explore;
use crate::lab::{Lab, Problem};

/// All but the map and the film, which go to files if they are wanted.
pub fn to_print(findings: Findings) -> Value {
    let Findings {
        peaks,
        answer,
        p_value,
        clear,
        sources,
        regions,
        quantity,
        axis,
        frame,
        dipoles,
        mut tables,
        positions_mm,
        history,
        notes,
        warnings,
        plan,
        scenario,
        ..
    } = findings;
    let mut printed = json!({
        "answer": answer, "p_value": p_value, "clear": clear, "sources": sources, "regions": regions,
        "peaks": peaks, "quantity": quantity, "axis": axis, "frame": frame, "dipoles": dipoles,
        "history": history, "notes": notes, "warnings": warnings,
    });
    if scenario.is_some() {
        (printed["plan"], printed["scenario"]) = (json!(plan), json!(scenario));
    }
    tables.remove("film");
    if tables.values().any(|table| matches!(table.columns, Labels::Points(_))) {
        printed["positions_mm"] = json!(positions_mm);
    }
    if !tables.is_empty() {
        printed["tables"] = json!(tables);
    }
    printed
}

/// What a FIF file's name asks for, by MNE-Python's conventions; `None` for CSV.
pub fn form_named(path: &Path) -> Result<Option<Form>> {
    if outputs::extension(path, &["csv", "fif"])? == "csv" {
        return Ok(None);
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let ends = |endings: &[&str]| endings.iter().any(|ending| stem.ends_with(ending));
    Ok(Some(match () {
        () if ends(&["epo"]) => Form::Trials,
        () if ends(&["raw", "sss", "_meg", "_eeg"]) => Form::Continuous,
        () => Form::Average,
    }))
}

/// Says what a file in this `form` leaves out.
pub fn warn_of_losses(form: Option<Form>, has_bad_spans: bool, has_trials: bool) {
    let losses = [
        (
            has_bad_spans && form != Some(Form::Continuous),
            "The samples in bad spans are written without a mark. To keep the marks, end the name with _raw.fif.",
        ),
        (
            has_trials && form != Some(Form::Trials),
            "The trials' average is written, not the single trials. A beamformer's map of it will be another. To keep them, end the name with -epo.fif.",
        ),
    ];
    losses.iter().filter(|(is_lost, _)| *is_lost).for_each(|&(_, warning)| terminal::warn(&[warning.into()]));
}

/// For samples that are written as a table.
pub fn warn_of_references(sensors: &Sensors) {
    let is_unnamed = |name: &&str| names::reference_in(name).is_none();
    if sensors.derivation.is_some() && sensors.names().iter().any(is_unnamed) {
        terminal::warn(&[
            "The channels have different references, which a table does not keep. Write FIF instead.".into()
        ]);
    }
}

pub fn write_recording(path: &Path, data: &Prepared) -> Result<()> {
    let form = form_named(path)?.map(|form| match form {
        Form::Continuous if data.is_continuous() => form,
        Form::Trials if data.has_trials() => form,
        _ => Form::Average,
    });
    warn_of_losses(form, !data.temporal.bad_spans.is_empty(), data.has_trials());
    if form.is_none() {
        warn_of_references(&data.sensors);
    }
    outputs::write(path, &io::prepared_bytes(data, form)?)
}

pub fn write_figures(figures: &[Figure], out: Option<&Path>) -> Result<()> {
    let Some(folder) = out else { return Ok(()) };
    outputs::make_folder(folder)?;
    let both = |figure: &Figure| {
        let svg = figure.chart.to_svg(&format!("{}\n{}", figure.title, figure.subject));
        [("svg", svg), ("csv", Figure::csv(&figure.chart))]
            .map(|(ending, text)| (folder.join(format!("{}.{ending}", figure.id)), text.into_bytes()))
    };
    outputs::write_all(&figures.iter().flat_map(both).collect::<Vec<_>>())
}

/// An .stc file's name must end in -vl, -lh or -rh, which is added where it does not.
fn write_map(path: &Path, problem: &Problem<'_>, estimate: &Estimate) -> Result<()> {
    let extension = outputs::extension(path, &["nii", "nii.gz", "stc"]).unwrap_or("csv");
    let format = match extension {
        "csv" => Format::MapCsv,
        "stc" => Format::MapStc,
        _ => Format::MapNifti,
    };
    let frame = &problem.map_frame;
    terminal::warn(&format.frame_note(estimate, frame));
    let named = |(ending, bytes): (&str, Vec<u8>)| match extension {
        "stc" => {
            let stem = path.with_extension("").to_string_lossy().into_owned();
            let stem = ["-vl", "-lh", "-rh"].iter().find_map(|side| stem.strip_suffix(side)).unwrap_or(&stem);
            terminal::say(format_args!("Writing {stem}{ending}"));
            (format!("{stem}{ending}").into(), bytes)
        }
        "nii.gz" => (path.into(), outputs::gzipped(&bytes)),
        _ => (path.into(), bytes),
    };
    let parts = format.write(&problem.recording, estimate, problem.time_ms(), frame)?;
    outputs::write_all(&parts.into_iter().map(named).collect::<Vec<_>>())
}

/// Refuses a name that no film can have, before any work is done.
pub fn film_asked(options: &FilmOptions) -> Result<Option<Explore>> {
    let Some(path) = &options.film else { return Ok(None) };
    outputs::extension(path, &["nii", "nii.gz", "stc"])?;
    let film = Explore::Film { step_ms: options.film_step };
    film.validate().map(|()| Some(film))
}

/// The lab still has the estimate, so nothing is computed again.
pub async fn write_maps(
    lab: &Lab,
    problem: &Problem<'_>,
    method: &Method,
    map: Option<&Path>,
    film: &FilmOptions,
) -> Result<()> {
    let solution = lab.estimate(problem, method).await?;
    map.iter().try_for_each(|path| write_map(path, problem, &solution))?;
    let Some((path, explore)) = film.film.as_ref().zip(film_asked(film)?) else { return Ok(()) };
    let explored = lab.explore(problem, &solution, method, &explore).await?;
    explored.film.iter().try_for_each(|film| write_map(path, problem, film))
}
