//! Reading the files that a command names. Errors name the file.

use std::path::{Path, PathBuf};

use super::options::{DataOptions, HeadOptions};
use super::outputs::{self, extension};
use super::terminal;
use crate::core::error::Result;
use crate::core::io::{self, Contents, NamedFile, Roles, table};
use crate::core::limits;
use crate::lab::Subject;
use crate::lab::scenario::Scenario;

pub fn contents(path: &Path) -> Result<Contents> {
    let contents = io::read_one(&NamedFile::at(path)?, &[])?;
    outputs::protect(&contents.paths)?;
    Ok(contents)
}

pub fn recording(path: &Path) -> Result<Subject> {
    Ok(Subject::new(path, &Roles::alone(&contents(path)?).assemble()?))
}

/// A recording in the place of the covariance is an empty room.
pub fn with_companions(path: &Path, data: &DataOptions, head: &HeadOptions) -> Result<Subject> {
    let recording = contents(path)?;
    if let Some(found) = locations_beside(path, &recording).filter(|_| data.sensors.is_none()) {
        terminal::warn(&[format!("The dataset has no positions. To give it some, add --sensors {}.", found.display())]);
    }
    assemble(path, &recording, data.sensors.as_deref(), data, head)
}

/// The same for an analysis, which cannot do without positions.
pub fn to_analyse(path: &Path, data: &DataOptions, head: &HeadOptions) -> Result<Subject> {
    let recording = contents(path)?;
    let sensors = data.sensors.clone().or_else(|| locations_beside(path, &recording).inspect(|found| announce(found)));
    assemble(path, &recording, sensors.as_deref(), data, head)
}

fn assemble(
    path: &Path,
    recording: &Contents,
    sensors: Option<&Path>,
    data: &DataOptions,
    head: &HeadOptions,
) -> Result<Subject> {
    let read = |path: Option<&Path>| path.map(contents).transpose();
    let noise = read(data.cov.as_deref().or(data.empty_room.as_deref()))?;
    let is_room = data.empty_room.is_some() || noise.as_ref().is_some_and(Contents::is_continuous_meg);
    let surfaces = read(head.bem.as_deref())?;
    let transform = read(head.trans.as_deref())?;
    let sensors = read(sensors)?;
    let roles = Roles {
        recording,
        covariance: noise.as_ref().filter(|_| !is_room),
        empty_room: noise.as_ref().filter(|_| is_room),
        surfaces: surfaces.as_ref(),
        transform: transform.as_ref(),
        sensors: sensors.as_ref(),
    };
    Ok(Subject::new(path, &roles.assemble()?))
}

/// The `.locs` file with the name of an EEGLAB dataset that has no positions of its own.
fn locations_beside(path: &Path, file: &Contents) -> Option<PathBuf> {
    let channels = &file.recording.as_ref()?.info.channels;
    let is_unplaced =
        extension(path, &["set"]).is_ok() && channels.iter().all(|channel| channel.electrode_position().is_none());
    Some(path.with_extension("locs")).filter(|beside| is_unplaced && beside.is_file())
}

fn announce(locations: &Path) {
    terminal::warn(&[format!("The dataset has no positions, so they are read from {}.", locations.display())]);
}

/// What files in any order hold, and the positions beside an EEGLAB dataset that gets none from them.
pub fn contents_of(paths: &[PathBuf]) -> Result<Vec<Contents>> {
    let named = paths.iter().map(NamedFile::at).collect::<Result<Vec<_>>>()?;
    let mut all = io::read(&named).into_iter().map(|reading| reading.contents).collect::<Result<Vec<_>>>()?;
    all.iter().try_for_each(|file| outputs::protect(&file.paths))?;
    let has_table = all.iter().any(|file| file.kind() == Some("table of sensors"));
    if let Some(found) =
        all.iter().find_map(|file| locations_beside(Path::new(&file.name), file)).filter(|_| !has_table)
    {
        announce(&found);
        all.push(contents(&found)?);
    }
    Ok(all)
}

/// Files in any order, as `open_recording` takes them.
pub fn set_of(paths: &[PathBuf]) -> Result<Subject> {
    Ok(Subject::new(paths, &Roles::of(&contents_of(paths)?.iter().collect::<Vec<_>>())?.assemble()?))
}

pub fn scenario(path: &Path) -> Result<Scenario> {
    let file = NamedFile::at(path)?;
    outputs::protect(file.path.as_slice())?;
    let read = || Scenario::from_json(&table::decode(&file.bytes.read_all(2 * limits::SCENARIO_BYTES as u64)?)?);
    read().map_err(|error| error.in_file(&file.name))
}
