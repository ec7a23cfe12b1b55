//! File formats. Readers take bytes, so they work the same natively and in the browser. docs/formats.md is the manual.

mod bytes;
mod contents;
mod dataset;
mod dipoles;
mod edf;
mod events;
mod excerpt;
mod exports;
mod fif;
mod lengths;
mod names;
mod numbers;
mod placement;
mod screening;
mod selection;
mod sensor_tables;
pub mod series;
pub mod table;
#[cfg(test)]
mod tests;
mod volumes;

use std::rc::Rc;

pub use bytes::Bytes;
pub use contents::{Contents, Files, StoredSurfaces};
#[cfg(any(test, target_arch = "wasm32"))]
pub use dataset::Summary;
pub use dataset::{Condition, Dataset, Info, SssRecord};
pub use events::Event;
pub use exports::Format;
pub use fif::write as write_fif;
pub use selection::{Epochs, Selection};

use crate::error::{Error, Result};
use crate::limits;

/// Tells the format from the content, not from the name.
pub fn open(bytes: Rc<dyn Bytes>) -> Result<Contents> {
    let bytes = bytes::unpacked(bytes)?;
    let start = bytes.read(0, bytes.size().min(1024) as usize)?;
    let mut contents = match () {
        () if fif::is_fif(&*bytes) => fif::read(bytes)?,
        () if edf::is_edf(&start) => Contents { dataset: Some(edf::read(bytes)?), ..Contents::default() },
        () if table::is_text(&start) => open_text(&bytes.read_all(limits::TEXT_BYTES)?)?,
        () => {
            return Err(Error::data(
                "This is not a FIF file, an EDF or BDF file, or a text table. Save it as one of those; MNE-Python converts most formats to FIF.",
            ));
        }
    };
    contents.dataset.iter_mut().for_each(|dataset| dataset.info.make_names_unique());
    Ok(contents)
}

fn open_text(bytes: &[u8]) -> Result<Contents> {
    let text = &table::decode(bytes)?;
    let (rows, mut contents) = (table::rows(text), Contents::default());
    contents.dipoles = dipoles::read(&rows, &mut contents.notes)?;
    if contents.kind().is_none() {
        contents.dataset = series::read(&rows)?;
    }
    if contents.kind().is_none() {
        contents.sensors = sensor_tables::read(text, &rows, &mut contents.notes)?;
    }
    contents
        .dataset
        .as_mut()
        .map_or(&mut contents.notes, |dataset| &mut dataset.info.notes)
        .extend(table::encoding_note(bytes));
    let message = "This is not a FIF file, and no row has headings that Dipolab knows. Start samples with time_s and the channels' names, sensors with name,x_mm,y_mm,z_mm, and dipoles with x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam.";
    if contents.kind().is_some() { Ok(contents) } else { Err(Error::data(message)) }
}
