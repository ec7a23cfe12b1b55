//! File formats. Readers take bytes, so they work the same natively and in the browser. docs/formats.md is the manual.

mod assembly;
mod bytes;
mod contents;
mod dipoles;
mod disk;
mod edf;
mod exports;
mod fif;
mod lengths;
mod numbers;
mod sensor_tables;
pub mod series;
pub mod table;
#[cfg(test)]
mod tests;
mod volumes;

use std::rc::Rc;

pub use assembly::Roles;
pub use bytes::{Bytes, NamedFile};
pub use contents::{Contents, StoredSurfaces};
pub use exports::Format;
pub use fif::write as write_fif;

use crate::error::{Error, Result};
use crate::limits;
use crate::recording::Recording;

/// What each of a set of files holds. An error names its file.
fn read(files: &[NamedFile]) -> Result<Vec<Contents>> {
    files.iter().map(read_one).collect()
}

pub fn read_one(file: &NamedFile) -> Result<Contents> {
    let contents = decode(file.bytes.clone()).map_err(|error| error.in_file(&file.name))?;
    Ok(Contents { name: file.name.clone(), ..contents })
}

/// Opens a recording from its file and any that go with it: a noise covariance, a table of sensors, surfaces and their
/// transform. Each is known by its content, so their order does not matter.
///
/// # Errors
/// If a file cannot be used, or the files do not make one recording. The message names the file.
pub fn open_recording(files: &[NamedFile]) -> Result<Recording> {
    Roles::of(&read(files)?.iter().collect::<Vec<_>>())?.assemble()
}

/// Tells the format from the content, not from the name.
fn decode(bytes: Rc<dyn Bytes>) -> Result<Contents> {
    let bytes = bytes::unpacked(bytes)?;
    let start = bytes.read(0, bytes.size().min(1024) as usize)?;
    let mut contents = match () {
        () if fif::is_fif(&*bytes) => fif::read(bytes)?,
        () if edf::is_edf(&start) => Contents { recording: Some(edf::read(bytes)?), ..Contents::default() },
        () if table::is_text(&start) => open_text(&bytes.read_all(limits::TEXT_BYTES)?)?,
        () => {
            return Err(Error::data(
                "This is not a FIF file, an EDF or BDF file, or a text table. Save it as one of those; MNE-Python converts most formats to FIF.",
            ));
        }
    };
    contents.recording.iter_mut().for_each(|recording| recording.info.make_names_unique());
    Ok(contents)
}

fn open_text(bytes: &[u8]) -> Result<Contents> {
    let text = &table::decode(bytes)?;
    let rows = table::rows(text);
    let mut contents = Contents::default();
    contents.dipoles = dipoles::read(&rows, &mut contents.notes)?;
    if contents.kind().is_none() {
        contents.recording = series::read(&rows)?;
    }
    if contents.kind().is_none() {
        contents.sensors = sensor_tables::read(text, &rows, &mut contents.notes)?;
    }
    contents
        .recording
        .as_mut()
        .map_or(&mut contents.notes, |recording| &mut recording.info.notes)
        .extend(table::encoding_note(bytes));
    let message = "This is not a FIF file, and no row has headings that Dipolab knows. Start samples with time_s and the channels' names, sensors with name,x_mm,y_mm,z_mm, and dipoles with x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam.";
    if contents.kind().is_some() { Ok(contents) } else { Err(Error::data(message)) }
}
