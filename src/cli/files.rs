//! Reading and writing files. Errors name the file.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::options::{DataOptions, HeadOptions};
use super::terminal;
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::io::{self, Contents, NamedFile, Roles, table};
use crate::limits;
use crate::recording::Recording;
use crate::scenario::Scenario;

const BATCH_BYTES: usize = 1 << 18;

pub fn contents(path: &Path) -> Result<Contents> {
    io::read_one(&NamedFile::at(path)?, &[])
}

pub fn recording(path: &Path) -> Result<Shared<Recording>> {
    Ok(Shared::new(path, Roles::alone(&contents(path)?).assemble()?))
}

/// A recording in the place of the covariance is an empty room.
pub fn with_companions(path: &Path, data: &DataOptions, head: &HeadOptions) -> Result<Shared<Recording>> {
    let recording = contents(path)?;
    if let Some(found) = locations_beside(path, &recording).filter(|_| data.sensors.is_none()) {
        terminal::warn(&[format!("The dataset has no positions. To give it some, add --sensors {}.", found.display())]);
    }
    assemble(path, &recording, data.sensors.as_deref(), data, head)
}

/// The same for an analysis, which cannot do without positions.
pub fn to_analyse(path: &Path, data: &DataOptions, head: &HeadOptions) -> Result<Shared<Recording>> {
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
) -> Result<Shared<Recording>> {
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
    Ok(Shared::new(path, roles.assemble()?))
}

/// The `.locs` file with the name of an EEGLAB dataset that has no positions of its own.
fn locations_beside(path: &Path, file: &Contents) -> Option<PathBuf> {
    let channels = &file.recording.as_ref()?.info.channels;
    let is_unplaced =
        extension(path, &["set"]).is_ok() && channels.iter().all(|own| own.electrode_position().is_none());
    Some(path.with_extension("locs")).filter(|beside| is_unplaced && beside.is_file())
}

fn announce(locations: &Path) {
    terminal::warn(&[format!("The dataset has no positions, so they are read from {}.", locations.display())]);
}

/// What files in any order hold, and the positions beside an EEGLAB dataset that gets none from them.
pub fn contents_of(paths: &[PathBuf]) -> Result<Vec<Contents>> {
    let named = paths.iter().map(NamedFile::at).collect::<Result<Vec<_>>>()?;
    let mut all = io::read(&named).into_iter().map(|reading| reading.contents).collect::<Result<Vec<_>>>()?;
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
pub fn set_of(paths: &[PathBuf]) -> Result<Shared<Recording>> {
    Ok(Shared::new(paths, Roles::of(&contents_of(paths)?.iter().collect::<Vec<_>>())?.assemble()?))
}

pub fn scenario(path: &Path) -> Result<Scenario> {
    let file = NamedFile::at(path)?;
    let read = || Scenario::from_json(&table::decode(&file.bytes.read_all(2 * limits::SCENARIO_BYTES as u64)?)?);
    read().map_err(|error| error.in_file(&file.name))
}

fn unwritable(path: &Path, error: &std::io::Error) -> Error {
    Error::data(format!(
        "{} cannot be written: {}. Choose a folder that exists and has room.",
        path.display(),
        error.kind()
    ))
}

/// Which of `known` the path ends in, whatever its case.
pub fn extension(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let name = path.to_string_lossy().to_lowercase();
    known.iter().copied().find(|ending| name.ends_with(&format!(".{ending}"))).ok_or_else(|| {
        Error::data(format!(
            "The format of {} is not known. End its name with .{}.",
            path.display(),
            known.join(" or .")
        ))
    })
}

pub fn make_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|error| unwritable(path, &error))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_in_parts(path, |put| put(bytes))
}

/// Writes beside `path` and renames at the end, so that a failure leaves whatever was there.
pub fn write_in_parts(path: &Path, fill: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>) -> Result<()> {
    let failed = |error: std::io::Error| unwritable(path, &error);
    // Another thread writes one batch while this one makes the next.
    let pour = |mut file: &File| {
        std::thread::scope(|scope| {
            let (sender, batches) = std::sync::mpsc::sync_channel::<Vec<u8>>(2);
            let writer = scope.spawn(move || batches.into_iter().try_for_each(|batch| file.write_all(&batch)));
            let send = |batch: Vec<u8>| sender.send(batch).map_err(|_| Error::Cancelled);
            let mut batch = vec![];
            let made = fill(&mut |bytes| {
                batch.extend_from_slice(bytes);
                if batch.len() < BATCH_BYTES { Ok(()) } else { send(std::mem::take(&mut batch)) }
            })
            .and_then(|()| send(batch));
            drop(sender);
            // A batch is refused only after a write has failed, which tells why.
            writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(failed).and(made)
        })
    };
    // A device or a pipe must be written, not replaced.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return pour(&File::create(path).map_err(failed)?);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft)).map_err(failed)?;
    pour(draft.as_file())?;
    draft.persist(&target).map(drop).map_err(|error| failed(error.error))
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(vec![], flate2::Compression::default());
    // Writing to memory cannot fail.
    _ = encoder.write_all(bytes);
    encoder.finish().unwrap_or_default()
}
