//! The sidecars of a BIDS recording: its channels, events, electrodes and their frame.
//!
//! Pernet et al., Sci. Data 6 (2019) 103; Niso et al., Sci. Data 5 (2018) 180110.

mod names;

use serde_json::Value;

use self::names::Name;
use super::NamedFile;
use super::axes::Axes;
use super::beside::Beside;
use super::lengths::unit_named;
use super::sensor_tables::Stated;
use crate::error::{Error, Result};
use crate::math::Vec3;

fn json(file: &NamedFile) -> Result<Value> {
    let invalid =
        |error| Error::data(format!("This is not valid JSON ({error}). Mend that place.")).in_file(&file.name);
    serde_json::from_str(&file.text()?).map_err(invalid)
}

/// What the name of a table of electrodes, and its coordsystem.json, say of its frame.
pub fn stated_frame(table: &str, beside: &Beside<'_>) -> Result<Stated> {
    let name = Name::of(table);
    let mut sidecars = if name.suffix == "electrodes" { name.sidecars("coordsystem", "json", beside)? } else { vec![] };
    sidecars.retain(|file| Name::of(&file.name).get("space").is_none_or(|space| Some(space) == name.get("space")));
    let described = sidecars.first().map(json).transpose()?.unwrap_or_default();
    let text = |key: &str| described[key].as_str();
    let system = text("EEGCoordinateSystem").or(name.get("space"));
    let unit = text("EEGCoordinateUnits").and_then(unit_named);

    // Landmarks serve only if they are in the same system.
    let is_alike = text("AnatomicalLandmarkCoordinateSystem").is_none_or(|own| Some(own) == system);
    let factor =
        text("AnatomicalLandmarkCoordinateUnits").and_then(unit_named).zip(unit).map_or(1.0, |(own, unit)| own / unit);
    let landmark = |(name, point): (&String, &Value)| {
        Some((name.clone(), Vec3::new(point[0].as_f64()?, point[1].as_f64()?, point[2].as_f64()?) * factor))
    };
    let landmarks = described["AnatomicalLandmarkCoordinates"].as_object().filter(|_| is_alike);
    let landmarks = landmarks.into_iter().flatten().filter(|(name, _)| super::axes::is_landmark(name));
    Ok(Stated {
        axes: system.map_or(Axes::Unknown, Axes::named),
        unit,
        landmarks: landmarks.filter_map(landmark).collect(),
    })
}
