//! The sidecars of a BIDS recording: its channels, events, electrodes and their frame.
//!
//! Pernet et al., Sci. Data 6 (2019) 103; Niso et al., Sci. Data 5 (2018) 180110.

mod names;
mod tables;

use serde_json::Value;

use self::names::Name;
use super::NamedFile;
use super::axes::Axes;
use super::lengths::unit_named;
use super::sensor_tables::{self, Stated};
use super::siblings::{Siblings, last_part};
use super::table;
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::notes::Topic;
use crate::core::recording::Recording;

fn json(file: &NamedFile) -> Result<Value> {
    let invalid =
        |error| Error::data(format!("This is not valid JSON ({error}). Mend that place.")).in_file(&file.name);
    serde_json::from_str(&file.text()?).map_err(invalid)
}

/// What the name of a table of electrodes, and its coordsystem.json, say of its frame.
pub fn stated_frame(table: &str, siblings: &Siblings<'_>) -> Result<Stated> {
    let name = Name::of(table);
    let mut sidecars =
        if name.suffix == "electrodes" { name.sidecars("coordsystem", "json", siblings)? } else { vec![] };
    sidecars.retain(|file| Name::of(&file.name).get("space").is_none_or(|space| Some(space) == name.get("space")));
    let described = sidecars.first().map(json).transpose()?.unwrap_or_default();
    let text = |key: &str| described[key].as_str();
    let system = text("EEGCoordinateSystem").or(name.get("space"));
    let unit = text("EEGCoordinateUnits").and_then(unit_named);

    // Fiducials serve only if they are in the same system.
    let is_alike = text("AnatomicalLandmarkCoordinateSystem").is_none_or(|stated| Some(stated) == system);
    let factor = text("AnatomicalLandmarkCoordinateUnits")
        .and_then(unit_named)
        .zip(unit)
        .map_or(1.0, |(stated, unit)| stated / unit);
    let fiducial = |(name, point): (&String, &Value)| {
        Some((name.clone(), Vec3::new(point[0].as_f64()?, point[1].as_f64()?, point[2].as_f64()?) * factor))
    };
    let fiducials = described["AnatomicalLandmarkCoordinates"].as_object().filter(|_| is_alike);
    let fiducials = fiducials.into_iter().flatten().filter(|(name, _)| super::axes::is_fiducial(name));
    Ok(Stated {
        axes: system.map_or(Axes::Unknown, Axes::named),
        unit,
        fiducials: fiducials.filter_map(fiducial).collect(),
    })
}

fn apply_electrodes(file: &NamedFile, recording: &mut Recording, siblings: &Siblings<'_>) -> Result<()> {
    let text = file.text()?;
    let mut info = recording.info.clone();
    let found =
        sensor_tables::read(&text, &table::rows(&text), &|| stated_frame(&file.name, siblings), &mut info.notes)?;
    info.place_by_table(&found.unwrap_or_default())?;
    recording.info = info;
    Ok(())
}

/// Adds what the sidecars of the file in `beside` say, if it is named as in BIDS and has any.
pub fn apply_sidecars(recording: &mut Recording, siblings: &Siblings<'_>) -> Result<()> {
    let name = Name::of(&siblings.file.name);
    if !["eeg", "meg"].contains(&name.suffix) {
        return Ok(());
    }
    let mut used = vec![];
    let mut nearest = |suffix: &str, extension: &str| {
        let found = name.sidecars(suffix, extension, siblings)?.into_iter().next();
        used.extend(found.iter().map(|file| last_part(&file.name).to_string()));
        Ok::<_, Error>(found)
    };
    if let Some(file) = nearest("channels", "tsv")? {
        tables::apply_channels(&file.text()?, &mut recording.info).map_err(|error| error.in_file(&file.name))?;
    }
    if let Some(file) = nearest("events", "tsv")? {
        let text = file.text_noted(&mut recording.info.notes)?;
        tables::apply_events(&text, recording).map_err(|error| error.in_file(&file.name))?;
    }
    // A FIF file's own electrodes are in the frame of its MEG.
    let info = &recording.info;
    let keeps_own = info.device.is_some() && info.channels.iter().any(|channel| channel.electrode_position().is_some());
    if let Some(file) = nearest("electrodes", "tsv")?.filter(|_| !keeps_own)
        && let Err(error) = apply_electrodes(&file, recording, siblings)
    {
        recording.info.notes.push(format!("The positions in {} are not used. {error}", last_part(&file.name)));
    }
    for file in name.sidecars(name.suffix, "json", siblings)?.iter().rev() {
        recording.info.mains_hz = json(file)?["PowerLineFrequency"].as_f64().or(recording.info.mains_hz);
    }
    // These only explain the others, but they are parts of the recording too.
    for suffix in ["coordsystem", "channels", "events", "electrodes"] {
        name.sidecars(suffix, "json", siblings)?;
    }
    if !used.is_empty() {
        recording.info.notes.push_on(Topic::Sidecars, format!("Read with its sidecars: {}.", used.join(", ")));
    }
    Ok(())
}
